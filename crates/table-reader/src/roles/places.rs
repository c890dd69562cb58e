//! The columns of a table of arcs that speak of its vertices, its shapes or the whole network.

use std::collections::HashMap;

use super::values::Values;
use crate::cell::is_wkt_line;
use crate::names::vocabulary::GEOMETRY;
use crate::names::{Detail, Extra, end_coordinate, stem};
use crate::{Role, Roles, Sheet};

/// Pairs are sought among at most this many columns.
const MOST_COLUMNS: usize = 32;
/// A vertex must come back with its value this often, for chance to be ruled out.
const FEWEST_RETURNS: usize = 3;

/// A column of lines in well-known text, such as `LINESTRING (0 0, 1 1)`.
pub(super) fn geometry(sheet: &Sheet, roles: &mut Roles) {
    if roles.has_lines {
        return;
    }
    for column in roles.open() {
        let first = sheet.sample().map(|row| row.get(column)).find(|cell| !cell.is_empty());
        if first.is_some_and(is_wkt_line) {
            roles.has_lines = true;
            return roles.give(column, Role::Geometry, "it holds lines in well-known text");
        } else if first.is_none() && sheet.name(column).is(GEOMETRY) {
            roles.give(column, Role::LeftOut, "it has no values");
        }
    }
}

/// The columns that `convert` writes, but for machines and directions.
pub(super) fn extras(sheet: &Sheet, roles: &mut Roles) {
    for column in roles.open() {
        match Extra::named(&sheet.names[column]) {
            None | Some(Extra::Machine(_) | Extra::Directed) => {}
            Some(extra) => roles.give(column, Role::Extra(extra), "its name says so"),
        }
    }
}

/// Pairs of columns that hold a value of each end point, such as a coordinate or a height.
pub(super) fn coordinates(sheet: &Sheet, roles: &mut Roles, is_chosen: bool) {
    let [Some(from), Some(to)] = [0, 1].map(|side| roles.find(Role::End(side))) else { return };
    let mut numeric = roles.open_numbers(sheet);
    numeric.retain(|&at| Extra::named(&sheet.names[at]).is_none());
    if numeric.len() > MOST_COLUMNS {
        return;
    }
    let values: HashMap<_, _> = numeric.iter().map(|&at| (at, Values::of(sheet, at))).collect();
    let returns = |pair: [usize; 2]| returns(sheet, [from, to], pair.map(|at| &values[&at]));
    let named = |side, axis| {
        numeric.iter().copied().find(|&at| end_coordinate(&sheet.names[at]) == Some((side, axis)))
    };
    if let [Some(x0), Some(y0), Some(x1), Some(y1)] =
        [named(0, Detail::X), named(0, Detail::Y), named(1, Detail::X), named(1, Detail::Y)]
    {
        let agree = returns([x0, x1]).is_some() && returns([y0, y1]).is_some();
        for (column, side, axis) in
            [(x0, 0, Detail::X), (y0, 0, Detail::Y), (x1, 1, Detail::X), (y1, 1, Detail::Y)]
        {
            if agree && sheet.surveys[column].numbers == sheet.rows.len() {
                let role = Role::Extra(Extra::Vertex(side, axis));
                roles.give(column, role, "its name says so, and each vertex keeps its value");
            } else {
                let evidence = "its name is that of a coordinate";
                roles.give_or_doubt(column, Role::LeftOut, evidence, !is_chosen);
            }
        }
    }
    if is_chosen || sheet.names.starts_with(&["id", "from", "to"].map(String::from)) {
        return;
    }
    for (place, &first) in numeric.iter().enumerate() {
        for &second in &numeric[place + 1..] {
            let is_free = |at: usize| {
                roles.is_open(at) && stem(&sheet.names[at]).is_none_or(|stem| stem != "m")
            };
            let varies =
                values[&first].distinct() > 1 && values[&first].cells != values[&second].cells;
            let Some(count) =
                returns([first, second]).filter(|_| varies && is_free(first) && is_free(second))
            else {
                continue;
            };
            let others_remain = numeric.iter().filter(|&&at| roles.is_open(at)).count() > 2;
            let role =
                if others_remain && count >= FEWEST_RETURNS { Role::LeftOut } else { Role::Time };
            for (own, other) in
                [(first, second), (second, first)].into_iter().filter(|_| count >= 2)
            {
                let evidence = format!(
                    "with {} it gives each vertex one value, as a coordinate does",
                    sheet.column(other)
                );
                roles.doubt(own, role.clone(), evidence);
            }
        }
    }
}

/// How often a vertex comes back with the value that it had. `None` if one comes with another.
fn returns(sheet: &Sheet, ends: [usize; 2], pair: [&Values; 2]) -> Option<usize> {
    /// Coordinates of one vertex may differ by this share, from rounding.
    const ROUNDING: f64 = 1e-5;
    let (mut seen, mut count) = (HashMap::new(), 0);
    for (at, row) in sheet.sample().take(pair[0].cells.len()).enumerate() {
        for (end, values) in ends.into_iter().zip(pair) {
            let value = values.cells[at];
            match seen.insert(row.get(end), value) {
                Some(before) if (before - value).abs() <= ROUNDING * value.abs() => count += 1,
                Some(_) => return None,
                None => {}
            }
        }
    }
    Some(count)
}
