//! Settles how a table spells its numbers, and gives the value of each cell.

mod units;
mod working;

use pathshop_message::{Error, Result, fault, hint, message, quoted};
use ticks::Exact;

use crate::cell::{Mark, Spelling, Unit, not_a_number};
use crate::{CellMark, Reading, Roles, Row, Sheet};

pub(crate) use self::units::take_unit;
pub(crate) use self::working::{Amount, Working};

/// The decimal mark of each column, and the unit of durations.
pub struct Numbers {
    marks: Vec<Mark>,
    unit: Unit,
    /// Whether an option or the instance has set that unit, so that other units are turned into it.
    is_unit_set: bool,
    /// The seconds in a day, which is a working day where the calendar gives that a length.
    day: f64,
    /// The seconds in each column's unit where that is not the common one. The list may be empty.
    seconds: Vec<Option<f64>>,
    /// How the times of each column are worked out, where they are. The list may be empty.
    workings: Vec<Option<Working>>,
    /// Whether both lists are empty, so that every number is read as it stands.
    is_plain: bool,
}

impl Numbers {
    /// Settles the decimal mark of each of the `used` columns. Its own cells decide first, then
    /// those of the other columns, and then the delimiter.
    pub fn settle(sheet: &Sheet, used: &[usize], reading: &mut Reading) -> Result<Self> {
        Self::in_unit(sheet, used, reading.options.time_unit.or(reading.stated_unit), reading)
    }

    /// As [`Numbers::settle`], for a table in which rates may have the role of times.
    pub fn with_roles(
        sheet: &Sheet,
        roles: &Roles,
        used: &[usize],
        reading: &mut Reading,
    ) -> Result<Self> {
        let amounts = roles.workings.iter().filter_map(|it| it.amount).flat_map(Amount::columns);
        let mut numbers =
            Self::settle(sheet, &Vec::from_iter(used.iter().copied().chain(amounts)), reading)?;
        for working in &roles.workings {
            numbers.workings.resize(sheet.names.len(), None);
            (numbers.workings[working.column], numbers.is_plain) = (Some(*working), false);
        }
        Ok(numbers)
    }

