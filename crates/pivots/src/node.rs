//! The decisions of a node.
//!
//! Within a node, a job goes by its place in [`Subnetwork::jobs`].

use std::sync::Arc;

use ordered_float::OrderedFloat;

use crate::JobId;
use crate::branching::Branching;
use crate::chains::{Chain, WeightedChain};
use crate::network::{JobArc, Subnetwork, VertexId};
use crate::roles::{Role, RoleSet};

/// A set of slots, one bit each. Slot s has s pivots before it.
pub(crate) type Slots = u32;

/// The most pivots whose slots fit in [`Slots`].
pub(crate) const MOST_PIVOTS: usize = Slots::BITS as usize - 1;

/// A pivot, by the order in which the pivots were chosen. New pivots do not change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pivot(pub(crate) u8);

impl Pivot {
    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// Whether the path has a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Banned,
    Optional,
    Required,
}

/// What a node allows one job, beside its slots.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) usage: Usage,
    /// The roles that it may have.
    pub(crate) roles: RoleSet,
}

/// A set of plans: those on its subnetwork that keep to its decisions.
#[derive(Clone)]
pub(crate) struct Node {
    /// No plan of the node has a shorter makespan. It is in ticks, and allows for rounding.
    pub(crate) bound: f64,
    pub(crate) network: Arc<Subnetwork>,
    /// The job of each [`Pivot`]. All are required.
    pub(crate) pivots: Vec<usize>,
    /// For each group of machines, the order of the pivots. The newest pivot may so far be placed
    /// on the first groups only.
    pub(crate) orders: Vec<Vec<Pivot>>,
    pub(crate) decisions: Vec<Decision>,
    /// Group after group, the slots that each job may take. Where a pivot is placed, it has just
    /// the slot before itself.
    pub(crate) slots: Vec<Slots>,
    /// The best mix of chains so far, for the children to start from.
    pub(crate) mix: Vec<WeightedChain>,
    /// The share of each cap beside those chains.
    pub(crate) cap_shares: Vec<f64>,
    /// What to try branching on, the most promising first; `None` until the relaxation is solved.
    pub(crate) candidates: Option<Vec<Branching>>,
}

impl Node {
    /// All plans on a network, on so many groups of machines. Its first mix has these shares of the loads.
    pub(crate) fn root(network: Subnetwork, groups: usize, load_shares: &[f64]) -> Self {
        let jobs = network.jobs.len();
        let usage = if network.is_one_path() { Usage::Required } else { Usage::Optional };
        // To begin with, each chain is the load of one machine.
        let load = |start: usize| WeightedChain {
            chain: Chain { start, turns: Vec::new() },
            share: load_shares[start].max(f64::MIN_POSITIVE),
        };
        Self {
            bound: 0.0,
            pivots: Vec::new(),
            orders: vec![Vec::new(); groups],
            decisions: vec![Decision { usage, roles: RoleSet::BOTH }; jobs],
            slots: vec![1; groups * jobs],
            mix: (0..load_shares.len()).map(load).collect(),
            cap_shares: vec![0.0; network.caps.len()],
            candidates: None,
            network: Arc::new(network),
        }
    }

    /// The bound as a whole makespan.
    pub(crate) fn lower_bound(&self) -> u64 {
        self.bound.ceil() as u64
    }

    pub(crate) fn groups(&self) -> usize {
        self.orders.len()
    }

    pub(crate) fn jobs(&self) -> usize {
        self.decisions.len()
    }

    pub(crate) fn slots_of(&self, job: usize, group: usize) -> Slots {
        self.slots[group * self.jobs() + job]
    }

    /// Keeps only those of a job's slots that are in `allowed`.
    pub(crate) fn restrict_slots(&mut self, job: usize, group: usize, allowed: Slots) {
        let jobs = self.jobs();
        self.slots[group * jobs + job] &= allowed;
    }

    pub(crate) fn is_pivot(&self, job: usize) -> bool {
        self.pivots.contains(&job)
    }

    /// The job of the pivot at a place in a group's order, if there is one.
    pub(crate) fn job_at(&self, group: usize, place: usize) -> Option<usize> {
        self.orders[group].get(place).map(|pivot| self.pivots[pivot.index()])
    }

    /// The slot that a job has on the last group if it is the last job there.
    pub(crate) fn last_slot(&self, job: usize) -> usize {
        let (group, pivots) = (self.groups() - 1, self.orders[self.groups() - 1].len());
        pivots - usize::from(pivots > 0 && self.job_at(group, pivots - 1) == Some(job))
    }

    /// The first group on which the newest pivot has no place yet.
    pub(crate) fn unplaced_group(&self) -> Option<usize> {
        self.orders.iter().position(|order| order.len() < self.pivots.len())
    }

