//! Cutting planes that find the multipliers with the highest bound.

use anytime::engine::Meter;

use super::game::play;
use super::{Goal, Ruler, ceil};

/// Looks for the best multipliers, given a way to find the shortest path under any.
///
/// The totals of the paths met so far say how high each choice of multipliers could at most
/// measure; the most promising choice is tried next (Kelley, 1960).
#[derive(Clone, Debug)]
pub(crate) struct Ascent {
    goal: Goal,
    /// The size of each weight, which makes the rows of the game comparable.
    scales: Vec<f64>,
    paths: Vec<Vec<u64>>,
    best: Vec<f64>,
}

impl Ascent {
    /// Starts from equal multipliers on the totals that count.
    pub(crate) fn new(goal: &Goal) -> Self {
        let mut best = vec![0.0; goal.width()];
        best[..goal.offsets.len()].fill(1.0 / goal.offsets.len() as f64);
        Self::from_multipliers(goal, best)
    }

    /// Starts from these multipliers.
    pub(crate) fn from_multipliers(goal: &Goal, best: Vec<f64>) -> Self {
        Self { goal: goal.clone(), scales: vec![1.0; best.len()], paths: Vec::new(), best }
    }

    /// The best multipliers so far.
    pub(crate) fn multipliers(&self) -> &[f64] {
        &self.best
    }

    /// The size of each weight.
    pub(crate) fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// Takes note of a path's totals.
    pub(crate) fn add(&mut self, totals: Vec<u64>) {
        if self.paths.is_empty() && !self.goal.caps.is_empty() {
            let sizes = std::iter::once(&totals[0]).chain(&self.goal.caps);
            self.scales = sizes.map(|&size| size as f64 + 1.0).collect();
        }
        if !self.paths.contains(&totals) {
            self.paths.push(totals);
        }
    }

    /// Improves the multipliers until the bound reaches `enough` or can rise no further.
    ///
    /// `shortest` returns the totals of a shortest path under the ruler, among the paths that it
    /// knows. The result is what the best multipliers measure on those paths and all earlier ones:
    /// an estimate, which the caller turns into a proven bound by measuring the whole graph.
    pub(crate) fn climb(
        &mut self,
        enough: u64,
        meter: &mut Meter<'_>,
        mut shortest: impl FnMut(&Ruler, &mut Meter<'_>) -> Option<Vec<u64>>,
    ) -> f64 {
        let width = self.best.len();
        let mut height = f64::NEG_INFINITY;
        let mut trial = self.best.clone();
        let mut damped = false;
        for _ in 0..30 + 12 * width {
            let ruler = Ruler::new(&self.goal, &trial, 0);
            let Some(totals) = shortest(&ruler, meter) else { break };
            let known = self.paths.len();
            self.add(totals);
            let lengths = self.paths.iter().map(|totals| ruler.length(totals));
            let measured = ruler.constant + lengths.fold(f64::INFINITY, f64::min);
            let rose = measured > height;
            if rose {
                (height, self.best) = (measured, ruler.multipliers);
            } else if self.paths.len() == known && !damped {
                break;
            }
            let room: Vec<f64> = self.goal.room(height).collect();
            let excess =
                |k: usize, path: usize| (self.paths[path][k] as f64 - room[k]) / self.scales[k];
            let next = play(width, self.paths.len(), excess);
            // What is left to gain, in ticks. Less than a twentieth of one is not worth a search.
            let promise = next.value * self.scales[0];
            let spent = promise <= 0.05_f64.max(1e-6 * height);
            if spent || ceil(height) >= enough || !meter.spend(next.work) {
                break;
            }
            trial =
                next.rows.iter().zip(&self.scales).map(|(share, scale)| share / scale).collect();
            // With many weights the trials swing wildly, unless they are drawn to the best so far.
            damped = width > 3 && self.goal.caps.is_empty() && self.paths.len() > known;
            if damped {
                trial
                    .iter_mut()
                    .zip(&self.best)
                    .for_each(|(new, old)| *new = 0.25 * *new + 0.75 * old);
            }
        }
        height
    }
}
