use std::sync::{Arc, Mutex};
use std::time::Duration;

use brute::{any_order_optimum, permutation_optimum};
use flowshop::{
    Algorithm, Cancel, Error, Jobs, Options, Schedule, Setup, Status, Stop, solve, taillard,
};

use crate::{counted, for_shops, replayed, shuffled};

#[test]
fn any_work_limit_gives_a_valid_schedule_and_bound() {
    for_shops(400, 3..=4, 3..=9, |rows, jobs, rng| {
        for (permutation, optimum) in
            [(true, permutation_optimum(&rows)), (false, any_order_optimum(&rows))]
        {
            let outcome =
                solve(&jobs, &counted().permutation(permutation).work_limit(1 << rng.u32(..17)));
            assert!(
                outcome.lower_bound() <= optimum as f64
                    && optimum <= replayed(&rows, outcome.schedule())
            );
            assert_eq!(outcome.stopped_by().is_none(), outcome.status() == Status::Optimal);
        }
    });
}

#[test]
fn a_work_limit_repeats_exactly() {
    let jobs = taillard(51).unwrap();
    for (threads, permutation) in [(1, true), (2, false), (5, true)] {
        let options =
            counted().permutation(permutation).threads(threads).seed(7).work_limit(20_000_000);
        let [first, second] = [(); 2].map(|()| solve(&jobs, &options));
        assert_eq!(
            (first.schedule(), first.lower_bound()),
            (second.schedule(), second.lower_bound())
        );
        assert_eq!(
            (first.verdict().work, first.stopped_by()),
            (second.verdict().work, Some(Stop::Work))
        );
    }
}

#[test]
fn each_limit_is_named_as_the_reason() {
    let jobs = taillard(51).unwrap();
    let reason = |options: Options| solve(&jobs, &options).stopped_by();
    assert_eq!(reason(counted().time_limit(Duration::ZERO)), Some(Stop::Time));
    assert_eq!(reason(counted().gap_limit(0.15)), Some(Stop::Gap));
    assert_eq!(reason(counted().memory_limit(1000)), Some(Stop::Memory));
    let handle = Cancel::new();
    assert_eq!(
        reason(counted().cancel(handle.clone()).on_progress(move |_| handle.cancel())),
        Some(Stop::Interrupt)
    );
}

#[test]
fn progress_only_improves_and_ends_at_the_result() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let options =
        counted().work_limit(5_000_000).on_progress(move |now| log.lock().unwrap().push(now));
    let outcome = solve(&taillard(21).unwrap(), &options);
    let seen = seen.lock().unwrap();
    assert!(
        seen.len() > 1
            && seen
                .windows(2)
                .all(|p| p[1].best <= p[0].best && p[1].lower_bound >= p[0].lower_bound)
    );
    assert_eq!(seen[seen.len() - 1].best, Some(outcome.makespan()));
}

#[test]
fn a_cut_off_is_beaten_or_proved() {
    for_shops(300, 2..=4, 3..=7, |rows, jobs, rng| {
        let optimum = any_order_optimum(&rows) as f64;
        let cut_off = (optimum + f64::from(rng.i32(-6..4)) / 2.0).max(0.0);
        let outcome = solve(&jobs, &counted().cut_off(cut_off));
        assert!(outcome.stopped_by().is_none() && outcome.lower_bound() <= optimum);
        assert!(if optimum < cut_off {
            outcome.makespan() == optimum
        } else {
            outcome.lower_bound() >= cut_off
        });
    });
}

#[test]
fn a_start_is_never_made_worse() {
    let jobs = taillard(21).unwrap();
    let start = solve(&jobs, &counted().work_limit(20_000_000));
    assert!(!start.schedule().is_permutation());
    let again =
        |options: Options| flowshop::improve(&jobs, start.schedule(), &options.work_limit(1));
    assert_eq!(again(counted()).unwrap().makespan(), start.makespan());
    assert_eq!(again(counted().permutation(true)), Err(Error::StartNotPermutation));
    assert!(flowshop::improve(&taillard(1).unwrap(), start.schedule(), &counted()).is_err());
}

#[test]
fn a_start_with_several_orders_is_never_made_worse() {
    for_shops(300, 2..=9, 1..=5, |rows, jobs, rng| {
        // The best permutation, with other orders on the outer machines where that costs nothing.
        let best = solve(&jobs, &counted().permutation(true));
        let mut orders = vec![best.schedule().order(0).to_vec(); jobs.machines()];
        for machine in [0, jobs.machines() - 1].repeat(10) {
            let mut changed = orders.clone();
            changed[machine].swap(rng.usize(..rows.len()), rng.usize(..rows.len()));
            if Schedule::new(&jobs, &changed).unwrap().makespan() == best.makespan() {
                orders = changed;
            }
        }
        let start = Schedule::new(&jobs, orders).unwrap();
        let options = counted().time_limit(Duration::ZERO);
        let outcome = flowshop::improve(&jobs, &start, &options).unwrap();
        assert!(outcome.makespan() <= start.makespan());
        assert!(outcome.schedule().is_permutation());
    });
}

#[test]
fn very_many_jobs_get_a_far_better_order_than_chance() {
    let rng = &mut brute::Rng::with_seed(1);
    let jobs = Jobs::new((0..20_000).map(|_| [(); 10].map(|()| rng.u32(1..100)))).unwrap();
    let outcome = solve(&jobs, &counted().work_limit(30_000_000));
    let chance = Schedule::permutation(&jobs, shuffled(rng, jobs.len())).unwrap().makespan();
    assert!(3.0 * (outcome.makespan() - outcome.lower_bound()) < chance - outcome.lower_bound());
}

#[test]
fn under_every_rule_the_search_is_soon_as_good_as_neh() {
    let rng = &mut brute::Rng::with_seed(1);
    let count = 600;
    let plain = Jobs::new((0..count).map(|_| [(); 5].map(|()| rng.u32(1..100)))).unwrap();
    let released = plain.clone().with_releases((0..count).map(|_| rng.u32(..20_000))).unwrap();
    let lagged =
        plain.clone().with_lags((0..count).map(|_| [(); 4].map(|()| rng.u32(..99)))).unwrap();
    let setups = (0..400).map(|pair| Setup::new(pair / 20, pair % 20, rng.u32(..50)));
    let with_setups = plain.clone().with_setups((0..count).map(|job| job % 20), setups).unwrap();
    for (jobs, options) in [
        (&plain, counted().no_wait(true)),
        (&plain, counted().blocking(true)),
        (&released, counted()),
        (&lagged, counted()),
        (&with_setups, counted()),
        (&with_setups, counted().no_wait(true)),
    ] {
        let neh = flowshop::run(Algorithm::Neh, jobs, &options).unwrap();
        let searched = solve(jobs, &options.work_limit(3 * neh.verdict().work));
        assert!(searched.makespan() <= neh.makespan(), "{searched:?}");
    }
}
