//! Each kernel, bound and search alone, so that no other can hide its faults.

mod bounds;
#[path = "../../tests/flowshop/cases.rs"]
mod cases;
mod kernels;
mod lines;
mod pivots;
mod trees;

use brute::Rows;
use ticks::Table;

/// The times as they are, with a tick of length one.
fn table(rows: &Rows) -> Table {
    Table::from_ticks(rows[0].len(), rows.concat()).unwrap()
}
