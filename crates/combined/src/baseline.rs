//! What the choice of route gained: the schedules of the routes that one would take otherwise.

use anytime::search::Limits;

use flowshop::Schedule;

use crate::conclusion::Conclusion;
use crate::params::baseline as params;
use crate::routes::{Routes, cheapest};
use crate::rules::exact_cost;
use crate::scaled::{ScaledInstance, ScaledPlan};
use crate::{Options, Problem};

/// A route that is chosen without a look at its schedule, and then scheduled as well as a short
/// search can. It keeps the same rules as the plan, and is never better.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Baseline {
    /// How it was chosen.
    pub choice: RouteChoice,
    /// The numbers of its arcs in order.
    pub arcs: Vec<usize>,
    /// The makespan of the best schedule that was found for it.
    pub makespan: f64,
    /// No schedule of this route is below this.
    pub lower_bound: f64,
    /// Its cost, where the network has costs.
    pub cost: Option<f64>,
}

/// How a [`Baseline`] chooses its route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum RouteChoice {
    /// By the least time on all machines together.
    LeastWork,
    /// By the least cost.
    Cheapest,
}

/// The plan of a search that has ended, which a baseline may yet beat.
pub(crate) trait Chosen {
    /// Its makespan and its bound, if it has this path.
    fn figures(&self, arcs: &[usize]) -> Option<(f64, f64)>;
    /// Takes a schedule of another path if that is better.
    fn offer(&mut self, arcs: &[usize], schedule: &Schedule);
}

impl Chosen for (&ScaledInstance<'_>, &mut Conclusion) {
    fn figures(&self, arcs: &[usize]) -> Option<(f64, f64)> {
        let (instance, Conclusion { best, makespan, lower_bound, .. }) = self;
        (arcs == instance.arcs_of(&best.jobs))
            .then(|| (makespan.to_f64(), lower_bound.as_bound_for(makespan)))
    }

    fn offer(&mut self, arcs: &[usize], schedule: &Schedule) {
        let (instance, conclusion) = self;
        // A route with an arc that the instance has dropped is worse than the plan.
        if let Some(jobs) = instance.jobs_on(arcs) {
            conclusion.offer(instance, ScaledPlan::new(jobs, schedule));
        }
    }
}

/// Schedules the baselines' routes, after the search and in what was held back of its time and
/// its work. A schedule that beats the plan takes its place.
pub(crate) fn schedule_baselines(
    problem: &Problem<'_>,
    routes: Routes,
    options: &Options,
    chosen: &mut dyn Chosen,
    limits: &Limits,
) -> Vec<Baseline> {
    let network = problem.network();
    let cheapest =
        routes.cheapest.or_else(|| cheapest(problem, &options.rules, &routes.least_work, limits));
    let choices =
        [(RouteChoice::LeastWork, Some(routes.least_work)), (RouteChoice::Cheapest, cheapest)];
    let quota = params::LEAST_WORK + (limits.work() as f64 * params::SHARE / 2.0) as u64;
    let quota = quota.min(limits.work_left() / 2);

    let mut baselines: Vec<Baseline> = Vec::new();
    for (choice, arcs) in choices {
        let Some(arcs) = arcs else { continue };
        let (makespan, lower_bound) = if let Some(figures) = chosen.figures(&arcs) {
            figures
        } else if let Some(known) = baselines.iter().find(|known| known.arcs == arcs) {
            (known.makespan, known.lower_bound)
        } else {
            let shop_options = flowshop::Options::default()
                .control(limits.nested(quota))
                .permutation(options.permutation)
                .rules(options.rules.line);
            let outcome = flowshop::solve(&network.jobs(&arcs), &shop_options);
            limits.charge(outcome.verdict().work);
            chosen.offer(&arcs, outcome.schedule());
            (outcome.makespan(), outcome.lower_bound())
        };
        let cost = network.costs().map(|_| exact_cost(network, arcs.iter().copied()).to_f64());
        baselines.push(Baseline { choice, arcs, makespan, lower_bound, cost });
    }
    baselines
}
