//! A [`Solution`] as plain data, and a [`check`] that trusts none of it.

mod check;
mod choices;
mod data;
mod deliveries;
mod fault;
mod job_list;
#[cfg(feature = "serde")]
mod json;
mod naming;
mod orders;
mod replay;
mod rules;

pub use check::check;
pub use choices::{Starts, WhatIf};
pub use data::{Lane, Operation, Point, Round, Route, Solution, Task};
pub use deliveries::{Delivery, Shift};
pub use fault::{Fault, Rule};
pub use rules::{Baseline, Obstacle, Rules};
