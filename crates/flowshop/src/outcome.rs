//! What a search returns.

use anytime::Verdict;

use crate::{Error, Schedule};

/// The best schedule found, with its bound and its status.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Outcome {
    pub(crate) schedule: Schedule,
    pub(crate) permutation_bound: f64,
    /// It is there where the objective is not the makespan.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) value: Option<f64>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) refusal: Option<Error>,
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

    /// The value of that schedule under the [objective](crate::Options::objective). The lower bound,
    /// the gap and the status are about this.
    pub fn value(&self) -> f64 {
        self.value.unwrap_or_else(|| self.makespan())
    }

    /// Why [`solve`](crate::solve) did not search: the error that [`run`](crate::run) returns for
    /// these rules. The status is then unknown, and the schedule has no operations.
    pub fn refusal(&self) -> Option<&Error> {
        self.refusal.as_ref()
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
