//! The same problem with one crew more, and one fewer, at each stage in turn.

use std::collections::BTreeSet;

use flowshop::{Jobs, Record};
use pathshop_message::{Message, hint, message};

use super::further::{Run, outdone};
use super::{Draft, Refusal, Request, Solution, Starts, WhatIf, run};
use crate::Instance;

/// What a [what-if](Request::what_if) changes. As text, it is the value of its flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Variation {
    /// One more crew at each stage in turn, and one fewer where there are several.
    Crews,
}

/// Adds the rows to a solution that has a plan, and a warning for each run that cannot be made.
pub(super) fn add(
    draft: &mut Draft,
    instance: &Instance,
    request: &Request,
) -> Result<(), Refusal> {
    let mut has_other_order = false;
    for (stage, machine) in instance.machines().iter().enumerate() {
        let own = instance.jobs().crews(stage);
        for crews in [own.checked_add(1), (own > 1).then(|| own - 1)].into_iter().flatten() {
            let run = Run::WhatIf { machine: machine.clone(), crews };
            let Some(changed) = with_crews(instance, stage, crews) else {
                draft.warn(Some(message!(
                    "there is no what-if for {run}, since the progress leaves none of its crews \
                     free to go"
                )));
                continue;
            };
            let Some(mut further) = request.begin(&run) else {
                draft.warn(Some(message!("the what-if was interrupted before {run}")));
                return Ok(());
            };
            let (main, one_order) = (&draft.solution, run::question(&changed, request).one_order);
            (further.start, further.rules.starts) = (start(main, one_order), Starts::Early);
            let found = run::search(&changed, &further)?.solution;
            has_other_order |= one_order != main.permutation;
            let (row, warning) =
                (WhatIf::new(machine, crews, &found, main), outdone(main, &run, &found));
            draft.solution.what_if.extend(row);
            draft.warn(warning.filter(|_| crews < own));
        }
    }
    draft.warn(has_other_order.then(other_order));
    Ok(())
}

/// The instance with so many crews at a stage, unless its recorded work needs more.
fn with_crews(instance: &Instance, stage: usize, crews: usize) -> Option<Instance> {
    let change = |jobs: Jobs| {
        let count = |other: usize| if other == stage { crews } else { jobs.crews(other) };
        let counts = Vec::from_iter((0..jobs.machines()).map(count));
        match jobs.now().filter(|_| crews < jobs.crews(stage)) {
            Some(now) => {
                let records = records_on(&jobs, stage);
                jobs.with_progress(now, records)?.with_crews(counts)
            }
            None => jobs.with_crews(counts),
        }
    };
    instance.clone().with_conditions(change).ok()
}

/// The records, with those of one stage on as few crews as changes nothing.
///
/// A crew that has not worked can go. So can any crew that is idle, whose finished work is then
/// handed to the first crew. With setups it must stay, since that would change the first crew's next one.
fn records_on(jobs: &Jobs, stage: usize) -> Vec<Record> {
    let of_stage = jobs.records().iter().filter(|record| record.machine == stage);
    let staying = of_stage.filter(|record| record.end.is_none() || jobs.has_setups());
    let staying: BTreeSet<usize> = staying.filter_map(|record| record.crew).collect();
    let staying = Vec::from_iter(staying);
    let renumbered = |&record: &Record| match record.crew.filter(|_| record.machine == stage) {
        Some(crew) => record.by(staying.binary_search(&crew).unwrap_or(0)),
        None => record,
    };
    jobs.records().iter().map(renumbered).collect()
}

/// The main plan as a start. Each operation names its crew, so that one more crew cannot change a setup.
/// Where the run asks for one order and the plan need not have one, only its path counts.
fn start(main: &Solution, one_order: bool) -> Option<Solution> {
    let mut start = main.clone();
    start.alternatives.clear();
    if one_order && !main.permutation {
        start.schedule = None;
    }
    for operation in start.schedule.iter_mut().flatten().flat_map(|lane| &mut lane.operations) {
        operation.crew.get_or_insert(1);
    }
    (!start.is_empty()).then_some(start)
}

fn other_order() -> Message {
    message!(
        "the what-if also changes whether jobs may overtake each other, since release dates, lags \
         and setups forbid that only where every stage has one crew; to compare the crews alone, \
         give {} or {}",
        hint!("permutation"),
        hint!("any-order")
    )
}
