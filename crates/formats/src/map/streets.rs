//! The names of streets, by which arcs can be avoided.

use std::borrow::Cow;

use pathshop_message::Result;
use pathshop_table_reader::Reading;
use pathshop_table_reader::cell::{clean, words};

/// The usual columns of a street's name, best first.
const NAMES: &str = "mapname name streetname roadname fullname street stname road name1 strassenname \
                     strasse straße straatnaam naam nom nomvoie nombre nome nazwa navn namn";
/// The usual columns of a road's number, such as A40.
const NUMBERS: &str = "ref roadnumber roadclassificationnumber";
/// What stands between the names of an arc that has several, as in OpenStreetMap.
const SEPARATOR: &str = ";";

/// The columns that hold what people call an arc.
pub(crate) fn columns(names: &[String], reading: &mut Reading) -> Result<Vec<usize>> {
    if let Some(chosen) = reading.column_for("street", names)? {
        return Ok(Vec::from_iter(chosen));
    }
    let plain: Vec<_> = names.iter().map(|name| words(name).concat()).collect();
    let best =
        |known: &str| known.split(' ').find_map(|it| plain.iter().position(|name| name == it));
    Ok([NAMES, NUMBERS].into_iter().filter_map(best).collect())
}

/// One text for the names in the cells of these columns.
pub(crate) fn joined<'a>(cells: impl Iterator<Item = &'a str>) -> Cow<'a, str> {
    let mut names = cells.flat_map(items).map(clean).filter(|name| !name.is_empty());
    let first = names.next().unwrap_or_default();
    names.fold(first, |all, name| [&all, SEPARATOR, &name].concat().into())
}

/// The text that [`joined`] made, and each name in it.
pub(crate) fn each(names: &str) -> impl Iterator<Item = &str> {
    let parts = names.split(SEPARATOR).map(str::trim).filter(move |part| part.len() < names.len());
    [names].into_iter().chain(parts)
}

/// The names in a cell. Where OSMnx merges streets, it writes a list: `['Mill Lane', "St John's"]`.
fn items(cell: &str) -> impl Iterator<Item = &str> {
    let is_list = cell.starts_with('[') && cell.ends_with(']') && cell.contains(['\'', '"']);
    let mut rest = if is_list { cell } else { "" };
    let quoted = std::iter::from_fn(move || {
        let (quote, after) = rest[rest.find(['\'', '"'])?..].split_at(1);
        let item;
        (item, rest) = after.split_once(quote)?;
        Some(item)
    });
    (!is_list).then_some(cell).into_iter().chain(quoted)
}
