#![doc = include_str!("../README.md")]
#![doc = include_str!("guide.md")]

mod algorithm;
mod exact;
mod general;
mod kernel;
mod line;
mod lower_bounds;
mod options;
mod outcome;
mod params;
mod rules;
mod search;
mod solve;
pub mod subproblem;
#[cfg(test)]
mod tests;

pub use algorithm::Algorithm;
pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use options::Options;
pub use outcome::Outcome;
pub use rules::{gonzalez_sahni, grouped, johnson, neh, rock_schmidt};
#[doc(inline)]
pub use shop_model::{
    Closure, Error, Grouping, Jobs, Objective, Occupancy, Operation, Order, Record, RecordFault,
    Rules, Schedule, Setup, bounds, taillard,
};
pub use solve::{improve, run, solve};
pub use ticks::{Error as TimesError, InvalidTime, Number};
