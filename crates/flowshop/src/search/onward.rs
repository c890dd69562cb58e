//! One-sided branch and bound for one job order, with Johnson's bounds and a memory.

use std::collections::HashMap;

use anytime::engine::Meter;

use super::agenda::{Agenda, Branch};
use super::{Incumbent, Prover};
use crate::kernel::{Times, Word};
use crate::rules::johnson_order;

/// A set of jobs is one bit each.
pub(super) const MOST_JOBS: usize = 128;
/// The pairs of machines that each node is bounded with.
const PAIRS: usize = 6;
/// The most numbers that it remembers. Freeing many more would outlast a time limit's margin.
const MEMORY: usize = 1 << 21;

/// A depth-first search that fixes the order from the first job on, or from the last if `MIRRORED`.
///
/// It suits jobs that are long or short on all machines alike. There the two-sided tree drowns in
/// orders of the same few short jobs; here a node is dropped if the same jobs were done no later
/// on every machine before. It takes at most 128 jobs.
#[derive(Clone, Debug)]
pub struct Onward<W, const MIRRORED: bool> {
    machines: usize,
    /// Job after job, its time and its tail on each machine, in the direction of the search.
    cells: Vec<(u64, u64)>,
    pairs: Vec<Pair>,
    /// For each depth, when each machine is free.
    fronts: Vec<u64>,
    /// Each node's open jobs.
    agenda: Agenda<u128>,
    order: Vec<u32>,
    /// For a set of open jobs, fronts that were searched and that no other of them beats.
    seen: HashMap<u128, Vec<W>>,
    remembered: usize,
    started: bool,
    scratch: Scratch,
}

/// Two machines, and all jobs in Johnson's order: (job, first time, lag, second time).
#[derive(Clone, Debug)]
struct Pair {
    machines: (usize, usize),
    jobs: Vec<(u32, u64, u64, u64)>,
}

#[derive(Clone, Debug, Default)]
struct Scratch {
    /// For each machine, the open work and the least tail of an open job.
    rest: Vec<(u64, u64)>,
    /// Job after job, when each machine is free if it is next; and each job's bound then.
    ends: Vec<u64>,
    bounds: Vec<u64>,
    /// For each open job in a pair's order: the job, its two times, and two lengths of chains.
    chains: Vec<(usize, u64, u64, u64, u64)>,
}

impl<W: Word, const MIRRORED: bool> Prover for Onward<W, MIRRORED> {
    type Word = W;

    fn new(times: &Times<W>) -> Self {
        let (count, machines) = (times.jobs(), times.machines());
        let mut cells = Vec::with_capacity(count * machines);
        for job in 0..count as u32 {
            let mut tail = times.total(job);
            for step in 0..machines {
                let time = times.job(job)[if MIRRORED { machines - 1 - step } else { step }].get();
                tail -= time;
                cells.push((time, tail));
            }
        }
        let scratch =
            Scratch { ends: vec![0; cells.len()], bounds: vec![0; count], ..Scratch::default() };
        Self {
            machines,
            pairs: strongest_pairs(&cells, machines),
            cells,
            fronts: vec![0; (count + 1) * machines],
            agenda: Agenda::default(),
            order: vec![0; count],
            seen: HashMap::new(),
            remembered: 0,
            started: false,
            scratch,
        }
    }

    fn run(&mut self, times: &Times<W>, limit: u64, best: &mut Incumbent, meter: &mut Meter<'_>) {
        let (count, machines) = (self.order.len(), self.machines);
        if !std::mem::replace(&mut self.started, true) {
            self.expand(0, u128::MAX >> (MOST_JOBS - count), limit.min(best.ceiling()));
        }
        while meter.running()
            && let Some((open, job)) = self.agenda.next(limit.min(best.ceiling()))
        {
            let (depth, open) = (self.agenda.depth(), open & !(1 << job));
            self.order[if MIRRORED { count - depth } else { depth - 1 }] = job;
            let mut end = 0;
            for (machine, (time, _)) in
                self.cells[job as usize * machines..][..machines].iter().enumerate()
            {
                end = end.max(self.fronts[(depth - 1) * machines + machine]) + time;
                self.fronts[depth * machines + machine] = end;
            }
            meter.spend(80);
            if open == 0 {
                best.offer(&self.order, times.makespan(&self.order).get());
            } else if self.is_news(depth, open) {
                self.expand(depth, open, limit.min(best.ceiling()));
                meter.spend(((count - depth) * (3 * machines + 6 * self.pairs.len())) as u64);
            }
        }
    }

    fn is_done(&self) -> bool {
        self.started && self.agenda.depth() == 0
    }

    fn split(&mut self) -> Self {
        let agenda = self.agenda.split();
        Self { agenda, started: true, ..self.clone() }
    }

    fn share_left(&self) -> f64 {
        if self.started { self.agenda.share_left() } else { 1.0 }
    }

    fn bytes(&self) -> usize {
        48 * self.cells.len() + 100 * self.seen.capacity() + 2 * size_of::<W>() * self.remembered
    }

    fn forget(&mut self) {
        (self.seen, self.remembered) = (HashMap::new(), 0);
    }
}

