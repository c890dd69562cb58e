//! What is known at one node: heads, tails, precedences and places, and their propagation along the line.
//!
//! Heads and tails mirror each other, so everything here is written for one [`Side`] and serves both.
//! An operation's *distance* from the front is its head, and that from the back is its tail.

use anytime::search::Arrange;
use pathshop_simd::{LANES, Level, Word, dispatch};

use super::literal::{Literal, Place};
use super::one_machine::{Changes, Machine, Scratch};
use super::two_jobs::{Precedence, TwoJobs};
use crate::kernel::{Job, Side, Times};
use crate::params::failure_directed as params;
use crate::search::MachineGroups;
use crate::search::ScheduleKind::NonPermutation;

/// The node has no schedule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure;

/// The part of the domains that differs from node to node. It is small, so a node copies it.
#[derive(Clone, Debug, Default)]
pub(super) struct Snapshot<W> {
    /// For each side, machine after machine, each job's distance from that side.
    distances: [Vec<W>; 2],
    /// For each side, group after group and job after job, a bit for each job that is known to be
    /// farther from that side: its successors for the front, and its predecessors for the back.
    farther: [Vec<u64>; 2],
    /// For each side, group after group and place after place, a bit for each job that can take it.
    candidates: [Vec<u64>; 2],
}

impl<W: Word> Snapshot<W> {
    pub(super) fn bytes(times: &Times<W>) -> usize {
        let (jobs, sets) = (times.jobs(), times.jobs() + params::OUTER_PLACES);
        2 * times.machines()
            * (jobs.next_multiple_of(LANES) * size_of::<W>() + sets * size_of::<u64>())
    }

    fn copy_from(&mut self, other: &Self) {
        for side in 0..2 {
            self.distances[side].clone_from(&other.distances[side]);
            self.farther[side].clone_from(&other.farther[side]);
            self.candidates[side].clone_from(&other.candidates[side]);
        }
    }
}

/// The heads, tails and precedences of the node at hand, for at most 64 jobs and 64 machines.
#[derive(Clone, Debug)]
pub(super) struct Domains<W> {
    jobs: usize,
    machines: usize,
    groups: MachineGroups,
    /// The number of places on each side whose candidates are kept.
    places: usize,
    /// The length of a machine's row: the jobs, padded to whole vectors with jobs of no length.
    stride: usize,
    /// Machine after machine, each job's time.
    times: Vec<W>,
    /// The time from which tails are measured. It stays fixed, so that nogoods keep their meaning.
    deadline: u64,
    node: Snapshot<W>,
    /// A bit for each machine that has to be propagated.
    pending: u64,
    /// For each side, machine after machine, the jobs as they were last sorted by distance.
    sorted: [Vec<u8>; 2],
    scratch: Scratch<W>,
    /// Scratch: the precedences that pairs of jobs imply.
    found: Vec<Precedence>,
    work: u64,
}

impl<W: Word> Domains<W> {
    /// The words must hold twice the makespan of any permutation.
    pub(super) fn new(times: &Times<W>) -> Self {
        let (jobs, machines) = (times.jobs(), times.machines());
        assert!(jobs.max(machines) <= u64::BITS as usize, "sets have a bit for each member");
        let (stride, groups) =
            (jobs.next_multiple_of(LANES), MachineGroups::new(machines, NonPermutation));
        let zeros = vec![W::ZERO; machines * stride];
        let (mut cells, mut distances) = (zeros.clone(), [zeros.clone(), zeros]);
        for job in times.all_jobs() {
            let (mut head, mut tail) = (W::ZERO, W::clamped(times.total(job)));
            for (machine, &time) in times.of(job).iter().enumerate() {
                let cell = machine * stride + job.index();
                tail = tail.minus(time);
                (cells[cell], distances[0][cell], distances[1][cell]) = (time, head, tail);
                head = head.plus(time);
            }
        }
        let places = if jobs < params::MANY_JOBS { 0 } else { params::OUTER_PLACES };
        let all_jobs = u64::MAX >> (u64::BITS as usize - jobs);
        Self {
            places,
            jobs,
            machines,
            groups,
            stride,
            times: cells,
            deadline: 0,
            node: Snapshot {
                distances,
                farther: [(); 2].map(|()| vec![0; groups.count() * jobs]),
                candidates: [(); 2].map(|()| vec![all_jobs; groups.count() * places]),
            },
            pending: u64::MAX >> (u64::BITS as usize - machines),
            sorted: [(); 2].map(|()| (0..machines).flat_map(|_| 0..jobs as u8).collect()),
            scratch: Scratch::new(jobs),
            found: Vec::new(),
            work: 300 + 5 * times.operations() as u64,
        }
    }

