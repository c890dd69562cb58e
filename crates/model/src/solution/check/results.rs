//! The figures that follow from when the jobs end: the makespan, the value and the tardiness.

use std::collections::HashMap;

use bigdecimal::{BigDecimal, Zero};
use shop_model::Objective;

use super::exact::{Leeway, decimal, shown};
use super::instant::Instant;
use crate::Figure;
use crate::solution::data::Solution;
use crate::solution::deliveries::Delivery;
use crate::solution::fault::{Fault, fail, require};
use crate::solution::job_list::JobList;

/// `ends` holds the end of each job.
pub(super) fn check(
    solution: &Solution,
    jobs: &JobList,
    objective: Objective,
    ends: &[Instant],
    leeway: Leeway,
) -> Result<(), Fault> {
    let Some(stated) = solution.makespan else { fail!(Result, "no makespan is stated") };
    let last = value(jobs, Objective::Makespan, ends);
    require!(
        stated == last.stated || last.is(stated, leeway),
        Result,
        "the last operation ends at {}, not at {}",
        shown(&last.exact, stated),
        Figure(stated)
    );
    match solution.value {
        None if objective == Objective::Makespan => {}
        None => fail!(Result, "no value is stated for the objective {objective}"),
        Some(stated) => {
            let value = value(jobs, objective, ends);
            require!(
                value.is(stated, leeway),
                Result,
                "the {objective} value is {}, not {}",
                shown(&value.exact, stated),
                Figure(stated)
            );
        }
    }
    if solution.jobs.is_empty() { Ok(()) } else { deliveries(&solution.jobs, jobs, ends, leeway) }
}

fn value(jobs: &JobList, objective: Objective, ends: &[Instant]) -> Instant {
    let mut value = Instant::default();
    for (job, end) in ends.iter().enumerate() {
        let cost =
            if objective.is_tardiness() { &tardiness(due_date(jobs, job), end) } else { end };
        if objective.is_total() {
            let priority = jobs.instance.jobs().priority(jobs.number(job));
            value.stated += priority * cost.stated;
            value.exact += decimal(priority) * &cost.exact;
            value.blur += priority * cost.blur;
        } else {
            value.raise_to(cost);
        }
    }
    value
}

fn due_date(jobs: &JobList, job: usize) -> Option<f64> {
    jobs.instance.jobs().due_date(jobs.number(job))
}

fn tardiness(due_date: Option<f64>, end: &Instant) -> Instant {
    let late = |due: f64| Instant {
        stated: (end.stated - due).max(0.0),
        exact: (&end.exact - decimal(due)).max(BigDecimal::zero()),
        blur: end.blur,
    };
    due_date.map(late).unwrap_or_default()
}

fn deliveries(
    stated: &[Delivery],
    jobs: &JobList,
    ends: &[Instant],
    leeway: Leeway,
) -> Result<(), Fault> {
    let mut unlisted: HashMap<_, usize> = jobs.ids.iter().zip(0..).collect();
    for &Delivery { job: ref id, end, due, tardiness: late } in stated {
        let Some(job) = unlisted.remove(id) else {
            fail!(Result, "the list of jobs has {id:?} twice, or the plan has no such job")
        };
        let (true_end, true_due) = (&ends[job], due_date(jobs, job));
        require!(
            true_end.is(end, leeway),
            Result,
            "{id:?} ends at {}, not at {}",
            shown(&true_end.exact, end),
            Figure(end)
        );
        let worded =
            |due: Option<f64>| due.map_or("none".to_owned(), |due| Figure(due).to_string());
        require!(
            due == true_due,
            Result,
            "the due date of {id:?} is {} in the instance, and {} in the solution",
            worded(true_due),
            worded(due)
        );
        let truly_late = tardiness(true_due, true_end);
        require!(
            truly_late.is(late, leeway),
            Result,
            "{id:?} is late by {}, not by {}",
            shown(&truly_late.exact, late),
            Figure(late)
        );
    }
    match unlisted.into_values().min() {
        Some(job) => fail!(Result, "the list of jobs lacks {:?}", jobs.ids[job]),
        None => Ok(()),
    }
}
