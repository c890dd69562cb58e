//! What to solve, and how.

use anytime::Control;

use crate::Error;

/// The objective and the limits of a search. The default is min-max, for at most 10 s.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) control: Control,
    pub(crate) objective: Objective,
    pub(crate) epsilon: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self { control: Control::default(), objective: Objective::MinMax, epsilon: 0.1 }
    }
}

impl Options {
    /// What makes one path better than another.
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The accuracy of [`abv`](crate::abv), above zero. The default is 0.1.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    anytime::control_setters!();
}

anytime::named_enum! {
    /// What makes one path better than another. A path has one total for each weight.
    Objective, "objective", Error {
        /// The least largest total.
        #[default]
        MinMax = "min-max",
        /// The least sum of the totals.
        Sum = "sum",
        /// The least first total, within the caps of [`Problem::cap`](crate::Problem::cap).
        Constrained = "constrained",
        /// Every vector of totals that no other dominates.
        Pareto = "pareto",
    }
}

anytime::named_enum! {
    /// An algorithm for [`run`](crate::run).
    Algorithm, "algorithm", Error {
        /// The exact search of [`solve`](crate::solve).
        #[default]
        Auto = "auto",
        /// The approximation scheme of [`abv`](crate::abv).
        Abv = "abv",
    }
}
