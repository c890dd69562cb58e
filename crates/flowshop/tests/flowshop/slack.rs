//! Total floats and compact starts, against trying one tick after another.

use brute::{General, Rng, Step, for_seeds};
use flowshop::{Cancel, Closure, Jobs, Objective, Schedule, solve};

use crate::counted;
use crate::general::cases::{jobs_of, rules_of, steps_of};

/// A shop with any rules and small numbers, and a schedule of it that is often not the best.
fn draw(rng: &mut Rng) -> (General, Jobs, Schedule) {
    let (count, stages) = [(2, 3), (3, 2), (3, 3), (4, 2), (4, 3), (6, 2), (5, 4)][rng.usize(..7)];
    let mut general = General::random(rng, count, stages);
    general.line = general.line.map(|time| time % 7);
    general.due_dates.iter_mut().flatten().for_each(|due| *due %= 40);
    for (_, start, end) in &mut general.closures {
        (*start, *end) = (*start % 25, *start % 25 + *end % 5);
    }
    general.breaks.iter_mut().for_each(|[at, _]| *at %= 25);
    if rng.bool() {
        general.crews.fill(1);
    }
    if general.takes_progress() && rng.u8(..4) == 0 {
        general.record_any(&Vec::from_iter(0..count), rng);
    }
    let (jobs, rules) = (jobs_of(&general), rules_of(&general));
    let options = counted().rules(rules).permutation(general.one_order).work_limit(1000);
    let mut order = Vec::from_iter((0..count).map(|job| (job, None)));
    let orders = (0..stages).map(|_| {
        if !general.one_order {
            rng.shuffle(&mut order);
        }
        order.clone()
    });
    let any = Schedule::by_stage(&jobs, rules, general.one_order, Vec::from_iter(orders)).unwrap();
    let schedule = if rng.bool() { any } else { solve(&jobs, &options).schedule().clone() };
    (general, jobs, schedule)
}

fn objective(general: &General) -> Objective {
    general.objective.parse().unwrap()
}

#[test]
fn the_total_float_is_the_longest_delay_that_does_no_harm() {
    for_seeds(800, |rng| {
        let (general, jobs, early) = draw(rng);
        let schedule = if rng.bool() { early.compact(&jobs, objective(&general)) } else { early };
        let (steps, floats) =
            (steps_of(&schedule), schedule.total_floats(&jobs, objective(&general)));
        let expected = general.total_floats(&steps).into_iter().map(|float| Some(float as f64));
        let found = steps.iter().map(|step| floats[step.stage][step.job]);
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{general:?} {steps:?}");
        assert_eq!(floats.iter().flatten().flatten().count(), steps.len());
    });
}

#[test]
fn compact_starts_keep_every_rule_and_have_the_least_spans() {
    let (mut gains, mut dated_gains) = (0, 0);
    for_seeds(2500, |rng| {
        let (general, jobs, early) = draw(rng);
        let (compact, excess) = early.compact_unless(&jobs, objective(&general), &Cancel::new());
        let (before, after) = (steps_of(&early), steps_of(&compact));
        general.replayed(&Vec::from_iter(0..jobs.len()), &after);
        assert!(general.is_harmless(&before, &after) && excess == 0.0, "{general:?} {after:?}");

        let by_crew = |steps: &[Step]| {
            let mut steps = steps.to_vec();
            steps.sort_by_key(|step| (step.stage, step.crew));
            steps
        };
        for (old, new) in by_crew(&before).iter().zip(by_crew(&after)) {
            assert!((old.job, old.crew) == (new.job, new.crew) && old.start <= new.start);
        }
        if let Some(least) = general.least_spans(&before, 400) {
            assert_eq!(general.spans(&after), least, "{general:?} {before:?} {after:?}");
            let is_dated = !general.closures.is_empty() || general.calendar_lags.is_some();
            gains += u32::from(least < general.spans(&before));
            dated_gains += u32::from(least < general.spans(&before) && is_dated);
        }
    });
    assert!(gains > 400 && dated_gains > 100, "{gains} {dated_gains}");
}

#[test]
fn a_crew_begins_after_a_closure_only_where_that_shortens_the_spans() {
    let jobs = Jobs::new([[1, 2, 1], [9, 2, 1]]).unwrap();
    let starts = |closure: Closure| {
        let jobs = jobs.clone().with_closures([closure]).unwrap();
        let compact =
            Schedule::permutation(&jobs, [0, 1]).unwrap().compact(&jobs, Objective::Makespan);
        [1, 2].map(|stage| compact.operation(0, stage).start)
    };
    assert_eq!(starts(Closure::new(1, 3, 7)), [8.0, 11.0]);
    assert_eq!(starts(Closure::new(1, 7, 9)), [6.0, 11.0]);
}

#[test]
fn a_tiny_time_beside_a_huge_one_keeps_its_float() {
    let jobs = Jobs::new([[1e-15, 3e-15], [1e-15, 1e15]]).unwrap();
    let early = Schedule::permutation(&jobs, [0, 1]).unwrap();
    let floats = early.total_floats(&jobs, Objective::Makespan);
    assert_eq!(floats, [[Some(0.0), Some(2e-15)], [Some(0.0), Some(0.0)]]);
    assert_eq!(early.compact(&jobs, Objective::Makespan).exact_makespan(), early.exact_makespan());
}
