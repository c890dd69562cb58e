//! Lower bounds that need no search. `docs/flow-shops.md` proves each.

mod line;
mod one_machine;
mod passing;
mod two_machine;

pub use line::line_bound;
pub(crate) use one_machine::one_machine_bound;
pub(crate) use passing::passing_bound;
pub(crate) use two_machine::{MachinePair, TwoMachineBounds};
