//! Keeps the reduced graph of one problem up to date, at a cost in proportion to the work so far.
//!
//! The first reduction is quick, since it settles most instances. Later ones gain from a better
//! incumbent, from more multipliers, and from multipliers that are tuned to the role bound.

use std::sync::Arc;

use anytime::search::{MemoryPlan, Meter};
use flowshop::subproblem::ScheduleKind;
use minmax_path::search::Digraph;
use pathshop_simd::LANES;

use super::bounds::{RoleGraph, RoleTables};
use super::presolve::Presolved;
use super::reduced_graph::{ReducedGraph, Specification};
use super::{BestKnown, JobSet};
use crate::params::reduction as params;
use crate::scaled::ScaledInstance;

pub(super) struct Reduction {
    kind: ScheduleKind,
    newest: Option<Arc<ReducedGraph>>,
    /// The exact search of the role bound, which goes on from one reduction to the next.
    role_graph: Option<RoleGraph>,
    /// The bytes for one reduced graph, and for the role graph.
    table_memory: usize,
    role_graph_memory: usize,
    is_out_of_memory: bool,
}

impl Reduction {
    pub(super) fn new(kind: ScheduleKind, memory: &mut MemoryPlan) -> Self {
        Self {
            kind,
            newest: None,
            role_graph: None,
            table_memory: memory.allot(params::TABLE_MEMORY_PERCENT) / params::GRAPHS_AT_ONCE,
            role_graph_memory: memory.allot(params::ROLE_GRAPH_MEMORY_PERCENT),
            is_out_of_memory: false,
        }
    }

    /// The newest reduced graph. On a large network it may hold only the lowest plans for now.
    pub(super) fn graph(&self) -> Option<&Arc<ReducedGraph>> {
        self.newest.as_ref()
    }

    /// Whether the last reduction had to leave arcs out for lack of memory.
    pub(super) fn is_out_of_memory(&self) -> bool {
        self.is_out_of_memory
    }

    /// Builds a better reduced graph, given the `work` of the search so far. Returns a bound: no plan
    /// is below both it and the incumbent.
    pub(super) fn refine(
        &mut self,
        instance: &ScaledInstance<'_>,
        presolved: &mut Presolved,
        in_play: Option<&JobSet>,
        work: u64,
        meter: &mut Meter<'_>,
    ) -> u64 {
        let makespan = presolved.incumbent.makespan(self.kind);
        let blocks = if work < params::WORK_BEFORE_MORE_BLOCKS {
            1
        } else {
            let wanted = 1 + params::MULTIPLIERS_PER_MACHINE * instance.machines();
            wanted.div_ceil(LANES).min(params::MOST_BLOCKS)
        };
        let is_first = self.newest.is_none();
        let is_current = |reduced: &Arc<ReducedGraph>| {
            reduced.upper_bound == makespan && reduced.tables.blocks() >= blocks
        };
        let smaller = in_play.and_then(|jobs| self.part_in_play(instance, presolved, jobs));
        if smaller.is_some() || !self.newest.as_ref().is_some_and(is_current) {
            self.rebuild(instance, presolved, smaller, blocks, work, meter);
        }
        let mut proved = self.lower_bound();
        if !is_first
            && proved < makespan
            && let Some(whole) = self.whole(makespan)
        {
            proved = proved.max(self.search_role_graph(instance, presolved, &whole, work, meter));
        }
        proved.max(self.lower_bound())
    }

    fn lower_bound(&self) -> u64 {
        self.newest.as_ref().map_or(0, |reduced| reduced.lower_bound)
    }

    /// The newest graph, if it holds every plan below `makespan`.
    fn whole(&self, makespan: u64) -> Option<Arc<ReducedGraph>> {
        self.newest.clone().filter(|reduced| reduced.upper_bound >= makespan)
    }

    /// The newest graph with only these jobs and the incumbent's, if that is much smaller.
    fn part_in_play(
        &self,
        instance: &ScaledInstance<'_>,
        presolved: &Presolved,
        jobs: &JobSet,
    ) -> Option<Digraph> {
        let whole = self.whole(presolved.incumbent.makespan(self.kind))?;
        let in_use = presolved.incumbent.jobs_in_use();
        let part = whole.graph.restrict(|arc| {
            let job = instance.job_of(&whole.graph, arc);
            jobs.contains(job) || in_use.contains(job)
        });
        (part.arc_count() as f64 <= params::WORTH_REBUILDING * whole.graph.arc_count() as f64)
            .then_some(part)
    }

