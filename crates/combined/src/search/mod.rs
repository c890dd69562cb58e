//! The exact anytime search for the combined problem.
//!
//! [`presolve`] runs FD and PAR, and deletes the arcs that the min-max bound rules out. Then the
//! [`Portfolio`] lets the searches take turns on what is left. With a fixed order there is no
//! schedule to search, and [`fixed_order`] does all the work.
//!
//! To add a search, write a file that implements [`Search`], put its settings in `params.rs`, and
//! add a line to [`enlist`].

mod best_path;
mod bounds;
mod dominance;
mod enumeration;
mod exact_pass;
mod fixed_order;
mod incumbent;
mod last_path;
mod neighbourhood;
mod pivots;
mod portfolio;
mod presolve;
mod reduced_graph;
mod reduction;
mod regions;
mod subproblem;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use anytime::search::{Limits, MemoryPlan, Meter, Standing, Task};
use fastrand::Rng;
use flowshop::Order;
use flowshop::subproblem::ScheduleKind;

use self::best_path::BestPathSearch;
use self::enumeration::ThresholdSearch;
pub(crate) use self::exact_pass::exact_pass;
use self::fixed_order::{FixedOrderSearch, Margins};
use self::incumbent::{BestKnown, Incumbent, JobSet};
use self::neighbourhood::NeighbourhoodSearch;
use self::pivots::PivotSearch;
use self::portfolio::Portfolio;
use self::presolve::{first_plans, presolve};
use self::reduced_graph::ReducedGraph;
use crate::params;
use crate::routes::Routes;
use crate::scaled::{ScaledInstance, ScaledPlan, ScaledResult};

/// The list of all searches, each with its share of the memory. Among those that are owed the same
/// work, the earlier goes first.
fn enlist(memory: &mut MemoryPlan) -> Vec<Box<dyn Search>> {
    vec![
        Box::new(NeighbourhoodSearch::new(memory.allot(params::neighbourhood::MEMORY_PERCENT))),
        Box::new(ThresholdSearch::new(memory.allot(params::enumeration::MEMORY_PERCENT))),
        Box::new(PivotSearch::new(memory.allot(params::pivots::MEMORY_PERCENT))),
        Box::new(BestPathSearch::new(memory.allot(params::best_path::MEMORY_PERCENT))),
    ]
}

/// A search that takes turns with the others, in rounds of counted work.
///
/// In each round the portfolio asks every search for its [`demand`](Self::demand), deals out the
/// threads, runs the [`tasks`](Self::tasks), merges what they found, and lets the searches that ran
/// [`conclude`](Self::conclude). Most instances are settled before a search gets a turn, so a new
/// one allocates nothing.
trait Search: Send {
    /// What it asks of the next round.
    fn demand(&self, round: &Round<'_>) -> Demand;

    /// At most one task for each of the `threads` that it was dealt. A task offers what it finds to
    /// its incumbent, and returns when its meter says to pause.
    fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        threads: usize,
        seeds: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>>;

    /// Asked first where it was dealt all threads: it may then run the round by itself, on these
    /// meters. Returns whether it has.
    fn run_whole_round(
        &mut self,
        _round: Round<'_>,
        _incumbent: &mut Incumbent,
        _meters: &mut [Meter<'_>],
    ) -> bool {
        false
    }

    /// Ends a round in which its tasks did `work`. Returns a bound that it has proved, or 0: no plan
    /// of its kind is below both that bound and the incumbent.
    fn conclude(&mut self, _work: u64) -> u64 {
        0
    }

    /// The jobs that it has not ruled out, where it knows that: if some plan of its kind is below
    /// `upper_bound`, then a best one has only these. The reductions delete the others for all.
    fn jobs_in_play(&self, _upper_bound: u64) -> Option<JobSet> {
        None
    }

    /// Whether it could still end with a proof, given the time but no more memory.
    fn can_prove(&self, _round: &Round<'_>) -> bool {
        false
    }
}

/// How things stand at the start of a round, for one search and its kind of schedule.
#[derive(Clone, Copy)]
struct Round<'a> {
    instance: &'a ScaledInstance<'a>,
    kind: ScheduleKind,
    /// The newest reduced graph.
    reduced: &'a Arc<ReducedGraph>,
    /// No plan is below this.
    lower_bound: u64,
    /// The makespan of the incumbent.
    upper_bound: u64,
    /// Whether the last improvement of the incumbent lies far back.
    is_stagnating: bool,
    /// Whether another search was the last to raise the lower bound.
    is_behind: bool,
    /// Whether no search has raised the lower bound for most of the run.
    is_bound_stalled: bool,
    /// Whether the incumbent's path is the only one left. The flow shop solver then has it.
    is_one_path_left: bool,
    /// The jobs on the path of the incumbent.
    jobs: usize,
    /// The work of all searches so far.
    work: u64,
    /// The threads of all searches together.
    threads: usize,
}

impl Round<'_> {
    /// Whether the reduced graph holds every plan that is better than the incumbent.
    fn has_all_plans(&self) -> bool {
        self.reduced.upper_bound >= self.upper_bound
    }

