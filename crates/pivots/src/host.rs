//! What the search needs from the solver that runs it.

use anytime::search::Meter;
use fastrand::Rng;
use shop_model::scaled::ScheduleKind;

use crate::{JobId, JobTimes};

/// The jobs and the best plan so far, as one thread sees them in one round.
pub trait Host {
    /// The number of machines.
    fn machines(&self) -> usize;
    /// The schedules that count.
    fn kind(&self) -> ScheduleKind;
    /// A job's times.
    fn times(&self, job: JobId) -> JobTimes<'_>;
    /// What a job adds to the weight of one of the [caps](crate::Choice::caps).
    fn capped_weight(&self, _cap: usize, _job: JobId) -> u64 {
        0
    }
    /// Whether the jobs of a walk are a path that keeps all rules.
    fn admits(&self, _jobs: &[JobId]) -> bool {
        true
    }
    /// Only plans below this are of use.
    fn upper_bound(&self) -> u64;
    /// The number of jobs in a good plan.
    fn usual_jobs(&self) -> usize;
    /// Measures a plan, and keeps it if it is better. It has orders of the places in `jobs`: one for each
    /// machine, or one for all.
    fn offer(&mut self, jobs: &[JobId], orders: &[Vec<usize>]);
    /// A local search for the schedules of some jobs.
    fn polisher(&self, jobs: &[JobId]) -> Box<dyn Polish>;
}

/// A local search for the schedules of some jobs.
pub trait Polish: Send {
    /// Takes so many random jobs out of the orders, puts them back, improves the result, and returns
    /// its makespan.
    fn shake(
        &mut self,
        orders: &mut [Vec<u32>],
        jobs: usize,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64;
}
