//! The numbers of a table's first rows, column by column, as evidence.

use std::collections::HashSet;

use crate::{Sheet, rough_value};

/// One column of numbers. A cell that holds none is NaN, which agrees with nothing.
pub(super) struct Values {
    pub(super) column: usize,
    pub(super) cells: Vec<f64>,
}

/// This many cells are evidence enough, however wide the table is.
const MOST_CELLS: usize = 100_000;
const FEWEST_ROWS: usize = 8;

impl Values {
    pub(super) fn of(sheet: &Sheet, column: usize) -> Self {
        let rows = sheet.sample().take((MOST_CELLS / sheet.names.len()).max(FEWEST_ROWS));
        let cells = rows.map(|row| rough_value(sheet, row, column).unwrap_or(f64::NAN)).collect();
        Self { column, cells }
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = f64> + Clone {
        self.cells.iter().copied().filter(|value| !value.is_nan())
    }

    pub(super) fn are_whole(&self) -> bool {
        self.numbers().all(|value| value.fract() == 0.0)
    }

    pub(super) fn distinct(&self) -> usize {
        self.numbers().map(f64::to_bits).collect::<HashSet<_>>().len()
    }

    pub(super) fn least(&self) -> f64 {
        self.numbers().fold(f64::INFINITY, f64::min)
    }

    pub(super) fn greatest(&self) -> f64 {
        self.numbers().fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether they run 0, 1, 2, ... or 1, 2, 3, ...
    pub(super) fn count_rows(&self) -> bool {
        let runs_from =
            |base: usize| (base..).zip(&self.cells).all(|(n, &value)| value == n as f64);
        runs_from(0) || runs_from(1)
    }

    /// Whether they are 1 to n in any order, as ranks are.
    pub(super) fn are_ranks(&self) -> bool {
        let count = self.cells.len();
        self.are_whole()
            && self.distinct() == count
            && [self.least(), self.greatest()] == [1.0, count as f64]
    }
}

/// Whether a number in a table is this worked-out one, give or take `roundings` of its last digit.
/// A whole number is taken to have two decimals, since programs drop the zeros.
pub(super) fn is_close(shown: f64, exact: f64, roundings: usize) -> bool {
    /// What float arithmetic may lose, as a share.
    const FLOAT_ERROR: f64 = 1e-9;
    /// No rounding for display takes a larger share.
    const COARSEST: f64 = 0.02;
    let gap = (shown - exact).abs();
    if gap <= FLOAT_ERROR * exact.abs() {
        return true;
    } else if gap > COARSEST * exact.abs() {
        return false;
    }
    let has_digits = |&digits: &i32| {
        let scaled = shown * 10f64.powi(digits);
        (scaled - scaled.round()).abs() < 1e-6
    };
    let digits = if shown.fract() == 0.0 { 2 } else { (1..9).find(has_digits).unwrap_or(9) };
    gap <= 0.5 * roundings as f64 * 10f64.powi(-digits) * (1.0 + FLOAT_ERROR)
}
