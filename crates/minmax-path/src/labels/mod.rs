//! Best-first label setting with dominance: the core of every search in this crate.
//!
//! A label is a path from the source, known by its totals. A [`Guide`] ranks labels and says which
//! are still of use; the core settles them in order of rank and drops the dominated ones.

mod front;
mod queue;
mod setting;

pub(crate) use front::Fronts;
pub(crate) use queue::Rank;
pub(crate) use setting::{Guide, Settings, search};
