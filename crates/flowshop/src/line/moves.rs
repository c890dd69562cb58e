//! The best place for a job on a line with rules, by Taillard's acceleration. A lane is a job.
//!
//! Each lane holds the order without its own job. One pass backwards gives its tails at every cut,
//! and one pass forwards its heads, with the makespan of its job at each cut. So sixteen jobs take
//! O(nm) steps together, whether they are to be moved or are not in the order yet.

use std::cell::Cell;

use anytime::search::Meter;
use fastrand::Rng;
use pathshop_simd::{LANES, Lanes, Level, Simd, Vector, Word, dispatch};

use super::blocks::{Block, Classes, Everywhere, splat, with_line_word};
use super::{Passage, ScaledLine};
use crate::params::line as params;

/// Inserts and moves the jobs of one line.
pub(crate) struct Neighbourhood(Box<dyn BestMoves>);

/// A job's best place other than its own, and the makespan with the job there.
#[derive(Clone, Copy, Debug)]
struct Move {
    /// The number of jobs before that place, which includes the job itself if it moves back.
    cut: usize,
    /// Above the horizon where there is no other place.
    makespan: u64,
}

impl Neighbourhood {
    /// It keeps as many blocks of jobs as fit in `memory` bytes, and at least one.
    pub(crate) fn new(line: &ScaledLine, memory: usize) -> Self {
        Self(with_line_word!(line, W => Box::new(Kernel::<W>::new(line, memory))))
    }

    /// The bytes that it needs at least.
    pub(crate) fn least_bytes(line: &ScaledLine) -> usize {
        with_line_word!(line, W => {
            Kernel::<W>::fixed_bytes(line) + Block::<W>::bytes(line, &Classes::new(line))
        })
    }

