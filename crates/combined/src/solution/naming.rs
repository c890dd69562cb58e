//! From a solver's numbers to the user's names.

use anytime::{Status, Verdict};
use flowshop::Schedule;

use super::data::{Lane, Operation, Route, Solution};
use super::request::Request;
use crate::Network;

impl Solution {
    /// All that a verdict says, with no path and no schedule yet.
    pub(super) fn new(
        request: &Request,
        verdict: &Verdict,
        permutation_bound: Option<f64>,
    ) -> Self {
        let found = matches!(verdict.status, Status::Optimal | Status::Feasible);
        Self {
            algorithm: request.algorithm.clone(),
            status: verdict.status,
            stopped_by: verdict.stopped_by,
            permutation: request.permutation,
            lower_bound: (verdict.status != Status::Infeasible).then_some(verdict.lower_bound),
            permutation_bound: permutation_bound
                .filter(|&bound| found && bound > verdict.lower_bound),
            gap: found.then_some(verdict.gap),
            guarantee: verdict.guarantee,
            rounding: verdict.rounding,
            seconds: verdict.seconds,
            work: verdict.work,
            history: verdict.history.clone(),
            ..Self::blank()
        }
    }
}

pub(super) fn route(network: &Network, vertices: &[usize], arcs: &[usize]) -> Route {
    let vertices = vertices.iter().map(|&vertex| network.vertex(vertex).id.to_owned()).collect();
    Route { vertices, arcs: arc_ids(network, arcs) }
}

pub(super) fn arc_ids(network: &Network, arcs: &[usize]) -> Vec<String> {
    arcs.iter().map(|&arc| network.arc(arc).id.to_owned()).collect()
}

pub(super) fn lanes(schedule: &Schedule, machines: &[String], ids: &[String]) -> Vec<Lane> {
    let named = |flowshop::Operation { job, start, end, .. }| Operation {
        job: ids[job].clone(),
        start,
        end,
    };
    let lane = |(index, machine): (usize, &String)| Lane {
        machine: machine.clone(),
        operations: schedule.operations(index).map(named).collect(),
    };
    machines.iter().enumerate().map(lane).collect()
}
