//! The part of the network that is still in play.

use std::ops::Range;

use anytime::search::Meter;
use fastrand::Rng;
use flowshop::subproblem::ScheduleKind;
use minmax_path::search::{ArcId, Digraph, VertexId};
use pathshop_simd::LANES;

use super::bounds::{RoleTables, Roles, roles_on};
use super::dominance::Dominance;
use crate::detour::Detours;
use crate::params::reduction as params;
use crate::scaled::ScaledInstance;

/// The arcs that a plan below some upper bound can use, with the tables to bound partial paths.
pub(super) struct ReducedGraph {
    pub(super) graph: Digraph,
    pub(super) roles: Roles,
    pub(super) tables: RoleTables,
    pub(super) dominance: Dominance,
    /// With vias, for each vertex the one that stands for its place.
    representatives: Option<Vec<VertexId>>,
    /// The multipliers that those of the tables are spread around.
    pub(super) centre: Vec<f64>,
    /// Every path of two arcs or more with a makespan below this lies in the graph.
    pub(super) upper_bound: u64,
    /// No path of two arcs or more has a makespan below this.
    pub(super) lower_bound: u64,
}

/// What a [`ReducedGraph`] is to be.
pub(super) struct Specification<'a> {
    pub(super) kind: ScheduleKind,
    pub(super) centre: &'a [f64],
    /// The number of vectors of multipliers.
    pub(super) blocks: usize,
    pub(super) upper_bound: u64,
    /// Says of an arc whether it stays anyway, as those of the incumbent must.
    pub(super) is_spared: &'a dyn Fn(&Digraph, ArcId) -> bool,
}

impl ReducedGraph {
    /// Deletes arcs and builds the tables anew until few more go; `None` if the meter stops it.
    pub(super) fn new(
        instance: &ScaledInstance<'_>,
        graph: &Digraph,
        specification: &Specification<'_>,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let &Specification { kind, centre, blocks, upper_bound, is_spared } = specification;
        // The paper's bound (3): no job of a better plan is as long as the upper bound.
        let is_short = |arc| instance.times_of(graph, arc).span() < upper_bound;
        let mut graph = graph.restrict(|arc| is_short(arc) || is_spared(graph, arc));
        loop {
            let roles = roles_on(instance, &graph, kind);
            let tables =
                RoleTables::new(instance, &graph, &roles, centre, blocks, upper_bound, meter)?;
            let through = tables.bounds_through(&graph, centre, meter)?;
            let least = graph.leaving(graph.source()).map(|arc| through[arc]).min();
            let lower_bound =
                least.map_or(upper_bound, |units| tables.ticks(units.into()).min(upper_bound));

            let limit = tables.limit(upper_bound);
            let stays = |arc: ArcId| u64::from(through[arc]) < limit || is_spared(&graph, arc);
            let staying = graph.arcs().filter(|&arc| stays(arc)).count();
            if lower_bound == upper_bound
                || staying as f64 >= params::SETTLED_SHARE * graph.arc_count() as f64
            {
                let dominance = Dominance::new(instance, &graph, meter);
                let centre = centre.to_vec();
                return Some(Self {
                    representatives: instance.representatives(&graph),
                    graph,
                    roles,
                    tables,
                    dominance,
                    centre,
                    upper_bound,
                    lower_bound,
                });
            }
            graph = graph.restrict(stays);
        }
    }

    /// A vertex that is the same for all copies of a place. A path visits each at most once.
    #[inline(always)]
    pub(super) fn place(&self, vertex: VertexId) -> VertexId {
        self.representatives.as_ref().map_or(vertex, |representatives| representatives[vertex])
    }

    /// Another way for a stretch of a path, which is short under one of the vectors of multipliers.
    pub(super) fn detour(
        &self,
        detours: &mut Detours,
        path: &[ArcId],
        stretch: Range<usize>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<ArcId>> {
        // The first lane has the multipliers with the best bound.
        let tables = &self.tables;
        let lane = if rng.bool() { 0 } else { rng.usize(..tables.blocks() * LANES) };
        let compass =
            (|arc| tables.plain_length(lane, arc), |vertex| tables.plain_distance(lane, vertex));
        detours.find(&self.graph, compass, path, stretch, rng, meter)
    }

    /// The same without its dominance rules.
    pub(super) fn without_dominance(self) -> Self {
        Self { dominance: Dominance::default(), ..self }
    }
}
