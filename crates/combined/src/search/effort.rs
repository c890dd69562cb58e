//! How the rounds share out their effort: to walking while it gains, and then to whichever search
//! raises the bound.

use super::pivots::Pivots;
use super::stage::Stage;

/// What the shares of one stage depend on.
pub(super) struct Signs<'a> {
    pub(super) stage: &'a Stage,
    /// Whether it is the problem that was asked.
    pub(super) is_asked: bool,
    /// Whether its last gain lies far back.
    pub(super) is_stale: bool,
    /// Its lower bound, and the work of the whole search.
    pub(super) floor: u64,
    pub(super) work: u64,
}

impl Signs<'_> {
    /// The shares of walking, enumerating and branching on pivots. `pivots` is `None` where they do
    /// not bound this stage or have no memory left, and `Some(None)` before they start.
    pub(super) fn shares(&self, pivots: Option<Option<&Pivots>>) -> [f64; 3] {
        let Self { stage, is_asked, is_stale, floor, work } = *self;
        let promising = pivots.flatten().filter(|pivots| pivots.is_promising(floor));
        let branching = match pivots.zip(stage.whole.as_ref()) {
            None => 0.0,
            Some(_) if promising.is_some() => {
                if is_stale {
                    2.0
                } else {
                    0.7
                }
            }
            Some((Some(pivots), _)) => f64::from(12 * pivots.work() < work),
            Some((None, field)) => f64::from(work > 2_000_000 + 100 * field.graph.tree_work()),
        };
        let pivots_lead = promising.is_some_and(|pivots| pivots.floor() >= floor);
        let enumerating = match (stage.can_enumerate(floor), is_stale, stage.ladder.is_stuck()) {
            (false, ..) => 0.0,
            (true, true, false) if !pivots_lead => 6.0,
            (true, false, true) => 0.3,
            (true, ..) => 1.2,
        };
        // One order is quicker to search, so it goes first, and yields once it stops gaining.
        let weight = if is_asked {
            1.0
        } else if is_stale {
            0.4
        } else {
            3.0
        };
        [1.0, enumerating, branching].map(|share| share * weight / (1.0 + enumerating + branching))
    }
}
