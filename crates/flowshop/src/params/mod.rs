//! The settings of all searches, each with its reason. This file has those that all share.
//!
//! Work is counted in units of about a nanosecond. A *share* is a search's weight when the threads
//! are dealt out. Figures that are called fitted were tuned on the odd-numbered instances of Taillard
//! and of Vallada, Ruiz and Framinan. No setting can make a result wrong, only slow or weak.

mod non_permutation;
mod permutation;
mod ruled;

use std::time::Duration;

pub(crate) use self::non_permutation::{
    failure_directed, non_permutation_greedy, passing_bound, ranking, tabu_search,
};
pub(crate) use self::permutation::{beam, bidirectional, forward, guide, iterated_greedy};
pub(crate) use self::ruled::{
    line, line_beam, line_greedy, line_tree, segment_moves, subsets, subtour_tree, tour, tour_bound,
};
use crate::search::tree::TreeSettings;

/// A share that depends on whether the best schedule is still improving.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    improving: f64,
    stagnating: f64,
}

impl Share {
    pub(crate) fn now(self, is_stagnating: bool) -> f64 {
        if is_stagnating { self.stagnating } else { self.improving }
    }
}

/// The entry points.
pub(crate) mod solve {
    use super::Duration;

    /// The time that it takes to turn the best orders into a schedule, for each operation.
    pub(crate) const WRAP_UP_PER_OPERATION: Duration = Duration::from_nanos(25);
    /// The same where the times were rounded, and the makespan is summed in big integers.
    pub(crate) const ROUNDED_WRAP_UP_PER_OPERATION: Duration = Duration::from_nanos(100);
    /// The same for a line with rules, all of whose operations are summed in big integers.
    pub(crate) const ROUNDED_LINE_WRAP_UP_PER_OPERATION: Duration = Duration::from_nanos(1500);
    /// The work that a rule's schedule may spend on its bound: enough for all pairs of 60 machines
    /// with 800 jobs, the largest benchmark.
    pub(crate) const RULE_BOUND_WORK: u64 = 50_000_000;
}

/// Each search's share of the memory limit, in per cent. Those of one portfolio add up to at most 100.
pub(crate) mod memory {
    /// A run takes a few words for each operation.
    pub(crate) const ITERATED_GREEDY: u32 = 10;
    /// The only heuristic that gains from more memory.
    pub(crate) const BEAM_SEARCH: u32 = 16;
    /// A run takes a vector for each operation.
    pub(crate) const NON_PERMUTATION_GREEDY: u32 = 12;
    /// A line with rules has searches of its own. A run takes a vector for each operation.
    pub(crate) const LINE_GREEDY: u32 = 20;
    /// Its beam keeps the setups of all jobs as vectors.
    pub(crate) const LINE_BEAM: u32 = 55;
    /// It comes out of the beam's share. Of 4 GiB it is enough for the table of 22 jobs.
    pub(crate) const SUBSETS: u32 = 50;
    /// Of 4 GiB it is enough for 1000 jobs on 20 machines.
    pub(crate) const TOUR_BOUND: u32 = 10;
    /// The open nodes of a pivot search. Of 4 GiB it is enough for some minutes.
    pub(crate) const PIVOTS: u32 = 4;
    /// On tours there is only one tree, and each of its nodes holds a whole assignment.
    pub(super) const SUBTOUR_TREE: u32 = 60;
    pub(super) const SUBTOUR_PROBE: u32 = 30;
    /// Any other exhaustive branch and bound.
    pub(super) const TREE: u32 = 8;
    /// Its probes, whose trees are shallow.
    pub(super) const PROBE: u32 = 3;
    /// The same for a search that needs little, or can forget most of what it holds.
    pub(super) const SMALL_TREE: u32 = 5;
    pub(super) const SMALL_PROBE: u32 = 2;
    /// And for one that copies its whole state at each node.
    pub(super) const LARGE_TREE: u32 = 14;
    pub(super) const LARGE_PROBE: u32 = 8;
}

