//! Vias as layers of the graph.
//!
//! Each leg of the trip has a copy of the arcs that it can use, and the arcs into the via that ends a
//! leg lead to the next copy. A path through the layers visits the vias in order. But it may visit
//! a *place*, which is a vertex of the network, in two layers, and is then no path of the network.
//! So every bound on the layers holds, and every plan must be checked.

use std::collections::HashMap;

use minmax_path::search::{ArcId, Digraph, VertexId};

use super::ScaledInstance;

impl ScaledInstance<'_> {
    /// Whether the graph has several layers.
    pub(crate) fn is_layered(&self) -> bool {
        !self.entered_places.is_empty()
    }

    /// For each vertex of a layered graph, one vertex that stands for all copies of its place.
    pub(crate) fn representatives(&self, graph: &Digraph) -> Option<Vec<VertexId>> {
        let mut firsts = HashMap::new();
        let representative = |vertex| match graph.entering(vertex).first() {
            Some(&(arc, _)) => *firsts.entry(self.entered_place(graph, arc)).or_insert(vertex),
            None => vertex,
        };
        self.is_layered().then(|| graph.vertices().map(representative).collect())
    }

    /// Where a path of the graph visits a place twice, two graphs that have all paths of the network
    /// between them, but not this one. In one the place keeps only the earlier copy, and in the
    /// other it loses that copy.
    pub(crate) fn split(&self, graph: &Digraph, path: &[ArcId]) -> Option<[Digraph; 2]> {
        let mut visits = HashMap::new();
        let earlier_visit = |&arc: &ArcId| visits.insert(self.entered_place(graph, arc), arc);
        let repeated: Vec<ArcId> =
            self.is_layered().then(|| path.iter().filter_map(earlier_visit).collect())?;
        // The middle of a stretch that two legs share takes the longest detour.
        let &arc = repeated.get(repeated.len() / 2)?;
        let (place, copy) = (self.entered_place(graph, arc), graph.head(arc));
        Some([
            graph
                .restrict(|arc| graph.head(arc) == copy || self.entered_place(graph, arc) != place),
            graph.restrict(|arc| graph.head(arc) != copy),
        ])
    }

    /// The place that an arc of a layered graph enters.
    pub(crate) fn entered_place(&self, graph: &Digraph, arc: ArcId) -> u32 {
        self.entered_places[graph.origin(arc) as usize]
    }
}
