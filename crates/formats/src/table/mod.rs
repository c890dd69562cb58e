//! Tables of arcs, of jobs and of vertices: delimited text, workbooks and tables in memory.
//!
//! Each becomes a `Grid` of text. A `Sheet` is a grid whose header is found, and from there on the
//! three are read alike.

mod arcs;
mod choice;
mod delimited;
mod ends;
mod extras;
mod grid;
mod header;
mod jobs;
mod long;
mod memory;
mod numbers;
mod sheet;
mod survey;
mod vertices;
mod workbook;
mod xlsx;

use combined::NetworkBuilder;
pub use memory::{Cell, Table};
pub(crate) use vertices::read as vertices;

use self::ends::Ends;
use self::sheet::Sheet;
use crate::draft::Draft;
use crate::error::{Result, fault};
use crate::input::{Form, Source, decode, sniff};
use crate::options::Kind;
use crate::reading::Reading;

pub(crate) fn delimited(text: String, reading: &mut Reading) -> Result<Draft> {
    let grid = delimited::parse(&text)?;
    drop(text);
    instance(header::find(&grid, reading), reading)
}

pub(crate) fn workbook(bytes: &[u8], reading: &mut Reading) -> Result<Draft> {
    let grids = xlsx::sheets(bytes)?;
    let (main, places) = workbook::choose(&grids, reading)?;
    let mut draft = instance(header::find(main, reading), reading)?;
    if let (Draft::Network(builder), Some(places), None) =
        (&mut draft, places, &reading.options.nodes)
    {
        vertices(header::find(places, reading), builder, reading)?;
    }
    Ok(draft)
}

/// Reads a table as arcs where it has end points, and else as jobs.
pub(crate) fn instance(mut sheet: Sheet, reading: &mut Reading) -> Result<Draft> {
    let ends = Ends::of(&mut sheet, reading)?;
    sheet.drop_totals(reading);
    if sheet.rows.is_empty() {
        return Err(fault!("the table has no rows below its header; add the arcs or the jobs"));
    }
    reading.holds(if ends.is_some() { Kind::Network } else { Kind::Jobs })?;
    match ends {
        Some(ends) => arcs::read(&sheet, ends, reading),
        None => jobs::read(sheet, reading),
    }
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
        return vertices(header::find(grid, reading), builder, reading);
    }
    let extension = source.extension();
    let text = decode(source.bytes, reading)?;
    let grid = match sniff(&text, &extension) {
        Form::Coordinates => delimited::words(&text, Some("v"))?,
        Form::Other if extension == "tntp" => delimited::words(&text, None)?,
        Form::Other => delimited::parse(&text)?,
        _ => {
            return Err(fault!(
                "it is no table of vertices; give CSV, xlsx, .co or a TNTP node file"
            ));
        }
    };
    vertices(header::find(&grid, reading), builder, reading)
}
