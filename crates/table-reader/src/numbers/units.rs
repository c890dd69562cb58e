//! Settles what the numbers of each column measure, and brings times to one unit.

use pathshop_message::{Result, fault, hint, message, quoted};

use super::Numbers;
use crate::cell::{Spelling, Unit};
use crate::names::{Period, Quantity, loose_period};
use crate::{Reading, Row, Sheet};

impl Numbers {
    /// Settles the `used` columns of a file beside the instance, whose times are brought to the
    /// instance's unit. `what` names them.
    pub(crate) fn beside(
        sheet: &Sheet,
        used: &[usize],
        what: &str,
        reading: &mut Reading,
    ) -> Result<Self> {
        let mut numbers = Self::in_unit(sheet, used, reading.unit_of_times(), reading)?;
        numbers.convert(sheet, used, true, reading)?;
        if let Some((_, period)) =
            numbers.stated_units(sheet, used).first().filter(|_| !numbers.is_unit_set)
        {
            reading.warn(message!(
                "{what} have the unit {}, and the times of the jobs state none, so they are taken to \
                 have that too; {} says what they count",
                quoted(period.word),
                hint!("time-unit")
            ));
        }
        Ok(numbers)
    }

    /// Brings columns whose header gives a unit of time to that of `--time-unit`. Without it,
    /// different units are refused where the times `must_agree`, and get a warning elsewhere.
    pub fn align_units(
        &mut self,
        sheet: &Sheet,
        used: &[usize],
        must_agree: bool,
        reading: &mut Reading,
    ) -> Result<()> {
        match reading.stated_unit {
            Some(_) => Ok(()),
            None => self.convert(sheet, used, must_agree, reading),
        }
    }

    fn convert(
        &mut self,
        sheet: &Sheet,
        used: &[usize],
        must_agree: bool,
        reading: &mut Reading,
    ) -> Result<()> {
        let mut units = self.stated_units(sheet, used);
        let loose = used.iter().find_map(|&at| Some((at, loose_period(&sheet.names[at])?)));
        if let Some((column, unit)) = loose.filter(|_| self.is_unit_set || !units.is_empty()) {
            reading.warn(message!(
                "{} has the unit {}, which has no fixed length, so its numbers are taken to have the \
                 unit of the other times; if they do not, convert them",
                sheet.column(column),
                quoted(unit)
            ));
        }
        let Some(&(first, first_unit)) = units.first() else { return Ok(()) };
        if self.is_unit_set {
            units.retain(|(_, period)| period.unit() != Some(self.unit));
            return units
                .chunk_by(|a, b| a.1 == b.1)
                .try_for_each(|same| self.turn(sheet, same, reading));
        }
        let other = units.iter().find(|(_, period)| period.seconds != first_unit.seconds);
        let Some(&(other, unit)) = other.filter(|_| !sheet.is_literal) else { return Ok(()) };
        let (first, other) = (sheet.column(first), sheet.column(other));
        let (first_unit, unit) = (quoted(first_unit.word), quoted(unit.word));
        let (clash, option) = (
            format!("{first} has the unit {first_unit} and {other} has {unit}"),
            hint!("time-unit"),
        );
        if must_agree {
            return Err(fault!(Ambiguous, "{clash}; choose one for all with {}", option));
        }
        reading.warn(message!(
            "{clash}, and both are read as they stand; {} gives all one unit",
            option
        ));
        Ok(())
    }

    /// Turns columns that have the same unit into the common one.
    fn turn(
        &mut self,
        sheet: &Sheet,
        columns: &[(usize, Period)],
        reading: &mut Reading,
    ) -> Result<()> {
        let ((column, period), calendar) = (columns[0], reading.options.calendar.as_ref());
        let name = sheet.column(column);
        let (seconds, mut rates) = match (period.days(), calendar) {
            (0.0, _) => (period.seconds, String::new()),
            (1.0, _) => (self.day, String::new()),
            (days, calendar) => {
                let days = calendar.map_or(days, |calendar| calendar.days_a_week());
                (days * self.day, format!(", at {days} days a week"))
            }
        };
        if (period.days() > 0.0) != (self.unit == Unit::Days) {
            let shorter = period.unit().filter(|_| self.unit == Unit::Days).unwrap_or(self.unit);
            reading.need_day_for("the times", shorter)?;
            rates += &at_hours_a_day(self.day);
        }
        self.seconds.resize(sheet.surveys.len(), None);
        columns.iter().for_each(|&(column, _)| self.seconds[column] = Some(seconds));
        self.is_plain = false;
        let (unit, common) = (quoted(period.word), self.unit.name());
        reading.warn(match columns.len() - 1 {
            0 => format!("{name} has the unit {unit} and is turned into {common}{rates}"),
            more => format!(
                "{name} and {more} more have the unit {unit} and are turned into {common}{rates}"
            ),
        });
        Ok(())
    }

