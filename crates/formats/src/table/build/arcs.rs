//! A table with a row for each arc, or for each line of a map.

use std::borrow::Cow;
use std::collections::HashSet;

use super::extras::Extras;
use super::lines::{Lines, Stretch};
use super::times::Times;
use super::twins;
use super::ways::Ways;
use crate::arcs::{Arcs, Ids, way_back};
use crate::cell::is_error_value;
use crate::draft::Draft;
use crate::error::{Error, ErrorKind, Result, fault};
use crate::geo::Map;
use crate::reading::Reading;
use crate::suggest::quoted;
use crate::table::grid::{CellMark, Row};
use crate::table::roles::{Roles, Way};
use crate::table::sheet::Sheet;
use crate::table::survey::Survey;

/// Without `ends`, the lines join where they meet. `map` is `None` unless the file is GeoJSON.
pub(in crate::table) fn read(
    sheet: &Sheet,
    surveys: &[Survey],
    roles: &Roles,
    ends: Option<[usize; 2]>,
    map: Option<&Map>,
    reading: &mut Reading,
) -> Result<Draft> {
    let times = Times::new(sheet, surveys, roles, reading)?;
    let usual = if map.is_some() || ends.is_none() { Way::Both } else { Way::Forward };
    let ways = Ways::of(sheet, roles, &times, usual, reading)?;
    let mut extras = Extras::of(sheet, surveys, roles, reading)?;
    let mut lines = Lines::of(sheet, roles, map, ends.is_none(), &times, reading)?;
    let is_strict = roles.id().is_some_and(|(_, is_strict)| is_strict) && map.is_none();
    let mut id_column = roles.id().map(|(column, _)| column);
    // Where a row may give several arcs, their numbers must be the row's from the start.
    if !is_strict && (ends.is_none() || ways.has_ways_back()) {
        id_column = id_column.filter(|&column| are_distinct(sheet, column));
    }
    let ids = if is_strict { Ids::Strict } else { Ids::Loose };
    let mut rows = Rows { arcs: Arcs::new(&times.machines, ids)?, times, ways, shared: Vec::new() };
    rows.arcs.reserve(sheet.rows.len())?;
    for (at, row) in sheet.body().enumerate() {
        extras.check_constants(&row)?;
        if extras.add_lone_vertex(&row, &mut rows.arcs.builder)? {
            continue;
        }
        let id = id_column.map(|column| row.id(column)).filter(|id| !id.is_empty());
        let id = id.as_deref();
        let Some(ends) = ends else {
            for stretch in lines.iter().flat_map(|lines| lines.pieces(at)) {
                rows.add(
                    at,
                    &row,
                    id,
                    stretch.ends.each_ref().map(String::as_str),
                    Some(&stretch),
                )?;
            }
            continue;
        };
        let (from, to) = match (end(sheet, &row, ends[0]), end(sheet, &row, ends[1])) {
            (Some(from), Some(to)) => (from, to),
            (from, _) => {
                let column = ends[usize::from(from.is_some())];
                rows.times
                    .machines
                    .leave_out(no_vertex(&row, column), || sheet.place(row, column))?;
                continue;
            }
        };
        match lines
            .as_mut()
            .and_then(|lines| lines.whole(at, (!sheet.is_literal).then_some([&from, &to])))
        {
            None if rows.ways.get(at) == Way::Forward && rows.times.length.is_none() => {
                if let Some(times) = rows.times.of(&row)? {
                    let added =
                        rows.arcs.add(rows.ways.number(at, &rows.arcs), id, [&from, &to], times);
                    added.map_err(|error| on_row(error, &row))?;
                    rows.arcs.set_family(rows.times.family(&row));
                } else {
                    rows.arcs.leave_out([&from, &to])?;
                }
            }
            stretch => rows.add(at, &row, id, [&from, &to], stretch.as_ref())?,
        }
        extras.add_details(&row, [&from, &to], &mut rows.arcs.builder)?;
    }
    let Rows { arcs: Arcs { mut builder, .. }, times, ways, .. } = rows;
    builder.directed(!ways.is_undirected);
    if let Some(lines) = lines {
        lines.finish(&mut builder, extras.has_positions(), reading);
    }
    extras.finish(&mut builder, &times.machines, reading)?;
    times.machines.warn_of_missing("arc", reading);
    ends.inspect(|&ends| twins::warn(sheet, ends, reading));
    Ok(Draft::Network(builder))
}

