//! A line with rules: a fixed order, release dates, lags, setups, no waiting and blocking.

use std::cell::Cell;
use std::sync::Arc;

use ticks::Table;

use super::setups::SetupTable;
use super::{Flow, Passage, Row};
use crate::{Jobs, Rules};

/// Jobs and the rules that they run under, in whole ticks, with a row for each job.
///
/// A schedule is one order of any of its rows. The searches do not look at [`Rules::order`]: with
/// a fixed order there is nothing to search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScaledLine {
    pub(super) rules: Rules,
    pub(super) table: Table,
    pub(super) releases: Option<Table>,
    pub(super) lags: Option<Table>,
    /// Each time plus its lag, row after row.
    pub(super) steps: Vec<u64>,
    /// Each row's family and its class in `setups`; both empty where there are no setups.
    pub(super) families: Vec<usize>,
    pub(super) classes: Vec<u32>,
    pub(super) setups: Arc<SetupTable>,
}

impl ScaledLine {
    /// Takes O(nm) time, and O(m) more for each pair of families with a setup.
    pub fn new(jobs: &Jobs, rules: Rules) -> Self {
        let table = jobs.table().clone();
        let setups = match &jobs.setups {
            Some(setups) => SetupTable::new(setups, jobs.machines()),
            None => SetupTable::empty(&table),
        };
        let families = jobs.setups.as_ref().filter(|_| !setups.is_empty());
        let families = families.map(|setups| setups.families.clone()).unwrap_or_default();
        let mut steps = table.ticks().to_vec();
        let lags = jobs.lags.iter().flat_map(Table::ticks);
        steps.iter_mut().zip(lags).for_each(|(step, lag)| *step += lag);
        Self {
            rules,
            table,
            releases: jobs.releases.clone(),
            lags: jobs.lags.clone(),
            steps,
            classes: families.iter().map(|&family| setups.class_of(family)).collect(),
            families,
            setups: Arc::new(setups),
        }
    }

    /// The line of some of the rows, which are numbered anew from 0, in the same tick.
    #[must_use]
    pub fn select(&self, rows: &[usize]) -> Self {
        let with_setups = if self.has_setups() { rows } else { &[] };
        Self {
            rules: self.rules,
            table: self.table.select_in_scale(rows),
            releases: self.releases.as_ref().map(|releases| releases.select_in_scale(rows)),
            lags: self.lags.as_ref().map(|lags| lags.select_in_scale(rows)),
            steps: rows.iter().flat_map(|&row| self.steps(row)).copied().collect(),
            families: with_setups.iter().map(|&row| self.families[row]).collect(),
            classes: with_setups.iter().map(|&row| self.classes[row]).collect(),
            setups: Arc::clone(&self.setups),
        }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.table.rows()
    }

    /// The number of machines.
    #[inline]
    pub fn machines(&self) -> usize {
        self.table.columns()
    }

    /// The rules.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The processing times. Its scale and its rounding are those of all the line's times.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Whether some row has a release date above zero ticks. Takes O(n) time.
    pub fn has_releases(&self) -> bool {
        self.releases.iter().flat_map(Table::ticks).any(|&release| release > 0)
    }

    /// Whether there may be a setup between two rows.
    #[inline]
    pub fn has_setups(&self) -> bool {
        !self.classes.is_empty()
    }

    /// A row's release date.
    #[inline]
    pub fn release(&self, row: usize) -> u64 {
        self.releases.as_ref().map_or(0, |releases| releases.ticks()[row])
    }

    /// A row's lag after each machine, which is zero after the last.
    #[inline]
    pub fn lags(&self, row: usize) -> &[u64] {
        self.lags.as_ref().map_or(self.setups.times.row(0), |lags| lags.row(row))
    }

    /// A row's time plus its lag on each machine.
    #[inline(always)]
    pub fn steps(&self, row: usize) -> &[u64] {
        &self.steps[row * self.machines()..][..self.machines()]
    }

