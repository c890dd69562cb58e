//! The bounds that need no search, against enumeration.

use std::cell::Cell;

use anytime::Control;
use anytime::search::Limits;
use brute::{any_order_optimum, permutation_optimum};

use super::cases::{for_cases, shops};
use super::table;
use crate::lower_bounds::{TwoMachineBounds, one_machine_bound, passing_bound};
use crate::search::ScheduleKind::{NonPermutation, Permutation};

#[test]
fn the_one_machine_bound_holds_for_every_schedule() {
    for_cases(1000, shops(1..=4, 1..=7), |rows| {
        assert!(one_machine_bound(&table(&rows)) <= any_order_optimum(&rows));
    });
}

#[test]
fn the_two_machine_bounds_hold_for_their_kind_of_schedule() {
    for_cases(1000, shops(1..=4, 2..=7), |rows| {
        let (bounds, limits) =
            (TwoMachineBounds::new(&table(&rows)), Limits::start(&Control::default()));
        let best = |kind| bounds.best(kind, u64::MAX, &mut limits.meter(u64::MAX)).0;
        assert!(best(Permutation) <= permutation_optimum(&rows));
        assert!(best(NonPermutation) <= any_order_optimum(&rows));
        assert!(rows[0].len() > 2 || best(NonPermutation) == any_order_optimum(&rows));
    });
}

#[test]
fn the_passing_bound_holds_for_every_schedule() {
    let gains = Cell::new(0);
    for (cases, jobs) in [(1500, 1..=4), (40, 5..=5)] {
        for_cases(cases, (shops(jobs, 2..=8), 0..3u32), |(mut rows, size)| {
            rows.iter_mut().flatten().for_each(|time| *time <<= 22 * size);
            let (table, limits) = (table(&rows), Limits::start(&Control::default()));
            let bound = passing_bound(&table, 0, u64::MAX, &mut limits.meter(u64::MAX));
            assert!(bound <= any_order_optimum(&rows));
            gains.update(|count| count + u32::from(bound > one_machine_bound(&table)));
        });
    }
    assert!(gains.get() > 300, "it beats the one-machine bound in only {} cases", gains.get());
}
