//! Splits a layered graph until the best path of each part visits no place twice.
//!
//! A via off the direct route tempts a path through the layers to go there and come back the same
//! way. A bound that allows this is far too low. So the graph is cut into *regions*, by a branch and
//! bound on the layer that may use a place. Every path of the network that is better than the
//! incumbent lies in one of them.

use anytime::search::Meter;
use minmax_path::search::{
    BestPath, Digraph, Direction, Goal, Multipliers, Relaxation, ShortestPathTree, VertexId,
};

use super::incumbent::BestKnown;
use crate::params::regions as params;
use crate::scaled::ScaledInstance;

/// A part of the graph, with a min-max bound that is tuned step by step.
pub(super) struct Region {
    /// The weights are such that the goal's value of a path is at most its makespan.
    pub(super) graph: Digraph,
    pub(super) relaxation: Relaxation,
    /// No plan in it is below both this and the incumbent.
    pub(super) lower_bound: u64,
    goal: Goal,
    best_path: BestPath,
}

impl Region {
    pub(super) fn new(graph: Digraph, goal: Goal) -> Self {
        let (relaxation, best_path) = (Relaxation::new(goal.clone()), BestPath::below(u64::MAX));
        Self { graph, relaxation, lower_bound: 0, goal, best_path }
    }

    /// A region for a part of this one's graph. It starts from the same multipliers and bound.
    pub(super) fn part(&self, graph: Digraph) -> Self {
        let relaxation =
            Relaxation::from_factors(self.goal.clone(), self.relaxation.factors().to_vec());
        Self { relaxation, lower_bound: self.lower_bound, ..Self::new(graph, self.goal.clone()) }
    }

    /// Roughly the bytes that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.graph.arc_count() * (40 + size_of::<u64>() * self.graph.weight_count())
            + params::LEAST_BYTES
    }

    /// Takes one step towards the best multipliers, and deletes the arcs that they rule out.
    /// Returns what takes its place: nothing, itself, or two parts.
    pub(super) fn tighten(
        mut self,
        instance: &ScaledInstance<'_>,
        best: &mut dyn BestKnown,
        meter: &mut Meter<'_>,
    ) -> Vec<Self> {
        let before = self.best_path.upper_bound;
        self.relaxation.step(&self.graph, &mut self.best_path, meter);
        self.lower_bound = self.lower_bound.max(self.best_path.lower_bound);
        let BestPath { path, upper_bound, .. } = &self.best_path;
        if let Some(origins) = path.as_ref().filter(|_| *upper_bound < before) {
            best.offer_path(instance, instance.jobs_at(origins), meter);
        }
        if self.lower_bound >= best.upper_bound() {
            return Vec::new();
        }
        if let Some(smaller) = self.relaxation.reduce(&self.graph, best.upper_bound(), |_| false) {
            self.graph = smaller;
        }
        if !instance.is_layered() {
            return vec![self];
        }
        meter.spend(2 * self.graph.tree_work());
        let length =
            |arc| Multipliers::weighted_sum(self.relaxation.factors(), self.graph.weights(arc));
        let tree = ShortestPathTree::new(&self.graph, Direction::Forward, length);
        let Some(path) = tree.path(&self.graph) else { return Vec::new() };
        match instance.split(&self.graph, &path) {
            Some(parts) => parts.map(|part| self.part(part)).into(),
            None => vec![self],
        }
    }
}

/// Splits a region as far as a short search and `memory` allow. Returns the regions that are left.
pub(super) fn separate(
    whole: Region,
    instance: &ScaledInstance<'_>,
    best: &mut dyn BestKnown,
    memory: usize,
    meter: &mut Meter<'_>,
) -> Vec<Region> {
    let quota = params::WORK + params::SHORTEST_PATHS * whole.graph.tree_work();
    let mut regions = vec![whole];
    meter.within(quota, |meter| {
        while meter.spend(regions.len() as u64) {
            let arcs: usize = regions.iter().map(|region| region.graph.arc_count()).sum();
            let is_full = regions.len() > 1
                && (arcs > params::MOST_ARCS
                    || regions.iter().map(Region::bytes).sum::<usize>() > memory);
            let open =
                (0..regions.len()).rev().filter(|&index| !regions[index].relaxation.is_tuned());
            let lowest = open.min_by_key(|&index| regions[index].lower_bound);
            let Some(lowest) = lowest.filter(|_| !is_full) else { break };
            let parts = regions.remove(lowest).tighten(instance, best, meter);
            regions.extend(parts);
            regions.retain(|region| region.lower_bound < best.upper_bound());
        }
    });
    regions
}

/// Graphs side by side, with one source and one target for all. There must be at least one.
pub(super) fn union(graphs: &[Digraph]) -> Digraph {
    let (source, target) = (VertexId(0), VertexId(1));
    let (mut ends, mut copied, mut vertices) = (Vec::new(), Vec::new(), 2);
    for graph in graphs {
        let copy = |vertex: VertexId| match vertex {
            _ if vertex == graph.source() => source,
            _ if vertex == graph.target() => target,
            _ => VertexId::new(vertices + vertex.index()),
        };
        ends.extend(graph.arcs().map(|arc| (copy(graph.tail(arc)), copy(graph.head(arc)))));
        copied.extend(graph.arcs().map(|arc| (graph, arc)));
        vertices += graph.vertex_count();
    }
    let weights = |place: usize| copied[place].0.weights(copied[place].1);
    Digraph::new(vertices, (source, target), &ends, graphs[0].weight_count(), weights)
        .with_origins(|place| copied[place as usize].0.origin(copied[place as usize].1))
}
