//! A vector of words, written so that the compiler keeps it in registers.

use std::array::from_fn;
use std::ops::{Add, BitAnd, Sub};

use super::Word;

/// The number of lanes in a vector.
pub const LANES: usize = 16;

/// One word for each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub struct Lanes<W>(pub [W; LANES]);

impl<W: Word> Lanes<W> {
    /// The same word in every lane.
    #[inline(always)]
    pub fn splat(word: W) -> Self {
        Self([word; LANES])
    }

    /// Each lane's own number.
    #[inline(always)]
    pub fn numbers() -> Self {
        Self(from_fn(W::truncated))
    }

    /// The first words of a slice.
    #[inline(always)]
    pub fn load(words: &[W]) -> Self {
        Self(*words.first_chunk().expect("a whole vector"))
    }

    /// The larger word in each lane.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, Ord::max)
    }

    /// The smaller word in each lane.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, Ord::min)
    }

    /// A mask of the lanes that are below those of `other`.
    #[inline(always)]
    pub fn below(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { W::MAX } else { W::ZERO })
    }

    /// A mask of the lanes that equal those of `other`.
    #[inline(always)]
    pub fn equals(self, other: Self) -> Self {
        self.zip(other, |a, b| if a == b { W::MAX } else { W::ZERO })
    }

    /// `yes` in the lanes of this mask, and `no` in the others.
    #[inline(always)]
    pub fn select(self, yes: Self, no: Self) -> Self {
        no + ((yes - no) & self)
    }

    /// The least word of all lanes.
    #[inline(always)]
    pub fn least(self) -> W {
        self.0.into_iter().fold(W::MAX, Ord::min)
    }

    #[inline(always)]
    fn zip(mut self, other: Self, f: impl Fn(W, W) -> W) -> Self {
        for lane in 0..LANES {
            self.0[lane] = f(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl<W: Word> Add for Lanes<W> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, W::plus)
    }
}

impl<W: Word> Sub for Lanes<W> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, W::minus)
    }
}

impl<W: Word> BitAnd for Lanes<W> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, W::and)
    }
}
