//! One validated time.

use std::fmt;

use num_traits::AsPrimitive;
use ordered_float::OrderedFloat;

/// A primitive integer or float that can be read as a time.
pub trait Number: AsPrimitive<f64> {}

impl<T: AsPrimitive<f64>> Number for T {}

/// A time or a weight: finite and not negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(OrderedFloat<f64>);

/// Why a number is not a [`Time`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidTime {
    /// It is below zero.
    #[error("{0} is negative; use zero or more")]
    Negative(f64),
    /// It is infinite or NaN.
    #[error("{0} is not a finite number; give a finite one")]
    NotFinite(f64),
}

impl Time {
    /// Validates a number.
    ///
    /// # Errors
    /// Where it is negative, infinite or NaN.
    pub fn new(value: impl Number) -> Result<Self, InvalidTime> {
        let value: f64 = value.as_();
        if !value.is_finite() {
            Err(InvalidTime::NotFinite(value))
        } else if value < 0.0 {
            Err(InvalidTime::Negative(value))
        } else {
            // `abs` turns a negative zero into zero.
            Ok(Self(OrderedFloat(value.abs())))
        }
    }

    /// The number.
    pub fn get(self) -> f64 {
        self.0.0
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
