//! Annealing of single operations, within and between the crews of a stage, on a smoothed makespan.
//!
//! The makespan is the longest path through the operations, and so tells nothing of a move that
//! shortens only one of many such paths. This phase minimises the sum of e^(length / softness) over
//! *all* paths instead. That sum follows the usual recurrence, with a product in place of each sum
//! and a sum in place of each maximum.
//!
//! A path passes each stage on one crew. So a move within a stage changes neither the *heads* that
//! come from the earlier stages nor the *tails* of the later ones, and its price is exact. A sweep
//! goes through a stage in the order of time, and tries moves only among the next operations of the
//! crews. Everything behind them is summed up already, so a move takes constant time.

use anytime::search::Arrange;
use fastrand::Rng;
use shop_model::general::{GeneralShop, Score, Sequence};

use super::Phase;
use super::cooling::{between, exp, exponential};
use crate::Incumbent;
use crate::params::smooth as params;

pub(super) struct SmoothPhase {
    stages: Vec<Stage>,
    /// For each job: the sum over the paths to its arrival at the present stage, and the true arrival.
    heads: Vec<f64>,
    arrivals: Vec<u64>,
    /// For each job, the sums that its paths begin and end with.
    entries: Vec<f64>,
    exits: Vec<f64>,
    /// For each operation of the present stage, and for the end of a list.
    onward: Vec<Onward>,
    /// The start of each operation, stage after stage, now and in the best schedule.
    starts: Vec<u64>,
    best_starts: Option<Vec<u64>>,
    score: Score,
    best_score: Score,
    mean_time: f64,
    softness: f64,
    sweeps: u32,
    /// Quantiles of the exponential distribution.
    chances: [f64; 256],
}

/// The jobs of each crew form a linked list, whose end is the number of jobs.
struct Stage {
    firsts: Vec<usize>,
    next: Vec<usize>,
    /// When each crew is first free.
    free: Vec<u64>,
    /// For each job, the factors of its time and of its lag, and the sum over the paths from its end here.
    factors: Vec<f64>,
    lag_factors: Vec<f64>,
    tails: Vec<f64>,
}

/// The sums over the paths through an operation and those after it on its crew.
#[derive(Clone, Copy, Default)]
struct Onward {
    /// Over the paths from its start.
    from_start: f64,
    /// Over the whole paths that enter the stage at it or at a later one.
    entering: f64,
}

/// A crew during a sweep.
#[derive(Clone, Copy)]
struct Cursor {
    /// The sum over the paths to the end of its last operation, and that end.
    head: f64,
    free: u64,
    last: Option<usize>,
    next: usize,
}

fn mean_time(shop: &GeneralShop) -> f64 {
    let cells = || {
        (0..shop.jobs()).flat_map(|job| (0..shop.stages()).map(move |stage| shop.time(job, stage)))
    };
    cells().sum::<u64>() as f64 / cells().filter(|&time| time > 0).count().max(1) as f64
}

impl SmoothPhase {
    /// Whether it can work on a schedule with this score, on a shop that the vector kernels know.
    pub(super) fn suits(shop: &GeneralShop, score: Score) -> bool {
        let question = shop.question();
        !question.one_order
            && !question.objective.is_total()
            && (score.makespan as f64)
                < params::MOST_EXPONENT * params::MOST_SOFTNESS * mean_time(shop)
    }

    pub(super) fn new(shop: &GeneralShop, start: &Incumbent) -> Self {
        let jobs = shop.jobs();
        let stage = |stage: usize| {
            let mut free = vec![0; shop.crews(stage).len()];
            shop.outset().crews[shop.crews(stage)]
                .iter()
                .for_each(|crew| free[crew.number as usize] = crew.free);
            let [factors, lag_factors, tails] = [(); 3].map(|()| vec![0.0; jobs]);
            Stage {
                firsts: vec![jobs; free.len()],
                next: vec![jobs; jobs + 1],
                free,
                factors,
                lag_factors,
                tails,
            }
        };
        let mut stages: Vec<Stage> = (0..shop.stages()).map(stage).collect();
        let mut placed = Vec::new();
        shop.run(start.sequence(), |operation| placed.push(operation));
        for operation in placed.iter().rev().filter(|operation| !shop.is_ample(operation.stage)) {
            let Stage { firsts, next, .. } = &mut stages[operation.stage];
            next[operation.job] =
                std::mem::replace(&mut firsts[operation.crew as usize], operation.job);
        }
        Self {
            stages,
            heads: vec![0.0; jobs],
            arrivals: vec![0; jobs],
            entries: vec![0.0; jobs],
            exits: vec![0.0; jobs],
            onward: vec![Onward::default(); jobs + 1],
            starts: vec![0; jobs * shop.stages()],
            best_starts: None,
            score: start.score(),
            best_score: start.score(),
            mean_time: mean_time(shop),
            softness: 1.0,
            sweeps: 0,
            chances: std::array::from_fn(|place| exponential((place as f64 + 0.5) / 256.0)),
        }
    }