    /// Notes what the times count, if the `columns` that the machines read say so. Unless their formulas
    /// `keep_the_unit`, that is known only from an option.
    pub(crate) fn note_unit(
        &self,
        sheet: &Sheet,
        columns: &[usize],
        keep_the_unit: bool,
        reading: &mut Reading,
    ) -> Result<()> {
        if reading.time_unit.is_some() || reading.stated_unit.is_some() {
            return Ok(());
        }
        let has_durations = columns.iter().any(|&column| sheet.surveys[column].durations > 0);
        let periods: Vec<_> = match keep_the_unit {
            _ if sheet.is_literal => Vec::new(),
            true => self.stated_units(sheet, columns).into_iter().map(|it| it.1).collect(),
            false => columns.iter().filter_map(|&at| sheet.quantity(at).period()).collect(),
        };
        let mut units =
            periods.iter().map(|it| it.unit()).chain(has_durations.then_some(Some(self.unit)));
        match units.next().filter(|&first| units.all(|unit| unit == first)) {
            Some(Some(unit)) => take_unit(unit, keep_the_unit, reading),
            Some(None) if keep_the_unit && reading.options.calendar.is_some() => {
                let flag = hint!("time-unit", "days");
                return Err(fault!(
                    "its times are weeks, which have no dates; convert them with {}",
                    flag
                ));
            }
            _ => {}
        }
        Ok(())
    }

    /// Each column of plain numbers that gives times in a stated unit, with that unit.
    fn stated_units(&self, sheet: &Sheet, columns: &[usize]) -> Vec<(usize, Period)> {
        let unit_of = |column: usize| {
            let quantity = sheet.quantity(column);
            let is_worked_out = self.workings.get(column).is_some_and(Option::is_some);
            let is_time = matches!(quantity, Quantity::Time(_)) || is_worked_out;
            Some((column, quantity.period().filter(|_| is_time)?))
        };
        let counts = |&at: &usize| sheet.surveys[at].durations < sheet.surveys[at].numbers;
        columns.iter().copied().filter(counts).filter_map(unit_of).collect()
    }
}

/// Takes the `unit` of the columns for that of the times, if the formulas `keep_the_unit`. Otherwise it warns
/// where their results would be dated in another.
pub(crate) fn take_unit(unit: Unit, keep_the_unit: bool, reading: &mut Reading) {
    if keep_the_unit {
        reading.time_unit = Some(unit);
    } else if let Some(dated) = reading.unit_of_times().filter(|&dated| dated != unit) {
        reading.warn(message!(
            "its columns count {}, and the results of the formulas are dated as {}; {} changes that",
            unit.name(),
            dated.name(),
            hint!("time-unit", "{}", unit.name())
        ));
    }
}

/// The end of a warning that says how long a day of so many seconds is.
pub(super) fn at_hours_a_day(seconds: f64) -> String {
    format!(", at {} hours a day", (seconds / 36.0).round() / 100.0)
}

/// The unit that durations become: the `wanted` one, or else minutes, or seconds where minutes would not
/// be whole.
pub(super) fn unit(
    sheet: &Sheet,
    used: &[usize],
    wanted: Option<Unit>,
    reading: &mut Reading,
) -> Result<Unit> {
    let timed = || used.iter().copied().filter(|&column| sheet.surveys[column].durations > 0);
    let (None, Some(column)) = (wanted, timed().next()) else {
        return Ok(wanted.unwrap_or(Unit::Minutes));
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
