//! One pass of label setting under Lagrangian bounds, for the exact search and the approximation scheme.

use anytime::Stop;
use anytime::search::Meter;

use super::LabelBounds;
use super::abv::sufficient_bound;
use crate::graph::{ArcId, Digraph, VertexId};
use crate::labels::{Ending, Guide, Rank};
use crate::lagrangian::{BestPath, Relaxation};
use crate::params::{memory, work};

/// A search for the paths below both a threshold and the best path.
pub(super) struct Pass<'a> {
    /// The graph whose weights judge a path.
    pub(super) graph: &'a Digraph,
    pub(super) relaxation: &'a Relaxation,
    pub(super) best: &'a mut BestPath,
    pub(super) threshold: u64,
    /// The accuracy of the approximation scheme, whose threshold falls with each path that it finds.
    pub(super) epsilon: Option<f64>,
}

impl Pass<'_> {
    /// Sets labels on `searched`, which has the graph's arcs and no larger weights, and raises the
    /// lower bound. Later passes get more multipliers. The error is the limit that does not allow
    /// their tables.
    pub(super) fn run(
        &mut self,
        searched: &Digraph,
        number: u32,
        beam: u32,
        meter: &mut Meter<'_>,
    ) -> Result<Ending, Stop> {
        let (relaxation, memory) = (self.relaxation, meter.limits().memory_limit());
        let blocks = LabelBounds::blocks(searched, number, memory / memory::PARTS_PER_TABLES);
        if blocks == 0 {
            return Err(Stop::Memory);
        }
        let bounds = LabelBounds::new(searched, relaxation, blocks, meter);
        let bounds = &bounds.ok_or_else(|| meter.stop().unwrap_or(Stop::Work))?;
        let mut guide = PassGuide { pass: Pass { best: self.best, ..*self }, bounds };
        let ending = bounds.search(&mut guide, relaxation, beam, memory, meter);
        self.threshold = guide.pass.threshold;
        self.best.raise_lower_bound(ending.open_bound.unwrap_or(self.threshold));
        Ok(ending)
    }
}

struct PassGuide<'a> {
    pass: Pass<'a>,
    bounds: &'a LabelBounds<'a>,
}

impl Guide for PassGuide<'_> {
    #[inline]
    fn upper_bound(&self) -> u64 {
        self.pass.threshold.min(self.pass.best.upper_bound)
    }

    /// The multipliers' bounds allow for rounding errors; this test on the totals is exact.
    #[inline]
    fn is_stale(&self, _: VertexId, totals: &[u64]) -> bool {
        self.pass.relaxation.goal().value(totals).is_none_or(|value| value >= self.upper_bound())
    }

    #[inline]
    fn extend(&self, vertex: VertexId, totals: &[u64], emit: impl FnMut(ArcId, Rank)) -> u64 {
        self.bounds.extend(vertex, totals, self.pass.best.lower_bound..self.upper_bound(), emit)
    }

    fn reach(&mut self, totals: &[u64], arcs: &[ArcId]) -> u64 {
        let Pass { graph, relaxation, best, threshold, epsilon } = &mut self.pass;
        if let Some(epsilon) = *epsilon {
            // Cutting out a cycle keeps the rounded totals no larger, and the loss within its bound.
            best.offer(graph, relaxation.goal(), &graph.without_cycles(arcs));
            let rounded = totals.iter().copied().max().unwrap_or(0);
            *threshold = rounded.min(*threshold).min(sufficient_bound(best, epsilon));
        } else {
            best.offer(graph, relaxation.goal(), arcs);
        }
        arcs.len() as u64 * (work::PATH_ARC + totals.len() as u64)
    }
}
