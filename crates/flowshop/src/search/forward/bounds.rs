//! The one-machine and two-machine bounds of all children of a node of the forward search.

use std::cmp::Reverse;

use anytime::search::Arrange;
use pathshop_simd::Word;

use super::JobSet;
use crate::kernel::{Job, Times};
use crate::lower_bounds::MachinePair;
use crate::params::forward as params;
use crate::rules::johnson_order;

/// The instance in the direction of the search, and the room to work out bounds.
#[derive(Clone, Debug)]
pub(super) struct Bounds {
    machines: usize,
    /// Job after job, machine after machine.
    operations: Vec<Operation>,
    relaxations: Vec<TwoMachineShop>,
    /// For each machine, what the unscheduled jobs still need.
    remaining: Vec<Remaining>,
    /// Job after job, when each machine is free if that job is next.
    ends: Vec<u64>,
    /// For each job, the bound if it is next.
    bounds: Vec<u64>,
    chains: Vec<Chain>,
}

#[derive(Clone, Copy, Debug)]
struct Operation {
    time: u64,
    /// The job's time on the later machines.
    tail: u64,
}

#[derive(Clone, Copy, Debug)]
struct Remaining {
    work: u64,
    least_tail: u64,
}

/// Two machines, and all jobs in Johnson's order for them.
#[derive(Clone, Debug)]
struct TwoMachineShop {
    pair: MachinePair,
    jobs: Vec<LaggedJob>,
}

/// A job's times on two machines, and on those between them.
#[derive(Clone, Copy, Debug)]
struct LaggedJob {
    job: Job,
    first: u64,
    lag: u64,
    second: u64,
}

/// The operations along the first machine up to one job, and along the second from there.
#[derive(Clone, Copy, Debug)]
struct Chain {
    turn: LaggedJob,
    length: u64,
    /// The longest chain that turns at an earlier job.
    longest_earlier: u64,
}

impl Bounds {
    pub(super) fn new<W: Word>(times: &Times<W>, is_backward: bool) -> Self {
        let machines = times.machines();
        let mut operations = Vec::with_capacity(times.operations());
        for job in times.all_jobs() {
            let mut tail = times.total(job);
            for step in 0..machines {
                let time =
                    times.of(job)[if is_backward { machines - 1 - step } else { step }].get();
                tail -= time;
                operations.push(Operation { time, tail });
            }
        }
        Self {
            machines,
            relaxations: strongest_relaxations(&operations, machines),
            remaining: Vec::new(),
            ends: vec![0; operations.len()],
            bounds: vec![0; times.jobs()],
            chains: Vec::new(),
            operations,
        }
    }

    pub(super) fn operations(&self) -> usize {
        self.operations.len()
    }

    /// The work of [`Bounds::new`], which sorts the jobs for each pair of the candidate machines.
    pub(super) fn setup_work(&self) -> u64 {
        let candidates = self.machines.min(params::CANDIDATE_MACHINES);
        (5 * self.operations.len() + 10 * candidates * candidates * self.bounds.len()) as u64
    }

    /// The work of bounding so many children.
    pub(super) fn work(&self, children: usize) -> u64 {
        (children * (3 * self.machines + 6 * self.relaxations.len())) as u64
    }

    /// Writes when the machines are free after one more job.
    pub(super) fn append(&self, free_before: &[u64], job: Job, free_after: &mut [u64]) {
        let (operations, mut end) = (&self.operations[job.index() * self.machines..], 0);
        for ((after, &before), operation) in free_after.iter_mut().zip(free_before).zip(operations)
        {
            end = before.max(end) + operation.time;
            *after = end;
        }
    }

    /// For each unscheduled job, the bound if it is next. Each takes O(m) steps, and O(1) for each
    /// pair of machines.
    pub(super) fn of_children(&mut self, free_times: &[u64], unscheduled: JobSet) -> &[u64] {
        self.bound_by_one_machine(free_times, unscheduled);
        self.bound_by_two_machines(unscheduled);
        &self.bounds
    }

