//! Tables that give the setups in one direction only, and may mean both.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};

use pathshop_message::{message, quoted};

use super::matching::is_any;
use super::table::Table;
use crate::Reading;
use crate::cell::{fold, table_id};

/// How many cells on one side of a square's diagonal are filled, and how many are empty.
#[derive(Clone, Copy, Default)]
struct Side {
    filled: usize,
    empty: usize,
}

impl<'s, 'a: 's> Table<'s, 'a> {
    /// Warns of squares that are empty on one side of the diagonal. It gives the machines of those whose other
    /// side is full, and so holds both ways.
    pub(super) fn half_squares(&self, reading: &mut Reading) -> HashSet<Option<Cow<'s, str>>> {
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
                if row.get(time.column).is_empty() {
                    side.empty += 1;
                } else {
                    side.filled += 1;
                }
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

    /// Warns of a family of the jobs that a square has on only one of its two sides, as it does where a
    /// label is misspelt.
    pub(super) fn warn_of_lone_labels(&self, reading: &mut Reading) {
        let (Some(from), None) = (self.layout.from, self.layout.to) else { return };
        let down: BTreeSet<_> =
            self.sheet.body().map(|row| fold(&table_id(row.get(from)))).collect();
        let across: BTreeSet<_> = self.layout.times.iter().map(|time| fold(&time.to)).collect();
        for (own, other, has, lacks) in
            [(&down, &across, "row", "column"), (&across, &down, "column", "row")]
        {
            // A row or a column called `*` stands in for those that are missing.
            let is_covered = other.iter().any(|name| is_any(name));
            let lone = own.difference(other).find(|name| self.known.has_family(name));
            if let Some(name) = lone.filter(|_| !is_covered) {
                reading.warn(message!(
                    "the family {} has a {has} and no {lacks}, so those setups are 0; add the {lacks}, or correct its label",
                    quoted(name)
                ));
            }
        }
    }

    /// Warns of a list that has every pair of three or more families, each in one direction only.
    pub(super) fn warn_of_half_list(&self, reading: &mut Reading) {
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
