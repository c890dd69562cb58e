//! The machine groups of the paper's PAR algorithm.

use super::rock_schmidt::in_groups;
use crate::{Jobs, Schedule};

/// The schedule of lines 4 to 6 of the paper's Algorithm 4, on the groups of [`Grouping`](crate::Grouping).
///
/// Each three machines follow [`rock_schmidt`](crate::rock_schmidt), a last pair follows
/// [`johnson`](crate::johnson), and a last single machine keeps the input order. It is within
/// 2 m3 + m2 + m1 of the best. Takes O(mn log n) time.
///
/// Jobs with release dates, lags or setups keep the first machine's order throughout, and the ratio
/// does not hold for them.
///
/// ```
/// let jobs = flowshop::Jobs::new([[5, 1, 1, 1], [1, 2, 4, 1]])?;
/// let schedule = flowshop::grouped(&jobs);
/// assert_eq!((schedule.order(2), schedule.order(3)), (&[1, 0][..], &[0, 1][..]));
/// # Ok::<(), flowshop::Error>(())
/// ```
pub fn grouped(jobs: &Jobs) -> Schedule {
    in_groups(jobs, 3)
}
