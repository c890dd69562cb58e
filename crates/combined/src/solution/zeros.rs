//! The warning about a time of zero that was probably meant as a stage to skip.

use std::collections::HashSet;

use flowshop::Jobs;
use pathshop_message::{Message, hint, message, quoted};

/// Names the first zero at which a job has a setup or a lag, which it would not have if it skipped
/// that stage. Takes O(nm) time and a pass over the setups.
pub(super) fn warning(jobs: &Jobs, ids: &[String], machines: &[String]) -> Option<Message> {
    if !jobs.has_setups() && !jobs.has_lags() && !jobs.has_calendar_lags() {
        return None;
    }
    let setups = jobs.setups().filter(|setup| setup.time > 0.0);
    let with_setups: HashSet<_> =
        setups.flat_map(|setup| [setup.from, setup.to].map(|it| (it, setup.machine))).collect();
    let cost = |job: usize, stage: usize| {
        let has_setup =
            |family| [None, Some(stage)].iter().any(|&on| with_setups.contains(&(family, on)));
        let has_lag = |after| jobs.lag(job, after) > 0.0 || jobs.calendar_lag(job, after) > 0.0;
        // The lag before a stage stays when the job skips it, unless the job has no work after it.
        let is_last = || (stage..machines.len()).all(|later| jobs.time(job, later) == 0.0);
        if jobs.family(job).is_some_and(has_setup) {
            Some("setups")
        } else {
            (has_lag(stage) || stage > 0 && has_lag(stage - 1) && is_last()).then_some("a lag")
        }
    };
    let cells = (0..jobs.len()).flat_map(|job| (0..machines.len()).map(move |stage| (job, stage)));
    let zeros = cells.filter(|&(job, stage)| jobs.time(job, stage) == 0.0);
    let mut costly = zeros.filter_map(|(job, stage)| Some((job, stage, cost(job, stage)?)));
    let (job, stage, cost) = costly.next()?;
    let others = match costly.count() {
        0 => String::new(),
        1 => ", and one more zero is like it".to_owned(),
        more => format!(", and {more} more zeros are like it"),
    };
    let (job, machine) = (quoted(&ids[job]), quoted(&machines[stage]));
    Some(message!(
        "{job} takes no time on {machine}, which still costs it {cost}{others}; if a zero means that \
         the job skips the stage, give {}",
        hint!("skip-zeros")
    ))
}
