//! Johnson's rule.

use std::cmp::Reverse;

use anytime::search::Arrange;
use ordered_float::OrderedFloat;
use ticks::Table;

use crate::{Algorithm, Error, Jobs, Options, Schedule};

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
/// Where there are more than two machines, or the jobs have release dates, lags or setups.
pub fn johnson(jobs: &Jobs) -> Result<Schedule, Error> {
    Algorithm::Johnson.must_cover(jobs, &Options::default())?;
    match jobs.machines() {
        1 | 2 => Ok(Schedule::run(jobs, vec![optimal_order(jobs.table())])),
        machines => Err(Error::TooManyMachines(machines)),
    }
}

/// The optimal order for one or two machines, by the times as they were given.
pub(crate) fn optimal_order(table: &Table) -> Vec<usize> {
    debug_assert!(table.columns() <= 2);
    if table.columns() == 1 {
        (0..table.rows()).collect()
    } else if table.rounding().is_none() {
        johnson_order(table.rows(), |job| (table.row(job)[0], table.row(job)[1]))
    } else {
        // The rule only compares, and floats are in the same order as the decimals they stand for.
        let time = |job, machine| OrderedFloat(table.time(job, machine));
        johnson_order_of_any(table.rows(), |job| (time(job, 0), time(job, 1)))
    }
}

/// Johnson's order of `count` jobs with first and second times of any type.
pub(super) fn johnson_order_of_any<T: Ord>(
    count: usize,
    times: impl Fn(usize) -> (T, T),
) -> Vec<usize> {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Rank<T> {
        Early(T),
        Late(Reverse<T>),
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.arrange_by_key(|&job| match times(job) {
        (first, second) if first <= second => Rank::Early(first),
        (_, second) => Rank::Late(Reverse(second)),
    });
    order
}

/// Johnson's order of `count` jobs with these first and second times in ticks.
pub(crate) fn johnson_order(count: usize, times: impl Fn(usize) -> (u64, u64)) -> Vec<usize> {
    // Times stay below 2^63, so one key puts the early jobs upwards and the late ones downwards.
    let key = |(first, second)| if first <= second { first } else { u64::MAX - second };
    let mut keyed: Vec<_> = (0..count).map(|job| (key(times(job)), job)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, job)| job).collect()
}