fn are_distinct(sheet: &Sheet, column: usize) -> bool {
    let mut seen = HashSet::new();
    sheet.body().map(|row| row.get(column)).all(|id| id.is_empty() || seen.insert(id))
}

struct Rows {
    arcs: Arcs,
    times: Times,
    ways: Ways,
    /// The times of the piece of a line that is in hand.
    shared: Vec<f64>,
}

impl Rows {
    /// Adds a row's arc, or that of a piece of its line, in each direction that is open.
    fn add(
        &mut self,
        at: usize,
        row: &Row,
        id: Option<&str>,
        [from, to]: [&str; 2],
        stretch: Option<&Stretch>,
    ) -> Result<()> {
        let way = self.ways.get(at);
        let own = || id.map_or_else(|| format!("a{}", at + 1), str::to_owned);
        let piece =
            stretch.and_then(|stretch| stretch.number).map(|number| format!("{}/{number}", own()));
        let id = piece.as_deref().or(id);
        self.arcs.leave_out([from, to])?;
        let directions: &[bool] = match way {
            Way::Forward => &[false],
            Way::Backward => &[true],
            Way::Both => &[false, true],
            Way::Closed => &[],
        };
        for &is_back in directions {
            let Some(times) =
                self.times.along(row, stretch.and_then(|stretch| stretch.metres), is_back)?
            else {
                continue;
            };
            self.shared.clear();
            self.shared.extend(times);
            stretch.inspect(|stretch| stretch.share_out(&self.times, &mut self.shared));
            let id = match id {
                _ if !is_back || way != Way::Both => id.map(Cow::Borrowed),
                Some(id) => Some(way_back(id).into()),
                None => (!self.ways.numbers_ways_back).then(|| way_back(&own()).into()),
            };
            let (number, ends) =
                (self.ways.number(at, &self.arcs), if is_back { [to, from] } else { [from, to] });
            self.arcs
                .add(number, id.as_deref(), ends, &self.shared)
                .map_err(|error| on_row(error, row))?;
            self.arcs.set_family(self.times.family(row));
            match stretch.map(|stretch| stretch.points.iter().copied()) {
                Some(points) if is_back => _ = self.arcs.builder.shape(points.rev()),
                Some(points) => _ = self.arcs.builder.shape(points),
                None => {}
            }
        }
        Ok(())
    }
}

/// `None` where the cell names no vertex.
#[inline(always)]
fn end<'a>(sheet: &Sheet, row: &Row<'a>, column: usize) -> Option<Cow<'a, str>> {
    let cell = row.get(column);
    let is_known =
        (!is_error_value(cell) || sheet.is_literal) && row.mark(column) != CellMark::Uncalculated;
    Some(row.id(column)).filter(|id| is_known && !id.is_empty())
}

fn no_vertex(row: &Row, column: usize) -> Error {
    match row.get(column) {
        _ if row.mark(column) == CellMark::Uncalculated => super::numbers::uncalculated(),
        cell if is_error_value(cell) => {
            fault!("{} is the error of a formula, and no vertex; mend it", quoted(cell))
        }
        _ => fault!("the end point is empty; name a vertex"),
    }
}

/// Apart from the limits, only a repeated id keeps an arc out.
#[cold]
fn on_row(error: Error, row: &Row) -> Error {
    match error.kind() {
        ErrorKind::Limit => error,
        _ => error.and("--column id= numbers the arcs instead").at(row.place(None)),
    }
}
