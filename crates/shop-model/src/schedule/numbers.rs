//! How the numbers of a general shop stand to decimals and to floats.

use ticks::{BigTime, Scale, Time};

/// The numbers that a shop counts in.
pub(super) trait Numbers<T> {
    /// A time that these numbers hold exactly.
    fn of(&self, time: Time) -> T;
    /// The nearest `f64`.
    fn float(&self, time: &T) -> f64;
    fn exact(&self, time: &T) -> BigTime;
}

/// Whole ticks of this length.
impl Numbers<u64> for Scale {
    fn of(&self, time: Time) -> u64 {
        self.floor(time)
    }

    fn float(&self, ticks: &u64) -> f64 {
        self.to_f64(*ticks)
    }

    fn exact(&self, ticks: &u64) -> BigTime {
        BigTime::from_ticks(*ticks, *self)
    }
}

/// Decimals of any length.
pub(super) struct Decimals;

impl Numbers<BigTime> for Decimals {
    fn of(&self, time: Time) -> BigTime {
        time.into()
    }

    fn float(&self, time: &BigTime) -> f64 {
        time.to_f64()
    }

    fn exact(&self, time: &BigTime) -> BigTime {
        time.clone()
    }
}