    fn bound_by_one_machine(&mut self, free_times: &[u64], unscheduled: JobSet) {
        let machines = self.machines;
        let operations = |job: Job| &self.operations[job.index() * machines..][..machines];
        self.remaining.clear();
        self.remaining.resize(machines, Remaining { work: 0, least_tail: u64::MAX });
        for job in unscheduled.iter() {
            for (remaining, operation) in self.remaining.iter_mut().zip(operations(job)) {
                remaining.work += operation.time;
                remaining.least_tail = remaining.least_tail.min(operation.tail);
            }
        }
        for job in unscheduled.iter() {
            let (mut end, mut bound) = (0, 0);
            let steps = operations(job).iter().zip(&mut self.ends[job.index() * machines..]);
            for ((operation, slot), (&free, remaining)) in
                steps.zip(free_times.iter().zip(&self.remaining))
            {
                let start = end.max(free);
                bound = bound.max(start + remaining.work + remaining.least_tail);
                end = start + operation.time;
                *slot = end;
            }
            self.bounds[job.index()] = bound;
        }
    }

    /// The makespan of two machines is their longest chain. Taking a job out shortens the chains
    /// that turn before it by its second time, and the others by its first.
    fn bound_by_two_machines(&mut self, unscheduled: JobSet) {
        for TwoMachineShop { pair, jobs } in &self.relaxations {
            let on_second = self.remaining[pair.second];
            self.chains.clear();
            let (mut before, mut after, mut longest_earlier) = (0, on_second.work, 0);
            for &turn in jobs.iter().filter(|lagged| unscheduled.contains(lagged.job)) {
                before += turn.first;
                let length = before + turn.lag + after;
                self.chains.push(Chain { turn, length, longest_earlier });
                longest_earlier = length.max(longest_earlier);
                after -= turn.second;
            }
            let mut longest_later = 0u64;
            for &Chain { turn, length, longest_earlier } in self.chains.iter().rev() {
                let others = (longest_earlier.saturating_sub(turn.second))
                    .max(longest_later.saturating_sub(turn.first));
                let start = self.ends[turn.job.index() * self.machines + pair.first];
                let bound = &mut self.bounds[turn.job.index()];
                *bound = (*bound).max(start + others + on_second.least_tail);
                longest_later = longest_later.max(length);
            }
        }
    }
}

/// The pairs with the highest bounds, among the first, the last and the busiest machines.
fn strongest_relaxations(operations: &[Operation], machines: usize) -> Vec<TwoMachineShop> {
    let rows: Vec<&[Operation]> = operations.chunks_exact(machines).collect();
    let load = |machine: usize| rows.iter().map(|row| row[machine].time).sum::<u64>();
    let is_inner = |machine: usize| machine != 0 && machine + 1 != machines;
    let mut candidates: Vec<usize> = (0..machines).collect();
    candidates.arrange_by_key(|&machine| (is_inner(machine), Reverse(load(machine))));
    candidates.truncate(params::CANDIDATE_MACHINES);

    let mut shops = Vec::new();
    for &first in &candidates {
        let later = candidates.iter().filter(|&&second| first < second);
        shops
            .extend(later.map(|&second| TwoMachineShop::new(&rows, MachinePair { first, second })));
    }
    shops.arrange_by_key(|shop| Reverse(shop.root_bound(&rows)));
    shops.truncate(params::PAIRS);
    shops
}

impl TwoMachineShop {
    fn new(rows: &[&[Operation]], pair: MachinePair) -> Self {
        let lagged = |job: usize| LaggedJob {
            job: Job::new(job),
            first: rows[job][pair.first].time,
            lag: rows[job][pair.first].tail - rows[job][pair.second - 1].tail,
            second: rows[job][pair.second].time,
        };
        let with_lags = |job| {
            let LaggedJob { first, lag, second, .. } = lagged(job);
            (first + lag, lag + second)
        };
        Self { pair, jobs: johnson_order(rows.len(), with_lags).into_iter().map(lagged).collect() }
    }

    fn root_bound(&self, rows: &[&[Operation]]) -> u64 {
        let (mut first_free, mut second_free) = (0, 0);
        for job in &self.jobs {
            first_free += job.first;
            second_free = (first_free + job.lag).max(second_free) + job.second;
        }
        let from_start_on = |operation: Operation| operation.time + operation.tail;
        let heads =
            rows.iter().map(|row| from_start_on(row[0]) - from_start_on(row[self.pair.first]));
        let tails = rows.iter().map(|row| row[self.pair.second].tail);
        heads.min().unwrap_or(0) + second_free + tails.min().unwrap_or(0)
    }
}
