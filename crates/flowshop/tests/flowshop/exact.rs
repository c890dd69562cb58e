use anytime::engine::Budget;
use brute::{Rng, any_order_optimum, for_seeds, permutation_optimum};
use flowshop::engine::{
    Incumbent, Onward, Pairing, Prover, Ranking, Times, Tree, any_order_floor, permutation_floor,
};
use flowshop::{Control, Jobs, Options, Status};

use crate::{random_shop, replayed};

/// Runs an exact search with no heuristic beside it, paused and split at random.
fn alone<P: Prover<Word = u32>>(jobs: &Jobs, limit: u64, rng: &mut Rng) -> Incumbent {
    let (times, budget) = (Times::new(jobs.table()), Budget::start(&Control::default()));
    let (mut pieces, mut best) = (vec![P::new(&times)], Incumbent::new(u64::MAX));
    while let Some(mut piece) = pieces.pop() {
        piece.run(&times, limit, &mut best, &mut budget.meter(rng.u64(1..3000)));
        if !piece.is_done() {
            pieces.extend(rng.bool().then(|| piece.split()));
            pieces.insert(rng.usize(..=pieces.len()), piece);
        }
    }
    best
}

fn in_ticks(jobs: &Jobs, makespan: u64) -> u64 {
    makespan / jobs.table().scale().to_f64(1) as u64
}

fn finds_the_best_single_order<P: Prover<Word = u32>>() {
    for_seeds(500, |rng| {
        let (rows, jobs) = random_shop(rng, 1..=7, 1..=8);
        let optimum = in_ticks(&jobs, permutation_optimum(&rows));
        for limit in [u64::MAX, optimum + 1] {
            assert_eq!(alone::<P>(&jobs, limit, rng).one_order, optimum);
        }
        assert!(alone::<P>(&jobs, optimum, rng).one_order >= optimum);
    });
}

#[test]
fn the_two_sided_tree_finds_the_best_single_order() {
    finds_the_best_single_order::<Tree<u32>>();
}

#[test]
fn the_one_sided_trees_find_the_best_single_order() {
    finds_the_best_single_order::<Onward<u32, false>>();
    finds_the_best_single_order::<Onward<u32, true>>();
}

#[test]
fn the_trees_agree_beyond_the_reach_of_enumeration() {
    for_seeds(60, |rng| {
        let (_, jobs) = random_shop(rng, 9..=11, 3..=12);
        let optimum = alone::<Tree<u32>>(&jobs, u64::MAX, rng).one_order;
        assert_eq!(alone::<Onward<u32, false>>(&jobs, optimum + 1, rng).one_order, optimum);
        assert_eq!(alone::<Onward<u32, true>>(&jobs, optimum + 1, rng).one_order, optimum);
    });
}

#[test]
fn ranking_and_pairing_find_the_best_orders() {
    let mut gains = 0;
    for seeds in [(1500, 1..=4), (60, 5..=5)] {
        for_seeds(seeds.0, |rng| {
            let (rows, jobs) = random_shop(rng, seeds.1.clone(), 4..=8);
            let optimum = any_order_optimum(&rows);
            gains += u32::from(optimum < permutation_optimum(&rows));
            let optimum = in_ticks(&jobs, optimum);
            for limit in [u64::MAX, optimum + 1] {
                assert_eq!(alone::<Ranking<u32>>(&jobs, limit, rng).any_order, optimum);
                assert_eq!(alone::<Pairing<u32>>(&jobs, limit, rng).any_order, optimum);
            }
        });
    }
    assert!(gains > 50, "only {gains} cases need several orders");
}

#[test]
fn ranking_and_pairing_agree_beyond_the_reach_of_enumeration() {
    for_seeds(150, |rng| {
        let (_, jobs) = random_shop(rng, 6..=6, 4..=5);
        let optimum = alone::<Pairing<u32>>(&jobs, u64::MAX, rng).any_order;
        assert_eq!(alone::<Ranking<u32>>(&jobs, optimum + 1, rng).any_order, optimum);
    });
}

#[test]
fn the_floors_hold() {
    for_seeds(1000, |rng| {
        let (rows, jobs) = random_shop(rng, 1..=4, 1..=7);
        let budget = Budget::start(&Control::default());
        let johnson = permutation_floor(jobs.table(), u64::MAX, &mut budget.meter(u64::MAX));
        assert!(johnson <= in_ticks(&jobs, permutation_optimum(&rows)));
        assert!(any_order_floor(jobs.table()) <= in_ticks(&jobs, any_order_optimum(&rows)));
    });
}

#[test]
fn solve_proves_both_problems_at_every_integer_width() {
    for_seeds(900, |rng| {
        let (mut rows, _) = random_shop(rng, 1..=4, 1..=7);
        let stretch = [1, 1 << 12, 1 << 40][rng.usize(..3)];
        rows.iter_mut()
            .flatten()
            .for_each(|time| *time = *time * stretch + u64::from(stretch > 1 && rng.bool()));
        let jobs = Jobs::new(&rows).unwrap();
        for (permutation, optimum) in
            [(true, permutation_optimum(&rows)), (false, any_order_optimum(&rows))]
        {
            let outcome = flowshop::solve(&jobs, &Options::default().permutation(permutation));
            assert_eq!(
                (replayed(&rows, outcome.schedule()), outcome.status()),
                (optimum, Status::Optimal)
            );
        }
    });
}

#[test]
fn the_tree_agrees_with_the_portfolio_across_several_vectors() {
    for_seeds(40, |rng| {
        let (_, jobs) = random_shop(rng, 15..=40, 3..=4);
        let outcome =
            flowshop::solve(&jobs, &Options::default().permutation(true).work_limit(3_000_000));
        let (bound, makespan) =
            (in_ticks(&jobs, outcome.lower_bound() as u64), outcome.schedule().ticks());
        let (times, budget) = (Times::<u16>::new(jobs.table()), Budget::start(&Control::default()));
        let (mut tree, mut best) = (Tree::new(&times), Incumbent::new(makespan + 1));
        tree.run(&times, u64::MAX, &mut best, &mut budget.meter(3_000_000));
        assert!(bound <= best.one_order && (best.one_order <= makespan || !tree.is_done()));
    });
}

#[test]
fn taillards_smallest_reach_their_published_optima() {
    let one_order = [1278, 1359, 1081, 1293, 1235, 1195, 1234, 1206, 1230, 1108];
    let any_order = [1278, 1358, 1073, 1292, 1231, 1193, 1234, 1199, 1210, 1103];
    for (permutation, optima) in [(true, one_order), (false, any_order)] {
        for (number, optimum) in (1..).zip(optima) {
            let options = Options::default().permutation(permutation).work_limit(2_000_000_000);
            let outcome =
                flowshop::solve(&flowshop::taillard(number).unwrap(), &options.threads(2));
            assert_eq!(
                (outcome.makespan(), outcome.status()),
                (optimum.into(), Status::Optimal),
                "{number}"
            );
        }
    }
}
