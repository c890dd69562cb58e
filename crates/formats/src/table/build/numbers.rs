//! Settles how a table spells its numbers, and what units they have.

use ticks::Exact;

use crate::cell::{Mark, Spelling, Unit, not_a_number};
use crate::error::{Error, Result, fault};
use crate::names::{seconds_in, unit_in_name};
use crate::reading::Reading;
use crate::suggest::quoted;
use crate::table::grid::{CellMark, Row};
use crate::table::sheet::Sheet;
use crate::table::survey::Survey;

/// The decimal mark of each column, and the unit of durations.
pub(super) struct Numbers {
    marks: Vec<Mark>,
    unit: Unit,
    /// By column, the seconds in its own unit where that is not the common one. It may be empty.
    seconds: Vec<Option<f64>>,
}

impl Numbers {
    /// For the `used` columns. A column's own cells decide, then the others', then the delimiter.
    pub(super) fn settle(
        sheet: &Sheet,
        surveys: &[Survey],
        used: &[usize],
        reading: &mut Reading,
    ) -> Result<Self> {
        if !used.is_empty() {
            reading.heed("decimal");
        }
        // In a literal table, names such as `1,5` say nothing about the numbers.
        let tells = |at: &usize| surveys[*at].is_numeric() && !sheet.is_literal;
        let numeric = || (0..surveys.len()).filter(tells).map(|at| &surveys[at]);
        let mut shown = reading.options.decimal;
        shown = shown.or(
            match (numeric().any(|s| s.point.is_some()), numeric().any(|s| s.comma.is_some())) {
                (true, false) => Some(Mark::Point),
                (false, true) => Some(Mark::Comma),
                _ => None,
            },
        );
        let mut marks = vec![Mark::Point; surveys.len()];
        for &column in used {
            let survey = &surveys[column];
            marks[column] =
                match (reading.options.decimal, survey.point, survey.comma, survey.either) {
                    (Some(mark), ..) => mark,
                    (None, Some(point), Some(comma), _) => {
                        let (first, second) = if point.number < comma.number {
                            (point, comma)
                        } else {
                            (comma, point)
                        };
                        let [here, there] = [second, first].map(|row| quoted(row.get(column)));
                        let error = fault!(
                            "{here} and {there} ({}) have different decimal marks; use one",
                            first.place(None)
                        );
                        return Err(error.at(sheet.place(second, column)));
                    }
                    (None, None, Some(_), _) => Mark::Comma,
                    (None, None, None, Some(row)) => match shown {
                        Some(mark) => mark,
                        None => *shown.insert(by_delimiter(sheet, row, column, reading)?),
                    },
                    (None, _, None, _) => Mark::Point,
                };
        }
        Ok(Self { marks, unit: unit(sheet, surveys, used, reading)?, seconds: Vec::new() })
    }

