//! Reads one table of setups: its titles, its unit and its cells.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use pathshop_message::{Result, fault, message, quoted};

use super::layout::{Layout, TimeColumn};
use crate::cell::{clean, table_id, words};
use crate::names::vocabulary::UNIT;
use crate::names::{Quantity, without_unit};
use crate::roles::header::take_units;
use crate::{Columns, Grid, Known, Numbers, Reading, Row, Setups, Sheet, workbook};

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
    let mut common = corner
        .into_iter()
        .chain(titles.flat_map(Row::cells))
        .chain([workbook::name(grid)])
        .find_map(|text| Quantity::of_caption(text).period());
    if let Some(column) = (0..sheet.names.len()).find(|&at| !is_square && sheet.name(at).is(UNIT)) {
        let unit = |row: Row| Quantity::of_unit(row.get(column)).period();
        common = sheet.body().find_map(unit).or(common);
        let differs = |row: &Row| {
            unit(*row).is_some_and(|own| Some(own.seconds) != common.map(|it| it.seconds))
        };
        if let Some(row) = sheet.body().find(differs) {
            return Err(fault!("this unit differs from those above; give all setups in one")
                .at(sheet.place(row, column)));
        }
    }
    for &TimeColumn { column, .. } in &layout.times {
        // In a square the names are families, and "Cure 24 h" states no unit.
        let own = if is_square { sheet.unit_below(column) } else { sheet.quantity(column) };
        sheet.state(column, Quantity::Time(own.period().or(common)));
    }
    Ok(())
}

/// The tables that stand below each other in one grid, each under the same header.
struct Blocks {
    /// The rows of data of them all.
    rows: Vec<u32>,
    /// The number of each header that has a machine above it or in its corner, and that machine.
    machines: Vec<(usize, String)>,
}

impl Blocks {
    fn of(grid: &Grid, top: usize, known: &Known, reading: &mut Reading) -> Self {
        let (first, row) = (grid.row(top), |at: usize| grid.row(at));
        let repeats_first = |at: usize| {
            let is_corner = first.numbers() == 0 || row(at).get(0) == first.get(0);
            is_corner && row(at).cells().skip(1).eq(first.cells().skip(1))
        };
        let is_header = |at: usize| at < grid.len() && repeats_first(at);
        let lone = |at: usize| row(at).filled().next().filter(|_| row(at).filled().count() == 1);
        let is_caption = |at: usize| {
            lone(at).is_some_and(|cell| !known.has_family(row(at).get(cell))) && is_header(at + 1)
        };
        let is_remark = |at: usize| row(at).get(0).starts_with("# ") && row(at).numbers() == 0;
        let rows =
            (top + 1..grid.len()).filter(|&at| !is_header(at) && !is_caption(at) && !is_remark(at));
        let caption = |at: usize| {
            let above = at.checked_sub(1).and_then(|above| Some(row(above).get(lone(above)?)));
            let corner = Some(row(at).get(0))
                .filter(|it| Columns::new(&known.machines).machine(it).is_some());
            let is_list = first.cells().skip(1).all(|cell| !known.has_family(&table_id(cell)));
            (row(at).number, corner.filter(|_| !is_list).or(above).unwrap_or(row(at).get(0)))
        };
        let captions: Vec<_> = (top..grid.len()).filter(|&at| is_header(at)).map(caption).collect();
        let is_usual = |text: &str| text == first.get(0) && captions[0].1 != text;
        let differ = captions.iter().any(|&(_, text)| text != captions[0].1 && !is_usual(text));
        let machine = |&(number, text): &(usize, &str)| {
            let is_corner =
                text == first.get(0) && !known.machines.iter().any(|it| without_unit(it) == text);
            let named = machine_in(text, known).filter(|_| !is_corner);
            Some((number, named.or_else(|| differ.then(|| clean(text).into_owned()))?))
        };
        let machines: Vec<_> = captions.iter().filter_map(machine).collect();
        if let Some((_, name)) = machines.first().filter(|_| !differ) {
            let (caption, name) = (quoted(captions[0].1), quoted(name));
            reading.warn(message!(
                "{caption} names the machine {name}, so the setups hold there only"
            ));
        }
        Self { rows: rows.map(|at| at as u32).collect(), machines }
    }

    fn machine(&self, row: Row) -> Option<&str> {
        let above = self.machines.partition_point(|&(number, _)| number < row.number);
        Some(&self.machines[above.checked_sub(1)?].1)
    }
}

