//! The inner loops, on the narrowest integers that are safe.
//!
//! Each kernel is safe code on arrays of [`LANES`] numbers, compiled once for each instruction set
//! and chosen at run time. The lane count is the same everywhere, so results are too. Each has a
//! scalar twin, which the tests and the benchmarks hold it against.

mod insertion;
mod lanes;
mod moves;
mod sequence;
mod times;
mod word;

pub use lanes::{LANES, Lanes};
pub use moves::Moves;
pub use sequence::Sequence;
pub use times::{Times, horizon};
pub use word::Word;
