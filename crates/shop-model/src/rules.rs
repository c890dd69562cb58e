//! The rules of a line that belong to the question, and not to the jobs.

use crate::{Error, Jobs, Objective};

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

/// How jobs move along the line. The rules combine freely with each other, and with the crews,
/// release dates, lags and setups of the jobs.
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
    /// A job does not visit a stage where its time is 0. It has no setup and no lag there.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub skip_zeros: bool,
    /// Jobs may overtake each other although they have release dates, lags or setups. Where some
    /// stage has several crews they may do so anyway.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub any_order: bool,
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

    /// Lets jobs skip the stages where their time is 0.
    #[must_use]
    pub fn skip_zeros(self, skip_zeros: bool) -> Self {
        Self { skip_zeros, ..self }
    }

    /// Lets jobs overtake each other although they have release dates, lags or setups.
    #[must_use]
    pub fn any_order(self, any_order: bool) -> Self {
        Self { any_order, ..self }
    }

    /// Whether none of the rules is asked for.
    pub fn is_plain(self) -> bool {
        self == Self::default()
    }

    /// Whether the jobs must start in one order at all stages.
    ///
    /// A fixed order, no waiting and blocking always ask for that. Release dates, lags and setups do
    /// where every stage has one crew, unless [`any_order`](Self::any_order) is set.
    pub fn ask_for_one_order(self, jobs: &Jobs) -> bool {
        let by_data = jobs.has_rules() || jobs.has_calendar_lags();
        self.order == Order::Fixed
            || self.no_wait
            || self.blocking
            || by_data && !jobs.has_crews() && !self.any_order
    }

    /// Refuses rules that have no clear meaning for these jobs, and an objective that has none.
    ///
    /// # Errors
    /// Where no waiting or blocking meets closures, progress or lags in calendar time, and where
    /// tardiness is asked for without any due date.
    pub fn vet(self, jobs: &Jobs, objective: Objective) -> Result<(), Error> {
        let strict = first_of([(self.no_wait, "the no-wait rule"), (self.blocking, "blocking")]);
        let dated = first_of([
            (!jobs.closures().is_empty(), "closures"),
            (jobs.now().is_some(), "progress"),
            (jobs.has_calendar_lags(), "lags in calendar days"),
        ]);
        match strict.zip(dated) {
            Some((strict, dated)) => Err(Error::RulesConflict(strict, dated)),
            None if objective.is_tardiness() && !jobs.has_due_dates() => {
                Err(Error::NoDueDates(objective))
            }
            None => Ok(()),
        }
    }

    /// The first rule, in words, that the searches for one crew and the makespan cannot keep.
    /// `permutation` says whether one order is asked for beside these rules.
    #[doc(hidden)]
    pub fn first_general(
        self,
        jobs: &Jobs,
        objective: Objective,
        permutation: bool,
    ) -> Option<&'static str> {
        let may_overtake = !permutation && !self.ask_for_one_order(jobs);
        first_of([
            (jobs.has_crews(), "several crews"),
            (self.skip_zeros && jobs.has_zeros(), "skipped stages"),
            (!jobs.closures().is_empty(), "closures"),
            (jobs.now().is_some(), "progress"),
            (jobs.has_calendar_lags(), "lags in calendar days"),
            (objective != Objective::Makespan, "another objective than the makespan"),
            (jobs.has_rules() && may_overtake, "overtaking under release dates, lags or setups"),
        ])
    }

    /// The first rule, in words, that makes these jobs more than a classical flow shop. An algorithm
    /// with a guarantee refuses it.
    #[doc(hidden)]
    pub fn first_beyond_the_classical_shop(
        self,
        jobs: &Jobs,
        objective: Objective,
    ) -> Option<&'static str> {
        let of_the_line = first_of([
            (self.order == Order::Fixed, "a fixed order"),
            (self.no_wait, "the no-wait rule"),
            (self.blocking, "blocking"),
            (jobs.has_releases(), "release dates"),
            (jobs.has_lags(), "lags"),
            (jobs.has_setups(), "setups"),
        ]);
        of_the_line.or_else(|| self.first_general(jobs, objective, true))
    }

    /// These rules without the two that only a general shop can tell from their absence.
    #[doc(hidden)]
    #[must_use]
    pub fn for_one_crew(self) -> Self {
        Self { skip_zeros: false, any_order: false, ..self }
    }
}

fn first_of<const N: usize>(rules: [(bool, &'static str); N]) -> Option<&'static str> {
    rules.into_iter().find_map(|(is_asked, rule)| is_asked.then_some(rule))
}
