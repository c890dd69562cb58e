//! Crews, skipped stages, objectives, closures and progress, through the one front door.

#[path = "../../../hybrid-shop/src/tests/cases.rs"]
pub(crate) mod cases;

use brute::General;
use flowshop::{
    Algorithm, Closure, Error, Jobs, Objective, Options, Outcome, Record, RecordFault, Setup,
    Status, improve, run, solve,
};

use self::cases::{for_shops, jobs_of, rules_of, steps_of};
use crate::counted;

fn options(general: &General) -> Options {
    counted()
        .rules(rules_of(general))
        .permutation(general.one_order)
        .objective(general.objective.parse().unwrap())
}

fn replayed(general: &General, outcome: &Outcome) -> u128 {
    let value = general
        .replayed(&Vec::from_iter(0..general.line.times.len()), &steps_of(outcome.schedule()));
    assert_eq!(outcome.value(), value as f64);
    value
}

#[test]
fn every_combination_of_rules_is_proved_at_the_optimum_of_enumeration() {
    for_shops(2500, |general, _| {
        let outcome = solve(&jobs_of(general), &options(general));
        assert_eq!(
            (replayed(general, &outcome), outcome.status()),
            (general.optimum(), Status::Optimal),
            "{general:?}"
        );
        let path = outcome.schedule().critical_path();
        assert!(path.last().map_or(0.0, |last| last.end) == outcome.makespan(), "{general:?}");
    });
}

#[test]
fn any_limit_gives_a_valid_schedule_and_bound_and_a_start_is_never_made_worse() {
    for_shops(1500, |general, rng| {
        let (jobs, optimum) = (jobs_of(general), general.optimum());
        let limited =
            options(general).work_limit(1 << rng.u32(..16)).memory_limit(1 << rng.u32(8..30));
        let algorithm =
            [Algorithm::Auto, Algorithm::Neh, Algorithm::IteratedGreedy, Algorithm::BranchAndBound]
                [rng.usize(..4)];
        let first = run(algorithm, &jobs, &limited).unwrap();
        assert!(first.lower_bound() <= optimum as f64 && optimum <= replayed(general, &first));
        let again = improve(&jobs, first.schedule(), &options(general).work_limit(0)).unwrap();
        assert!(replayed(general, &again) <= replayed(general, &first), "{general:?}");
    });
}

#[test]
fn planning_again_from_any_moment_of_a_proved_plan_is_never_worse() {
    for_shops(1200, |general, rng| {
        if general.takes_progress() && general.now.is_none() {
            let (plan, mut later) = (solve(&jobs_of(general), &options(general)), general.clone());
            later.record(&steps_of(plan.schedule()), rng.u64(..=plan.makespan() as u64));
            let again = solve(&jobs_of(&later), &options(&later));
            let (before, after) = (replayed(general, &plan), replayed(&later, &again));
            assert!(if general.one_order { after <= before } else { after == before }, "{later:?}");
        }
    });
}

#[test]
fn claims_hold_for_the_true_numbers_however_many_digits_they_have() {
    for_shops(400, |general, rng| {
        let objective = ["makespan", "total-completion"][rng.usize(..2)];
        // Thirds are rounded as they are read, so the optimum is near a third of that in whole numbers.
        let thirds = general.line.times.iter().map(|row| {
            row.iter().map(|&time| time as f64 / 3.0 + 1e-9 * rng.f64()).collect::<Vec<_>>()
        });
        let whole = General {
            closures: Vec::new(),
            calendar_lags: None,
            now: None,
            records: Vec::new(),
            skip_zeros: false,
            ..general.clone()
        };
        let mut whole = General { objective, ..whole };
        (whole.line.families, whole.line.lags, whole.line.releases) = (None, None, None);
        let jobs =
            Jobs::new(thirds.collect::<Vec<_>>()).unwrap().with_crews(whole.crews.clone()).unwrap();
        let outcome =
            solve(&jobs.with_priorities(whole.priorities.clone()).unwrap(), &options(&whole));
        let (optimum, margin) = (whole.optimum() as f64 / 3.0, 1e-4 + 1e-12 * outcome.value());
        assert!(
            (outcome.value() - optimum).abs() <= margin
                && (outcome.value() - margin..=outcome.value()).contains(&outcome.lower_bound())
        );
    });
}

