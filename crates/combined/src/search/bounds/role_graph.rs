//! The role bound as a min-max path problem.
//!
//! The graph is copied four times, once for each set of roles that a path has given out so far. An
//! arc that takes a role leads to another copy, and weighs its surcharges on top of its times. A plan
//! is then a path from the first copy to the last whose largest total is at most its makespan.

use anytime::search::Meter;
use minmax_path::search::{ArcId, BestPath, Digraph, ExactSearch, Relaxation, VertexId};

use crate::scaled::ScaledInstance;
use pivots::{Role, RoleSet, Roles};

/// An arc has up to this many copies: one for each pair of roles given out before it and by it.
const COPIES_PER_ARC: usize = 9;

pub(in crate::search) struct RoleGraph {
    /// The graph that it was made from.
    pub(in crate::search) copied: Digraph,
    /// For each origin in the copies, the arc that it stands for.
    arcs: Vec<ArcId>,
    search: ExactSearch,
    pub(in crate::search) multipliers: Vec<f64>,
    /// Whether the meter let the multipliers be tuned to the end.
    pub(in crate::search) is_tuned: bool,
}

impl RoleGraph {
    /// Roughly the bytes that it takes at its largest: each copy of an arc has its ends and bounds,
    /// and its weights stand in up to three tables.
    pub(in crate::search) fn bytes(graph: &Digraph) -> usize {
        COPIES_PER_ARC * graph.arc_count() * (60 + 3 * size_of::<u64>() * graph.weight_count())
    }

    /// Builds the copies, and tunes the multipliers from `start` as far as the meter allows.
    pub(in crate::search) fn new(
        instance: &ScaledInstance<'_>,
        graph: &Digraph,
        roles: &Roles,
        start: &[f64],
        upper_bound: u64,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (copies, arcs) = copy(instance, graph, roles, start);
        meter.spend(copies.tree_work());
        let goal = instance.goal(vec![0; instance.machines()]);
        let mut relaxation = Relaxation::from_factors(goal, start.to_vec());
        let mut best = BestPath::below(upper_bound);
        while !relaxation.is_tuned() && !best.is_proved() && meter.running() {
            relaxation.step(&copies, &mut best, meter);
        }
        Self {
            copied: graph.clone(),
            arcs,
            multipliers: relaxation.factors().to_vec(),
            is_tuned: relaxation.is_tuned(),
            search: ExactSearch::new(copies, relaxation, best),
        }
    }

    /// Goes on towards the exact solution of the relaxation. Returns whether there is more to do.
    pub(in crate::search) fn advance(&mut self, meter: &mut Meter<'_>) -> bool {
        !self.search.best().is_proved()
            && self.search.step(meter)
            && !self.search.best().is_proved()
    }

    /// No path of two arcs or more in the graph has a makespan below this.
    pub(in crate::search) fn lower_bound(&self) -> u64 {
        self.search.best().lower_bound
    }

    /// The best path of the relaxation so far, in the graph that was copied.
    pub(in crate::search) fn best_path(&self) -> Option<Vec<ArcId>> {
        let origins = self.search.best().path.as_ref()?;
        let walk: Vec<ArcId> = origins.iter().map(|&origin| self.arcs[origin as usize]).collect();
        Some(self.copied.without_cycles(&walk))
    }
}

/// The four copies, and for each of their origins the arc that it stands for.
fn copy(
    instance: &ScaledInstance<'_>,
    graph: &Digraph,
    roles: &Roles,
    multipliers: &[f64],
) -> (Digraph, Vec<ArcId>) {
    let (width, anchors) = (graph.weight_count(), roles.anchors(multipliers));
    let vertex = |given: RoleSet, vertex: VertexId| {
        VertexId::new(given.index() * graph.vertex_count() + vertex.index())
    };
    let choices =
        RoleSet::ALL.into_iter().filter(|&taken| taken != RoleSet::BOTH || roles.may_coincide());

    // The copies of an arc that take the same roles share a row of weights.
    let (mut ends, mut arcs, mut rows, mut weights) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut surcharges = vec![0; instance.machines()];
    for (arc, taken) in graph.arcs().flat_map(|arc| choices.clone().map(move |taken| (arc, taken)))
    {
        let (times, row) = (instance.times_of(graph, arc), weights.len());
        weights.extend_from_slice(graph.weights(arc));
        for role in Role::BOTH.into_iter().filter(|&role| taken.has(role)) {
            roles.surcharges(role, anchors[role as usize], times, &mut surcharges);
            for (weight, surcharge) in weights[row..].iter_mut().zip(&surcharges) {
                *weight += surcharge;
            }
        }
        for given in RoleSet::ALL.into_iter().filter(|given| !given.overlaps(taken)) {
            ends.push((vertex(given, graph.tail(arc)), vertex(given | taken, graph.head(arc))));
            arcs.push(arc);
            rows.push(row);
        }
    }
    let terminals = (vertex(RoleSet::NONE, graph.source()), vertex(RoleSet::BOTH, graph.target()));
    let vertices = RoleSet::ALL.len() * graph.vertex_count();
    let copies =
        Digraph::new(vertices, terminals, &ends, width, |origin| &weights[rows[origin]..][..width]);
    (copies, arcs)
}
