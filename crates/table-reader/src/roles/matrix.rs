//! Tells an adjacency matrix: a square, with the same vertices down and across and no loops.

use std::collections::{HashMap, HashSet};

use pathshop_message::{hint, message};

use crate::cell::{is_gap, table_id};
use crate::names::Name;
use crate::names::vocabulary::TOTAL;
use crate::{Kind, Reading, Role, Roles, RowRole, Sheet, rough_value};

/// Where an adjacency matrix has its weights and its vertices.
pub struct Matrix {
    /// The first column of weights.
    pub first: usize,
    /// The vertex of each column of weights. Without labels, they are numbered from 0.
    pub columns: Vec<String>,
    /// The vertex of each row, by its place among those.
    pub rows: Vec<usize>,
}

/// Whether a cell says that there is no arc, other than by a zero.
pub fn is_no_arc(cell: &str) -> bool {
    is_gap(cell)
        || ["inf", "infinity", "∞", "x", "nan", "-1"]
            .iter()
            .any(|word| cell.eq_ignore_ascii_case(word))
}

/// Leaves out a row of totals below a labelled square, and totals and remarks right of it.
pub(super) fn leave_out_margins(sheet: &mut Sheet, roles: &mut Roles, reading: &mut Reading) {
    let (left, rows) = (sheet.left, sheet.rows.len());
    let last = sheet.rows.last().map(|&row| sheet.grid.row(row as usize));
    let total = last.filter(|row| {
        Name::new(row.get(left)).is(TOTAL) && !reading.options.kept_rows.contains(&row.number)
    });
    let count = rows - usize::from(total.is_some());
    let is_excluded = reading.options.kind == Some(Kind::Jobs) || reading.options.rows.is_some();
    let Some(across) =
        sheet.names.get(left + 1..=left + count).filter(|_| count > 1 && !is_excluded)
    else {
        return;
    };
    let label = |text: &str| table_id(text).to_lowercase();
    let across: HashSet<_> = across.iter().map(|name| label(name)).collect();
    if sheet.names[left] == "id"
        || across.len() < count
        || across.contains("")
        || !sheet.body().take(count).all(|row| across.contains(&label(row.get(left))))
    {
        return;
    }
    let margin = (left + 1 + count..sheet.names.len()).filter(|&at| !sheet.names[at].is_empty());
    let is_total = |column: usize| sheet.name(column).is(TOTAL);
    let has_numbers = |column: usize| sheet.body().any(|row| row.is_number(column));
    if margin.clone().any(|column| !is_total(column) && has_numbers(column)) {
        return;
    }
    for column in margin {
        roles.give_or_doubt(column, Role::LeftOut, "it stands beside a square", is_total(column));
    }
    if let Some(row) = total {
        let (place, number) = (row.place(None), row.number);
        reading.warn(message!(
            "{place} is a row of totals and is left out; {} keeps it",
            hint!("keep-row", "{number}")
        ));
        sheet.leave_out(&[(count, RowRole::Summary)]);
    }
}

pub(super) fn find(sheet: &Sheet, roles: &mut Roles, reading: &mut Reading) -> Option<Matrix> {
    let (options, count) = (reading.options, sheet.rows.len());
    let is_inside = |&at: &usize| {
        !sheet.names[at].is_empty()
            && roles.finding(at).is_none_or(|found| found.role != Role::LeftOut)
    };
    let width = (0..sheet.names.len()).rfind(is_inside).map_or(sheet.names.len(), |last| last + 1);
    let first =
        width.checked_sub(count).filter(|first| [sheet.left, sheet.left + 1].contains(first))?;
    let is_excluded = options.kind == Some(Kind::Jobs)
        || options.rows.is_some()
        || options.column("from").is_some();
    if count < 2
        || is_excluded
        || roles.has_lines
        || super::names_ends(&sheet.names, options) && first == sheet.left
    {
        return None;
    }
    let labels = || sheet.body().map(|row| table_id(row.get(sheet.left)).into_owned());
    let has_labels = first > sheet.left;
    let columns: Vec<String> = match (sheet.has_header, has_labels) {
        (true, _) => {
            sheet.names[first..width].iter().map(|name| table_id(name).into_owned()).collect()
        }
        (false, true) if sheet.body().all(|row| !row.is_number(sheet.left)) => labels().collect(),
        (false, true) => return None,
        (false, false) => (0..count).map(|vertex| vertex.to_string()).collect(),
    };
    let mut places: HashMap<_, _> =
        columns.iter().map(|name| name.to_lowercase()).zip(0..).collect();
    places.extend(columns.iter().cloned().zip(0..));
    let rows: Vec<usize> = match has_labels {
        true => labels()
            .map(|label| places.get(&label).or_else(|| places.get(&label.to_lowercase())).copied())
            .collect::<Option<_>>()?,
        false => (0..count).collect(),
    };
    let value = |row: usize, vertex: usize| rough_value(sheet, sheet.row(row), first + vertex);
    let has_no_loops = sheet
        .body()
        .enumerate()
        .all(|(at, row)| is_no_arc(row.get(first + rows[at])) || value(at, rows[at]) == Some(0.0));
    let is_symmetric =
        || (0..count).all(|a| (0..a).all(|b| value(a, rows[b]) == value(b, rows[a])));
    let lacks_end =
        || sheet.body().any(|row| is_no_arc(row.get(first)) || is_no_arc(row.get(first + 1)));
    let is_labelled_twice = sheet.has_header && has_labels;
    let is_it = match (is_labelled_twice, options.wants_network()) {
        (true, true) => true,
        (true, false) => has_no_loops && sheet.names[sheet.left] != "id",
        // Three rows of three numbers may as well be three arcs.
        (false, true) => {
            has_no_loops
                && (count > 3 || sheet.has_header || has_labels || lacks_end() || is_symmetric())
        }
        (false, false) => has_no_loops && count > 2 && !sheet.has_header && is_symmetric(),
    };
    if !is_it
        || rows.iter().collect::<HashSet<_>>().len() < count
        || columns.iter().any(String::is_empty)
    {
        return None;
    }
    if !sheet.has_header && !has_labels {
        reading.warn(message!(
            "it is read as an adjacency matrix, whose vertices are 0 to {}; {} and {} read it \
             as a list of arcs",
            count - 1,
            hint!("column", "from=1"),
            hint!("column", "to=2")
        ));
    }
    (first..width)
        .for_each(|column| roles.give(column, Role::Vertex, "the table is a square without loops"));
    roles.give(sheet.left, Role::End(0), "it has the labels of the columns");
    Some(Matrix { first, columns, rows })
}
