//! Which sheet of a workbook holds what.

use pathshop_message::{Result, fault, hint, message, quoted};

use crate::cell::fold;
use crate::names::{Detail, Name, vertex_detail, vocabulary};
use crate::roles::{header, names_ends};
use crate::{Grid, Kind, Options, Origin, Reading};

/// What a sheet looks like, from the least to the most like an instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Look {
    Notes,
    Vertices,
    Numbers,
    Jobs,
    Arcs,
}

/// The worksheets that are visible and not empty, in order.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Grid>> {
    #[cfg(feature = "workbooks")]
    return crate::parse::xlsx::sheets(bytes);
    #[cfg(not(feature = "workbooks"))]
    Err(fault!(
        "it is a zip archive of {} bytes, and this program was built without the feature \
         `workbooks`; save the sheet as CSV",
        bytes.len()
    ))
}

/// The sheet of the instance, and the one of its vertices.
pub fn choose<'a>(
    grids: &'a [Grid],
    reading: &mut Reading,
) -> Result<(&'a Grid, Option<&'a Grid>)> {
    let options = reading.options;
    let looks: Vec<_> = grids.iter().map(|grid| look(grid, options)).collect();
    let is_wanted = |look: &&Look| options.kind != Some(Kind::Jobs) || **look != Look::Arcs;
    let best = looks.iter().filter(is_wanted).max().or(looks.first());
    let best = *best.ok_or_else(|| {
        fault!("the workbook has no visible cells; check that it was saved whole")
    })?;
    // A sheet that the user names may look like anything.
    let is_offered = |&at: &usize| options.instance.is_some() || looks[at] == best;
    let offered: Vec<usize> = (0..grids.len()).filter(is_offered).collect();
    let chosen = offered[reading
        .choose("sheet", offered.iter().map(|&at| name(&grids[at]).to_owned()).collect())?];
    let has_numbers = |at: usize| at != chosen && looks[at] >= Look::Numbers;
    if options.instance.is_none() && (0..grids.len()).any(has_numbers) {
        let name = quoted(name(&grids[chosen]));
        reading.warn(message!("the sheet {name} is read; {} chooses another", hint!("sheet")));
    }
    Ok((
        &grids[chosen],
        vertex_sheet(grids, options).filter(|grid| name(grid) != name(&grids[chosen])),
    ))
}

/// The first sheet that looks like a table of vertices.
pub fn vertex_sheet<'a>(grids: &'a [Grid], options: &Options) -> Option<&'a Grid> {
    grids.iter().find(|grid| look(grid, options) == Look::Vertices)
}

pub(crate) fn name(grid: &Grid) -> &str {
    match &grid.origin {
        Origin::Sheet(name) => name,
        _ => "",
    }
}

fn look(grid: &Grid, options: &Options) -> Look {
    let sheet = header::locate(grid, options);
    let has = |wanted| {
        sheet
            .names
            .iter()
            .filter_map(|name| vertex_detail(name))
            .any(|(detail, _)| detail == wanted)
    };
    let is_called = ["nodes", "vertices", "stations", "stops"].contains(&fold(name(grid)).as_str());
    let with_numbers = sheet.body().filter(|row| row.numbers() > 0).count();
    if Name::new(name(grid)).says(vocabulary::SETUP) {
        Look::Numbers
    } else if names_ends(&sheet.names, options) {
        Look::Arcs
    } else if has(Detail::X) && has(Detail::Y) || is_called && has(Detail::Name) {
        Look::Vertices
    } else if sheet.has_header && with_numbers * 2 > sheet.rows.len() {
        Look::Jobs
    } else if with_numbers > 0 {
        Look::Numbers
    } else {
        Look::Notes
    }
}
