//! What a search returns.

use anytime::Verdict;

use crate::Plan;

/// The best plan found, with its bound and its status.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Outcome {
    pub(crate) plan: Option<Plan>,
    pub(crate) permutation_bound: f64,
    pub(crate) rounds: Vec<Round>,
    pub(crate) verdict: Verdict,
}

impl Outcome {
    /// The best plan found. However early the search was stopped, there is one if there is a path.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// The makespan of that plan.
    pub fn makespan(&self) -> Option<f64> {
        self.plan.as_ref().map(|plan| plan.schedule().makespan())
    }

    /// No plan with one job order is below this.
    ///
    /// Where any order was allowed, it can lie above the lower bound. If it reaches the makespan,
    /// no single order does better, though several orders may.
    pub fn permutation_bound(&self) -> f64 {
        self.permutation_bound
    }

    /// The rounds of [`par`](crate::par); none for the other algorithms.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    anytime::verdict_getters!();
}

/// One round of [`par`](crate::par). Arcs go by their numbers in the network.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Round {
    /// The path that the ABV scheme chose.
    pub arcs: Vec<usize>,
    /// The makespan of its jobs on the machine groups.
    pub makespan: f64,
    /// The jobs that this makespan showed to be too large, and that were marked for the next round.
    pub marked: Vec<usize>,
}