    /// The least time for which a row occupies each machine: its time, and with blocking its lag too.
    #[inline(always)]
    pub fn holds(&self, row: usize) -> &[u64] {
        if self.rules.blocking { self.steps(row) } else { self.table.row(row) }
    }

    /// The setup on a machine between two rows.
    #[inline]
    pub fn setup(&self, machine: usize, from: usize, to: usize) -> u64 {
        self.setups(from, to)[machine]
    }

    /// The setup on each machine between two rows.
    #[inline]
    pub fn setups(&self, from: usize, to: usize) -> &[u64] {
        self.setups_between(Some(from), Some(to))
    }

    /// Rows of one class have the same setups, to and from every row.
    #[inline]
    pub fn setup_class(&self, row: usize) -> usize {
        self.classes.get(row).map_or(0, |&class| class as usize)
    }

    /// Moves the times at which the machines are `free` past one more row, which follows `previous`.
    /// They start from zero, and that of the last machine is the makespan.
    #[inline]
    pub fn append(&self, free: &mut [u64], previous: Option<usize>, row: usize) {
        let (free, setups) =
            (Cell::from_mut(free).as_slice_of_cells(), self.setups_between(previous, Some(row)));
        self.job(row).forward(
            |machine| free[machine].get() + setups[machine],
            |machine, _, leave| free[machine].set(leave),
        );
    }

    /// The mirror of [`append`](Self::append): moves the `tails` of the rows from `next` on to those
    /// with `row` before them. They start from zero.
    ///
    /// A tail is the time from when a machine is set up for the first of these rows until the end.
    /// So an order that is cut in two ends at the largest sum of a machine's free time, setup and
    /// tail, or at the release date of a row behind the cut plus that row's tail on the first machine.
    #[inline]
    pub fn prepend(&self, tails: &mut [u64], row: usize, next: Option<usize>) {
        let (tails, setups) =
            (Cell::from_mut(tails).as_slice_of_cells(), self.setups_between(Some(row), next));
        self.job(row).backward(
            |machine| setups[machine] + tails[machine].get(),
            |machine, tail| tails[machine].set(tail),
        );
    }

    /// The makespan of some rows in this order.
    pub fn makespan(&self, order: &[usize]) -> u64 {
        let (mut free, mut previous) = (vec![0; self.machines()], None);
        for &row in order {
            self.append(&mut free, previous.replace(row), row);
        }
        free[self.machines() - 1]
    }

    /// Whether every order has the makespan in ticks that it has without rules.
    pub fn is_plain(&self) -> bool {
        self.flow() == Flow::Buffered
            && !self.has_setups()
            && !self.has_releases()
            && self.steps == self.table.ticks()
    }

    /// What a job does between two machines.
    #[inline(always)]
    pub fn flow(&self) -> Flow {
        match self.rules {
            Rules { no_wait: true, .. } => Flow::NoWait,
            Rules { blocking: true, .. } => Flow::Blocking,
            _ => Flow::Buffered,
        }
    }

    /// The numbers of a row, for the recurrence.
    #[inline(always)]
    pub fn job(&self, row: usize) -> Row<'_, u64> {
        let (holds, steps) = (self.holds(row), self.steps(row));
        Row { flow: self.flow(), release: self.release(row), holds, steps }
    }

    /// The setup on each machine between two rows, where `None` is an end of the order.
    #[inline(always)]
    pub fn setups_between(&self, from: Option<usize>, to: Option<usize>) -> &[u64] {
        self.setups.times.row(self.setup_row(from, to))
    }

    #[inline(always)]
    pub(super) fn setup_row(&self, from: Option<usize>, to: Option<usize>) -> usize {
        match (from, to) {
            (Some(from), Some(to)) if self.has_setups() => {
                self.setups.row(self.classes[from], self.classes[to])
            }
            _ => 0,
        }
    }
}
