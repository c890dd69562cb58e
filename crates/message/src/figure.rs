//! How a number is written in files, messages and reports.

use std::fmt;
use std::ops::Range;

/// Outside this range a number would be mostly zeros, and gets an exponent.
const PLAIN: Range<f64> = 1e-7..1e16;

/// A number that is written as the shortest decimal that reads back the same, and without a
/// decimal point where it is whole.
///
/// ```
/// use pathshop_message::Figure;
/// assert_eq!([3.0, 2.5, 1e-30].map(|number| Figure(number).to_string()), ["3", "2.5", "1e-30"]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure(pub f64);

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || PLAIN.contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Figure {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && self.0.abs() < PLAIN.end {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}
