use brute::{Arc, Graph, for_seeds};
use minmax_path::{Options, abv};

use crate::{all_totals, largest, problem, random_graph, replayed};

fn assert_within(graph: &Graph, epsilon: f64) {
    let optimum = all_totals(graph).iter().map(|totals| largest(totals)).min();
    let outcome = abv(&problem(graph), &Options::default().epsilon(epsilon)).unwrap();
    assert_eq!((outcome.path().is_some(), outcome.stopped_by()), (optimum.is_some(), None));
    if let (Some(path), Some(optimum)) = (outcome.path(), optimum) {
        assert!(largest(&replayed(graph, path)) as f64 <= (1.0 + epsilon) * optimum as f64);
        assert!(outcome.lower_bound() <= optimum as f64);
    }
}

#[test]
fn abv_is_within_one_plus_epsilon() {
    for_seeds(3000, |rng| {
        let mut graph = random_graph(rng);
        // Large weights make the rounding coarse.
        let stretch = [1, 997][rng.usize(..2)];
        let weights = graph.arcs.iter_mut().flat_map(|arc| &mut arc.weights);
        weights.for_each(|weight| {
            *weight = *weight * stretch + rng.u64(..stretch) * u64::from(*weight > 0);
        });
        assert_within(&graph, [1e-9, 0.01, 0.1, 0.5, 30.0][rng.usize(..5)]);
    });
}

/// Each step has two lopsided arcs and an even one that lies above the line between them, so no
/// weighted sum ever picks it. The first step outweighs the rest, and so must take its even arc.
#[test]
fn the_dynamic_programme_finds_paths_that_no_weighted_sum_does() {
    for_seeds(200, |rng| {
        let sizes =
            [rng.u64(100_000..200_000), rng.u64(1..5000), rng.u64(1..5000), rng.u64(1..5000)];
        let bundle = |(from, size): (usize, u64)| {
            let even = size * 3 / 5 + 1;
            [[size, 0], [0, size], [even, even]].map(|weights| Arc {
                from,
                to: from + 1,
                weights: weights.to_vec(),
            })
        };
        let arcs = sizes.into_iter().enumerate().flat_map(bundle).collect();
        let graph = Graph { vertices: 5, target: 4, directed: true, arcs };
        assert_within(&graph, 0.1);
        let outcome = abv(&problem(&graph), &Options::default()).unwrap();
        assert_eq!(outcome.path().unwrap().arcs()[0].index(), 2);
    });
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let rng = &mut brute::Rng::with_seed(3);
    let mut graph = Graph::ladder(rng, 26, 4, 10);
    graph
        .arcs
        .iter_mut()
        .flat_map(|arc| &mut arc.weights)
        .for_each(|weight| *weight = rng.u64(1..10_000));
    let run = |threads| {
        abv(&problem(&graph), &Options::default().epsilon(0.002).threads(threads)).unwrap()
    };
    let (one, three) = (run(1), run(3));
    assert!(
        one.verdict().work > 20_000_000,
        "too easy to fill parallel rounds: {}",
        one.verdict().work
    );
    assert_eq!((one.path(), one.lower_bound()), (three.path(), three.lower_bound()));
}