#[test]
fn a_huge_setup_forbids_a_changeover_and_costs_no_precision() {
    let setups = [Setup::new(0, 1, 1e300), Setup::new(1, 0, 0.25)];
    let jobs = Jobs::new([[0.5, 1.0], [2.0, 1.0], [0.5, 1.0]]).unwrap().with_crews([2, 1]).unwrap();
    let outcome = solve(&jobs.with_setups([0, 1, 0], setups).unwrap(), &counted());
    assert_eq!((outcome.makespan(), outcome.status()), (5.25, Status::Optimal));
}

#[test]
fn more_crews_than_jobs_cost_no_work() {
    let jobs = Jobs::new((0..2000).map(|job| [1 + job % 7, 3, 1 + job % 5])).unwrap();
    let [just_enough, very_many] = [2000, usize::MAX]
        .map(|crews| solve(&jobs.clone().with_crews([crews; 3]).unwrap(), &counted()));
    assert_eq!((very_many.makespan(), very_many.status()), (15.0, Status::Optimal));
    assert_eq!(just_enough.verdict().work, very_many.verdict().work);
}

#[test]
fn what_has_no_meaning_is_refused() {
    let jobs = || Jobs::new([[2, 3], [4, 1]]).unwrap();
    assert_eq!(jobs().with_crews([2, 0]), Err(Error::NoCrew { machine: 1 }));
    let fault = |records: &[Record]| match jobs().with_progress(5, records.to_vec()) {
        Err(Error::Record { entry, fault }) => (entry, fault),
        other => panic!("{other:?}"),
    };
    assert_eq!(fault(&[Record::new(2, 0, 0)]), (0, RecordFault::Unknown));
    assert_eq!(fault(&[Record::new(0, 0, 3).until(2)]), (0, RecordFault::EndsBeforeStart));
    assert_eq!(fault(&[Record::new(0, 0, 6)]), (0, RecordFault::StartsAfterNow));
    assert_eq!(fault(&[Record::new(0, 0, 1), Record::new(1, 0, 2)]), (1, RecordFault::CrewIsBusy));
    assert_eq!(fault(&[Record::new(0, 1, 1)]), (0, RecordFault::EarlierStageMissing));

    let closed = jobs().with_closures([Closure::new(0, 1, 2)]).unwrap();
    let error = run(Algorithm::Auto, &closed, &counted().no_wait(true)).unwrap_err();
    assert_eq!(solve(&closed, &counted().no_wait(true)).refusal(), Some(&error));
    assert!(error.to_string().contains("the no-wait rule and closures"));
    let tardiness = counted().objective(Objective::MaxTardiness);
    assert_eq!(
        run(Algorithm::Auto, &jobs(), &tardiness),
        Err(Error::NoDueDates(Objective::MaxTardiness))
    );
    let refused = run(Algorithm::Johnson, &jobs().with_crews([2, 1]).unwrap(), &counted());
    assert_eq!(refused, Err(Error::RuleNotCovered { algorithm: "johnson", rule: "several crews" }));
}

#[test]
fn the_new_flags_change_nothing_where_they_have_nothing_to_act_on() {
    let (jobs, options) = (flowshop::taillard(11).unwrap(), counted().work_limit(2_000_000));
    let same = jobs.clone().with_crews([1; 10]).unwrap().with_due_dates([Some(0.001); 20]).unwrap();
    let flagged = solve(&same, &options.clone().skip_zeros(true).any_order(true));
    assert_eq!(flagged.schedule(), solve(&jobs, &options).schedule());
}
