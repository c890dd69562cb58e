//! Two-sided branch and bound for one job order.

use std::ops::Range;

use anytime::engine::Meter;
use fearless_simd::{Level, Simd, dispatch};

use super::agenda::{Agenda, Branch};
use super::{Incumbent, Prover};
use crate::kernel::{
    Children, Ends, LANES, Pool, Side, Times, Vector, Word, first_columns, set_lanes,
};

/// A depth-first search that places jobs at whichever end leaves less to search, after Gmys,
/// Mezmaz, Melab and Tuyttens (2020).
#[derive(Clone, Debug)]
pub struct Tree<W> {
    pool: Pool<W>,
    /// The node at each depth, machine after machine.
    nodes: Vec<Ends<W>>,
    agenda: Agenda<Node>,
    order: Vec<u32>,
    children: Children<W>,
    open: Vec<u16>,
    started: bool,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    side: Side,
    /// The number of jobs at its front.
    front: u32,
    /// The open columns of the first block. Once all open jobs are there, the pool stays as it is.
    open: u16,
}

impl<W: Word> Prover for Tree<W> {
    type Word = W;

    fn new(times: &Times<W>) -> Self {
        Self {
            pool: Pool::new(times),
            nodes: Ends::root(times),
            agenda: Agenda::default(),
            order: vec![0; times.jobs()],
            children: Children::default(),
            open: Vec::new(),
            started: false,
        }
    }

    fn run(&mut self, times: &Times<W>, limit: u64, best: &mut Incumbent, meter: &mut Meter<'_>) {
        dispatch!(Level::new(), simd => self.search(simd, times, limit, best, meter));
    }

    fn is_done(&self) -> bool {
        self.started && self.agenda.depth() == 0
    }

    fn split(&mut self) -> Self {
        let agenda = self.agenda.split();
        Self { agenda, started: true, ..self.clone() }
    }

    fn share_left(&self) -> f64 {
        if self.started { self.agenda.share_left() } else { 1.0 }
    }

    fn bytes(&self) -> usize {
        // The pool is a quarter of the nodes' full size.
        size_of::<Ends<W>>() * self.nodes.capacity() * 5 / 4 + self.agenda.bytes()
    }
}

impl<W: Word> Tree<W> {
    #[inline(always)]
    fn search<S: Simd>(
        &mut self,
        simd: S,
        times: &Times<W>,
        limit: u64,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let (count, machines) = (times.jobs(), times.machines());
        let mut ceiling = limit.min(best.ceiling());
        // The node to expand: its depth, the number of jobs at its front, and its first block.
        let mut next = (!self.started).then(|| (0, 0, first_columns(count).next().unwrap_or(0)));
        self.started = true;
        loop {
            if let Some((depth, front, open)) = next.take() {
                let blocks = self.expand(
                    simd,
                    (depth * machines..(depth + 1) * machines, count - depth),
                    (front, open),
                    ceiling,
                );
                meter.spend(
                    (30 + 2 * machines + blocks * (10 + machines * size_of::<W>() / 2)) as u64,
                );
            }
            if !meter.running() {
                return;
            }
            let Some((Node { side, front, mut open }, job)) = self.agenda.next(ceiling) else {
                return;
            };
            let depth = self.agenda.depth();
            let left = count - depth;
            self.order[front as usize + if side == Side::Front { 0 } else { left }] = job;
            if left == 0 {
                best.offer(&self.order, times.makespan(&self.order).get());
                ceiling = ceiling.min(best.ceiling());
                continue;
            }
            if self.nodes.len() < (depth + 1) * machines {
                self.nodes.resize((depth + 1) * machines, Ends::default());
            }
            let (node, child) = self.nodes[(depth - 1) * machines..].split_at_mut(machines);
            Ends::place(node, side, times.job(job), &mut child[..machines]);
            if left < LANES {
                open &= !(1 << self.pool.column(job));
            } else {
                self.pool.move_to(times, job, left);
            }
            next = Some((depth, front + u32::from(side == Side::Front), open));
        }
    }

    /// Puts a node's children on the agenda. Returns the number of blocks that they fill.
    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        (node, left): (Range<usize>, usize),
        (front, open): (u32, u16),
        ceiling: u64,
    ) -> usize {
        self.open.clear();
        if left <= LANES {
            self.open.push(open);
        } else {
            self.open.extend(first_columns(left));
        }
        let ceiling = W::clamped(ceiling);
        let side = self.children.bound(simd, &self.pool, &self.nodes[node], &self.open, ceiling);
        let mark = self.agenda.mark();
        for block in 0..self.open.len() {
            let bounds = self.children.of(block, side);
            for lane in
                set_lanes(Vector::load(simd, bounds).bits_below(Vector::splat(simd, ceiling)))
            {
                self.agenda.add(Branch {
                    bound: bounds[lane].get(),
                    job: self.pool.job(block * LANES + lane),
                });
            }
        }
        self.agenda.open(Node { side, front, open }, mark);
        self.open.len()
    }
}
