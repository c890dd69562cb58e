//! Distinct names, numbered in the order in which they came.

use std::collections::HashSet;

use string_interner::symbol::SymbolU32;
use string_interner::{DefaultStringInterner, Symbol};

use crate::Error;

/// Distinct names in one allocation, since a network may have millions.
#[derive(Clone, Debug, Default)]
pub(super) struct Names(DefaultStringInterner);

impl Names {
    /// The number of `name`, which is the next one if it is new.
    pub(super) fn add(&mut self, name: &str) -> usize {
        self.0.get_or_intern(name).to_usize()
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.0.get(name).map(Symbol::to_usize)
    }

    pub(super) fn get(&self, number: usize) -> &str {
        let name = SymbolU32::try_from_usize(number).and_then(|symbol| self.0.resolve(symbol));
        name.expect("the number of a name")
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}

/// Collects names, and refuses one that comes twice.
pub(super) fn distinct(
    kind: &'static str,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Result<Vec<String>, Error> {
    let names: Vec<String> = names.into_iter().map(Into::into).collect();
    let mut seen = HashSet::with_capacity(names.len());
    match names.iter().find(|name| !seen.insert(name.as_str())) {
        Some(name) => Err(Error::Duplicate { kind, name: name.clone() }),
        None => Ok(names),
    }
}
