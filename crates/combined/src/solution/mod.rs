//! The three problems by name: an [`Instance`](crate::Instance) and a [`Request`] in, a
//! [`Solution`] out, and a [`check`] that trusts none of it.
//!
//! ```
//! use combined::solution::{self, Request, Task};
//!
//! let mut builder = combined::NetworkBuilder::new(["rolling", "welding"])?;
//! builder.arc("A", "B", [3.0, 2.5])?.arc("B", "C", [1, 4])?.source("A").target("C");
//! let instance = combined::Instance::Network(builder.build()?);
//!
//! let plan = solution::solve(&instance, &Request::new(Task::Solve))?;
//! assert_eq!(plan.makespan, Some(7.5));
//! solution::check(&instance, &plan)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alternatives;
mod draft;
mod further;
mod keeping;
mod moves;
mod refusal;
mod request;
mod route_rules;
mod run;
mod start;
mod text;
mod vetting;
mod watch;
mod what_if;
mod zeros;

#[doc(hidden)]
pub use draft::Draft;
pub use further::Run;
pub use pathshop_model::Dialect;
pub use pathshop_model::solution::{
    Baseline, Delivery, Fault, Lane, Obstacle, Operation, Point, Round, Route, Rule, Rules, Shift,
    Solution, Starts, Task, WhatIf, check,
};
pub use refusal::Refusal;
pub use request::{AnyAlgorithm, Request};
pub use run::solve;
pub use watch::solve_watched;
#[doc(hidden)]
pub use watch::{News, draft_watched};
pub use what_if::Variation;
