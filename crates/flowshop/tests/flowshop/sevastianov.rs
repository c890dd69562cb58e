//! The vector-sum order. Its bound only says something with many more jobs than machines.

use anytime::search::Limits;
use brute::{Rng, Rows};
use flowshop::subproblem::vector_sum_order;
use flowshop::{Algorithm, Control, Error, Jobs, Stop};
use proptest::prelude::any;

use crate::cases::for_cases;
use crate::{counted, replayed};

/// Few kinds of jobs in runs, lopsided ones, or any, with zeros and times of very different sizes.
fn long_shop(rng: &mut Rng) -> Rows {
    let (machines, most) = (rng.usize(1..=7), [1, 3, 100, 1 << 40][rng.usize(..4)]);
    let (count, kinds, shape) = (rng.usize(1..=400), [2, 5, 400][rng.usize(..3)], rng.u32(..3));
    let time = |rng: &mut Rng| match shape {
        0 => rng.u64(..=most),
        1 => most * u64::from(rng.bool()),
        _ => rng.u64(..=most) >> rng.u32(..40),
    };
    let rows: Rows = (0..kinds).map(|_| (0..machines).map(|_| time(rng)).collect()).collect();
    (0..count).map(|job| rows[job * kinds / count].clone()).collect()
}

fn largest_load_and_time(rows: &Rows) -> (u64, u64) {
    let load = |machine: usize| rows.iter().map(|row| row[machine]).sum();
    ((0..rows[0].len()).map(load).max().unwrap(), *rows.iter().flatten().max().unwrap())
}

#[test]
fn the_order_alone_is_within_its_bound() {
    let telling = std::cell::Cell::new(0);
    for_cases(600, any::<u64>(), |seed| {
        let rows = long_shop(&mut Rng::with_seed(seed));
        let (jobs, limits) = (Jobs::new(&rows).unwrap(), Limits::start(&Control::default()));
        let order = vector_sum_order(jobs.table(), &mut limits.meter(u64::MAX)).unwrap();
        let (machines, (load, longest)) = (jobs.machines(), largest_load_and_time(&rows));
        let bound = load + (machines * (machines - 1)) as u64 * longest;
        let makespan = |order: &[usize]| brute::makespan(&rows, vec![order; machines]);
        assert!(makespan(&order) <= bound);
        let mut listed = order;
        listed.sort_unstable();
        assert!(listed.iter().copied().eq(0..rows.len()));
        telling.update(|count| count + u32::from(makespan(&listed) > bound));
    });
    assert!(telling.get() > 30, "the input order breaks the bound in only {telling:?} cases");
}

#[test]
fn the_algorithm_is_no_worse_than_neh_and_states_the_ratio_of_the_theorem() {
    for_cases(100, any::<u64>(), |seed| {
        let rows = long_shop(&mut Rng::with_seed(seed));
        let jobs = Jobs::new(&rows).unwrap();
        let outcome = flowshop::run(Algorithm::Sevastianov, &jobs, &counted()).unwrap();
        assert!(replayed(&rows, outcome.schedule()) <= replayed(&rows, &flowshop::neh(&jobs)));
        let excess =
            jobs.machines() * (jobs.machines() - 1) * largest_load_and_time(&rows).1 as usize;
        let ratio = 1.0 + excess as f64 / outcome.lower_bound().max(1.0);
        assert!((outcome.verdict().guarantee.unwrap() / ratio - 1.0).abs() < 1e-12);
    });
}

#[test]
fn a_limit_or_a_rule_voids_the_guarantee() {
    let run =
        |options| flowshop::run(Algorithm::Sevastianov, &flowshop::taillard(1).unwrap(), &options);
    let outcome = run(counted().work_limit(100)).unwrap();
    assert_eq!((outcome.stopped_by(), outcome.verdict().guarantee), (Some(Stop::Work), None));
    let refusal = Error::RuleNotCovered { algorithm: "sevastianov", rule: "blocking" };
    assert_eq!(run(counted().blocking(true)), Err(refusal));
}
