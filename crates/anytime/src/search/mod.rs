//! What the three solvers share in order to keep to a [`Control`](crate::Control).
//!
//! This module serves the pathshop crates, which pin each other's exact version. It is not covered
//! by their promise of compatibility.
//!
//! | Item | Its job |
//! |---|---|
//! | [`Limits`] | The clock, the work counter and the threads of one call of a solver |
//! | [`Meter`] | One thread's share of the work; every loop asks it whether to go on |
//! | [`Scheduler`] | Shares the threads among several searches, in rounds of counted work |
//! | [`MemoryPlan`] | Divides the memory limit into shares that add up |
//! | [`DepthFirstStack`] | The open branches of a branch and bound that can pause and be split |
//! | [`Beam`] | The nodes that a beam search keeps |
//! | [`GameSolution`] | The best mixed strategies of a matrix game, from which bounds take their multipliers |
//! | [`Arrange`] | A sort that is compiled once |
//! | [`accepts`] | The acceptance rule of the local searches |

mod acceptance;
mod beam;
mod game;
mod limits;
mod memory;
mod meter;
mod scheduler;
mod sort;
mod stack;

pub use acceptance::accepts;
pub use beam::{Beam, Link};
pub use game::GameSolution;
pub use limits::{Limits, Standing};
pub use memory::MemoryPlan;
pub use meter::Meter;
pub use scheduler::{Claim, Incumbent, Scheduler, Task, run_round};
pub use sort::Arrange;
pub use stack::{Branch, DepthFirstStack};

pub use crate::verdict::{Findings, gap};
