//! The combined algorithms against enumeration.

mod cases;
mod choices;
mod cliffs;
mod exact;
mod general;
mod guarantees;
mod limits;
mod long_paths;
mod numbers;
mod rules;
mod trip;

use std::ops::RangeInclusive;

use brute::{Graph, Rng};
use combined::{Network, NetworkBuilder, Number, Options, Outcome, Problem};

/// Far more work than any proof in these tests needs.
const AMPLE_WORK: u64 = 20_000_000_000;

/// Options under which a result depends neither on the clock nor on the number of cores.
fn counted() -> Options {
    Options::default().work_limit(AMPLE_WORK).threads(2)
}

/// Draws graphs with parallel arcs, loops and cycles.
fn graphs(most_vertices: usize, machines: RangeInclusive<usize>) -> impl Fn(&mut Rng) -> Graph {
    move |rng| {
        let machines = rng.usize(machines.clone());
        Graph::random(rng, most_vertices, machines)
    }
}

fn network(graph: &Graph) -> Network {
    let mut builder =
        NetworkBuilder::new((0..graph.arcs[0].weights.len()).map(|i| i.to_string())).unwrap();
    for arc in &graph.arcs {
        builder.arc(&arc.from.to_string(), &arc.to.to_string(), &arc.weights).unwrap();
    }
    builder.directed(graph.directed).source("0").target(&graph.target.to_string());
    builder.build().unwrap()
}

fn problem(network: &Network) -> Problem<'_> {
    Problem::of(network).unwrap()
}

/// The makespan, after checking the path and an independent replay of the orders.
fn replayed(graph: &Graph, outcome: &Outcome) -> Option<u64> {
    let (plan, schedule) = outcome.plan().map(|plan| (plan, plan.schedule()))?;
    assert!(graph.paths().iter().any(|path| path == plan.arcs()));
    let makespan = brute::makespan(
        &graph.rows(plan.arcs()),
        (0..schedule.machines()).map(|i| schedule.order(i)),
    );
    assert_eq!(Some(makespan as f64), outcome.makespan());
    Some(makespan)
}
