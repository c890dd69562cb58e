//! Heads, tails and partly ranked orders, with a trail to undo changes.

use std::ops::Range;

use pathshop_simd::Word;

use crate::kernel::{Job, Side, Times};
use crate::search::MachineGroups;
use crate::search::ScheduleKind::NonPermutation;

/// A point to come back to: the lengths of the two trails.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    changes: usize,
    ranks: usize,
}

/// What is known of an operation from one side.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Known {
    /// The time that must pass on this side: its head for the front, and its tail for the back.
    pub(super) distance: u64,
    /// A bound on the makespan if its job is the next of the unranked ones on this side.
    pub(super) bound_if_next: u64,
}

/// What was known of an operation before a change.
#[derive(Clone, Copy, Debug)]
struct Change {
    cell: usize,
    known: [Known; 2],
}

#[derive(Clone, Debug)]
pub(super) struct State {
    jobs: usize,
    machines: usize,
    groups: MachineGroups,
    /// Machine after machine, each job's time.
    times: Vec<u64>,
    /// Machine after machine, for each job and side.
    known: Vec<[Known; 2]>,
    /// Group after group: the jobs ranked first, the unranked ones, and those ranked last.
    orders: Vec<Job>,
    /// For each group and side, the number of ranked jobs.
    ranked: Vec<[usize; 2]>,
    /// For each machine, whether it has to be propagated.
    is_touched: Vec<bool>,
    /// The machine that was propagated last, and whether the sweep goes down the line.
    sweep_at: usize,
    sweeps_down: bool,
    changes: Vec<Change>,
    /// The group and the side of each job that was ranked.
    ranks: Vec<(usize, Side)>,
    /// For each operation, the number of the node in which its old value last went on the trail.
    saved_in: Vec<u64>,
    node: u64,
}

impl State {
    pub(super) fn new<W: Word>(times: &Times<W>) -> Self {
        let (jobs, machines) = (times.jobs(), times.machines());
        let groups = MachineGroups::new(machines, NonPermutation);
        let mut known = vec![[Known::default(); 2]; jobs * machines];
        let mut cells = vec![0; jobs * machines];
        for job in times.all_jobs() {
            let (mut head, total) = (0, times.total(job));
            for (machine, time) in times.of(job).iter().map(|time| time.get()).enumerate() {
                let (cell, distances) = (machine * jobs + job.index(), [head, total - head - time]);
                cells[cell] = time;
                known[cell] = distances.map(|distance| Known { distance, bound_if_next: 0 });
                head += time;
            }
        }
        Self {
            jobs,
            machines,
            groups,
            times: cells,
            known,
            orders: (0..groups.count()).flat_map(|_| times.all_jobs()).collect(),
            ranked: vec![[0; 2]; groups.count()],
            is_touched: vec![true; machines],
            sweep_at: 0,
            sweeps_down: true,
            changes: Vec::new(),
            ranks: Vec::new(),
            saved_in: vec![0; jobs * machines],
            node: 0,
        }
    }

    pub(super) fn groups(&self) -> MachineGroups {
        self.groups
    }

    /// A group's jobs, and the places among them of the unranked ones.
    pub(super) fn order(&self, group: usize) -> (&[Job], Range<usize>) {
        let [front, back] = self.ranked[group];
        (&self.orders[group * self.jobs..][..self.jobs], front..self.jobs - back)
    }

    pub(super) fn unranked(&self, group: usize) -> &[Job] {
        let (order, unranked) = self.order(group);
        &order[unranked]
    }

    /// Each machine's order, once all jobs are ranked.
    pub(super) fn orders(&self) -> Vec<Vec<Job>> {
        (0..self.machines).map(|machine| self.order(self.groups.of(machine)).0.to_vec()).collect()
    }

    /// An operation's time, and what is known from each side.
    #[inline]
    pub(super) fn operation(&self, machine: usize, job: Job) -> (u64, [Known; 2]) {
        let cell = machine * self.jobs + job.index();
        (self.times[cell], self.known[cell])
    }

    #[inline]
    pub(super) fn bound_if_next(&self, group: usize, side: Side, job: Job) -> u64 {
        let bound = |machine| self.operation(machine, job).1[side as usize].bound_if_next;
        self.groups.machines(group).map(bound).fold(0, u64::max)
    }

    /// Records what is now known of an operation, and passes it on to the job's next operations.
    #[inline]
    pub(super) fn learn(&mut self, machine: usize, job: Job, known: [Known; 2]) {
        let cell = machine * self.jobs + job.index();
        *self.change(cell) = known;
        for (side, next) in [machine + 1, machine.wrapping_sub(1)].into_iter().enumerate() {
            let distance = known[side].distance + self.times[cell];
            if next < self.machines && self.operation(next, job).1[side].distance < distance {
                self.change(next * self.jobs + job.index())[side].distance = distance;
                self.is_touched[next] = true;
            }
        }
    }

    /// What is known of an operation, with its old value on the trail.
    #[inline]
    fn change(&mut self, cell: usize) -> &mut [Known; 2] {
        if std::mem::replace(&mut self.saved_in[cell], self.node) != self.node {
            self.changes.push(Change { cell, known: self.known[cell] });
        }
        &mut self.known[cell]
    }

    /// Makes an unranked job the next on one side of a group.
    pub(super) fn rank(&mut self, group: usize, side: Side, job: Job) {
        let (order, unranked) = self.order(group);
        let from = order.iter().position(|&other| other == job).expect("an order holds every job");
        debug_assert!(unranked.contains(&from));
        let to = if side == Side::Front { unranked.start } else { unranked.end - 1 };
        self.orders.swap(group * self.jobs + from, group * self.jobs + to);
        self.ranked[group][side as usize] += 1;
        self.ranks.push((group, side));
        let machines = self.groups.machines(group);
        (self.sweep_at, self.sweeps_down) = (machines.start, side == Side::Front);
        self.is_touched[machines].fill(true);
    }

    pub(super) fn touch(&mut self, machine: usize) {
        self.is_touched[machine] = true;
    }

    pub(super) fn touch_all(&mut self) {
        self.is_touched.fill(true);
    }

    /// The next machine to propagate. It sweeps down the line and back, as heads and tails travel.
    pub(super) fn next_touched(&mut self) -> Option<usize> {
        let at = self.sweep_at;
        let later = || (at + 1..self.machines).find(|&machine| self.is_touched[machine]);
        let earlier = || (0..at).rfind(|&machine| self.is_touched[machine]);
        let next =
            if self.sweeps_down { later().or_else(earlier) } else { earlier().or_else(later) };
        let machine = next.or(self.is_touched[at].then_some(at))?;
        (self.sweep_at, self.sweeps_down) = (machine, machine > at);
        self.is_touched[machine] = false;
        Some(machine)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { changes: self.changes.len(), ranks: self.ranks.len() }
    }

    /// Goes back to a node, in order to enter a new child of it.
    pub(super) fn restore(&mut self, mark: Mark) {
        for Change { cell, known } in self.changes.drain(mark.changes..).rev() {
            self.known[cell] = known;
        }
        for (group, side) in self.ranks.drain(mark.ranks..) {
            self.ranked[group][side as usize] -= 1;
        }
        self.is_touched.fill(false);
        self.node += 1;
    }

    pub(super) fn bytes(&self) -> usize {
        let per_operation = size_of::<[Known; 2]>() + 2 * size_of::<u64>() + size_of::<Job>();
        size_of::<Change>() * self.changes.capacity() + per_operation * self.times.len()
    }
}
