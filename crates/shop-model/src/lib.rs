//! What a flow shop and its schedule are, without any search.
//!
//! [`Jobs`] holds the times and all other data of the jobs, and [`Rules`] says how they move along
//! the line. A [`Schedule`] times a given order. The crate `flowshop` finds the best order, and
//! re-exports these types, so only a program that never solves needs to name this crate.
//!
//! ```
//! use shop_model::{Jobs, Rules, Schedule};
//!
//! let jobs = Jobs::new([[1, 5], [1, 1], [5, 1]])?;
//! let without_buffers = Schedule::with_rules(&jobs, Rules::default().blocking(true), [0, 1, 2])?;
//! assert_eq!(without_buffers.operation(2, 0).start, 6.0);
//! # Ok::<(), shop_model::Error>(())
//! ```

pub mod bounds;
mod error;
pub mod general;
mod grouping;
mod jobs;
mod objective;
mod rules;
pub mod scaled;
mod schedule;
mod taillard;

pub use error::Error;
pub use grouping::Grouping;
pub use jobs::{Closure, Jobs, Record, RecordFault, Setup};
pub use objective::Objective;
pub use rules::{Order, Rules};
pub use schedule::{Occupancy, Operation, Schedule};
pub use taillard::taillard;
pub use ticks::{Error as TimesError, InvalidTime, Number};
