//! Finds the header among titles, export details and rows of units.

use std::collections::{BTreeMap, HashSet};

use super::ends::names_ends;
use super::grid::{Grid, Row};
use super::sheet::Sheet;
use crate::cell::{Spelling, clean, fold};
use crate::names::{id_rank, is_id, is_machine_word};
use crate::options::ReadOptions;
use crate::reading::Reading;
use crate::suggest::counted;

/// The header is among this many rows at the top.
const TOP: usize = 100;

const UNITS: [&str; 24] = [
    "s", "sec", "secs", "seconds", "min", "mins", "minutes", "h", "hr", "hrs", "hours", "d",
    "days", "ms", "m", "km", "mi", "ft", "kg", "unit", "units", "h:mm", "hh:mm", "-",
];

/// As [`locate`], and says so where it leaves out a row that might be data.
pub(super) fn find<'a>(grid: &'a Grid, reading: &mut Reading) -> Sheet<'a> {
    let sheet = locate(grid, reading.options);
    let first = sheet.rows.first().copied().unwrap_or(0);
    let is_header = |row: &Row| sheet.names.starts_with(&names(*row));
    let mut above = (0..first).map(|row| grid.row(row));
    if let Some(row) = above.find(|row| row.numbers() > 1 && !is_header(row)) {
        let (place, numbers) = (row.place(None), counted(row.numbers(), "number"));
        reading.warn(format_args!(
            "{place} holds {numbers} but stands above the header; it is left out"
        ));
    }
    let is_marked = |row: &Row| row.get(0).starts_with('#');
    if let Some(row) =
        sheet.body().find(is_marked).filter(|_| !sheet.body().all(|row| is_marked(&row)))
    {
        reading.warn(format_args!(
            "{} begins with # but is read as data; remove it if it is none",
            row.place(None)
        ));
    }
    sheet
}

pub(super) fn locate<'a>(grid: &'a Grid, options: &ReadOptions) -> Sheet<'a> {
    let top: Vec<Row> = (0..grid.len().min(TOP)).map(|row| grid.row(row)).collect();
    let has_ends = |row: &Row| row.numbers() + 2 <= row.len && names_ends(&names(*row), options);
    // Between spaces, a title such as "From Bern to Thun" has the words of a header.
    let is_title = |at: usize| {
        grid.delimiter() == Some(b' ')
            && top.get(at + 1).is_some_and(|next| next.numbers() == 0 && !is_units(*next))
    };
    let header =
        (0..top.len()).find(|&at| has_ends(&top[at]) && !is_title(at)).or_else(|| by_shape(&top));
    let mut first = match header {
        Some(header) => header + 1,
        None => {
            top.iter().position(|row| row.numbers() > 0 || row.filled().count() > 1).unwrap_or(0)
        }
    };
    let header = header.map(|header| top[header]);
    if header.is_some() && top.get(first).is_some_and(|&row| is_units(row)) {
        first += 1;
    }
    let is_repeat = |row: Row| header.is_some_and(|header| row.cells().eq(header.cells()));
    let is_data = |&row: &usize| !is_decoration(grid.row(row)) && !is_repeat(grid.row(row));
    Sheet::new(grid, header.map(names), (first..grid.len()).filter(is_data).collect())
}

fn names(header: Row) -> Vec<String> {
    let mut names: Vec<String> = header.cells().map(|name| clean(name).into_owned()).collect();
    // NumPy and others write the header as a remark.
    if let Some(bare) = names.first().and_then(|first| first.strip_prefix("# ")) {
        names[0] = bare.to_owned();
    }
    names
}

/// The widest row of words above the first full row of numbers.
fn by_shape(top: &[Row]) -> Option<usize> {
    let mut tally = BTreeMap::new();
    for row in top.iter().filter(|row| row.numbers() > 0) {
        *tally.entry(row.numbers()).or_insert(0) += 1;
    }
    let Some((usual, _)) = tally.into_iter().max_by_key(|&(_, rows)| rows) else {
        // Words alone, as in a table of names.
        return top
            .iter()
            .position(|row| row.filled().count() > 1)
            .or((!top.is_empty()).then_some(0));
    };
    let data = top.iter().position(|row| row.numbers() >= usual)?;
    let end = top[data].filled().next_back()?;
    let is_wide = |row: Row| {
        let reaches_end = row.filled().next_back() >= Some(end);
        row.filled().count() >= usual.max(2) || reaches_end && row.filled().count() + 1 >= usual
    };
    let is_words = |row: Row| row.numbers() == 0 && !is_decoration(row);
    let rank =
        |&at: &usize| (top[at].filled().count(), top[at].cells().any(is_id), !is_units(top[at]));
    let rows: Vec<_> = (0..data).filter(|&at| is_words(top[at]) && is_wide(top[at])).collect();
    let Some(mut best) = rows.iter().copied().max_by_key(rank) else {
        return top.iter().take(data + 1).position(|&row| is_numbered(row, top));
    };
    // Right under an equal row of different names, a row of words is data with slips in it.
    let is_names = |row: Row| {
        row.filled().map(|at| row.get(at)).collect::<HashSet<_>>().len() == row.filled().count()
    };
    while let Some(&above) =
        rows.iter().find(|&&at| at + 1 == best && top[at].number + 1 == top[best].number)
        && rank(&above) == rank(&best)
        && is_names(top[above])
    {
        best = above;
    }
    Some(best)
}

/// A header with numbers for names: `job, 10, 20`, or `1, 2, 3` after an empty corner.
fn is_numbered(row: Row, top: &[Row]) -> bool {
    let Some(start) = row.filled().next() else { return false };
    let corner = row.get(start);
    if id_rank(corner) == Some(0) || is_machine_word(corner) {
        return true;
    }
    let has_labels = start > 0 && top.last().is_some_and(|last| !last.get(start - 1).is_empty());
    let counts_from = |base: usize| {
        let counts = |(n, column): (usize, usize)| {
            row.spelling(column) == Some(Spelling::Plain((base + n) as f64))
        };
        row.filled().enumerate().all(counts)
    };
    has_labels && (counts_from(0) || counts_from(1))
}

fn is_units(row: Row) -> bool {
    let is_unit = |cell: &str| {
        let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        is_bracketed && !cell.contains(char::is_numeric) || UNITS.contains(&fold(cell).as_str())
    };
    row.numbers() == 0 && row.filled().all(|column| is_unit(row.get(column)))
}

/// A remark, or the rule under a Markdown header.
fn is_decoration(row: Row) -> bool {
    let is_rule =
        |cell: &str| cell.is_empty() || cell.len() > 2 && cell.bytes().all(|b| b"-:=".contains(&b));
    row.cells().all(is_rule) && row.filled().count() + 2 >= row.len
        || row.get(0).starts_with("# ") && row.numbers() == 0
        || row.get(0).starts_with('#') && row.len == 1
}
