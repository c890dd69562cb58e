//! The bounds of all children of a node, at both ends. A lane is a child.
//!
//! A node fixes the first and the last jobs of the order. Its bound is the largest, over the
//! machines, of the time until the first jobs are done, the work left, and the tail of the last.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::{LANES, Lanes, Pool, Times, Vector, Word, sum_lanes};

/// The end of the order at which a node grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// After the first jobs.
    Front,
    /// Before the last jobs.
    Back,
}

/// A node, on one machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ends<W> {
    /// For each side, the time that the placed jobs take there.
    pub taken: [W; 2],
    /// For each side, what is still to come: the open jobs' work and the other side.
    pub beyond: [W; 2],
}

impl<W: Word> Ends<W> {
    /// The node with no job placed. Each side starts from the least head or tail of any job.
    pub fn root(times: &Times<W>) -> Vec<Self> {
        let mut ends = vec![Self { taken: [W::MAX; 2], beyond: [W::ZERO; 2] }; times.machines()];
        for job in 0..times.jobs() as u32 {
            let (mut head, total) = (W::ZERO, W::clamped(times.total(job)));
            for (ends, &time) in ends.iter_mut().zip(times.job(job)) {
                ends.taken =
                    [ends.taken[0].min(head), ends.taken[1].min(total.minus(head).minus(time))];
                ends.beyond[0] = ends.beyond[0].plus(time);
                head = head.plus(time);
            }
        }
        for Self { taken, beyond } in &mut ends {
            *beyond = [beyond[0].plus(taken[1]), beyond[0].plus(taken[0])];
        }
        ends
    }

    /// Writes the child of `node` that places a job with these times on one side.
    #[inline(always)]
    pub fn place(node: &[Self], side: Side, job: &[W], child: &mut [Self]) {
        let mut end = W::ZERO;
        let mut step = |own: usize, ((node, &time), child): ((&Self, &W), &mut Self)| {
            let start = end.max(node.taken[own]);
            end = start.plus(time);
            *child = *node;
            child.taken[own] = end;
            child.beyond[own] = node.beyond[own].minus(time);
            child.beyond[1 - own] = node.beyond[1 - own].plus(start.minus(node.taken[own]));
        };
        let machines = node.iter().zip(job).zip(child);
        match side {
            Side::Front => machines.for_each(|machine| step(0, machine)),
            Side::Back => machines.rev().for_each(|machine| step(1, machine)),
        }
    }

    /// The bound on this machine.
    #[inline(always)]
    pub fn bound(&self) -> W {
        self.taken[0].plus(self.beyond[0])
    }
}

/// The bounds of a node's children: for each block of the pool, a vector for each side.
#[derive(Clone, Debug, Default)]
pub struct Children<W> {
    bounds: Vec<[Lanes<W>; 2]>,
}

impl<W: Word> Children<W> {
    /// Bounds the children for the columns whose bits are set in `open`, in O(m) steps for each
    /// block. Returns the side that leaves the least to search below `ceiling`.
    #[inline(always)]
    pub fn bound<S: Simd>(
        &mut self,
        simd: S,
        pool: &Pool<W>,
        node: &[Ends<W>],
        open: &[u16],
        ceiling: W,
    ) -> Side {
        if self.bounds.len() < open.len() {
            self.bounds.resize(open.len(), Default::default());
        }
        let (zero, ceiling) = (Vector::of(simd, 0), Vector::splat(simd, ceiling));
        let mut excess = f32x16::splat(simd, 0.0);
        for (block, (&open, bounds)) in open.iter().zip(&mut self.bounds).enumerate() {
            let (mut ends, mut largest) = ([zero; 2], [Vector::absent(simd, open); 2]);
            let machines = if open == 0 { 0 } else { node.len() };
            let (node, times) = (&node[..machines], &pool.block(block)[..machines]);
            for down in 0..machines {
                for (own, machine) in [(0, down), (1, machines - 1 - down)] {
                    let start = ends[own].max(Vector::splat(simd, node[machine].taken[own]));
                    largest[own] =
                        largest[own].max(start + Vector::splat(simd, node[machine].beyond[own]));
                    ends[own] = start + Vector::load(simd, &times[machine].0);
                }
            }
            *bounds = [largest[0].lanes(), largest[1].lanes()];
            // A child counts by the square of its room under the ceiling, which its subtree grows with.
            let front = (ceiling - largest[0].min(ceiling)).reals();
            let back = (ceiling - largest[1].min(ceiling)).reals();
            excess += front * front - back * back;
        }
        if sum_lanes(excess) <= 0.0 { Side::Front } else { Side::Back }
    }

    /// The bounds of one block on one side; `W::MAX` in the lanes that are not open.
    #[inline(always)]
    pub fn of(&self, block: usize, side: Side) -> &[W; LANES] {
        &self.bounds[block][side as usize].0
    }

    /// The scalar twin of [`Children::bound`], for one job: its bound on each side.
    pub fn bound_scalar(node: &[Ends<W>], job: &[W]) -> [W; 2] {
        let fold = |own: usize, (end, bound): (W, W), (ends, &time): (&Ends<W>, &W)| {
            let start = end.max(ends.taken[own]);
            (start.plus(time), bound.max(start.plus(ends.beyond[own])))
        };
        let machines = || node.iter().zip(job);
        [
            machines().fold((W::ZERO, W::ZERO), |state, machine| fold(0, state, machine)).1,
            machines().rfold((W::ZERO, W::ZERO), |state, machine| fold(1, state, machine)).1,
        ]
    }
}

/// The bits of the first `count` columns, block after block.
#[inline(always)]
pub fn first_columns(count: usize) -> impl Iterator<Item = u16> {
    (0..count.div_ceil(LANES))
        .map(move |block| u16::MAX >> (LANES - LANES.min(count - block * LANES)))
}