    /// Puts the newest pivot into a slot of a group, which splits that slot in two.
    pub(crate) fn place_newest_pivot(&mut self, group: usize, slot: usize) {
        assert!(self.unplaced_group() == Some(group) && self.pivots.len() <= MOST_PIVOTS);
        self.orders[group].insert(slot, Pivot(self.pivots.len() as u8 - 1));
        let (jobs, up_to_slot): (usize, Slots) = (self.jobs(), (2 << slot) - 1);
        let slots = &mut self.slots[group * jobs..][..jobs];
        for own in slots.iter_mut() {
            *own = *own & up_to_slot | *own >> slot << (slot + 1);
        }
        for (place, pivot) in self.orders[group].iter().enumerate() {
            slots[self.pivots[pivot.index()]] = 1 << place;
        }
    }

    /// Where only the outermost pivot may have a role, no job stands beyond it.
    pub(crate) fn close_outer_slots(&mut self) {
        for role in Role::BOTH {
            let may_have = |job: &usize| {
                self.decisions[*job].usage != Usage::Banned && self.decisions[*job].roles.has(role)
            };
            let mut holders = (0..self.jobs()).filter(may_have);
            let (Some(holder), None) = (holders.next(), holders.next()) else { continue };
            let last_group = self.groups() - 1;
            let pivots = self.orders[last_group].len();
            let (group, place, slot) = match role {
                Role::First => (0, 0, 0),
                Role::Last => (last_group, pivots.saturating_sub(1), pivots),
            };
            if self.job_at(group, place) == Some(holder) {
                for other in (0..self.jobs()).filter(|&job| job != holder) {
                    self.restrict_slots(other, group, !(1 << slot));
                }
            }
        }
    }

    /// Gives the node a subnetwork of its own, with just these arcs and without the jobs that then
    /// have none. The arcs are sorted by the `distance` of their tails.
    pub(crate) fn keep_only(&mut self, mut arcs: Vec<JobArc>, distance: impl Fn(VertexId) -> f64) {
        let old = &*self.network;
        arcs.sort_by_key(|arc| OrderedFloat(distance(arc.tail)));
        let (mut vertex_numbers, mut vertices) = (vec![None; old.vertices], 0);
        let mut renumber = |vertex: VertexId| {
            *vertex_numbers[vertex].get_or_insert_with(|| {
                vertices += 1;
                VertexId::new(vertices - 1)
            })
        };
        let (source, target) = (renumber(old.source), renumber(old.target));
        let mut is_kept: Vec<bool> =
            self.decisions.iter().map(|job| job.usage == Usage::Required).collect();
        for arc in &mut arcs {
            (arc.tail, arc.head) = (renumber(arc.tail), renumber(arc.head));
            is_kept[arc.job as usize] = true;
        }

        let kept: Vec<usize> = (0..self.jobs()).filter(|&job| is_kept[job]).collect();
        let mut numbers = vec![None; self.jobs()];
        for (number, &job) in kept.iter().enumerate() {
            numbers[job] = Some(number);
        }
        let number = |job: usize| numbers[job].expect("the job is kept");
        arcs.iter_mut().for_each(|arc| arc.job = number(arc.job as usize) as u32);
        self.pivots.iter_mut().for_each(|job| *job = number(*job));
        if let Some(candidates) = &mut self.candidates {
            candidates.retain(|branching| is_kept[branching.job]);
            candidates.iter_mut().for_each(|branching| branching.job = number(branching.job));
        }
        let cells = (0..self.groups()).flat_map(|group| kept.iter().map(move |&job| (job, group)));
        self.slots = cells.map(|(job, group)| self.slots_of(job, group)).collect();
        self.decisions = kept.iter().map(|&job| self.decisions[job]).collect();
        let jobs = kept.iter().map(|&job| old.jobs[job]).collect();
        arcs.shrink_to_fit();
        self.network =
            Arc::new(Subnetwork { vertices, source, target, arcs, jobs, caps: old.caps.clone() });
    }

    /// Roughly the bytes that it takes, with 32 for each allocation.
    pub(crate) fn bytes(&self) -> usize {
        let chain = |weighted: &WeightedChain| {
            32 + size_of::<WeightedChain>() + 2 * weighted.chain.turns.capacity()
        };
        let job =
            size_of::<JobId>() + size_of::<Decision>() + 2 * self.groups() * size_of::<Slots>();
        size_of::<Self>()
            + 32 * (24 + 2 * self.groups())
            + self.network.arcs.len() * size_of::<JobArc>()
            + self.jobs() * job
            + 2 * self.mix.iter().map(chain).sum::<usize>()
    }
}
