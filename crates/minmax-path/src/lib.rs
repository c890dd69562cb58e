#![doc = include_str!("../README.md")]

mod error;
mod graph;
mod labels;
mod options;
mod outcome;
mod problem;
mod relax;
mod search;
mod solve;

pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use error::Error;
pub use options::{Algorithm, Objective, Options};
pub use outcome::{Outcome, Path};
pub use petgraph;
pub use problem::Problem;
pub use solve::{abv, dijkstra, improve, run, solve};
pub use ticks::{Error as TimesError, InvalidTime, Number};

/// The searches on whole ticks, with their multipliers, distance tables and arc filters.
/// For the pathshop crates only: it may change.
#[doc(hidden)]
pub mod engine {
    pub use crate::graph::{Cost, Digraph, Direction, Tree, without_cycles};
    pub use crate::relax::{Goal, Ruler, ceil, dot, nth_smallest, play, spread};
    pub use crate::search::{Best, Exact, Relaxation, abv};
}
