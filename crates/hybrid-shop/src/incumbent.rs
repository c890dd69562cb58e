//! The best schedule so far.

use std::sync::Arc;

use shop_model::general::{GeneralShop, Score, Sequence};

/// The best sequence so far with its score, and a cut-off. A copy shares the sequence.
#[derive(Clone, Debug)]
pub struct Incumbent {
    sequence: Arc<Sequence>,
    score: Score,
    cut_off: u128,
}

impl Incumbent {
    /// Starts from a valid sequence. The exact searches look only below `cut_off`.
    pub fn new(shop: &GeneralShop, sequence: Sequence, cut_off: u128) -> Self {
        Self { score: shop.score(&sequence), sequence: Arc::new(sequence), cut_off }
    }

    /// The best sequence.
    pub fn sequence(&self) -> &Sequence {
        &self.sequence
    }

    /// Its score.
    pub fn score(&self) -> Score {
        self.score
    }

    /// The value that a schedule must stay below to be of use.
    pub fn upper_bound(&self) -> u128 {
        self.score.value.min(self.cut_off)
    }

    /// Times a sequence with the evaluator, and keeps it if it is better. Returns its score.
    pub fn offer(&mut self, shop: &GeneralShop, sequence: &Sequence) -> Score {
        let score = shop.score(sequence);
        if score < self.score {
            (self.sequence, self.score) = (Arc::new(sequence.clone()), score);
        }
        score
    }

    pub(crate) fn lower_cut_off(&mut self, cut_off: u128) {
        self.cut_off = self.cut_off.min(cut_off);
    }
}

impl anytime::search::Incumbent for Incumbent {
    fn merge(&mut self, other: &Self) {
        if other.score < self.score {
            (self.sequence, self.score) = (Arc::clone(&other.sequence), other.score);
        }
    }
}