/// The first schedules and bounds.
pub(crate) mod start {
    /// NEH takes about n²m steps. Up to this many it is over in some tens of milliseconds.
    pub(crate) const MOST_NEH_STEPS: usize = 100_000_000;
    /// The work for the two-machine bounds: all pairs of 20 machines with 200 jobs.
    pub(crate) const BOUND_WORK: u64 = 1_000_000;
    /// More for each job, so that five pairs are tried however many jobs there are.
    pub(crate) const BOUND_WORK_PER_JOB: u64 = 100;
    /// With more jobs, one of them seldom holds up the rest for long, and few rounds would fit.
    pub(crate) const MOST_JOBS_FOR_PASSING_BOUND: usize = 1000;
    /// A pass of balancing does not quite halve the drift, so there are some more than that needs.
    pub(crate) const SPARE_BALANCING_PASSES: u32 = 3;
}

/// The sharing of the work.
pub(crate) mod portfolio {
    /// A turn must be long enough for a few descents, or starting it costs more than it does.
    pub(crate) const LEAST_WORK_PER_OPERATION: u64 = 50;
    /// What is left of the opening goes on in turns of this much work, as long as a usual round.
    pub(crate) const OPENING_WORK: u64 = 2_000_000;
    /// After this much work, a branch and bound runs on all threads at once. Before, splitting its tree
    /// would cost more than the threads lose in waiting for a different search.
    pub(crate) const WORK_BEFORE_FILLING_ROUNDS: u64 = 200_000_000;
    /// Permutations are quicker to search and give the other searches their start, so they go first.
    /// This is the weight of all their searches together.
    pub(crate) const IMPROVING_PERMUTATION_WEIGHT: f64 = 3.0;
    /// They yield once they stop improving.
    pub(crate) const STAGNATING_PERMUTATION_WEIGHT: f64 = 0.3;
    /// Times count as job-correlated where the variance of the jobs' totals is this many times that
    /// of independent times. Random instances stay near 1, and real networks lie far above.
    pub(crate) const CORRELATED_VARIANCE: f64 = 2.0;
}

/// Every exhaustive branch and bound.
pub(crate) mod tree {
    use super::Share;

    /// A search that has covered this much of its tree has a fair chance to finish.
    pub(crate) const VISIBLE_PROGRESS: f64 = 1e-3;
    /// Up to this work every search counts as advancing, so that easy proofs come at once.
    pub(crate) const TRIAL_WORK: u64 = 2_000_000;
    /// Once the heuristics stagnate, the incumbent is probably optimal and only the proof is missing.
    pub(crate) const SHARE_WHILE_ADVANCING: Share = Share { improving: 1.0, stagnating: 8.0 };
    /// Progress is only a guess, so a search that seems stuck still gets a little.
    pub(crate) const SHARE_WHILE_STUCK: Share = Share { improving: 0.04, stagnating: 0.15 };
    /// A lower upper bound leads to better branching, which is worth more than this much progress.
    pub(crate) const MOST_PROGRESS_TO_RESTART: f64 = 0.02;
}

/// The probes just above the lower bound.
pub(crate) mod probing {
    /// The first probe looks 0.2% above the bound, which is seldom hard.
    pub(crate) const FIRST_STEP_DIVISOR: u64 = 500;
    /// The work grows steeply with the step, so halving it would not get a stuck search far.
    pub(crate) const STEP_REDUCTION: u64 = 4;

    /// Whether a probe cost so little beside the earlier ones that the step should double.
    pub(crate) fn is_cheap(work: u64, past_work: u64) -> bool {
        work <= 100_000 + past_work / 2
    }

    /// Whether a probe has cost so much more than the earlier ones that it should be given up.
    pub(crate) fn is_stuck(work: u64, past_work: u64) -> bool {
        work > 1_000_000 + 3 * past_work
    }
}

/// The pivot search.
pub(crate) mod pivots {
    /// By then the other searches have proved the easy instances.
    pub(crate) const WORK_BEFORE_START: u64 = 4_000_000;
    /// One step of a relaxation prices all jobs, and with more it would keep the clock waiting.
    pub(crate) const MOST_JOBS: usize = 5000;

