//! How the portfolio shares out its effort: to the heuristics while they gain, and to an exact
//! search while it advances.

use crate::kernel::{Times, Word};

/// The kinds of task: greedy, beam, passing, and the pieces and the probe of each of five proofs.
pub(super) const KINDS: usize = 13;

/// What the shares depend on. Pairs are for one job order and for any order.
pub(super) struct Signs {
    pub(super) work: u64,
    /// The work at the last gain.
    pub(super) gained_at: [u64; 2],
    /// Whether the problem is still to be proved.
    pub(super) open: [bool; 2],
    /// How far the two-sided tree and the ranking have got.
    pub(super) progress: [f64; 2],
    pub(super) beam_gains: bool,
    pub(super) jobs_differ: bool,
    /// Whether a passing move, which looks at a few places only, has next to no chance.
    pub(super) many_jobs: bool,
}

impl Signs {
    /// Whether the last gain lies far back.
    pub(super) fn is_stale(&self, problem: usize) -> bool {
        self.work > 3 * self.gained_at[problem] + 200_000
    }

    /// The share of each kind of task.
    pub(super) fn shares(&self) -> [f64; KINDS] {
        let exact = |problem: usize| -> f64 {
            match (self.progress[problem] > 1e-3 || self.work < 2_000_000, self.is_stale(problem)) {
                (true, true) => 8.0,
                (true, false) => 1.0,
                (false, true) => 0.15,
                (false, false) => 0.04,
            }
        };
        let beam = if self.beam_gains { 0.8 } else { 0.5 };
        let (tree, onward) = match (self.jobs_differ, self.is_stale(0)) {
            (true, true) => (exact(0).min(1.0), 2.5),
            (true, false) => (exact(0).min(0.3), 0.5),
            (false, true) => (exact(0), 0.05),
            (false, false) => (exact(0), 0.01),
        };
        let one_order = [1.0 - beam, beam, tree, 0.06, onward, onward / 8.0, onward, onward / 8.0];
        // One order is quicker to search, so it goes first, and yields once it stops gaining.
        let weight = if !self.open[0] {
            0.0
        } else if self.is_stale(0) {
            0.3
        } else {
            3.0
        };
        let weight = weight / one_order.iter().sum::<f64>();
        let one_order = one_order.map(|share| share * weight);
        let passing = if self.many_jobs { 1e-4 } else { 1.0 };
        let (proof, paired) = (exact(1).min(3.0), if self.jobs_differ { 0.8 } else { 0.4 });
        let (ranking, pairing) = (1.0 - paired, paired);
        let any_order = [passing, proof * ranking, 0.1 * ranking, proof * pairing, 0.1 * pairing];
        let any_order = any_order.map(|share| if self.open[1] { share } else { 0.0 });
        let shares = [&one_order[..2], &any_order[..1], &one_order[2..], &any_order[1..]].concat();
        shares.try_into().expect("a share for each kind")
    }
}

/// Whether jobs tend to be long or short on all machines alike: their totals then vary more than
/// twice as much as independent times would make them.
pub(super) fn jobs_differ<W: Word>(times: &Times<W>) -> bool {
    let jobs = || 0..times.jobs() as u32;
    let spread = |value: &dyn Fn(u32) -> u64| {
        let mean = jobs().map(|job| value(job) as f64).sum::<f64>() / times.jobs() as f64;
        jobs().map(|job| (value(job) as f64 - mean) * (value(job) as f64 - mean)).sum::<f64>()
    };
    let apart: f64 =
        (0..times.machines()).map(|machine| spread(&|job| times.job(job)[machine].get())).sum();
    spread(&|job| times.total(job)) > 2.0 * apart
}
