use std::time::Duration;

use brute::{Graph, Rng, for_seeds};
use minmax_path::petgraph::graph::EdgeIndex;
use minmax_path::{
    Algorithm, Cancel, Error, Objective, Options, Status, Stop, improve, run, solve,
};

use crate::{all_totals, largest, problem, random_graph, replayed};

#[test]
fn any_work_or_memory_limit_gives_a_valid_path_and_bound() {
    for_seeds(2000, |rng| {
        let graph = random_graph(rng);
        let Some(optimum) = all_totals(&graph).iter().map(|totals| largest(totals)).min() else {
            return;
        };
        let (options, limit) = (Options::default().epsilon(0.001), 1 << rng.u32(..17));
        let options =
            if rng.bool() { options.work_limit(limit) } else { options.memory_limit(limit) };
        for &algorithm in Algorithm::ALL {
            let outcome = run(algorithm, &problem(&graph), &options).unwrap();
            assert!(outcome.lower_bound() <= optimum as f64);
            assert_eq!(
                outcome.value(),
                Some(largest(&replayed(&graph, outcome.path().unwrap())) as f64)
            );
        }
    });
}

#[test]
fn each_limit_is_named_as_the_reason() {
    let rng = &mut Rng::with_seed(1);
    let mut graph = Graph::ladder(rng, 60, 4, 20);
    graph
        .arcs
        .iter_mut()
        .flat_map(|arc| &mut arc.weights)
        .for_each(|weight| *weight = rng.u64(1..10_000));
    let reason = |options: Options| {
        let outcome = solve(&problem(&graph), &options);
        assert_eq!(outcome.status(), Status::Feasible);
        outcome.stopped_by()
    };
    let handle = Cancel::new();
    handle.cancel();
    assert_eq!(reason(Options::default().cancel(handle)), Some(Stop::Interrupt));
    assert_eq!(reason(Options::default().time_limit(Duration::ZERO)), Some(Stop::Time));
    assert_eq!(reason(Options::default().work_limit(1)), Some(Stop::Work));
    assert_eq!(reason(Options::default().gap_limit(0.2)), Some(Stop::Gap));
    assert_eq!(reason(Options::default().memory_limit(200_000)), Some(Stop::Memory));
    let pareto = solve(
        &problem(&graph),
        &Options::default().objective(Objective::Pareto).memory_limit(500_000),
    );
    assert_eq!((pareto.status(), pareto.stopped_by()), (Status::Feasible, Some(Stop::Memory)));
}

#[test]
fn a_start_is_never_made_worse() {
    for_seeds(300, |rng| {
        let graph = random_graph(rng);
        let Some(best) = graph.paths().into_iter().min_by_key(|path| largest(&graph.totals(path)))
        else {
            return;
        };
        let start: Vec<_> = best.iter().map(|&arc| EdgeIndex::new(arc)).collect();
        let again = |start| improve(&problem(&graph), start, &Options::default().work_limit(1));
        assert_eq!(again(&start).unwrap().value(), Some(largest(&graph.totals(&best)) as f64));
        if let Some((_, short)) = start.split_last() {
            assert_eq!(again(short), Err(Error::BrokenStart(short.len())));
        }
    });
}
