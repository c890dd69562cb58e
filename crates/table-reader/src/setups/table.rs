//! Reads one table of setups: its titles, its unit and its cells.

use std::borrow::Cow;

use pathshop_message::{Result, fault};

use super::blocks::{Blocks, is_remark};
use super::layout::{Layout, TimeColumn};
use crate::cell::{clean, table_id};
use crate::names::vocabulary::UNIT;
use crate::names::{Period, Quantity};
use crate::roles::header::take_units;
use crate::roles::unit_column::units_in;
use crate::{Grid, Known, Numbers, Reading, Row, Setups, Sheet, workbook};

/// Adds the setups of a grid, which are on the given `machine` unless they name another.
pub(super) fn read(
    grid: &Grid,
    machine: Option<&str>,
    known: &Known,
    setups: &mut Setups,
    reading: &mut Reading,
) -> Result<()> {
    let Some(top) = (0..grid.len()).find(|&at| !is_title(grid, at, known)) else { return Ok(()) };
    let (first, blocks) = (grid.row(top), Blocks::of(grid, top, known, reading));
    let names = first.cells().map(|name| clean(name).into_owned()).collect();
    let mut headed = Sheet::new(grid, Some(names), blocks.rows.clone());
    take_units(&mut headed);
    let (mut sheet, layout) = match Layout::square(&headed, known) {
        Some(square) => (headed, square),
        None if first.numbers() == 0 => {
            let layout = Layout::list(&headed, known, reading)?;
            (headed, layout)
        }
        None => {
            let bare = Sheet::new(grid, None, (top as u32..grid.len() as u32).collect());
            let layout = Layout::without_header(&bare, known, reading)?;
            (bare, layout)
        }
    };
    state_units(&mut sheet, &layout, top)?;
    sheet.survey()?;
    let columns: Vec<_> = layout.times.iter().map(|time| time.column).collect();
    let numbers = Numbers::beside(&sheet, &columns, "the setups", reading)?;
    let table = Table { sheet: &sheet, layout: &layout, blocks: &blocks, machine, known };
    let mirrored = table.half_squares(reading);
    table.warn_of_half_list(reading);
    table.warn_of_lone_labels(reading);
    for (at, row) in sheet.body().enumerate() {
        let (from, of_the_row) = (table.earlier(at, row), table.machine(at, row));
        let is_mirrored = mirrored.contains(&of_the_row);
        for TimeColumn { column, to, machine: own } in &layout.times {
            let to = layout.to.map_or_else(|| to.as_str().into(), |to| table_id(row.get(to)));
            // A word such as `n/a` may forbid the change, which no setup can say.
            let is_blank = ["", "-", "–", "—"].contains(&row.get(*column))
                || from == to && !row.is_number(*column);
            if is_blank && columns.len() > 1 {
                continue;
            }
            let place = || sheet.place(row, *column);
            let time = numbers.value(&row, *column).map_err(|error| error.at(place()))?;
            let machine = own.as_deref().or(of_the_row.as_deref());
            let pair = if layout.is_turned { [&*to, &from] } else { [&*from, &to] };
            // In a list, the names of a setup do not stand in the column of its time.
            let place = || if layout.to.is_some() { row.place(None) } else { place() };
            setups.add(machine, pair, time, &place)?;
            if is_mirrored && from != to {
                setups.add(machine, [pair[1], pair[0]], time, &place)?;
            }
        }
    }
    Ok(())
}

/// A title is a remark, one cell, or a name and its value above a wider table.
fn is_title(grid: &Grid, at: usize, known: &Known) -> bool {
    let row = grid.row(at);
    let is_detail = || {
        !row.get(0).is_empty()
            && row.numbers() < 2
            && row.cells().all(|cell| !known.has_family(&table_id(cell)))
            && (at + 1..grid.len()).take(10).any(|below| grid.row(below).filled().count() > 2)
    };
    row.get(0).starts_with("# ")
        || row.filled().count() == 1
        || row.filled().count() == 2 && is_detail()
}

/// Gives each column of setups its unit: its own, or else the one that the table states for all.
fn state_units(sheet: &mut Sheet, layout: &Layout, top: usize) -> Result<()> {
    let (grid, is_square) = (sheet.grid, layout.to.is_none());
    let corner = layout.from.filter(|_| is_square).map(|from| sheet.names[from].as_str());
    let titles = (0..top).rev().map(|at| grid.row(at)).filter(|row| row.numbers() == 0);
    let remarks = (top..grid.len()).map(|at| grid.row(at)).filter(|&row| is_remark(row));
    let mut common = corner
        .into_iter()
        .chain(titles.chain(remarks).flat_map(Row::cells))
        .chain([workbook::name(grid)])
        .find_map(|text| Quantity::of_caption(text).period())
        .or_else(|| Period::within(corner?));
    if let Some(column) = (0..sheet.names.len()).find(|&at| !is_square && sheet.name(at).is(UNIT))
        && let Some((unit, other)) = units_in(sheet, column)
    {
        if let Some(row) = other {
            return Err(fault!("this unit differs from those above; give all setups in one")
                .at(sheet.place(row, column)));
        }
        common = unit.period().or(common);
    }
    for &TimeColumn { column, .. } in &layout.times {
        // In a square the names are families, and "Cure 24 h" states no unit.
        let own = if is_square { sheet.unit_below(column) } else { sheet.quantity(column) };
        let within = || Period::within(&sheet.names[column]).filter(|_| !is_square);
        sheet.state(column, Quantity::Time(own.period().or(common).or_else(within)));
    }
    Ok(())
}

/// A table of setups whose layout is known.
pub(super) struct Table<'s, 'a> {
    pub(super) sheet: &'s Sheet<'a>,
    pub(super) layout: &'s Layout,
    blocks: &'s Blocks,
    /// The machine of the rows that name none.
    machine: Option<&'s str>,
    pub(super) known: &'s Known,
}

impl<'s, 'a: 's> Table<'s, 'a> {
    /// The earlier family of a row, which is the one at the index `at` in the data.
    pub(super) fn earlier(&self, at: usize, row: Row<'a>) -> Cow<'s, str> {
        let families = &self.known.families;
        let by_place = || families[at % families.len()].as_str().into();
        self.layout.from.map_or_else(by_place, |from| table_id(row.get(from)))
    }

    /// The machine of a row, or `None` if its setups hold on all machines.
    pub(super) fn machine(&self, at: usize, row: Row<'a>) -> Option<Cow<'s, str>> {
        let jobs = self.known.families.len();
        let is_stacked = self.layout.from.is_none() && self.sheet.rows.len() > jobs;
        let own = match self.layout.machine {
            Some(column) => Some(clean(row.get(column))).filter(|name| !name.is_empty()),
            None => is_stacked.then(|| self.known.machines[at / jobs].as_str().into()),
        };
        own.or(self.blocks.machine(row).or(self.machine).map(Cow::Borrowed))
    }
}
