//! Random general shops as jobs and questions. The tests of `flowshop` and `combined` use this file too.

use brute::{General, Rng, Step};
use shop_model::{Closure, Jobs, Order, Record, Rules, Schedule, Setup};

/// Runs a test on random shops that enumeration can solve. Some of them have progress.
pub(crate) fn for_shops(count: u64, mut test: impl FnMut(&General, &mut Rng)) {
    brute::for_seeds(count, |rng| {
        let (jobs, stages) =
            [(1, 3), (2, 4), (3, 2), (3, 3), (3, 3), (4, 1), (4, 2), (4, 2), (5, 1)]
                [rng.usize(..9)];
        let mut general = General::random(rng, jobs, stages);
        if general.takes_progress() && rng.u8(..3) == 0 {
            general.record_any(&Vec::from_iter(0..jobs), rng);
        }
        test(&general, rng);
    });
}

pub(crate) fn jobs_of(general: &General) -> Jobs {
    let line = &general.line;
    let mut jobs = Jobs::new(&line.times).unwrap();
    if let Some(families) = line.families.clone() {
        let setup = |(&(from, to, machine), &time): (&(usize, usize, Option<usize>), &u64)| {
            machine.into_iter().fold(Setup::new(from, to, time), Setup::on)
        };
        jobs = jobs.with_setups(families, line.setups.iter().map(setup)).unwrap();
    }
    jobs = line
        .releases
        .iter()
        .fold(jobs, |jobs, releases| jobs.with_releases(releases.clone()).unwrap());
    with_conditions(
        general,
        line.lags.iter().fold(jobs, |jobs, lags| jobs.with_lags(lags).unwrap()),
    )
}

pub(crate) fn with_conditions(general: &General, jobs: Jobs) -> Jobs {
    let mut jobs = jobs.with_crews(general.crews.clone()).unwrap();
    jobs = general
        .calendar_lags
        .iter()
        .fold(jobs, |jobs, lags| jobs.with_calendar_lags(lags, general.breaks.clone()).unwrap());
    let record = |&(Step { job, stage, crew, start, end }, is_running): &(Step, bool)| {
        let record = Record::new(job, stage, start).by(crew);
        if is_running { record } else { record.until(end) }
    };
    jobs = general.now.iter().fold(jobs, |jobs, &now| {
        jobs.with_progress(now, general.records.iter().map(record)).unwrap()
    });
    let closures =
        general.closures.iter().map(|&(stage, start, end)| Closure::new(stage, start, end));
    let jobs =
        jobs.with_closures(closures).unwrap().with_due_dates(general.due_dates.clone()).unwrap();
    jobs.with_priorities(general.priorities.clone()).unwrap()
}

pub(crate) fn rules_of(general: &General) -> Rules {
    let order = if general.line.fixed { Order::Fixed } else { Order::Free };
    let rules =
        Rules::default().order(order).no_wait(general.line.no_wait).blocking(general.line.blocking);
    rules.skip_zeros(general.skip_zeros).any_order(true)
}

/// The operations that were planned, stage after stage.
pub(crate) fn steps_of(schedule: &Schedule) -> Vec<Step> {
    let operations = (0..schedule.machines()).flat_map(|stage| schedule.operations(stage));
    let step = |it: shop_model::Operation| Step {
        job: it.job,
        stage: it.machine,
        crew: it.crew,
        start: it.start as u64,
        end: it.end as u64,
    };
    operations.filter(|operation| !operation.is_recorded).map(step).collect()
}