    /// Whether the jobs' totals differ more than independent times would make them. Their variance is
    /// then about their squared mean over three times the machines, and it must be nearly twice that.
    pub(crate) fn lengths_differ(totals: &[u64], machines: usize) -> bool {
        let mean = totals.iter().sum::<u64>() as f64 / totals.len() as f64;
        let squares: f64 = totals.iter().map(|&total| (total as f64 - mean).powi(2)).sum();
        squares / totals.len() as f64 > 0.6 * mean * mean / machines as f64
    }
}

/// The quick tests that settle most subproblems.
pub(crate) mod filter {
    /// Neighbouring paths share most jobs, so a pair of machines that refuted one often refutes the
    /// next. This many are remembered.
    pub(crate) const REMEMBERED_PAIRS: usize = 3;
    /// The pairs that are tried afresh: all of six machines.
    pub(crate) const NEW_PAIRS: u64 = 15;
    /// The first look at the bidirectional tree, for each operation: a few nodes, which is less than
    /// the two-machine bounds cost.
    pub(crate) const GLANCE_WORK_PER_OPERATION: u64 = 10;
    /// And this much on top, so that tiny trees are finished.
    pub(crate) const GLANCE_WORK: u64 = 1000;
    /// The second look, which costs about as much as starting the whole portfolio.
    pub(crate) const TREE_WORK_PER_OPERATION: u64 = 1000;
    /// The bounds of a line with rules: some ten pairs of machines.
    pub(crate) const LINE_BOUND_WORK_PER_OPERATION: u64 = 100;
    /// Its tree, whose nodes are several times as dear as plain ones.
    pub(crate) const LINE_TREE_WORK_PER_OPERATION: u64 = 2000;
    /// With more jobs, one round of edge finding would take all the work of a quick test.
    pub(crate) const MOST_NON_PERMUTATION_JOBS: usize = 200;
    /// Some dozens of rounds of the passing bound. It mostly knows after a few that it will fail.
    pub(crate) const PASSING_BOUND_WORK: u64 = 30_000;
    /// The work for ranking: about as much as starting the whole portfolio.
    pub(crate) const RANKING_WORK: u64 = 50_000;

    /// Up to so many jobs, the failure-directed search often finishes where ranking does not.
    pub(crate) const MOST_FAILURE_DIRECTED_JOBS: usize = 12;
    /// Its work: some dozens of nodes.
    pub(crate) const FAILURE_DIRECTED_WORK: u64 = 200_000;
}

/// The searches in big integers.
pub(crate) mod exact {
    /// The work of one sum or comparison, most of which is allocation.
    pub(crate) const WORK_PER_SUM: u64 = 30;
    /// The work of turning a time into a big integer, and of the first bound.
    pub(crate) const SETUP_WORK_PER_OPERATION: u64 = 500;
    /// What they add to a proof in ticks is in the last digit of the makespan, which is worth a blink
    /// and no more. This also bounds the depth of their trees, and so their memory.
    pub(crate) const MOST_WORK: u64 = 200_000_000;
    /// Beyond this the setup alone would take more than ten milliseconds without a look at the clock.
    pub(crate) const MOST_OPERATIONS: usize = 20_000;
    /// A node of the non-permutation search takes some n²m sums. Beyond this many, 50 jobs on 10
    /// machines, it would not get past a few dozen nodes.
    pub(crate) const MOST_SUMS_PER_NODE: usize = 25_000;
    /// The search for a line with rules is recursive, one level for each job.
    pub(crate) const MOST_LINE_JOBS: usize = 1000;
    /// Appending a job to such a line takes about so many sums on each machine, with reading it.
    pub(crate) const SUMS_TO_APPEND: usize = 30;
}

/// The vector-sum order.
pub(crate) mod sevastianov {
    /// The columns hold numbers up to one. Anything below this in a basis is rounding error.
    pub(crate) const LEAST_PIVOT: f64 = 1e-9;
    /// A ratio is raised by this share, which covers its division and its rounding to 15 digits.
    pub(crate) const RATIO_MARGIN: f64 = 2e-14;
    /// A share is scaled and kept in order.
    pub(crate) const WORK_PER_SHARE: u64 = 3;

    /// The work of moving one share.
    pub(crate) fn move_work(machines: usize) -> u64 {
        (60 + machines * machines) as u64
    }
}
