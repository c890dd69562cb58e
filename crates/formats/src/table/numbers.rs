//! Settles how a table spells its numbers.

use super::grid::Row;
use super::sheet::Sheet;
use super::survey::Survey;
use crate::cell::{Mark, Spelling, Unit, not_a_number};
use crate::error::{Result, fault};
use crate::reading::Reading;
use crate::suggest::quoted;

/// The decimal mark of each column, and the unit of durations.
pub(super) struct Numbers {
    marks: Vec<Mark>,
    unit: Unit,
}

impl Numbers {
    /// For the `used` columns. A column's own cells decide, then the others', then the delimiter.
    pub(super) fn settle(
        sheet: &Sheet,
        surveys: &[Survey],
        used: &[usize],
        reading: &mut Reading,
    ) -> Result<Self> {
        let numeric = || surveys.iter().filter(|survey| survey.is_numeric());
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
        Ok(Self { marks, unit: unit(sheet, surveys, used, reading)? })
    }

    #[inline]
    pub(super) fn value(&self, row: Row, column: usize) -> Result<f64> {
        match (row.spelling(column), self.marks[column]) {
            (Some(Spelling::Plain(value)), _) => Ok(value),
            (Some(Spelling::Marked(mark, value)), wanted) if mark == wanted => Ok(value),
            (Some(Spelling::Marked(..)), _) => Err(fault!(
                "{} has another decimal mark than --decimal says; change one",
                quoted(row.get(column))
            )),
            (Some(Spelling::Either { point, .. }), Mark::Point) => Ok(point),
            (Some(Spelling::Either { comma, .. }), Mark::Comma) => Ok(comma),
            (Some(Spelling::Duration(duration)), _) => Ok(duration.in_unit(self.unit)),
            (None, _) => Err(not_a_number(row.get(column))),
        }
    }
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
