//! How good a schedule is, in ticks.

use super::GeneralShop;

/// The value of a schedule under the objective, and its makespan, which breaks ties.
///
/// Every objective is the largest or the sum of the jobs' costs, and a job's cost is its weight times
/// how long after its due date it ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// In ticks of time, times ticks of weight for the two totals.
    pub value: u128,
    /// When the last job ends.
    pub makespan: u64,
}

impl Score {
    /// Worse than that of any schedule.
    pub const WORST: Self = Self { value: u128::MAX, makespan: u64::MAX };
}

impl GeneralShop {
    /// What a job costs if its open work ends at this time.
    #[inline]
    pub fn cost(&self, job: usize, end: u64) -> u128 {
        let data = &self.jobs[job];
        u128::from(data.weight) * u128::from(end.max(data.recorded_end).saturating_sub(data.due))
    }

    /// The value of two sets of jobs together.
    #[inline]
    pub fn combine(&self, value: u128, other: u128) -> u128 {
        if self.question().objective.is_total() { value + other } else { value.max(other) }
    }

    /// Counts one more job, whose open work ends at this time.
    #[inline]
    pub fn charge(&self, score: &mut Score, job: usize, end: u64) {
        score.value = self.combine(score.value, self.cost(job, end));
        score.makespan = score.makespan.max(end).max(self.jobs[job].recorded_end);
    }
}
