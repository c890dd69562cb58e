#![doc = include_str!("../README.md")]
#![doc = include_str!("guide.md")]

mod algorithm;
mod baseline;
mod conclusion;
mod detour;
mod general;
mod obstacle;
mod options;
mod outcome;
mod overlap;
mod paper;
mod params;
mod plan;
mod routes;
mod rules;
mod scaled;
mod search;
mod sevastianov;
pub mod solution;
mod solve;

pub use algorithm::Algorithm;
pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use baseline::{Baseline, RouteChoice};
pub use flowshop::{self, Objective, Order};
pub use minmax_path;
pub use obstacle::Obstacle;
pub use options::Options;
pub use outcome::{Outcome, Round};
#[cfg(feature = "families")]
pub use pathshop_model::families;
pub use pathshop_model::{
    Arc, Error, Instance, Line, Network, NetworkBuilder, Problem, Setup, Shop, Step, Vertex, cases,
    petgraph,
};
pub use plan::Plan;
pub use solve::{fd, improve, par, run, solve};
pub use ticks::{Error as TimesError, InvalidTime, Number};