    /// Works out the factors for a softness. Heads are counted from the middle of the schedule, and
    /// tails up to it, so that both fit into a float.
    fn set_softness(&mut self, shop: &GeneralShop, wanted: f64) {
        let Score { value, makespan } = self.score;
        self.softness = wanted.max(makespan as f64 / params::MOST_EXPONENT);
        let (factor, middle) = (|time: f64| exp(time / self.softness), makespan as f64 / 2.0);
        for job in 0..shop.jobs() {
            self.entries[job] = factor(shop.release(job) as f64 - middle);
            self.exits[job] =
                shop.weight(job) as f64 * factor(middle - value as f64 - shop.due(job) as f64);
            for (index, stage) in self.stages.iter_mut().enumerate() {
                stage.factors[job] = factor(shop.time(job, index) as f64);
                stage.lag_factors[job] =
                    if shop.has_lags() { factor(shop.lag(job, index) as f64) } else { 1.0 };
            }
        }
    }

    /// Works out the tails of all stages, and returns the sum over all paths.
    fn sum_backwards(&mut self, shop: &GeneralShop) -> f64 {
        // `heads` is free until the sweep begins, and holds each job's sum from its arrival on.
        let (later, mut listed) = (&mut self.heads, Vec::with_capacity(shop.jobs()));
        later.copy_from_slice(&self.exits);
        for stage in self.stages.iter_mut().rev() {
            for (job, later) in later.iter_mut().enumerate() {
                stage.tails[job] = stage.lag_factors[job] * *later;
                *later = stage.factors[job] * stage.tails[job];
            }
            for &first in &stage.firsts {
                stage.list(first, &mut listed);
                listed.iter().rev().fold(0.0, |following, &job| {
                    later[job] = stage.factors[job] * (stage.tails[job] + following);
                    later[job]
                });
            }
        }
        later.iter().zip(&self.entries).map(|(later, entry)| later * entry).sum()
    }

    /// Tries moves along one stage, and passes the heads on to the next. A move may raise the `sum` by
    /// about the share `heat` of it.
    fn sweep(&mut self, shop: &GeneralShop, index: usize, sum: &mut f64, heat: f64, rng: &mut Rng) {
        let (jobs, stage, middle) =
            (shop.jobs(), &mut self.stages[index], self.score.makespan as f64 / 2.0);
        let (heads, starts) = (&mut self.heads[..], &mut self.starts[index * jobs..][..jobs]);
        if shop.is_ample(index) {
            starts.copy_from_slice(&self.arrivals);
            for (job, head) in heads.iter_mut().enumerate() {
                *head *= stage.factors[job] * stage.lag_factors[job];
                self.arrivals[job] += shop.time(job, index) + shop.lag(job, index);
            }
            return;
        }
        let (mut listed, mut cursors) =
            (Vec::with_capacity(jobs), Vec::with_capacity(stage.firsts.len()));
        for crew in 0..stage.firsts.len() {
            stage.list(stage.firsts[crew], &mut listed);
            let mut lists = Lists { stage, heads, onward: &mut self.onward };
            let next = listed.iter().rev().fold(jobs, |rest, &job| lists.link([job], rest));
            let free = stage.free[crew];
            let head = if free > 0 { exp((free as f64 - middle) / self.softness) } else { 0.0 };
            cursors.push(Cursor { head, free, last: None, next });
        }
        let earliest = |cursors: &[Cursor]| {
            (0..cursors.len())
                .filter(|&crew| cursors[crew].next < jobs)
                .min_by_key(|&crew| cursors[crew].free)
        };
        while let Some(crew) = earliest(&cursors) {
            let mut lists = Lists { stage, heads, onward: &mut self.onward };
            for _ in 0..params::TRIES {
                let draw = rng.u64(..);
                let allowed = *sum * heat * self.chances[draw as u8 as usize];
                *sum += lists.try_move(&mut cursors, crew, draw >> 8, allowed).unwrap_or(0.0);
            }
            let cursor = &mut cursors[crew];
            let job = cursor.next;
            if job < jobs {
                *cursor
                    .last
                    .replace(job)
                    .map_or(&mut stage.firsts[crew], |last| &mut stage.next[last]) = job;
                cursor.head = (cursor.head + heads[job]) * stage.factors[job];
                starts[job] = cursor.free.max(self.arrivals[job]);
                (cursor.free, cursor.next) = (starts[job] + shop.time(job, index), stage.next[job]);
                heads[job] = cursor.head * stage.lag_factors[job];
                self.arrivals[job] = cursor.free + shop.lag(job, index);
            }
        }
        for (crew, cursor) in cursors.iter().enumerate() {
            *cursor.last.map_or(&mut stage.firsts[crew], |last| &mut stage.next[last]) = jobs;
        }
    }
}

impl Stage {
    fn list(&self, mut job: usize, listed: &mut Vec<usize>) {
        listed.clear();
        while job < self.factors.len() {
            listed.push(job);
            job = self.next[job];
        }
    }
}

/// The operations of a stage that the sweep has not passed.
struct Lists<'a> {
    stage: &'a mut Stage,
    heads: &'a [f64],
    onward: &'a mut [Onward],
}