impl<W: Word, const MIRRORED: bool> Onward<W, MIRRORED> {
    /// Whether no node that was searched has the same open jobs and is nowhere later.
    fn is_news(&mut self, depth: usize, open: u128) -> bool {
        let front = &self.fronts[depth * self.machines..][..self.machines];
        let beats = |known: &[W]| known.iter().zip(front).all(|(known, &own)| known.get() <= own);
        if self.seen.get(&open).is_some_and(|fronts| fronts.chunks_exact(front.len()).any(beats)) {
            return false;
        }
        if self.remembered < MEMORY {
            let fronts = self.seen.entry(open).or_default();
            let is_beaten =
                |known: &[W]| known.iter().zip(front).all(|(known, &own)| own <= known.get());
            let words = front.iter().map(|&time| W::clamped(time));
            if let Some(known) = fronts.chunks_exact_mut(front.len()).find(|known| is_beaten(known))
            {
                known.iter_mut().zip(words).for_each(|(known, word)| *known = word);
            } else {
                fronts.extend(words);
                self.remembered += front.len();
            }
        }
        true
    }

    /// Bounds every child of a node, in O(m) steps each and O(1) for each pair.
    fn expand(&mut self, depth: usize, open: u128, ceiling: u64) {
        let (machines, Scratch { rest, ends, bounds, chains }) = (self.machines, &mut self.scratch);
        let front = &self.fronts[depth * machines..][..machines];
        let cells = |job: usize| &self.cells[job * machines..][..machines];
        rest.clear();
        rest.resize(machines, (0, u64::MAX));
        for job in members(open) {
            rest.iter_mut()
                .zip(cells(job))
                .for_each(|(rest, cell)| *rest = (rest.0 + cell.0, rest.1.min(cell.1)));
        }
        for job in members(open) {
            let (mut end, mut bound) = (0, 0);
            for (((&free, rest), cell), slot) in
                front.iter().zip(&*rest).zip(cells(job)).zip(&mut ends[job * machines..])
            {
                let start = end.max(free);
                (end, bound) = (start + cell.0, bound.max(start + rest.0 + rest.1));
                *slot = end;
            }
            bounds[job] = bound;
        }

        // A chain runs along the first machine up to one job, and along the second from there.
        // Taking a job out shortens those before it by its second time, and the others by its first.
        for Pair { machines: (u, v), jobs } in &self.pairs {
            chains.clear();
            let (mut before, mut after, mut longest) = (0, rest[*v].0, 0u64);
            for &(job, first, lag, second) in jobs.iter().filter(|entry| open >> entry.0 & 1 == 1) {
                before += first;
                chains.push((job as usize, first, second, before + lag + after, longest));
                (longest, after) = (longest.max(before + lag + after), after - second);
            }
            longest = 0;
            for &(job, first, second, own, earlier) in chains.iter().rev() {
                let without = earlier.saturating_sub(second).max(longest.saturating_sub(first));
                bounds[job] = bounds[job].max(ends[job * machines + u] + without + rest[*v].1);
                longest = longest.max(own);
            }
        }

        let start = self.agenda.mark();
        for job in members(open).filter(|&job| bounds[job] < ceiling) {
            self.agenda.add(Branch { bound: bounds[job], job: job as u32 });
        }
        self.agenda.open(open, start);
    }
}

fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

/// The pairs with the highest bounds, among the first, the last and the eight busiest machines.
fn strongest_pairs(cells: &[(u64, u64)], machines: usize) -> Vec<Pair> {
    let rows: Vec<_> = cells.chunks_exact(machines).collect();
    let mut chosen: Vec<usize> = (0..machines).collect();
    let load = |i: usize| rows.iter().map(|row| row[i].0).sum::<u64>();
    chosen.sort_by_cached_key(|&i| (i != 0 && i + 1 != machines, std::cmp::Reverse(load(i))));
    chosen.truncate(10);
    let mut pairs = Vec::new();
    for (u, v) in
        chosen.iter().flat_map(|&u| chosen.iter().map(move |&v| (u, v))).filter(|(u, v)| u < v)
    {
        let entry = |job: usize| {
            (job as u32, rows[job][u].0, rows[job][u].1 - rows[job][v - 1].1, rows[job][v].0)
        };
        let times = |job| (entry(job).1 + entry(job).2, entry(job).2 + entry(job).3);
        let jobs: Vec<_> = johnson_order(rows.len(), times).into_iter().map(entry).collect();
        let run = |(first, second): (u64, u64), job: &(u32, u64, u64, u64)| {
            (first + job.1, second.max(first + job.1 + job.2) + job.3)
        };
        let head = rows.iter().map(|row| row[0].0 + row[0].1 - row[u].0 - row[u].1).min();
        let ends = head.unwrap_or(0) + rows.iter().map(|row| row[v].1).min().unwrap_or(0);
        pairs.push((jobs.iter().fold((0, 0), run).1 + ends, Pair { machines: (u, v), jobs }));
    }
    pairs.sort_by_key(|(bound, _)| std::cmp::Reverse(*bound));
    pairs.into_iter().take(PAIRS).map(|(_, pair)| pair).collect()
}
