//! What is asked of an instance.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use anytime::{Cancel, Control, Progress};
use flowshop::Order;
use minmax_path::Objective;

use super::{Rules, Run, Solution, Starts, Task, Variation};

/// A [`Task`] with its algorithm, its limits and its hooks.
///
/// Each option has a typed setter, and can also be [set](Self::set) as text under the name of its
/// flag. Whether the options suit the task and each other is seen when the request is
/// [solved](super::solve).
///
/// ```
/// use std::time::Duration;
/// use combined::solution::{Request, Task};
///
/// let typed = Request::new(Task::Solve).algorithm(combined::Algorithm::Par).epsilon(0.01);
/// let as_text = Request::new(Task::Solve).set("algorithm", "par")?.set("epsilon", "0.01")?;
/// assert!(typed.time_limit(Duration::from_secs(2)).warnings().is_empty());
/// assert_eq!(as_text.seed(1).warnings(), ["--seed has no effect: par makes no random choice"]);
/// # Ok::<(), combined::solution::Refusal>(())
/// ```
#[derive(Clone, Debug)]
pub struct Request {
    pub(super) task: Task,
    pub(super) algorithm: &'static str,
    pub(super) permutation: bool,
    pub(super) any_order: bool,
    pub(super) rules: Rules,
    pub(super) baselines: bool,
    pub(super) objective: Objective,
    pub(super) schedule_objective: flowshop::Objective,
    pub(super) epsilon: Option<f64>,
    pub(super) caps: Vec<(String, f64)>,
    pub(super) default_caps: Vec<(String, f64)>,
    pub(super) start: Option<Solution>,
    pub(super) alternatives: usize,
    pub(super) what_if: Option<Variation>,
    /// Whether it is the request of a [`Run`], and for an alternative the arcs of each earlier path.
    pub(super) is_further: bool,
    pub(super) unlike: Vec<Vec<usize>>,
    pub(super) control: Control,
    /// What a `Control` holds too, and does not give back.
    pub(super) gap_limit: f64,
    pub(super) threads: usize,
    pub(super) is_seeded: bool,
    pub(super) cancel: Option<Cancel>,
    pub(super) listener: Option<Listener<Progress>>,
    pub(super) run_listener: Option<Listener<Run>>,
}

#[derive(Clone)]
pub(super) struct Listener<T>(pub(super) Arc<dyn Fn(T) + Send + Sync>);

impl<T> fmt::Debug for Listener<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

/// An algorithm of any of the three solvers, each of whose `Algorithm`s converts into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnyAlgorithm(&'static str);

impl From<crate::Algorithm> for AnyAlgorithm {
    fn from(algorithm: crate::Algorithm) -> Self {
        Self(algorithm.name())
    }
}

impl From<flowshop::Algorithm> for AnyAlgorithm {
    fn from(algorithm: flowshop::Algorithm) -> Self {
        Self(algorithm.name())
    }
}

impl From<minmax_path::Algorithm> for AnyAlgorithm {
    fn from(algorithm: minmax_path::Algorithm) -> Self {
        Self(algorithm.name())
    }
}

impl Request {
    /// The algorithm `auto` with the default limits.
    pub fn new(task: Task) -> Self {
        Self {
            task,
            algorithm: "auto",
            permutation: false,
            any_order: false,
            rules: Rules::default(),
            baselines: false,
            objective: Objective::MinMax,
            schedule_objective: flowshop::Objective::Makespan,
            epsilon: None,
            caps: Vec::new(),
            default_caps: Vec::new(),
            start: None,
            alternatives: 0,
            what_if: None,
            is_further: false,
            unlike: Vec::new(),
            control: Control::default(),
            gap_limit: 0.0,
            threads: 0,
            is_seeded: false,
            cancel: None,
            listener: None,
            run_listener: None,
        }
    }

