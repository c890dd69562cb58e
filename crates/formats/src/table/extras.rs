//! The columns of a table of arcs that speak of vertices or of the whole network.

use pathshop_message::{Result, fault, quoted};
use pathshop_model::NetworkBuilder;
use pathshop_table_reader::cell::{plain_number, table_id};
use pathshop_table_reader::names::Extra;
use pathshop_table_reader::{Machines, Reading, Role, Roles, Row, Sheet};

use super::vertices::Details;
use crate::ends;

pub(super) struct Extras<'s, 'a> {
    sheet: &'s Sheet<'a>,
    ends: Vec<usize>,
    /// The columns that describe the vertex that an arc leaves, and the one that it enters.
    details: Option<[Details; 2]>,
    lone: Option<usize>,
    constants: Vec<Constant<'a>>,
}

/// A column about the whole network, which may hold one value only.
struct Constant<'a> {
    column: usize,
    extra: Extra,
    /// The value, and the first row that has it.
    first: Option<(&'a str, Row<'a>)>,
}

/// The name of the coordinate system in a table that `convert` wrote.
pub(super) fn crs_of<'a>(sheet: &Sheet<'a>, roles: &Roles) -> Option<&'a str> {
    let column = roles.find(Role::Extra(Extra::Crs))?;
    sheet.body().map(|row| row.get(column)).find(|cell| !cell.is_empty())
}

impl<'s, 'a> Extras<'s, 'a> {
    pub(super) fn of(sheet: &'s Sheet<'a>, roles: &Roles, reading: &mut Reading) -> Result<Self> {
        let mut details = |side| {
            let column_of = |detail| roles.find(Role::Extra(Extra::Vertex(side, detail)));
            Details::new(sheet, column_of, reading)
        };
        let details = Some([details(0)?, details(1)?]);
        let details = details.filter(|sides| sides.iter().any(|side| side.used().next().is_some()));
        let constant = |(column, role): (usize, &Role)| match role {
            Role::Extra(extra @ (Extra::PathEnd(_) | Extra::Cap(_) | Extra::Crs)) => {
                Some(Constant { column, extra: extra.clone(), first: None })
            }
            _ => None,
        };
        Ok(Self {
            sheet,
            ends: (0..2).filter_map(|side| roles.find(Role::End(side))).collect(),
            details,
            lone: roles.find(Role::Extra(Extra::LoneVertex)),
            constants: roles.all().filter_map(constant).collect(),
        })
    }

    pub(super) fn has_positions(&self) -> bool {
        self.details.iter().flatten().any(Details::has_position)
    }

    #[inline]
    pub(super) fn check_constants(&mut self, row: &Row<'a>) -> Result<()> {
        for Constant { column, first, .. } in &mut self.constants {
            // Byte by byte is quicker than a call for so short a text.
            if first.is_some_and(|(value, _)| row.bytes(*column).iter().eq(value.as_bytes())) {
                continue;
            }
            let cell = row.get(*column);
            match first {
                _ if cell.is_empty() => {}
                None => *first = Some((cell, *row)),
                Some((value, _)) => {
                    let error = fault!("this differs from {} above; keep one value", quoted(value));
                    return Err(error.at(self.sheet.place(*row, *column)));
                }
            }
        }
        Ok(())
    }

    /// Whether the row is a vertex and no arc.
    #[inline]
    pub(super) fn add_lone_vertex(&self, row: &Row, builder: &mut NetworkBuilder) -> Result<bool> {
        let id = self.lone.map_or("", |column| row.get(column));
        if id.is_empty() || self.ends.iter().any(|&end| !row.get(end).is_empty()) {
            return Ok(false);
        }
        let id = table_id(id);
        builder.vertex(&id);
        if let Some([details, _]) = &self.details {
            details.add(self.sheet, *row, &id, builder)?;
        }
        Ok(true)
    }

    #[inline]
    pub(super) fn add_details(
        &self,
        row: &Row,
        ids: [&str; 2],
        builder: &mut NetworkBuilder,
    ) -> Result<()> {
        let Some(sides) = &self.details else { return Ok(()) };
        sides
            .iter()
            .zip(ids)
            .try_for_each(|(details, id)| details.add(self.sheet, *row, id, builder))
    }

    /// Sets the end points and the caps.
    pub(super) fn finish(
        &self,
        builder: &mut NetworkBuilder,
        machines: &Machines,
        reading: &mut Reading,
    ) -> Result<()> {
        let mut path = [None, None];
        for Constant { column, extra, first } in &self.constants {
            match (extra, *first) {
                (Extra::PathEnd(side), Some((id, _))) => path[*side] = Some(table_id(id)),
                (Extra::Cap(name), Some((cap, row))) => {
                    let capped = plain_number(&cap.replace(',', "."))
                        .and_then(|cap| machines.cap(reading, name, cap));
                    capped.map_err(|error| error.at(self.sheet.place(row, *column)))?;
                }
                _ => {}
            }
        }
        ends::from_file(builder, path, reading.options)
    }
}
