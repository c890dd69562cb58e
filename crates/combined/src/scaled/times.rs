//! A job as the bounds see it.

use flowshop::subproblem::ScaledLine;

/// What any schedule must allow a job, under whatever rules of the line.
///
/// Setups and a ban on waiting only lengthen a schedule, so the bounds leave them out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JobTimes<'a> {
    /// How long it occupies each machine at least. On a blocking line that includes its lag.
    pub(crate) times: &'a [u64],
    pub(crate) release: u64,
    /// After each machine, the least wait during which it holds none; empty where there is none.
    lags: &'a [u64],
}

impl<'a> JobTimes<'a> {
    pub(super) fn plain(times: &'a [u64]) -> Self {
        Self { times, release: 0, lags: &[] }
    }

    pub(super) fn on(line: &'a ScaledLine, row: usize) -> Self {
        let lags = if line.rules().blocking { &[] } else { line.lags(row) };
        Self { times: line.holds(row), release: line.release(row), lags }
    }

    /// The least wait between a machine and the next.
    #[inline(always)]
    pub(crate) fn lag(&self, machine: usize) -> u64 {
        self.lags.get(machine).copied().unwrap_or(0)
    }

    /// Its makespan if it is the only job. No plan that has it is shorter.
    pub(crate) fn span(&self) -> u64 {
        self.release + self.times.iter().chain(self.lags).sum::<u64>()
    }
}
