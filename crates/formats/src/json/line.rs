//! What the project's own form has from version 2 on: release dates, lags, families, costs and
//! setups. From version 3 on, a job may have a due date, a priority and lags in calendar time too.

use std::borrow::Cow;

use pathshop_message::{Result, counted, fault};
use pathshop_table_reader::cell::not_a_number;
use pathshop_table_reader::names::{LineColumn, SETUP_PARTS};
use pathshop_table_reader::{Machines, Reading, Setups};

use super::keys::{Keys, missing};
use super::value::{Document, Value, syntax_error};

/// The keys of a job or an arc, in the order of [`Own`].
pub(super) const KEYS: [&str; 7] =
    ["release", "lags", "family", "cost", "due", "priority", "calendar_lags"];

/// Which of the [`KEYS`] some job or arc of a list has.
pub(super) type Found = [bool; KEYS.len()];

/// The values of one job or arc under the [`KEYS`].
pub(super) type Own<'a> = [Option<Value<'a>>; KEYS.len()];

/// The columns that those keys give, after the times.
pub(super) struct LineKeys {
    /// The number of times that each job has.
    pub(super) times: usize,
    columns: Vec<LineColumn>,
    family: Option<usize>,
}

/// Finds the keys that the jobs or the arcs of a list have.
///
/// A file that states no version may use `due` or `priority` in a way of its own. Such a key counts
/// where some job has a number there, or a text that the calendar may turn into a due date.
pub(super) fn keys_in(list: Value, keys: &mut Keys, reading: &Reading) -> Result<Found> {
    let (mut found, text) = (Found::default(), list.text().as_bytes());
    let counts = |key: &str, value: Value| match key {
        _ if keys.foreign.contains(&key) => false,
        "due" | "priority" if !keys.are_of_version_3() => {
            value.is_number() || key == "due" && reading.options.calendar.is_some()
        }
        _ => true,
    };
    // A key that is spelt with escapes is found too.
    if KEYS.iter().chain(&["\\u"]).any(|key| memchr::memmem::find(text, key.as_bytes()).is_some()) {
        list.each_object(|_, job| {
            for (found, key) in found.iter_mut().zip(KEYS) {
                *found |= job.get(key).is_some_and(|value| counts(key, value));
            }
            Ok(())
        })?;
    }
    if !keys.are_of_version_3() {
        let is_unused = |&(key, found): &(&str, bool)| !found && ["due", "priority"].contains(&key);
        keys.foreign.extend(KEYS.into_iter().zip(found).filter(is_unused).map(|(key, _)| key));
    }
    Ok(found)
}

impl LineKeys {
    /// With the machines of a file that names these, and has those of the [`KEYS`].
    pub(super) fn new(
        mut names: Vec<String>,
        found: Found,
        reading: &mut Reading,
    ) -> Result<(Self, Machines)> {
        let [has_release, has_lags, has_family, has_cost, has_due, has_priority, has_calendar_lags] =
            found;
        let times = names.len();
        let lagged = if has_lags { &names[..times - 1] } else { &[] };
        let mut columns: Vec<_> = lagged.iter().cloned().map(LineColumn::Lag).collect();
        columns.extend(has_release.then_some(LineColumn::Release));
        columns.extend(has_family.then_some(LineColumn::Family));
        columns.extend(has_cost.then_some(LineColumn::Cost));
        columns.extend(has_due.then_some(LineColumn::Due));
        columns.extend(has_priority.then_some(LineColumn::Priority));
        let lagged = if has_calendar_lags { &names[..times - 1] } else { &[] };
        columns.extend(lagged.iter().cloned().map(LineColumn::CalendarLag));
        let further: Vec<_> = columns.iter().map(|column| column.name_beside(&names)).collect();
        names.extend(further);
        let marked: Vec<_> = (times..).zip(columns.iter().cloned()).collect();
        let machines = Machines::with_line(reading, names, &Vec::from_iter(0..times), &marked)?;
        let family = machines.family(reading);
        Ok((Self { times, columns, family }, machines))
    }

