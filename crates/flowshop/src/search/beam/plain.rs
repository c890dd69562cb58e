//! The tree of the beam search on plain times. It places jobs at both ends, and a lane is a child.

use std::collections::VecDeque;

use anytime::search::{Beam, Link, Meter, gap};
use fastrand::Rng;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pathshop_simd::{LANES, Vector, Word, dispatch, set_lanes};

use super::BeamTree;
use super::guide::Guide;
use crate::kernel::{ChildBounds, Job, JobColumns, MachineState, Side, Times, first_columns};
use crate::params::{self, beam as settings};
use crate::search::ScheduleKind::Permutation;
use crate::search::{Incumbent, Round};

/// The nodes of one depth.
#[derive(Default)]
struct Level<W> {
    /// Node after node, machine after machine.
    states: Vec<MachineState<W>>,
    /// Likewise, the work that is placed on each side.
    placed: Vec<[W; 2]>,
    /// Node after node, a bit for each column whose job is unscheduled.
    unscheduled: Vec<u16>,
    /// For each node, the bonuses of its scheduled jobs.
    credits: Vec<f32>,
}

/// Passes of growing width, each with another variant of the guide.
pub(in crate::search) struct PlainTree<W> {
    pass: Option<Pass<W>>,
    width: usize,
    /// The variant of the guide. One that beats the incumbent gets the next pass too.
    variant: usize,
}

impl<W: Word> BeamTree<Times<W>> for PlainTree<W> {
    const MEMORY_PERCENT: u32 = params::memory::BEAM_SEARCH;
    const MOST_PASSES_IN_VAIN: u32 = settings::MOST_PASSES_IN_VAIN;

    /// The columns, and a list of links for each level.
    fn fixed_bytes(times: &Times<W>) -> usize {
        (times.jobs() + LANES) * (times.machines() * size_of::<W>() + 3 * size_of::<Vec<Link>>())
    }

    /// Some bits for each job, and the machines on two levels, in lists that may be half empty.
    fn bytes_per_node(times: &Times<W>) -> usize {
        times.jobs() + 24 * size_of::<W>() * times.machines()
    }

    fn share(round: &Round<'_, Times<W>>) -> f64 {
        settings::share(round.statistics.beam_is_improving, is_close(round))
    }

    fn new(_: &Times<W>, number: usize, _: &mut Rng) -> Self {
        Self { pass: None, width: 1, variant: number }
    }

    fn start(&mut self, times: &Times<W>, upper_bound: u64, meter: &mut Meter<'_>) -> usize {
        meter.spend(settings::SETUP_WORK_PER_OPERATION * times.operations() as u64);
        self.pass = Some(Pass::new(times, Guide::new(times, upper_bound, self.variant)));
        self.width
    }

    fn expand(&mut self, times: &Times<W>, beam: &mut Beam, node: usize, upper_bound: u64) -> u64 {
        let pass = self.pass.as_mut().expect("a pass has started");
        dispatch!(fearless_simd::Level::new(), simd => pass.expand(simd, times, beam, node, W::clamped(upper_bound)))
    }

    fn descend(&mut self, times: &Times<W>, _: &Beam, links: &mut [Link]) -> u64 {
        self.pass.as_mut().expect("a pass has started").descend(times, links)
    }

    fn finish(
        &mut self,
        round: &Round<'_, Times<W>>,
        beam: &Beam,
        incumbent: &mut Incumbent,
        _: &mut Meter<'_>,
    ) {
        let (times, before) = (round.times, incumbent.makespan(Permutation));
        let states = self.pass.take().expect("a pass has started").level.states;
        let bound = |&node: &usize| {
            states[node * times.machines()..][..times.machines()]
                .iter()
                .map(MachineState::bound)
                .max()
        };
        if let Some(node) = (0..beam.nodes()).min_by_key(bound) {
            let mut order = VecDeque::with_capacity(times.jobs());
            for (job, side) in beam.choices(node).map(decode) {
                match side {
                    Side::Front => order.push_front(Job::new(job)),
                    Side::Back => order.push_back(Job::new(job)),
                }
            }
            let order = Vec::from(order);
            incumbent.offer(&order, times.makespan(&order));
        }
        self.variant += usize::from(incumbent.makespan(Permutation) == before);
        self.width = settings::next_width(self.width, is_close(round)).min(settings::MOST_WIDTH);
    }
}

/// Whether the gap is within [`settings::CLOSE_GAP`], on times for which that means something.
fn is_close<W>(round: &Round<'_, Times<W>>) -> bool {
    !round.statistics.times_are_job_correlated
        && gap(round.upper_bound as f64, round.lower_bound as f64) <= settings::CLOSE_GAP
}

/// The code of a choice: a side, with a column while it is a candidate and with a job on the trail.
fn encode(number: usize, side: Side) -> usize {
    2 * number + side as usize
}

fn decode(choice: usize) -> (usize, Side) {
    (choice / 2, if choice % 2 == Side::Front as usize { Side::Front } else { Side::Back })
}

/// The states of the nodes of one pass.
struct Pass<W> {
    guide: Guide,
    /// The bonus of the job in each column.
    bonuses: Vec<f32>,
    columns: JobColumns<W>,
    /// The number of columns whose job is unscheduled in some node.
    live_columns: usize,
    /// The number of blocks that a node has bits for.
    blocks: usize,
    level: Level<W>,
    spare: Level<W>,
    child_bounds: ChildBounds<W>,
}

