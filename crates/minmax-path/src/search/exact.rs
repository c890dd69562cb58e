//! The exact search for a largest total under caps.

use std::borrow::Cow;

use anytime::engine::Meter;

use super::tables::Tables;
use super::{Best, Relaxation};
use crate::graph::{Digraph, Direction, Tree};
use crate::labels::{self, Fronts, Guide, Rank, Settings};
use crate::relax::{Goal, ceil, nth_smallest};

/// An exact search that proceeds in steps.
///
/// The first steps tune the multipliers and delete arcs. Each later one sets labels on more arcs,
/// with more rulers and a wider beam than the one before, until one leaves no label open.
pub struct Exact<'a> {
    /// The arcs that a better path could use.
    pub(super) graph: Cow<'a, Digraph>,
    pub(super) relaxation: Relaxation,
    pub(super) best: Best,
    passes: u32,
}

impl<'a> Exact<'a> {
    /// A search for a path that is better than `best`.
    pub fn new(graph: Cow<'a, Digraph>, goal: Goal, best: Best) -> Self {
        Self::resume(graph, Relaxation::new(goal), best)
    }

    /// The same, from a relaxation that has already worked on this graph.
    pub fn resume(graph: Cow<'a, Digraph>, relaxation: Relaxation, best: Best) -> Self {
        Self { graph, relaxation, best, passes: 0 }
    }

    /// The best path so far, and the bound.
    pub fn best(&self) -> &Best {
        &self.best
    }

    /// Takes the next step. The first finds a path, caps aside, whatever the meter says.
    ///
    /// Returns false where memory does not allow the search to go on.
    pub fn step(&mut self, meter: &mut Meter<'_>) -> bool {
        let mut fits = true;
        if self.graph.width() == 1 {
            self.settle_one_weight(meter);
        } else if self.relaxation.is_tuned() {
            fits = self.pass(meter);
        } else {
            self.relaxation.step(&self.graph, &mut self.best, meter);
        }
        if !self.best.is_proved()
            && let Some(smaller) = self.relaxation.shrink(&self.graph, self.best.value, |_| false)
        {
            self.graph = Cow::Owned(smaller);
        }
        fits
    }

    /// With one weight, Dijkstra's algorithm settles the matter exactly.
    fn settle_one_weight(&mut self, meter: &mut Meter<'_>) {
        let graph = &*self.graph;
        meter.spend(graph.tree_work());
        if let Some(path) =
            Tree::grow(graph, Direction::Forward, |arc| graph.weights(arc)[0]).path(graph)
        {
            self.best.offer(graph, &self.relaxation.goal, &path);
        }
        self.best.raise(u64::MAX);
    }

    fn pass(&mut self, meter: &mut Meter<'_>) -> bool {
        let Relaxation { goal, ascent, through, .. } = &self.relaxation;
        let growth = 1usize << (2 * self.passes).min(30);
        let length = self.best.path.as_ref().map_or(0, Vec::len);
        let arcs = (200 + 3 * length).saturating_mul(growth);
        let ceiling = ceil(nth_smallest(through, arcs)).max(self.best.lower).saturating_add(1);
        let ceiling = ceiling.min(self.best.value);
        let graph = self.graph.restrict(|arc| ceil(through[arc as usize]) < ceiling);
        let memory = meter.budget().memory_limit();
        let blocks = Tables::blocks(&graph, self.passes, memory / 2);
        if blocks == 0 {
            return false;
        }
        let Some(tables) = Tables::new(&graph, goal, ascent, blocks, meter) else { return true };
        let beam = u32::try_from(4 * growth).unwrap_or(u32::MAX);
        let settings = Settings { by_first_total: false, beam, memory: memory - tables.bytes() };
        let mut guide = Closer { graph: &graph, goal, tables, best: &mut self.best, ceiling };
        let ending = labels::search(&graph, &mut guide, &settings, meter);
        self.best.raise(ending.open.unwrap_or(ceiling));
        // A pass that the meter cut short is taken again.
        self.passes += u32::from(meter.running());
        !ending.out_of_memory
    }
}

/// Guides one pass: any path below the ceiling and the best is of use.
struct Closer<'a> {
    graph: &'a Digraph,
    goal: &'a Goal,
    tables: Tables<'a>,
    best: &'a mut Best,
    ceiling: u64,
}

impl Guide for Closer<'_> {
    fn ceiling(&self) -> u64 {
        self.ceiling.min(self.best.value)
    }

    /// The rulers allow for rounding; this test on the totals is exact.
    fn is_stale(&self, _: u32, totals: &[u64], _: &Fronts) -> bool {
        self.goal.value(totals).is_none_or(|value| value >= self.ceiling())
    }

    fn extend(&self, vertex: u32, totals: &[u64], _: &Fronts, emit: impl FnMut(u32, Rank)) -> u64 {
        self.tables.extend((vertex, totals), (self.best.lower, self.ceiling()), emit)
    }

    fn reach(&mut self, _: &[u64], arcs: &[u32]) {
        self.best.offer(self.graph, self.goal, arcs);
    }
}
