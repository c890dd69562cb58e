//! From a solution's ids back to the numbers of an instance.

use std::collections::HashMap;

use petgraph::Direction;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use shop_model::{Jobs, Order, Schedule};

use super::data::{Lane, Route, Solution};
use super::fault::{Fault, fail, require};
use crate::{Instance, Line, Network, Shop};

impl Route {
    /// The numbers of its arcs in a network. Whether they join up is not looked at.
    ///
    /// # Errors
    /// Where the network has no arc of one of the ids.
    pub fn arcs_in(&self, network: &Network) -> Result<Vec<usize>, Fault> {
        ArcFinder::new(network).arcs_of(self)
    }
}

impl Solution {
    /// Runs the solution's job orders on the instance's times under its rules, each operation as
    /// early as possible. On a network, job j is the path's arc j. The stated times are not looked
    /// at.
    ///
    /// # Errors
    /// Where there is no schedule, its machines or its jobs are not those of the instance, or its
    /// orders are not as the rules ask.
    pub fn replay(&self, instance: &Instance) -> Result<(Jobs, Schedule), Fault> {
        let (listed, orders) = (self.jobs(instance)?, self.orders(instance)?);
        let jobs = match &listed {
            JobList::Shop(shop) => shop.jobs().clone(),
            JobList::Path { network, arcs, .. } => network.jobs(arcs),
        };
        let schedule = if self.has_line_rules(instance) {
            self.keeps_its_order(&orders, listed.ids())?;
            Schedule::with_rules(&jobs, self.rules.of_the_line(), &orders[0])
        } else {
            Schedule::new(&jobs, orders)
        };
        Ok((jobs, schedule.expect("each order holds each job once")))
    }

    /// Each machine's jobs in its order. On a network, job j is the path's arc j.
    ///
    /// # Errors
    /// Where there is no schedule, or its machines or its jobs are not those of the instance.
    pub fn orders(&self, instance: &Instance) -> Result<Vec<Vec<usize>>, Fault> {
        orders(self.lanes()?, instance.machines(), self.jobs(instance)?.ids())
    }

    /// Whether more binds its schedule than the processing times.
    pub(super) fn has_line_rules(&self, instance: &Instance) -> bool {
        !instance.line().is_plain() || !self.rules.of_the_line().is_plain()
    }

    /// Holds the machines to one order, and that to the jobs' own where it is fixed.
    pub(super) fn keeps_its_order(
        &self,
        orders: &[Vec<usize>],
        ids: &[String],
    ) -> Result<(), Fault> {
        if let Some(other) = orders.iter().position(|order| *order != orders[0]) {
            let lanes = self.lanes()?;
            let (first, other) = (&lanes[0].machine, &lanes[other].machine);
            fail!(Permutation, "{first:?} and {other:?} run the jobs in different orders");
        }
        let moved = orders[0].iter().zip(0..).find(|&(&job, place)| job != place);
        if let Some((&job, place)) = moved.filter(|_| self.rules.order == Order::Fixed) {
            fail!(Order, "{:?} runs before {:?}, and the order is fixed", ids[job], ids[place]);
        }
        Ok(())
    }

    /// The jobs that the solution has to schedule.
    pub(super) fn jobs<'a>(&'a self, instance: &'a Instance) -> Result<JobList<'a>, Fault> {
        match (instance, &self.path) {
            (Instance::Shop(shop), None) => Ok(JobList::Shop(shop)),
            (Instance::Network(network), Some(path)) => {
                Ok(JobList::Path { network, ids: &path.arcs, arcs: path.arcs_in(network)? })
            }
            (Instance::Shop(_), Some(_)) => {
                fail!(Form, "the solution has a path, and the instance has no network")
            }
            (Instance::Network(_), None) => {
                fail!(Form, "the instance is a network, and the solution has no path")
            }
        }
    }

    pub(super) fn lanes(&self) -> Result<&[Lane], Fault> {
        let Some(lanes) = &self.schedule else { fail!(Form, "the solution has no schedule") };
        Ok(lanes)
    }
}

/// The jobs of a shop, or those along a path.
pub(super) enum JobList<'a> {
    Shop(&'a Shop),
    Path { network: &'a Network, ids: &'a [String], arcs: Vec<usize> },
}

