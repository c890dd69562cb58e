//! The rules of what a solution says about itself.

use std::collections::HashSet;

use anytime::Status;
use petgraph::algo::has_path_connecting;
use petgraph::graph::NodeIndex;

use crate::solution::data::{Solution, Task};
use crate::solution::fault::{Fault, fail, require};
use crate::solution::rules::Rules;
use crate::{Instance, Problem};

/// The bound, the gap and the status of a solution that holds something.
pub(super) fn bound(solution: &Solution) -> Result<(), Fault> {
    let status = solution.status;
    let found = matches!(status, Status::Optimal | Status::Feasible);
    require!(found, Bound, "the status is {status}, yet there is a solution");
    // A front has no one result: its status says whether it is complete.
    let Some(result) = solution.result().filter(|_| solution.front.is_none()) else {
        return Ok(());
    };
    let Some(bound) = solution.lower_bound else {
        require!(status != Status::Optimal, Bound, "the status is optimal, with no lower bound");
        return Ok(());
    };
    require!(bound <= result, Bound, "the lower bound {bound} is above the result {result}");
    require!(
        (status == Status::Optimal) == (bound == result),
        Bound,
        "the status is {status}, with the result {result} and the lower bound {bound}"
    );
    let gap = if result > 0.0 { 1.0 - bound / result } else { 0.0 };
    let stated = solution.gap.unwrap_or(gap);
    require!((stated - gap).abs() <= 1e-9, Bound, "the gap is {gap}, not {stated}");
    Ok(())
}

/// The status of a solution that holds nothing.
pub(super) fn none(instance: &Instance, solution: &Solution) -> Result<(), Fault> {
    match (solution.status, instance) {
        (Status::Unknown, _) => Ok(()),
        (Status::Infeasible, Instance::Network(network)) => {
            // Whether any path keeps to caps, a budget, overlaps or vias, or holds all recorded work, is as
            // hard as the problem itself.
            let Rules { budget, overlap, via, avoid, .. } = &solution.rules;
            let refuted = solution.caps.is_empty()
                && budget.or(*overlap).is_none()
                && via.is_empty()
                && (solution.task() == Task::Route || instance.jobs().records().is_empty())
                && Problem::of(network).is_ok_and(|problem| has_path(problem, avoid));
            require!(!refuted, Bound, "the status is infeasible, yet there is a path");
            Ok(())
        }
        (status, _) => fail!(Form, "the status is {status}, with no path and no schedule"),
    }
}

fn has_path(problem: Problem, avoid: &[String]) -> bool {
    let (network, avoided) =
        (problem.network(), HashSet::<&str>::from_iter(avoid.iter().map(String::as_str)));
    let is_open = |vertex: usize| !avoided.contains(network.vertex(vertex).id);
    let mut graph = problem.graph();
    graph.retain_edges(|graph, edge| {
        let enters_open = graph.edge_endpoints(edge).is_some_and(|(_, to)| is_open(to.index()));
        enters_open && !avoided.contains(network.arc(graph[edge]).id)
    });
    let (source, target) = (NodeIndex::new(problem.source()), NodeIndex::new(problem.target()));
    is_open(problem.source()) && has_path_connecting(&graph, source, target, None)
}
