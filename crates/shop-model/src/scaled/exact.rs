//! A line's times as they were given, however the ticks rounded them.

use ticks::BigTime;

use super::{Passage, Row, ScaledLine};

/// One job's numbers in exact decimals.
pub struct ExactJob {
    /// Its release date.
    pub release: BigTime,
    /// The least time for which it occupies each machine.
    pub holds: Vec<BigTime>,
    /// Its time plus its lag on each machine.
    pub steps: Vec<BigTime>,
}

impl ScaledLine {
    /// The makespan of some rows in this order, for the times as they were given.
    pub fn exact_makespan(&self, order: &[usize]) -> BigTime {
        if self.table.rounding().is_none() {
            return BigTime::from_ticks(self.makespan(order), self.table.scale());
        }
        let (mut free, mut previous) = (vec![BigTime::default(); self.machines()], None);
        for &row in order {
            free = self.append_exactly(&free, previous, row, |_, _| {});
            previous = Some(row);
        }
        free.pop().expect("there is a machine")
    }

    /// The twin of [`append`](Self::append). It tells `visit` the job's start on each machine.
    pub fn append_exactly(
        &self,
        free: &[BigTime],
        previous: Option<usize>,
        row: usize,
        mut visit: impl FnMut(usize, BigTime),
    ) -> Vec<BigTime> {
        let ExactJob { release, holds, steps } = self.exact_job(row);
        let mut leaves = vec![BigTime::default(); free.len()];
        Row { flow: self.flow(), release, holds: &holds, steps: &steps }.forward(
            |machine| self.exact_setup(machine, previous, row) + &free[machine],
            |machine, start, leave| {
                visit(machine, start);
                leaves[machine] = leave;
            },
        );
        leaves
    }

    /// The numbers of a row as they were given.
    pub fn exact_job(&self, row: usize) -> ExactJob {
        let times = (0..self.machines()).map(|machine| self.table.big_time(row, machine));
        let times: Vec<BigTime> = times.collect();
        let step = |(machine, time)| self.exact_lag(row, machine) + time;
        let steps: Vec<BigTime> = times.iter().enumerate().map(step).collect();
        let holds = if self.rules.blocking { steps.clone() } else { times };
        let release = self.releases.as_ref().map(|releases| releases.big_time(row, 0));
        ExactJob { release: release.unwrap_or_default(), holds, steps }
    }

    pub(crate) fn exact_lag(&self, row: usize, machine: usize) -> BigTime {
        self.lags.as_ref().map(|lags| lags.big_time(row, machine)).unwrap_or_default()
    }

    /// The setup before a row as it was given, where `previous` is the row before it.
    pub fn exact_setup(&self, machine: usize, previous: Option<usize>, row: usize) -> BigTime {
        match self.setup_row(previous, Some(row)) {
            0 => BigTime::default(),
            setups => self.setups.times.big_time(setups, machine),
        }
    }

    /// The ticks by which a makespan in rounded ticks can lie *above* the true one.
    ///
    /// That is zero but for the no-wait rule, under which a shorter operation can lengthen the
    /// schedule. A longest path then subtracts up to a time and a lag for each operation, and rounding
    /// took less than a tick from each.
    pub fn rounding_slack(&self) -> u64 {
        let can_lengthen = self.rules.no_wait && self.table.rounding().is_some();
        if can_lengthen { 2 * self.steps.len() as u64 } else { 0 }
    }
}
