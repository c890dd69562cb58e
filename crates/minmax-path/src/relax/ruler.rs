//! One weighted sum of the weights, as a lower bound on the value.

use super::Goal;

/// Multipliers and a constant such that `constant + multipliers . totals` is at most the value of
/// any path that keeps to the caps.
///
/// Both are shaved by more than floating-point sums over `terms` numbers can gain, so the
/// inequality also holds as computed, in any order of summation.
#[derive(Clone, Debug)]
pub struct Ruler {
    /// One for each weight.
    pub multipliers: Vec<f64>,
    /// The share of the offsets, less that of the caps.
    pub constant: f64,
}

impl Ruler {
    /// Scales any multipliers, none negative, for paths of at most `terms` arcs.
    pub fn new(goal: &Goal, multipliers: &[f64], terms: usize) -> Self {
        let counted = goal.offsets.len();
        let mut multipliers = multipliers.to_vec();
        // Multipliers on the caps alone say only whether a path is feasible. A trace of the value
        // turns that into a bound, which is huge where the caps cannot be kept.
        let trace = 1e-15 * multipliers.iter().sum::<f64>() + f64::MIN_POSITIVE;
        if multipliers[..counted].iter().sum::<f64>() < trace {
            multipliers[0] = trace;
        }
        let sum: f64 = multipliers[..counted].iter().sum();
        let shave = (terms + 2 * multipliers.len() + 16) as f64 * f64::EPSILON;
        multipliers.iter_mut().for_each(|multiplier| *multiplier *= (1.0 - shave) / sum);
        let (offsets, caps) =
            (dot(&multipliers, &goal.offsets), dot(&multipliers[counted..], &goal.caps));
        Self { constant: offsets - caps * (1.0 + 2.0 * shave), multipliers }
    }

    /// The length of an arc with these weights.
    #[inline]
    pub fn length(&self, weights: &[u64]) -> f64 {
        dot(&self.multipliers, weights)
    }
}

/// The sum of the products, over the shorter of the two.
#[inline]
pub fn dot(multipliers: &[f64], weights: &[u64]) -> f64 {
    multipliers.iter().zip(weights).fold(0.0, |sum, (factor, &weight)| sum + factor * weight as f64)
}

/// The least whole value that a real bound allows, saturating at both ends.
#[inline]
pub fn ceil(bound: f64) -> u64 {
    let whole = bound as u64;
    whole.saturating_add(u64::from((whole as f64) < bound))
}

/// The value with `rank` others before it in sorted order; infinity where there are too few.
pub fn nth_smallest(values: &[f64], rank: usize) -> f64 {
    if rank >= values.len() {
        return f64::INFINITY;
    }
    *values.to_vec().select_nth_unstable_by(rank, f64::total_cmp).1
}

/// `count` multipliers around `centre`: itself, each weight alone, and then ever more between.
///
/// The best multipliers bound the whole problem, but a partial path that leans on some weights is
/// bounded far better by multipliers that lean the same way. `scales` are the weights' sizes.
pub fn spread(centre: &[f64], scales: &[f64], count: usize) -> Vec<Vec<f64>> {
    let width = centre.len();
    let mass: f64 = centre.iter().zip(scales).map(|(share, scale)| share * scale).sum();
    let towards = |weight: usize, step: f64| {
        let mut multipliers: Vec<f64> = centre.iter().map(|share| share * (1.0 - step)).collect();
        multipliers[weight] += step * mass / scales[weight];
        multipliers
    };
    let steps = [1.0, 0.15, 0.4, 0.04].into_iter();
    let axes = steps.flat_map(|step| (0..width).map(move |weight| towards(weight, step)));
    let mut rng = fastrand::Rng::with_seed(0);
    let scattered = std::iter::repeat_with(|| {
        let reach = 0.1 + rng.f64();
        let mut shift = |(share, scale): (&f64, &f64)| {
            let typical = 0.5 * (share + mass / (scale * width as f64));
            (share + reach * typical * 3.0 * (rng.f64() - rng.f64())).max(0.0)
        };
        centre.iter().zip(scales).map(&mut shift).collect()
    });
    std::iter::once(centre.to_vec()).chain(axes).chain(scattered).take(count).collect()
}
