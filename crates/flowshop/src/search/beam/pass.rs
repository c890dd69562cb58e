//! One pass of the beam search.

use anytime::engine::Meter;
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::guide::Guide;
use crate::kernel::{
    Children, Ends, LANES, Pool, Side, Times, Vector, Word, first_columns, set_lanes,
};
use crate::search::Incumbent;

/// A child that may enter the next level.
#[derive(Clone, Copy)]
struct Candidate {
    guide: f32,
    parent: u32,
    column: u32,
    side: Side,
}

/// The nodes of one depth.
#[derive(Default)]
struct Level<W> {
    /// Node after node, machine after machine.
    ends: Vec<Ends<W>>,
    /// Likewise, the work that is placed on each side.
    placed: Vec<[W; 2]>,
    /// Node after node, a bit for each column of the pool that is open.
    open: Vec<u16>,
}

/// One pass that goes down the tree level by level, and keeps the `width` most promising nodes.
pub(super) struct Pass<W> {
    width: usize,
    guide: Guide,
    pool: Pool<W>,
    /// The columns that are open in some node, and the blocks that a node has bits for.
    columns: usize,
    blocks: usize,
    level: Level<W>,
    spare: Level<W>,
    /// For each level, each node's parent, job and side.
    trail: Vec<Vec<(u32, u32, Side)>>,
    /// The next node to expand.
    cursor: usize,
    candidates: Vec<Candidate>,
    /// A guide value that `width` candidates are known to match.
    threshold: f32,
    children: Children<W>,
    truncated: bool,
}

impl<W: Word> Pass<W> {
    pub(super) fn new(times: &Times<W>, width: usize, guide: Guide) -> Self {
        let (columns, blocks) = (times.jobs(), times.jobs().div_ceil(LANES));
        let open = first_columns(columns).collect();
        let level =
            Level { ends: Ends::root(times), placed: vec![[W::ZERO; 2]; times.machines()], open };
        Self {
            width,
            guide,
            pool: Pool::new(times),
            columns,
            blocks,
            level,
            spare: Level::default(),
            trail: Vec::new(),
            cursor: 0,
            candidates: Vec::new(),
            threshold: f32::INFINITY,
            children: Children::default(),
            truncated: false,
        }
    }

    /// The bytes that each node of a pass's width takes.
    pub(super) fn bytes_per_node(times: &Times<W>) -> usize {
        13 * times.jobs() + 24 * size_of::<W>() * times.machines() + 4 * size_of::<Candidate>()
    }

