//! What to solve, and how.

use anytime::Control;

use crate::Error;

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
    pub(crate) cut_off: Option<f64>,
}

impl Options {
    /// Asks for one job order on all machines. From four machines on, that can cost time.
    #[must_use]
    pub fn permutation(self, permutation: bool) -> Self {
        Self { permutation, ..self }
    }

    /// Looks only for makespans below this, and ends as soon as the lower bound reaches it.
    ///
    /// A schedule comes back all the same; compare its makespan with the cut-off.
    #[must_use]
    pub fn cut_off(self, makespan: f64) -> Self {
        Self { cut_off: Some(makespan), ..self }
    }

    anytime::control_setters!();
}

anytime::named_enum! {
    /// An algorithm for [`run`](crate::run).
    Algorithm, "algorithm", Error {
        /// The exact search of [`solve`](crate::solve).
        #[default]
        Auto = "auto",
        /// [`johnson`](crate::johnson).
        Johnson = "johnson",
        /// [`rock_schmidt`](crate::rock_schmidt).
        RockSchmidt = "rs",
        /// [`gonzalez_sahni`](crate::gonzalez_sahni).
        GonzalezSahni = "gonzalez-sahni",
        /// [`grouped`](crate::grouped).
        Grouped = "grouped",
        /// [`neh`](crate::neh).
        Neh = "neh",
    }
}
