//! Times of very different magnitudes, against enumeration in big integers.

use std::cell::Cell;
use std::ops::RangeInclusive;

use anytime::search::Limits;
use brute::Rng;
use flowshop::subproblem::{ScheduleKind, Subproblem};
use flowshop::{Algorithm, Control, Jobs, Schedule, Status, Stop};
use itertools::Itertools;
use num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use ticks::{BigTime, Time};

use crate::cases::for_cases;
use crate::{counted, shuffled};

/// Exact numbers count in ten to this power, which divides every `f64` of these tests.
const UNIT: i32 = -60;

/// Times of up to six digits from 1e-15 to 1e15, with zeros, ties and now and then 1e300.
fn mixed_shops(
    jobs: RangeInclusive<usize>,
    machines: RangeInclusive<usize>,
) -> impl Strategy<Value = Vec<Vec<f64>>> {
    let decimal = |(digits, exponent): (u32, i32)| format!("{digits}e{exponent}").parse().unwrap();
    let time = prop_oneof![
        20 => (1..1_000_000u32, -20..=9).prop_map(decimal),
        20 => (0..4u32, prop_oneof![Just(-15), Just(0), Just(15)]).prop_map(decimal),
        1 => Just(1e300),
    ];
    machines.prop_flat_map(move |machines| vec(vec(time.clone(), machines), jobs.clone()))
}

/// The shortest decimal that reads back as the number.
fn exact(number: f64) -> BigUint {
    let text = format!("{number:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap();
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = exponent.parse::<i32>().unwrap() - fraction.len() as i32 - UNIT;
    format!("{whole}{fraction}").parse::<BigUint>().unwrap() * BigUint::from(10u8).pow(zeros as u32)
}

fn nearest(number: &BigUint) -> f64 {
    format!("{number}e{UNIT}").parse().unwrap()
}

struct Shop(Vec<Vec<BigUint>>);

impl Shop {
    fn new(rows: &[Vec<f64>]) -> Self {
        Self(rows.iter().map(|row| row.iter().copied().map(exact).collect()).collect())
    }

    /// When each job ends on a machine, given when it ends on the one before.
    fn after(&self, machine: usize, order: &[usize], mut ends: Vec<BigUint>) -> Vec<BigUint> {
        let mut free = BigUint::ZERO;
        for &job in order {
            free = (&free).max(&ends[job]) + &self.0[job][machine];
            ends[job].clone_from(&free);
        }
        ends
    }

    fn makespan<'a>(&self, order: impl Fn(usize) -> &'a [usize]) -> BigUint {
        let step = |ends, machine| self.after(machine, order(machine), ends);
        let ends = (0..self.0[0].len()).fold(vec![BigUint::ZERO; self.0.len()], step);
        ends.into_iter().max().unwrap()
    }

    /// Tries every order, and where they may differ every order on every machine.
    fn optimum(&self, permutation: bool) -> BigUint {
        let orders: Vec<Vec<usize>> = (0..self.0.len()).permutations(self.0.len()).collect();
        if permutation {
            return orders.iter().map(|order| self.makespan(|_| order)).min().unwrap();
        }
        let mut states = vec![vec![BigUint::ZERO; self.0.len()]];
        for machine in 0..self.0[0].len() {
            let pairs = std::mem::take(&mut states).into_iter().cartesian_product(&orders);
            for ends in pairs.map(|(ends, order)| self.after(machine, order, ends)).sorted() {
                if !states.iter().any(|kept| kept.iter().zip(&ends).all(|(a, b)| a <= b)) {
                    states.push(ends);
                }
            }
        }
        states.into_iter().filter_map(|ends| ends.into_iter().max()).min().unwrap()
    }
}

#[test]
fn mixed_magnitudes_end_proved() {
    let rounded = Cell::new(0);
    for (permutation, jobs) in [(true, 1..=6), (false, 1..=4)] {
        for_cases(300, mixed_shops(jobs, 1..=6), |rows| {
            let (shop, options) = (Shop::new(&rows), counted().permutation(permutation));
            let outcome = flowshop::solve(&Jobs::new(&rows).unwrap(), &options);
            let optimum = shop.optimum(permutation);
            assert_eq!(shop.makespan(|machine| outcome.schedule().order(machine)), optimum);
            assert_eq!(
                (outcome.makespan(), outcome.status()),
                (nearest(&optimum), Status::Optimal)
            );
            rounded.update(|count| count + u32::from(outcome.verdict().rounding.is_some()));
        });
    }
    assert!(rounded.get() > 400, "only {} cases were rounded", rounded.get());
}