    /// Sets the time by which all jobs must end. It is called once, before any propagation.
    pub(super) fn set_deadline(&mut self, deadline: u64) {
        assert!(2 * deadline < W::MAX.get(), "the sums of propagation would overflow");
        self.deadline = deadline;
    }

    /// Makes all jobs end by an earlier time, by lengthening their last tails.
    pub(super) fn limit_makespan(&mut self, makespan: u64) {
        let tail = self.deadline - makespan;
        (0..self.jobs).for_each(|job| self.raise(Side::Back, self.machines - 1, job, tail));
    }

    pub(super) fn groups(&self) -> MachineGroups {
        self.groups
    }

    #[inline]
    pub(super) fn time(&self, machine: usize, job: usize) -> u64 {
        self.times[machine * self.stride + job].get()
    }

    #[inline]
    pub(super) fn earliest_start(&self, machine: usize, job: usize) -> u64 {
        self.node.distances[Side::Front as usize][machine * self.stride + job].get()
    }

    #[inline]
    pub(super) fn latest_start(&self, machine: usize, job: usize) -> u64 {
        let tail = self.node.distances[Side::Back as usize][machine * self.stride + job].get();
        self.deadline.saturating_sub(tail + self.time(machine, job))
    }

    /// The places whose candidates are kept.
    pub(super) fn places(&self) -> impl Iterator<Item = Place> {
        let ends = (0..self.groups.count() as u8)
            .flat_map(|group| [(group, Side::Front), (group, Side::Back)]);
        ends.flat_map(|(group, side)| {
            (0..self.places as u8).map(move |rank| Place { group, side, rank })
        })
    }

    /// Whether the jobs between a place and its side are known.
    #[inline]
    pub(super) fn is_next(&self, place: Place) -> bool {
        (0..place.rank).all(|rank| self.candidates(Place { rank, ..place }).is_power_of_two())
    }

    #[inline]
    fn candidates(&self, Place { group, side, rank }: Place) -> u64 {
        self.node.candidates[side as usize][usize::from(group) * self.places + usize::from(rank)]
    }

    /// Whether a statement is known to be true of every schedule of the node.
    #[inline]
    pub(super) fn entails(&self, literal: Literal) -> bool {
        match literal {
            Literal::Precedes { group, first, second } => {
                let successors = &self.node.farther[Side::Front as usize];
                successors[usize::from(group) * self.jobs + usize::from(first)] >> second & 1 == 1
            }
            Literal::Takes { place, job } => self.candidates(place) & !(1 << job) == 0,
            Literal::Avoids { place, job } => self.candidates(place) & 1 << job == 0,
            Literal::StartsFrom { machine, job, time } => {
                self.earliest_start(machine.into(), job.into()) >= time
            }
            Literal::StartsBefore { machine, job, time } => {
                self.latest_start(machine.into(), job.into()) < time
            }
        }
    }

    /// Keeps only the schedules of which a statement is true.
    pub(super) fn assume(&mut self, literal: Literal) {
        match literal {
            Literal::Precedes { group, first, second } => {
                self.order(group.into(), first.into(), second.into());
            }
            Literal::Takes { place, job } => self.keep_candidates(place, 1 << job),
            Literal::Avoids { place, job } => self.keep_candidates(place, !(1 << job)),
            Literal::StartsFrom { machine, job, time } => {
                self.raise(Side::Front, machine.into(), job.into(), time);
            }
            Literal::StartsBefore { machine, job, time } => {
                let (machine, job) = (machine.into(), job.into());
                let tail = (self.deadline + 1).saturating_sub(time + self.time(machine, job));
                self.raise(Side::Back, machine, job, tail);
            }
        }
    }

