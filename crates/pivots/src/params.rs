//! The settings of the search, each with its reason.
//!
//! *Work* is counted in units of about a nanosecond. A *share* is the search's weight beside the other
//! searches of a portfolio, among which a heuristic has about 1.

use std::ops::RangeInclusive;

/// Its share by default, and once the incumbent stagnates and its bound leads or is about to.
pub(crate) const SHARE: f64 = 1.0;
pub(crate) const LEADING_SHARE: f64 = 8.0;
/// Its share while its rounding finds the best plans.
pub(crate) const IMPROVING_SHARE: f64 = 4.0;
/// While its bound lags behind, it is kept to this fraction of all work.
pub(crate) const LEAST_WORK_DIVISOR: u64 = 20;
/// It lags unless the rise of its bound since a third of its work, three times over, would catch up.
pub(crate) const TREND_SPAN: u64 = 3;
pub(crate) const TREND_REACH: u64 = 3;
/// The game grows with the square of the machines, and beyond these a node takes too long.
pub const MOST_MACHINES: usize = 40;
/// The open nodes that a thread is dealt for a round: enough not to run out, and few enough to
/// keep the search best-first.
pub(crate) const NODES_PER_THREAD: usize = 12;
/// For the estimate of a worker's memory: the pivots of a usual node, and its layouts and game.
pub(crate) const TYPICAL_PIVOTS: usize = 12;
pub(crate) const LEAST_WORKER_BYTES: usize = 1 << 20;

/// Twice a cap counts in the game as so many upper bounds. That limits the price of its weight, and
/// a larger number would cost the simplex method its digits.
pub(crate) const CAP_WEIGHT: f64 = 100.0;
/// The most mixes that one relaxation tries. Nearly all need fewer than 30.
pub(crate) const MOST_ITERATIONS: usize = 150;
/// A relaxation ends once it could gain no more than this share of the gap.
pub(crate) const GAP_TOLERANCE: f64 = 0.1;
/// Relative differences below this are the noise of the simplex method.
pub(crate) const RELATIVE_TOLERANCE: f64 = 1e-9;
/// How far a trial mix is drawn towards the best so far. It halves the iterations.
pub(crate) const SMOOTHING: f64 = 0.7;
/// A chain with a smaller share is not handed on to the children.
pub(crate) const LEAST_SHARE: f64 = 1e-3;

/// The work that the rounding gets for each unit of the relaxations', on paths of so many jobs.
/// On a short path the neighbourhood search finds the best plan by itself.
pub(crate) fn rounding_share(jobs: usize) -> f64 {
    (jobs as f64 / 150.0).powi(2).min(1.0)
}
/// How many jobs one of its steps takes out and puts back.
pub(crate) const REMOVED_JOBS: RangeInclusive<usize> = 2..=6;
/// The work of turning one job of a layout into one of a path.
pub(crate) const ROUNDING_WORK_PER_JOB: u64 = 100;
/// Its local search ends after so many iterations in vain: few, unless its plan is within the
/// node's gap of the incumbent.
pub(crate) const ROUNDING_PATIENCE: usize = 10;
pub(crate) fn close_rounding_patience(iterations_so_far: usize) -> usize {
    300 + iterations_so_far / 8
}

/// The longest jobs of the relaxation that are tried as pivots. They raise the bound most at first.
pub(crate) const LONGEST_JOBS: usize = 1;
/// The jobs that are tried as pivots for the delay that they would cause. They end a proof. With
/// several groups of machines a pivot has many more children, so fewer are tried.
pub(crate) fn delaying_jobs(groups: usize) -> usize {
    if groups == 1 { 4 } else { 1 }
}
/// Where in its slot a job is tried for that delay: at the start, at the end, and between.
pub(crate) const TRIAL_POINTS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// A share that is this close to whole is not worth a branching.
pub(crate) const LEAST_FRACTION: f64 = 0.01;
/// The size of the tree of a child that has this share of its parent's gap `left`, where the parent's is 1.
/// Every open child counts for something, so that fewer children win a tie. With several groups of
/// machines a tree grows far more steeply with the gap. Fitted.
pub(crate) fn tree_size(left: f64, groups: usize) -> f64 {
    let fourth_power = (left * left) * (left * left);
    match groups {
        1 => 0.02 + left * left * left,
        2 => 0.01 + fourth_power * fourth_power,
        _ => 0.002 + (fourth_power * fourth_power) * (fourth_power * fourth_power),
    }
}
/// Added to each gap, in ticks, so that gaps of nothing can be compared.
pub(crate) const LEAST_GAP: f64 = 0.01;
/// A branching that leaves less than this of the parent's tree is taken without trying others.
pub(crate) const GOOD_TREE_SIZE: f64 = 0.9;

/// What the first job of the outer machines adds on a far machine, beyond the least head, in
/// operations: most of its own first one.
pub(crate) const OUTER_WORTH: f64 = 0.7;
