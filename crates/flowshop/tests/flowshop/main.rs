//! The flow shop algorithms against enumeration.

mod exact;
mod kernels;
mod limits;
mod rules;
mod schedules;

use brute::{Rng, Rows};
use flowshop::{Jobs, Schedule};

fn random_shop(
    rng: &mut Rng,
    jobs: std::ops::RangeInclusive<usize>,
    machines: std::ops::RangeInclusive<usize>,
) -> (Rows, Jobs) {
    let (count, machines) = (rng.usize(jobs), rng.usize(machines));
    let rows = brute::random_rows(rng, count, machines);
    let jobs = Jobs::new(&rows).unwrap();
    (rows, jobs)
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
