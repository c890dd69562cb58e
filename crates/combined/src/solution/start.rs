//! From an earlier solution to a schedule of today's jobs, for a search to start from.

use std::collections::HashMap;

use flowshop::{Jobs, Order, Schedule};
use shop_model::general::Question;

use super::{Lane, Refusal, Solution};
use crate::Instance;

/// The jobs of a stage in order, each perhaps with its crew.
type Entries = Vec<(usize, Option<usize>)>;

/// Refuses a solution that is not one of this instance. With progress, jobs may be new or gone.
pub(super) fn vet(instance: &Instance, start: &Solution) -> Result<(), Refusal> {
    let has_its_stages =
        |lanes: &Vec<Lane>| lanes.iter().map(|it| &it.machine).eq(instance.machines());
    let is_replanned = instance.jobs().now().is_some()
        && start.path.is_some() == matches!(instance, Instance::Network(_))
        && start.schedule.as_ref().is_some_and(has_its_stages);
    if is_replanned { Ok(()) } else { Ok(start.orders(instance).map(drop)?) }
}

/// The jobs with these ids in the orders and on the crews of an earlier solution. A job that it has
/// not scheduled comes last.
pub(super) fn schedule(
    earlier: &Solution,
    jobs: &Jobs,
    ids: &[String],
    question: Question,
) -> Result<Schedule, flowshop::Error> {
    let lanes = earlier.schedule.as_deref().unwrap_or_default();
    let mut stages = entries(lanes, jobs, ids);
    let timed =
        |stages: &[Entries]| Schedule::by_stage(jobs, question.rules, question.one_order, stages);
    if question.rules.order == Order::Free {
        match timed(&stages) {
            // Operations that the earlier plan lacks can stand where they contradict its one order.
            Err(flowshop::Error::StartNotPermutation) if may_differ(lanes, jobs) => {}
            outcome => return outcome,
        }
    }
    let mut places = Vec::from_iter(0..jobs.len());
    if question.rules.order == Order::Free {
        stages[0].iter().enumerate().for_each(|(place, &(job, _))| places[job] = place);
    }
    stages.iter_mut().for_each(|entries| entries.sort_by_key(|&(job, _)| places[job]));
    timed(&stages)
}

fn may_differ(lanes: &[Lane], jobs: &Jobs) -> bool {
    jobs.now().is_some() || lanes.iter().any(|lane| lane.operations.len() != jobs.len())
}

/// Every job at every stage. One that the earlier plan has elsewhere stands where it passed by.
fn entries(lanes: &[Lane], jobs: &Jobs, ids: &[String]) -> Vec<Entries> {
    let numbers: HashMap<&String, usize> = ids.iter().zip(0..).collect();
    let mut passes_at = vec![f64::INFINITY; ids.len()];
    for operation in lanes.iter().rev().flat_map(|lane| &lane.operations) {
        numbers.get(&operation.job).inspect(|&&job| passes_at[job] = operation.start);
    }
    let stage = |stage: usize| {
        let (mut timed, mut is_listed) = (Vec::new(), vec![false; ids.len()]);
        // The list gives the order, whatever its times say.
        let mut latest = 0.0_f64;
        for operation in lanes.get(stage).map_or(&[][..], |lane| &lane.operations) {
            let Some(&job) = numbers.get(&operation.job).filter(|&&job| !is_listed[job]) else {
                continue;
            };
            let crew = operation.crew.filter(|crew| (1..=jobs.crews(stage)).contains(crew));
            (latest, is_listed[job], passes_at[job]) =
                (latest.max(operation.start), true, operation.end);
            timed.push((latest, (job, crew.map(|crew| crew - 1))));
        }
        let unlisted = (0..ids.len()).filter(|&job| !is_listed[job]);
        timed.extend(unlisted.map(|job| (passes_at[job], (job, None))));
        timed.sort_by(|one, other| one.0.total_cmp(&other.0));
        timed.into_iter().map(|(_, entry)| entry).collect()
    };
    (0..jobs.machines()).map(stage).collect()
}
