use std::time::Duration;

use brute::{Graph, Rng, any_order_optimum, for_graphs, permutation_optimum};
use combined::{Cancel, Error, Network, Options, Plan, Status, Stop, improve, solve};

use crate::{counted, graphs, network, problem, replayed};

fn hard() -> Network {
    let rng = &mut Rng::with_seed(1);
    let mut graph = Graph::ladder(rng, 25, 4, 12);
    graph.arcs.iter_mut().flat_map(|arc| &mut arc.weights).for_each(|time| *time = rng.u64(1..100));
    network(&graph)
}

#[test]
fn any_work_or_memory_limit_gives_a_valid_plan_and_bound() {
    for_graphs(2500, graphs(5, 2..=8), |graph, rng| {
        let permutation = rng.bool();
        let one_order = graph.optimum(permutation_optimum);
        let optimum = if permutation { one_order } else { graph.optimum(any_order_optimum) };
        let (options, limit) =
            (counted().permutation(permutation), rng.u64(..1 << rng.clone().u32(1..19)));
        let options =
            if rng.bool() { options.work_limit(limit) } else { options.memory_limit(4 * limit) };
        let outcome = solve(&problem(&network(&graph)), &options);
        assert!(
            replayed(&graph, &outcome) >= optimum
                && outcome.lower_bound() <= optimum.unwrap_or(0) as f64
        );
        assert!(outcome.permutation_bound() <= one_order.unwrap_or(0) as f64);
        assert_eq!(outcome.stopped_by().is_some(), outcome.status() == Status::Feasible);
    });
}

#[test]
fn a_work_limit_repeats_exactly() {
    let network = hard();
    for (threads, permutation) in [(1, true), (2, false), (5, true)] {
        let options =
            counted().permutation(permutation).threads(threads).seed(3).work_limit(30_000_000);
        let [first, second] = [(); 2].map(|()| solve(&problem(&network), &options));
        assert_eq!((first.plan(), first.lower_bound()), (second.plan(), second.lower_bound()));
        assert_eq!(
            (first.verdict().work, first.stopped_by()),
            (second.verdict().work, Some(Stop::Work))
        );
    }
}

#[test]
fn each_limit_is_named_as_the_reason() {
    let network = hard();
    let reason = |options: Options| solve(&problem(&network), &options).stopped_by();
    assert_eq!(reason(counted().time_limit(Duration::ZERO)), Some(Stop::Time));
    assert_eq!(reason(counted().gap_limit(0.3)), Some(Stop::Gap));
    assert_eq!(reason(counted().memory_limit(1000)), Some(Stop::Memory));
    let handle = Cancel::new();
    assert_eq!(
        reason(counted().cancel(handle.clone()).on_progress(move |_| handle.cancel())),
        Some(Stop::Interrupt)
    );
}

#[test]
fn a_start_is_never_made_worse() {
    let network = hard();
    let start = solve(&problem(&network), &counted().work_limit(20_000_000).threads(1));
    let plan = start.plan().unwrap();
    for work in [1, 3_000_000] {
        let again = improve(&problem(&network), plan, &counted().work_limit(work)).unwrap();
        assert!(again.makespan() <= start.makespan());
    }
    let orders =
        (0..12).map(|machine| (0..25).map(|place| (place + machine) % 25).collect::<Vec<_>>());
    let passing = Plan::new(&problem(&network), plan.arcs(), orders).unwrap();
    assert!(improve(&problem(&network), &passing, &counted().permutation(true)).is_err());
    assert_eq!(
        Plan::new(&problem(&network), [0, 4, 4], [[0, 1, 2]; 12]),
        Err(Error::BrokenPath(2))
    );
}

#[test]
fn a_start_with_any_orders_is_never_made_worse() {
    for_graphs(1500, graphs(6, 1..=5), |graph, rng| {
        let Some(arcs) = rng.choice(graph.paths()) else { return };
        let order = |_| {
            let mut order: Vec<usize> = (0..arcs.len()).collect();
            rng.shuffle(&mut order);
            order
        };
        let (network, orders) =
            (network(&graph), graph.arcs[0].weights.iter().map(order).collect::<Vec<_>>());
        let start = Plan::new(&problem(&network), &arcs, orders).unwrap();
        let outcome = improve(&problem(&network), &start, &counted().work_limit(0)).unwrap();
        assert!(replayed(&graph, &outcome).unwrap() as f64 <= start.schedule().makespan());
    });
}

#[test]
fn a_start_whose_three_machines_differ_in_order_keeps_its_makespan() {
    let arc = |from, to, weights: [u64; 3]| brute::Arc { from, to, weights: weights.into() };
    let arcs = vec![
        arc(0, 3, [30; 3]),
        arc(0, 1, [40, 0, 0]),
        arc(1, 2, [0, 40, 0]),
        arc(2, 3, [0, 0, 40]),
    ];
    let network = network(&Graph { vertices: 4, target: 3, directed: true, arcs });
    let start =
        Plan::new(&problem(&network), [1, 2, 3], [[1, 2, 0], [2, 1, 0], [2, 1, 0]]).unwrap();
    let outcome = improve(&problem(&network), &start, &counted().time_limit(Duration::ZERO));
    assert_eq!((start.schedule().makespan(), outcome.unwrap().makespan()), (40.0, Some(40.0)));
}
