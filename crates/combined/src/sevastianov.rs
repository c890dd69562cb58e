//! Sevastianov's vector-sum order on the path of the ABV scheme.
//!
//! That path's largest load is within 1 + epsilon of a lower bound on every makespan, and the order
//! adds at most m(m - 1) times the longest operation. `docs/sevastianov.md` has the proof.

use anytime::search::Limits;
use flowshop::subproblem::{vector_sum_ratio, vector_sum_schedule};
use minmax_path::search::abv;

use crate::conclusion::Conclusion;
use crate::scaled::{ScaledInstance, ScaledPlan};
use crate::solve::approximation;

/// The plan, its bound and the ratio for this instance, if there is a path.
pub(crate) fn sevastianov(
    instance: &ScaledInstance<'_>,
    epsilon: f64,
    limits: &Limits,
) -> Option<Conclusion> {
    let meter = &mut limits.meter(u64::MAX);
    let (found, path_stop) = abv(instance.graph(), epsilon, meter);
    let jobs = instance.jobs_at(&found.path?);
    let (schedule, is_finished) = vector_sum_schedule(&instance.shop(&jobs), meter);
    let stopped_by = path_stop.or(meter.stop().filter(|_| !is_finished));

    let true_jobs = instance.problem().network().jobs(&instance.arcs_of(&jobs));
    let conclusion =
        approximation(instance, ScaledPlan::new(jobs, &schedule), found.lower_bound, stopped_by);
    let Conclusion { makespan, lower_bound, .. } = &conclusion;
    let guarantee = vector_sum_ratio(&true_jobs, 1.0 + epsilon, makespan, lower_bound);
    Some(Conclusion { guarantee, ..conclusion })
}
