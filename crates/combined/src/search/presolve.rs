//! The first plans, the first bound, and the first deletion of arcs.
//!
//! The plans are FD's, PAR's, the best single arc, and those of the paths that turn up while the
//! min-max bound is tuned. That bound is the paper's (1): a makespan is at least the largest load,
//! here with the least head and tail of any job added. It holds for every kind of schedule.

use std::collections::HashSet;

use anytime::search::{Limits, Meter};
use flowshop::subproblem::ScheduleKind;
use minmax_path::search::{BestPath, Digraph, Goal, Relaxation};

use super::bounds::{MatchingBound, least_heads_and_tails};
use super::regions::{self, Region};
use super::{BestKnown, FixedOrderSearch, Incumbent, Margins, standing};
use crate::paper;
use crate::params::presolve as params;
use crate::routes::Routes;
use crate::scaled::{JobId, ScaledInstance, ScaledPlan};

/// What is known before the rounds begin.
pub(super) struct Presolved {
    pub(super) incumbent: Incumbent,
    /// A bound for every kind of schedule.
    pub(super) lower_bound: u64,
    /// The arcs that a better plan could use, and those of the incumbent.
    pub(super) graph: Digraph,
    /// The min-max bound on that graph.
    pub(super) relaxation: Relaxation,
}

/// The plans that are made whatever the limits say: FD's, the start, and the best of a single arc.
pub(super) fn first_plans(
    instance: &ScaledInstance<'_>,
    routes: &Routes,
    start: Option<ScaledPlan>,
    meter: &mut Meter<'_>,
) -> Incumbent {
    let least_work =
        instance.jobs_on(&routes.least_work).expect("the instance has its first route");
    let mut incumbent = Incumbent::new(instance.quick_plan(least_work, meter));
    for plan in start.into_iter().chain(best_single_arc(instance)) {
        incumbent.offer(plan);
    }
    incumbent
}

/// Improves the first plans and their bound, and deletes arcs, as far as the limits allow.
pub(super) fn presolve(
    instance: &ScaledInstance<'_>,
    incumbent: Incumbent,
    lower_bound: u64,
    kind: ScheduleKind,
    limits: &Limits,
) -> Presolved {
    let graph = instance.graph().clone();
    let meter = &mut limits.meter(u64::MAX);
    let relaxation = Relaxation::new(min_max_goal(instance, &graph));
    let mut presolved = Presolved { incumbent, lower_bound, graph, relaxation };
    let is_papers_problem = instance.line().is_none() && !instance.rules().constrains_route();
    if is_papers_problem && presolved.is_open(instance, kind, meter) {
        presolved.run_par(instance, kind, meter);
    }
    if instance.is_layered() && presolved.is_open(instance, kind, meter) {
        presolved.separate_legs(instance, meter);
    }
    presolved.tune(instance, kind, meter);
    if instance.line().is_some() && presolved.is_open(instance, kind, meter) {
        presolved.apply_matching_bound(instance, meter);
        presolved.tune(instance, kind, meter);
        presolved.try_fixed_order(instance, meter);
    }
    presolved
}

/// The largest load, with the least head and the least tail on each machine.
pub(super) fn min_max_goal(instance: &ScaledInstance<'_>, graph: &Digraph) -> Goal {
    let [heads, tails] = least_heads_and_tails(instance, graph);
    instance.goal(heads.iter().zip(tails).map(|(head, tail)| head + tail).collect())
}

/// The best path of one arc. The role bounds need a first job and another, last job, so they leave
/// these paths out.
fn best_single_arc(instance: &ScaledInstance<'_>) -> Option<ScaledPlan> {
    let graph = instance.graph();
    let direct = graph.leaving(graph.source()).filter(|&arc| graph.head(arc) == graph.target());
    let jobs =
        direct.filter(|_| graph.source() != graph.target()).map(|arc| instance.job_of(graph, arc));
    let span = |&job: &JobId| instance.times(job).span();
    let job = jobs.filter(|&job| instance.admits(&[job])).min_by_key(span)?;
    Some(ScaledPlan { jobs: vec![job], orders: vec![vec![0]], makespan: span(&job) })
}

impl Presolved {
    /// Reports how things stand, and says whether to go on.
    fn is_open(
        &self,
        instance: &ScaledInstance<'_>,
        kind: ScheduleKind,
        meter: &mut Meter<'_>,
    ) -> bool {
        let makespan = self.incumbent.makespan(kind);
        let standing = standing(instance, makespan, self.lower_bound.min(makespan));
        meter.limits().report(Some(standing.best), standing.lower_bound);
        !standing.is_finished && meter.running()
    }

