use brute::{Graph, for_seeds};
use minmax_path::petgraph::graph::DiGraph;
use minmax_path::petgraph::graphmap::DiGraphMap;
use minmax_path::petgraph::visit::EdgeFiltered;
use minmax_path::{Error, Objective, Options, Problem, Status, dijkstra, solve};

use crate::{Indexed, all_totals, largest, problem, random_graph, replayed};

fn assert_best(
    graph: &Graph,
    problem: &Indexed,
    objective: Objective,
    value: impl Fn(&[u64]) -> Option<u64>,
) {
    let optimum = all_totals(graph).iter().filter_map(|totals| value(totals)).min();
    let outcome = solve(problem, &Options::default().objective(objective));
    assert_eq!(outcome.path().map(|path| value(&replayed(graph, path))), optimum.map(Some));
    assert_eq!(outcome.value(), optimum.map(|value| value as f64));
    assert_eq!(
        outcome.status(),
        if optimum.is_some() { Status::Optimal } else { Status::Infeasible }
    );
}

#[test]
fn min_max_and_sum_are_exact() {
    for_seeds(2000, |rng| {
        let graph = random_graph(rng);
        assert_best(&graph, &problem(&graph), Objective::MinMax, |totals| Some(largest(totals)));
        assert_best(&graph, &problem(&graph), Objective::Sum, |totals| Some(totals.iter().sum()));
    });
}

#[test]
fn constrained_is_exact() {
    for_seeds(3000, |rng| {
        let graph = random_graph(rng);
        let all = all_totals(&graph);
        // Caps at or just under some path's totals are the ones that bite.
        let near = rng.choice(&all).unwrap_or(&graph.arcs[0].weights);
        let capped = |_| (rng.usize(..near.len()), rng.u64(..2));
        let caps: Vec<_> =
            (0..3).map(capped).map(|(k, less)| (k, near[k].saturating_sub(less))).collect();
        let caps = &caps[..rng.usize(..=3)];
        let problem =
            caps.iter().fold(problem(&graph), |problem, &(k, cap)| problem.cap(k, cap).unwrap());
        let value =
            |totals: &[u64]| caps.iter().all(|&(k, cap)| totals[k] <= cap).then_some(totals[0]);
        assert_best(&graph, &problem, Objective::Constrained, value);
    });
}

#[test]
fn the_pareto_front_is_whole() {
    for_seeds(1500, |rng| {
        let graph = random_graph(rng);
        let mut all = all_totals(&graph);
        all.sort();
        all.dedup();
        let beaten = |totals: &Vec<u64>| {
            all.iter().any(|other| other != totals && other.iter().zip(totals).all(|(a, b)| a <= b))
        };
        let expected: Vec<_> = all.iter().filter(|totals| !beaten(totals)).cloned().collect();

        let options = Options::default().objective(Objective::Pareto);
        let front = |options: &Options| {
            let outcome = solve(&problem(&graph), options);
            (
                outcome.front().iter().map(|path| replayed(&graph, path)).collect::<Vec<_>>(),
                outcome.status(),
            )
        };
        let status = if expected.is_empty() { Status::Infeasible } else { Status::Optimal };
        assert_eq!(front(&options), (expected.clone(), status));
        let (part, status) = front(&options.work_limit(1 << rng.u32(8..16)));
        assert!(part.iter().all(|totals| expected.contains(totals)));
        assert!(part == expected || matches!(status, Status::Feasible | Status::Unknown));
    });
}

#[test]
fn wide_fronts_and_beams_stay_exact() {
    for_seeds(30, |rng| {
        let width = rng.usize(3..=8);
        let graph = Graph::ladder(rng, 9, 3, width);
        assert_best(&graph, &problem(&graph), Objective::MinMax, |totals| Some(largest(totals)));
    });
}

#[test]
fn a_huge_weight_on_an_unused_arc_falsifies_nothing() {
    let graph = DiGraph::<(), _>::from_edges([
        (0, 1, [0.1, 0.2]),
        (0, 1, [0.3, 0.1]),
        (1, 0, [1e300, 0.0]),
    ]);
    let problem = Problem::new(&graph, 0.into(), 1.into(), |edge| *edge.weight()).unwrap();
    let outcome = solve(&problem, &Options::default());
    assert!(
        outcome.lower_bound() <= 0.2
            && outcome.value() >= Some(0.2)
            && outcome.verdict().rounding.is_some()
    );
    let front = solve(&problem, &Options::default().objective(Objective::Pareto));
    assert_eq!(front.status(), Status::Feasible);
    assert_eq!(problem.cap(1, 0.15).unwrap_err(), Error::CapTooFine(0.15));
}

#[test]
fn other_kinds_of_graph_give_their_own_ids_back() {
    let map = DiGraphMap::<&str, u32>::from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 5)]);
    let open = EdgeFiltered::from_fn(&map, |edge| edge.1 != "b");
    let direct = dijkstra(&open, "a", "c", |edge| *edge.2).unwrap();
    assert_eq!(direct.path().unwrap().arcs(), [("a", "c")]);
    assert_eq!(
        dijkstra(&map, "a", "c", |edge| *edge.2).unwrap().path().unwrap().vertices(),
        ["a", "b", "c"]
    );
    assert_eq!(dijkstra(&map, "x", "c", |edge| *edge.2), Err(Error::UnknownVertex("source")));
}

#[test]
fn bad_input_is_refused() {
    let graph = DiGraph::<(), f64>::from_edges([(0, 1, 1.0), (0, 1, -1.0)]);
    let new = |target: u32, sign: f64| {
        Problem::new(&graph, 0.into(), target.into(), |edge| [edge.weight().max(sign)])
    };
    assert!(new(1, -1.0).unwrap_err().to_string().starts_with("row 2, column 1: -1 is negative"));
    assert_eq!(new(2, 0.0).unwrap_err(), Error::UnknownVertex("target"));
    let problem = new(1, 0.0).unwrap();
    assert_eq!(
        minmax_path::abv(&problem, &Options::default().epsilon(0.0)),
        Err(Error::Epsilon(0.0))
    );
    assert_eq!(problem.cap(1, 5).unwrap_err(), Error::UnknownWeight { weight: 1, count: 1 });
}