impl<W: Word> Pass<W> {
    fn new(times: &Times<W>, guide: Guide) -> Self {
        let (columns, blocks) = (times.jobs(), times.jobs().div_ceil(LANES));
        let unscheduled = first_columns(columns).collect();
        let level = Level {
            states: MachineState::root(times),
            placed: vec![[W::ZERO; 2]; times.machines()],
            unscheduled,
            credits: vec![0.0],
        };
        let mut bonuses: Vec<f32> =
            times.all_jobs().map(|job| guide.bonus(times.of(job))).collect();
        bonuses.resize(blocks * LANES, 0.0);
        Self {
            bonuses,
            guide,
            columns: JobColumns::new(times),
            live_columns: columns,
            blocks,
            level,
            spare: Level::default(),
            child_bounds: ChildBounds::default(),
        }
    }

    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        times: &Times<W>,
        beam: &mut Beam,
        parent: usize,
        upper_bound: W,
    ) -> u64 {
        let (machines, used) = (times.machines(), self.live_columns.div_ceil(LANES));
        let node = &self.level.states[parent * machines..][..machines];
        let placed = &self.level.placed[parent * machines..][..machines];
        let unscheduled = &self.level.unscheduled[parent * self.blocks..][..used];
        let side = self.child_bounds.compute(simd, &self.columns, node, unscheduled, upper_bound);
        if parent == 0 {
            self.guide.set_weights(node, (beam.depth() + 1) as f32 / times.jobs() as f32);
        }
        let (other_side, credit) =
            (self.guide.other_side(node, placed, side), self.level.credits[parent]);
        let mut guided = 0;
        for block in 0..used {
            let bounds = Vector::load(simd, self.child_bounds.of(block, side));
            let below = bounds.bits_below(Vector::splat(simd, upper_bound));
            if below == 0 {
                continue;
            }
            guided += 1;
            let own_side = self.guide.children(simd, self.columns.block(block), node, placed, side);
            let credits =
                f32x16::from_slice(simd, &self.bonuses[block * LANES..][..LANES]) + credit;
            let guides =
                bounds.reals() + own_side + other_side - credits * self.guide.bonus_weight();
            let promising = guides.simd_lt(beam.threshold()).to_bitmask() as u16;
            beam.note_dropped(below & !promising != 0);
            for lane in set_lanes(below & promising) {
                beam.offer(guides[lane], parent, encode(block * LANES + lane, side));
            }
        }
        (80 + 3 * machines
            + used * (2 + ChildBounds::<W>::work_per_block(machines))
            + guided * 2 * machines) as u64
    }

    fn descend(&mut self, times: &Times<W>, links: &mut [Link]) -> u64 {
        let (machines, blocks, count) = (times.machines(), self.blocks, links.len());
        let (old, new) = (&self.level, &mut self.spare);
        new.states.resize(count * machines, MachineState::default());
        new.placed.clear();
        new.credits.clear();
        new.unscheduled.clear();
        let mut anywhere = vec![0; blocks];
        for (link, states) in links.iter_mut().zip(new.states.chunks_exact_mut(machines)) {
            let (parent, (column, side)) = (link.parent as usize, decode(link.choice as usize));
            let job = self.columns.job(column);
            MachineState::branch(
                &old.states[parent * machines..][..machines],
                side,
                times.of(job),
                states,
            );
            new.placed.extend(old.placed[parent * machines..].iter().zip(times.of(job)).map(
                |(placed, &time)| {
                    if side == Side::Front {
                        [placed[0].plus(time), placed[1]]
                    } else {
                        [placed[0], placed[1].plus(time)]
                    }
                },
            ));
            new.unscheduled.extend_from_slice(&old.unscheduled[parent * blocks..][..blocks]);
            let unscheduled = &mut new.unscheduled[new.credits.len() * blocks..];
            unscheduled[column / LANES] &= !(1 << (column % LANES));
            anywhere.iter_mut().zip(unscheduled).for_each(|(any, bits)| *any |= *bits);
            new.credits.push(old.credits[parent] + self.bonuses[column]);
            link.choice = encode(job.index(), side) as u32;
        }
        std::mem::swap(&mut self.level, &mut self.spare);
        self.close_columns(times, &anywhere);
        (200 + self.live_columns + count * (60 + 2 * machines)) as u64
    }

    /// Fills each column whose job every node has scheduled with the last one, so that the vectors stay full.
    fn close_columns(&mut self, times: &Times<W>, anywhere: &[u16]) {
        let bit = |bits: &[u16], column: usize| bits[column / LANES] >> (column % LANES) & 1;
        for column in (0..self.live_columns).rev().filter(|&column| bit(anywhere, column) == 0) {
            self.live_columns -= 1;
            let last = self.live_columns;
            self.bonuses[column] = self.bonuses[last];
            self.columns.move_to(times, self.columns.job(last), column);
            for unscheduled in self.level.unscheduled.chunks_exact_mut(self.blocks) {
                unscheduled[column / LANES] |= bit(unscheduled, last) << (column % LANES);
                unscheduled[last / LANES] &= !(1 << (last % LANES));
            }
        }
    }
}