    /// Brings columns whose header gives a unit of time to that of `--time-unit`. Without it,
    /// different units are refused where the times `must_agree`, and get a warning elsewhere.
    pub(super) fn align_units(
        &mut self,
        sheet: &Sheet,
        surveys: &[Survey],
        used: &[usize],
        must_agree: bool,
        reading: &mut Reading,
    ) -> Result<()> {
        let unit_of = |column: usize| {
            let in_row = sheet.units.map(|units| units.get(column)).filter(|unit| !unit.is_empty());
            let unit = in_row.or_else(|| unit_in_name(&sheet.names[column]))?;
            Some((column, unit, seconds_in(unit)?))
        };
        let counts = used.iter().copied().filter(|&at| surveys[at].durations < surveys[at].numbers);
        let units: Vec<_> = counts.filter_map(unit_of).collect();
        let Some(&(first, first_unit, first_seconds)) = units.first() else { return Ok(()) };
        if reading.options.time_unit.is_some() {
            reading.heed("time-unit");
            self.seconds = vec![None; surveys.len()];
            for &(column, unit, seconds) in
                units.iter().filter(|unit| unit.2 != self.unit.seconds())
            {
                self.seconds[column] = Some(seconds);
                let (name, common) = (sheet.column(column), self.unit.name());
                reading.warn(format_args!(
                    "{name} has the unit {} and is turned into {common}",
                    quoted(unit)
                ));
            }
        } else if let Some(&(other, unit, _)) = units.iter().find(|unit| unit.2 != first_seconds)
            && !sheet.is_literal
        {
            let clash = format!(
                "{} has the unit {} and {} has {}",
                sheet.column(first),
                quoted(first_unit),
                sheet.column(other),
                quoted(unit)
            );
            if must_agree {
                return Err(fault!(Ambiguous, "{clash}; choose one for all with --time-unit"));
            }
            reading.warn(format_args!(
                "{clash}, and both are read as they stand; --time-unit gives all one unit"
            ));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn value(&self, row: &Row, column: usize) -> Result<f64> {
        match row.small_whole_number(column) {
            Some(whole) if self.seconds.is_empty() => Ok(f64::from(whole as u32)),
            _ => self.any_value(row, column),
        }
    }

    fn any_value(&self, row: &Row, column: usize) -> Result<f64> {
        match row.spelling(column) {
            Some(Spelling::Duration(duration)) => Ok(duration.in_unit(self.unit)),
            spelling => {
                let value = self.marked(spelling, row, column)?;
                let Some(&Some(seconds)) = self.seconds.get(column) else { return Ok(value) };
                Ok(Exact::of(value)
                    .times(Exact::of(seconds))
                    .over(Exact::of(self.unit.seconds()))
                    .to_f64())
            }
        }
    }

    fn marked(&self, spelling: Option<Spelling>, row: &Row, column: usize) -> Result<f64> {
        match (spelling, self.marks[column]) {
            (Some(Spelling::Plain(value)), _) => Ok(value),
            (Some(Spelling::Marked(mark, value)), wanted) if mark == wanted => Ok(value),
            (Some(Spelling::Marked(..)), _) => Err(fault!(
                "{} has another decimal mark than --decimal says; change one",
                quoted(row.get(column))
            )),
            (Some(Spelling::Either { point, .. }), Mark::Point) => Ok(point),
            (Some(Spelling::Either { comma, .. }), Mark::Comma) => Ok(comma),
            (Some(Spelling::Duration(duration)), _) => Ok(duration.in_unit(self.unit)),
            (None, _) if row.mark(column) == CellMark::Uncalculated => Err(uncalculated()),
            (None, _) => Err(not_a_number(row.get(column))),
        }
    }
}

pub(super) fn uncalculated() -> Error {
    fault!(
        "this formula was never calculated; open the workbook in a spreadsheet program and save it"
    )
}

/// Semicolons come from the lands of the decimal comma, and commas from those of the point.
fn by_delimiter(sheet: &Sheet, row: Row, column: usize, reading: &mut Reading) -> Result<Mark> {
    let text = row.get(column);
    let Some(Spelling::Either { point, comma }) = row.spelling(column) else {
        return Ok(Mark::Point);
    };
    let (mark, value, other) = match (sheet.grid.delimiter(), text.contains('.')) {
        (Some(b',' | b' '), true) => return Ok(Mark::Point),
        (Some(b';'), false) => (Mark::Comma, comma, format!("point reads it as {point}")),
        (Some(b','), false) | (None | Some(b'\t' | b'|'), true) => {
            (Mark::Point, point, format!("comma reads it as {comma}"))
        }
        _ => {
            let error = fault!(
                Ambiguous,
                "{} is {point} with --decimal point and {comma} with --decimal comma; choose one",
                quoted(text)
            );
            return Err(error.at(sheet.place(row, column)));
        }
    };
    let place = sheet.place(row, column);
    reading.warn(format_args!("{} ({place}) is read as {value}; --decimal {other}", quoted(text)));
    Ok(mark)
}

/// Minutes, or seconds where minutes would not be whole.
fn unit(sheet: &Sheet, surveys: &[Survey], used: &[usize], reading: &mut Reading) -> Result<Unit> {
    let timed = || used.iter().copied().filter(|&column| surveys[column].durations > 0);
    if timed().next().is_some() {
        reading.heed("time-unit");
    }
    let (None, Some(column)) = (reading.options.time_unit, timed().next()) else {
        return Ok(reading.options.time_unit.unwrap_or(Unit::Minutes));
    };
    if !timed().any(|column| surveys[column].has_seconds) {
        reading.warn("durations are read as minutes, so 1:30 is 90; --time-unit changes that");
        return Ok(Unit::Minutes);
    }
    if let Some((column, row)) =
        timed().find_map(|column| Some((column, surveys[column].short_duration?)))
    {
        let error = fault!(
            Ambiguous,
            "{} stands among durations with seconds; it is hours and minutes with --time-unit \
             minutes, and minutes and seconds with --time-unit seconds",
            quoted(row.get(column))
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
             give the unit of those with --time-unit",
            quoted(&sheet.names[column])
        ));
    }
    reading.warn("durations are read as seconds, so 0:01:30 is 90; --time-unit changes that");
    Ok(Unit::Seconds)
}
