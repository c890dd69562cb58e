//! One weighted sum of the weights, as a lower bound on the value.

use super::Goal;
use crate::params::multipliers as params;

/// Lagrangian multipliers: `constant + factors . totals` is at most the value of any path that
/// keeps the caps.
///
/// Both parts are lowered by more than floating-point sums can gain from rounding, so the
/// inequality also holds as computed, in any order of summation.
#[derive(Clone, Debug)]
pub struct Multipliers {
    /// One for each weight.
    pub factors: Vec<f64>,
    /// The weighted offsets, less the weighted caps.
    pub constant: f64,
}

impl Multipliers {
    /// Scales any factors, none negative, so that those of the totals that count sum to one. The
    /// bound holds for sums over at most `terms` arcs.
    pub fn new(goal: &Goal, factors: &[f64], terms: usize) -> Self {
        assert!(factors.len() == goal.weight_count());
        assert!(!factors.iter().any(|&factor| factor < 0.0), "a negative factor proves nothing");
        debug_assert!(!factors.iter().any(|factor| factor.is_nan()));
        let counted = goal.offsets.len();
        let mut factors = factors.to_vec();
        // Factors on the caps alone say only whether a path is feasible. A trace of the value
        // turns that into a bound, which is huge where the caps cannot be kept.
        let trace = params::TRACE * factors.iter().sum::<f64>() + f64::MIN_POSITIVE;
        if factors[..counted].iter().sum::<f64>() < trace {
            factors[0] = trace;
        }
        let sum: f64 = factors[..counted].iter().sum();
        // Each operation errs by at most half an epsilon: one for each arc, a product and a sum for
        // each weight, and a few here and in the callers.
        let margin = (terms + 2 * factors.len() + 16) as f64 * f64::EPSILON;
        factors.iter_mut().for_each(|factor| *factor *= (1.0 - margin) / sum);
        let offsets = Self::weighted_sum(&factors, &goal.offsets);
        let caps = Self::weighted_sum(&factors[counted..], &goal.caps);
        Self { constant: offsets - caps * (1.0 + 2.0 * margin), factors }
    }

    /// The length of an arc with these weights, or of a path with these totals.
    #[inline]
    pub fn length(&self, weights: &[u64]) -> f64 {
        Self::weighted_sum(&self.factors, weights)
    }

    /// The length of some weights under factors that are not scaled. Surplus factors are ignored.
    #[inline]
    pub fn weighted_sum(factors: &[f64], weights: &[u64]) -> f64 {
        factors.iter().zip(weights).fold(0.0, |sum, (factor, &weight)| sum + factor * weight as f64)
    }

    /// `count` sets of factors around `centre`: itself, each weight alone, and then ever more
    /// between. `scales` are the sizes of the weights.
    ///
    /// The best multipliers bound the whole problem. But a partial path that is heavy in some
    /// weights is bounded far better by multipliers that stress those weights.
    pub fn factors_around(centre: &[f64], scales: &[f64], count: usize) -> Vec<Vec<f64>> {
        let weight_count = centre.len();
        let mass: f64 = centre.iter().zip(scales).map(|(factor, scale)| factor * scale).sum();
        let towards = |weight: usize, step: f64| {
            let mut factors: Vec<f64> = centre.iter().map(|factor| factor * (1.0 - step)).collect();
            factors[weight] += step * mass / scales[weight];
            factors
        };
        let steps = params::STEPS_TOWARDS_ONE_WEIGHT.into_iter();
        let on_axes = steps.flat_map(|step| (0..weight_count).map(move |k| towards(k, step)));
        let mut rng = fastrand::Rng::with_seed(0);
        let scattered = std::iter::repeat_with(|| {
            let reach = params::LEAST_SCATTER + rng.f64();
            let mut shift = |(factor, scale): (&f64, &f64)| {
                let typical = 0.5 * (factor + mass / (scale * weight_count as f64));
                (factor + reach * typical * params::SCATTER * (rng.f64() - rng.f64())).max(0.0)
            };
            centre.iter().zip(scales).map(&mut shift).collect()
        });
        std::iter::once(centre.to_vec()).chain(on_axes).chain(scattered).take(count).collect()
    }
}

/// The least whole number of ticks that a real lower bound allows, saturating at both ends. This is
/// `bound.ceil() as u64` without the call into the C library that older processors need.
#[inline]
pub(crate) fn whole_bound(bound: f64) -> u64 {
    let whole = bound as u64;
    whole.saturating_add(u64::from((whole as f64) < bound))
}
