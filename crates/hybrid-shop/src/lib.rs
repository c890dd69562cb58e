//! The searches and the bounds for the general shop: several crews at a stage, skipped stages,
//! closures, progress, and any objective.
//!
//! This crate serves the pathshop crates, which pin each other's exact version. It is not covered by
//! their promise of compatibility. Other programs call `flowshop::solve`, which hands such shops over.
//!
//! ```
//! use shop_model::general::Question;
//! use shop_model::{Jobs, Objective, Rules};
//!
//! let jobs = Jobs::new([[6, 2], [5, 3], [2, 2]])?.with_crews([2, 1])?;
//! let question = Question::new(&jobs, Rules::default(), Objective::Makespan, false);
//! let (schedule, verdict) = hybrid_shop::solve(&jobs, question, Default::default(), &Default::default());
//! assert_eq!((schedule.makespan(), verdict.lower_bound), (10.0, 10.0));
//! # Ok::<(), shop_model::Error>(())
//! ```
//!
//! No rule has searches of its own. The searches move jobs and operations, and the evaluator of
//! [`shop_model::general`] says what a move is worth. Where the rules allow it, a quicker kernel
//! prices the moves instead. Such a kernel only guides: the evaluator times whatever is kept.
//!
//! | Module | Its job |
//! |---|---|
//! | `first` | The first schedules |
//! | `anneal` | Simulated annealing on the order of the jobs, and then on single operations |
//! | `beam` | Beam search for the total completion time and the total tardiness |
//! | `bounds` | Lower bounds from single jobs and single stages |
//! | `windows` | Proofs for the makespan and the largest tardiness, by energetic reasoning |
//! | `tree` | A branch and bound for all rules and objectives |
//! | `solver` | The portfolio in which these take turns |

mod anneal;
mod beam;
mod bounds;
mod first;
mod incumbent;
mod params;
mod partial;
mod solve;
mod solver;
#[cfg(test)]
mod tests;
mod tree;
mod windows;

pub use anneal::polish;
pub use bounds::lower_bound;
pub use first::first_come;
pub use incumbent::Incumbent;
pub use solve::{Plan, solve};
pub use solver::{Searches, Solver};
