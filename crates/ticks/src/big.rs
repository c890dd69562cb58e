//! Times of any length, for the sums that 64 bits of ticks cannot hold.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul};

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::decimal::Decimal;
use crate::{Scale, Time};

/// An exact decimal of any length that is not negative.
///
/// The solvers use it where a [`Table`](crate::Table) had to round: to state a result for the true
/// times, and to finish a proof. It is some fifty times slower than ticks.
///
/// ```
/// use ticks::{BigTime, Time};
/// let [large, small] = [1e15, 1e-15].map(|time| BigTime::from(Time::new(time).unwrap()));
/// let sum = &large + &small;
/// assert!(sum > large);
/// assert_eq!(sum.to_f64(), 1e15);
/// ```
#[derive(Clone, Debug, Default)]
pub struct BigTime {
    /// The value is `digits` times ten to the `exponent`.
    digits: BigUint,
    exponent: i32,
}

impl BigTime {
    /// The exact length of so many ticks.
    pub fn from_ticks(ticks: u64, scale: Scale) -> Self {
        let digits = BigUint::from(u128::from(ticks) * u128::from(scale.factor));
        Self { digits, exponent: scale.exponent }
    }

    /// Writes all of `times` with the same number of decimal places. That changes no value, and
    /// makes their sums and comparisons several times quicker.
    pub fn align(times: &mut [Self]) {
        let exponents = times.iter().filter(|time| !time.is_zero()).map(|time| time.exponent);
        let Some(exponent) = exponents.min() else { return };
        for time in times {
            *time = Self { digits: time.digits_at(exponent), exponent };
        }
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.digits.is_zero()
    }

    /// The difference, or zero where `other` is larger.
    #[must_use]
    pub fn saturating_sub(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (own, other) = (self.digits_at(exponent), other.digits_at(exponent));
        if own > other { Self { digits: own - other, exponent } } else { Self::default() }
    }

    /// The product with a whole number.
    #[must_use]
    pub fn times(&self, factor: u64) -> Self {
        Self { digits: &self.digits * factor, exponent: self.exponent }
    }

    /// The most ticks that fit in it; `u64::MAX` where there are more.
    pub fn floor(&self, scale: Scale) -> u64 {
        self.divide(scale).0
    }

    /// The fewest ticks that cover it; `u64::MAX` where there are more.
    pub fn ceil(&self, scale: Scale) -> u64 {
        let (ticks, is_exact) = self.divide(scale);
        ticks.saturating_add(u64::from(!is_exact))
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match self.digits.to_u64() {
            Some(digits) => Scale { factor: 1, exponent: self.exponent }.to_f64(digits),
            None => self.to_string().parse().expect("printed as a number"),
        }
    }

    /// The largest `f64` that stands for a decimal of at most this value.
    pub fn to_f64_below(&self) -> f64 {
        let nearest = self.to_f64();
        match Time::new(nearest) {
            Ok(time) if Self::from(time) <= *self => nearest,
            _ => nearest.next_down(),
        }
    }

    /// This lower bound as the `f64` to report beside `result.to_f64()`.
    ///
    /// A status is read from whether the two figures are equal. So they are equal exactly when
    /// the bound has reached the result, however small the distance is that remains.
    pub fn as_bound_for(&self, result: &Self) -> f64 {
        if self >= result {
            result.to_f64()
        } else {
            self.to_f64_below().min(result.to_f64().next_down()).max(0.0)
        }
    }

    /// The digits where the last one stands for ten to the `exponent`, which is no larger than now.
    fn digits_at(&self, exponent: i32) -> BigUint {
        if self.is_zero() || exponent == self.exponent {
            return self.digits.clone();
        }
        debug_assert!(exponent < self.exponent, "digits would be lost");
        &self.digits * BigUint::from(10u8).pow(self.exponent.abs_diff(exponent))
    }

    /// How many whole ticks it holds (saturating), and whether nothing is left over.
    fn divide(&self, scale: Scale) -> (u64, bool) {
        let exponent = self.exponent.min(scale.exponent);
        let (own, tick) =
            (self.digits_at(exponent), Self::from_ticks(1, scale).digits_at(exponent));
        ((&own / &tick).to_u64().unwrap_or(u64::MAX), (own % tick).is_zero())
    }
}

impl Mul for &BigTime {
    type Output = BigTime;

    fn mul(self, other: Self) -> BigTime {
        BigTime { digits: &self.digits * &other.digits, exponent: self.exponent + other.exponent }
    }
}

impl From<u128> for BigTime {
    fn from(whole: u128) -> Self {
        Self { digits: whole.into(), exponent: 0 }
    }
}

impl From<Time> for BigTime {
    fn from(time: Time) -> Self {
        let Decimal { digits, exponent } = Decimal::of(time.get());
        Self { digits: digits.into(), exponent }
    }
}

impl AddAssign<&Self> for BigTime {
    fn add_assign(&mut self, other: &Self) {
        if other.is_zero() {
            return;
        }
        if self.is_zero() {
            self.digits.clone_from(&other.digits);
            self.exponent = other.exponent;
        } else if self.exponent == other.exponent {
            self.digits += &other.digits;
        } else {
            let exponent = self.exponent.min(other.exponent);
            *self = Self { digits: self.digits_at(exponent) + other.digits_at(exponent), exponent };
        }
    }
}

impl Add<&Self> for BigTime {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        self += other;
        self
    }
}

impl Add for &BigTime {
    type Output = BigTime;

    fn add(self, other: Self) -> BigTime {
        self.clone() + other
    }
}

impl<'a> Sum<&'a Self> for BigTime {
    fn sum<I: Iterator<Item = &'a Self>>(times: I) -> Self {
        times.fold(Self::default(), Add::add)
    }
}

impl Sum for BigTime {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        times.fold(Self::default(), |sum, time| sum + &time)
    }
}

impl Ord for BigTime {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent == other.exponent || self.is_zero() || other.is_zero() {
            return self.digits.cmp(&other.digits);
        }
        let exponent = self.exponent.min(other.exponent);
        self.digits_at(exponent).cmp(&other.digits_at(exponent))
    }
}

impl PartialOrd for BigTime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for BigTime {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for BigTime {}

impl fmt::Display for BigTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}e{}", self.digits, self.exponent)
    }
}
