//! Machine aggregation.

use super::johnson_order;
use crate::{Jobs, Schedule};

/// The machine aggregation of Röck and Schmidt (1982): one job order, within ceil(m/2) of the best.
///
/// The line is folded into two machines, each the sum of one half, and Johnson's rule orders the
/// jobs. The middle machine of an odd line counts for both, so three machines give the paper's
/// Algorithm 2. Takes O(nm + n log n) time.
///
/// ```
/// let jobs = flowshop::Jobs::new([[5, 1, 1], [1, 2, 4]])?;
/// assert_eq!(flowshop::rock_schmidt(&jobs).order(0), [1, 0]);
/// # Ok::<(), flowshop::Error>(())
/// ```
pub fn rock_schmidt(jobs: &Jobs) -> Schedule {
    Schedule::run(jobs, vec![aggregated_order(jobs, 0..jobs.machines())])
}

/// The aggregated order for a stretch of the line: Johnson's for two, the input order for one.
pub(crate) fn aggregated_order(jobs: &Jobs, machines: std::ops::Range<usize>) -> Vec<usize> {
    if machines.len() == 1 {
        return (0..jobs.len()).collect();
    }
    let half = machines.len().div_ceil(2);
    johnson_order(jobs.len(), |job| {
        let times = &jobs.table().row(job)[machines.clone()];
        (times[..half].iter().sum(), times[times.len() - half..].iter().sum())
    })
}

/// Cuts the line into groups of `size` machines and a rest, each with its own aggregated order.
pub(super) fn in_groups(jobs: &Jobs, size: usize) -> Schedule {
    let orders = (0..jobs.machines()).step_by(size).flat_map(|first| {
        let group = first..jobs.machines().min(first + size);
        std::iter::repeat_n(aggregated_order(jobs, group.clone()), group.len())
    });
    Schedule::run(jobs, orders.collect())
}
