//! What the readers of one instance share.

use std::collections::HashSet;
use std::fmt::Display;

use crate::cell::fold;
use crate::error::{Result, fault};
use crate::geo::Metric;
use crate::loaded::wrong_kind;
use crate::machines::Columns;
use crate::options::{Kind, ReadOptions};
use crate::setups::Setups;
use crate::suggest::{choices, listed, quoted};
use crate::table::View;

/// The options, and the notes that a reader takes on its way.
#[derive(Clone)]
pub(crate) struct Reading<'a> {
    pub(crate) options: &'a ReadOptions,
    /// The file in hand.
    pub(crate) file: String,
    pub(crate) warnings: Vec<String>,
    pub(crate) columns: Option<String>,
    pub(crate) caps: Vec<(String, f64)>,
    /// The setups that the instance's own file holds.
    pub(crate) setups: Setups,
    /// The file's columns, where `--machine` chooses among them.
    pub(crate) choices: Vec<String>,
    /// The names of the instances, once a reader has found several.
    pub(crate) instances: Vec<String>,
    /// Whether a reader has honoured the option `instance`.
    pub(crate) has_chosen: bool,
    /// What the vertices' coordinates are, where the file tells.
    pub(crate) metric: Option<Metric>,
    /// What was made of each table, where this is an inspection.
    pub(crate) views: Option<Vec<View>>,
    /// The options that have had an effect.
    heeded: HashSet<String>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            file: String::new(),
            warnings: Vec::new(),
            columns: None,
            caps: Vec::new(),
            setups: Setups::default(),
            choices: Vec::new(),
            instances: Vec::new(),
            has_chosen: false,
            metric: None,
            views: None,
            heeded: HashSet::new(),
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

    /// Notes that an option has had an effect.
    pub(crate) fn heed(&mut self, option: impl Into<String>) {
        self.heeded.insert(option.into());
    }

    pub(crate) fn has_heeded(&self, option: &str) -> bool {
        self.heeded.contains(option)
    }

    pub(crate) fn warn_of_idle_options(&mut self) {
        for option in self.options.optional() {
            if !self.has_heeded(&option) {
                self.warn(format_args!("--{option} has no effect on this file"));
            }
        }
    }

    /// The column that the user gave a role to: `Some(None)` where they said that none has it.
    pub(crate) fn column_for(
        &mut self,
        role: &str,
        names: &[String],
    ) -> Result<Option<Option<usize>>> {
        let Some(name) = self.options.column(role) else { return Ok(None) };
        self.heed(format!("column {role}={name}"));
        let column = (!name.is_empty()).then(|| Columns::new(names).by_name_or_number(name));
        Ok(Some(column.transpose()?))
    }

    /// As [`Reading::column_for`], for a role that several columns may have.
    pub(crate) fn columns_for(&mut self, role: &str, names: &[String]) -> Result<Vec<usize>> {
        let given = self.options.columns.iter().filter(|(given, _)| *given == role);
        let columns = std::cell::LazyCell::new(|| Columns::new(names));
        let column = |(_, name): &(&str, String)| {
            self.heed(format!("column {role}={name}"));
            columns.by_name_or_number(name)
        };
        given.map(column).collect()
    }

    /// Whether the user has said that the row with this number is data.
    pub(crate) fn keeps_row(&mut self, number: usize) -> bool {
        let is_kept = self.options.kept_rows.contains(&number);
        if is_kept {
            self.heed("keep-row");
        }
        is_kept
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
    let distinct: HashSet<_> = given.iter().flatten().collect();
    if distinct.len() == given.len() {
        given.iter().flatten().map(|&name| name.to_owned()).collect()
    } else {
        (1..=given.len()).map(|number| number.to_string()).collect()
    }
}
