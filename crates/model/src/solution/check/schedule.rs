//! The rules of a schedule.

use bigdecimal::BigDecimal;

use super::exact::{Leeway, decimal, shown};
use crate::solution::data::{Lane, Operation, Solution};
use crate::solution::fault::{Fault, Rule, fail, require};
use crate::solution::replay::orders;
use crate::{Figure, Instance};

/// A point in time: as the solution states it, and as it truly is.
#[derive(Clone, Default)]
pub(super) struct Moment {
    pub(super) stated: f64,
    pub(super) exact: BigDecimal,
}

/// Replays the schedule in exact numbers. An operation that is stated to start as its machine or
/// its job becomes free starts at the exact such moment, so no error can pile up from one
/// operation to the next.
pub(super) fn check(instance: &Instance, solution: &Solution) -> Result<(), Fault> {
    let (jobs, lanes) = (solution.jobs(instance)?, solution.lanes()?);
    let orders = orders(lanes, instance.machines(), jobs.ids())?;
    if solution.has_line_rules(instance) {
        solution.keeps_its_order(&orders, jobs.ids())?;
        let (end, leeway) = super::line::check(solution, &jobs, lanes, &orders[0])?;
        return makespan(solution, &end, leeway);
    }
    let (job_count, jobs) = (jobs.ids().len(), &jobs);
    let times = (0..job_count).flat_map(|job| (0..lanes.len()).map(move |on| jobs.time(job, on)));
    let leeway = Leeway::new(times, solution.rounding);
    // When each job leaves the machine before.
    let mut ready = vec![Moment::default(); job_count];
    let mut free = Moment::default();
    for (index, (Lane { machine, operations }, order)) in lanes.iter().zip(&orders).enumerate() {
        free = Moment::default();
        for (step @ &Operation { job: ref id, start, end }, &job) in operations.iter().zip(order) {
            let time = jobs.time(job, index);
            let exact_end = true_start(start, &free, &ready[job]).map(|at| at + decimal(time));
            let lasts =
                |exact: &BigDecimal| start < 0.0 || leeway.accepts(end, exact, start + time);
            let exact = exact_end.filter(lasts).ok_or_else(|| wrong_length(step, machine, time))?;
            require!(
                start >= free.stated,
                Overlap,
                "{id:?} starts at {} on {machine:?}, which is not free until {}",
                Figure(start),
                Figure(free.stated)
            );
            require!(
                start >= ready[job].stated,
                Precedence,
                "{id:?} starts at {} on {machine:?}, and leaves {:?} only at {}",
                Figure(start),
                lanes[index - 1].machine,
                Figure(ready[job].stated)
            );
            free = Moment { stated: end, exact };
            ready[job].clone_from(&free);
        }
    }
    if solution.permutation {
        solution.keeps_its_order(&orders, jobs.ids())?;
    }
    makespan(solution, &free, leeway)
}

/// The fault of an operation that does not last as long as its job takes on the machine.
pub(super) fn wrong_length(operation: &Operation, machine: &str, time: f64) -> Fault {
    let ([start, end, time], id) =
        ([operation.start, operation.end, time].map(Figure), &operation.job);
    Fault::new(
        Rule::Duration,
        format!("{id:?} runs from {start} to {end} on {machine:?}, and takes {time} there"),
    )
}

/// Holds the stated makespan to the `end` of the last operation.
fn makespan(solution: &Solution, end: &Moment, leeway: Leeway) -> Result<(), Fault> {
    let Some(stated) = solution.makespan else { fail!(Result, "no makespan is stated") };
    require!(
        stated == end.stated || leeway.accepts(stated, &end.exact, end.stated),
        Result,
        "the last operation ends at {}, not at {}",
        shown(&end.exact, stated),
        Figure(stated)
    );
    Ok(())
}

/// The exact start of an operation, given when its machine and its job are free.
fn true_start(stated: f64, machine: &Moment, job: &Moment) -> Option<BigDecimal> {
    let (earliest, exact) = (machine.stated.max(job.stated), (&machine.exact).max(&job.exact));
    stated.is_finite().then(|| {
        if stated == earliest {
            exact.clone()
        } else if stated > earliest {
            decimal(stated).max(exact.clone())
        } else {
            decimal(stated)
        }
    })
}
