//! Tables of arcs, of jobs and of vertices: delimited text, workbooks, records and tables in memory.
//!
//! Reading takes three steps, each with its folder. `parse` makes a `Grid` of text. `roles` finds
//! its header, which makes it a `Sheet`, and gives every row and column one role. `build` makes the
//! instance from those roles.

mod build;
mod grid;
mod inspect;
mod parse;
mod roles;
mod sheet;
mod survey;
mod workbook;

pub(crate) use grid::{Grid, Origin};
pub(crate) use inspect::View;
pub use parse::memory::{Cell, Table};
use pathshop_model::NetworkBuilder;
pub(crate) use roles::literal::{LITERAL_IDS, literal_delimiter};
pub(crate) use sheet::Sheet;

use self::parse::{delimited, xlsx};
use self::roles::{Form, Role, Roles, header};
use crate::cell::clean;
use crate::draft::Draft;
use crate::error::{Result, fault};
use crate::geo::Map;
use crate::input::{self, Source, decode, sniff};
use crate::machines::{Columns, Machines};
use crate::names::{Name, vocabulary};
use crate::options::ReadOptions;
use crate::reading::Reading;
use crate::setups::{Known, Setups};
use crate::suggest::listed;

pub(crate) fn delimited(text: String, reading: &mut Reading) -> Result<Draft> {
    of_grid(&delimited::parse(text)?, reading)
}

/// Reads a grid whose header, if it has one, is among its rows.
pub(crate) fn of_grid(grid: &Grid, reading: &mut Reading) -> Result<Draft> {
    instance(header::find(grid, reading.options, reading)?, None, reading)
}

pub(crate) fn workbook(bytes: &[u8], reading: &mut Reading) -> Result<Draft> {
    let grids = xlsx::sheets(bytes)?;
    let (main, places) = workbook::choose(&grids, reading)?;
    let mut draft = of_grid(main, reading)?;
    if let (Draft::Network(builder), Some(places), None) =
        (&mut draft, places, &reading.options.nodes)
    {
        vertex_grid(places, builder, reading)?;
    }
    Ok(draft)
}

/// Reads a table in whichever form it has. A `map` holds the line of each row.
pub(crate) fn instance(
    mut sheet: Sheet,
    map: Option<&Map>,
    reading: &mut Reading,
) -> Result<Draft> {
    let mut roles = Roles::new(&sheet, map.is_some());
    let assigned = roles::assign(&mut sheet, &mut roles, reading);
    inspect::record(&sheet, &roles, reading);
    let (form, surveys) = assigned?;
    roles.warn(&sheet, reading);
    match form {
        Form::Arcs(ends) => build::arcs::read(&sheet, &surveys, &roles, Some(ends), map, reading),
        Form::Lines => build::arcs::read(&sheet, &surveys, &roles, None, map, reading),
        Form::Matrix(matrix) => build::matrix::read(&sheet, &surveys, &matrix, reading),
        Form::Jobs => build::jobs::read(&sheet, &surveys, &roles, reading),
        Form::Operations => build::long::read(&sheet, &surveys, &roles, reading),
        Form::Machines { first_job } => turned(&sheet, &roles, first_job > sheet.left, reading),
    }
}

/// Turns a table with a row for each machine, so that the rules for a table of jobs hold for it.
fn turned(sheet: &Sheet, roles: &Roles, has_labels: bool, reading: &mut Reading) -> Result<Draft> {
    let grid = sheet.turned(
        roles
            .all()
            .filter(|(_, role)| matches!(role, Role::Job | Role::Time))
            .map(|(column, _)| column),
    )?;
    let mut names = Machines::numbered("M", sheet.rows.len())?;
    for (name, row) in names.iter_mut().zip(sheet.body()).filter(|_| has_labels) {
        *name = clean(row.get(sheet.left)).into_owned();
    }
    names.insert(0, if sheet.has_header { "job" } else { "" }.to_owned());
    let mut turned = Sheet::named(&grid, names);
    let mut turned_roles = Roles::new(&turned, false);
    turned.kept = roles.with(Role::Time).map(|column| column + 1).collect();
    let assigned = roles::assign_turned(&mut turned, &mut turned_roles, reading);
    inspect::record(&turned, &turned_roles, reading);
    let surveys = assigned?;
    turned_roles.warn(&turned, reading);
    build::jobs::read(&turned, &surveys, &turned_roles, reading)
}

/// Adds the names and coordinates of a table, a TNTP node file or a DIMACS coordinate file.
pub(crate) fn vertex_file(
    source: Source,
    builder: &mut NetworkBuilder,
    reading: &mut Reading,
) -> Result<()> {
    if source.is_zip() {
        let grids = xlsx::sheets(&source.bytes)?;
        let grid = workbook::vertex_sheet(&grids, reading.options).or(grids.first());
        let grid = grid.ok_or_else(|| fault!("the workbook is empty; add a sheet of vertices"))?;
        return vertex_grid(grid, builder, reading);
    }
    let extension = source.extension();
    let text = decode(source.bytes, reading)?;
    let grid = match sniff(&text, &extension) {
        input::Form::Coordinates => delimited::words(&text, Some("v"))?,
        input::Form::Other if extension == "tntp" => delimited::words(&text, None)?,
        input::Form::Other => delimited::parse(text)?,
        _ => {
            return Err(fault!(
                "it is no table of vertices; give CSV, xlsx, .co or a TNTP node file"
            ));
        }
    };
    vertex_grid(&grid, builder, reading)
}

/// The flags that speak of rows and of end points are for the table of arcs.
fn vertex_grid(grid: &Grid, builder: &mut NetworkBuilder, reading: &mut Reading) -> Result<()> {
    vertices(header::find(grid, &ReadOptions::default(), reading)?, builder, reading)
}

pub(crate) fn vertices(
    mut sheet: Sheet,
    builder: &mut NetworkBuilder,
    reading: &mut Reading,
) -> Result<()> {
    roles::assign_vertices(&mut sheet, reading);
    build::vertices::read(sheet, builder, reading)
}

/// The setups of a text.
pub(crate) fn setup_text(text: String, known: &Known, reading: &mut Reading) -> Result<Setups> {
    let mut setups = Setups::default();
    build::setups::read(&delimited::parse(text)?, None, known, &mut setups, reading)?;
    Ok(setups)
}

/// The setups of the sheets that are named after machines or say so, or else of the only sheet.
pub(crate) fn setup_workbook(bytes: &[u8], known: &Known, reading: &mut Reading) -> Result<Setups> {
    let (grids, mut setups) = (xlsx::sheets(bytes)?, Setups::default());
    let machines = Columns::new(&known.machines);
    let machine = |grid: &Grid| machines.machine(workbook::name(grid));
    let says_so = |grid: &Grid| Name::new(workbook::name(grid)).says(vocabulary::SETUP);
    let (chosen, others): (Vec<_>, Vec<_>) =
        grids.iter().partition(|grid| grids.len() == 1 || machine(grid).is_some() || says_so(grid));
    if chosen.is_empty() {
        return Err(fault!(
            "no sheet is known to hold the setups; call one \"setups\", or each after its machine"
        ));
    } else if !others.is_empty() {
        let [chosen, others] =
            [&chosen, &others].map(|all| listed(all.iter().map(|grid| workbook::name(grid))));
        reading.warn(format_args!("the setups are read from {chosen}, and not from {others}"));
    }
    for grid in chosen {
        let machine = machine(grid).map(|machine| known.machines[machine].as_str());
        build::setups::read(grid, machine, known, &mut setups, reading)?;
    }
    Ok(setups)
}
