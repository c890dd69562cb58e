//! The trees and the moves for lines with rules, with no heuristic beside them.
//!
//! The tests outside hold `Line::makespan` against the wording of the rules, so these rely on it.

use anytime::Control;
use anytime::search::Limits;
use brute::{Rng, for_seeds, random_rows};
use itertools::Itertools;

use super::trees::in_pieces;
use crate::line::{Neighbourhood, ScaledLine};
use crate::search::Incumbent;
use crate::search::ScheduleKind::Permutation;
use crate::search::line::tour_bound::{Mix, Play};
use crate::search::line::{LineTree, SubsetSearch};
use crate::search::tour::{Preparation, SubtourTree, Tours};
use crate::search::tree::TreeSearch;
use crate::{Jobs, Rules, Setup};

/// A line with a random choice of the rules, or one that is a travelling salesman problem.
pub(super) fn random_line(rng: &mut Rng, count: usize, is_rigid: bool) -> ScaledLine {
    let machines = rng.usize(1..=5);
    line_on(rng, count, machines, is_rigid)
}

fn line_on(rng: &mut Rng, count: usize, machines: usize, is_rigid: bool) -> ScaledLine {
    let mut jobs = Jobs::new(random_rows(rng, count, machines)).unwrap();
    if rng.bool() {
        jobs =
            jobs.with_lags(random_rows(rng, count, machines).iter().map(|row| &row[1..])).unwrap();
    }
    if rng.bool() {
        let families = rng.usize(1..=2 * count);
        let pairs = (0..families).cartesian_product(0..families).zip(random_rows(
            rng,
            families * families,
            machines,
        ));
        let setups = pairs.flat_map(|((from, to), times)| {
            times
                .into_iter()
                .enumerate()
                .map(move |(machine, time)| Setup::new(from, to, time).on(machine))
        });
        jobs = jobs.with_setups((0..count).map(|_| rng.usize(..families)), setups).unwrap();
    }
    if rng.bool() && !is_rigid {
        jobs = jobs
            .with_releases(random_rows(rng, 1, count).concat().iter().map(|date| 3 * date))
            .unwrap();
    }
    let rules = Rules::default().blocking(rng.bool());
    let is_rigid_anyway = machines == 1 || machines == 2 && rules.blocking;
    ScaledLine::new(&jobs, rules.no_wait(rng.u32(..3) == 0 || is_rigid && !is_rigid_anyway))
}

fn tours_of(line: &ScaledLine) -> Tours {
    assert!(Tours::bytes(line).is_some());
    let mut preparation = Preparation::new(line);
    preparation.advance(&mut Limits::start(&Control::default()).meter(u64::MAX));
    preparation.into_tours()
}

pub(super) fn optimum(line: &ScaledLine) -> u64 {
    (0..line.rows()).permutations(line.rows()).map(|order| line.makespan(&order)).min().unwrap()
}

fn finds<T: TreeSearch>(instance: &T::Instance, optimum: u64, rng: &mut Rng) {
    let mut below = |limit| in_pieces::<T>(instance, limit, rng.u64(..), u64::MAX).unwrap();
    assert_eq!([below(u64::MAX), below(optimum + 1)], [optimum; 2]);
    assert!(below(optimum) >= optimum);
}

#[test]
fn the_tree_of_a_line_finds_the_best_order() {
    for_seeds(1200, |rng| {
        let count = rng.usize(1..=7);
        let line = random_line(rng, count, false);
        finds::<LineTree>(&line, optimum(&line), rng);
    });
}

#[test]
fn the_tree_of_subtours_finds_the_best_order() {
    for_seeds(800, |rng| {
        let count = rng.usize(2..=7);
        let line = random_line(rng, count, true);
        let (tours, optimum) = (tours_of(&line), optimum(&line));
        assert!(tours.bound() <= optimum);
        finds::<SubtourTree>(&tours, optimum, rng);
    });
}