    /// Whether the line has rules, and so many jobs that simple moves make poor schedules.
    fn has_long_line(&self) -> bool {
        self.instance.line().is_some() && self.jobs >= params::portfolio::LEAST_JOBS_OF_LONG_LINE
    }
}

/// What a search asks of a round.
#[derive(Clone, Copy, Debug, Default)]
struct Demand {
    /// Its weight beside the other searches for the same kind of schedule.
    share: f64,
    /// The most threads that it has the use and the memory for.
    most_threads: usize,
}

/// The best plan of a kind, and the bounds.
pub(crate) fn search(
    instance: &ScaledInstance<'_>,
    routes: &Routes,
    start: Option<ScaledPlan>,
    kind: ScheduleKind,
    limits: &Limits,
) -> ScaledResult {
    let incumbent = first_plans(instance, routes, start, &mut limits.meter(u64::MAX));
    if instance.rules().line.order == Order::Fixed {
        return search_in_fixed_order(instance, incumbent, routes.lower_bound, limits);
    }
    let presolved = presolve(instance, incumbent, routes.lower_bound, kind, limits);
    let mut portfolio = Portfolio::new(instance, presolved, kind, limits);
    let standing = |portfolio: &Portfolio<'_>| {
        standing(instance, portfolio.incumbent().makespan(kind), portfolio.lower_bound(kind))
    };
    let stopped_by = limits.drive(&mut portfolio, standing, |portfolio| portfolio.step(limits));
    ScaledResult {
        best: portfolio.incumbent().best(kind).clone(),
        lower_bound: portfolio.lower_bound(kind),
        permutation_bound: portfolio.lower_bound(ScheduleKind::Permutation),
        stopped_by,
    }
}

fn search_in_fixed_order(
    instance: &ScaledInstance<'_>,
    incumbent: Incumbent,
    first_bound: u64,
    limits: &Limits,
) -> ScaledResult {
    type State<'a> = (FixedOrderSearch<'a>, Incumbent);
    let search = FixedOrderSearch::new(
        instance,
        instance.graph(),
        Margins::default(),
        limits.memory_limit(),
    );
    let lower_bound =
        |(search, best): &State<'_>| search.lower_bound().max(first_bound).min(best.upper_bound());
    let standing = |state: &State<'_>| {
        let standing = standing(instance, state.1.upper_bound(), lower_bound(state));
        Standing {
            is_finished: standing.is_finished || state.0.is_finished(state.1.upper_bound()),
            ..standing
        }
    };
    let mut state = (search, incumbent);
    let stopped_by = limits.drive(&mut state, standing, |(search, best)| {
        search.step(best, &mut limits.meter(u64::MAX))
    });
    let (lower_bound, best) =
        (lower_bound(&state), state.1.best(ScheduleKind::Permutation).clone());
    ScaledResult { best, lower_bound, permutation_bound: lower_bound, stopped_by }
}

fn standing(instance: &ScaledInstance<'_>, best: u64, lower_bound: u64) -> Standing {
    let scale = instance.table().scale();
    Standing {
        best: scale.to_f64(best),
        lower_bound: scale.to_f64(lower_bound.saturating_sub(instance.rounding_slack())),
        is_finished: lower_bound == best,
    }
}
