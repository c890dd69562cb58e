//! The best path so far, and the bounds on the optimum.

use super::Goal;
use crate::graph::{ArcId, Digraph};

/// The best path so far, and the bounds on the optimum.
#[derive(Clone, Debug)]
pub struct BestPath {
    /// The origins of its arcs.
    pub path: Option<Vec<u32>>,
    /// Its value; without a path, the value that one must stay below to be of use.
    pub upper_bound: u64,
    /// No path has a value below this. It is at most `upper_bound`.
    pub lower_bound: u64,
}

impl BestPath {
    /// No path yet, and any is of use. A bound above the sum of all arcs shows that there is none.
    pub(crate) fn new(graph: &Digraph, goal: &Goal) -> Self {
        let mut all = graph.totals(graph.arcs());
        all[goal.offsets.len()..].fill(0);
        Self::below(goal.value(&all).map_or(u64::MAX, |most| most.saturating_add(1)))
    }

    /// No path yet, and only one below `upper_bound` is of use.
    pub fn below(upper_bound: u64) -> Self {
        Self { path: None, upper_bound, lower_bound: 0 }
    }

    /// Whether the bounds have met.
    pub fn is_proved(&self) -> bool {
        self.lower_bound >= self.upper_bound
    }

    /// Keeps a walk from the source to the target, less its cycles, if it is better.
    pub(crate) fn offer(&mut self, graph: &Digraph, goal: &Goal, walk: &[ArcId]) {
        let value_of = |arcs: &[ArcId]| goal.value(&graph.totals(arcs.iter().copied()));
        // A saturated value is still better than no path.
        let takes_any = self.path.is_none() && self.upper_bound == u64::MAX;
        if value_of(walk).is_some_and(|value| value < self.upper_bound || takes_any) {
            let path = graph.without_cycles(walk);
            self.upper_bound = value_of(&path).expect("fewer arcs break no cap");
            self.path = Some(graph.origins(&path));
            assert!(self.lower_bound <= self.upper_bound, "a path beats the lower bound");
        }
    }

    /// Takes a bound that holds for every path better than the best.
    pub(crate) fn raise_lower_bound(&mut self, bound: u64) {
        self.lower_bound = self.lower_bound.max(bound).min(self.upper_bound);
    }
}
