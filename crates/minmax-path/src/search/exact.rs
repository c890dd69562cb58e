//! The exact search for a largest total under caps.

use std::borrow::Cow;

use anytime::engine::Meter;

use super::tables::Tables;
use super::{Best, reduce};
use crate::graph::Digraph;
use crate::labels::{self, Fronts, Guide, Rank, Settings};
use crate::relax::{Ascent, Goal, ceil, nth_smallest};

/// The most times that the multipliers are tuned on a core and measured on the whole graph.
const CLIMBS: u32 = 6;

/// An exact search that proceeds in steps.
///
/// The first steps tune the multipliers and delete arcs. Each later one sets labels on more arcs,
/// with more rulers and a wider beam than the one before, until one leaves no label open.
pub struct Exact<'a> {
    /// The arcs that a better path could use.
    pub(super) graph: Cow<'a, Digraph>,
    pub(super) ascent: Ascent,
    pub(super) best: Best,
    goal: Goal,
    /// For each arc, a bound on the paths through it.
    through: Vec<f64>,
    climbs: u32,
    passes: u32,
}

impl<'a> Exact<'a> {
    /// A search for a path that is better than `best`.
    pub fn new(graph: Cow<'a, Digraph>, goal: Goal, best: Best) -> Self {
        Self {
            graph,
            ascent: Ascent::new(&goal),
            best,
            goal,
            through: Vec::new(),
            climbs: 0,
            passes: 0,
        }
    }

    /// The best path so far, and the bound.
    pub fn best(&self) -> &Best {
        &self.best
    }

    /// Whether the multipliers are still being tuned.
    pub fn is_climbing(&self) -> bool {
        self.climbs <= CLIMBS
    }

    /// Takes the next step. The first finds a path, caps aside, whatever the meter says.
    ///
    /// Returns false where memory does not allow the search to go on.
    pub fn step(&mut self, meter: &mut Meter<'_>) -> bool {
        if self.goal.width() == 1 {
            reduce::settle_one_weight(&self.graph, &self.goal, &mut self.best, meter);
        } else if self.is_climbing() {
            self.climb(meter);
        } else {
            return self.pass(meter);
        }
        true
    }

    fn climb(&mut self, meter: &mut Meter<'_>) {
        let Self { graph, ascent, best, goal, through, climbs, .. } = self;
        let mut expected = f64::INFINITY;
        if *climbs > 0 {
            expected = reduce::climb(graph, through, goal, ascent, best, meter);
            if !meter.running() {
                return;
            }
        }
        *climbs += 1;
        *through = reduce::measure(graph, goal, ascent, best, meter);
        let shortfall = expected - best.lower as f64;
        if shortfall <= 0.02 * (best.value - best.lower) as f64
            && (best.path.is_some() || shortfall <= 0.0)
        {
            *climbs = CLIMBS + 1;
        }
        self.delete_arcs();
    }

    /// Drops the arcs that no better path can use, once that is worth a copy of the graph.
    pub(super) fn delete_arcs(&mut self) {
        let ceiling = self.best.value;
        let left = self.through.iter().filter(|&&bound| ceil(bound) < ceiling).count();
        if !self.best.is_proved() && 4 * left < 3 * self.through.len() {
            let mut kept = Vec::with_capacity(left);
            let graph = self.graph.restrict(|arc| {
                let bound = self.through[arc as usize];
                let keep = ceil(bound) < ceiling && self.graph.is_usable(arc);
                kept.extend(keep.then_some(bound));
                keep
            });
            (self.graph, self.through) = (Cow::Owned(graph), kept);
        }
    }

    fn pass(&mut self, meter: &mut Meter<'_>) -> bool {
        let growth = 1usize << (2 * self.passes).min(30);
        let length = self.best.path.as_ref().map_or(0, Vec::len);
        let arcs = (200 + 3 * length).saturating_mul(growth);
        let ceiling =
            ceil(nth_smallest(&self.through, arcs)).max(self.best.lower).saturating_add(1);
        let ceiling = ceiling.min(self.best.value);
        let graph = reduce::survivors(&self.graph, &self.through, ceiling);
        let memory = meter.budget().memory_limit();
        let wanted = (self.goal.width() * (1 + self.passes as usize))
            .div_ceil(6)
            .min(2 * self.goal.width() - 2);
        let blocks = Tables::affordable(&graph, wanted, memory / 2);
        if blocks == 0 {
            return false;
        }
        let Some(tables) = Tables::new(&graph, &self.goal, &self.ascent, blocks, meter) else {
            return true;
        };
        let beam = u32::try_from(4 * growth).unwrap_or(u32::MAX);
        let settings = Settings { by_first_total: false, beam, memory: memory - tables.bytes() };
        let mut guide =
            Closer { graph: &graph, goal: &self.goal, tables, best: &mut self.best, ceiling };
        let ending = labels::search(&graph, &mut guide, &settings, meter);
        self.best.raise(ending.open.unwrap_or(ceiling));
        self.passes += 1;
        self.delete_arcs();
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
