//! Flow shop scheduling: jobs in, schedule out.

pub mod bounds;
mod critical;
mod error;
mod jobs;
mod schedule;

pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use error::Error;
pub use jobs::Jobs;
pub use schedule::{Operation, Schedule};
pub use ticks::{Error as TimesError, InvalidTime, Number};
