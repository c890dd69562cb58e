//! The rules of a line that belong to the question, and not to the jobs.

use crate::Jobs;

/// Whether the jobs may be put in any order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Order {
    /// The solver chooses the order.
    #[default]
    Free,
    /// The jobs run in the order in which they are listed.
    Fixed,
}

/// How jobs move along the line. Each rule asks for one job order on all machines, and they
/// combine freely with each other and with the release dates, lags and setups of the jobs.
///
/// ```
/// use flowshop::{Jobs, Rules, Schedule};
/// let jobs = Jobs::new([[1, 5], [1, 1], [5, 1]])?;
/// let makespan = |rules| Schedule::with_rules(&jobs, rules, [0, 1, 2]).map(|s| s.makespan());
/// assert_eq!(makespan(Rules::default())?, 8.0);
/// assert_eq!(makespan(Rules::default().blocking(true))?, 12.0);
/// # Ok::<(), flowshop::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Rules {
    /// Whether the order is free or fixed.
    pub order: Order,
    /// A job starts on the next machine exactly when it has ended on one and its lag is over.
    pub no_wait: bool,
    /// There are no buffers: a job holds each machine but the last until it starts on the next.
    pub blocking: bool,
}

impl Rules {
    /// Leaves the order free, or fixes it.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Forbids waiting between machines.
    #[must_use]
    pub fn no_wait(self, no_wait: bool) -> Self {
        Self { no_wait, ..self }
    }

    /// Takes away the buffers between machines.
    #[must_use]
    pub fn blocking(self, blocking: bool) -> Self {
        Self { blocking, ..self }
    }

    /// Whether none of the rules is asked for.
    pub fn is_plain(self) -> bool {
        self == Self::default()
    }

    /// Whether all machines must share one job order, by these rules or by the data of the jobs.
    pub fn ask_for_one_order(self, jobs: &Jobs) -> bool {
        self.first_beyond_the_classical_shop(jobs).is_some()
    }

    /// The first rule, in words, that makes these jobs more than a classical flow shop. An algorithm
    /// with a guarantee refuses it.
    #[doc(hidden)]
    pub fn first_beyond_the_classical_shop(self, jobs: &Jobs) -> Option<&'static str> {
        let rules = [
            (self.order == Order::Fixed, "a fixed order"),
            (self.no_wait, "the no-wait rule"),
            (self.blocking, "blocking"),
            (jobs.has_releases(), "release dates"),
            (jobs.has_lags(), "lags"),
            (jobs.has_setups(), "setups"),
        ];
        rules.into_iter().find_map(|(is_asked, rule)| is_asked.then_some(rule))
    }
}
