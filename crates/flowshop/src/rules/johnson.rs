//! Johnson's rule.

use crate::{Error, Jobs, Schedule};

/// The optimal schedule for two machines, by Johnson's rule (1954), the paper's Algorithm 1.
///
/// Jobs that are no longer on the first machine than on the second go first, shortest first time
/// first. The others follow, longest second time first. Ties keep the input order, as does a single
/// machine. Takes O(n log n) time.
///
/// ```
/// let jobs = flowshop::Jobs::new([[3, 2], [1, 4], [5, 4]])?;
/// let schedule = flowshop::johnson(&jobs)?;
/// assert_eq!((schedule.order(0), schedule.makespan()), (&[1, 2, 0][..], 12.0));
/// # Ok::<(), flowshop::Error>(())
/// ```
///
/// # Errors
/// Where there are more than two machines.
pub fn johnson(jobs: &Jobs) -> Result<Schedule, Error> {
    let row = |job| jobs.table().row(job);
    let order = match jobs.machines() {
        1 => (0..jobs.len()).collect(),
        2 => johnson_order(jobs.len(), |job| (row(job)[0], row(job)[1])),
        machines => return Err(Error::TooManyMachines(machines)),
    };
    Ok(Schedule::run(jobs, vec![order]))
}

/// Johnson's order of `count` jobs with these first and second times.
pub(crate) fn johnson_order(count: usize, times: impl Fn(usize) -> (u64, u64)) -> Vec<usize> {
    // Times stay below 2^63, so one key puts the early jobs upwards and the late ones downwards.
    let key = |(first, second)| if first <= second { first } else { u64::MAX - second };
    let mut keyed: Vec<_> = (0..count).map(|job| (key(times(job)), job)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, job)| job).collect()
}
