//! What a search returns.

use anytime::Verdict;

use crate::Schedule;

/// The best schedule found, with its bound and its status.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Outcome {
    pub(crate) schedule: Schedule,
    pub(crate) permutation_bound: f64,
    pub(crate) verdict: Verdict,
}

impl Outcome {
    /// The best schedule found. There always is one, however early the search was stopped.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The makespan of that schedule.
    pub fn makespan(&self) -> f64 {
        self.schedule.makespan()
    }

    /// No schedule with one job order is below this.
    ///
    /// Where any order was allowed, it can lie above the lower bound. If it reaches the makespan,
    /// no single order does better, though several orders may.
    pub fn permutation_bound(&self) -> f64 {
        self.permutation_bound
    }

    anytime::verdict_getters!();
}