    fn keep_candidates(&mut self, Place { group, side, rank }: Place, jobs: u64) {
        let group = usize::from(group);
        self.node.candidates[side as usize][group * self.places + usize::from(rank)] &= jobs;
        self.groups.machines(group).for_each(|machine| self.pending |= 1 << machine);
    }

    fn raise(&mut self, side: Side, machine: usize, job: usize, distance: u64) {
        let known = &mut self.node.distances[side as usize][machine * self.stride + job];
        *known = (*known).max(W::clamped(distance));
        self.pending |= 1 << machine;
    }

    /// Puts one job before another, and so all before the one before all after the other.
    fn order(&mut self, group: usize, first: usize, second: usize) {
        let [successors, predecessors] =
            self.node.farther.each_mut().map(|sets| &mut sets[group * self.jobs..][..self.jobs]);
        let (early, late) = (predecessors[first] | 1 << first, successors[second] | 1 << second);
        for job in 0..self.jobs {
            successors[job] |= if early >> job & 1 == 1 { late } else { 0 };
            predecessors[job] |= if late >> job & 1 == 1 { early } else { 0 };
        }
        self.groups.machines(group).for_each(|machine| self.pending |= 1 << machine);
    }

    pub(super) fn is_propagated(&self) -> bool {
        self.pending == 0
    }

    /// Propagates the pending machines, and all pairs of jobs once from each side. Further passes
    /// over the pairs cost more than they prune.
    pub(super) fn propagate(&mut self) -> Result<(), Failure> {
        for side in [Side::Front, Side::Back] {
            self.propagate_machines()?;
            self.propagate_pairs(side)?;
        }
        self.propagate_machines()
    }

    /// Raises the distances from one side by what each two jobs imply for each other.
    fn propagate_pairs(&mut self, side: Side) -> Result<(), Failure> {
        let own = side as usize;
        let [heads, tails] =
            self.node.distances.get_disjoint_mut([own, 1 - own]).expect("two sides");
        self.found.clear();
        let mut view = TwoJobs {
            side,
            jobs: self.jobs,
            groups: self.groups,
            deadline: W::clamped(self.deadline),
            times: &self.times,
            heads,
            tails,
            successors: &self.node.farther[own],
            predecessors: &self.node.farther[1 - own],
            found: &mut self.found,
        };
        self.work += TwoJobs::<W>::work(self.jobs, self.machines);
        self.pending |= dispatch!(Level::new(), simd => view.propagate(simd))?;
        for index in 0..self.found.len() {
            let Precedence { group, nearer, farther } = self.found[index];
            match side {
                Side::Front => self.order(group, nearer, farther),
                Side::Back => self.order(group, farther, nearer),
            }
        }
        Ok(())
    }

    /// Propagates the pending machines until nothing changes. It sweeps down the line and back, as
    /// heads and tails travel.
    fn propagate_machines(&mut self) -> Result<(), Failure> {
        let mut side = Side::Front;
        while self.pending != 0 {
            for step in 0..self.machines {
                let machine = if side == Side::Front { step } else { self.machines - 1 - step };
                if self.pending >> machine & 1 == 1 {
                    self.pending &= !(1 << machine);
                    self.propagate_machine(machine, side)?;
                    self.propagate_machine(machine, side.opposite())?;
                }
            }
            side = side.opposite();
        }
        Ok(())
    }