    /// Whether a job that has only times and ids may skip the general reader.
    pub(super) fn are_absent(&self) -> bool {
        self.columns.is_empty() && self.family.is_none()
    }

    /// Appends a job's lags to its `cells`, which hold its times. `owner` is as in "arc 3".
    pub(super) fn add_lags<'a>(
        &self,
        own: Own<'a>,
        cells: &mut Vec<Value<'a>>,
        owner: impl Fn() -> String,
    ) -> Result<()> {
        let [_, lags, .., calendar_lags] = own;
        for list in lags.into_iter().chain(calendar_lags) {
            let lags = list.array()?;
            if lags.len() + 1 != self.times {
                let (found, machines) =
                    (counted(lags.len(), "lag"), counted(self.times, "machine"));
                let owner = owner();
                return Err(list.locate(fault!(
                    "{owner} has {found} for {machines}; give one for each but the last"
                )));
            }
            cells.extend(lags);
        }
        Ok(())
    }

    /// A job's value in a column; `None` where it has no such key.
    fn cell<'a>(&self, column: usize, own: Own<'a>, cells: &[Value<'a>]) -> Option<Value<'a>> {
        let [release, lags, family, cost, due, priority, calendar_lags] = own;
        let Some(further) = column.checked_sub(self.times) else { return Some(cells[column]) };
        match &self.columns[further] {
            LineColumn::Lag(_) => lags.map(|_| cells[column]),
            LineColumn::Release => release,
            LineColumn::Family => family,
            LineColumn::Cost => cost,
            LineColumn::Due => due,
            LineColumn::Priority => priority,
            // These end both the columns and the cells.
            LineColumn::CalendarLag(_) => {
                calendar_lags.map(|_| cells[cells.len() + further - self.columns.len()])
            }
        }
    }

    /// A job's number in a column. A due date or a priority that it lacks is an empty cell, and any
    /// other number is 0.
    #[inline]
    pub(super) fn number<'a>(
        &self,
        column: usize,
        own: Own<'a>,
        cells: &[Value<'a>],
    ) -> Result<f64> {
        match self.cell(column, own, cells) {
            Some(value) => value.bare_number(),
            None => match self.columns[column - self.times] {
                LineColumn::Due | LineColumn::Priority => Err(not_a_number("")),
                _ => Ok(0.0),
            },
        }
    }

    pub(super) fn family<'a>(
        &self,
        own: Own<'a>,
        cells: &[Value<'a>],
    ) -> Result<Option<Cow<'a, str>>> {
        self.family.and_then(|column| self.cell(column, own, cells)).map(Value::id).transpose()
    }
}

/// The list under the key `setups`.
pub(super) fn setups(list: Value, keys: &mut Keys) -> Result<Setups> {
    let mut setups = Setups::default();
    list.each_object(|number, setup| {
        let [machine, from, to, time] = keys.take(setup, SETUP_PARTS)?;
        let place = || format!("setup {number}");
        let need = |value, key| Option::ok_or_else(value, || missing(key, setup, place()));
        let (from, to, time): (Value, Value, Value) =
            (need(from, "from")?, need(to, "to")?, need(time, "time")?);
        let machine = machine.map(Value::id).transpose()?;
        setups.add(machine.as_deref(), [&from.id()?, &to.id()?], time.number()?, &place)
    })?;
    Ok(setups)
}

/// A file that is such a list, or has one under that key.
pub(crate) fn setup_file(text: &str, reading: &mut Reading) -> Result<Setups> {
    let list = match Document::parse(text).ok_or_else(|| syntax_error(text))?? {
        Document::Object(object) => {
            object.get("setups").ok_or_else(|| missing("setups", &object, "the file"))?
        }
        Document::Other(list) => list,
    };
    let mut keys = Keys::default();
    let setups = setups(list, &mut keys)?;
    keys.warn(reading);
    Ok(setups)
}
