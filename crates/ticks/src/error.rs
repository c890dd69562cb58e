//! Why rows of numbers do not make a table.

use crate::InvalidTime;

/// Why rows of numbers do not make a [`Table`](crate::Table).
///
/// The fields count from 0; the messages count from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is negative or not finite.
    #[error("row {}, column {}: {fault}", row + 1, column + 1)]
    Value {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
        /// What is wrong with it.
        fault: InvalidTime,
    },
    /// A row is longer or shorter than the others.
    #[error("row {} has {found} values where {expected} are needed; give every row the same number", row + 1)]
    Ragged {
        /// The row.
        row: usize,
        /// The length of the other rows.
        expected: usize,
        /// Its length.
        found: usize,
    },
    /// The rows are empty, or there is no row to tell their length.
    #[error("there are no times; give at least one row with at least one value")]
    Empty,
    /// The values sum to more than an `f64` holds.
    #[error("the times sum to more than 1e308; use a larger unit of time")]
    Overflow,
}