    /// Goes on until the meter runs out. At the end of the pass it returns whether it saw every
    /// node below the ceiling, which proves the incumbent.
    pub(super) fn run(
        &mut self,
        times: &Times<W>,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> Option<bool> {
        let machines = times.machines();
        while meter.running() {
            let nodes = self.level.ends.len() / machines;
            if self.trail.len() == times.jobs() || nodes == 0 {
                let bound = |node: &usize| {
                    self.level.ends[node * machines..][..machines].iter().map(Ends::bound).max()
                };
                if let Some(node) = (0..nodes).min_by_key(bound) {
                    let order = self.order(node);
                    best.offer(&order, times.makespan(&order).get());
                }
                return Some(!self.truncated);
            } else if self.cursor < nodes {
                let ceiling = W::clamped(best.ceiling());
                meter.spend(dispatch!(fearless_simd::Level::new(), simd => self.expand(simd, times, ceiling)));
                self.cursor += 1;
            } else {
                meter.spend(self.descend(times));
            }
        }
        None
    }

    #[inline(always)]
    fn expand<S: Simd>(&mut self, simd: S, times: &Times<W>, ceiling: W) -> u64 {
        let (machines, used) = (times.machines(), self.columns.div_ceil(LANES));
        let node = &self.level.ends[self.cursor * machines..][..machines];
        let placed = &self.level.placed[self.cursor * machines..][..machines];
        let open = &self.level.open[self.cursor * self.blocks..][..used];
        let side = self.children.bound(simd, &self.pool, node, open, ceiling);
        if self.cursor == 0 {
            self.guide.steer(node, (self.trail.len() + 1) as f32 / times.jobs() as f32);
        }
        let other_side = self.guide.other_side(node, placed, side);
        let mut guided = 0;
        for block in 0..used {
            let bounds = Vector::load(simd, self.children.of(block, side));
            let below = bounds.bits_below(Vector::splat(simd, ceiling));
            if below == 0 {
                continue;
            }
            guided += 1;
            let own_side = self.guide.children(simd, self.pool.block(block), node, placed, side);
            let guides = bounds.reals() + own_side + other_side;
            let promising = guides.simd_lt(self.threshold).to_bitmask() as u16;
            self.truncated |= below & !promising != 0;
            for lane in set_lanes(below & promising) {
                let (parent, column) = (self.cursor as u32, (block * LANES + lane) as u32);
                self.candidates.push(Candidate { guide: guides[lane], parent, column, side });
            }
        }
        if self.candidates.len() >= 2 * self.width {
            self.thin();
        }
        (80 + 3 * machines + used * (12 + machines * size_of::<W>() / 2) + guided * 2 * machines)
            as u64
    }

    /// Drops all candidates but the best `width`.
    fn thin(&mut self) {
        if self.candidates.len() > self.width {
            self.threshold =
                self.candidates.select_nth_unstable_by(self.width, Candidate::order).1.guide;
            self.candidates.truncate(self.width);
            self.truncated = true;
        }
    }

    /// Makes the candidates the next level.
    fn descend(&mut self, times: &Times<W>) -> u64 {
        self.thin();
        // The best go first, so that the next threshold is tight early.
        self.candidates.sort_unstable_by(Candidate::order);
        let (machines, blocks, count) = (times.machines(), self.blocks, self.candidates.len());
        let (old, new) = (&self.level, &mut self.spare);
        new.ends.resize(count * machines, Ends::default());
        new.placed.clear();
        new.open.clear();
        let mut links = Vec::with_capacity(count);
        let mut anywhere = vec![0; blocks];
        for (candidate, ends) in self.candidates.drain(..).zip(new.ends.chunks_exact_mut(machines))
        {
            let (parent, column, side) =
                (candidate.parent as usize, candidate.column as usize, candidate.side);
            let job = self.pool.job(column);
            Ends::place(&old.ends[parent * machines..][..machines], side, times.job(job), ends);
            new.placed.extend(old.placed[parent * machines..].iter().zip(times.job(job)).map(
                |(placed, &time)| {
                    if side == Side::Front {
                        [placed[0].plus(time), placed[1]]
                    } else {
                        [placed[0], placed[1].plus(time)]
                    }
                },
            ));
            new.open.extend_from_slice(&old.open[parent * blocks..][..blocks]);
            let open = &mut new.open[links.len() * blocks..];
            open[column / LANES] &= !(1 << (column % LANES));
            anywhere.iter_mut().zip(open).for_each(|(any, bits)| *any |= *bits);
            links.push((candidate.parent, job, side));
        }
        self.trail.push(links);
        std::mem::swap(&mut self.level, &mut self.spare);
        (self.cursor, self.threshold) = (0, f32::INFINITY);
        self.close_columns(times, &anywhere);
        (200 + self.columns + count * (60 + 2 * machines)) as u64
    }

    /// Fills each column that no node has open with the last one, so that the vectors stay full.
    fn close_columns(&mut self, times: &Times<W>, anywhere: &[u16]) {
        let bit = |bits: &[u16], column: usize| bits[column / LANES] >> (column % LANES) & 1;
        for column in (0..self.columns).rev().filter(|&column| bit(anywhere, column) == 0) {
            self.columns -= 1;
            let last = self.columns;
            self.pool.move_to(times, self.pool.job(last), column);
            for open in self.level.open.chunks_exact_mut(self.blocks) {
                open[column / LANES] |= bit(open, last) << (column % LANES);
                open[last / LANES] &= !(1 << (last % LANES));
            }
        }
    }

    fn order(&self, mut node: usize) -> Vec<u32> {
        let mut order = std::collections::VecDeque::with_capacity(self.trail.len());
        for links in self.trail.iter().rev() {
            let (parent, job, side) = links[node];
            if side == Side::Front {
                order.push_front(job);
            } else {
                order.push_back(job);
            }
            node = parent as usize;
        }
        order.into()
    }
}

impl Candidate {
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.guide
            .total_cmp(&other.guide)
            .then((self.parent, self.column).cmp(&(other.parent, other.column)))
    }
}
