//! A mix with the same weights at every position, for lines with many jobs.
//!
//! Its chains stay on one machine. With blocking they may also go down a few machines in one stride and
//! climb back one at a time, again and again. Such a *circuit* is taken from each of its machines alike,
//! so every position has the same mix. In the relaxation each job picks its cheapest successor, and at the
//! best prices that is the assignment bound.

use ordered_float::OrderedFloat;
use pathshop_simd::{Level, dispatch};

use super::lengths::Lengths;
use super::{Arcs, Prices, Relaxation, blend, observe};

pub(super) struct Successors {
    /// What each job costs as the first and as the last, and after each other job.
    firsts: Vec<i32>,
    lasts: Vec<i32>,
    steps: Vec<i32>,
    /// For the circuit of each kind of stride, the mean of its lengths in the tours so far.
    seen: Vec<f32>,
}

impl Successors {
    pub(super) fn new(lengths: &Lengths) -> Self {
        let &Lengths { jobs, width, .. } = lengths;
        let (steps, seen) = (vec![0; jobs * width], vec![0.0; lengths.kinds.len()]);
        Self { firsts: vec![0; jobs], lasts: vec![0; jobs], steps, seen }
    }

    /// Notes one more tour, and returns the kind of stride of the longest circuit.
    fn longest_circuit(&mut self, lengths: &Lengths, tour: &Arcs, shift: u32) -> usize {
        let mut sums = vec![0.0; lengths.kinds.len()];
        for &[from, to] in tour {
            let (ends, job) = match [from, to].map(|city| city == lengths.jobs) {
                [true, _] => (&lengths.heads, to),
                [_, true] => (&lengths.tails, from),
                _ => {
                    let strides = sums.iter_mut().zip(lengths.between(from, to));
                    strides.for_each(|(sum, length)| *sum += length);
                    continue;
                }
            };
            for (sum, &[top, bottom]) in sums.iter_mut().zip(&lengths.kinds) {
                *sum += ends[top..=bottom].iter().map(|it| it[job] as f32).sum::<f32>();
            }
        }
        for ((seen, sum), [top, bottom]) in self.seen.iter_mut().zip(sums).zip(&lengths.kinds) {
            observe(seen, sum / (bottom - top + 1) as f32, shift);
        }
        (0..self.seen.len()).max_by_key(|&kind| OrderedFloat(self.seen[kind])).expect("a kind")
    }

    /// Blends one in `period` of some strides into a job's costs. Writes those less the prices to `net`,
    /// and returns the least of them.
    #[inline(always)]
    fn step(
        costs: &mut [i32],
        strides: &[i32],
        [period, shift]: [u32; 2],
        from: usize,
        prices: &Prices,
        net: &mut [i32],
    ) -> i32 {
        // The product stays below 2^28, and is at most the quotient.
        let (part, class) = ((1 << PART_BITS) / period as i32, prices.classes[from]);
        let (fee, rewards) = (prices.fees[class as usize], &prices.rewards);
        let arcs = costs.iter_mut().zip(strides).zip(&prices.classes).zip(rewards);
        for ((((cost, &length), &to_class), reward), net) in arcs.zip(&mut *net) {
            let length = if period == 1 { length } else { (length >> PART_BITS) * part };
            *cost = blend(*cost, length, shift);
            *net = *cost - reward + if to_class == class { fee } else { 0 };
        }
        net[from] = i32::MAX;
        net.iter().fold(i32::MAX, |least, &cost| least.min(cost))
    }
}

/// The bits in which a part of a stride is written, since vectors cannot divide.
const PART_BITS: u32 = 9;

impl Relaxation for Successors {
    fn play(&mut self, lengths: &Lengths, prices: &Prices, shift: u32, tour: &mut Arcs) -> i64 {
        let (jobs, kind) = (lengths.jobs, self.longest_circuit(lengths, tour, shift));
        let [top, bottom] = lengths.kinds[kind];
        let period = (bottom - top + 1) as u32;
        let mean = |ends: &[Vec<i32>], job: usize| {
            ends[top..=bottom].iter().map(|ends| ends[job] / period as i32).sum::<i32>()
        };
        let (mut total, mut net) = (0, vec![0; jobs]);
        for (from, costs) in self.steps.chunks_exact_mut(lengths.width).enumerate() {
            self.firsts[from] = blend(self.firsts[from], mean(&lengths.heads, from), shift);
            self.lasts[from] = blend(self.lasts[from], mean(&lengths.tails, from), shift);
            let strides = lengths.row(kind, from);
            let going_on = dispatch!(Level::new(), _ => {
                Self::step(costs, strides, [period, shift], from, prices, &mut net)
            });
            let least = going_on.min(self.lasts[from] - prices.rewards[jobs]);
            tour[from] = [from, net.iter().position(|&cost| cost == least).unwrap_or(jobs)];
            total += i64::from(least);
        }
        let starting = |job: usize| self.firsts[job] - prices.rewards[job];
        let first = (0..jobs).min_by_key(|&job| starting(job)).expect("there is a job");
        tour[jobs] = [jobs, first];
        total + i64::from(starting(first))
    }
}
