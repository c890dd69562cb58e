//! The pivot search: a best-first branch and bound on the long jobs, for both kinds of schedule.
//!
//! This crate serves the pathshop crates, which pin each other's exact version. It is not covered by their
//! promise of compatibility. `flowshop` runs it on a known set of jobs, and `combined` on all paths at once.
//!
//! Where some jobs are far longer than the rest, as on any real network, the machines wait for them
//! wherever they stand. A bound on the loads does not see that. A node here fixes the order of a few long
//! jobs, its *pivots*. On each machine, every other job of the path then lies in a *slot* before,
//! between or after them. A linear relaxation chooses the path and the slots together, and bounds
//! the makespan by the longest *chain* of operations through the pivots.
//!
//! Where machines may differ in job order, a job can change its slot on the way down the line. If it
//! passes a pivot, the pivot waits for it, and the chains count that too. `docs/bounds.md` has the
//! proofs. The bound is this project's own; with one pivot on two machines it is the critical job of
//! Johnson (1954).
//!
//! ```
//! use anytime::search::Limits;
//! use pivots::{Choice, Host, JobId, JobTimes, Polish, Tree};
//! use shop_model::scaled::ScheduleKind;
//!
//! /// Three jobs on three machines, of which a schedule of 33 is known.
//! struct Shop([[u64; 3]; 3]);
//! impl Host for Shop {
//!     fn machines(&self) -> usize { 3 }
//!     fn kind(&self) -> ScheduleKind { ScheduleKind::Permutation }
//!     fn times(&self, job: JobId) -> JobTimes<'_> { JobTimes::plain(&self.0[job.index()]) }
//!     fn upper_bound(&self) -> u64 { 33 }
//!     fn usual_jobs(&self) -> usize { 0 }
//!     fn offer(&mut self, _: &[JobId], _: &[Vec<usize>]) { panic!("33 is the optimum") }
//!     fn polisher(&self, _: &[JobId]) -> Box<dyn Polish> { unreachable!("it is not asked to round") }
//! }
//!
//! let (mut shop, mut tree) = (Shop([[10, 10, 10], [1, 1, 1], [2, 2, 2]]), Tree::new(1 << 30));
//! let limits = Limits::start(&anytime::Control::default());
//! tree.start(&Choice::all(3), shop.kind(), &[1.0; 3], 33);
//! tree.deal(33, 1)[0].run(&mut shop, &mut limits.meter(u64::MAX));
//! assert_eq!(tree.conclude(limits.work()), 33);
//! ```
//!
//! | File | Its job |
//! |---|---|
//! | `host`, `jobs`, `network` | What it needs from the solver that runs it: the jobs, and the choice among them |
//! | `roles` | What the first and the last job add to each machine |
//! | `node` | The decisions of a node |
//! | `job_table` | The times of its jobs, and the machines that share an order |
//! | `chains` | The chains, and the longest for given loads |
//! | `pricing`, `routing` | Each job's cheapest slots under a mix of chains, and the cheapest path |
//! | `relaxation` | The best mix, by column generation |
//! | `fixing` | Deletes the arcs and slots that a mix rules out |
//! | `forcing` | Deletes the arcs that a required job rules out |
//! | `candidates`, `branching` | What to branch on, and the children of each choice |
//! | `rounding` | Makes a plan of a relaxation's solution |
//! | `worker` | Strong branching on one thread |
//! | `tree` | The open nodes, their dealing to the workers, and the share of the work that it asks for |

mod branching;
mod candidates;
mod chains;
mod fixing;
mod forcing;
mod host;
mod job_table;
mod jobs;
mod network;
mod node;
mod params;
mod pricing;
mod queue;
mod relaxation;
mod roles;
mod rounding;
mod routing;
mod tree;
mod worker;

pub use self::host::{Host, Polish};
pub use self::jobs::{JobId, JobTimes};
pub use self::network::Choice;
pub use self::params::MOST_MACHINES;
pub use self::roles::{Anchor, Role, RoleSet, Roles};
pub use self::tree::{Standing, Tree};
pub use self::worker::Worker;
