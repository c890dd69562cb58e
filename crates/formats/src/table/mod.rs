//! From a table whose roles are known to an instance. Nothing here decides a role.

mod arcs;
mod extras;
mod jobs;
mod levels;
mod lines;
mod long;
mod matrix;
mod streets;
mod tags;
pub(crate) mod vertices;

use pathshop_message::Result;
use pathshop_table_reader::{Form, Grid, Reading, Sheet, assign, delimited, workbook};

use crate::draft::Draft;
use crate::map::Map;

pub(crate) fn of_text(text: String, reading: &mut Reading) -> Result<Draft> {
    of_grid(&delimited::parse(text)?, reading)
}

/// Reads a grid whose header, if it has one, is among its rows.
pub(crate) fn of_grid(grid: &Grid, reading: &mut Reading) -> Result<Draft> {
    instance(Sheet::of(grid, reading)?, None, reading)
}

pub(crate) fn of_workbook(bytes: &[u8], reading: &mut Reading) -> Result<Draft> {
    let grids = workbook::sheets(bytes)?;
    let (main, places) = workbook::choose(&grids, reading)?;
    let mut draft = of_grid(main, reading)?;
    let places = places.filter(|_| reading.options.nodes.is_none());
    if let (Draft::Network(builder, ..), Some(places)) = (&mut draft, places) {
        vertices::read(Sheet::of_vertices(places, reading)?, builder, reading)?;
    }
    Ok(draft)
}

/// Reads a table in whichever form it has. A `map` holds the line of each row.
pub(crate) fn instance(sheet: Sheet, map: Option<&Map>, reading: &mut Reading) -> Result<Draft> {
    assign(sheet, map.is_some(), reading, |sheet, roles, form, reading| match form {
        Form::Arcs(ends) => arcs::read(sheet, roles, Some(ends), map, reading),
        Form::Lines => arcs::read(sheet, roles, None, map, reading),
        Form::Matrix(matrix) => matrix::read(sheet, &matrix, reading),
        Form::Jobs | Form::Machines { .. } => jobs::read(sheet, roles, reading),
        Form::Operations => long::read(sheet, roles, reading),
    })
}
