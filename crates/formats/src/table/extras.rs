//! The columns of a table of arcs that speak of vertices or of the whole network.

use combined::NetworkBuilder;

use super::grid::Row;
use super::sheet::Sheet;
use super::survey::Survey;
use super::vertices::Details;
use crate::cell::{flag, plain_number, table_id};
use crate::ends;
use crate::error::{Result, fault};
use crate::machines::Machines;
use crate::names::Extra;
use crate::reading::Reading;
use crate::suggest::quoted;

pub(super) struct Extras<'s, 'a> {
    sheet: &'s Sheet<'a>,
    columns: Vec<(usize, Extra)>,
    ends: [usize; 2],
    /// About the vertex that an arc leaves, and the one that it enters.
    details: [Details; 2],
    directed: Option<usize>,
    lone: Option<usize>,
    /// Whether any arc is one-way. A two-way arc among such is a pair of arcs.
    is_directed: bool,
}

impl<'s, 'a> Extras<'s, 'a> {
    pub(super) fn of(
        sheet: &'s Sheet<'a>,
        surveys: &[Survey],
        ends: [usize; 2],
        reading: &mut Reading,
    ) -> Result<Self> {
        let named = sheet.names.iter().enumerate().filter(|(at, _)| !ends.contains(at));
        let columns: Vec<_> =
            named.filter_map(|(at, name)| Some((at, Extra::named(name)?))).collect();
        let find =
            |wanted: Extra| columns.iter().find(|(_, extra)| *extra == wanted).map(|&(at, _)| at);
        let mut details = |side| {
            Details::new(sheet, surveys, |detail| find(Extra::Vertex(side, detail)), reading)
        };
        let details = [details(0)?, details(1)?];
        let (directed, lone) = (find(Extra::Directed), find(Extra::LoneVertex));
        let mut extras =
            Self { sheet, columns, ends, details, directed, lone, is_directed: directed.is_none() };
        for row in sheet.body().take(if directed.is_some() { usize::MAX } else { 0 }) {
            extras.is_directed |= extras.is_one_way(row)?;
        }
        Ok(extras)
    }

    /// An empty cell says the same as the first row.
    fn is_one_way(&self, row: Row) -> Result<bool> {
        let Some(column) = self.directed else { return Ok(true) };
        let said = [row]
            .into_iter()
            .chain(self.sheet.body().next())
            .find(|row| !row.get(column).is_empty());
        said.map_or(Ok(true), |row| {
            flag(row.get(column)).map_err(|error| error.at(self.sheet.place(row, column)))
        })
    }

    #[inline]
    pub(super) fn needs_way_back(&self, row: Row) -> Result<bool> {
        Ok(self.is_directed && !self.is_one_way(row)?)
    }

    /// Whether the row is a vertex and no arc.
    #[inline]
    pub(super) fn add_lone_vertex(&self, row: Row, builder: &mut NetworkBuilder) -> Result<bool> {
        let id = self.lone.map_or("", |column| row.get(column));
        if id.is_empty() || self.ends.iter().any(|&end| !row.get(end).is_empty()) {
            return Ok(false);
        }
        let id = table_id(id);
        self.details[0].add(self.sheet, row, &id, builder.vertex(&id))?;
        Ok(true)
    }

    #[inline]
    pub(super) fn add_details(
        &self,
        row: Row,
        ids: [&str; 2],
        builder: &mut NetworkBuilder,
    ) -> Result<()> {
        self.details
            .iter()
            .zip(ids)
            .try_for_each(|(details, id)| details.add(self.sheet, row, id, builder))
    }

    /// Sets the direction, the end points and the caps.
    pub(super) fn finish(
        &self,
        builder: &mut NetworkBuilder,
        machines: &Machines,
        reading: &mut Reading,
    ) -> Result<()> {
        builder.directed(self.is_directed);
        let mut path = [None, None];
        for (column, extra) in &self.columns {
            match extra {
                Extra::PathEnd(side) => {
                    path[*side] = self.only_value(*column)?.map(|row| table_id(row.get(*column)));
                }
                Extra::Cap(name) => {
                    if let Some(row) = self.only_value(*column)? {
                        let cap = plain_number(&row.get(*column).replace(',', "."));
                        let capped = cap.and_then(|cap| machines.cap(reading, name, cap));
                        capped.map_err(|error| error.at(self.sheet.place(row, *column)))?;
                    }
                }
                _ => {}
            }
        }
        ends::from_file(builder, [path[0].as_deref(), path[1].as_deref()], reading.options)
    }

    /// A row with the one value that a column about the whole network may hold.
    fn only_value(&self, column: usize) -> Result<Option<Row<'a>>> {
        let mut filled = self.sheet.body().filter(|row| !row.get(column).is_empty());
        let Some(first) = filled.next() else { return Ok(None) };
        match filled.find(|row| row.get(column) != first.get(column)) {
            None => Ok(Some(first)),
            Some(row) => {
                let error =
                    fault!("this differs from {} above; keep one value", quoted(first.get(column)));
                Err(error.at(self.sheet.place(row, column)))
            }
        }
    }
}
