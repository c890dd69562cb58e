//! The searches, on whole ticks.

mod floor;

pub use floor::{any_order_floor, permutation_floor};
