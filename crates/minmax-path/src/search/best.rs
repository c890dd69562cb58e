//! The best path so far, and the bound.

use crate::graph::{Digraph, without_cycles};
use crate::relax::Goal;

/// The best path so far, and the bound.
#[derive(Clone, Debug)]
pub struct Best {
    /// The origins of its arcs.
    pub path: Option<Vec<u32>>,
    /// Its value; without a path, the value that one must stay below to be of use.
    pub value: u64,
    /// No path has a value below this. It is at most `value`.
    pub lower: u64,
}

impl Best {
    /// No path yet, and any is of use.
    pub fn new(graph: &Digraph, goal: &Goal) -> Self {
        let mut all = graph.totals(graph.arcs());
        all[goal.offsets.len()..].fill(0);
        Self::below(goal.value(&all).map_or(u64::MAX, |most| most.saturating_add(1)))
    }

    /// No path yet, and only one below `value` is of use.
    pub fn below(value: u64) -> Self {
        Self { path: None, value, lower: 0 }
    }

    /// Whether the bound has met the value.
    pub fn is_proved(&self) -> bool {
        self.lower >= self.value
    }

    /// Keeps a walk from the source to the target, less its cycles, if it is better.
    pub fn offer(&mut self, graph: &Digraph, goal: &Goal, walk: &[u32]) {
        let value_of = |arcs: &[u32]| goal.value(&graph.totals(arcs.iter().copied()));
        // A saturated value is still better than no path.
        let any = self.path.is_none() && self.value == u64::MAX;
        if value_of(walk).is_some_and(|value| value < self.value || any) {
            let path = without_cycles(graph, walk);
            self.value = value_of(&path).expect("fewer arcs break no cap");
            self.path = Some(path.iter().map(|&arc| graph.origin(arc)).collect());
        }
    }

    /// Takes a bound that holds for every path better than the best.
    pub fn raise(&mut self, bound: u64) {
        self.lower = self.lower.max(bound).min(self.value);
    }
}