    /// Raises the distances from one side on one machine, and on the next machine from that side.
    fn propagate_machine(&mut self, machine: usize, side: Side) -> Result<(), Failure> {
        let (own, group) = (side as usize, self.groups.of(machine));
        let (row, sets) = (machine * self.stride, group * self.jobs..(group + 1) * self.jobs);
        let [distances, opposite] =
            self.node.distances.get_disjoint_mut([own, 1 - own]).expect("two sides");
        let [farther, nearer] =
            self.node.farther.get_disjoint_mut([own, 1 - own]).expect("two sides");
        let (earlier, rest) = distances.split_at_mut(row);
        let (heads, later) = rest.split_at_mut(self.stride);
        let (next_machine, next_heads) = match side {
            Side::Front => (machine + 1, later.get_mut(..self.stride)),
            Side::Back => (machine.wrapping_sub(1), earlier.rchunks_exact_mut(self.stride).next()),
        };
        let view = Machine {
            deadline: W::clamped(self.deadline),
            times: &self.times[row..][..self.stride],
            heads,
            tails: &mut opposite[row..][..self.stride],
            next_heads,
            successors: &mut farther[sets.clone()],
            predecessors: &mut nearer[sets],
            last_places: &mut self.node.candidates[1 - own][group * self.places..][..self.places],
            sorted: &mut self.sorted[own][machine * self.jobs..][..self.jobs],
        };
        self.work += Machine::<W>::work(self.jobs);
        let Changes { distances, next_heads, orders } = view.propagate(&mut self.scratch)?;
        if distances {
            self.pending |= 1 << machine;
        }
        if next_heads {
            self.pending |= 1 << next_machine;
        }
        if orders {
            let others = self.groups.machines(group).filter(|&other| other != machine);
            others.for_each(|other| self.pending |= 1 << other);
        }
        Ok(())
    }

    /// About the binary logarithm of the number of ways to start all operations.
    pub(super) fn size(&mut self) -> f32 {
        // The bits of a float are its logarithm in fixed point, up to a constant.
        const DROPPED_BITS: u32 = 14;
        const UNITS_PER_DOUBLING: f32 = (1 << (f32::MANTISSA_DIGITS - 1 - DROPPED_BITS)) as f32;
        let (deadline, [heads, tails]) = (W::clamped(self.deadline + 1), &self.node.distances);
        let logarithm = |((&head, &tail), &time): ((&W, &W), &W)| {
            deadline.minus(head).minus(tail).minus(time).real().to_bits() >> DROPPED_BITS
        };
        self.work += (self.times.len() / 2) as u64;
        heads.iter().zip(tails).zip(&self.times).map(logarithm).sum::<u32>() as f32
            / UNITS_PER_DOUBLING
    }

    /// Each machine's jobs in the order of their earliest starts.
    pub(super) fn orders(&self) -> Vec<Vec<Job>> {
        let order = |machine| {
            let mut jobs: Vec<usize> = (0..self.jobs).collect();
            jobs.arrange_by_key(|&job| {
                (self.earliest_start(machine, job), self.time(machine, job))
            });
            jobs.into_iter().map(Job::new).collect()
        };
        (0..self.machines).map(order).collect()
    }

    /// Each group's jobs in the order of the middles of their windows, for each machine.
    pub(super) fn likely_orders(&self) -> Vec<Vec<Job>> {
        let order = |machine| {
            let machine = self.groups.inner_machine(self.groups.of(machine));
            let latest_end = |job| self.latest_start(machine, job) + self.time(machine, job);
            let mut jobs: Vec<usize> = (0..self.jobs).collect();
            jobs.arrange_by_key(|&job| self.earliest_start(machine, job) + latest_end(job));
            jobs.into_iter().map(Job::new).collect()
        };
        (0..self.machines).map(order).collect()
    }

    /// Copies a node that is fully propagated.
    pub(super) fn save(&mut self, snapshot: &mut Snapshot<W>) {
        debug_assert!(self.is_propagated());
        snapshot.copy_from(&self.node);
        self.work += self.bytes() as u64 / 32;
    }

    pub(super) fn restore(&mut self, snapshot: &Snapshot<W>) {
        self.node.copy_from(snapshot);
        self.pending = 0;
        self.work += self.bytes() as u64 / 32;
    }

    /// The bytes of one node.
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of_val(&self.times[..]) + size_of_val(&self.node.farther[0][..]))
    }

    /// The work done since the last call.
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
