//! The rules of a schedule, from its lists of operations to the figures that it states.

use std::collections::{HashMap, HashSet};

use shop_model::Objective;

use super::exact::Leeway;
use super::results;
use super::timing::Replay;
use crate::solution::data::{Lane, Solution};
use crate::solution::fault::{Fault, fail};
use crate::solution::job_list::JobList;
use crate::solution::orders;
use crate::solution::replay::{unfit, vet_crews};
use crate::{Figure, Instance};

pub(super) fn check(instance: &Instance, solution: &Solution) -> Result<(), Fault> {
    let (jobs, lanes) = (JobList::new(instance, solution)?, solution.lanes()?);
    let objective = solution.schedule_objective().unwrap_or(Objective::Makespan);
    solution.line_rules().vet(instance.jobs(), objective).map_err(unfit)?;
    holds_the_recorded_arcs(&jobs)?;
    let orders = orders::listed(lanes, &jobs)?;
    let one_order = solution.one_order(&jobs, &orders)?;
    vet_crews(instance, lanes)?;

    let mut operations = vec![None; jobs.ids.len() * lanes.len()];
    for (stage, (lane, order)) in lanes.iter().zip(&orders).enumerate() {
        for (operation, job) in lane.operations.iter().zip(order) {
            operations[job * lanes.len() + stage] = Some(operation);
        }
    }
    let of_job = |job: usize| &operations[job * lanes.len()..][..lanes.len()];
    let leeway = leeway(solution, &jobs, lanes, &orders);
    let mut replay = Replay::new(&jobs, &solution.rules, leeway);
    (0..jobs.ids.len()).try_for_each(|job| replay.recorded_work(job, of_job(job)))?;
    // Each operation comes after all that it waits for. Under blocking, that includes the next start
    // of the job before it, and blocking asks for one order.
    let mut run = |job: usize, stage: usize| match of_job(job)[stage] {
        Some(operation) if jobs.is_open(job, stage) => replay.open_work(job, stage, operation),
        _ => Ok(()),
    };
    match one_order {
        Some(order) => {
            order
                .iter()
                .try_for_each(|&job| (0..lanes.len()).try_for_each(|stage| run(job, stage)))?;
        }
        None => {
            for (stage, order) in orders.iter().enumerate() {
                order.iter().try_for_each(|&job| run(job, stage))?;
            }
        }
    }
    lanes.iter().try_for_each(|lane| is_listed_as_it_starts(solution, lane))?;
    results::check(solution, &jobs, objective, &replay.into_ends(), leeway)
}

/// A path must hold every arc on which work has begun.
fn holds_the_recorded_arcs(jobs: &JobList) -> Result<(), Fault> {
    let (Instance::Network(network), Some(arcs)) = (jobs.instance, &jobs.arcs) else {
        return Ok(());
    };
    let on_the_path: HashSet<_> = arcs.iter().collect();
    match network.all_jobs().records().iter().find(|record| !on_the_path.contains(&record.job)) {
        Some(record) => {
            fail!(
                Progress,
                "work on {:?} has begun, and the path leaves it out",
                network.arc(record.job).id
            )
        }
        None => Ok(()),
    }
}

/// The rules of order are judged on the lists, so these must be in the order of the starts.
fn is_listed_as_it_starts(solution: &Solution, lane: &Lane) -> Result<(), Fault> {
    let Some([ahead, behind]) =
        lane.operations.windows(2).find(|pair| pair[1].start < pair[0].start)
    else {
        return Ok(());
    };
    let fault = format!(
        "{:?} starts at {} on {:?}, before {:?}, which is listed ahead of it and starts at {}",
        behind.job,
        Figure(behind.start),
        lane.machine,
        ahead.job,
        Figure(ahead.start)
    );
    if solution.permutation { fail!(Permutation, "{fault}") } else { fail!(Form, "{fault}") }
}

/// How far a figure may lie from its exact value, given all the times that the schedule adds up.
fn leeway(solution: &Solution, jobs: &JobList, lanes: &[Lane], orders: &[Vec<usize>]) -> Leeway {
    let of_stage = |stage: usize| {
        let mut last_jobs = HashMap::new();
        orders[stage].iter().zip(&lanes[stage].operations).flat_map(move |(&job, operation)| {
            let earlier = last_jobs.insert(operation.crew.unwrap_or(1), job);
            let setup = earlier.map_or(0.0, |earlier| jobs.setup(stage, earlier, job));
            [jobs.time(job, stage), jobs.lag(job, stage), setup]
        })
    };
    let releases = (0..jobs.ids.len()).map(|job| jobs.release(job));
    Leeway::new((0..lanes.len()).flat_map(of_stage).chain(releases), solution.rounding)
}
