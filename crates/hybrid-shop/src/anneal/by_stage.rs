//! Prices sixteen orders of entry at once, where every later stage takes the jobs as they arrive.
//!
//! That needs no sorting. A stage is a short sorted list of its crews, each with the job that it is
//! doing. A new job takes the crew that is free first, which hands on its last job, so the jobs leave
//! in the order of their ends. A *token* holds a time in its high bits and a job in its low ones.

use fastrand::Rng;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pathshop_simd::{LANES, Lanes, Level, Vector, dispatch};
use shop_model::general::{GeneralShop, Sequence};

use super::lanes::{Coarse, Direction, Kind, Move, Pricer};
use crate::params::anneal as params;

/// Jobs are counted from 1 in a token. This one stands for a crew's having no job yet.
const NO_JOB: u32 = 0;
/// Set in a time where the job passes the stage without a crew.
const PASSES: u32 = 1;

pub(super) struct ByStage {
    /// The bits of a token that hold the job.
    job_mask: u32,
    stages: Vec<Stage>,
    /// For each job, its token at its release date.
    entries: Vec<u32>,
    /// For each job, what is added to its end and its weight; empty where the cost is the makespan.
    costs: Vec<[f32; 2]>,
    is_total: bool,
    direction: Direction,
    /// The tokens in the order in which they arrive at the next stage.
    stream: Vec<Lanes<u32>>,
}

/// The tables have an entry for every value of the bits of a job, and their times are shifted.
struct Stage {
    crews: Vec<u32>,
    times: Vec<u32>,
    /// Empty where there are none.
    lags: Vec<u32>,
    /// Whether every token is a job that needs a crew, and all crews start free. The first tokens that
    /// the stage hands on are then those without a job, and can be dropped.
    is_regular: bool,
}

impl ByStage {
    /// The largest time that a token of this shop holds.
    pub(super) fn most_time(shop: &GeneralShop) -> u32 {
        (u32::MAX >> job_bits(shop)).max(1)
    }

    pub(super) fn new(coarse: &Coarse<'_>) -> Self {
        let (shop, bits) = (coarse.shop, job_bits(coarse.shop));
        let table = |absent: u32, value: &dyn Fn(usize) -> u32| {
            let mut table = vec![absent; 1 << bits];
            (0..shop.jobs()).for_each(|job| table[job + 1] = value(job));
            table
        };
        let mut has_empty_tokens = false;
        let stage = |place: usize| {
            let (stage, crews) = (
                coarse.stage(place),
                Vec::from_iter(coarse.crews(place).map(|free| free << bits | NO_JOB)),
            );
            let passes = |job| !shop.is_open(job, stage) || shop.is_ample(stage);
            let times = table(PASSES, &|job| {
                coarse.time(job, place) << bits | if passes(job) { PASSES } else { 0 }
            });
            let lags = table(0, &|job| coarse.lag(job, place) << bits);
            let is_regular = !has_empty_tokens
                && crews.iter().all(|&free| free == 0)
                && !(0..shop.jobs()).any(passes);
            has_empty_tokens |= !is_regular && !crews.is_empty();
            Stage {
                crews,
                times,
                lags: if lags.iter().all(|&lag| lag == 0) { Vec::new() } else { lags },
                is_regular,
            }
        };
        let mut costs = vec![[0.0; 2]; 1 << bits];
        (0..shop.jobs()).for_each(|job| costs[job + 1] = coarse.cost(job));
        let is_total = shop.question().objective.is_total();
        let is_makespan =
            !is_total && costs[1..=shop.jobs()].iter().all(|&cost| cost == [0.0, 1.0]);
        Self {
            job_mask: (1 << bits) - 1,
            stages: (0..shop.stages()).map(stage).collect(),
            entries: (0..shop.jobs())
                .map(|job| coarse.release(job) << bits | (job as u32 + 1))
                .collect(),
            costs: if is_makespan { Vec::new() } else { costs },
            is_total,
            direction: coarse.direction,
            stream: Vec::new(),
        }
    }

    fn enter(&mut self, order: &[u32]) {
        self.stream.clear();
        self.stream.extend(order.iter().map(|&job| Lanes([self.entries[job as usize]; LANES])));
    }

    /// Runs the stream through one stage, and returns the work.
    fn pass(&mut self, place: usize) -> u64 {
        let (stage, stream, mask) = (&self.stages[place], &mut self.stream, self.job_mask);
        dispatch!(Level::new(), simd => match (stage.is_regular, stage.crews.len()) {
            // The usual counts keep their crews in registers.
            (true, 2) => stage.pass(simd, &mut [Vector::of(simd, 0); 2], stream, mask, true),
            (true, 3) => stage.pass(simd, &mut [Vector::of(simd, 0); 3], stream, mask, true),
            (true, 5) => stage.pass(simd, &mut [Vector::of(simd, 0); 5], stream, mask, true),
            (is_regular, count) => stage.pass(simd, &mut [Vector::of(simd, 0); params::MOST_CREWS][..count], stream, mask, is_regular),
        });
        (stream.len() * (8 + stage.crews.len() + if stage.lags.is_empty() { 0 } else { 6 })) as u64
    }