    fn run_par(
        &mut self,
        instance: &ScaledInstance<'_>,
        kind: ScheduleKind,
        meter: &mut Meter<'_>,
    ) {
        let quota = params::PAR_WORK + params::PAR_SHORTEST_PATHS * self.graph.tree_work();
        let par = meter.within(quota, |meter| paper::par(instance, params::PAR_EPSILON, meter));
        let par = par.expect("FD has found a path");
        self.lower_bound = self.lower_bound.max(par.lower_bound);
        let jobs = par.best.jobs.clone();
        if kind == ScheduleKind::NonPermutation || par.best.is_permutation() {
            self.incumbent.offer(par.best);
        }
        self.incumbent.offer_path(instance, jobs, meter);
    }

    /// Puts the regions of a layered graph in its place, and the incumbent's path beside them.
    fn separate_legs(&mut self, instance: &ScaledInstance<'_>, meter: &mut Meter<'_>) {
        let whole = Region::new(self.graph.clone(), min_max_goal(instance, &self.graph));
        let memory = meter.limits().memory_limit() / params::PARTS_PER_REGIONS;
        let regions = regions::separate(whole, instance, &mut self.incumbent, memory, meter);
        let bounds = regions.iter().map(|region| region.lower_bound);
        self.lower_bound =
            self.lower_bound.max(bounds.fold(self.incumbent.upper_bound(), u64::min));

        let mut graphs: Vec<Digraph> = regions.into_iter().map(|region| region.graph).collect();
        let in_use = self.incumbent.jobs_in_use();
        let own = self.graph.restrict(|arc| in_use.contains(instance.job_of(&self.graph, arc)));
        graphs.push(own);
        self.graph = regions::union(&graphs);
        self.relaxation = Relaxation::new(min_max_goal(instance, &self.graph));
    }

    /// A fixed order is one of the free orders, and far easier to search.
    fn try_fixed_order(&mut self, instance: &ScaledInstance<'_>, meter: &mut Meter<'_>) {
        let quota =
            params::FIXED_ORDER_WORK + params::FIXED_ORDER_SHORTEST_PATHS * self.graph.tree_work();
        let memory = meter.limits().memory_limit();
        let mut search = FixedOrderSearch::new(instance, &self.graph, Margins::default(), memory);
        meter.within(quota, |meter| search.run(&mut self.incumbent, meter));
    }

    /// Raises the bound and deletes arcs, where the line has no buffers.
    fn apply_matching_bound(&mut self, instance: &ScaledInstance<'_>, meter: &mut Meter<'_>) {
        let path = self.incumbent.best(ScheduleKind::Permutation).jobs.clone();
        let Some(bound) =
            MatchingBound::new(instance, &self.graph, path, &mut self.incumbent, meter)
        else {
            return;
        };
        self.lower_bound = self.lower_bound.max(bound.lower_bound);
        let left: HashSet<u32> = bound.graph.arcs().map(|arc| bound.graph.origin(arc)).collect();
        let (graph, in_use) = (&self.graph, self.incumbent.jobs_in_use());
        self.graph = graph.restrict(|arc| {
            left.contains(&graph.origin(arc)) || in_use.contains(instance.job_of(graph, arc))
        });
        self.relaxation = Relaxation::new(min_max_goal(instance, &self.graph));
    }

    /// Finds the best multipliers of the min-max bound.
    fn tune(&mut self, instance: &ScaledInstance<'_>, kind: ScheduleKind, meter: &mut Meter<'_>) {
        let mut best_path = BestPath::below(u64::MAX);
        while !self.relaxation.is_tuned() && self.is_open(instance, kind, meter) {
            self.improve_multipliers(instance, &mut best_path, meter);
        }
    }

    /// Takes one step towards the best multipliers, and deletes the arcs that they rule out.
    fn improve_multipliers(
        &mut self,
        instance: &ScaledInstance<'_>,
        best_path: &mut BestPath,
        meter: &mut Meter<'_>,
    ) {
        let Self { incumbent, lower_bound, graph, relaxation } = self;
        let before = best_path.upper_bound;
        relaxation.step(graph, best_path, meter);
        *lower_bound = best_path.lower_bound.max(*lower_bound);
        if let Some(origins) = best_path.path.as_ref().filter(|_| best_path.upper_bound < before) {
            incumbent.offer_path(instance, instance.jobs_at(origins), meter);
        }
        // Both kinds of schedule are searched on this graph, and the permutation has the larger makespan.
        let upper_bound = incumbent.makespan(ScheduleKind::Permutation);
        let in_use = incumbent.jobs_in_use();
        let is_in_use = |arc| in_use.contains(instance.job_of(graph, arc));
        if let Some(smaller) = relaxation.reduce(graph, upper_bound, is_in_use) {
            *graph = smaller;
        }
    }
}
