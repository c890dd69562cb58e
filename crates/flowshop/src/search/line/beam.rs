//! The tree of the beam search on a line with rules. It builds orders from the front, and a lane is a child.
//!
//! The most promising orders of a length are those that have wasted the least time on the machines,
//! by idling, blocking or setting up. That alone would leave the awkward jobs to the end. So each job
//! has a *bonus* for being placed: about the waste that it has caused in earlier passes.

use anytime::search::{Beam, Link, Meter};
use fastrand::Rng;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pathshop_simd::{LANES, Vector, Word, dispatch, set_lanes};

use super::offer;
use crate::kernel::first_columns;
use crate::line::blocks::{Block, Classes, splat};
use crate::line::{Ends, Passage, ScaledLine};
use crate::params::{self, line_beam as settings};
use crate::search::beam::BeamTree;
use crate::search::{Incumbent, Round};

/// The nodes of one depth.
#[derive(Default)]
struct Level {
    /// Node after node, when each machine is free, and then the holds that are left for each.
    times: Vec<u64>,
    /// Node after node, a bit for each row that is unscheduled.
    unscheduled: Vec<u16>,
    /// For each node, the mean of the holds and the bonuses of its jobs.
    credits: Vec<f32>,
}

/// A node's guide value is the mean waste of a machine, less the bonuses of the jobs that are placed,
/// plus a multiple of its lower bound.
pub(super) struct LineBeamTree<W> {
    classes: Classes,
    /// Filled as the first pass needs them.
    blocks: Vec<Block<W>>,
    ends: Ends,
    bonuses: Vec<f32>,
    bound_weight: f32,
    /// For each row, its mean hold and its bonus; padded to whole blocks.
    credits: Vec<f32>,
    level: Level,
    spare: Level,
    /// The passes that have ended.
    passes: u32,
    width: f64,
    rng: Rng,
}

impl<W: Word> BeamTree<ScaledLine> for LineBeamTree<W> {
    const MEMORY_PERCENT: u32 = params::memory::LINE_BEAM;
    const MOST_PASSES_IN_VAIN: u32 = settings::MOST_PASSES_IN_VAIN;

    fn fixed_bytes(line: &ScaledLine) -> usize {
        let block = Block::<W>::bytes(line, &Classes::new(line));
        line.rows().div_ceil(LANES) * block + line.rows() * settings::BYTES_PER_JOB
    }

    /// Some bits for each job, and the machines on two levels, in lists that may be half empty.
    fn bytes_per_node(line: &ScaledLine) -> usize {
        line.rows() + 2 * 2 * size_of::<[u64; 2]>() * line.machines() + settings::BYTES_PER_NODE
    }

    fn share(round: &Round<'_, ScaledLine>) -> f64 {
        settings::share(round.times, round.statistics.beam_is_improving)
    }

    fn new(line: &ScaledLine, _: usize, seeds: &mut Rng) -> Self {
        Self {
            classes: Classes::new(line),
            blocks: Vec::new(),
            ends: line.ends(),
            bonuses: vec![0.0; line.rows()],
            bound_weight: 0.0,
            credits: Vec::new(),
            level: Level::default(),
            spare: Level::default(),
            passes: 0,
            width: 1.0,
            rng: Rng::with_seed(seeds.u64(..)),
        }
    }

    fn start(&mut self, line: &ScaledLine, _: u64, _: &mut Meter<'_>) -> usize {
        self.bound_weight = settings::bound_weight(line.flow(), self.rng.f32());
        let times = [self.ends.heads.clone(), line.loads()].concat();
        self.level =
            Level { times, unscheduled: first_columns(line.rows()).collect(), credits: vec![0.0] };
        let mean_hold = |row| line.holds(row).iter().sum::<u64>() as f32 / line.machines() as f32;
        self.credits = (0..line.rows()).map(|row| mean_hold(row) + self.bonuses[row]).collect();
        self.credits.resize(line.rows().next_multiple_of(LANES), 0.0);
        self.width as usize
    }

    fn prepare(&mut self, line: &ScaledLine) -> Option<u64> {
        let first = self.blocks.len() * LANES;
        (first < line.rows())
            .then(|| self.blocks.push_mut(Block::default()).fill(line, &self.classes, first))
    }

    fn expand(&mut self, line: &ScaledLine, beam: &mut Beam, node: usize, upper_bound: u64) -> u64 {
        // Once it can be no proof, it goes on to a whole order, which the bonuses learn from.
        let limit = if beam.is_complete() { W::clamped(upper_bound) } else { W::MAX };
        dispatch!(fearless_simd::Level::new(), simd => self.offer_children(simd, line, beam, node, limit))
    }

