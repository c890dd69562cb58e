//! From a solution's ids back to the numbers of an instance.

use std::collections::HashMap;

use petgraph::Direction;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use shop_model::{Jobs, Objective, Schedule};
use ticks::Time;

use super::choices::Starts;
use super::data::{Lane, Route, Solution};
use super::fault::{Fault, Rule, fail};
use super::job_list::JobList;
use super::orders;
use crate::{Instance, Network};

impl Route {
    /// The numbers of its arcs in a network. Whether they join up is not looked at.
    ///
    /// # Errors
    /// Where the network has no arc of one of the ids.
    pub fn arcs_in(&self, network: &Network) -> Result<Vec<usize>, Fault> {
        ArcFinder::new(network).arcs_of(self)
    }
}

/// Each stage's jobs in its order, with their crews counted from 0.
type Entries = Vec<Vec<(usize, Option<usize>)>>;

impl Solution {
    /// Runs the solution's job orders and crews on the instance's times under its rules, each
    /// operation as early as possible. On a network, job j is the path's arc j. The stated times are
    /// not looked at.
    ///
    /// # Errors
    /// Where there is no schedule, its machines, its jobs or its crews are not those of the instance,
    /// or its orders are not as the rules ask.
    pub fn replay(&self, instance: &Instance) -> Result<(Jobs, Schedule), Fault> {
        let (jobs, entries) = self.entries(instance)?;
        let schedule = Schedule::by_stage(&jobs, self.line_rules(), self.permutation, entries);
        Ok((jobs, schedule.map_err(unfit)?))
    }

    /// The schedule that tables and charts show. A classical shop with early starts is
    /// [replayed](Self::replay). In any other, a replay might find an earlier start or another crew, so the stated ones are kept.
    #[doc(hidden)]
    pub fn timetable(&self, instance: &Instance) -> Result<(Jobs, Schedule), Fault> {
        let rules = self.line_rules();
        let general = rules.first_general(instance.jobs(), Objective::Makespan, self.permutation);
        if general.is_none() && self.rules.starts == Starts::Early {
            return self.replay(instance);
        }
        let ((jobs, entries), lanes) = (self.entries(instance)?, self.lanes()?);
        let mut starts = vec![Time::default(); jobs.len() * lanes.len()];
        for (stage, (lane, entries)) in lanes.iter().zip(&entries).enumerate() {
            for (operation, (job, _)) in lane.operations.iter().zip(entries) {
                let Ok(start) = Time::new(operation.start) else {
                    fail!(Form, "{:?} has no start on {:?}", operation.job, lane.machine)
                };
                starts[job * lanes.len() + stage] = start;
            }
        }
        let schedule = Schedule::as_stated(&jobs, rules, self.permutation, &entries, &starts);
        Ok((jobs, schedule.map_err(unfit)?))
    }

    /// The jobs that visit each machine, in the order in which they start there. On a network, job j
    /// is the path's arc j.
    ///
    /// # Errors
    /// Where there is no schedule, or its machines or its jobs are not those of the instance.
    pub fn orders(&self, instance: &Instance) -> Result<Vec<Vec<usize>>, Fault> {
        let jobs = JobList::new(instance, self)?;
        orders::listed(self.lanes()?, &jobs)
    }

    fn entries(&self, instance: &Instance) -> Result<(Jobs, Entries), Fault> {
        let (jobs, lanes) = (JobList::new(instance, self)?, self.lanes()?);
        let orders = orders::listed(lanes, &jobs)?;
        self.one_order(&jobs, &orders)?;
        vet_crews(instance, lanes)?;
        let entries = |(order, lane): (Vec<usize>, &Lane)| {
            let crews = lane.operations.iter().map(|operation| operation.crew.unwrap_or(1) - 1);
            order.into_iter().zip(crews.map(Some)).collect()
        };
        Ok((jobs.selected(), orders.into_iter().zip(lanes).map(entries).collect()))
    }

    pub(super) fn lanes(&self) -> Result<&[Lane], Fault> {
        let Some(lanes) = &self.schedule else { fail!(Form, "the solution has no schedule") };
        Ok(lanes)
    }
}

/// Holds each operation to the crews of its machine. One that names no crew is the first crew's.
pub(super) fn vet_crews(instance: &Instance, lanes: &[Lane]) -> Result<(), Fault> {
    for (stage, Lane { machine, operations }) in lanes.iter().enumerate() {
        let count = instance.jobs().crews(stage);
        for operation in operations {
            if let Some(crew) = operation.crew.filter(|crew| !(1..=count).contains(crew)) {
                let (id, crews) = (&operation.job, pathshop_message::counted(count, "crew"));
                fail!(Crew, "{id:?} is done by crew {crew} of {machine:?}, which has {crews}");
            }
        }
    }
    Ok(())
}

/// The fault of a solution whose rules have no meaning for the instance.
pub(super) fn unfit(error: shop_model::Error) -> Fault {
    Fault::new(Rule::Form, error.to_string())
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
