#![doc = include_str!("../README.md")]

pub mod cases;
mod error;
#[cfg(feature = "families")]
pub mod families;
mod model;
mod options;
mod outcome;
mod paper;
mod plan;
mod search;
pub mod solution;
mod solve;
mod trip;

pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use error::Error;
pub use flowshop;
pub use minmax_path;
pub use model::{Arc, Instance, Network, NetworkBuilder, Problem, Shop, Vertex};
pub use options::{Algorithm, Options};
pub use outcome::{Outcome, Round};
pub use plan::Plan;
pub use solve::{fd, improve, par, run, solve};
pub use ticks::{Error as TimesError, InvalidTime, Number};