/// The one machine that a caption names, as "Changeovers on the filler" does.
fn machine_in(caption: &str, known: &Known) -> Option<String> {
    let all = words(caption);
    let is_named = |name: &&String| {
        let own = words(without_unit(name));
        let is_telling = own.concat().len() > 1 && name.contains(char::is_alphabetic);
        !own.is_empty()
            && (own == all || is_telling && all.windows(own.len()).any(|part| part == own))
    };
    let mut named = known.machines.iter().filter(is_named);
    named.next().filter(|_| named.next().is_none()).cloned()
}

struct Table<'s, 'a> {
    sheet: &'s Sheet<'a>,
    layout: &'s Layout,
    blocks: &'s Blocks,
    machine: Option<&'s str>,
    known: &'s Known,
}

/// How many cells on one side of a square's diagonal are filled, and how many are empty.
#[derive(Clone, Copy, Default)]
struct Side {
    filled: usize,
    empty: usize,
}

impl<'s, 'a: 's> Table<'s, 'a> {
    /// The family that leads the row at this place in the data.
    fn earlier(&self, at: usize, row: Row<'a>) -> Cow<'s, str> {
        let families = &self.known.families;
        let by_place = || families[at % families.len()].as_str().into();
        self.layout.from.map_or_else(by_place, |from| table_id(row.get(from)))
    }

    fn machine(&self, at: usize, row: Row<'a>) -> Option<Cow<'s, str>> {
        let jobs = self.known.families.len();
        let is_stacked = self.layout.from.is_none() && self.sheet.rows.len() > jobs;
        let own = match self.layout.machine {
            Some(column) => Some(clean(row.get(column))).filter(|name| !name.is_empty()),
            None => is_stacked.then(|| self.known.machines[at / jobs].as_str().into()),
        };
        own.or(self.blocks.machine(row).or(self.machine).map(Cow::Borrowed))
    }

    /// Warns of squares that are empty on one side of the diagonal. It gives the machines of those whose other
    /// side is full, and so holds both ways.
    fn half_squares(&self, reading: &mut Reading) -> HashSet<Option<Cow<'s, str>>> {
        /// A square of two families has one cell on each side, which shows no pattern.
        const FEWEST_CELLS: usize = 3;
        let times = if self.layout.to.is_none() { &self.layout.times[..] } else { &[] };
        let places: HashMap<_, _> =
            times.iter().map(|time| time.to.to_lowercase()).zip(0..).collect();
        let mut squares = HashMap::<_, [Side; 2]>::new();
        for (at, row) in self.sheet.body().enumerate() {
            let Some(&own) = places.get(&self.earlier(at, row).to_lowercase()) else { continue };
            let sides = squares.entry(self.machine(at, row)).or_default();
            for (place, time) in times.iter().enumerate().filter(|&(place, _)| place != own) {
                let side = &mut sides[usize::from(place > own)];
                *if row.get(time.column).is_empty() {
                    &mut side.empty
                } else {
                    &mut side.filled
                } += 1;
            }
        }
        squares.retain(|_, [a, b]| (a.filled == 0) != (b.filled == 0) && a.empty + b.empty > 0);
        let is_full =
            |sides: &[Side; 2]| sides.iter().any(|it| it.empty == 0 && it.filled >= FEWEST_CELLS);
        const HALF: &str = "a square is empty on one side of its diagonal";
        if squares.values().any(is_full) {
            reading.warn(format!(
                "{HALF}, so its setups are taken to hold both ways; write 0 where there is none"
            ));
        }
        if !squares.values().all(is_full) {
            reading.warn(format!(
                "{HALF}, where it is read as no setup; fill that side in if setups hold both ways"
            ));
        }
        squares
            .into_iter()
            .filter(|(_, sides)| is_full(sides))
            .map(|(machine, _)| machine)
            .collect()
    }

    /// Warns of a list that has every pair of three or more families, each in one direction only.
    fn warn_of_half_list(&self, reading: &mut Reading) {
        let Some((from, to)) = self.layout.from.zip(self.layout.to) else { return };
        let pairs = self.sheet.body().map(|row| [row.get(from), row.get(to)]);
        let pairs: HashSet<_> = pairs.filter(|[from, to]| from != to).collect();
        let count = pairs.iter().flatten().collect::<HashSet<_>>().len();
        let is_one_way = pairs.iter().all(|&[from, to]| !pairs.contains(&[to, from]));
        if count >= 3 && is_one_way && pairs.len() == count * (count - 1) / 2 {
            reading.warn("it lists each pair in one direction only, so the way back has no setup; add those rows if it has");
        }
    }
}
