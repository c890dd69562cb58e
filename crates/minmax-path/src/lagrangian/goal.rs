//! The value of a path, from its totals.

/// Minimise the largest of the first totals, each with an offset, while the others keep caps.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(crate) offsets: Vec<u64>,
    pub(crate) caps: Vec<u64>,
}

impl Goal {
    /// The largest of `weight_count` totals.
    pub(crate) fn min_max(weight_count: usize) -> Self {
        Self::with_offsets(vec![0; weight_count])
    }

    /// The largest of the totals, each raised by its offset.
    pub fn with_offsets(offsets: Vec<u64>) -> Self {
        Self { offsets, caps: Vec::new() }
    }

    /// The same value, with a cap on each of some further totals.
    #[must_use]
    pub fn with_caps(self, caps: Vec<u64>) -> Self {
        Self { caps, ..self }
    }

    /// Equal factors on the totals that count, and none on the others.
    pub(crate) fn even_factors(&self) -> Vec<f64> {
        let mut factors = vec![0.0; self.weight_count()];
        factors[..self.offsets.len()].fill(1.0 / self.offsets.len() as f64);
        factors
    }

    /// The number of totals.
    pub(crate) fn weight_count(&self) -> usize {
        self.offsets.len() + self.caps.len()
    }

    /// The value of a path with these totals; `None` where it breaks a cap.
    #[inline]
    pub fn value(&self, totals: &[u64]) -> Option<u64> {
        let (counted, capped) = totals.split_at(self.offsets.len());
        let raised =
            counted.iter().zip(&self.offsets).map(|(&total, &by)| total.saturating_add(by));
        raised.max().filter(|_| capped.iter().zip(&self.caps).all(|(total, cap)| total <= cap))
    }

    /// The most that each total can be on a path of this value.
    pub(crate) fn limits_at(&self, value: f64) -> impl Iterator<Item = f64> {
        let counted = self.offsets.iter().map(move |&offset| value - offset as f64);
        counted.chain(self.caps.iter().map(|&cap| cap as f64))
    }
}
