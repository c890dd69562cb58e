//! Prices sixteen orders at once, where the jobs start in one order at all stages.
//!
//! It sweeps along the order. All moves of a batch leave the jobs before the sweep as they are, so
//! those are timed only once. Behind it most lanes run the same job, whose times are then broadcast.

use fastrand::Rng;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pathshop_simd::{LANES, Lanes, Level, Vector, Word, dispatch, set_lanes};
use shop_model::general::{GeneralShop, Sequence};

use super::lanes::{self, Coarse, Kind, Move, Pricer};
use crate::params::anneal as params;

pub(super) struct ByJob<W> {
    line: Line<W>,
    /// The place of the sweep, and the state after the jobs before it.
    sweep: usize,
    prefix: State<W>,
    state: State<W>,
    /// The row of a place at which the lanes have different jobs.
    mixed: Vec<Lanes<W>>,
    /// For each place, the lanes whose move ends there.
    endings: Vec<u16>,
}

struct Line<W> {
    /// For each job its release date and its times. Unless the line is plain, its lags follow, and then
    /// a mask for each stage that it skips.
    rows: Vec<W>,
    width: usize,
    is_plain: bool,
    /// The number of crews at each stage, where zero stands for enough.
    crews: Vec<usize>,
    outset: Vec<Lanes<W>>,
    /// For each job, what is added to its end, and its weight.
    costs: Vec<[f32; 2]>,
    is_total: bool,
}

#[derive(Clone, Default)]
struct State<W> {
    /// When each crew is free, in ascending order within a stage. The first is raised to the latest start.
    free: Vec<Lanes<W>>,
    value: [f32; LANES],
    makespan: Lanes<W>,
}

impl<W: Word> ByJob<W> {
    pub(super) fn new(coarse: &Coarse<'_>) -> Self {
        let (shop, word) = (coarse.shop, |units: u32| W::clamped(units.into()));
        let (stages, is_plain, mut rows) = (0..shop.stages(), lanes::is_plain(shop), Vec::new());
        for job in 0..shop.jobs() {
            rows.push(word(coarse.release(job)));
            rows.extend(stages.clone().map(|stage| word(coarse.time(job, stage))));
            if !is_plain {
                rows.extend(stages.clone().map(|stage| word(coarse.lag(job, stage))));
                rows.extend(
                    stages
                        .clone()
                        .map(|stage| if shop.is_open(job, stage) { W::ZERO } else { W::MAX }),
                );
            }
        }
        let frees = stages
            .clone()
            .flat_map(|stage| coarse.crews(stage).chain(shop.is_ample(stage).then_some(0)));
        let line = Line {
            width: rows.len() / shop.jobs(),
            rows,
            is_plain,
            crews: stages.clone().map(|stage| shop.crews(stage).len()).collect(),
            outset: frees.map(|free| Lanes([word(free); LANES])).collect(),
            costs: (0..shop.jobs()).map(|job| coarse.cost(job)).collect(),
            is_total: shop.question().objective.is_total(),
        };
        let (mixed, endings) = (vec![Lanes::default(); line.width], vec![0; shop.jobs()]);
        Self { sweep: 0, prefix: line.start(), state: line.start(), line, mixed, endings }
    }

    /// Draws moves from the place of the sweep. Where there is room they are of one kind and end side by
    /// side, since the lanes then differ at few places.
    fn draw(&self, jobs: usize, moves: &mut [Move; LANES], rng: &mut Rng) {
        let (first, later) = (self.sweep, jobs - 1 - self.sweep);
        let (kind, skipped) = (Kind::draw(rng), rng.usize(..=later.saturating_sub(LANES)));
        let skipped = [0, skipped / 8, skipped / 3, skipped][rng.usize(..4)];
        for (lane, chosen) in moves.iter_mut().enumerate() {
            *chosen = match later >= LANES {
                true => Move { kind, first, second: first + 1 + skipped + lane },
                false => Move { kind: Kind::draw(rng), first, second: first + 1 + lane % later },
            };
        }
    }

