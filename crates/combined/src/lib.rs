//! Choose a path and schedule its jobs: Fm | shortest path | Cmax.

mod error;
mod model;

pub use anytime::{Cancel, Control, Progress, Status, Stop, Verdict};
pub use error::Error;
pub use flowshop;
pub use model::{Arc, Instance, Network, NetworkBuilder, Problem, Shop, Vertex};
pub use ticks::{Error as TimesError, InvalidTime, Number};
