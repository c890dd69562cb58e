//! The columns of a table of arcs that give each arc a name and a length.

use pathshop_message::Result;
use pathshop_model::NetworkBuilder;
use pathshop_table_reader::cell::fold;
use pathshop_table_reader::names::{Extra, LENGTH};
use pathshop_table_reader::{Machines, Numbers, Reading, Role, Roles, Row, Sheet};

use super::lines::Stretch;
use crate::map::streets;

pub(super) struct Streets {
    names: Vec<usize>,
    /// The table's own column of lengths in metres.
    lengths: Option<(usize, Numbers)>,
    /// Whether a machine holds the lengths, which the arcs then need not.
    has_machine: bool,
}

impl Streets {
    pub(super) fn of(
        sheet: &Sheet,
        roles: &Roles,
        machines: &Machines,
        reading: &mut Reading,
    ) -> Result<Self> {
        let mut names = streets::columns(&sheet.names, reading)?;
        names.retain(|column| !machines.used().contains(column) || !sheet.is_numeric(*column));
        let has_machine = machines.names().iter().any(|name| name == LENGTH);
        let named = || sheet.names.iter().position(|name| fold(name) == fold(LENGTH));
        let column =
            roles.find(Role::Extra(Extra::Length)).or_else(|| named().filter(|_| !has_machine));
        // No time depends on these lengths, so a doubt about them is not worth a message.
        let numbers =
            |column| Some((column, Numbers::settle(sheet, &[column], &mut reading.clone()).ok()?));
        Ok(Self { names, lengths: column.and_then(numbers), has_machine })
    }

    /// Describes the arc that was added last, which is this stretch of the row.
    #[inline]
    pub(super) fn describe(
        &self,
        row: &Row,
        stretch: Option<&Stretch>,
        builder: &mut NetworkBuilder,
    ) {
        if !self.names.is_empty() {
            builder.arc_name(&streets::joined(self.names.iter().map(|&column| row.get(column))));
        }
        let own = self.lengths.as_ref().filter(|(column, _)| !row.get(*column).is_empty());
        let own = own.and_then(|(column, numbers)| numbers.value(row, *column).ok());
        let metres = match stretch {
            Some(stretch) if own.is_some() => own.map(|whole| stretch.share_of(whole)),
            Some(stretch) if stretch.has_gaps && !self.has_machine => stretch.metres,
            _ => own,
        };
        metres.inspect(|&metres| _ = builder.length(metres));
    }
}
