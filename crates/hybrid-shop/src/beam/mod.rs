//! Iterative beam search for a total cost on a plain line. A lane is a child.
//!
//! It builds orders from the front, as Libralesso, Focke, Secardin and Jost (2022) do. A node's guide
//! is the cost of its jobs, plus the [`Outlook`] of each other job, plus the price of how much it delays
//! them. Idle time delays them fully. Work delays them less, since it has to be done anyway.

mod outlook;

use anytime::search::{Beam, Link, Meter};
use fastrand::Rng;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pathshop_simd::{LANES, Level, dispatch, set_lanes};
use shop_model::general::{GeneralShop, Sequence};

use self::outlook::Outlook;
use crate::Incumbent;
use crate::anneal::cooling::exp;
use crate::anneal::lanes;
use crate::params::beam as params;

/// Passes of growing width, each with a guide near the best one so far.
pub(crate) struct BeamSearch {
    pass: Option<(Beam, Pass)>,
    width: f64,
    best_guide: Guide,
    best_value: u128,
    rng: Rng,
}

#[derive(Clone, Copy, Debug)]
struct Guide {
    /// What idle time and work count as a delay.
    idle: f32,
    work: f32,
    /// How much more the first stage's idle time counts than the last one's.
    slope: f32,
}

/// Times are floats, since they only guide.
struct Pass {
    guide: Guide,
    stage_weights: Vec<f32>,
    /// Block after block of sixteen jobs: the five figures below, and then their times.
    columns: Vec<[f32; LANES]>,
    outlook: Outlook,
    /// The place that the next job takes.
    place: usize,
    level: Nodes,
    spare: Nodes,
}

const RELEASE: usize = 0;
const WEIGHT: usize = 1;
const DUE: usize = 2;
const CREDIT: usize = 3;
const OUTLOOK: usize = 4;
const TIMES: usize = 5;

#[derive(Default)]
struct Nodes {
    sums: Vec<Sums>,
    /// Node after node, when each stage is free, and a bit for each job that is left.
    free: Vec<f32>,
    left: Vec<u16>,
}

#[derive(Clone, Copy)]
struct Sums {
    cost: f32,
    /// The outlooks of the jobs that are left.
    outlook: f32,
    /// The part of the weighted free times that does not count as delay.
    credit: f32,
}

impl BeamSearch {
    pub(crate) fn suits(shop: &GeneralShop) -> bool {
        shop.question().objective.is_total()
            && shop.jobs() >= params::LEAST_JOBS
            && lanes::suits(shop)
            && lanes::is_plain(shop)
    }

    /// The bytes that it takes whatever its width, and for each node of that.
    pub(crate) fn bytes(shop: &GeneralShop) -> [usize; 2] {
        let state = 4 * (size_of::<Sums>() + 4 * shop.stages() + shop.jobs() / 8 + 2);
        [
            (shop.jobs() + LANES) * (100 + 4 * shop.stages() + Outlook::BYTES_PER_JOB),
            state + Beam::bytes_per_node(shop.jobs()),
        ]
    }

    pub(crate) fn new(seed: u64) -> Self {
        let [idle, work, slope] = params::FIRST_GUIDE;
        Self {
            pass: None,
            width: 1.0,
            best_guide: Guide { idle, work, slope },
            best_value: u128::MAX,
            rng: Rng::with_seed(seed),
        }
    }

    pub(crate) fn run(
        &mut self,
        shop: &GeneralShop,
        memory: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let [fixed, per_node] = Self::bytes(shop);
        let most_width = (memory.saturating_sub(fixed) / per_node).clamp(1, 1 << 30);
        while meter.running() {
            let (beam, pass) = self.pass.get_or_insert_with(|| {
                let mut vary =
                    |value: f32| value * exp(params::SPREAD * (2.0 * self.rng.f64() - 1.0)) as f32;
                let Guide { idle, work, slope } = self.best_guide;
                let guide = Guide { idle: vary(idle), work: vary(work), slope: vary(slope) };
                meter.spend(crate::first::timing_work(shop) + Outlook::work(shop));
                let outlook = Outlook::new(shop, incumbent.sequence().order(0), guide.work);
                (Beam::new((self.width as usize).min(most_width)), Pass::new(shop, guide, outlook))
            });
            if beam.depth() < shop.jobs() {
                meter.spend(match beam.next_node() {
                    Some(node) => {
                        dispatch!(Level::new(), simd => pass.expand(simd, shop, beam, node))
                    }
                    None => beam.descend(|_, links| pass.descend(links)),
                });
                continue;
            }
            // No job is left on the last level, so its first node is the cheapest.
            let mut order: Vec<u32> = beam.choices(0).map(|job| job as u32).collect();
            order.reverse();
            let value = incumbent.offer(shop, &Sequence::in_order(shop, order)).value;
            if value < self.best_value {
                (self.best_value, self.best_guide) = (value, pass.guide);
            }
            (self.pass, self.width) = (None, self.width * params::GROWTH);
        }
    }
}

