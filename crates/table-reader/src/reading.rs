//! What the readers of one instance share.

use std::collections::HashSet;
use std::sync::Arc;

use pathshop_message::{
    Error, Hint, Message, Part, Result, choices, fault, hint, listed, message, quoted,
};

use crate::cell::{Unit, fold};
use crate::{Columns, Dating, Entry, Kind, Options, Setups, View};

/// The options, and the notes that a reader takes on its way.
#[derive(Clone)]
pub struct Reading<'a> {
    /// What the user has said.
    pub options: &'a Options,
    /// The file in hand.
    pub file: String,
    /// What was assumed or left out.
    pub warnings: Vec<Message>,
    /// Which columns became machines and which did not, where there was a choice.
    pub columns: Option<String>,
    /// The file's own caps, by the name of the weight.
    pub caps: Vec<(String, f64)>,
    /// The setups that the instance's own file holds.
    pub setups: Setups,
    /// What that file says about the whole shop.
    pub entries: Vec<Entry>,
    /// What the times count, where an option or the file says so.
    pub time_unit: Option<Unit>,
    /// The unit that the file states for all its times, whatever the names of its columns say.
    pub(crate) stated_unit: Option<Unit>,
    /// The file's columns, where `--machine` chooses among them.
    pub choices: Vec<String>,
    /// The names of the instances, once a reader has found several.
    pub instances: Vec<String>,
    /// Whether a reader has honoured the option `instance`.
    pub has_chosen: bool,
    /// What was made of each table, where this is an inspection.
    pub views: Option<Vec<View>>,
    /// The options that have had an effect.
    heeded: HashSet<Hint>,
}

impl<'a> Reading<'a> {
    /// Starts to read under these options.
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            file: String::new(),
            warnings: options.calendar_warnings.iter().map(|it| message!("{it}")).collect(),
            columns: None,
            caps: Vec::new(),
            setups: Setups::default(),
            entries: Vec::new(),
            time_unit: options.time_unit,
            stated_unit: None,
            choices: Vec::new(),
            instances: Vec::new(),
            has_chosen: false,
            views: None,
            heeded: HashSet::new(),
        }
    }

    /// The calendar of the options, for times in the unit that has been found so far.
    pub fn calendar(&self) -> Option<Arc<dyn Dating>> {
        let calendar = self.options.calendar.as_ref()?;
        Some(self.time_unit.map_or_else(|| Arc::clone(calendar), |unit| calendar.in_unit(unit)))
    }

    /// Notes that the file says, with the name of a unit, what all its times count.
    pub fn state_unit(&mut self, name: &str) -> Result<()> {
        self.stated_unit = Some(crate::options::time_unit(name)?);
        Ok(())
    }

    /// What the times of the instance count. Where nothing else tells, a calendar does.
    pub(crate) fn unit_of_times(&self) -> Option<Unit> {
        self.time_unit.or(self.options.calendar.as_ref().map(|calendar| calendar.unit()))
    }

    /// Refuses times in this unit if they are to be dated, and nothing says how many fill a day.
    /// `what` names them.
    pub fn need_day_for(&self, what: &str, unit: Unit) -> Result<()> {
        match &self.options.calendar {
            Some(calendar) if unit != Unit::Days && calendar.day_seconds().is_none() => {
                Err(fault!(
                    "{what} are {}, and the calendar counts days; say how long a day is with {} or {}",
                    unit.name(),
                    hint!("hours-per-day"),
                    hint!("working-hours")
                ))
            }
            _ => Ok(()),
        }
    }

    /// Runs a reader, whose errors and warnings name this file.
    pub fn within<T>(
        &mut self,
        file: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.file = file.to_owned();
        read(self).map_err(|error| error.in_file(file))
    }

    /// Notes a warning about the file in hand.
    pub fn warn(&mut self, warning: impl Part) {
        self.warnings.push(message!("{}: {}", self.file, warning));
    }

    /// Notes that an option has had an effect.
    pub fn heed(&mut self, option: &str) {
        self.heeded.insert(hint!(option));
    }

    /// Whether an option has had an effect.
    pub fn has_heeded(&self, option: &str) -> bool {
        self.heeded.contains(&hint!(option))
    }

    /// Warns of each option that was given and has had no effect.
    pub fn warn_of_idle_options(&mut self) {
        for option in self.options.optional() {
            if !self.heeded.contains(&option) {
                self.warn(message!("{} has no effect on this file", option));
            }
        }
    }

    /// The column that the user gave a role to: `Some(None)` where they said that none has it.
    pub fn column_for(&mut self, role: &str, names: &[String]) -> Result<Option<Option<usize>>> {
        let Some(name) = self.options.column(role) else { return Ok(None) };
        self.heeded.insert(hint!("column", "{role}={name}"));
        let column = (!name.is_empty()).then(|| Columns::new(names).by_name_or_number(name));
        Ok(Some(column.transpose()?))
    }

    /// As [`Reading::column_for`], for a role that several columns may have.
    pub(crate) fn columns_for(&mut self, role: &str, names: &[String]) -> Result<Vec<usize>> {
        let given = self.options.columns.iter().filter(|(given, _)| *given == role);
        let columns = std::cell::LazyCell::new(|| Columns::new(names));
        let column = |(_, name): &(&str, String)| {
            self.heeded.insert(hint!("column", "{role}={name}"));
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
    pub fn holds(&self, kind: Kind) -> Result<()> {
        match self.options.kind {
            Some(wanted) if wanted != kind => Err(wrong_kind(wanted)),
            _ => Ok(()),
        }
    }

    /// Which of the file's instances to read. `what` is the flag that chooses: instance or sheet.
    pub fn choose(&mut self, what: &str, names: Vec<String>) -> Result<usize> {
        self.has_chosen = true;
        let count = names.len();
        let Some(wanted) = &self.options.instance else {
            if count == 1 {
                return Ok(0);
            }
            let all = listed(&names);
            self.instances = names;
            let mend = message!("choose with {}: {all}", hint!(what));
            return Err(fault!(Ambiguous, "it holds {count} {what}s").and(mend));
        };
        let folded = fold(wanted);
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&n| n < count);
        let found = names.iter().position(|name| name == wanted);
        let found = found.or_else(|| names.iter().position(|name| fold(name) == folded));
        found.or_else(by_number).ok_or_else(|| {
            let mend = choices(wanted, &Vec::from_iter(names.iter().map(String::as_str)));
            fault!("it has no {what} {}; {mend}", quoted(wanted))
        })
    }
}

/// The names that a file gives its instances, or their numbers unless all have different ones.
pub fn instance_names<'a>(given: impl Iterator<Item = Option<&'a str>>) -> Vec<String> {
    let given: Vec<_> = given.collect();
    let distinct: HashSet<_> = given.iter().flatten().collect();
    if distinct.len() == given.len() {
        given.iter().flatten().map(|&name| name.to_owned()).collect()
    } else {
        (1..=given.len()).map(|number| number.to_string()).collect()
    }
}

/// The error for a file of the other kind than the one that is wanted.
pub fn wrong_kind(wanted: Kind) -> Error {
    match wanted {
        Kind::Network => fault!("it holds jobs but no network; use `schedule` for jobs alone"),
        Kind::Jobs => {
            fault!("it holds a network; use `solve` or `route`, which choose a path in it")
        }
    }
}
