//! Whose turn it is.

/// Hands out turns among `KINDS` kinds of task in proportion to shares that may change.
#[derive(Clone, Debug)]
pub struct Rota<const KINDS: usize> {
    /// The turns that each kind is owed.
    credit: [f64; KINDS],
}

impl<const KINDS: usize> Default for Rota<KINDS> {
    fn default() -> Self {
        Self { credit: [0.0; KINDS] }
    }
}

impl<const KINDS: usize> Rota<KINDS> {
    /// How many of `turns` turns each kind gets now, and at most `most` each.
    ///
    /// A kind gets a second turn in one round only when it is well behind, since some tasks do
    /// better with one long search than with two short ones.
    pub fn deal(
        &mut self,
        turns: usize,
        shares: [f64; KINDS],
        most: [usize; KINDS],
    ) -> [usize; KINDS] {
        let total: f64 = shares.iter().sum();
        for (credit, share) in self.credit.iter_mut().zip(shares) {
            let limit = 2.0 * turns as f64;
            *credit = (*credit + turns as f64 * share / total.max(1e-9)).clamp(-limit, limit);
        }
        let mut dealt = [0; KINDS];
        for _ in 0..turns {
            let claim = |kind: usize| self.credit[kind] - if dealt[kind] > 0 { 1.0 } else { 0.0 };
            let wanting =
                (0..KINDS).rev().filter(|&kind| shares[kind] > 0.0 && dealt[kind] < most[kind]);
            let Some(kind) = wanting.max_by(|&a, &b| claim(a).total_cmp(&claim(b))) else { break };
            self.credit[kind] -= 1.0;
            dealt[kind] += 1;
        }
        dealt
    }
}