    /// Runs the rest of the order with a move in each lane, and returns the work.
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, order: &[u32], moves: &[Move; LANES]) -> u64 {
        let Self { line, state, mixed, endings, sweep, .. } = self;
        let of_kind = |kind| {
            (0..LANES)
                .filter(|&lane| moves[lane].kind == kind)
                .fold(0, |lanes: u16, lane| lanes | 1 << lane)
        };
        let (delayed, advanced) = (of_kind(Kind::Delay), of_kind(Kind::Advance));
        (0..LANES).for_each(|lane| endings[moves[lane].second] |= 1 << lane);
        let (mut open, mut rows, mut groups) = (u16::MAX, 0, [(0, 0); LANES + 1]);
        for (place, ending) in endings.iter_mut().enumerate().skip(*sweep) {
            // Each group is some lanes with the job that they run.
            let (ending, mut count) = (std::mem::take(ending), 0);
            let mut add = |lanes: u16, place: usize| {
                groups[count] = (lanes, order[place.min(order.len() - 1)] as usize);
                count += usize::from(lanes != 0);
            };
            add(delayed & open & !ending, place + 1);
            if place == *sweep {
                set_lanes(!delayed).for_each(|lane| add(1 << lane, moves[lane].second));
            } else {
                add(ending & !advanced, *sweep);
                add(advanced & open, place - 1);
                add(!open | !(delayed | advanced | ending), place);
            }
            open &= !ending;
            rows += if count == 1 { 2 } else { 2 + count };
            match groups[..count] {
                [(_, job)] => line.run_job(simd, state, job),
                ref groups => line.run_groups(simd, state, groups, mixed),
            }
        }
        let crews = if line.is_plain { 0 } else { line.outset.len() };
        (rows * (8 + (line.width + crews) * size_of::<W>() / 4)) as u64
    }

    fn costs(&self) -> [f32; LANES] {
        std::array::from_fn(|lane| {
            self.state.value[lane] + params::MAKESPAN_WEIGHT * self.state.makespan.0[lane].real()
        })
    }
}

impl<W: Word> Line<W> {
    fn start(&self) -> State<W> {
        State { free: self.outset.clone(), ..State::default() }
    }

    /// Runs some jobs in all lanes.
    fn run_jobs(&self, state: &mut State<W>, jobs: &[u32]) {
        dispatch!(Level::new(), simd => for &job in jobs {
            self.run_job(simd, state, job as usize);
        });
    }

    #[inline(always)]
    fn run_job<S: Simd>(&self, simd: S, state: &mut State<W>, job: usize) {
        let (row, [offset, weight]) =
            (&self.rows[job * self.width..][..self.width], self.costs[job]);
        let end = self.time(
            simd,
            state,
            row,
            #[inline(always)]
            |word| Vector::splat(simd, *word),
        );
        self.charge(simd, state, end, f32x16::splat(simd, offset), f32x16::splat(simd, weight));
    }

    #[inline(always)]
    fn run_groups<S: Simd>(
        &self,
        simd: S,
        state: &mut State<W>,
        groups: &[(u16, usize)],
        mixed: &mut [Lanes<W>],
    ) {
        let (mut offsets, mut weights) = ([0.0; LANES], [0.0; LANES]);
        for (index, &(lanes, job)) in groups.iter().enumerate() {
            // The groups share no lane, so their words are simply joined. A choice between a cell and
            // a word would be compiled to a masked store, which is slow on some processors.
            let (own, kept) = (Vector::absent(simd, !lanes), if index == 0 { 0 } else { u16::MAX });
            let kept = Vector::absent(simd, !kept);
            for (cell, &word) in mixed.iter_mut().zip(&self.rows[job * self.width..]) {
                ((Vector::load(simd, &cell.0) & kept) | (Vector::splat(simd, word) & own))
                    .store(&mut cell.0);
            }
            set_lanes(lanes).for_each(|lane| [offsets[lane], weights[lane]] = self.costs[job]);
        }
        let end = self.time(
            simd,
            state,
            mixed,
            #[inline(always)]
            |cell| Vector::load(simd, &cell.0),
        );
        self.charge(
            simd,
            state,
            end,
            f32x16::from_slice(simd, &offsets),
            f32x16::from_slice(simd, &weights),
        );
    }

