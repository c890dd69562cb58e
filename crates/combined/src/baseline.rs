//! What the choice of route gained: the schedules of the routes that one would take otherwise.

use anytime::search::Limits;

use crate::Options;
use crate::conclusion::Conclusion;
use crate::params::baseline as params;
use crate::routes::{Routes, cheapest};
use crate::rules::exact_cost;
use crate::scaled::{ScaledInstance, ScaledPlan};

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

/// Schedules the baselines' routes, after the search and in what was held back of its time and
/// its work. A schedule that beats the plan takes its place.
pub(crate) fn schedule_baselines(
    instance: &ScaledInstance<'_>,
    routes: Routes,
    options: &Options,
    conclusion: &mut Conclusion,
    limits: &Limits,
) -> Vec<Baseline> {
    let (problem, network) = (instance.problem(), instance.problem().network());
    let cheapest =
        routes.cheapest.or_else(|| cheapest(problem, &options.rules, &routes.least_work, limits));
    let choices =
        [(RouteChoice::LeastWork, Some(routes.least_work)), (RouteChoice::Cheapest, cheapest)];
    let quota = params::LEAST_WORK + (limits.work() as f64 * params::SHARE / 2.0) as u64;
    let quota = quota.min(limits.work_left() / 2);

    let mut baselines: Vec<Baseline> = Vec::new();
    for (choice, arcs) in choices {
        let Some(arcs) = arcs else { continue };
        let (makespan, lower_bound) = if arcs == instance.arcs_of(&conclusion.best.jobs) {
            (
                conclusion.makespan.to_f64(),
                conclusion.lower_bound.as_bound_for(&conclusion.makespan),
            )
        } else if let Some(known) = baselines.iter().find(|known| known.arcs == arcs) {
            (known.makespan, known.lower_bound)
        } else {
            let shop_options = flowshop::Options::default()
                .control(limits.nested(quota))
                .permutation(options.permutation)
                .rules(options.rules.line);
            let outcome = flowshop::solve(&network.jobs(&arcs), &shop_options);
            limits.charge(outcome.verdict().work);
            // A route with an arc that the instance has dropped is worse than the plan.
            if let Some(jobs) = instance.jobs_on(&arcs) {
                conclusion.offer(instance, ScaledPlan::new(jobs, outcome.schedule()));
            }
            (outcome.makespan(), outcome.lower_bound())
        };
        let cost = network.costs().map(|_| exact_cost(network, arcs.iter().copied()).to_f64());
        baselines.push(Baseline { choice, arcs, makespan, lower_bound, cost });
    }
    baselines
}
