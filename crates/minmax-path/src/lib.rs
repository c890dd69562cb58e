#![doc = include_str!("../README.md")]
#![doc = include_str!("guide.md")]

mod graph;
mod labels;
mod lagrangian;
mod numbers;
mod options;
mod outcome;
mod parallel;
mod params;
mod pareto;
pub mod search;
mod solve;
mod vias;

pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use options::{Algorithm, Objective, Options};
pub use outcome::Outcome;
pub use path_graph::{Error, Network, Path, Problem};
pub use petgraph;
pub use solve::{abv, dijkstra, improve, run, solve};
pub use ticks::{Error as TimesError, InvalidTime, Number};