    fn descend(&mut self, line: &ScaledLine, beam: &Beam, links: &mut [Link]) -> u64 {
        let (machines, blocks) = (line.machines(), self.blocks.len());
        let (old, new) = (&self.level, &mut self.spare);
        new.times.clear();
        new.unscheduled.clear();
        new.credits.clear();
        for (node, link) in links.iter().enumerate() {
            let (parent, row) = (link.parent as usize, link.choice as usize);
            new.times.extend_from_slice(&old.times[2 * parent * machines..][..2 * machines]);
            let (free, loads) = new.times[2 * node * machines..].split_at_mut(machines);
            line.append(free, beam.choices(parent).next(), row);
            loads.iter_mut().zip(line.holds(row)).for_each(|(load, hold)| *load -= hold);
            new.unscheduled.extend_from_slice(&old.unscheduled[parent * blocks..][..blocks]);
            new.unscheduled[node * blocks + row / LANES] &= !(1 << (row % LANES));
            new.credits.push(old.credits[parent] + self.credits[row]);
        }
        std::mem::swap(&mut self.level, &mut self.spare);
        settings::level_work(links.len(), machines)
    }

    fn finish(
        &mut self,
        round: &Round<'_, ScaledLine>,
        beam: &Beam,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let line = round.times;
        let makespan = |node: &usize| self.level.times[(2 * node + 1) * line.machines() - 1];
        if let Some(node) = (0..beam.nodes()).min_by_key(makespan) {
            let mut order: Vec<usize> = beam.choices(node).collect();
            order.reverse();
            offer(incumbent, &order, line.makespan(&order));
            learn(line, &order, settings::learning_rate(self.passes), &mut self.bonuses);
        }
        meter.spend(params::line::BOUND_WORK_PER_OPERATION * line.table().ticks().len() as u64);
        (self.passes, self.width) = (self.passes + 1, self.width * settings::GROWTH);
    }
}

impl<W: Word> LineBeamTree<W> {
    #[inline(always)]
    fn offer_children<S: Simd>(
        &mut self,
        simd: S,
        line: &ScaledLine,
        beam: &mut Beam,
        parent: usize,
        limit: W,
    ) -> u64 {
        let (machines, blocks) = (line.machines(), self.blocks.len());
        let (free, loads) = self.level.times[2 * parent * machines..].split_at(machines);
        let (loads, tails) = (&loads[..machines], &self.ends.tails[..machines]);
        let class = self.classes.of(beam.choices(parent).next());
        let mut expanded = 0;
        for (index, &unscheduled) in
            self.level.unscheduled[parent * blocks..][..blocks].iter().enumerate()
        {
            if unscheduled == 0 {
                continue;
            }
            expanded += 1;
            let jobs = self.blocks[index].jobs(simd, line.flow());
            let entering = &self.blocks[index].entering(class)[..machines];
            let (mut bounds, mut leaves) = (Vector::of(simd, 0), f32x16::splat(simd, 0.0));
            jobs.forward(
                #[inline(always)]
                |machine| splat(simd, free[machine]) + Vector::load(simd, &entering[machine].0),
                #[inline(always)]
                |machine, _, leave| {
                    bounds = bounds.max(
                        leave - jobs.hold(machine) + splat(simd, loads[machine] + tails[machine]),
                    );
                    leaves += leave.reals();
                },
            );
            let credits = f32x16::from_slice(simd, &self.credits[index * LANES..][..LANES]);
            let waste = leaves * (1.0 / machines as f32) - credits - self.level.credits[parent];
            let guides = waste + bounds.reals() * self.bound_weight;
            let below = unscheduled & bounds.bits_below(Vector::splat(simd, limit));
            let promising = guides.simd_lt(beam.threshold()).to_bitmask() as u16;
            beam.note_dropped(below & !promising != 0);
            for lane in set_lanes(below & promising) {
                beam.offer(guides[lane], parent, index * LANES + lane);
            }
        }
        settings::node_work(expanded, machines, size_of::<W>())
    }
}

/// Moves each job's bonus by the share `rate` towards the waste that it caused in an order, beyond
/// the mean, and raises it a little where the job came late.
fn learn(line: &ScaledLine, order: &[usize], rate: f32, bonuses: &mut [f32]) {
    let (jobs, mut free) = (order.len() as f32, vec![0; line.machines()]);
    line.append(&mut free, None, order[0]);
    let waste = |pair: &[usize]| {
        let before = free.clone();
        line.append(&mut free, Some(pair[0]), pair[1]);
        let rises = free.iter().zip(before).zip(line.holds(pair[1]));
        rises.map(|((free, before), hold)| (free - before - hold) as f32).sum::<f32>()
            / free.len() as f32
    };
    let wastes: Vec<f32> = order.windows(2).map(waste).collect();
    let mean = wastes.iter().sum::<f32>() / jobs;
    for ((place, &row), waste) in order.iter().enumerate().skip(1).zip(wastes) {
        let lateness = settings::LATENESS * mean * (place as f32 / jobs - 0.5);
        bonuses[row] += rate * (waste - mean + lateness - bonuses[row]);
    }
}
