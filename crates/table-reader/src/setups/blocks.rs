//! Several tables of setups below each other, and the machine that each one's caption names.

use pathshop_message::{message, quoted};

use crate::cell::{clean, table_id, words};
use crate::names::without_unit;
use crate::{Columns, Grid, Known, Reading, Row};

/// The tables that stand below each other in one grid, each under the same header.
pub(super) struct Blocks {
    /// The rows of data of all the tables.
    pub(super) rows: Vec<u32>,
    /// For each header with a machine above it or in its corner: the number of its row, and that machine.
    machines: Vec<(usize, String)>,
}

impl Blocks {
    /// Finds the tables whose first header is the row `top`.
    pub(super) fn of(grid: &Grid, top: usize, known: &Known, reading: &mut Reading) -> Self {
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
        let rows = (top + 1..grid.len())
            .filter(|&at| !is_header(at) && !is_caption(at) && !is_remark(row(at)));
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

    /// The machine of the table that a row is in, if its caption names one.
    pub(super) fn machine(&self, row: Row) -> Option<&str> {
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

/// Whether a row is a remark, which begins with `# `.
pub(super) fn is_remark(row: Row) -> bool {
    row.get(0).starts_with("# ") && row.numbers() == 0
}
