//! What to solve, and how.

use anytime::Control;
use flowshop::{Objective, Order};
use shop_model::general::Question;

use crate::Network;
use crate::overlap::Overlap;
use crate::rules::PlanRules;

/// The problem and the limits of a search. The default is the paper's problem, with any order on
/// each machine, for at most 10 s.
///
/// Some rules of the line [ask for one job order](flowshop::Rules::ask_for_one_order). The rules of
/// the route name vertices and arcs by their numbers in the network.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) control: Control,
    pub(crate) permutation: bool,
    pub(crate) objective: Objective,
    pub(crate) epsilon: f64,
    pub(crate) rules: PlanRules,
    pub(crate) baselines: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            control: Control::default(),
            permutation: false,
            objective: Objective::Makespan,
            epsilon: 0.1,
            rules: PlanRules::default(),
            baselines: false,
        }
    }
}

impl Options {
    /// Asks for one job order on all machines. From four machines on, that can cost time.
    #[must_use]
    pub fn permutation(self, permutation: bool) -> Self {
        Self { permutation, ..self }
    }

    /// The accuracy of [`par`](crate::par) and of the path that Sevastianov's algorithm takes, above
    /// zero. The default is 0.1.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets all rules of the line at once.
    #[must_use]
    pub fn rules(mut self, rules: flowshop::Rules) -> Self {
        self.rules.line = rules;
        self
    }

    /// With [`Order::Fixed`], the jobs run in their order along the path, as on a building site.
    #[must_use]
    pub fn order(mut self, order: Order) -> Self {
        self.rules.line.order = order;
        self
    }

    /// A job starts on the next machine as soon as it has ended on one, and its lag is over.
    #[must_use]
    pub fn no_wait(mut self, no_wait: bool) -> Self {
        self.rules.line.no_wait = no_wait;
        self
    }

    /// A job holds each machine but the last until it starts on the next.
    #[must_use]
    pub fn blocking(mut self, blocking: bool) -> Self {
        self.rules.line.blocking = blocking;
        self
    }

    /// Lets a job skip each stage where its time is 0.
    #[must_use]
    pub fn skip_zeros(mut self, skip_zeros: bool) -> Self {
        self.rules.line.skip_zeros = skip_zeros;
        self
    }

    /// Lets jobs overtake each other although they have release dates, lags or setups.
    #[must_use]
    pub fn any_order(mut self, any_order: bool) -> Self {
        self.rules.line.any_order = any_order;
        self
    }

    /// What is to be least. Any other than the makespan needs [`Order::Fixed`].
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The [costs](crate::Network::cost) of the path's arcs sum to at most this. An infinite
    /// budget is the same as none.
    #[must_use]
    pub fn budget(mut self, budget: f64) -> Self {
        self.rules.budget = (budget != f64::INFINITY).then_some(budget);
        self
    }

    /// The path has at most `share` of the work of these arcs in common with them, and never has them
    /// all. An arc's *work* is the sum of its times, and the share lies from 0 to 1. Each call adds a
    /// limit, so the arcs of earlier plans make the next one an alternative to them all.
    ///
    /// ```
    /// use combined::{Options, Problem, solve};
    /// let network = combined::cases::par_revision()?;
    /// let problem = Problem::of(&network)?;
    /// let best = solve(&problem, &Options::default());
    /// let other = solve(&problem, &Options::default().overlap(best.plan().unwrap().arcs(), 0.5));
    /// assert!(other.plan().is_some() && other.plan() != best.plan());
    /// # Ok::<(), combined::Error>(())
    /// ```
    #[must_use]
    pub fn overlap(mut self, arcs: impl AsRef<[usize]>, share: f64) -> Self {
        self.rules.overlaps.push(Overlap { arcs: arcs.as_ref().to_vec(), share });
        self
    }

    /// The path visits this vertex, after those of earlier calls. It never visits a vertex twice.
    #[must_use]
    pub fn via(mut self, vertex: usize) -> Self {
        self.rules.vias.push(vertex);
        self
    }

    /// The path does not visit this vertex.
    #[must_use]
    pub fn avoid_vertex(mut self, vertex: usize) -> Self {
        self.rules.avoided_vertices.insert(vertex);
        self
    }

    /// The path does not use this arc.
    #[must_use]
    pub fn avoid_arc(mut self, arc: usize) -> Self {
        self.rules.avoided_arcs.insert(arc);
        self
    }

    /// Makes [`solve`](crate::solve) report the routes that one would take without it, in
    /// [`Outcome::baselines`](crate::Outcome::baselines). The plan is the same either way: a search
    /// that ends without a proof always spends the last 3% of its limits on those routes.
    #[must_use]
    pub fn baselines(self, baselines: bool) -> Self {
        Self { baselines, ..self }
    }

    anytime::control_setters!();

    /// What is asked of the jobs of a path.
    pub(crate) fn question(&self, network: &Network) -> Question {
        Question::new(network.all_jobs(), self.rules.line, self.objective, self.permutation)
    }

    /// The first rule that the searches for one crew and the makespan cannot keep, if there is one.
    pub(crate) fn first_general(&self, network: &Network) -> Option<&'static str> {
        self.rules.line.first_general(network.all_jobs(), self.objective, self.permutation)
    }

    /// Refuses rules that do not fit the network, the objective or each other.
    pub(crate) fn vet(&self, problem: &crate::Problem<'_>) -> Result<(), crate::Error> {
        self.rules.vet(problem)?;
        self.rules.line.vet(problem.network().all_jobs(), self.objective)?;
        match self.objective != Objective::Makespan && self.rules.line.order != Order::Fixed {
            true => Err(crate::Error::ObjectiveNeedsFixedOrder(self.objective)),
            false => Ok(()),
        }
    }
}
