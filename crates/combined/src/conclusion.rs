//! From a result in ticks to an [`Outcome`] that claims only what holds for the true times.
//!
//! Ticks are never above the true times, so a lower bound in ticks holds as it is. (On a no-wait line
//! a shorter operation can lengthen a schedule, and the bound is lowered for that.) The makespan is
//! worked out again from the true times, and the plan is optimal only if that meets the bound exactly.

use anytime::Stop;
use anytime::search::{Findings, Limits};
use ticks::BigTime;

use crate::Outcome;
use crate::routes::NoRoute;
use crate::scaled::{ScaledInstance, ScaledPlan, ScaledResult};

/// A plan and its bounds as exact decimals.
pub(crate) struct Conclusion {
    /// Its own `makespan` is in ticks, and is not used from here on.
    pub(crate) best: ScaledPlan,
    pub(crate) makespan: BigTime,
    pub(crate) lower_bound: BigTime,
    pub(crate) permutation_bound: BigTime,
    pub(crate) stopped_by: Option<Stop>,
    /// The ratio to the optimum that is proved for the true times.
    pub(crate) guarantee: Option<f64>,
}

impl Conclusion {
    pub(crate) fn new(instance: &ScaledInstance<'_>, result: ScaledResult) -> Self {
        let exact = |ticks| BigTime::from_ticks(ticks, instance.table().scale());
        let makespan = match instance.table().rounding() {
            None => exact(result.best.makespan),
            Some(_) => instance.true_shop(&result.best.jobs).exact_makespan(&result.best.orders),
        };
        let bound = |ticks: u64| exact(ticks.saturating_sub(instance.rounding_slack()));
        Self {
            best: result.best,
            makespan,
            lower_bound: bound(result.lower_bound),
            permutation_bound: bound(result.permutation_bound),
            stopped_by: result.stopped_by,
            guarantee: None,
        }
    }

    /// Takes a plan if its true makespan is shorter.
    pub(crate) fn offer(&mut self, instance: &ScaledInstance<'_>, plan: ScaledPlan) {
        let makespan = instance.true_shop(&plan.jobs).exact_makespan(&plan.orders);
        if makespan < self.makespan {
            (self.best, self.makespan) = (plan, makespan);
        }
    }

    /// What rounding took from the makespan of the plan, in whole ticks.
    pub(crate) fn ticks_lost(&self, instance: &ScaledInstance<'_>) -> u64 {
        self.makespan.ceil(instance.table().scale()).saturating_sub(self.best.makespan)
    }
}

/// Stops the clock where there is no plan.
pub(crate) fn outcome_without_plan(reason: NoRoute, limits: Limits) -> Outcome {
    let (obstacle, stopped_by) = match reason {
        NoRoute::Infeasible(obstacle) => (Some(obstacle), None),
        NoRoute::Unknown(stop) => (None, Some(stop)),
    };
    Outcome {
        obstacle,
        ..Outcome::new(limits.finish(Findings { stopped_by, ..Findings::default() }))
    }
}

/// Stops the clock, and states the conclusion in floats.
pub(crate) fn outcome(
    instance: &ScaledInstance<'_>,
    conclusion: Conclusion,
    limits: Limits,
) -> Outcome {
    let Conclusion { best, makespan, lower_bound, permutation_bound, stopped_by, guarantee } =
        conclusion;
    assert!(lower_bound <= makespan, "a bound lies above a known plan");
    let plan = instance.plan(&best);
    assert_eq!(plan.schedule().makespan(), makespan.to_f64(), "the best plan does not replay");
    let breach = instance.rules().breach(instance.problem().network(), &plan);
    assert_eq!(breach, None, "the best plan breaks a rule of the route");
    let findings = Findings {
        best: Some(makespan.to_f64()),
        lower_bound: lower_bound.as_bound_for(&makespan),
        stopped_by,
        guarantee,
        rounding: instance.table().rounding(),
    };
    let permutation_bound = if permutation_bound > makespan {
        permutation_bound.to_f64_below().max(makespan.to_f64())
    } else {
        permutation_bound.as_bound_for(&makespan)
    };
    Outcome { plan: Some(plan), permutation_bound, ..Outcome::new(limits.finish(findings)) }
}