    /// Puts a row at its best place in `order`, and returns the makespan.
    pub(crate) fn insert(
        &mut self,
        line: &ScaledLine,
        order: &mut Vec<usize>,
        row: usize,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64 {
        let best = self.0.best_moves(line, order, row / LANES, rng.bool(), meter)[row % LANES];
        order.insert(best.cut, row);
        best.makespan
    }

    /// Moves single jobs of an order with this `makespan` while that shortens it, and takes equally
    /// good moves in between. Returns whether the meter let it get to where no move helps.
    pub(crate) fn descend(
        &mut self,
        line: &ScaledLine,
        order: &mut Vec<usize>,
        makespan: &mut u64,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> bool {
        let blocks = line.rows().div_ceil(LANES);
        let mut is_placed = vec![false; blocks * LANES];
        order.iter().for_each(|&row| is_placed[row] = true);
        let (mut block, mut blocks_in_vain) = (rng.usize(..blocks.max(1)), 0);
        while blocks_in_vain < blocks && meter.running() {
            block = (block + 1) % blocks;
            blocks_in_vain += 1;
            let moves = self.0.best_moves(line, order, block, rng.bool(), meter);
            let first_lane = rng.usize(..LANES);
            let rows = (0..LANES).map(|lane| block * LANES + (first_lane + lane) % LANES);
            let best =
                rows.filter(|&row| is_placed[row]).min_by_key(|row| moves[row % LANES].makespan);
            let Some(row) = best else { continue };
            let Move { cut, makespan: moved } = moves[row % LANES];
            if moved <= *makespan {
                let place = order.iter().position(|&other| other == row).expect("it is placed");
                order.remove(place);
                order.insert(cut - usize::from(cut > place), row);
                if std::mem::replace(makespan, moved) > moved {
                    blocks_in_vain = 0;
                }
            }
        }
        blocks_in_vain >= blocks
    }
}

/// A [`Kernel`], whatever its word.
trait BestMoves: Send {
    /// The best move of each row of a block. Among equal places it takes the first or the last.
    fn best_moves(
        &mut self,
        line: &ScaledLine,
        order: &[usize],
        block: usize,
        takes_last: bool,
        meter: &mut Meter<'_>,
    ) -> [Move; LANES];
}

struct Kernel<W> {
    classes: Classes,
    /// A block is kept in the slot of its number, modulo the number of slots.
    slots: Vec<Block<W>>,
    /// For each cut, the tail on each machine, and the end that the release dates behind it force.
    tails: Vec<Lanes<W>>,
    heads: Vec<Lanes<W>>,
}

impl<W: Word> BestMoves for Kernel<W> {
    fn best_moves(
        &mut self,
        line: &ScaledLine,
        order: &[usize],
        block: usize,
        takes_last: bool,
        meter: &mut Meter<'_>,
    ) -> [Move; LANES] {
        let (slot, first) = (block % self.slots.len(), block * LANES);
        meter.spend(self.slots[slot].fill(line, &self.classes, first));
        meter.spend(params::moves_work(order.len(), line.machines(), size_of::<W>()));
        let [cuts, makespans] = dispatch!(Level::new(), simd => {
            self.sweep_back(simd, line, order, first);
            self.sweep_forth(simd, line, order, first, takes_last)
        });
        std::array::from_fn(|lane| Move {
            cut: cuts.0[lane].get() as usize,
            makespan: makespans.0[lane].get(),
        })
    }
}

impl<W: Word> Kernel<W> {
    fn new(line: &ScaledLine, memory: usize) -> Self {
        let classes = Classes::new(line);
        let room =
            memory.saturating_sub(Self::fixed_bytes(line)) / Block::<W>::bytes(line, &classes);
        let slots = (0..room.min(line.rows().div_ceil(LANES)).max(1)).map(|_| Block::default());
        Self { classes, slots: slots.collect(), tails: Vec::new(), heads: Vec::new() }
    }

    fn fixed_bytes(line: &ScaledLine) -> usize {
        (line.rows() + 2) * ((line.machines() + 1) * size_of::<Lanes<W>>() + params::BYTES_PER_JOB)
    }

    /// Fills `tails` for the block that begins at the row `first`.
    #[inline(always)]
    fn sweep_back<S: Simd>(&mut self, simd: S, line: &ScaledLine, order: &[usize], first: usize) {
        let (machines, at) = (line.machines(), |place: usize| order.get(place).copied());
        let stride = machines + 1;
        if self.tails.is_empty() {
            self.tails = vec![Lanes::default(); (line.rows() + 1) * stride];
        }
        self.tails[order.len() * stride..][..stride].fill(Lanes::default());
        for (place, &row) in order.iter().enumerate().rev() {
            let (tails, later) = self.tails[place * stride..].split_at_mut(stride);
            let later = &later[..stride];
            let (own, skipping) =
                (lane_of(simd, Some(row), first), lane_of(simd, at(place + 1), first));
            let direct = &line.setups_between(Some(row), at(place + 1))[..machines];
            let bridged = &line.setups_between(Some(row), at(place + 2))[..machines];
            let job = Everywhere::<S, W>::new(simd, line.job(row));
            job.backward(
                #[inline(always)]
                |machine| {
                    Vector::load(simd, &later[machine].0)
                        + skipping
                            .select(splat(simd, bridged[machine]), splat(simd, direct[machine]))
                },
                #[inline(always)]
                |machine, tail| {
                    own.select(Vector::load(simd, &later[machine].0), tail)
                        .store(&mut tails[machine].0);
                },
            );
            let forced = Vector::load(simd, &later[machines].0);
            let by_release = job.release() + Vector::load(simd, &tails[0].0);
            own.select(forced, forced.max(by_release)).store(&mut tails[machines].0);
        }
    }

    /// Returns each lane's best cut and its makespan.
    #[inline(always)]
    fn sweep_forth<S: Simd>(
        &mut self,
        simd: S,
        line: &ScaledLine,
        order: &[usize],
        first: usize,
        takes_last: bool,
    ) -> [Lanes<W>; 2] {
        let (machines, at) = (line.machines(), |place: usize| order.get(place).copied());
        let block = &self.slots[first / LANES % self.slots.len()];
        let jobs = block.jobs(simd, line.flow());
        self.heads.clear();
        self.heads.resize(machines, Lanes::default());
        let heads = Cell::from_mut(&mut self.heads[..machines]).as_slice_of_cells();
        let (mut best_cuts, mut best) = (Vector::of(simd, 0), Vector::splat(simd, W::MAX));
        for cut in 0..=order.len() {
            let (previous, next) = (at(cut.wrapping_sub(1)), at(cut));
            let (skipping, own) = (lane_of(simd, previous, first), lane_of(simd, next, first));
            let tails = &self.tails[cut * (machines + 1)..][..=machines];
            let entering = &block.entering(self.classes.of(previous))[..machines];
            let leaving = &block.leaving(self.classes.of(next))[..machines];
            // A mask has every bit set, so a job's own place never wins.
            let mut makespans = Vector::load(simd, &tails[machines].0) | skipping | own;
            jobs.forward(
                #[inline(always)]
                |machine| {
                    Vector::load(simd, &heads[machine].get().0)
                        + Vector::load(simd, &entering[machine].0)
                },
                #[inline(always)]
                |machine, _, leave| {
                    let rest = Vector::load(simd, &leaving[machine].0)
                        + Vector::load(simd, &tails[machine].0);
                    makespans = makespans.max(leave + rest);
                },
            );
            let here = Vector::of(simd, cut);
            best_cuts = match takes_last {
                true => best.below(makespans).select(best_cuts, here),
                false => makespans.below(best).select(here, best_cuts),
            };
            best = best.min(makespans);

            let Some(row) = next else { break };
            // A compiler that knows this for a mask keeps the old heads by a masked store, which halves
            // the speed of the whole search on some processors.
            let own = std::hint::black_box(own);
            let direct = &line.setups_between(previous, next)[..machines];
            let bridged = &line.setups_between(at(cut.wrapping_sub(2)), next)[..machines];
            Everywhere::<S, W>::new(simd, line.job(row)).forward(
                #[inline(always)]
                |machine| {
                    Vector::load(simd, &heads[machine].get().0)
                        + skipping
                            .select(splat(simd, bridged[machine]), splat(simd, direct[machine]))
                },
                #[inline(always)]
                |machine, _, leave| {
                    let kept = Vector::load(simd, &heads[machine].get().0);
                    heads[machine].set(own.select(kept, leave).lanes());
                },
            );
        }
        [best_cuts.lanes(), best.lanes()]
    }
}

/// A mask of the lane of a row, if it is in the block that begins at the row `first`.
#[inline(always)]
fn lane_of<S: Simd, W: Word>(simd: S, row: Option<usize>, first: usize) -> Vector<S, W> {
    let lane = row.map_or(LANES, |row| row.wrapping_sub(first).min(LANES));
    Vector::numbers(simd).equals(Vector::of(simd, lane))
}
