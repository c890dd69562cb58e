//! A first route through the arcs that have recorded work.

use std::collections::HashSet;

use anytime::search::{Arrange, Limits};
use flowshop::Schedule;
use minmax_path::search::{Digraph, Direction, ShortestPathTree, VertexId};

use crate::{Options, Plan, Problem, Step};

/// A route that holds the recorded work, if a guess finds one: it takes those arcs in the order of their
/// distances from the source. Without it the search would have to find a first plan by enumeration.
pub(super) fn route_through_records(
    problem: &Problem<'_>,
    options: &Options,
    limits: &Limits,
) -> Option<Vec<usize>> {
    let network = problem.network();
    let recorded: HashSet<usize> =
        network.all_jobs().records().iter().map(|record| record.job).collect();
    (!recorded.is_empty() && options.rules.vias.is_empty()).then_some(())?;
    let steps: Vec<_> = problem.steps().collect();
    let ends: Vec<_> =
        steps.iter().map(|step| (VertexId::new(step.from), VertexId::new(step.to))).collect();
    let trip = (VertexId::new(problem.source()), VertexId::new(problem.target()));
    let graph =
        Digraph::new(network.vertices().len(), trip, &ends, network.table().columns(), |step| {
            network.table().row(steps[step].arc)
        });
    let is_recorded = |arc| recorded.contains(&steps[graph.origin(arc) as usize].arc);
    let work = |arc| if is_recorded(arc) { 1 } else { 1 + graph.weights(arc).iter().sum::<u64>() };
    let distances = ShortestPathTree::new(&graph, Direction::Forward, work).distance;
    let mut chain: Vec<_> = steps.iter().filter(|step| recorded.contains(&step.arc)).collect();
    chain.retain(|step| network.is_directed() || distances[step.from] <= distances[step.to]);
    chain.arrange_by_key(|step| distances[step.from]);

    // Each gap between two recorded arcs gets the shortest way that keeps clear of the other places.
    let mut taken: HashSet<usize> = chain
        .iter()
        .flat_map(|step| [step.from, step.to])
        .chain([problem.source(), problem.target()])
        .collect();
    let (mut route, mut at) = (Vec::new(), problem.source());
    for next in chain.into_iter().map(Some).chain([None]) {
        let to = next.map_or(problem.target(), |step| step.from);
        if at != to {
            limits.charge(graph.tree_work());
            limits.halt().is_none().then_some(())?;
            let is_open = |step: &Step| {
                (step.to == to || !taken.contains(&step.to))
                    && !options.rules.avoids(step.to)
                    && !options.rules.avoided_arcs.contains(&step.arc)
            };
            let leg = graph.between(VertexId::new(at), VertexId::new(to));
            let leg = leg.restrict(|arc| is_open(&steps[graph.origin(arc) as usize]));
            let way = ShortestPathTree::new(&leg, Direction::Forward, |arc| {
                1 + leg.weights(arc).iter().sum::<u64>()
            })
            .path(&leg)?;
            for step in way.into_iter().map(|arc| steps[leg.origin(arc) as usize]) {
                taken.insert(step.to);
                route.push(step.arc);
            }
        }
        route.extend(next.map(|step| step.arc));
        at = next.map_or(to, |step| step.to);
    }
    let plan = Plan::with_schedule(
        problem,
        Schedule::permutation(&network.jobs(&[]), [0; 0]).ok()?,
        route,
    )
    .ok()?;
    options.rules.breach(network, &plan).is_none().then(|| plan.arcs().to_vec())
}