#[test]
fn the_search_over_subsets_finds_the_best_order_and_proves_no_more() {
    for_seeds(600, |rng| {
        let count = rng.usize(2..=7);
        let machines = if rng.u32(..8) == 0 { rng.usize(6..=24) } else { rng.usize(1..=5) };
        let line = line_on(rng, count, machines, false);
        let (optimum, limits) = (optimum(&line), Limits::start(&Control::default()));
        let cut_off = [u64::MAX, optimum + 1, optimum, optimum / 2][rng.usize(..4)];
        let mut incumbent = Incumbent::starting_on(&line, &Vec::from_iter(0..count), cut_off);
        let (mut search, mut proved) = (SubsetSearch::within(&line, usize::MAX), 0);
        while proved < incumbent.upper_bound(Permutation) {
            let meter = &mut limits.meter(rng.u64(1..3000 + limits.work() / 4));
            search.advance(&line, rng.usize(1..=3), &mut incumbent, meter);
            proved = search.bound();
            assert!(proved.min(incumbent.upper_bound(Permutation)) <= optimum);
        }
        assert_eq!(incumbent.upper_bound(Permutation), optimum.min(cut_off));
        let order = &incumbent.orders(Permutation)[0];
        assert_eq!(line.makespan(order), incumbent.makespan(Permutation));
    });
}

#[test]
fn the_search_over_subsets_agrees_with_the_tree_beyond_the_reach_of_enumeration() {
    for_seeds(30, |rng| {
        let line = random_line(rng, 10, false);
        let mut incumbent = Incumbent::starting_on(&line, &Vec::from_iter(0..10), u64::MAX);
        let limits = Limits::start(&Control::default());
        let search = &mut SubsetSearch::within(&line, usize::MAX);
        search.advance(&line, 3, &mut incumbent, &mut limits.meter(u64::MAX));
        let found = incumbent.makespan(Permutation);
        assert_eq!(in_pieces::<LineTree>(&line, found + 1, rng.u64(..), u64::MAX), Some(found));
    });
}

#[test]
fn no_order_is_below_the_bound_of_a_mix_of_chains_and_it_often_meets_the_best() {
    for mix in [Mix::ByPosition, Mix::Steady] {
        let mut close = 0;
        for_seeds(400, |rng| {
            let count = rng.usize(2..=7);
            let line = random_line(rng, count, false);
            let (optimum, limits) = (optimum(&line), Limits::start(&Control::default()));
            // An upper bound far above the optimum lets a bound that is too high show.
            let mut play = Play::new(&line, mix, optimum + 1 + rng.u64(..=optimum));
            for _ in 0..10 {
                play.advance(&line, u64::MAX, &mut limits.meter(rng.u64(1..100_000)));
            }
            assert!(play.bound() <= optimum, "{mix:?}");
            close += u32::from(play.bound() >= optimum - optimum / 100);
        });
        assert!(close >= 80, "{mix:?}");
    }
}

#[test]
fn both_trees_agree_beyond_the_reach_of_enumeration() {
    for_seeds(40, |rng| {
        let line = random_line(rng, 9, true);
        let optimum = in_pieces::<SubtourTree>(&tours_of(&line), u64::MAX, rng.u64(..), u64::MAX);
        assert_eq!(
            in_pieces::<LineTree>(&line, optimum.unwrap() + 1, rng.u64(..), u64::MAX),
            optimum
        );
    });
}

#[test]
fn a_job_is_inserted_at_its_best_place_and_a_descent_reports_its_makespan() {
    for_seeds(150, |rng| {
        let count = rng.usize(1..=36);
        let (line, limits) = (random_line(rng, count, false), Limits::start(&Control::default()));
        let mut neighbourhood = Neighbourhood::new(&line, [0, usize::MAX][rng.usize(..2)]);
        let (meter, mut order, mut makespan) = (&mut limits.meter(u64::MAX), Vec::new(), 0);
        let best_with = |order: &[usize], row| {
            let at = |place| line.makespan(&[&order[..place], &[row], &order[place..]].concat());
            (0..=order.len()).map(at).min().unwrap()
        };
        for row in 0..count {
            let best = best_with(&order, row);
            makespan = neighbourhood.insert(&line, &mut order, row, rng, meter);
            assert_eq!([makespan, line.makespan(&order)], [best; 2]);
        }
        let before = makespan;
        assert!(neighbourhood.descend(&line, &mut order, &mut makespan, rng, meter));
        assert!(makespan <= before && makespan == line.makespan(&order));
    });
}
