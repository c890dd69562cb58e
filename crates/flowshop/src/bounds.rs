//! The three simple bounds on a makespan, (1) to (3) in the paper. Each takes O(nm) time.
//!
//! ```
//! use flowshop::bounds;
//! let jobs = flowshop::Jobs::new([[1, 5], [2, 2]])?;
//! assert_eq!(bounds::machine_load(&jobs), 7.0);
//! assert_eq!(bounds::total_work(&jobs), 10.0);
//! assert_eq!(bounds::longest_job(&jobs), 6.0);
//! # Ok::<(), flowshop::Error>(())
//! ```

use crate::Jobs;

/// Bound (1): no schedule is shorter than the work of the busiest machine.
pub fn machine_load(jobs: &Jobs) -> f64 {
    let table = jobs.table();
    let load = |machine| (0..jobs.len()).map(|job| table.row(job)[machine]).sum();
    table.scale().to_f64((0..jobs.machines()).map(load).max().unwrap_or(0))
}

/// Bound (2): no dense schedule, and no [`Schedule`](crate::Schedule), is longer than all the work.
pub fn total_work(jobs: &Jobs) -> f64 {
    jobs.table().scale().to_f64(jobs.table().ticks().iter().sum())
}

/// Bound (3): no schedule is shorter than the work of one job.
pub fn longest_job(jobs: &Jobs) -> f64 {
    let table = jobs.table();
    table.scale().to_f64((0..jobs.len()).map(|job| table.row(job).iter().sum()).max().unwrap_or(0))
}
