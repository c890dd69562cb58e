//! One pass over all partial orders whose bound lies below a limit, a layer for each length.

use anytime::search::Meter;

use super::labels::{Layer, Link, Shard};
use super::rests::Rests;
use super::worker::{View, Worker};
use crate::line::ScaledLine;
use crate::search::Incumbent;
use crate::search::ScheduleKind::Permutation;
use crate::search::line::offer;

pub(super) struct Pass {
    /// It looks for orders below this.
    pub(super) limit: u64,
    /// The labels that are being extended. Each worker makes one shard of the next layer.
    present: Layer,
    workers: Vec<Worker>,
    /// For each length from one job on and for each shard, how its labels came about.
    links: Vec<Vec<Vec<Link>>>,
    is_done: bool,
}

impl Pass {
    pub(super) fn new(line: &ScaledLine, limit: u64, workers: usize) -> Self {
        let shards = || (0..workers).map(|_| Shard::new(line));
        Self {
            limit,
            present: Layer(shards().collect()),
            workers: shards().zip(0..).map(|(shard, number)| Worker::new(shard, number)).collect(),
            links: Vec::new(),
            is_done: false,
        }
    }

    /// The bytes that each worker takes without any label.
    pub(super) fn least_bytes(jobs: usize) -> usize {
        2 * Shard::least_bytes(jobs)
    }

    /// Whether no order is below both its limit and the incumbent.
    pub(super) fn is_done(&self) -> bool {
        self.is_done
    }

    pub(super) fn is_out_of_memory(&self) -> bool {
        self.workers.iter().any(Worker::is_out_of_memory)
    }

    /// The labels that it has kept in the layers that are finished.
    pub(super) fn labels(&self) -> usize {
        self.links.iter().flatten().map(Vec::len).sum()
    }

    /// The workers that have sets of this layer left.
    pub(super) fn busy_workers(&self) -> usize {
        self.workers.iter().filter(|worker| worker.is_busy()).count()
    }

    /// Those workers, and what they all read. The whole pass may take `memory` bytes.
    pub(super) fn share<'a>(
        &'a mut self,
        line: &'a ScaledLine,
        rests: &'a Rests,
        memory: usize,
    ) -> (View<'a>, impl Iterator<Item = &'a mut Worker>) {
        let held = self.labels() * size_of::<Link>() + self.present.bytes();
        let memory = memory.saturating_sub(held) / self.workers.len();
        let view = View { line, rests, present: &self.present, limit: self.limit, memory };
        (view, self.workers.iter_mut().filter(|worker| worker.is_busy()))
    }

    /// Lets the workers take turns on one thread, until the pass ends or the meter says to pause.
    pub(super) fn run(
        &mut self,
        line: &ScaledLine,
        rests: &Rests,
        memory: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        self.limit = self.limit.min(incumbent.upper_bound(Permutation));
        while !self.is_done && !self.is_out_of_memory() && meter.running() {
            let (view, workers) = self.share(line, rests, memory);
            workers.for_each(|worker| worker.run(view, meter));
            if self.busy_workers() == 0 {
                self.end_layer(line, incumbent);
            }
        }
    }

    /// Goes on to the next layer, or offers the best of the whole orders.
    fn end_layer(&mut self, line: &ScaledLine, incumbent: &mut Incumbent) {
        let length = self.links.len() + 1;
        let shards = self.workers.iter_mut().zip(&mut self.present.0);
        self.links.push(shards.map(|(worker, shard)| worker.hand_over(shard, length)).collect());
        let is_empty = self.links[length - 1].iter().all(Vec::is_empty);
        self.is_done = is_empty || length == line.rows();
        if let Some((makespan, mut label)) = self.is_done.then(|| self.present.best()).flatten() {
            let mut order = vec![0; length];
            for (row, links) in order.iter_mut().zip(&self.links).rev() {
                let Link { parent, job } = links[usize::from(label.shard)][label.index as usize];
                (*row, label) = (job.into(), parent);
            }
            offer(incumbent, &order, makespan);
        }
    }
}
