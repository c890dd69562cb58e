//! The unit that a title, or a caption above several columns, gives to the times below it.

use crate::cell::{clean, fold};
use crate::names::vocabulary::ATTRIBUTE;
use crate::names::{Quantity, is_time_column};
use crate::{Reading, Roles, Row, RowRole, Sheet};

/// Captions are followed over this many of the first columns, past which the last one holds.
const MOST_COLUMNS: usize = 64;

/// Gives their caption's unit to the columns that may become machines and state none themselves.
pub(super) fn adopt(sheet: &mut Sheet, roles: &Roles, reading: &Reading) {
    let captions: Vec<_> =
        (0..sheet.names.len().min(MOST_COLUMNS)).map(|at| above(sheet, at)).collect();
    if captions.iter().all(|&caption| caption == Quantity::Unknown) {
        return;
    }
    let chosen: Vec<_> = reading.options.machines.iter().map(|text| fold(text)).collect();
    for column in roles.open_numbers(sheet) {
        let (name, caption) = (&sheet.names[column], captions[column.min(captions.len() - 1)]);
        let is_machine = match chosen.is_empty() {
            true => is_time_column(name) && !sheet.name(column).says(ATTRIBUTE),
            false => chosen.contains(&fold(name)) && !caption.is_ratio(),
        };
        let own = sheet.quantity(column);
        if is_machine && own.period().is_none() && (own.may_be_time() || own.is_ratio()) {
            sheet.state(column, own.with_unit(&name.clone(), caption));
        }
    }
}

/// What the nearest caption above a column states. A caption reaches up to the next one in its row.
pub(super) fn above(sheet: &Sheet, column: usize) -> Quantity {
    let is_above = |&&(row, role): &&(u32, RowRole)| {
        matches!(role, RowRole::Title | RowRole::Header) && Some(&row) < sheet.rows.first()
    };
    let rows =
        sheet.set_aside.iter().filter(is_above).map(|&(row, _)| sheet.grid.row(row as usize));
    let caption = |row: Row| {
        let at = row.filled().take_while(|&at| at <= column).last()?;
        let text = clean(row.get(at));
        let is_caption = row.numbers() == 0 && sheet.names.get(at).is_none_or(|name| *name != text);
        is_caption.then(|| Quantity::of_caption(&text)).filter(|&it| it != Quantity::Unknown)
    };
    rows.rev().find_map(caption).unwrap_or(sheet.title)
}
