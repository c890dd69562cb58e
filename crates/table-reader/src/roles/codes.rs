//! Numbers that do not look like times: codes, ranks, flags and dates.

use super::values::Values;

/// A pattern in fewer rows is too likely by chance.
const FEWEST_ROWS: usize = 5;
/// Values of a class repeat, which shows from this many rows on.
const ROWS_FOR_CLASSES: usize = 20;
/// Serial numbers and years are at least this large.
const LEAST_SERIAL: f64 = 1000.0;
/// Serial numbers are also at least this many times as large as the table's times.
const SERIAL_FACTOR: f64 = 20.0;

/// The evidence for a column that may hold due dates.
pub(super) const LIKE_A_DUE_DATE: &str =
    "in every row it is at least the sum of the others, as a due date is";

/// Whether the values bear out a name that says id, code or class.
pub(super) fn look_like_codes(own: &Values, others: &[&Values]) -> bool {
    let rows = own.cells.len();
    let repeats = rows >= ROWS_FOR_CLASSES && 4 * own.distinct() <= rows;
    own.are_whole() && (repeats || rows >= 2 && own.count_rows() || are_serials(own, others))
}

/// Whether they run on one by one from a number that no time is near, or are all far larger.
pub(super) fn look_like_order_numbers(own: &Values, others: &[&Values]) -> bool {
    const LEAST: f64 = 100.0;
    let run_on = own.least() >= LEAST && own.cells.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    own.cells.len() >= 3
        && own.are_whole()
        && own.distinct() == own.cells.len()
        && (run_on || are_serials(own, others) && own.greatest() < 2.0 * own.least())
}

fn are_serials(own: &Values, others: &[&Values]) -> bool {
    let longest = others.iter().map(|other| other.greatest()).fold(0.0, f64::max);
    own.are_whole() && own.least() >= LEAST_SERIAL.max(SERIAL_FACTOR * longest)
}

/// What speaks against times in a column of a table of jobs, beside the `others`.
pub(super) fn oddity(own: &Values, others: &[&Values]) -> Option<&'static str> {
    let rows = own.cells.len();
    let exceeds_work =
        |row: usize| own.cells[row] >= others.iter().map(|other| other.cells[row]).sum();
    if others.is_empty() || own.numbers().count() < 2 {
        None
    } else if are_serials(own, others) && own.greatest() < 2.0 * own.least() {
        Some("its values are like dates or serial numbers")
    } else if rows >= FEWEST_ROWS && own.are_ranks() {
        Some("its values number the rows")
    } else if rows >= 3 && others.len() >= 2 && (0..rows).all(exceeds_work) {
        Some(LIKE_A_DUE_DATE)
    } else {
        is_flag(own, others).then_some("it holds only 0 and 1")
    }
}

/// Whether it holds 0 and 1 only, beside columns that hold more.
pub(super) fn is_flag(own: &Values, others: &[&Values]) -> bool {
    let is_binary = |values: &Values| values.numbers().all(|value| value == 0.0 || value == 1.0);
    own.cells.len() >= 3
        && own.distinct() == 2
        && is_binary(own)
        && !others.is_empty()
        && !others.iter().any(|other| is_binary(other))
}
