//! Label correcting in sweeps, for the bounds that keep several values at each vertex.
//!
//! Each sweep goes through the vertices in the order of their distances under one length. Most values
//! are then final after the first, and few sweeps are needed.

use anytime::search::Meter;
use minmax_path::search::{ArcId, Digraph, Direction, Length, VertexId};

/// The sweeps from the source, or to the target, of one graph.
pub(in crate::search) struct Sweep<'a> {
    graph: &'a Digraph,
    direction: Direction,
    /// Each vertex in the low half of a number, under the key of its distance, in ascending order.
    order: Vec<u128>,
    /// The vertex whose values are given.
    pub(in crate::search) root: VertexId,
}

impl<'a> Sweep<'a> {
    pub(in crate::search) fn new(
        graph: &'a Digraph,
        direction: Direction,
        distances: &[impl Length],
    ) -> Self {
        let packed =
            |vertex: VertexId| u128::from(distances[vertex].key()) << 64 | u128::from(vertex.0);
        let mut order: Vec<u128> = graph.vertices().map(packed).collect();
        order.sort_unstable();
        let root = if direction == Direction::Forward { graph.source() } else { graph.target() };
        Self { graph, direction, order, root }
    }

    /// Relaxes arcs until no value falls. `relax` gets an arc between its near and its far end, and
    /// says whether it has lowered a value at the far one. Returns `None` where the meter stops it.
    #[inline]
    pub(in crate::search) fn run(
        &self,
        work_per_arc: u64,
        meter: &mut Meter<'_>,
        mut relax: impl FnMut(VertexId, ArcId, VertexId) -> bool,
    ) -> Option<()> {
        let (graph, mut has_changed) = (self.graph, vec![false; self.order.len()]);
        has_changed[self.root] = true;
        while has_changed.contains(&true) {
            meter.spend(self.order.len() as u64);
            for near in self.order.iter().map(|&packed| VertexId(packed as u32)) {
                if !std::mem::take(&mut has_changed[near]) {
                    continue;
                }
                let follow =
                    |(arc, far): (ArcId, VertexId)| has_changed[far] |= relax(near, arc, far);
                let arcs = if self.direction == Direction::Forward {
                    graph.leaving_with_heads(near).for_each(follow);
                    graph.leaving(near).len()
                } else {
                    graph.entering(near).iter().copied().for_each(follow);
                    graph.entering(near).len()
                };
                meter.spend(work_per_arc * arcs as u64).then_some(())?;
            }
        }
        Some(())
    }
}
