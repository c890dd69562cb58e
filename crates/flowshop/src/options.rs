//! What to solve, and how.

use anytime::Control;

use crate::{Objective, Order, Rules};

/// The problem and the limits of a search. The default is any order, for at most 10 s.
///
/// ```
/// use std::time::Duration;
/// let options = flowshop::Options::default().permutation(true).time_limit(Duration::from_secs(2));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) control: Control,
    pub(crate) permutation: bool,
    pub(crate) rules: Rules,
    pub(crate) objective: Objective,
    pub(crate) cut_off: Option<f64>,
}

impl Options {
    /// Asks for a permutation schedule: one job order on all machines. From four machines on, the
    /// best of those can be longer than the best schedule of all.
    #[must_use]
    pub fn permutation(self, permutation: bool) -> Self {
        Self { permutation, ..self }
    }

    /// Sets all the [`Rules`] of the line at once.
    #[must_use]
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Leaves the order of the jobs free, or fixes it as they are listed.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { rules: self.rules.order(order), ..self }
    }

    /// Forbids waiting between machines.
    #[must_use]
    pub fn no_wait(self, no_wait: bool) -> Self {
        Self { rules: self.rules.no_wait(no_wait), ..self }
    }

    /// Takes away the buffers: a job holds each machine until it starts on the next.
    #[must_use]
    pub fn blocking(self, blocking: bool) -> Self {
        Self { rules: self.rules.blocking(blocking), ..self }
    }

    /// Lets a job skip each stage where its time is 0.
    #[must_use]
    pub fn skip_zeros(self, skip_zeros: bool) -> Self {
        Self { rules: self.rules.skip_zeros(skip_zeros), ..self }
    }

    /// Lets jobs overtake each other although they have release dates, lags or setups.
    #[must_use]
    pub fn any_order(self, any_order: bool) -> Self {
        Self { rules: self.rules.any_order(any_order), ..self }
    }

    /// What is to be least. The default is the makespan. Among schedules of equal value under another
    /// objective, the search prefers a shorter makespan, without proof.
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Looks only for values below this, and ends as soon as the lower bound reaches it.
    ///
    /// A schedule comes back all the same; compare its value with the cut-off.
    #[must_use]
    pub fn cut_off(self, makespan: f64) -> Self {
        Self { cut_off: Some(makespan), ..self }
    }

    anytime::control_setters!();
}
