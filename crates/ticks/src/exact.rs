//! Arithmetic on the decimals that floats stand for.

use crate::Scale;
use crate::decimal::Decimal;

/// A step of a formula: an exact decimal while 38 digits hold it, and a float from then on.
///
/// ```
/// use ticks::Exact;
/// assert_eq!(Exact::of(0.1).times(Exact::of(3.0)).plus(Exact::of(-0.2)).to_f64(), 0.1);
/// assert_eq!(Exact::of(0.3).over(Exact::of(3.0)).to_f64(), 0.1);
/// assert_eq!(Exact::of(1.0).over(Exact::of(3.0)).to_f64(), 1.0 / 3.0);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Exact(Form);

#[derive(Clone, Copy, Debug)]
enum Form {
    /// The digits times ten to the exponent.
    Decimal(i128, i32),
    Float(f64),
}

impl Exact {
    /// The shortest decimal that reads back as `value`.
    pub fn of(value: f64) -> Self {
        if !value.is_finite() {
            return Self(Form::Float(value));
        }
        let Decimal { digits, exponent } = Decimal::of(value.abs());
        Self(Form::Decimal(i128::from(digits) * value.signum() as i128, exponent))
    }

    /// The sum.
    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        self.combine(
            other,
            |a, b| a + b,
            |(a, a_exponent), (b, b_exponent)| {
                let exponent = a_exponent.min(b_exponent);
                let sum =
                    shift(a, a_exponent - exponent)?.checked_add(shift(b, b_exponent - exponent)?);
                Some((sum?, exponent))
            },
        )
    }

    /// The product.
    #[must_use]
    pub fn times(self, other: Self) -> Self {
        self.combine(
            other,
            |a, b| a * b,
            |(a, a_exponent), (b, b_exponent)| {
                Some((a.checked_mul(b)?, a_exponent.checked_add(b_exponent)?))
            },
        )
    }

    /// The quotient, which is exact where it ends within 18 more places.
    #[must_use]
    pub fn over(self, other: Self) -> Self {
        self.combine(
            other,
            |a, b| a / b,
            |(a, a_exponent), (b, b_exponent)| {
                let divides =
                    |&places: &i32| shift(a, places).and_then(|a| a.checked_rem(b)) == Some(0);
                let places = [0, 3, 9, 18].into_iter().find(divides)?;
                Some((shift(a, places)? / b, a_exponent.checked_sub(b_exponent)? - places))
            },
        )
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Form::Float(value) => value,
            Form::Decimal(digits, exponent) => match u64::try_from(digits) {
                Ok(digits) => Scale { factor: 1, exponent }.to_f64(digits),
                Err(_) => format!("{digits}e{exponent}").parse().expect("printed as a number"),
            },
        }
    }

    fn combine(
        self,
        other: Self,
        float: impl FnOnce(f64, f64) -> f64,
        exact: impl FnOnce((i128, i32), (i128, i32)) -> Option<(i128, i32)>,
    ) -> Self {
        if let (Form::Decimal(a, a_exponent), Form::Decimal(b, b_exponent)) = (self.0, other.0)
            && let Some((digits, exponent)) = exact((a, a_exponent), (b, b_exponent))
        {
            return Self(Form::Decimal(digits, exponent));
        }
        Self(Form::Float(float(self.to_f64(), other.to_f64())))
    }
}

fn shift(digits: i128, places: i32) -> Option<i128> {
    digits.checked_mul(10i128.checked_pow(places.unsigned_abs())?)
}
