//! A column of units, as in `duration,unit`, which says what the numbers of its row count.

use pathshop_message::{Result, fault, hint, message, quoted};

use crate::names::vocabulary::{ATTRIBUTE, UNIT};
use crate::names::{Quantity, is_time_column};
use crate::{Reading, Roles, Row, Sheet};

/// Columns of units are sought among this many of the first columns.
const MOST_COLUMNS: usize = 64;

/// Gives the unit in such a column to the numbers that it is about. A unit of time is about all times
/// that state none, and a unit of work is about the amount on its left.
pub(super) fn adopt(sheet: &mut Sheet, roles: &Roles, reading: &mut Reading) -> Result<()> {
    // A formula may deal with the units itself.
    if !reading.options.machines.is_empty() {
        return Ok(());
    }
    for column in roles.open().into_iter().take_while(|&at| at < MOST_COLUMNS) {
        if column == 0 || sheet.is_numeric(column) || !sheet.name(column).is(UNIT) {
            continue;
        }
        let Some((unit, other)) = units_in(sheet, column) else { continue };
        let left = sheet.quantity(column - 1);
        match (unit, left) {
            (Quantity::Amount(_), Quantity::Amount(own))
                if own.size.is_none() && needs_amount(sheet) =>
            {
                if let Some(row) = other {
                    reading.warn(message!(
                        "{} is not used to work out times, since its unit changes at {}",
                        sheet.column(column - 1),
                        sheet.place(row, column)
                    ));
                }
                sheet.state(column - 1, if other.is_some() { Quantity::Other } else { unit });
            }
            (Quantity::Time(_), _) => give_to_times(sheet, roles, column, unit, other)?,
            _ => {}
        }
    }
    Ok(())
}

/// Whether some column is a rate, or a time for one unit, in a stated unit of work.
fn needs_amount(sheet: &Sheet) -> bool {
    (0..sheet.names.len().min(MOST_COLUMNS))
        .any(|at| matches!(sheet.quantity(at), Quantity::Rate(Some(_), _) | Quantity::TimePer(..)))
}

/// The first unit in a column, and the first row that has another.
pub(crate) fn units_in<'a>(
    sheet: &Sheet<'a>,
    column: usize,
) -> Option<(Quantity, Option<Row<'a>>)> {
    let unit =
        |row: Row| Some(Quantity::of_unit(row.get(column))).filter(|&it| it != Quantity::Unknown);
    let (first, own) = sheet.sample().find_map(|row| Some((row, unit(row)?)))?;
    // `h` and `hours` are the same unit.
    let is_same = |other: Quantity| match (own, other) {
        (Quantity::Time(Some(own)), Quantity::Time(Some(other))) => own.seconds == other.seconds,
        _ => own == other,
    };
    let differs = |row: &Row| {
        row.bytes(column) != first.bytes(column) && unit(*row).is_some_and(|it| !is_same(it))
    };
    Some((own, sheet.body().find(differs)))
}

/// Gives the `unit` of a `column` to the times, or refuses them if the row `other` has another.
fn give_to_times(
    sheet: &mut Sheet,
    roles: &Roles,
    column: usize,
    unit: Quantity,
    other: Option<Row>,
) -> Result<()> {
    for at in roles.open_numbers(sheet) {
        let own = sheet.quantity(at);
        let is_time = is_time_column(&sheet.names[at]) && !sheet.name(at).says(ATTRIBUTE);
        if !is_time || own.period().is_some() || !own.may_be_time() {
            continue;
        }
        if let Some(row) = other {
            let error = fault!(
                Ambiguous,
                "the unit {} differs from those above; give all times in one unit, or read them \
                 as they stand with {}",
                quoted(row.get(column)),
                hint!("column", "skip={}", sheet.handle(column))
            );
            return Err(error.at(sheet.place(row, column)));
        }
        sheet.state(at, unit);
    }
    Ok(())
}