    /// Runs the stream through all stages, and returns the cost of each lane with the work.
    fn run(&mut self) -> ([f32; LANES], u64) {
        let work: u64 = (0..self.stages.len()).map(|place| self.pass(place)).sum();
        let (mask, shift) = (self.job_mask, self.job_mask.count_ones());
        let costs = dispatch!(Level::new(), simd => {
            let (mut last, mut value) = (Vector::of(simd, 0), f32x16::splat(simd, 0.0));
            for Lanes(tokens) in &self.stream {
                last = last.max(Vector::load(simd, tokens));
                if !self.costs.is_empty() {
                    let cost = tokens.map(|token| {
                        let [offset, weight] = self.costs[(token & mask) as usize];
                        ((token >> shift) as f32 + offset) * weight
                    });
                    let cost = f32x16::from_slice(simd, &cost).max(f32x16::splat(simd, 0.0));
                    value = if self.is_total { value + cost } else { value.max(cost) };
                }
            }
            let (last, share) = (last.lanes().0, if self.costs.is_empty() { 1.0 } else { params::MAKESPAN_WEIGHT });
            std::array::from_fn(|lane| value[lane] + share * (last[lane] >> shift) as f32)
        });
        (costs, work + self.stream.len() as u64 * if self.costs.is_empty() { 8 } else { 25 })
    }

    /// The jobs of the first lane, in the order of the stream.
    fn jobs(&self) -> Vec<u32> {
        self.stream
            .iter()
            .filter_map(|tokens| (tokens.0[0] & self.job_mask).checked_sub(1))
            .collect()
    }
}

impl Stage {
    #[inline(always)]
    fn pass<S: Simd>(
        &self,
        simd: S,
        crews: &mut [Vector<S, u32>],
        stream: &mut Vec<Lanes<u32>>,
        mask: u32,
        is_regular: bool,
    ) {
        let (jobs, times) = (Vector::splat(simd, mask), Vector::splat(simd, !mask));
        for (crew, &free) in crews.iter_mut().zip(&self.crews) {
            *crew = Vector::splat(simd, free);
        }
        let dropped = if is_regular { crews.len() } else { 0 };
        for place in 0..stream.len() {
            let (arrival, time) = (
                Vector::load(simd, &stream[place].0),
                look_up(simd, &self.times, mask, &stream[place]),
            );
            let Some(&first) = crews.first() else {
                stream[place] = (arrival + (time & times)).lanes();
                continue;
            };
            let (mut token, mut leaving) =
                (((arrival.max(first) & times) + time) | (arrival & jobs), first);
            if !is_regular {
                let needs_crew = (time & jobs).equals(Vector::of(simd, 0));
                (token, leaving) =
                    (needs_crew.select(token, first), needs_crew.select(first, arrival));
            }
            for crew in 1..crews.len() {
                (crews[crew - 1], token) = (token.min(crews[crew]), token.max(crews[crew]));
            }
            crews[crews.len() - 1] = token;
            if let Some(place) = place.checked_sub(dropped) {
                stream[place] = leaving.lanes();
            }
        }
        let kept = stream.len().saturating_sub(dropped);
        let idle = dropped.saturating_sub(stream.len());
        stream.truncate(kept);
        for crew in &crews[idle..] {
            stream.push(crew.lanes());
        }
        for tokens in stream.iter_mut().filter(|_| !self.lags.is_empty()) {
            *tokens =
                (Vector::load(simd, &tokens.0) + look_up(simd, &self.lags, mask, tokens)).lanes();
        }
    }
}

impl Pricer for ByStage {
    fn price(&mut self, order: &[u32]) -> f32 {
        self.enter(order);
        self.run().0[0]
    }

    fn neighbours(
        &mut self,
        order: &[u32],
        moves: &mut [Move; LANES],
        rng: &mut Rng,
    ) -> ([f32; LANES], u64) {
        self.enter(order);
        for (lane, chosen) in moves.iter_mut().enumerate() {
            let (one, distance) = (rng.usize(..order.len()), rng.usize(1..order.len()));
            let other = (one + distance) % order.len();
            let (first, second, kind) = (
                one.min(other),
                one.max(other),
                if rng.bool() { Kind::Swap } else { [Kind::Delay, Kind::Advance][lane % 2] },
            );
            *chosen = Move { kind, first, second };
            let mut put = |place: usize, from: usize| {
                self.stream[place].0[lane] = self.entries[order[from] as usize]
            };
            match kind {
                Kind::Delay => (first..second).for_each(|place| put(place, place + 1)),
                Kind::Advance => (first..second).for_each(|place| put(place + 1, place)),
                Kind::Swap => {}
            }
            if kind != Kind::Advance {
                put(second, first);
            }
            if kind != Kind::Delay {
                put(first, second);
            }
        }
        self.run()
    }

    /// Backwards, the order in which jobs leave a stage is the reverse of their true starts.
    fn sequence(&mut self, _: &GeneralShop, order: &[u32]) -> Sequence {
        self.enter(order);
        let mut orders = Vec::new();
        for place in 0..self.stages.len() {
            let arriving = self.jobs();
            self.pass(place);
            orders.push(if self.direction == Direction::Forward { arriving } else { self.jobs() });
        }
        if self.direction == Direction::Backward {
            orders.reverse();
            orders.iter_mut().for_each(|order| order.reverse());
        }
        Sequence { orders, crews: Vec::new() }
    }
}

/// The entries of a table for the jobs of sixteen tokens.
#[inline(always)]
fn look_up<S: Simd>(simd: S, table: &[u32], mask: u32, tokens: &Lanes<u32>) -> Vector<S, u32> {
    let (table, mut entries) = (&table[..=mask as usize], [0; LANES]);
    for (entry, token) in entries.iter_mut().zip(&tokens.0) {
        *entry = table[(token & mask) as usize];
    }
    Vector::load(simd, &entries)
}

fn job_bits(shop: &GeneralShop) -> u32 {
    shop.jobs().ilog2() + 1
}
