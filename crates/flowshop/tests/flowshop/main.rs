//! The flow shop algorithms against enumeration.

mod cases;
mod exact;
mod general;
mod limits;
mod lines;
mod rounding;
mod rules;
mod schedules;
mod sevastianov;
mod slack;
mod subproblems;

use std::ops::RangeInclusive;

use brute::{Rng, Rows};
use flowshop::{Jobs, Options, Schedule};
use proptest::prelude::any;

/// Far more work than any proof in these tests needs.
const AMPLE_WORK: u64 = 20_000_000_000;

/// Options under which a result depends neither on the clock nor on the number of cores.
fn counted() -> Options {
    Options::default().work_limit(AMPLE_WORK).threads(2)
}

/// Runs a test on so many random shops, each with a source of further random choices.
fn for_shops(
    cases: u32,
    jobs: RangeInclusive<usize>,
    machines: RangeInclusive<usize>,
    test: impl Fn(Rows, Jobs, &mut Rng),
) {
    cases::for_cases(cases, (cases::shops(jobs, machines), any::<u64>()), |(rows, seed)| {
        let jobs = Jobs::new(&rows).unwrap();
        test(rows, jobs, &mut Rng::with_seed(seed));
    });
}

/// The makespan, after checking it against an independent replay of the orders.
fn replayed(rows: &Rows, schedule: &Schedule) -> u64 {
    let orders = || (0..schedule.machines()).map(|machine| schedule.order(machine));
    assert!(Schedule::new(&Jobs::new(rows).unwrap(), orders()).is_ok());
    let makespan = brute::makespan(rows, orders());
    assert_eq!(makespan as f64, schedule.makespan());
    makespan
}

fn shuffled(rng: &mut Rng, count: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    rng.shuffle(&mut order);
    order
}
