//! Sequence-dependent setup times, as a sparse list.

use std::ops::Range;

use ticks::{Number, Table};

/// The time between a job of one family leaving a machine and a job of another starting there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Setup {
    /// The machine, counted from 0; `None` for all that have no setup of their own for this pair.
    pub machine: Option<usize>,
    /// The family of the earlier job.
    pub from: usize,
    /// The family of the later job.
    pub to: usize,
    /// How long it takes.
    pub time: f64,
}

impl Setup {
    /// A setup on all machines, for [`Jobs::with_setups`](crate::Jobs::with_setups).
    pub fn new(from: usize, to: usize, time: impl Number) -> Self {
        Self { machine: None, from, to, time: time.as_() }
    }

    /// The same setup on one machine only.
    #[must_use]
    pub fn on(self, machine: usize) -> Self {
        Self { machine: Some(machine), ..self }
    }
}

/// What a setup is for. Sorted, the one for all machines leads those of its pair of families.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Changeover {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) machine: Option<usize>,
}

/// The families of the jobs, and the setups between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Setups {
    /// Each job's family.
    pub(crate) families: Vec<usize>,
    /// In ascending order.
    pub(crate) changeovers: Vec<Changeover>,
    /// A row with one time for each changeover.
    pub(crate) times: Table,
}

impl Setups {
    /// The entry that holds on a machine between two jobs.
    pub(super) fn entry(&self, machine: usize, earlier: usize, later: usize) -> Option<usize> {
        let (from, to) = (self.families[earlier], self.families[later]);
        let find = |machine| self.changeovers.binary_search(&Changeover { from, to, machine }).ok();
        find(Some(machine)).or_else(|| find(None))
    }

    /// The setups of some of the jobs, in the same tick, without those that they cannot meet.
    pub(super) fn select(&self, jobs: &[usize]) -> Self {
        let families: Vec<usize> = jobs.iter().map(|&job| self.families[job]).collect();
        let present = distinct(&families);
        let entries: Vec<usize> = self.entries_among(&present).collect();
        let changeovers = entries.iter().map(|&entry| self.changeovers[entry]).collect();
        Self { families, changeovers, times: self.times.select_in_scale(&entries) }
    }

    /// The entries between some families. Both are in ascending order.
    pub(crate) fn entries_among(&self, families: &[usize]) -> impl Iterator<Item = usize> {
        let is_among = |&entry: &usize| families.binary_search(&self.changeovers[entry].to).is_ok();
        families.iter().flat_map(|&from| self.entries_from(from)).filter(is_among)
    }

    fn entries_from(&self, family: usize) -> Range<usize> {
        self.changeovers.partition_point(|changeover| changeover.from < family)
            ..self.changeovers.partition_point(|changeover| changeover.from <= family)
    }
}

/// Each of some numbers once, in ascending order.
pub(crate) fn distinct(numbers: &[usize]) -> Vec<usize> {
    let mut distinct = numbers.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    distinct
}