#[test]
fn the_search_in_big_integers_finds_the_optimum_alone() {
    for (kind, jobs) in [(ScheduleKind::Permutation, 1..=6), (ScheduleKind::NonPermutation, 1..=4)]
    {
        for_cases(200, mixed_shops(jobs, 1..=6), |rows| {
            let (shop, jobs) = (Shop::new(&rows), Jobs::new(&rows).unwrap());
            let limits = Limits::start(&Control::default());
            let below = |limit| {
                Subproblem::new(&jobs, flowshop::Rules::default()).best_below(
                    kind,
                    limit,
                    &mut limits.meter(u64::MAX),
                )
            };
            let huge = BigTime::from(Time::new(1e305).unwrap());
            let result = below(&huge);
            let best = result.best.unwrap();
            let makespan = shop.makespan(|machine| &best.orders[machine % best.orders.len()]);
            assert_eq!(makespan, shop.optimum(kind == ScheduleKind::Permutation));
            let again = below(&best.makespan);
            assert!(result.is_proved && again.is_proved && again.best.is_none());
        });
    }
}

#[test]
fn no_algorithm_claims_more_than_holds_for_the_true_times() {
    for_cases(150, (mixed_shops(1..=4, 1..=5), 0..18u32), |(rows, doublings)| {
        let (shop, jobs) = (Shop::new(&rows), Jobs::new(&rows).unwrap());
        let one_order = shop.optimum(true);
        for (permutation, optimum) in [(true, &one_order), (false, &shop.optimum(false))] {
            let options = counted().permutation(permutation).work_limit(1 << doublings);
            let run = |&algorithm| flowshop::run(algorithm, &jobs, &options).ok();
            for outcome in Algorithm::ALL.iter().filter_map(run) {
                let makespan = shop.makespan(|machine| outcome.schedule().order(machine));
                assert_eq!(outcome.makespan(), nearest(&makespan));
                if outcome.status() == Status::Optimal {
                    assert_eq!(makespan, *optimum);
                } else {
                    assert!(exact(outcome.lower_bound()) <= *optimum);
                }
                assert!(outcome.permutation_bound() <= nearest(&one_order));
                let keeps = |ratio: f64| makespan <= optimum * ratio as u64;
                assert!(outcome.verdict().guarantee.is_none_or(keeps));
            }
        }
    });
}

#[test]
fn every_time_of_a_schedule_is_the_nearest_to_the_exact_one() {
    for_cases(300, (mixed_shops(1..=6, 1..=5), any::<u64>()), |(rows, seed)| {
        let (shop, jobs, rng) =
            (Shop::new(&rows), Jobs::new(&rows).unwrap(), &mut Rng::with_seed(seed));
        let orders: Vec<_> = (0..jobs.machines()).map(|_| shuffled(rng, rows.len())).collect();
        let (schedule, mut ends) =
            (Schedule::new(&jobs, &orders).unwrap(), vec![BigUint::ZERO; rows.len()]);
        for (machine, order) in orders.iter().enumerate() {
            ends = shop.after(machine, order, ends);
            for operation in schedule.operations(machine) {
                let (end, time) = (&ends[operation.job], &shop.0[operation.job][machine]);
                assert_eq!(
                    (operation.start, operation.end),
                    (nearest(&(end - time)), nearest(end))
                );
            }
        }
        let path = schedule.critical_path();
        let length: BigUint = path.iter().map(|step| &shop.0[step.job][step.machine]).sum();
        assert_eq!(Some(&length), ends.iter().max());

        let options = counted().work_limit(1 << rng.u32(..16));
        let improved = flowshop::improve(&jobs, &schedule, &options).unwrap();
        assert!(shop.makespan(|machine| improved.schedule().order(machine)) <= length);
    });
}

#[test]
fn a_proof_in_rounded_ticks_alone_is_not_called_optimal() {
    // One tiny time forces the rounding, and there are too many operations for the exact pass.
    let mut rows = vec![[1.0, 2.0, 1.0]; 10_000];
    rows[0][1] = 1e-30;
    let outcome = flowshop::solve(&Jobs::new(&rows).unwrap(), &counted());
    assert_eq!((outcome.status(), outcome.stopped_by()), (Status::Feasible, None::<Stop>));
    assert!(outcome.verdict().rounding.is_some() && outcome.gap() < 1e-15);
}