    /// Takes the jobs of a row down the line, and returns their ends.
    #[inline(always)]
    fn time<S: Simd, C>(
        &self,
        simd: S,
        state: &mut State<W>,
        row: &[C],
        load: impl Fn(&C) -> Vector<S, W>,
    ) -> Vector<S, W> {
        let (mut arrival, stages) = (load(&row[0]), self.crews.len());
        if self.is_plain {
            for (free, time) in state.free.iter_mut().zip(&row[1..]) {
                arrival = arrival.max(Vector::load(simd, &free.0)) + load(time);
                arrival.store(&mut free.0);
            }
            return arrival;
        }
        let mut rest = &mut state.free[..];
        for (stage, &count) in self.crews.iter().enumerate() {
            let free;
            (free, rest) = rest.split_at_mut(count.max(1));
            let (first, skips) =
                (Vector::load(simd, &free[0].0), load(&row[1 + 2 * stages + stage]));
            let start = arrival.max(first);
            let end = start + load(&row[1 + stage]);
            arrival = skips.select(arrival, end + load(&row[1 + stages + stage]));
            // A job that skips the stage puts the first crew back as it was.
            let (mut later, floor) = (
                skips.select(first, if count == 0 { start } else { end }),
                skips.select(first, start),
            );
            for crew in 1..free.len() {
                let other = Vector::load(simd, &free[crew].0).max(floor);
                later.min(other).store(&mut free[crew - 1].0);
                later = later.max(other);
            }
            later.store(&mut free[free.len() - 1].0);
        }
        arrival
    }

    #[inline(always)]
    fn charge<S: Simd>(
        &self,
        simd: S,
        state: &mut State<W>,
        end: Vector<S, W>,
        offset: f32x16<S>,
        weight: f32x16<S>,
    ) {
        let cost = ((end.reals() + offset) * weight).max(f32x16::splat(simd, 0.0));
        let value = f32x16::from_slice(simd, &state.value);
        (if self.is_total { value + cost } else { value.max(cost) }).store_slice(&mut state.value);
        end.max(Vector::load(simd, &state.makespan.0)).store(&mut state.makespan.0);
    }
}

impl<W: Word> Pricer for ByJob<W> {
    fn price(&mut self, order: &[u32]) -> f32 {
        (self.state, self.sweep) = (self.line.start(), order.len());
        self.line.run_jobs(&mut self.state, order);
        self.costs()[0]
    }

    fn neighbours(
        &mut self,
        order: &[u32],
        moves: &mut [Move; LANES],
        rng: &mut Rng,
    ) -> ([f32; LANES], u64) {
        // On a long order the sweep takes longer strides, so that it gets to the end soon.
        let next = self.sweep + rng.usize(..=1 + order.len() / 64);
        if next + 1 < order.len() {
            self.line.run_jobs(&mut self.prefix, &order[self.sweep..next]);
            self.sweep = next;
        } else {
            (self.prefix, self.sweep) = (self.line.start(), 0);
        }
        self.draw(order.len(), moves, rng);
        self.state.free.clone_from(&self.prefix.free);
        (self.state.value, self.state.makespan) = (self.prefix.value, self.prefix.makespan);
        let work = dispatch!(Level::new(), simd => self.run(simd, order, moves));
        (self.costs(), work)
    }

    fn sequence(&mut self, shop: &GeneralShop, order: &[u32]) -> Sequence {
        Sequence::in_order(shop, order.to_vec())
    }
}
