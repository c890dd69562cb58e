//! All the searches on one incumbent, in rounds of counted work.

use anytime::engine::Meter;
use fastrand::Rng;

use super::balance::balance;
use super::beam::Beam;
use super::greedy::Greedy;
use super::proof::{Probe, Proof};
use super::{Incumbent, Passing, Prover, Ranking, Rota, Tree, any_order_floor, permutation_floor};
use crate::Jobs;
use crate::kernel::{Times, Word};
use crate::rules::{aggregated_order, neh_order};

/// NEH takes about n²m steps; beyond this many, the start is a balanced order instead.
const QUICK_NEH: usize = 100_000_000;
/// Tightening one machine takes some n² steps without a look at the clock.
const MOST_RANKED_JOBS: usize = 1000;

/// The kinds of task, in the order of their shares.
const KINDS: usize = 7;

/// The state of a search for the best schedule.
///
/// Each round gives every thread one task and the same amount of work. The tasks see the incumbent
/// as it was when the round began, so a run does not depend on which thread is quicker.
pub struct Portfolio<W> {
    times: Times<W>,
    /// Whether schedules with several job orders are allowed, and can be better.
    passing: bool,
    best: Incumbent,
    greedies: Vec<Greedy<W>>,
    beams: Vec<Beam<W>>,
    passers: Vec<Passing<W>>,
    one_order: Proof<Tree<W>>,
    any_order: Proof<Ranking<W>>,
    rota: Rota<KINDS>,
    rng: Rng,
    /// The bytes that it may take, and whether each exact search has outgrown them.
    memory: usize,
    outgrown: [bool; 2],
    /// The work so far, and that at the last gain with one order and with any.
    work: u64,
    gained_at: [u64; 2],
}

