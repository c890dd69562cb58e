//! How the beam search tells promising nodes from others.
//!
//! The bound alone says little while most jobs are open. So a node's guide adds, for each machine
//! and side, the share of the time there that is idle. That term fades as the order fills, and
//! leans on the machines whose bounds are highest. The constants were fitted on the odd-numbered
//! Taillard and VRF instances.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use crate::kernel::{Ends, Lanes, Side, Times, Vector, Word};

/// The variants of a guide, as steps up or down in how much idle time counts.
const VARIANTS: [f32; 4] = [0.0, -1.0, 1.0, -2.0];

pub(super) struct Guide {
    emphasis: f32,
    /// The mean time of an operation.
    mean: f32,
    /// How far each machine's load stands out.
    load_scores: Vec<f32>,
    /// For each machine and side, what its share of idle time counts.
    weights: Vec<[f32; 2]>,
}

impl Guide {
    /// Where the ceiling is close to the root's bound, the bound is the better guide, and idle time
    /// only breaks ties; where it is far, idle time leads.
    pub(super) fn new<W: Word>(times: &Times<W>, ceiling: u64, variant: usize) -> Self {
        let (mean, root) = (times.mean() as f32 + 1e-3, Ends::root(times));
        let loads = root.iter().map(|ends| ends.beyond[0].minus(ends.taken[1]).real());
        let (load_scores, weights) = (scores(loads, mean).1.collect(), vec![[0.0; 2]; root.len()]);
        let bound = root.iter().map(|ends| ends.bound().get()).max().unwrap_or(0);
        let distance = ceiling.saturating_sub(bound) as f32 / (mean * root.len() as f32);
        let level = (16.0 * (distance - 0.48)).clamp(-5.5, 0.0);
        let step = VARIANTS[variant % VARIANTS.len()] * (0.4 - 0.3 * level);
        Self { emphasis: 3.3 * exp(level + step), mean, load_scores, weights }
    }

    /// Sets the weights of one level from its best node. `done` is the share of jobs placed.
    pub(super) fn steer<W: Word>(&mut self, node: &[Ends<W>], done: f32) {
        let machines = node.len() as f32;
        let (bound, bound_scores) = scores(node.iter().map(|ends| ends.bound().real()), self.mean);
        for (machine, (weights, score)) in self.weights.iter_mut().zip(bound_scores).enumerate() {
            let place = machine as f32 / (machines - 1.0) - 0.5;
            let lean = 0.1 * self.load_scores[machine] + 0.5 * score + 0.3 * place * place;
            *weights = [exp(lean + 0.3 * place), exp(lean - 0.3 * place)];
        }
        let total: f32 = self.weights.iter().flatten().sum();
        let line = (machines / 20.0 * (machines / 20.0).sqrt()).sqrt();
        let scale = 2.0 * self.emphasis * bound * line * (1.0 - done) / done.sqrt() / total;
        self.weights.iter_mut().flatten().for_each(|weight| *weight *= scale);
    }

    /// The idle term of the side that does not grow.
    #[inline(always)]
    pub(super) fn other_side<W: Word>(
        &self,
        node: &[Ends<W>],
        placed: &[[W; 2]],
        side: Side,
    ) -> f32 {
        let (other, (above, below)) = (1 - side as usize, self.cushions());
        let mut sum = 0.0;
        for ((ends, placed), weights) in node.iter().zip(placed).zip(&self.weights) {
            let idle = ends.taken[other].minus(placed[other]).real();
            sum += weights[other] * (idle + above) / (ends.taken[other].real() + below);
        }
        sum
    }

    /// The idle term of the side that grows, for each child in a block of the pool.
    #[inline(always)]
    pub(super) fn children<S: Simd, W: Word>(
        &self,
        simd: S,
        block: &[Lanes<W>],
        node: &[Ends<W>],
        placed: &[[W; 2]],
        side: Side,
    ) -> f32x16<S> {
        let (own, (above, below), machines) = (side as usize, self.cushions(), node.len());
        let (block, placed, weights) =
            (&block[..machines], &placed[..machines], &self.weights[..machines]);
        let (mut end, mut sum) = (Vector::of(simd, 0), f32x16::splat(simd, 0.0));
        for step in 0..machines {
            let machine = if side == Side::Front { step } else { machines - 1 - step };
            let start = end.max(Vector::splat(simd, node[machine].taken[own]));
            let idle = start - Vector::splat(simd, placed[machine][own]);
            end = start + Vector::load(simd, &block[machine].0);
            sum += (idle.reals() + above) * weights[machine][own] / (end.reals() + below);
        }
        sum
    }

    /// What is added above and below the fraction bar, to calm the shares of the first few jobs.
    #[inline(always)]
    fn cushions(&self) -> (f32, f32) {
        (0.3 * self.mean, 2.0 * self.mean)
    }
}

/// The mean of some values, and each one's distance from it in standard deviations.
fn scores(
    values: impl ExactSizeIterator<Item = f32> + Clone,
    unit: f32,
) -> (f32, impl Iterator<Item = f32>) {
    let count = values.len() as f32;
    let mean = values.clone().sum::<f32>() / count;
    let squares: f32 = values.clone().map(|value| (value - mean) / unit).map(|gap| gap * gap).sum();
    let deviation = unit * ((squares / count).sqrt() + 0.3);
    (mean, values.map(move |value| (value - mean) / deviation))
}

/// About e to the x, in plain arithmetic, which gives the same result on every machine.
fn exp(x: f32) -> f32 {
    (0..6).fold((1.0 + x / 64.0).max(0.5), |power, _| power * power)
}
