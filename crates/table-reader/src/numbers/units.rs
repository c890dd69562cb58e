//! Settles what the numbers of each column measure, and brings times to one unit.

use pathshop_message::{Result, fault, hint, message, quoted};

use super::Numbers;
use crate::cell::{Spelling, Unit};
use crate::names::{seconds_in, unit_in_name};
use crate::{Reading, Row, Sheet};

impl Numbers {
    /// Brings columns whose header gives a unit of time to that of `--time-unit`. Without it,
    /// different units are refused where the times `must_agree`, and get a warning elsewhere.
    pub fn align_units(
        &mut self,
        sheet: &Sheet,
        used: &[usize],
        must_agree: bool,
        reading: &mut Reading,
    ) -> Result<()> {
        let units = stated_units(sheet, used);
        let Some(&(first, first_unit, first_seconds)) = units.first() else { return Ok(()) };
        if reading.options.time_unit.is_some() {
            reading.heed("time-unit");
            self.seconds = vec![None; sheet.surveys.len()];
            for &(column, unit, seconds) in
                units.iter().filter(|unit| unit.2 != self.unit.seconds())
            {
                let is_in_days = seconds == Unit::Days.seconds();
                self.seconds[column] = Some(if is_in_days { self.day } else { seconds });
                let (name, common) = (sheet.column(column), self.unit.name());
                let counts_days = is_in_days || self.unit == Unit::Days;
                let rate = if counts_days { at_hours_a_day(self.day) } else { String::new() };
                reading.warn(message!(
                    "{name} has the unit {} and is turned into {common}{rate}",
                    quoted(unit)
                ));
            }
        } else if let Some(&(other, unit, _)) = units.iter().find(|unit| unit.2 != first_seconds)
            && !sheet.is_literal
        {
            let (first, other) = (sheet.column(first), sheet.column(other));
            let (first_unit, unit, option) = (quoted(first_unit), quoted(unit), hint!("time-unit"));
            let clash = format!("{first} has the unit {first_unit} and {other} has {unit}");
            if must_agree {
                return Err(fault!(Ambiguous, "{clash}; choose one for all with {}", option));
            }
            reading.warn(message!(
                "{clash}, and both are read as they stand; {} gives all one unit",
                option
            ));
        }
        Ok(())
    }

    /// Notes what the times count, if the `columns` that the machines read say so. Unless the machines
    /// `are_columns` as they stand, their formulas may have changed the unit.
    pub(crate) fn note_unit(
        &self,
        sheet: &Sheet,
        columns: &[usize],
        are_columns: bool,
        reading: &mut Reading,
    ) {
        if reading.time_unit.is_some() || sheet.is_literal {
            return;
        }
        let has_durations = columns.iter().any(|&column| sheet.surveys[column].durations > 0);
        let stated = stated_units(sheet, columns).into_iter().map(|(.., seconds)| seconds);
        let stated: Vec<_> = stated.chain(has_durations.then_some(self.unit.seconds())).collect();
        let is_it =
            |unit: &Unit| !stated.is_empty() && stated.iter().all(|&it| it == unit.seconds());
        let Some(unit) = Unit::ALL.into_iter().find(is_it) else { return };
        let has_hours =
            reading.options.calendar.as_ref().is_some_and(|it| it.day_seconds().is_some());
        if are_columns {
            reading.time_unit = Some(unit);
        } else if has_hours && unit != Unit::Hours {
            reading.warn(message!(
                "its columns count {}, and the results of the formulas are dated as hours; {} changes that",
                unit.name(),
                hint!("time-unit", "{}", unit.name())
            ));
        }
    }
}

/// Each column of plain numbers whose header gives a unit of time, with that unit and its seconds.
fn stated_units<'s>(sheet: &'s Sheet, columns: &[usize]) -> Vec<(usize, &'s str, f64)> {
    let unit_of = |column: usize| {
        let in_row = sheet.units.map(|units| units.get(column)).filter(|unit| !unit.is_empty());
        let unit = in_row.or_else(|| unit_in_name(&sheet.names[column]))?;
        Some((column, unit, seconds_in(unit)?))
    };
    let counts = |&at: &usize| sheet.surveys[at].durations < sheet.surveys[at].numbers;
    columns.iter().copied().filter(counts).filter_map(unit_of).collect()
}

/// The end of a warning that says how long a day of so many seconds is.
pub(super) fn at_hours_a_day(seconds: f64) -> String {
    format!(", at {} hours a day", (seconds / 36.0).round() / 100.0)
}

/// The unit that durations become: that of the option, or else minutes, or seconds where minutes
/// would not be whole.
pub(super) fn unit(sheet: &Sheet, used: &[usize], reading: &mut Reading) -> Result<Unit> {
    let timed = || used.iter().copied().filter(|&column| sheet.surveys[column].durations > 0);
    if timed().next().is_some() {
        reading.heed("time-unit");
    }
    let (None, Some(column)) = (reading.options.time_unit, timed().next()) else {
        return Ok(reading.options.time_unit.unwrap_or(Unit::Minutes));
    };
    if !timed().any(|column| sheet.surveys[column].has_seconds) {
        reading.warn(message!(
            "durations are read as minutes, so 1:30 is 90; {} changes that",
            hint!("time-unit")
        ));
        return Ok(Unit::Minutes);
    }
    if let Some((column, row)) =
        timed().find_map(|column| Some((column, sheet.surveys[column].short_duration?)))
    {
        let error = fault!(
            Ambiguous,
            "{} stands among durations with seconds; it is hours and minutes with {}, and \
             minutes and seconds with {}",
            quoted(row.get(column)),
            hint!("time-unit", "minutes"),
            hint!("time-unit", "seconds")
        );
        return Err(error.at(sheet.place(row, column)));
    }
    let is_count = |row: Row, column| {
        !matches!(row.spelling(column), None | Some(Spelling::Duration(_) | Spelling::Plain(0.0)))
    };
    if sheet.body().any(|row| used.iter().any(|&column| is_count(row, column))) {
        return Err(fault!(
            Ambiguous,
            "the column {} holds durations with seconds, and other times are plain numbers; \
             give the unit of those with {}",
            quoted(&sheet.names[column]),
            hint!("time-unit")
        ));
    }
    reading.warn(message!(
        "durations are read as seconds, so 0:01:30 is 90; {} changes that",
        hint!("time-unit")
    ));
    Ok(Unit::Seconds)
}