    /// The names of a task's algorithms, `auto` first.
    pub fn algorithms(task: Task) -> Vec<&'static str> {
        match task {
            Task::Schedule => flowshop::Algorithm::ALL.iter().map(|one| one.name()).collect(),
            Task::Route => minmax_path::Algorithm::ALL.iter().map(|one| one.name()).collect(),
            _ => crate::Algorithm::ALL.iter().map(|one| one.name()).collect(),
        }
    }

    /// Chooses one of the task's algorithms.
    #[must_use]
    pub fn algorithm(self, algorithm: impl Into<AnyAlgorithm>) -> Self {
        Self { algorithm: algorithm.into().0, ..self }
    }

    /// Asks for one job order on all machines.
    #[must_use]
    pub fn permutation(self, permutation: bool) -> Self {
        Self { permutation, ..self }
    }

    /// Says whether the jobs keep their order: along the path, or as they are listed.
    #[must_use]
    pub fn order(mut self, order: Order) -> Self {
        self.rules.order = order;
        self
    }

    /// Lets no job wait between machines for longer than its lag.
    #[must_use]
    pub fn no_wait(mut self, no_wait: bool) -> Self {
        self.rules.no_wait = no_wait;
        self
    }

    /// Has a job hold each machine but the last until it starts on the next.
    #[must_use]
    pub fn blocking(mut self, blocking: bool) -> Self {
        self.rules.blocking = blocking;
        self
    }

    /// Lets a job skip each stage where its time is 0.
    #[must_use]
    pub fn skip_zeros(mut self, skip_zeros: bool) -> Self {
        self.rules.skip_zeros = skip_zeros;
        self
    }

    /// Lets jobs overtake each other although they have release dates, lags or setups.
    #[must_use]
    pub fn any_order(self, any_order: bool) -> Self {
        Self { any_order, ..self }
    }

    /// The most that the path of [`Task::Solve`] may cost.
    #[must_use]
    pub fn budget(mut self, budget: f64) -> Self {
        self.rules.budget = Some(budget);
        self
    }

    /// Has the path visit the vertex with this id, after the vias so far.
    #[must_use]
    pub fn via(mut self, vertex: impl Into<String>) -> Self {
        self.rules.via.push(vertex.into());
        self
    }

    /// Keeps the path off the vertex or the arc with this id, and off both where both have it.
    #[must_use]
    pub fn avoid(mut self, id: impl Into<String>) -> Self {
        self.rules.avoid.push(id.into());
        self
    }

    /// The rules that have been asked for, to read or to change.
    pub fn rules_mut(&mut self) -> &mut Rules {
        &mut self.rules
    }

    /// Says whether [`Task::Solve`] also schedules the [baselines](Solution::baselines), within the
    /// same limits. By default it does not.
    #[must_use]
    pub fn baselines(self, baselines: bool) -> Self {
        Self { baselines, ..self }
    }

    /// Has [`Task::Solve`] find up to so many [alternatives](Solution::alternatives), each in a run with
    /// limits of its own. Where it finds fewer, a warning says why.
    ///
    /// ```
    /// use combined::solution::{Request, Task, solve};
    /// let instance = combined::Instance::Network(combined::cases::par_revision()?);
    /// let plan = solve(&instance, &Request::new(Task::Solve).alternatives(1).overlap(0.5))?;
    /// assert!(plan.alternatives[0].path != plan.path && plan.alternatives[0].overlap <= Some(0.5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn alternatives(self, alternatives: usize) -> Self {
        Self { alternatives, ..self }
    }

    /// The most that an alternative may have of the work of each earlier path, as a share from 0 to 1.
    /// A path's work is the sum of its times. The default is 0.7.
    #[must_use]
    pub fn overlap(mut self, share: f64) -> Self {
        self.rules.overlap = Some(share);
        self
    }

    /// Also solves each such variation of the instance, from the main plan and in a run with limits of
    /// its own, and lists [their results](Solution::what_if).
    #[must_use]
    pub fn what_if(self, variation: Variation) -> Self {
        Self { what_if: Some(variation), ..self }
    }

    /// Says when the operations of the plan and of its alternatives start.
    #[must_use]
    pub fn starts(mut self, starts: Starts) -> Self {
        self.rules.starts = starts;
        self
    }

    /// Says what makes one path better than another, for [`Task::Route`].
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Says what makes one schedule better than another, for [`Task::Solve`] and [`Task::Schedule`].
    /// The default is the makespan.
    #[must_use]
    pub fn schedule_objective(self, schedule_objective: flowshop::Objective) -> Self {
        Self { schedule_objective, ..self }
    }

    /// Caps the total of the weight of this name, for [`Objective::Constrained`].
    #[must_use]
    pub fn cap(mut self, weight: impl Into<String>, cap: f64) -> Self {
        self.caps.push((weight.into(), cap));
        self
    }

    /// Caps that come with the instance. The constrained objective keeps to those on weights that
    /// [`Request::cap`] does not name.
    #[must_use]
    pub fn default_caps(self, caps: &[(String, f64)]) -> Self {
        Self { default_caps: caps.to_vec(), ..self }
    }

    /// The accuracy of `par`, `abv` and `sevastianov`, above zero. The default is 0.1.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon: Some(epsilon), ..self }
    }

    /// Starts from the path and the job orders of an earlier solution. The times may have changed.
    ///
    /// Where the instance has progress, jobs may also be new or gone. The earlier order is then kept
    /// as far as that costs nothing, and the solution says what has [moved](Solution::moved).
    #[must_use]
    pub fn start(self, solution: Solution) -> Self {
        Self { start: Some(solution), ..self }
    }

    /// As [`Control::time_limit`].
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { control: self.control.time_limit(limit), ..self }
    }

    /// As [`Control::work_limit`].
    #[must_use]
    pub fn work_limit(self, limit: u64) -> Self {
        Self { control: self.control.work_limit(limit), ..self }
    }

    /// As [`Control::gap_limit`].
    #[must_use]
    pub fn gap_limit(self, limit: f64) -> Self {
        Self { control: self.control.gap_limit(limit), gap_limit: limit, ..self }
    }

    /// As [`Control::memory_limit`]. A Pareto front counts with all its names.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { control: self.control.memory_limit(bytes), ..self }
    }

    /// As [`Control::threads`].
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { control: self.control.threads(threads), threads, ..self }
    }

    /// As [`Control::seed`].
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { control: self.control.seed(seed), is_seeded: true, ..self }
    }

    /// Stops when this handle, or a clone of it, is cancelled.
    #[must_use]
    pub fn cancel(self, handle: Cancel) -> Self {
        Self { control: self.control.cancel(handle.clone()), cancel: Some(handle), ..self }
    }

    /// Calls `listener` whenever the best result or the bound improves.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        let kept = Listener(Arc::new(listener));
        let listener = Some(kept.clone());
        Self { control: self.control.on_progress(move |now| kept.0(now)), listener, ..self }
    }

    /// Calls `listener` as each search after the main one begins. The progress from then on is that run's.
    #[must_use]
    pub fn on_run(self, listener: impl Fn(Run) + Send + Sync + 'static) -> Self {
        Self { run_listener: Some(Listener(Arc::new(listener))), ..self }
    }
}