impl Pass {
    fn new(shop: &GeneralShop, guide: Guide, outlook: Outlook) -> Self {
        let (jobs, stages, blocks) = (shop.jobs(), shop.stages(), shop.jobs().div_ceil(LANES));
        let leaning =
            |stage: usize| exp(f64::from(-guide.slope) * stage as f64 / stages as f64) as f32;
        let scale = guide.idle / (0..stages).map(leaning).sum::<f32>();
        let stage_weights: Vec<f32> = (0..stages).map(|stage| scale * leaning(stage)).collect();
        let (mut columns, mut left) =
            (vec![[0.0; LANES]; blocks * (TIMES + stages)], vec![0; blocks]);
        for job in 0..jobs {
            let times = || (0..stages).map(|stage| shop.time(job, stage) as f32);
            let mean = times().sum::<f32>() / stages as f32;
            let weighted: f32 =
                times().zip(&stage_weights).map(|(time, weight)| time * weight).sum();
            let [release, weight, due] =
                [shop.release(job), shop.weight(job), shop.due(job)].map(|number| number as f32);
            let row = [release, weight, due, weighted - guide.work * mean, 0.0];
            for (column, value) in columns[job / LANES * (TIMES + stages)..]
                .iter_mut()
                .zip(row.into_iter().chain(times()))
            {
                column[job % LANES] = value;
            }
            left[job / LANES] |= 1 << (job % LANES);
        }
        let sums = vec![Sums { cost: 0.0, outlook: 0.0, credit: 0.0 }];
        let free = shop.outset().crews.iter().map(|crew| crew.free as f32).collect();
        let mut pass = Self {
            guide,
            stage_weights,
            columns,
            outlook,
            place: 0,
            level: Nodes { sums, free, left },
            spare: Nodes::default(),
        };
        pass.look_ahead();
        pass
    }

    /// Takes the outlooks for the jobs that will be left after the next one, and returns the work.
    fn look_ahead(&mut self) -> u64 {
        let outlooks = self.outlook.of_jobs_from(self.place + 1);
        let width = TIMES + self.stage_weights.len();
        for (columns, outlooks) in self.columns.chunks_mut(width).zip(outlooks.chunks(LANES)) {
            columns[OUTLOOK][..outlooks.len()].copy_from_slice(outlooks);
        }
        let lefts = self.level.left.chunks(outlooks.len().div_ceil(LANES));
        for (sums, left) in self.level.sums.iter_mut().zip(lefts) {
            let of_block = |(&left, outlooks): (&u16, &[f32])| {
                set_lanes(left).map(|lane| outlooks[lane]).sum::<f32>()
            };
            sums.outlook = left.iter().zip(outlooks.chunks(LANES)).map(of_block).sum();
        }
        (self.level.sums.len() * (10 + outlooks.len() - self.place)) as u64
    }

    /// Offers the promising children of a node, and returns the work.
    #[inline(always)]
    fn expand<S: Simd>(&self, simd: S, shop: &GeneralShop, beam: &mut Beam, node: usize) -> u64 {
        let (stages, blocks, sums) =
            (self.stage_weights.len(), shop.jobs().div_ceil(LANES), self.level.sums[node]);
        let (free, left) = (
            &self.level.free[node * stages..][..stages],
            &self.level.left[node * blocks..][..blocks],
        );
        let price = self.outlook.price_of_delay(self.place + 1);
        let mut work = 30;
        for (block, (columns, &left)) in
            self.columns.chunks_exact(TIMES + stages).zip(left).enumerate()
        {
            if left == 0 {
                continue;
            }
            let (mut end, mut delay) = (
                f32x16::from_slice(simd, &columns[RELEASE]),
                f32x16::splat(simd, -sums.credit) - f32x16::from_slice(simd, &columns[CREDIT]),
            );
            for ((time, &free), &weight) in
                columns[TIMES..].iter().zip(free).zip(&self.stage_weights)
            {
                end = end.max(f32x16::splat(simd, free)) + f32x16::from_slice(simd, time);
                delay += end * weight;
            }
            let lateness =
                (end - f32x16::from_slice(simd, &columns[DUE])).max(f32x16::splat(simd, 0.0));
            let guides = f32x16::from_slice(simd, &columns[WEIGHT]) * lateness + delay * price
                - f32x16::from_slice(simd, &columns[OUTLOOK])
                + (sums.cost + sums.outlook);
            let promising = left
                & (guides.simd_lt(beam.threshold()).to_bitmask() as u16
                    | if beam.is_complete() { left } else { 0 });
            set_lanes(promising)
                .for_each(|lane| beam.offer(guides[lane], node, block * LANES + lane));
            work += 6 + stages as u64 + 10 * u64::from(promising.count_ones());
        }
        work
    }

    /// Makes the nodes of the next level, and returns the work.
    fn descend(&mut self, links: &[Link]) -> u64 {
        let (stages, old, new) = (self.stage_weights.len(), &self.level, &mut self.spare);
        let blocks = self.columns.len() / (TIMES + stages);
        new.sums.clear();
        new.free.clear();
        new.left.clear();
        for (node, link) in links.iter().enumerate() {
            let (parent, block, lane) =
                (link.parent as usize, link.choice as usize / LANES, link.choice as usize % LANES);
            let columns = &self.columns[block * (TIMES + stages)..][..TIMES + stages];
            let mut end = columns[RELEASE][lane];
            new.free.extend(old.free[parent * stages..].iter().zip(&columns[TIMES..]).map(
                |(&free, time)| {
                    end = if free > end { free } else { end } + time[lane];
                    end
                },
            ));
            new.left.extend_from_slice(&old.left[parent * blocks..][..blocks]);
            new.left[node * blocks + block] &= !(1 << lane);
            let (Sums { cost, outlook, credit }, weight) =
                (old.sums[parent], columns[WEIGHT][lane]);
            new.sums.push(Sums {
                cost: cost + weight * (end - columns[DUE][lane]).max(0.0),
                outlook: outlook - columns[OUTLOOK][lane],
                credit: credit + columns[CREDIT][lane],
            });
        }
        std::mem::swap(&mut self.level, &mut self.spare);
        self.place += 1;
        let looking = if self.outlook.changes_at(self.place + 1) { self.look_ahead() } else { 0 };
        200 + (links.len() * (70 + 2 * stages)) as u64 + looking
    }
}
