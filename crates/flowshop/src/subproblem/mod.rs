//! Flow shops as the subproblems of a larger search, on whole ticks.
//!
//! This module serves the pathshop crates, which pin each other's exact version. It is not covered
//! by their promise of compatibility; for everything else, use [`solve`](crate::solve).
//!
//! An instance is a [`ticks::Table`] with a row for each job, and a schedule is an order of its rows
//! for each machine, or a single order for all. Nothing here is generic, so the kernels are compiled
//! once, in this crate.
//!
//! | Item | Its job |
//! |---|---|
//! | [`Subproblem`] | Some jobs in ticks, as a plain table or as a [`ScaledLine`] with rules. It makes the items below |
//! | [`Filter`] | Settles most questions "is there a schedule below this makespan?" in microseconds |
//! | [`Solver`] | Settles the others with all searches, one round at a time |
//! | [`Incumbent`] | The best schedules that either has found, and the makespan to stay below |
//! | [`Repair`] | Puts jobs into a schedule and improves it, for a local search |
//! | [`vector_sum_schedule`], [`vector_sum_ratio`] | Sevastianov's order, and what it guarantees |
//! | [`share_outer_orders`] | Makes a schedule on up to three machines a permutation, without loss |
//!
//! ```
//! use anytime::search::Limits;
//! use flowshop::subproblem::{Incumbent, ScheduleKind::NonPermutation, Subproblem};
//!
//! let jobs = flowshop::Jobs::new([[4, 1, 1, 4], [1, 4, 4, 1]])?;
//! let limits = Limits::start(&flowshop::Control::default());
//! let meter = &mut limits.meter(u64::MAX);
//! let shop = Subproblem::new(&jobs, flowshop::Rules::default());
//! let mut solver = shop.solver(NonPermutation, Incumbent::new(13), 1 << 20, meter);
//! while !solver.is_finished() && solver.advance(13, std::slice::from_mut(meter)) {}
//! assert_eq!(solver.incumbent().makespan(NonPermutation), 12);
//! # Ok::<(), flowshop::Error>(())
//! ```

mod filter;
mod repair;
mod shop;
mod solver;

pub use filter::Filter;
pub use repair::{MissingJob, Repair};
pub use shop::Subproblem;
pub use shop_model::scaled::ScaledLine;
pub use solver::Solver;

pub use crate::exact::{ExactResult, ExactSchedule};
pub use crate::lower_bounds::line_bound;
pub use crate::rules::{vector_sum_order, vector_sum_ratio, vector_sum_schedule};
pub use crate::search::{Incumbent, MachineGroups, ScheduleKind, share_outer_orders};
