//! The setups of a line, laid out for the searches.

use ticks::Table;

use crate::jobs::{Setups, distinct};

/// The work of finding the setups between two jobs.
pub const SETUP_WORK: usize = 3;

/// A row of setups, one for each machine, for each pair of *classes*.
///
/// Each family that has a setup is a class, counted from 1. All other jobs are of class 0.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct SetupTable {
    /// The family of each class from 1 on, in ascending order.
    pub(crate) families: Vec<usize>,
    /// The pairs of classes that have setups, in ascending order.
    pub(crate) pairs: Vec<[u32; 2]>,
    /// The row of `times` for every pair of classes; empty where that would be mostly zeros.
    matrix: Vec<u32>,
    /// A row of zeros, and then a row for each of the `pairs`.
    pub(crate) times: Table,
    pub(crate) longest: u64,
}

impl SetupTable {
    /// A table without setups, in the tick of `times`.
    pub(crate) fn empty(times: &Table) -> Self {
        let times = times.gather(times.columns(), std::iter::repeat_n(None, times.columns()));
        Self { families: Vec::new(), pairs: Vec::new(), matrix: vec![0], times, longest: 0 }
    }

    pub(crate) fn new(setups: &Setups, machines: usize) -> Self {
        let entries: Vec<usize> = setups.entries_among(&distinct(&setups.families)).collect();
        let pair = |entry: usize| [setups.changeovers[entry].from, setups.changeovers[entry].to];
        let families = distinct(&Vec::from_iter(entries.iter().flat_map(|&entry| pair(entry))));
        let (mut pairs, mut cells) = (Vec::new(), vec![None; machines]);
        for entries in entries.chunk_by(|&a, &b| pair(a) == pair(b)) {
            pairs.push(pair(entries[0]).map(|family| class_among(&families, family)));
            cells.resize(cells.len() + machines, None);
            let row = &mut cells[pairs.len() * machines..];
            for &entry in entries {
                match setups.changeovers[entry].machine {
                    None => row.fill(Some(entry)),
                    Some(machine) => row[machine] = Some(entry),
                }
            }
        }
        let (classes, mut matrix) = (families.len() + 1, Vec::new());
        // A matrix finds a pair without a search. It may take 16 KiB, or not much more than the list.
        if classes.saturating_pow(2) <= 4096 + 4 * pairs.len() {
            matrix.resize(classes * classes, 0);
            for (&[from, to], row) in pairs.iter().zip(1..) {
                matrix[from as usize * classes + to as usize] = row;
            }
        }
        let times = setups.times.gather(machines, cells);
        let longest = times.ticks().iter().copied().max().unwrap_or(0);
        Self { families, pairs, matrix, times, longest }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// Whether most pairs of classes have setups, or there are few classes.
    pub(crate) fn is_dense(&self) -> bool {
        !self.matrix.is_empty()
    }

    pub(crate) fn class_of(&self, family: usize) -> u32 {
        class_among(&self.families, family)
    }

    /// The row of `times` for two classes.
    #[inline(always)]
    pub(crate) fn row(&self, from: u32, to: u32) -> usize {
        match self.matrix.get(from as usize * (self.families.len() + 1) + to as usize) {
            Some(&row) => row as usize,
            None => self.pairs.binary_search(&[from, to]).map_or(0, |pair| pair + 1),
        }
    }
}

fn class_among(families: &[usize], family: usize) -> u32 {
    families.binary_search(&family).map_or(0, |index| index as u32 + 1)
}
