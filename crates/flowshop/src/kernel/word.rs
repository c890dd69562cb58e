//! The integer widths.

use std::fmt::Debug;

/// An unsigned integer that holds every makespan of an instance, with `MAX` to spare.
pub trait Word: Copy + Ord + Default + Debug + Send + Sync + 'static {
    /// Zero.
    const ZERO: Self;
    /// Above every makespan; also the mask with every bit set.
    const MAX: Self;
    /// The value, or `MAX` where it does not fit.
    fn clamped(value: u64) -> Self;
    /// The low bits of the value.
    fn truncated(value: usize) -> Self;
    /// The value.
    fn get(self) -> u64;
    /// The value, for guiding a heuristic.
    fn real(self) -> f32;
    /// The sum. It wraps, as lanes that nobody reads may overflow.
    fn plus(self, other: Self) -> Self;
    /// The difference. It wraps.
    fn minus(self, other: Self) -> Self;
    /// The bits that both have.
    fn and(self, other: Self) -> Self;
}

macro_rules! words {
    ($($word:ty),+) => {$(
        impl Word for $word {
            const ZERO: Self = 0;
            const MAX: Self = <$word>::MAX;

            #[inline(always)]
            fn clamped(value: u64) -> Self {
                Self::try_from(value).unwrap_or(Self::MAX)
            }

            #[inline(always)]
            fn truncated(value: usize) -> Self {
                value as Self
            }

            #[inline(always)]
            fn get(self) -> u64 {
                self.into()
            }

            #[inline(always)]
            fn real(self) -> f32 {
                // Only signed integers convert in one vector instruction.
                if size_of::<Self>() == 4 { self as i32 as f32 } else { self as f32 }
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn and(self, other: Self) -> Self {
                self & other
            }
        }
    )+};
}

words!(u16, u32, u64);

/// Evaluates an expression with a type alias set to the narrowest word that suits a table of jobs.
#[doc(hidden)]
#[macro_export]
macro_rules! with_word {
    ($table:expr, $word:ident => $body:expr) => {{
        let horizon = $crate::engine::horizon($table);
        if horizon < u64::from(u16::MAX) {
            type $word = u16;
            $body
        } else if horizon < u64::from(u32::MAX / 2) {
            type $word = u32;
            $body
        } else {
            type $word = u64;
            $body
        }
    }};
}
