//! The three simple bounds on a makespan, (1) to (3) in the paper of Nip, Wang, Talla Nobibon and
//! Leus. Each takes O(nm) time.
//!
//! ```
//! use flowshop::bounds;
//! let jobs = flowshop::Jobs::new([[1, 5], [2, 2]])?;
//! assert_eq!(bounds::machine_load(&jobs), 7.0);
//! assert_eq!(bounds::total_work(&jobs), 10.0);
//! assert_eq!(bounds::longest_job(&jobs), 6.0);
//! # Ok::<(), flowshop::Error>(())
//! ```

use ticks::BigTime;

use crate::Jobs;

/// Bound (1): no schedule is shorter than the work of the busiest machine, shared among its crews.
pub fn machine_load(jobs: &Jobs) -> f64 {
    let load =
        |machine| sum(jobs, (0..jobs.len()).map(|job| (job, machine))) / jobs.crews(machine) as f64;
    (0..jobs.machines()).map(load).fold(0.0, f64::max)
}

/// Bound (2): no dense schedule, and no [`Schedule`](crate::Schedule), is longer than all the work,
/// unless the jobs have release dates, lags or setups.
pub fn total_work(jobs: &Jobs) -> f64 {
    sum(jobs, (0..jobs.len()).flat_map(|job| operations_of(jobs, job)))
}

/// Bound (3): no schedule is shorter than the work of one job.
pub fn longest_job(jobs: &Jobs) -> f64 {
    (0..jobs.len()).map(|job| sum(jobs, operations_of(jobs, job))).fold(0.0, f64::max)
}

fn operations_of(jobs: &Jobs, job: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..jobs.machines()).map(move |machine| (job, machine))
}

/// The `f64` nearest to the exact sum of the times of some operations, each as (job, machine).
fn sum(jobs: &Jobs, operations: impl Iterator<Item = (usize, usize)>) -> f64 {
    let table = jobs.table();
    if table.rounding().is_some() {
        operations.map(|(job, machine)| table.big_time(job, machine)).sum::<BigTime>().to_f64()
    } else {
        table.scale().to_f64(operations.map(|(job, machine)| table.row(job)[machine]).sum())
    }
}
