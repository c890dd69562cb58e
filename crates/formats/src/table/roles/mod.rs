//! Gives every row and every column of a table one role, on evidence.
//!
//! There are three kinds of evidence: a name, the values, and the file's own marks. Where two
//! agree, reading goes on. Where a number is taken or left out on one alone, it warns. Where two
//! readings stand, it refuses and gives the flag for each.
//!
//! [`header`] finds the rows above the data, and [`assign`] does the rest: the form of the table,
//! the rows that are no data, and the columns. Each rule gives roles only to columns that have none.

mod closures;
mod codes;
mod derived;
mod direction;
mod ends;
pub(super) mod header;
mod id;
mod line;
pub(super) mod literal;
mod long;
mod matrix;
mod orientation;
mod places;
mod role;
mod rows;
mod times;
mod totals;
mod values;

pub(super) use direction::{Code, Way};
pub(super) use ends::names_ends;
pub(super) use matrix::{Matrix, is_no_arc};
pub(super) use role::{Role, Roles, RowRole};

use super::sheet::Sheet;
use super::survey::Survey;
use crate::error::{Result, fault};
use crate::options::Kind;
use crate::reading::Reading;

/// What a table's rows of data are.
pub(super) enum Form {
    /// Arcs between the vertices of two columns.
    Arcs([usize; 2]),
    /// Lines of a map, which join where they meet.
    Lines,
    /// A row and a column for each vertex.
    Matrix(Matrix),
    Jobs,
    /// A row for each machine, and a job in each column from this one on.
    Machines {
        first_job: usize,
    },
    /// A row for each operation, with its job, its machine and its time.
    Operations,
}

/// Finds the form and the roles. What was found before a refusal stays in `sheet` and `roles`.
pub(super) fn assign<'a>(
    sheet: &mut Sheet<'a>,
    roles: &mut Roles,
    reading: &mut Reading,
) -> Result<(Form, Vec<Survey<'a>>)> {
    rows::skip_chosen(sheet, reading)?;
    roles.give_chosen(sheet, reading)?;
    line::marked(sheet, roles, reading)?;
    if sheet.is_literal && !sheet.rows.is_empty() {
        let surveys = Survey::all(sheet)?;
        return Ok((literal::assign(sheet, &surveys, roles, reading)?, surveys));
    }
    places::geometry(sheet, roles);
    matrix::leave_out_margins(sheet, roles, reading);
    if let Some(matrix) = matrix::find(sheet, roles, reading) {
        reading.holds(Kind::Network)?;
        return Ok((Form::Matrix(matrix), Survey::all(sheet)?));
    }
    let ends = ends::find(sheet, roles, reading)?;
    let is_network = ends.is_some() || roles.has_lines && reading.options.kind != Some(Kind::Jobs);
    if !is_network {
        rows::column_numbers(sheet, reading);
    }
    if !roles.has_lines {
        rows::leave_out_others(sheet, ends, reading);
    }
    if sheet.rows.is_empty() {
        return Err(fault!("the table has no rows below its header; add the arcs or the jobs"));
    }
    reading.holds(if is_network { Kind::Network } else { Kind::Jobs })?;
    let surveys = Survey::all(sheet)?;
    if is_network {
        places::extras(sheet, roles);
        direction::find(sheet, &surveys, roles, reading)?;
        closures::warn(sheet, roles, reading);
        if reading.options.machines.is_empty() {
            closures::leave_out_flags(sheet, roles);
        }
    }
    line::asked(sheet, &surveys, roles, reading);
    let form = if is_network {
        ends.map_or(Form::Lines, Form::Arcs)
    } else if long::find(sheet, &surveys, roles, reading)? {
        line::advise(sheet, &surveys, roles, false, reading);
        return Ok((Form::Operations, surveys));
    } else {
        orientation::find(sheet, &surveys, roles, reading)?
    };
    if !matches!(form, Form::Machines { .. }) {
        id::find(sheet, &surveys, roles, is_network, reading)?;
        times::find(sheet, &surveys, roles, is_network, reading)?;
        line::advise(sheet, &surveys, roles, is_network, reading);
    }
    Ok((form, surveys))
}

/// As [`assign`], for a table with a row for each machine that has been turned.
pub(super) fn assign_turned<'a>(
    sheet: &mut Sheet<'a>,
    roles: &mut Roles,
    reading: &mut Reading,
) -> Result<Vec<Survey<'a>>> {
    header::take_units(sheet);
    rows::leave_out_others(sheet, None, reading);
    let surveys = Survey::all(sheet)?;
    roles.give(0, Role::Id { is_strict: sheet.names[0] == "job" }, "it is the header");
    line::asked(sheet, &surveys, roles, reading);
    times::find(sheet, &surveys, roles, false, reading)?;
    line::advise(sheet, &surveys, roles, false, reading);
    Ok(surveys)
}

/// Leaves out the rows of a table of vertices that are none.
pub(super) fn assign_vertices(sheet: &mut Sheet, reading: &mut Reading) {
    let found = totals::find(sheet, totals::Rows::Vertices, reading);
    sheet.leave_out(&found);
}
