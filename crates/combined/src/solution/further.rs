//! The runs that follow the main one, and what they have in common.

use std::fmt;

use pathshop_message::{Message, counted, hint, message, quoted};

use super::{Request, Solution};
use crate::Status;

/// A search that follows the main one, with limits of its own. As text, it is a few words for a line
/// of progress.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Run {
    /// The search for an [alternative](Request::alternatives).
    #[non_exhaustive]
    Alternative {
        /// Which one it is, counted from 1.
        number: usize,
        /// How many were asked for.
        count: usize,
    },
    /// The search with [another number of crews](Request::what_if) at one stage.
    #[non_exhaustive]
    WhatIf {
        /// The name of the stage.
        machine: String,
        /// The number of its crews.
        crews: usize,
    },
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alternative { number, count } => write!(f, "alternative {number} of {count}"),
            Self::WhatIf { machine, crews } => {
                write!(f, "{} with {}", quoted(machine), counted(*crews, "crew"))
            }
        }
    }
}

impl Request {
    /// Tells the listener of a run and gives the request for it, unless the search has been cancelled.
    pub(super) fn begin(&self, run: &Run) -> Option<Self> {
        self.cancel.as_ref().is_none_or(|cancel| !cancel.is_cancelled()).then_some(())?;
        self.run_listener.iter().for_each(|listener| listener.0(run.clone()));
        Some(Self { start: None, baselines: false, is_further: true, ..self.clone() })
    }
}

/// The warning for a run that had less choice than the main one, and yet has found a better plan.
pub(super) fn outdone(main: &Solution, run: &Run, found: &Solution) -> Option<Message> {
    (main.status == Status::Feasible && found.result()? < main.result()?).then(|| {
        message!(
            "the run for {run} found a better plan than the main search, which ended without a \
             proof; for a fair comparison, raise {}",
            hint!("time-limit")
        )
    })
}
