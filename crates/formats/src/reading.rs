//! What the readers of one instance share.

use std::fmt::Display;

use crate::cell::fold;
use crate::error::{Result, fault};
use crate::loaded::wrong_kind;
use crate::options::{Kind, ReadOptions};
use crate::suggest::{choices, listed, quoted};

/// The options, and the notes that a reader takes on its way.
pub(crate) struct Reading<'a> {
    pub(crate) options: &'a ReadOptions,
    /// The file in hand.
    pub(crate) file: String,
    pub(crate) warnings: Vec<String>,
    pub(crate) columns: Option<String>,
    pub(crate) caps: Vec<(String, f64)>,
    /// The names of the instances, once a reader has found several.
    pub(crate) instances: Vec<String>,
    /// Whether a reader has honoured the option `instance`.
    pub(crate) has_chosen: bool,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            file: String::new(),
            warnings: Vec::new(),
            columns: None,
            caps: Vec::new(),
            instances: Vec::new(),
            has_chosen: false,
        }
    }

    /// Runs a reader, whose errors and warnings name this file.
    pub(crate) fn within<T>(
        &mut self,
        file: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.file = file.to_owned();
        read(self).map_err(|error| error.in_file(file))
    }

    pub(crate) fn warn(&mut self, warning: impl Display) {
        self.warnings.push(format!("{}: {warning}", self.file));
    }

    /// Refuses a file of this kind where the other is wanted.
    pub(crate) fn holds(&self, kind: Kind) -> Result<()> {
        match self.options.kind {
            Some(wanted) if wanted != kind => Err(wrong_kind(wanted)),
            _ => Ok(()),
        }
    }

    /// Which of the file's instances to read. `what` is the flag that chooses: instance or sheet.
    pub(crate) fn choose(&mut self, what: &str, names: Vec<String>) -> Result<usize> {
        self.has_chosen = true;
        let count = names.len();
        let Some(wanted) = &self.options.instance else {
            if count == 1 {
                return Ok(0);
            }
            let all = listed(&names);
            self.instances = names;
            return Err(fault!(Ambiguous, "it holds {count} {what}s; choose with --{what}: {all}"));
        };
        let folded = fold(wanted);
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&n| n < count);
        let found = names.iter().position(|name| name == wanted);
        let found = found.or_else(|| names.iter().position(|name| fold(name) == folded));
        found.or_else(by_number).ok_or_else(|| {
            let mend = choices(wanted, names.iter().map(String::as_str));
            fault!("it has no {what} {}; {mend}", quoted(wanted))
        })
    }
}

/// The names that a file gives its instances, or their numbers unless all have different ones.
pub(crate) fn instance_names<'a>(given: impl Iterator<Item = Option<&'a str>>) -> Vec<String> {
    let given: Vec<_> = given.collect();
    let distinct: std::collections::HashSet<_> = given.iter().flatten().collect();
    if distinct.len() == given.len() {
        given.iter().flatten().map(|&name| name.to_owned()).collect()
    } else {
        (1..=given.len()).map(|number| number.to_string()).collect()
    }
}