impl<'a> JobList<'a> {
    pub(super) fn ids(&self) -> &'a [String] {
        match self {
            Self::Shop(shop) => shop.ids(),
            Self::Path { ids, .. } => ids,
        }
    }

    /// A time as the instance gives it.
    pub(super) fn time(&self, job: usize, machine: usize) -> f64 {
        match self {
            Self::Shop(shop) => shop.jobs().time(job, machine),
            Self::Path { network, arcs, .. } => network.time(arcs[job], machine),
        }
    }

    /// The instance's line, and the number that it knows a job by.
    pub(super) fn on_line(&self, job: usize) -> (&'a Line, usize) {
        match self {
            Self::Shop(shop) => (shop.line(), job),
            Self::Path { network, arcs, .. } => (network.line(), arcs[job]),
        }
    }
}

/// Finds arcs by their ids.
///
/// It looks among the arcs at the vertex that the path has reached, so a short path in a large
/// network costs little. Only where that fails, or has cost as much as one pass over the network,
/// does it index all arcs.
pub(super) struct ArcFinder<'a> {
    network: &'a Network,
    looks_left: usize,
    index: Option<HashMap<&'a str, usize>>,
}

impl<'a> ArcFinder<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        Self { network, looks_left: network.arcs().len(), index: None }
    }

    pub(super) fn arcs_of(&mut self, path: &Route) -> Result<Vec<usize>, Fault> {
        let mut arcs = Vec::with_capacity(path.arcs.len());
        for (step, id) in path.arcs.iter().enumerate() {
            let nearby = path.vertices.get(step).and_then(|vertex| self.at_vertex(vertex, id));
            let Some(arc) = nearby.or_else(|| self.anywhere(id)) else {
                fail!(Path, "the network has no arc {id:?}")
            };
            arcs.push(arc);
        }
        Ok(arcs)
    }

    fn at_vertex(&mut self, vertex: &str, id: &str) -> Option<usize> {
        if self.index.is_some() {
            return None;
        }
        let (network, vertex) = (self.network, NodeIndex::new(self.network.find_vertex(vertex)?));
        let touching = [Direction::Outgoing, Direction::Incoming]
            .into_iter()
            .flat_map(|direction| network.graph().edges_directed(vertex, direction));
        let mut arcs = touching.map(|edge| edge.id().index()).take(self.looks_left);
        arcs.find(|&arc| {
            self.looks_left -= 1;
            network.arc(arc).id == id
        })
    }

    fn anywhere(&mut self, id: &str) -> Option<usize> {
        let all = || self.network.arcs().map(|arc| arc.id).zip(0..).collect();
        self.index.get_or_insert_with(all).get(id).copied()
    }
}

/// Each machine's jobs in its order, numbered by their places in `ids`.
pub(super) fn orders(
    lanes: &[Lane],
    machines: &[String],
    ids: &[String],
) -> Result<Vec<Vec<usize>>, Fault> {
    let stated: Vec<_> = lanes.iter().map(|lane| lane.machine.as_str()).collect();
    require!(
        stated == machines,
        Machines,
        "the solution has {stated:?}, the instance {machines:?}"
    );
    let numbers: HashMap<_, _> = ids.iter().zip(0..).collect();
    let order = |lane @ Lane { machine, .. }: &Lane| {
        let (mut order, mut seen) = (Vec::with_capacity(ids.len()), vec![false; ids.len()]);
        for id in jobs_of(lane) {
            let Some(&job): Option<&usize> = numbers.get(id) else {
                fail!(Jobs, "machine {machine:?} runs {id:?}, which is not among the jobs")
            };
            require!(!seen[job], Jobs, "machine {machine:?} runs {id:?} twice");
            seen[job] = true;
            order.push(job);
        }
        match seen.iter().position(|seen| !seen) {
            Some(job) => fail!(Jobs, "machine {machine:?} never runs {:?}", ids[job]),
            None => Ok(order),
        }
    };
    let mut orders: Vec<Vec<usize>> = Vec::new();
    for (index, lane) in lanes.iter().enumerate() {
        // Most machines repeat the order before, which is far quicker to compare than to look up.
        let repeats = index > 0 && jobs_of(lane).eq(jobs_of(&lanes[index - 1]));
        orders.push(if repeats { orders[index - 1].clone() } else { order(lane)? });
    }
    Ok(orders)
}

fn jobs_of(lane: &Lane) -> impl Iterator<Item = &String> {
    lane.operations.iter().map(|operation| &operation.job)
}