enum Task<'a, W> {
    Greedy(&'a mut Greedy<W>),
    Beam(&'a mut Beam<W>),
    Tree(&'a mut Tree<W>),
    TreeProbe(&'a mut Probe<Tree<W>>),
    Passing(&'a mut Passing<W>),
    Ranking(&'a mut Ranking<W>),
    RankingProbe(&'a mut Probe<Ranking<W>>),
}

impl<W: Word> Portfolio<W> {
    /// Makes a first schedule, whatever the meter says, and better ones and bounds as it allows.
    pub fn new(
        jobs: &Jobs,
        any_order: bool,
        mut best: Incumbent,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (times, count, machines) = (Times::<W>::new(jobs.table()), jobs.len(), jobs.machines());
        let offer = |order: Vec<usize>, best: &mut Incumbent| {
            let order: Vec<u32> = order.into_iter().map(|job| job as u32).collect();
            best.offer(&order, times.makespan(&order).get());
        };
        offer(aggregated_order(jobs, 0..machines), &mut best);
        let any_floor = if machines <= 2 { best.one_order } else { any_order_floor(jobs.table()) };
        let mut floor = any_floor;
        meter.spend((count * (40 + 6 * machines)) as u64);
        if floor < best.ceiling() && count.saturating_pow(2).saturating_mul(machines) > QUICK_NEH {
            balance(&times, &mut best, meter);
        }
        if floor < best.ceiling() && meter.running() {
            let quota = 1_000_000 + 100 * count as u64;
            floor = floor.max(
                meter.within(quota, |meter| permutation_floor(jobs.table(), best.ceiling(), meter)),
            );
        }
        if floor < best.ceiling() && count.saturating_pow(2).saturating_mul(machines) <= QUICK_NEH {
            offer(neh_order(jobs, meter).0, &mut best);
        }
        Self {
            times,
            passing: any_order && machines > 3,
            best,
            greedies: Vec::new(),
            beams: Vec::new(),
            passers: Vec::new(),
            one_order: Proof::new(floor),
            any_order: Proof::new(any_floor),
            rota: Rota::default(),
            rng: Rng::with_seed(meter.budget().seed()),
            memory,
            outgrown: [false, count > MOST_RANKED_JOBS],
            work: 0,
            gained_at: [0; 2],
        }
    }

    /// The best schedules so far.
    pub fn best(&self) -> &Incumbent {
        &self.best
    }

    /// From now on looks only below `cut_off`.
    pub fn tighten(&mut self, cut_off: u64) {
        self.best.cut_off = self.best.cut_off.min(cut_off);
    }

    /// A lower bound for the problem that was asked.
    pub fn floor(&self) -> u64 {
        if self.passing { self.any_order.floor } else { self.one_order.floor }
    }

    /// A lower bound for one job order.
    pub fn permutation_floor(&self) -> u64 {
        self.one_order.floor.max(self.any_order.floor)
    }

    /// Whether the bound has reached the best schedule or the cut-off.
    pub fn is_done(&self) -> bool {
        self.floor() >= self.best.any_order_ceiling()
    }

    /// The work that the next round should give each thread. Short rounds come first.
    pub fn quota(&self) -> u64 {
        let least = 50 * (self.times.jobs() * self.times.machines()) as u64;
        (self.work / 12).clamp(least.min(2_000_000), 2_000_000)
    }

    /// Whether the search has gone on long enough to be worth more threads.
    pub fn wants_threads(&self) -> bool {
        self.work > 500_000
    }

    /// Runs one round, with a thread and `quota` work for each meter.
    ///
    /// Returns false where the memory allows no task at all.
    pub fn round(&mut self, meters: &mut [Meter<'_>], quota: u64) -> bool {
        let dealt = self.deal(meters.len());
        let Self { times, best, one_order, any_order, .. } = self;
        let floors = (one_order.floor.max(any_order.floor), any_order.floor);
        let tasks = (self.greedies.iter_mut().take(dealt[0]).map(Task::Greedy))
            .chain(one_order.pieces.iter_mut().take(dealt[1]).map(Task::Tree))
            .chain(self.beams.iter_mut().take(dealt[2]).map(Task::Beam))
            .chain(one_order.probe.iter_mut().take(dealt[3]).map(Task::TreeProbe))
            .chain(self.passers.iter_mut().take(dealt[4]).map(Task::Passing))
            .chain(any_order.pieces.iter_mut().take(dealt[5]).map(Task::Ranking))
            .chain(any_order.probe.iter_mut().take(dealt[6]).map(Task::RankingProbe));
        let budget = meters[0].budget();
        let results = budget.map(tasks.zip(meters).collect(), |(task, meter)| {
            let (mut own, before) = (best.clone(), meter.used());
            meter.within(quota, |meter| task.run(times, floors, &mut own, meter));
            meter.spend(1);
            (own, meter.used() - before)
        });

        let before = [best.one_order, best.any_order];
        for (own, work) in &results {
            best.merge(own);
            self.work += work;
        }
        for ((gained_at, before), now) in
            self.gained_at.iter_mut().zip(before).zip([best.one_order, best.any_order])
        {
            *gained_at = if now < before { self.work } else { *gained_at };
        }
        one_order.conclude(best.ceiling());
        any_order.conclude(best.any_order_ceiling());
        if self.beams.iter().any(Beam::has_proved) {
            one_order.floor = one_order.floor.max(best.ceiling());
        }
        // The heuristics take up to half of the memory, and the exact searches the rest.
        if one_order.bytes() > self.memory / 4 {
            self.outgrown[0] = true;
            one_order.abandon();
        }
        if any_order.bytes() > self.memory / 4 {
            self.outgrown[1] = true;
            any_order.abandon();
        }
        !results.is_empty()
    }

    /// Decides how many threads each kind of task gets, and sets that many up.
    fn deal(&mut self, threads: usize) -> [usize; KINDS] {
        let times = &self.times;
        let cells = (times.jobs() + 32) * times.machines() * size_of::<W>();
        let fit = |bytes: usize| self.memory / 8 / bytes;
        let trees = if self.outgrown[0] { 0 } else { fit(5 * cells) };
        let rankings = if self.outgrown[1] { 0 } else { fit(50 * cells) };
        let (beams, passers) = (fit(4 * cells), fit(Passing::most_bytes(times)));
        let most = [fit(3 * cells), trees, beams, trees.min(1), passers, rankings, rankings.min(1)];
        let dealt = self.rota.deal(threads, self.shares(), most);

        while self.greedies.len() < dealt[0] {
            self.greedies.push(Greedy::new(times, self.rng.u64(..)));
        }
        while self.beams.len() < dealt[2] {
            self.beams.push(Beam::new(self.beams.len(), self.memory / 4 / threads));
        }
        while self.passers.len() < dealt[4] {
            self.passers.push(Passing::new(times, self.rng.u64(..)));
        }
        self.one_order.prepare(times, self.best.ceiling(), dealt[1], dealt[3] > 0);
        self.any_order.prepare(times, self.best.any_order_ceiling(), dealt[5], dealt[6] > 0);
        dealt
    }

    /// Effort goes to the heuristics while they gain, and to an exact search while it advances.
    fn shares(&self) -> [f64; KINDS] {
        let stale = self.gained_at.map(|at| self.work > 3 * at + 200_000);
        let exact =
            |progress: f64, stale: bool| match (progress > 1e-3 || self.work < 2_000_000, stale) {
                (true, true) => 8.0_f64,
                (true, false) => 1.0,
                (false, true) => 0.15,
                (false, false) => 0.04,
            };
        let beam = if self.beams.iter().any(Beam::is_gaining) { 0.8 } else { 0.5 };
        let mut one = [1.0 - beam, exact(self.one_order.progress(), stale[0]), beam, 0.06];
        if self.permutation_floor() >= self.best.ceiling() {
            one = [0.0; 4];
        }
        let mut any = [0.0; 3];
        if self.passing {
            any = [1.0, exact(self.any_order.progress(), stale[1]).min(2.0), 0.08];
            // One order is quicker to search, so it goes first, and yields once it stops gaining.
            let weight = if stale[0] { 0.3 } else { 3.0 } / one.iter().sum::<f64>().max(1.0);
            one = one.map(|share| share * weight);
        }
        [one[0], one[1], one[2], one[3], any[0], any[1], any[2]]
    }
}

impl<W: Word> Task<'_, W> {
    fn run(
        self,
        times: &Times<W>,
        floors: (u64, u64),
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        match self {
            Self::Greedy(greedy) => greedy.run(times, floors.0, best, meter),
            Self::Beam(beam) => beam.run(times, floors.0, best, meter),
            Self::Tree(tree) => tree.run(times, u64::MAX, best, meter),
            Self::TreeProbe(probe) => probe.run(times, best, meter),
            Self::Passing(passing) => passing.run(times, floors.1, best, meter),
            Self::Ranking(ranking) => ranking.run(times, u64::MAX, best, meter),
            Self::RankingProbe(probe) => probe.run(times, best, meter),
        }
    }
}
