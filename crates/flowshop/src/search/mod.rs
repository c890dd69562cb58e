//! The searches, on whole ticks, and the portfolio that runs them side by side.
//!
//! To add a search, write a file that implements [`Search`], put its settings in `params/`, and add a
//! line to [`Instance::enlist`]. Most searches need only a kernel for one of three drivers: a
//! [`local_search::Walk`], a [`beam::BeamTree`], or a [`tree::TreeSearch`] for a branch and bound.

mod beam;
mod bidirectional;
mod failure_directed;
mod first_schedule;
mod forward;
mod incumbent;
mod iterated_greedy;
mod kind;
pub(crate) mod line;
mod local_search;
mod non_permutation_greedy;
mod opening;
pub(crate) mod pivots;
mod portfolio;
mod ranking;
mod statistics;
pub(crate) mod tour;
pub(crate) mod tree;

use anytime::search::Task;
use fastrand::Rng;
use pathshop_simd::Word;
pub use shop_model::scaled::{MachineGroups, ScheduleKind, share_outer_orders};

use self::beam::{BeamSearch, PlainTree};
pub(crate) use self::bidirectional::Bidirectional;
pub(crate) use self::failure_directed::FailureDirected;
pub(crate) use self::forward::{Backward, Forward};
pub use self::incumbent::Incumbent;
use self::iterated_greedy::IteratedGreedy;
pub(crate) use self::iterated_greedy::descend;
pub(crate) use self::kind::{ByKind, horizon_for};
use self::local_search::LocalSearch;
use self::non_permutation_greedy::NonPermutationGreedy;
pub(crate) use self::non_permutation_greedy::{Missing, PassingRepair};
pub(crate) use self::opening::{Known, Opening};
use self::pivots::PivotSearch;
use self::portfolio::Roster;
pub(crate) use self::portfolio::{Goal, Portfolio};
pub(crate) use self::ranking::Ranking;
use self::statistics::Statistics;
use self::tree::{Exhaustive, Probing};
use crate::Algorithm;
use crate::kernel::Times;

/// What a portfolio searches: plain times in some word, a line with rules, or its tours.
pub(crate) trait Instance: Send + Sync + Sized {
    fn jobs(&self) -> usize;
    fn machines(&self) -> usize;
    /// Whether jobs tend to be long or short on all machines alike, where some search asks that.
    fn is_job_correlated(&self) -> bool {
        false
    }
    /// The list of its searches. Among those that are owed the same work, the earlier goes first.
    fn enlist(roster: &mut Roster<'_, Self>);
}

impl<W: Word> Instance for Times<W> {
    fn jobs(&self) -> usize {
        self.jobs()
    }

    fn machines(&self) -> usize {
        self.machines()
    }

    fn is_job_correlated(&self) -> bool {
        // Only the searches for few jobs ask, so a large instance is spared the passes over it.
        self.jobs() <= crate::params::forward::MOST_JOBS && statistics::are_job_correlated(self)
    }

    fn enlist(roster: &mut Roster<'_, Self>) {
        roster.add::<LocalSearch<IteratedGreedy<W>>>();
        roster.add::<BeamSearch<PlainTree<W>>>();
        roster.add::<LocalSearch<NonPermutationGreedy<W>>>();
        roster.add::<Exhaustive<Bidirectional<W>>>();
        roster.add::<Probing<Bidirectional<W>>>();
        roster.add::<Exhaustive<Forward<W>>>();
        roster.add::<Probing<Forward<W>>>();
        roster.add::<Exhaustive<Backward<W>>>();
        roster.add::<Probing<Backward<W>>>();
        roster.add::<Exhaustive<FailureDirected<W>>>();
        roster.add::<Probing<FailureDirected<W>>>();
        roster.add::<Exhaustive<Ranking<W>>>();
        roster.add::<Probing<Ranking<W>>>();
        roster.add::<PivotSearch<true>>();
        roster.add::<PivotSearch<false>>();
    }
}

/// A search that takes turns with the others, in rounds of counted work.
///
/// In each round the portfolio asks every search for its [`demand`](Self::demand), deals out the
/// threads, runs the [`tasks`](Self::tasks), merges what they found, and lets the searches that ran
/// [`conclude`](Self::conclude).
trait Search<I: Instance>: Send {
    /// What is true of the search on every instance.
    fn profile() -> Profile
    where
        Self: Sized;

    /// A search that may take `memory` bytes. Most instances are settled before it gets a turn, so
    /// it should allocate nothing yet.
    fn new(times: &I, memory: usize) -> Self
    where
        Self: Sized;

    /// What it asks of the next round.
    fn demand(&self, round: &Round<'_, I>) -> Demand;

    /// One task for each of the `threads` that it was dealt, at least one. A task offers what it
    /// finds to its incumbent, and returns when its meter says to pause.
    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, I>,
        threads: usize,
        seeds: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>>;

    /// Ends a round in which it ran. Returns a lower bound that it has proved for its kind of
    /// schedule, or 0. A search that has excluded everything of use returns `upper_bound`.
    fn conclude(&mut self, _upper_bound: u64, _statistics: &mut Statistics) -> u64 {
        0
    }

    /// Whether it would end with a proof, given the time.
    fn prospect(&self) -> Prospect {
        Prospect::NoProof
    }
}

/// What is true of a search on every instance.
#[derive(Clone, Copy, Debug)]
struct Profile {
    /// The name under which it runs without the others.
    algorithm: Algorithm,
    /// The schedules that it looks among, and so those for which its bounds hold.
    kind: ScheduleKind,
    /// Its share of the memory limit.
    memory_percent: u32,
}

/// How things stand at the start of a round, for one kind of schedule.
struct Round<'a, I> {
    times: &'a I,
    /// No schedule is below this.
    lower_bound: u64,
    /// Only a schedule below this is of use.
    upper_bound: u64,
    /// The most threads that all searches together may ever have. The first rounds have a single one.
    most_threads: usize,
    statistics: &'a Statistics,
}

impl<I> Clone for Round<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I> Copy for Round<'_, I> {}

/// What a search asks of a round.
#[derive(Clone, Copy, Debug, Default)]
struct Demand {
    /// Its weight beside the other searches for the same kind of schedule.
    share: f64,
    /// The most threads that it has the use and the memory for.
    most_threads: usize,
}

/// Whether a search would end with a proof, given the time. The better prospect is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    /// It is a heuristic, or not made for an instance of this size.
    NoProof,
    /// It would, but for the memory limit.
    OutOfMemory,
    Proof,
}
