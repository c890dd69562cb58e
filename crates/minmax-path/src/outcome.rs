//! What a search returns.

use anytime::Verdict;
use path_graph::Path;

/// The result of a search, with its bound and its status.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Outcome<N, E> {
    pub(crate) front: Vec<Path<N, E>>,
    pub(crate) value: Option<f64>,
    pub(crate) verdict: Verdict,
}

impl<N, E> Outcome<N, E> {
    /// The best path found; for the Pareto objective, the first of the front.
    pub fn path(&self) -> Option<&Path<N, E>> {
        self.front.first()
    }

    /// The objective's value for the best path. A Pareto front has none.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The Pareto front in the order of its totals; for other objectives, the best path alone.
    ///
    /// The front is whole where the status is optimal. One that was cut short is feasible, with a
    /// gap of 1: none of its paths is dominated, but others are missing. It has at least one
    /// path wherever there is any. If its verdict states a `rounding`, a missing path may dominate
    /// one of them by less than that step for each arc. With a via it may be empty, and its paths
    /// are only known not to dominate each other.
    pub fn front(&self) -> &[Path<N, E>] {
        &self.front
    }

    anytime::verdict_getters!();
}
