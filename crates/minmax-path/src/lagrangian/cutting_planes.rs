//! Kelley's cutting-plane method (1960), which finds the multipliers with the highest bound.
//!
//! The bound of some multipliers is the length of the shortest path under them. So each known path
//! limits the bound of all multipliers from above: it is a cutting plane. The multipliers that the
//! known paths limit least solve a matrix game, and are tried next. They give a new path, or show
//! that no multipliers do better.

use anytime::search::{Arrange, Meter};
use ordered_float::OrderedFloat;

use super::{Goal, Multipliers, whole_bound};
use crate::params::{cutting_planes as params, memory};
use anytime::search::GameSolution;

/// Finds the totals of a shortest path under some multipliers, among the paths that it knows.
type ShortestTotals<'a> = dyn FnMut(&Multipliers, &mut Meter<'_>) -> Option<Vec<u64>> + 'a;

/// Looks for the best multipliers, given a way to find the shortest path under any.
#[derive(Clone, Debug)]
pub(crate) struct CuttingPlanes {
    goal: Goal,
    /// The size of each weight, which makes the rows of the game comparable.
    scales: Vec<f64>,
    /// The totals of the paths met so far.
    cuts: Vec<Vec<u64>>,
    best_factors: Vec<f64>,
}

impl CuttingPlanes {
    /// Starts from these factors.
    pub(crate) fn new(goal: &Goal, factors: Vec<f64>) -> Self {
        let scales = vec![1.0; factors.len()];
        Self { goal: goal.clone(), scales, cuts: Vec::new(), best_factors: factors }
    }

    /// The factors of the best multipliers so far.
    pub(crate) fn factors(&self) -> &[f64] {
        &self.best_factors
    }

    /// The size of each weight.
    pub(crate) fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// Takes note of a path's totals. Returns whether they are new.
    pub(crate) fn add_cut(&mut self, totals: Vec<u64>) -> bool {
        if self.cuts.is_empty() && !self.goal.caps.is_empty() {
            // The totals that count are in one unit, and so have one size.
            let counted = &totals[..self.goal.offsets.len()];
            let largest = counted.iter().max().expect("some total counts");
            let sizes = std::iter::repeat_n(largest, counted.len()).chain(&self.goal.caps);
            self.scales = sizes.map(|&size| size as f64 + 1.0).collect();
        }
        let is_new = !self.cuts.contains(&totals);
        if is_new {
            self.cuts.push(totals);
        }
        is_new
    }

    /// Improves the multipliers until the bound reaches `enough` or can rise no further.
    ///
    /// The result is the bound on the paths that `shortest` knows and on all earlier ones. That is only
    /// an estimate, which the caller turns into a proof by searching the whole graph.
    pub(crate) fn improve(
        &mut self,
        enough: u64,
        meter: &mut Meter<'_>,
        shortest: &mut ShortestTotals<'_>,
    ) -> f64 {
        let weight_count = self.best_factors.len();
        let mut bound = f64::NEG_INFINITY;
        let mut trial = self.best_factors.clone();
        let mut is_damped = false;
        for _ in 0..params::ROUNDS + params::ROUNDS_PER_WEIGHT * weight_count {
            let multipliers = Multipliers::new(&self.goal, &trial, 0);
            let Some(totals) = shortest(&multipliers, meter) else { break };
            let is_new = self.add_cut(totals);
            let lengths = self.cuts.iter().map(|totals| multipliers.length(totals));
            let trial_bound = multipliers.constant + lengths.fold(f64::INFINITY, f64::min);
            if trial_bound > bound {
                (bound, self.best_factors) = (trial_bound, multipliers.factors);
            } else if !is_new && !is_damped {
                break;
            }

            // The game is about how far each path exceeds what a path at the bound may have.
            let most: Vec<f64> = self.goal.limits_at(bound).collect();
            let excess =
                |k: usize, cut: usize| (self.cuts[cut][k] as f64 - most[k]) / self.scales[k];
            let entries = GameSolution::tableau(weight_count, self.cuts.len(), excess);
            let game =
                GameSolution::of_tableau(entries, self.cuts.len(), &mut |work| meter.spend(work));
            self.forget_idle_cuts(&game.columns, meter.limits().memory_limit());
            let possible_gain = game.value * self.scales[0];
            if possible_gain <= params::LEAST_GAIN.max(params::LEAST_RELATIVE_GAIN * bound)
                || whole_bound(bound) >= enough
                || !meter.running()
            {
                break;
            }

            trial =
                game.rows.iter().zip(&self.scales).map(|(share, scale)| share / scale).collect();
            is_damped = weight_count >= params::DAMPED_FROM && self.goal.caps.is_empty() && is_new;
            if is_damped {
                for (new, best) in trial.iter_mut().zip(&self.best_factors) {
                    *new = (1.0 - params::DAMPING) * *new + params::DAMPING * best;
                }
            }
        }
        bound
    }

    /// Keeps the cuts within their number and their memory. The oldest of those with the least share
    /// in the game's solution go, which can cost rounds but no validity.
    fn forget_idle_cuts(&mut self, shares: &[f64], memory_limit: usize) {
        let weight_count = self.best_factors.len();
        let bytes_each = weight_count * (size_of::<u64>() + size_of::<f64>());
        let fitting = memory_limit / memory::PARTS_PER_GAME / bytes_each;
        let most = params::SPARE_CUTS + fitting.min(params::CUTS_PER_WEIGHT * weight_count);
        if self.cuts.len() > most {
            let mut cuts: Vec<_> = shares.iter().zip(std::mem::take(&mut self.cuts)).collect();
            cuts.arrange_by_key(|(share, _)| OrderedFloat(**share));
            self.cuts = cuts.drain(cuts.len() - most..).map(|(_, cut)| cut).collect();
        }
    }
}
