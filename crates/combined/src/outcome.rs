//! What a search returns.

use anytime::search::{Findings, Limits};
use anytime::{Control, Status, Verdict};

use crate::{Baseline, Error, Obstacle, Plan};

/// The best plan found, with its bound and its status.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Outcome {
    pub(crate) plan: Option<Plan>,
    pub(crate) permutation_bound: f64,
    /// It is there where the objective is not the makespan.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) value: Option<f64>,
    pub(crate) rounds: Vec<Round>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) obstacle: Option<Obstacle>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub(crate) baselines: Vec<Baseline>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) refusal: Option<Error>,
    pub(crate) verdict: Verdict,
}

impl Outcome {
    /// An outcome without a plan.
    pub(crate) fn new(verdict: Verdict) -> Self {
        let (rounds, baselines) = (Vec::new(), Vec::new());
        Self {
            plan: None,
            permutation_bound: 0.0,
            value: None,
            rounds,
            obstacle: None,
            baselines,
            refusal: None,
            verdict,
        }
    }

    /// The outcome of a call that cannot return an error, for rules that do not fit the network.
    pub(crate) fn refused(error: Error) -> Self {
        let mut verdict = Limits::start(&Control::default()).finish(Findings::default());
        verdict.status = Status::Unknown;
        Self { refusal: Some(error), ..Self::new(verdict) }
    }

    /// The best plan found. However early the search was stopped, there is one if there is a path;
    /// only vias, limits on an overlap, recorded work and a [`refusal`](Self::refusal) can leave it without one.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// The makespan of that plan.
    pub fn makespan(&self) -> Option<f64> {
        self.plan.as_ref().map(|plan| plan.schedule().makespan())
    }

    /// The value of that plan under the [objective](crate::Options::objective). The lower bound, the gap
    /// and the status are about this.
    pub fn value(&self) -> Option<f64> {
        self.value.or_else(|| self.makespan())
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

    /// The rule that stands in the way, where the status is infeasible.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacle.as_ref()
    }

    /// Why [`solve`](crate::solve) or [`fd`](crate::fd) did not search at all: the error that
    /// [`run`](crate::run) returns for these rules. The status is then unknown.
    pub fn refusal(&self) -> Option<&Error> {
        self.refusal.as_ref()
    }

    /// The route with the least work and, given costs, the cheapest, each with its makespan. They are
    /// there if [`Options::baselines`](crate::Options::baselines) asked for them.
    pub fn baselines(&self) -> &[Baseline] {
        &self.baselines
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