    /// Builds the tables for `part`, or else for all that a better plan can use.
    fn rebuild(
        &mut self,
        instance: &ScaledInstance<'_>,
        presolved: &Presolved,
        part: Option<Digraph>,
        blocks: usize,
        work: u64,
        meter: &mut Meter<'_>,
    ) {
        let mut upper_bound = presolved.incumbent.makespan(self.kind);
        let in_use = presolved.incumbent.jobs_in_use();
        let is_spared = |graph: &Digraph, arc| in_use.contains(instance.job_of(graph, arc));
        let known = part.or_else(|| Some(self.whole(upper_bound)?.graph.clone()));
        let graph = known.unwrap_or_else(|| {
            // Where the arcs are too many for now, it takes those that the lowest plans can use.
            let Presolved { graph, relaxation, .. } = presolved;
            let bytes_per_arc = RoleTables::bytes(graph, blocks).div_ceil(graph.arc_count().max(1));
            // A sparse part of a graph has more vertices for each arc than the whole.
            let fitting =
                self.table_memory / (bytes_per_arc + RoleTables::BYTES_PER_VERTEX * blocks / 2);
            let allowance = params::FIRST_TABLE_WORK + params::TABLE_WORK_FACTOR * work;
            let affordable = (allowance / params::TABLE_WORK_PER_ARC) as usize / blocks;
            let threshold = relaxation.threshold_for(fitting.min(affordable));
            self.is_out_of_memory = threshold < upper_bound && fitting <= affordable;
            upper_bound = upper_bound.min(threshold);
            meter.spend(graph.tree_work() / 4);
            graph.restrict(|arc| {
                relaxation.bound_through(arc) < upper_bound || is_spared(graph, arc)
            })
        });
        let Some(blocks) =
            (1..=blocks).rfind(|&blocks| RoleTables::bytes(&graph, blocks) <= self.table_memory)
        else {
            self.is_out_of_memory = true;
            return;
        };
        let centre = self.newest.as_ref().map_or(presolved.relaxation.factors(), |old| &old.centre);
        let specification =
            Specification { kind: self.kind, centre, blocks, upper_bound, is_spared: &is_spared };
        self.replace(ReducedGraph::new(instance, &graph, &specification, meter));
    }

    fn replace(&mut self, reduced: Option<ReducedGraph>) {
        if let Some(reduced) = reduced {
            self.newest = Some(Arc::new(reduced));
        }
    }

    /// Tunes the multipliers on the role graph, and goes on towards its exact solution. Returns the
    /// bound that this has reached.
    fn search_role_graph(
        &mut self,
        instance: &ScaledInstance<'_>,
        presolved: &mut Presolved,
        whole: &ReducedGraph,
        work: u64,
        meter: &mut Meter<'_>,
    ) -> u64 {
        let ReducedGraph { graph, roles, centre, tables, upper_bound, .. } = whole;
        if graph.arc_count() > params::MOST_ROLE_GRAPH_ARCS
            || RoleGraph::bytes(graph) > self.role_graph_memory
        {
            return 0;
        }
        // A role graph is worth starting again once the graph has shrunk to half.
        self.role_graph
            .take_if(|old| !old.is_tuned || 2 * graph.arc_count() < old.copied.arc_count());
        if self.role_graph.is_none() {
            let quota = params::TABLE_WORK_FACTOR * work
                + params::TUNING_SHORTEST_PATHS * graph.tree_work();
            let role_graph = meter.within(quota, |meter| {
                RoleGraph::new(instance, graph, roles, centre, *upper_bound, meter)
            });
            let in_use = presolved.incumbent.jobs_in_use();
            let specification = Specification {
                kind: self.kind,
                centre: &role_graph.multipliers,
                blocks: tables.blocks(),
                upper_bound: *upper_bound,
                is_spared: &|graph, arc| in_use.contains(instance.job_of(graph, arc)),
            };
            self.replace(ReducedGraph::new(instance, graph, &specification, meter));
            self.role_graph = Some(role_graph);
        }
        let role_graph = self.role_graph.as_mut().expect("it was just made");
        meter.within(params::role_graph_quota(work, instance.machines()), |meter| {
            while meter.running() && role_graph.advance(meter) {}
        });
        if let Some(path) = role_graph.best_path() {
            let jobs = instance.jobs_of(&role_graph.copied, &path);
            presolved.incumbent.offer_path(instance, jobs, meter);
        }
        role_graph.lower_bound()
    }
}
