//! Finishes a proof for the true times, where the ticks had to round them.
//!
//! The search has then proved its plan optimal in ticks, but another may be shorter by less than a
//! tick for each operation. Any such plan has fewer ticks than the true makespan of ours. So this
//! enumerates the paths whose role bound is that low, and solves each in exact decimals. That is
//! slow, so it gives up after a fixed amount of work, and the plan is then not called optimal.
//!
//! With a fixed order it sets labels once more, and lets one dominate another only by a margin that
//! rounding cannot have made.

use anytime::search::{Limits, Meter};
use flowshop::Order;
use flowshop::subproblem::ScheduleKind;
use minmax_path::search::{BestPath, Relaxation};

use super::bounds::RoleTables;
use super::enumeration::PathTree;
use super::presolve::min_max_goal;
use super::reduced_graph::{ReducedGraph, Specification};
use super::{BestKnown, FixedOrderSearch, Margins};
use crate::conclusion::Conclusion;
use crate::params::exact_pass as params;
use crate::scaled::{JobId, ScaledInstance, ScaledPlan};

/// Improves the plan, and raises the bound to it if no plan is shorter.
pub(crate) fn exact_pass(
    instance: &ScaledInstance<'_>,
    kind: ScheduleKind,
    conclusion: &mut Conclusion,
    limits: &Limits,
) {
    if conclusion.stopped_by.is_some() || conclusion.lower_bound >= conclusion.makespan {
        return;
    }
    let quota = params::MOST_WORK + params::SHORTEST_PATHS * instance.graph().tree_work();
    let ending = match instance.rules().line.order {
        Order::Fixed => set_labels(instance, conclusion, &mut limits.meter(quota)),
        _ => enumerate(instance, kind, conclusion, &mut limits.meter(quota)),
    };
    if ending.is_some() {
        conclusion.lower_bound = conclusion.makespan.clone();
        conclusion.permutation_bound =
            conclusion.makespan.clone().max(conclusion.permutation_bound.clone());
    } else {
        conclusion.stopped_by = limits.stop();
    }
}

/// The conclusion, as a search in ticks sees it.
struct TrueBest<'a> {
    conclusion: &'a mut Conclusion,
    upper_bound: u64,
}

impl TrueBest<'_> {
    /// A plan that is shorter in truth has fewer ticks than this.
    fn ticks_of(instance: &ScaledInstance<'_>, conclusion: &Conclusion) -> u64 {
        conclusion.makespan.ceil(instance.table().scale()) + instance.rounding_slack()
    }
}

impl BestKnown for TrueBest<'_> {
    fn upper_bound(&self) -> u64 {
        self.upper_bound
    }

    fn offer_plan(
        &mut self,
        instance: &ScaledInstance<'_>,
        plan: ScaledPlan,
        meter: &mut Meter<'_>,
    ) {
        meter.spend(params::WORK_PER_OPERATION * (plan.jobs.len() * instance.machines()) as u64);
        self.conclusion.offer(instance, plan);
        self.upper_bound = Self::ticks_of(instance, self.conclusion);
    }

    fn has_path(&self, jobs: &[JobId]) -> bool {
        self.conclusion.best.jobs == jobs
    }
}

/// Proves the best plan in fixed order. Returns `None` where it gives up.
fn set_labels(
    instance: &ScaledInstance<'_>,
    conclusion: &mut Conclusion,
    meter: &mut Meter<'_>,
) -> Option<()> {
    // The margins keep a label from cutting off its own cycles, so the search must know them useless.
    (instance.line()?.shortcut(meter) == Ok(None)).then_some(())?;
    // A free time sums at most a time, a lag and a setup for each job and machine, and a release
    // date. Rounding took less than a tick from each.
    let most_jobs = instance.graph().vertex_count() as u64;
    let terms = 3 * most_jobs * instance.machines() as u64 + 1;
    let margins = Margins {
        time: instance.table().rounding().map_or(0, |_| terms + instance.rounding_slack()),
        excess: most_jobs * u64::from(instance.has_rounded_caps()),
    };
    let mut search =
        FixedOrderSearch::new(instance, instance.graph(), margins, meter.limits().memory_limit());
    let mut best = TrueBest { upper_bound: TrueBest::ticks_of(instance, conclusion), conclusion };
    search.run(&mut best, meter);
    (search.lower_bound() >= best.upper_bound).then_some(())
}

/// Solves every path that may hold a shorter plan. Returns `None` where it gives up.
fn enumerate(
    instance: &ScaledInstance<'_>,
    kind: ScheduleKind,
    conclusion: &mut Conclusion,
    meter: &mut Meter<'_>,
) -> Option<()> {
    let upper_bound = conclusion.makespan.ceil(instance.table().scale());
    let mut solve = |jobs: Vec<JobId>, meter: &mut Meter<'_>| {
        meter.spend(params::WORK_PER_OPERATION * (jobs.len() * instance.machines()) as u64);
        if !instance.admits(&jobs) {
            return Some(());
        }
        let result = instance.true_shop(&jobs).best_below(kind, &conclusion.makespan, meter);
        if let Some(better) = result.best {
            conclusion
                .offer(instance, ScaledPlan { jobs, orders: better.orders, makespan: u64::MAX });
        }
        (result.is_proved && meter.running()).then_some(())
    };

    // The role bound leaves out the paths of one arc.
    let graph = instance.graph();
    for arc in graph.leaving(graph.source()).filter(|&arc| graph.head(arc) == graph.target()) {
        solve(vec![instance.job_of(graph, arc)], meter)?;
    }
    let reduced = reduce(instance, kind, upper_bound, meter)?;
    let mut tree = PathTree::new(instance, &reduced);
    while let Some(arcs) = tree.next_path(&reduced, upper_bound, meter) {
        solve(instance.jobs_of(&reduced.graph, arcs), meter)?;
    }
    tree.is_done().then_some(())
}

/// The arcs that a plan of fewer than `upper_bound` ticks can use.
fn reduce(
    instance: &ScaledInstance<'_>,
    kind: ScheduleKind,
    upper_bound: u64,
    meter: &mut Meter<'_>,
) -> Option<ReducedGraph> {
    let mut graph = instance.graph().clone();
    let mut relaxation = Relaxation::new(min_max_goal(instance, &graph));
    let mut best = BestPath::below(u64::MAX);
    while !relaxation.is_tuned() {
        meter.running().then_some(())?;
        relaxation.step(&graph, &mut best, meter);
        graph = relaxation.reduce(&graph, upper_bound, |_| false).unwrap_or(graph);
    }
    (RoleTables::bytes(&graph, 1) <= meter.limits().memory_limit() / 2).then_some(())?;
    let centre = relaxation.factors();
    let specification =
        Specification { kind, centre, blocks: 1, upper_bound, is_spared: &|_, _| false };
    // An arc that is no longer than another in ticks may still be longer in truth.
    ReducedGraph::new(instance, &graph, &specification, meter).map(ReducedGraph::without_dominance)
}
