//! The pivot search on a known set of jobs against enumeration, with no other search beside it.

use std::borrow::Cow;

use anytime::Control;
use anytime::search::Limits;
use brute::{Rng, any_order_optimum, for_seeds, permutation_optimum};
use pivots::{Choice, Tree};
use proptest::prelude::any;

use super::cases::{for_cases, shops};
use super::lines::{optimum, random_line};
use super::table;
use crate::search::ScheduleKind::{NonPermutation, Permutation};
use crate::search::pivots::AllJobs;
use crate::search::{Incumbent, ScheduleKind};
use crate::subproblem::Subproblem;

/// Runs the search in short rounds, from below a random cut-off. No bound on the way may exceed the
/// optimum, and it must end with a schedule of that length.
fn proves(shop: &Subproblem<'_>, kind: ScheduleKind, optimum: u64, rng: &mut Rng) {
    let limits = Limits::start(&Control::default());
    let mut incumbent = Incumbent::new(optimum + rng.u64(1..=1 + optimum));
    let (mut tree, table) = (Tree::new(1 << 30), shop.table());
    let load_shares = vec![1.0; table.columns()];
    tree.start(&Choice::all(table.rows()), kind, &load_shares, incumbent.upper_bound(kind));
    while tree.lower_bound() < incumbent.upper_bound(kind) {
        for worker in tree.deal(incumbent.upper_bound(kind), rng.usize(1..=3)) {
            let meter = &mut limits.meter(rng.u64(1..50_000));
            worker.run(&mut AllJobs { shop, kind, incumbent: &mut incumbent }, meter);
        }
        assert!(tree.conclude(1).min(incumbent.upper_bound(kind)) <= optimum);
    }
    assert_eq!(incumbent.makespan(kind), optimum);
}

#[test]
fn it_proves_the_best_permutation() {
    for_cases(300, (shops(2..=6, 1..=8), any::<u64>()), |(rows, seed)| {
        let shop = Subproblem::Plain(Cow::Owned(table(&rows)));
        proves(&shop, Permutation, permutation_optimum(&rows), &mut Rng::with_seed(seed));
    });
}

#[test]
fn it_proves_the_best_schedule_where_jobs_may_pass() {
    for_cases(200, (shops(2..=4, 4..=5), any::<u64>()), |(rows, seed)| {
        let shop = Subproblem::Plain(Cow::Owned(table(&rows)));
        proves(&shop, NonPermutation, any_order_optimum(&rows), &mut Rng::with_seed(seed));
    });
}

#[test]
fn it_proves_the_best_order_on_a_line_with_rules() {
    for_seeds(300, |rng| {
        let count = rng.usize(2..=5);
        let line = random_line(rng, count, false);
        let optimum = optimum(&line);
        proves(&Subproblem::Ruled(line), Permutation, optimum, rng);
    });
}
