//! Each branch and bound against enumeration, with no heuristic beside it.

use std::cell::Cell;

use anytime::Control;
use anytime::search::Limits;
use brute::{Rows, any_order_optimum, permutation_optimum};
use fastrand::Rng;
use proptest::prelude::any;

use super::cases::{for_cases, shops};
use super::table;
use crate::kernel::Times;
use crate::search::ScheduleKind::{NonPermutation, Permutation};
use crate::search::tree::TreeSearch;
use crate::search::{Backward, Bidirectional, FailureDirected, Forward, Incumbent, Ranking};

/// The best makespan that a search finds below `limit`, when it is paused and split at random.
fn alone<T: TreeSearch<Instance = Times<u32>>>(rows: &Rows, limit: u64, seed: u64) -> u64 {
    within::<T>(rows, limit, seed, u64::MAX).expect("there is no limit")
}

/// The same, or `None` where it takes more than `work`.
fn within<T: TreeSearch<Instance = Times<u32>>>(
    rows: &Rows,
    limit: u64,
    seed: u64,
    work: u64,
) -> Option<u64> {
    in_pieces::<T>(&Times::new(&table(rows)), limit, seed, work)
}

pub(super) fn in_pieces<T: TreeSearch>(
    times: &T::Instance,
    limit: u64,
    seed: u64,
    work: u64,
) -> Option<u64> {
    let limits = Limits::start(&Control::default());
    let (mut pieces, mut incumbent) = (vec![T::new(times)], Incumbent::new(u64::MAX));
    let mut rng = Rng::with_seed(seed);
    while let Some(mut piece) = pieces.pop() {
        piece.run(
            times,
            limit,
            &mut incumbent,
            &mut limits.meter(rng.u64(1..3000 + limits.work() / 4)),
        );
        if limits.work() > work {
            return None;
        } else if !piece.is_done() {
            pieces.extend((pieces.len() < 4 && rng.bool()).then(|| piece.split()));
        }
        pieces.insert(rng.usize(..=pieces.len()), piece);
        if rng.bool() {
            T::synchronise(&mut pieces);
            pieces.retain(|piece| !piece.is_done());
        }
    }
    Some(incumbent.makespan(T::KIND))
}

fn finds_the_optimum<T: TreeSearch<Instance = Times<u32>>>(rows: &Rows, optimum: u64, seed: u64) {
    assert_eq!(alone::<T>(rows, u64::MAX, seed), optimum);
    assert_eq!(alone::<T>(rows, optimum + 1, seed), optimum);
    assert!(alone::<T>(rows, optimum, seed) >= optimum);
}

#[test]
fn each_tree_finds_the_best_permutation() {
    for_cases(500, (shops(1..=7, 1..=8), any::<u64>()), |(rows, seed)| {
        let optimum = permutation_optimum(&rows);
        finds_the_optimum::<Bidirectional<u32>>(&rows, optimum, seed);
        finds_the_optimum::<Forward<u32>>(&rows, optimum, seed);
        finds_the_optimum::<Backward<u32>>(&rows, optimum, seed);
    });
}

#[test]
fn the_trees_agree_beyond_the_reach_of_enumeration() {
    for_cases(60, (shops(8..=9, 3..=12), any::<u64>()), |(rows, seed)| {
        let optimum = alone::<Bidirectional<u32>>(&rows, u64::MAX, seed);
        assert_eq!(alone::<Forward<u32>>(&rows, optimum + 1, seed), optimum);
        assert_eq!(alone::<Backward<u32>>(&rows, optimum + 1, seed), optimum);
    });
}

#[test]
fn the_non_permutation_searches_find_the_best_orders() {
    let gains = Cell::new(0);
    for (cases, jobs) in [(1500, 1..=4), (60, 5..=5)] {
        for_cases(cases, (shops(jobs, 4..=8), any::<u64>()), |(rows, seed)| {
            let optimum = any_order_optimum(&rows);
            gains.set(gains.get() + u32::from(optimum < permutation_optimum(&rows)));
            finds_the_optimum::<Ranking<u32>>(&rows, optimum, seed);
            finds_the_optimum::<FailureDirected<u32>>(&rows, optimum, seed);
        });
    }
    assert!(gains.get() > 50, "only {} cases need several orders", gains.get());
}

#[test]
fn the_non_permutation_searches_agree_beyond_the_reach_of_enumeration() {
    for_cases(150, (shops(6..=6, 4..=5), any::<u64>()), |(rows, seed)| {
        let optimum = alone::<FailureDirected<u32>>(&rows, u64::MAX, seed);
        assert_eq!(alone::<Ranking<u32>>(&rows, optimum + 1, seed), optimum);
    });
}

#[test]
fn the_failure_directed_search_agrees_with_ranking_where_it_restarts_and_splits_times() {
    const WORK: u64 = 5_000_000;
    let proofs = Cell::new(0);
    for (jobs, machines) in [(8..=9, 5..=7), (15..=18, 4..=5)] {
        for_cases(40, (shops(jobs, machines), any::<u64>()), |(rows, seed)| {
            let (times, limits) =
                (Times::<u32>::new(&table(&rows)), Limits::start(&Control::default()));
            let (mut tree, mut incumbent) = (Ranking::new(&times), Incumbent::new(u64::MAX));
            tree.run(&times, u64::MAX, &mut incumbent, &mut limits.meter(WORK));
            let makespan = incumbent.makespan(NonPermutation);
            if let Some(found) = within::<FailureDirected<u32>>(&rows, makespan + 1, seed, 4 * WORK)
            {
                assert!(found == makespan || found < makespan && !tree.is_done());
                proofs.update(|count| count + 1);
            }
        });
    }
    assert!(proofs.get() > 40, "only {} searches ended", proofs.get());
}

#[test]
fn the_bidirectional_tree_agrees_with_the_forward_tree_across_several_vectors() {
    const WORK: u64 = 3_000_000;
    let proofs = Cell::new(0);
    for_cases(40, shops(15..=40, 3..=4), |rows| {
        let (table, limits) = (table(&rows), Limits::start(&Control::default()));
        let (narrow, wide) = (Times::<u16>::new(&table), Times::<u32>::new(&table));
        let (mut tree, mut incumbent) = (Bidirectional::new(&narrow), Incumbent::new(u64::MAX));
        tree.run(&narrow, u64::MAX, &mut incumbent, &mut limits.meter(WORK));
        let found = incumbent.makespan(Permutation);
        let (mut other, mut incumbent) = (Forward::new(&wide), Incumbent::new(found + 1));
        other.run(&wide, u64::MAX, &mut incumbent, &mut limits.meter(WORK));
        let other_found = incumbent.makespan(Permutation);
        assert!(found <= other_found || !tree.is_done());
        assert!(other_found <= found || !other.is_done());
        proofs.update(|count| count + u32::from(tree.is_done() && other.is_done()));
    });
    assert!(proofs.get() > 10, "both trees ended only {} times", proofs.get());
}
