//! Lower bounds from weighted sums of the weights, and the search for the best multipliers.

mod ascent;
mod game;
mod goal;
mod ruler;

pub(crate) use ascent::Ascent;
pub use game::play;
pub use goal::Goal;
pub use ruler::{Ruler, ceil, dot, nth_smallest, spread};