    /// As [`Numbers::settle`], where durations become the `wanted` unit, if there is one.
    fn in_unit(
        sheet: &Sheet,
        used: &[usize],
        wanted: Option<Unit>,
        reading: &mut Reading,
    ) -> Result<Self> {
        if !used.is_empty() {
            reading.heed("decimal");
        }
        // In a literal table, names such as `1,5` say nothing about the numbers.
        let tells = |at: &usize| sheet.is_numeric(*at) && !sheet.is_literal;
        let numeric = || (0..sheet.names.len()).filter(tells).map(|at| &sheet.surveys[at]);
        let points = numeric().any(|survey| survey.point.is_some());
        let is_clear = points != numeric().any(|survey| survey.comma.is_some());
        let usual = is_clear.then_some(if points { Mark::Point } else { Mark::Comma });
        let mut shown = reading.options.decimal.or(usual);
        let mut marks = vec![Mark::Point; sheet.surveys.len()];
        for &column in used {
            let survey = &sheet.surveys[column];
            marks[column] =
                match (reading.options.decimal, survey.point, survey.comma, survey.either) {
                    (Some(mark), ..) => mark,
                    (None, Some(point), Some(comma), _) => {
                        let is_first = point.number < comma.number;
                        let (first, second) =
                            if is_first { (point, comma) } else { (comma, point) };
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
        let day = reading.options.calendar.as_ref().and_then(|calendar| calendar.day_seconds());
        let (unit, day) =
            (units::unit(sheet, used, wanted, reading)?, day.unwrap_or(Unit::Days.seconds()));
        if unit == Unit::Days && used.iter().any(|&column| sheet.surveys[column].durations > 0) {
            reading.need_day_for("its durations", Unit::Hours)?;
            reading.warn(format_args!("durations become days{}", units::at_hours_a_day(day)));
        }
        let (seconds, workings, is_unit_set) = (Vec::new(), Vec::new(), wanted.is_some());
        Ok(Self { marks, unit, is_unit_set, day, seconds, workings, is_plain: true })
    }

    /// The seconds in the common unit.
    fn unit_seconds(&self) -> f64 {
        if self.unit == Unit::Days { self.day } else { self.unit.seconds() }
    }

    /// The number in a cell, in the common unit where it is a time.
    #[inline(always)]
    pub fn value(&self, row: &Row, column: usize) -> Result<f64> {
        match row.small_whole_number(column) {
            Some(whole) if self.is_plain => Ok(f64::from(whole as u32)),
            _ if self.is_plain => self.as_it_stands(row, column),
            _ => self.worked_out(row, column),
        }
    }

    fn worked_out(&self, row: &Row, column: usize) -> Result<f64> {
        let own = self.as_it_stands(row, column)?;
        let mut value = Exact::of(own);
        if let Some(Some(working @ Working { amount: Some(amount), .. })) =
            self.workings.get(column)
        {
            let cell =
                |at| self.as_it_stands(row, at).map_err(|it| it.at(row.place(Some((at, "")))));
            value = working.time(own, [amount.start.map_or(Ok(0.0), cell)?, cell(amount.column)?]);
            if own == 0.0 && !value.to_f64().is_finite() {
                return Err(
                    fault!("at the rate 0 the work never ends; give one above 0").for_infinity()
                );
            }
        }
        let is_duration = || matches!(row.spelling(column), Some(Spelling::Duration(_)));
        Ok(match self.seconds.get(column) {
            Some(&Some(seconds)) if !is_duration() => {
                value.times(Exact::of(seconds)).over(Exact::of(self.unit_seconds())).to_f64()
            }
            _ => value.to_f64(),
        })
    }

    /// The number in a cell. Only a duration is turned into the common unit.
    fn as_it_stands(&self, row: &Row, column: usize) -> Result<f64> {
        Ok(match (row.spelling(column), self.marks[column]) {
            (Some(Spelling::Plain(value)), _) => value,
            (Some(Spelling::Marked(mark, value)), wanted) if mark == wanted => value,
            (Some(Spelling::Marked(..)), _) => {
                let (cell, option) = (quoted(row.get(column)), hint!("decimal"));
                return Err(fault!(
                    "{cell} has another decimal mark than {} says; change one",
                    option
                ));
            }
            (Some(Spelling::Either { point, .. }), Mark::Point) => point,
            (Some(Spelling::Either { comma, .. }), Mark::Comma) => comma,
            (Some(Spelling::Duration(duration)), _) => duration.in_unit(self.unit_seconds()),
            (None, _) if row.mark(column) == CellMark::Uncalculated => return Err(uncalculated()),
            (None, _) => return Err(not_a_number(row.get(column))),
        })
    }
}

/// The error for a formula that a workbook holds without its result.
pub fn uncalculated() -> Error {
    fault!(
        "this formula was never calculated; open the workbook in a spreadsheet program and save it"
    )
}

/// Tells the decimal mark from the delimiter. Countries with a decimal comma put semicolons between
/// cells, and those with a decimal point put commas.
fn by_delimiter(sheet: &Sheet, row: Row, column: usize, reading: &mut Reading) -> Result<Mark> {
    let text = row.get(column);
    let Some(Spelling::Either { point, comma }) = row.spelling(column) else {
        return Ok(Mark::Point);
    };
    let (mark, value, (other, otherwise)) = match (sheet.grid.delimiter(), text.contains('.')) {
        (Some(b',' | b' '), true) => return Ok(Mark::Point),
        (Some(b';'), false) => (Mark::Comma, comma, ("point", point)),
        (Some(b','), false) | (None | Some(b'\t' | b'|'), true) => {
            (Mark::Point, point, ("comma", comma))
        }
        _ => {
            let [by_point, by_comma] = [hint!("decimal", "point"), hint!("decimal", "comma")];
            let readings = message!("{point} with {} and {comma} with {}", by_point, by_comma);
            let error = fault!(Ambiguous, "{} is {}; choose one", quoted(text), readings);
            return Err(error.at(sheet.place(row, column)));
        }
    };
    let place = sheet.place(row, column);
    reading.warn(message!(
        "{} ({place}) is read as {value}; {} reads it as {otherwise}",
        quoted(text),
        hint!("decimal", "{other}")
    ));
    Ok(mark)
}
