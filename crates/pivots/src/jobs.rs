//! A job as the bounds see it.

use shop_model::scaled::ScaledLine;

/// A job, by its row in the table of all jobs. Both directions of an undirected arc share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JobId(u32);

impl JobId {
    /// The job of a row, whose number must fit in 32 bits.
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("jobs are numbered in 32 bits"))
    }

    /// Its row.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What any schedule must allow a job, under whatever rules of the line.
///
/// Setups and a ban on waiting only lengthen a schedule, so the bounds leave them out.
#[derive(Clone, Copy, Debug)]
pub struct JobTimes<'a> {
    /// How long it occupies each machine at least. On a blocking line that includes its lag.
    pub times: &'a [u64],
    /// It starts no sooner.
    pub release: u64,
    /// After each machine, the least wait during which it holds none; empty where there is none.
    lags: &'a [u64],
}

impl<'a> JobTimes<'a> {
    /// A job of a line without rules.
    #[inline]
    pub fn plain(times: &'a [u64]) -> Self {
        Self { times, release: 0, lags: &[] }
    }

    /// A row of a line with rules.
    #[inline]
    pub fn on(line: &'a ScaledLine, row: usize) -> Self {
        let lags = if line.rules().blocking { &[] } else { line.lags(row) };
        Self { times: line.holds(row), release: line.release(row), lags }
    }

    /// The least wait between a machine and the next.
    #[inline(always)]
    pub fn lag(&self, machine: usize) -> u64 {
        self.lags.get(machine).copied().unwrap_or(0)
    }

    pub(crate) fn has_lags(&self) -> bool {
        !self.lags.is_empty()
    }

    /// Its makespan if it is the only job. No plan that has it is shorter.
    pub fn span(&self) -> u64 {
        self.release + self.times.iter().chain(self.lags).sum::<u64>()
    }
}
