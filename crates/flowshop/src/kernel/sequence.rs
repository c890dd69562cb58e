//! A job order with its heads and tails.

use super::{LANES, Times, Word};

/// A job order that keeps Taillard's heads and tails, and renews them only as far as they are read.
///
/// Cut c lies before the job at place c. Its head on a machine is when the jobs before it are done
/// there, and its tail is how long the jobs after it need from there to the end.
#[derive(Clone, Debug)]
pub struct Sequence<W> {
    pub(super) order: Vec<u32>,
    /// Machine after machine, `stride` words each; cut c is at c.
    pub(super) heads: Vec<W>,
    /// Likewise, but counted from the end, so that an insertion leaves later cuts where they are.
    pub(super) tails: Vec<W>,
    pub(super) stride: usize,
    /// How many jobs from the start have their heads, and from the end their tails.
    valid: (usize, usize),
    running: Vec<W>,
    pub(super) work: u64,
}

impl<W: Word> Sequence<W> {
    /// The empty order.
    pub fn new(machines: usize) -> Self {
        let (order, heads, tails) = (Vec::new(), Vec::new(), Vec::new());
        let running = vec![W::ZERO; machines];
        let mut sequence = Self { order, heads, tails, stride: 0, valid: (0, 0), running, work: 0 };
        sequence.make_room();
        sequence
    }

    /// The jobs in order.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Replaces the order. What the old and the new share at either end stays valid.
    pub fn assign(&mut self, order: &[u32]) {
        let same = |pair: &(&u32, &u32)| pair.0 == pair.1;
        let start = self.order.iter().zip(order).take_while(same).count();
        let end = self.order.iter().rev().zip(order.iter().rev()).take_while(same).count();
        self.order.clear();
        self.order.extend_from_slice(order);
        self.keep(start, end);
    }

    /// Puts a job in at a place.
    pub fn insert(&mut self, place: usize, job: u32) {
        self.order.insert(place, job);
        self.keep(place, self.order.len() - place - 1);
    }

    /// Takes out the job at a place.
    pub fn remove(&mut self, place: usize) -> u32 {
        let job = self.order.remove(place);
        self.keep(place, self.order.len() - place);
        job
    }

    /// The makespan of the order.
    pub fn makespan(&mut self, times: &Times<W>) -> W {
        let cut = self.valid.0;
        self.renew(times, cut, cut);
        let tail = self.tail_at(cut);
        let through = |row: usize| self.heads[row + cut].plus(self.tails[row + tail]);
        (0..self.heads.len()).step_by(self.stride).map(through).fold(W::ZERO, Ord::max)
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Where a cut's tails lie in each machine's row.
    #[inline(always)]
    pub(super) fn tail_at(&self, cut: usize) -> usize {
        self.stride - LANES - 1 - (self.order.len() - cut)
    }

    /// Makes the heads valid up to one cut, and the tails down to another.
    pub(super) fn renew(&mut self, times: &Times<W>, last_head: usize, first_tail: usize) {
        let (count, stride) = (self.order.len(), self.stride);
        let places = self.valid.0..last_head;
        let mut renewed = places.len();
        if !places.is_empty() {
            column(&self.heads[places.start..], stride, &mut self.running);
            for place in places {
                let (mut end, mut at) = (W::ZERO, place + 1);
                for (free, &time) in self.running.iter_mut().zip(times.job(self.order[place])) {
                    end = end.max(*free).plus(time);
                    (*free, self.heads[at]) = (end, end);
                    at += stride;
                }
            }
            self.valid.0 = last_head;
        }
        let places = first_tail..count - self.valid.1;
        renewed += places.len();
        if !places.is_empty() {
            column(&self.tails[self.tail_at(places.end)..], stride, &mut self.running);
            for place in places.rev() {
                let (mut tail, mut at) = (W::ZERO, self.tails.len() + self.tail_at(place));
                for (slot, &time) in self.running.iter_mut().zip(times.job(self.order[place])).rev()
                {
                    at -= stride;
                    tail = tail.max(*slot).plus(time);
                    (*slot, self.tails[at]) = (tail, tail);
                }
            }
            self.valid.1 = count - first_tail;
        }
        self.work += (20 + renewed * (2 + self.running.len() * 3 / 4)) as u64;
    }

    fn keep(&mut self, start: usize, end: usize) {
        self.valid = (self.valid.0.min(start), self.valid.1.min(end));
        self.make_room();
    }

    /// A vector that starts at any cut must stay within its machine's row.
    fn make_room(&mut self) {
        let needed = self.order.len() + LANES + 2;
        if needed > self.stride {
            // An odd number of vectors keeps the rows from sharing cache sets.
            self.stride = LANES * ((needed + needed / 4).div_ceil(LANES) | 1);
            self.heads = vec![W::ZERO; self.stride * self.running.len()];
            self.tails = self.heads.clone();
            self.valid = (0, 0);
        }
    }
}

fn column<W: Word>(cells: &[W], stride: usize, into: &mut [W]) {
    into.iter_mut().zip(cells.iter().step_by(stride)).for_each(|(slot, &cell)| *slot = cell);
}
