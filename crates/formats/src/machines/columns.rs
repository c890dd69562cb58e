//! Finds a column by its name.

use crate::cell::fold;
use crate::error::{Result, fault};
use crate::suggest::{choices, quoted};

/// The names of a file's columns, found in any letter case.
pub(crate) struct Columns<'a> {
    names: &'a [String],
    folded: Vec<String>,
}

impl<'a> Columns<'a> {
    pub(crate) fn new(names: &'a [String]) -> Self {
        Self { names, folded: names.iter().map(|name| fold(name)).collect() }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.names.iter().map(String::as_str).filter(|name| !name.is_empty())
    }

    pub(super) fn name(&self, column: usize) -> &'a str {
        &self.names[column]
    }

    /// The column with exactly this name, else with this name in another case.
    pub(crate) fn find(&self, name: &str) -> Result<Option<usize>> {
        for (names, wanted) in [(self.names, name), (&self.folded[..], fold(name).as_str())] {
            let mut found =
                (0..names.len()).filter(|&at| !wanted.is_empty() && names[at] == wanted);
            match (found.next(), found.next()) {
                (None, _) => {}
                (only, None) => return Ok(only),
                _ => return Err(fault!("two columns are called {}; rename one", quoted(name))),
            }
        }
        Ok(None)
    }

    pub(crate) fn require(&self, name: &str) -> Result<usize> {
        self.find(name)?.ok_or_else(|| {
            fault!("there is no column {}; {}", quoted(name), choices(name, self.names()))
        })
    }
}
