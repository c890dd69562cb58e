//! The combined algorithms against enumeration.

mod cases;
mod exact;
mod guarantees;
mod limits;

use brute::Graph;
use combined::{Network, NetworkBuilder, Outcome, Problem};

fn network(graph: &Graph) -> Network {
    let mut builder =
        NetworkBuilder::new((0..graph.arcs[0].weights.len()).map(|i| i.to_string())).unwrap();
    for arc in &graph.arcs {
        builder.arc(&arc.from.to_string(), &arc.to.to_string(), &arc.weights).unwrap();
    }
    builder.directed(graph.directed).source("0").target(&graph.target.to_string());
    builder.build().unwrap()
}

fn trip(network: &Network) -> Problem<'_> {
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