impl Lists<'_> {
    #[inline(always)]
    fn before(&self, job: usize, rest: Onward) -> Onward {
        let from_start = self.stage.factors[job] * (self.stage.tails[job] + rest.from_start);
        Onward { from_start, entering: rest.entering + self.heads[job] * from_start }
    }

    /// The sum over the paths that a crew has still to carry, if it does these jobs and then a list.
    #[inline(always)]
    fn sum<const N: usize>(&self, cursor: &Cursor, jobs: [usize; N], rest: usize) -> f64 {
        let onward = jobs.iter().rev().fold(self.onward[rest], |rest, &job| self.before(job, rest));
        cursor.head * onward.from_start + onward.entering
    }

    /// Puts some jobs before a list, and returns the new list.
    #[inline(always)]
    fn link<const N: usize>(&mut self, jobs: [usize; N], rest: usize) -> usize {
        jobs.iter().rev().fold(rest, |rest, &job| {
            (self.stage.next[job], self.onward[job]) = (rest, self.before(job, self.onward[rest]));
            job
        })
    }

    /// Draws a move between a crew and another, and makes it if it raises the sum by less than is
    /// `allowed`. Returns the change.
    #[inline(always)]
    fn try_move(
        &mut self,
        cursors: &mut [Cursor],
        own: usize,
        draw: u64,
        allowed: f64,
    ) -> Option<f64> {
        let (end, others) = (self.heads.len(), cursors.len() - 1);
        // The crew has the jobs a, a2 and so on ahead of it, and the other crew has b, b2 and so on.
        let a = Some(cursors[own].next).filter(|&a| a < end)?;
        let (a2, kind) = (self.stage.next[a], if others == 0 { 0 } else { draw & 7 });
        if kind == 0 {
            let rest = self.stage.next[Some(a2).filter(|&a2| a2 < end)?];
            let change = self.sum(&cursors[own], [a2, a], rest) - self.sum(&cursors[own], [], a);
            return (change < allowed).then(|| {
                cursors[own].next = self.link([a2, a], rest);
                change
            });
        }
        let other = ((draw >> 8 & 0xffff) as usize * others) >> 16;
        let other = other + usize::from(other >= own);
        let b = cursors[other].next;
        let b2 = self.stage.next[b];
        macro_rules! attempt {
            ($own_jobs:expr, $own_rest:expr, $other_jobs:expr, $other_rest:expr) => {{
                let (own_rest, other_rest) = ($own_rest, $other_rest);
                let before = self.sum(&cursors[own], [], a) + self.sum(&cursors[other], [], b);
                let change = self.sum(&cursors[own], $own_jobs, own_rest)
                    + self.sum(&cursors[other], $other_jobs, other_rest)
                    - before;
                (change < allowed).then(|| {
                    cursors[own].next = self.link($own_jobs, own_rest);
                    cursors[other].next = self.link($other_jobs, other_rest);
                    change
                })
            }};
        }
        match kind {
            1 => attempt!([], a2, [a], b),
            2 => attempt!([], b, [], a),
            _ if b == end => None,
            3 => attempt!([b], a, [], b2),
            4 => attempt!([b], a2, [a], b2),
            5 => attempt!([a], b2, [b], a2),
            6 => attempt!([], a2, [b, a], b2),
            _ if b2 == end => None,
            _ => attempt!([b2], a2, [b, a], self.stage.next[b2]),
        }
    }
}

impl Phase for SmoothPhase {
    fn step(&mut self, shop: &GeneralShop, progress: f64, rng: &mut Rng) -> u64 {
        if self.sweeps.is_multiple_of(params::SWEEPS_PER_SOFTNESS) {
            self.set_softness(shop, between(params::SOFTNESS, progress) * self.mean_time);
        }
        self.sweeps += 1;
        let heat = between(params::TEMPERATURES, progress) * self.mean_time / self.softness;
        let mut sum = self.sum_backwards(shop);
        self.heads.copy_from_slice(&self.entries);
        (0..shop.jobs()).for_each(|job| self.arrivals[job] = shop.release(job));
        (0..shop.stages()).for_each(|stage| self.sweep(shop, stage, &mut sum, heat, rng));
        let mut score = Score::default();
        for job in 0..shop.jobs() {
            shop.charge(&mut score, job, shop.next_stage(job, 0).map_or(0, |_| self.arrivals[job]));
        }
        if self.sweeps.is_multiple_of(params::SWEEPS_PER_SOFTNESS) {
            self.score = score;
        }
        if score < self.best_score {
            (self.best_score, self.best_starts) = (score, Some(self.starts.clone()));
        }
        params::WORK_PER_OPERATION * self.starts.len() as u64
    }

    fn take_best(&mut self, shop: &GeneralShop) -> Option<Sequence> {
        let starts = self.best_starts.take()?;
        let order = |(stage, starts): (usize, &[u64])| {
            let mut order = Vec::from_iter(0..shop.jobs() as u32);
            order.arrange_by_key(|&job| (starts[job as usize], shop.time(job as usize, stage)));
            order
        };
        Some(Sequence {
            orders: starts.chunks_exact(shop.jobs()).enumerate().map(order).collect(),
            crews: Vec::new(),
        })
    }
}
