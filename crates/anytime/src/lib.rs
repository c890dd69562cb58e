//! Limits, cancellation, progress, status and gap for searches that can stop at any time.
//!
//! A caller sets a [`Control`] and gets back a [`Verdict`]. The solver crates re-export both, and
//! offer their methods directly on their own `Options` and `Outcome`.

mod budget;
mod control;
mod forward;
mod meter;
mod verdict;

pub use control::{Cancel, Control};
pub use verdict::{Progress, Status, Stop, Verdict};

/// What a solver needs to keep to a [`Control`]. For the pathshop crates only: it may change.
#[doc(hidden)]
pub mod engine {
    pub use crate::budget::Budget;
    pub use crate::meter::Meter;
    pub use crate::verdict::{Findings, gap, ratio};
}
