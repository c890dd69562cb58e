//! From the solution of a node's relaxation to a plan.
//!
//! The relaxation knows in which order the long jobs should run, and which others should fill the
//! slots between them. A local search that moves a few jobs at a time seldom finds that order, as it
//! would have to refill every slot at once. So this takes the heaviest layout as it is, and lets a
//! short iterated greedy search settle the order within the slots.

use anytime::search::{Arrange, Meter};
use fastrand::Rng;
use ordered_float::OrderedFloat;
use shop_model::scaled::{MachineGroups, ScheduleKind};

use crate::node::Node;
use crate::params;
use crate::relaxation::Layout;
use crate::roles::Role;
use crate::{Host, JobId, Polish};

/// Iterated greedy on the path of one layout. It never accepts a worse schedule.
pub(crate) struct Rounding {
    jobs: Vec<JobId>,
    polisher: Box<dyn Polish>,
    /// Orders of the places on the path.
    orders: Vec<Vec<u32>>,
    makespan: u64,
    /// The lower bound of the node.
    lower_bound: u64,
    iterations_in_vain: usize,
    rng: Rng,
}

impl Rounding {
    /// Starts from the heaviest of a node's layouts that is a path and keeps the rules.
    pub(crate) fn new(
        host: &dyn Host,
        node: &Node,
        layouts: &[Layout],
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let mut heaviest_first = Vec::from_iter(
            layouts.iter().filter(|layout| layout.walk.len() == layout.visits.len()),
        );
        heaviest_first.arrange_by_key(|layout| OrderedFloat(-layout.share));
        let (layout, jobs) = heaviest_first.into_iter().find_map(|layout| {
            let jobs: Vec<JobId> =
                layout.walk.iter().rev().map(|&job| node.network.jobs[job]).collect();
            meter.spend(params::ROUNDING_WORK_PER_JOB * jobs.len() as u64);
            host.admits(&jobs).then_some((layout, jobs))
        })?;
        let mut polisher = host.polisher(&jobs);
        let mut rng = Rng::with_seed(meter.used());
        let mut orders = orders(host, node, layout);
        let makespan = polisher.shake(&mut orders, 0, &mut rng, meter);
        let lower_bound = node.lower_bound();
        Some(Self { jobs, polisher, orders, makespan, lower_bound, iterations_in_vain: 0, rng })
    }

    /// Offers its plan if that is the best so far, and returns whether it is.
    pub(crate) fn offer(&self, host: &mut dyn Host) -> bool {
        let places = |order: &Vec<u32>| order.iter().map(|&place| place as usize).collect();
        let is_best = self.makespan < host.upper_bound();
        if is_best {
            host.offer(&self.jobs, &Vec::from_iter(self.orders.iter().map(places)));
        }
        is_best
    }

    /// Takes a few jobs out and puts them back. Returns whether it is worth going on, which it is
    /// for longer the more iterations all roundings have had so far.
    pub(crate) fn iterate(
        &mut self,
        upper_bound: u64,
        iterations_so_far: usize,
        meter: &mut Meter<'_>,
    ) -> bool {
        let mut trial = self.orders.clone();
        let count = self.rng.usize(params::REMOVED_JOBS).min(self.jobs.len());
        let makespan = self.polisher.shake(&mut trial, count, &mut self.rng, meter);
        meter.spend(200 + (trial.len() * self.jobs.len()) as u64);
        self.iterations_in_vain =
            if makespan < self.makespan { 0 } else { self.iterations_in_vain + 1 };
        if makespan <= self.makespan {
            (self.orders, self.makespan) = (trial, makespan);
        }
        let gap = upper_bound.saturating_sub(self.lower_bound);
        let is_close = self.makespan < upper_bound.saturating_add(gap);
        let patience = if is_close {
            params::close_rounding_patience(iterations_so_far)
        } else {
            params::ROUNDING_PATIENCE
        };
        self.iterations_in_vain < patience && self.makespan > self.lower_bound
    }
}

/// Where a job stands in the order of one machine. The fields count in turn, and the least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    slot: u8,
    is_pivot: bool,
    is_not_first: bool,
    is_last: bool,
    johnson: u64,
}

/// The places on the path by their slots, for each machine or for all. Within a slot the jobs keep
/// Johnson's order for the two halves of the line.
fn orders(host: &dyn Host, node: &Node, layout: &Layout) -> Vec<Vec<u32>> {
    let (kind, machines) = (host.kind(), host.machines());
    let groups = MachineGroups::new(machines, kind);
    let mut visit_of = vec![0; node.jobs()];
    layout.visits.iter().enumerate().for_each(|(index, visit)| visit_of[visit.job] = index);
    let path: Vec<usize> = layout.walk.iter().rev().copied().collect();
    let order_on = |machine: usize| {
        let group = groups.of(machine);
        let rank = |&place: &u32| {
            let job = path[place as usize];
            let times = host.times(node.network.jobs[job]).times;
            let [early, late] = [&times[..machines / 2], &times[machines.div_ceil(2)..]]
                .map(|half| half.iter().sum::<u64>());
            let johnson = if early < late { early } else { u64::MAX - late };
            let roles = layout.visits[visit_of[job]].roles;
            let slot = layout.slots[visit_of[job] * groups.count() + group];
            let is_pivot = node.job_at(group, slot.into()) == Some(job);
            let (is_not_first, is_last) = (!roles.has(Role::First), roles.has(Role::Last));
            Rank { slot, is_pivot, is_not_first, is_last, johnson }
        };
        let mut order = Vec::from_iter(0..path.len() as u32);
        order.arrange_by_key(rank);
        order
    };
    (0..if kind == ScheduleKind::Permutation { 1 } else { machines }).map(order_on).collect()
}
