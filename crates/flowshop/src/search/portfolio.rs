//! All the searches on one incumbent, in rounds of counted work.
//!
//! No one search is best everywhere, so they take turns, and the work goes to the heuristics while
//! they improve and to an exact search while it advances. The rounds are those of
//! [`anytime::search::Scheduler`], which makes a run repeatable.

use anytime::search::{Claim, MemoryPlan, Meter, Scheduler, gap, run_round};
use fastrand::Rng;
use pathshop_simd::Word;
use ticks::Table;

use super::ScheduleKind::{NonPermutation, Permutation};
use super::{
    ByKind, Demand, Incumbent, Instance, Known, Opening, Prospect, Round, ScheduleKind, Search,
    Statistics,
};
use crate::Algorithm;
use crate::kernel::Times;
use crate::params::portfolio as params;

/// What a portfolio is asked to do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub(crate) kind: ScheduleKind,
    /// [`Algorithm::Auto`] for all searches, or the name of those that run alone.
    pub(crate) algorithm: Algorithm,
    /// The bytes that the searches may take together.
    pub(crate) memory: usize,
}

/// The state of a search for the best schedule.
pub(crate) struct Portfolio<I> {
    times: I,
    kind: ScheduleKind,
    members: Vec<Member<I>>,
    known: Known,
    opening: Opening<I>,
    /// The work at the last improvement of each kind of schedule.
    improved_at: ByKind<u64>,
    statistics: Statistics,
    /// It knows each member by its place in `members`.
    scheduler: Scheduler<usize>,
    seeds: Rng,
}

struct Member<I> {
    algorithm: Algorithm,
    kind: ScheduleKind,
    search: Box<dyn Search<I>>,
}

/// Collects the searches that a [`Goal`] calls for, and gives each its memory.
pub(crate) struct Roster<'a, I> {
    pub(super) times: &'a I,
    goal: Goal,
    memory: MemoryPlan,
    members: Vec<Member<I>>,
}

impl<I: Instance> Roster<'_, I> {
    pub(super) fn add<S: Search<I> + 'static>(&mut self) {
        self.add_within::<S>(S::profile().memory_percent);
    }

    /// Adds a search with another share of the memory than its usual one.
    pub(super) fn add_within<S: Search<I> + 'static>(&mut self, memory_percent: u32) {
        let (profile, goal) = (S::profile(), self.goal);
        let memory = self.memory.allot(memory_percent);
        let is_named = [Algorithm::Auto, profile.algorithm].contains(&goal.algorithm);
        // A permutation schedule counts in either problem.
        if is_named && [Permutation, goal.kind].contains(&profile.kind) {
            let search = Box::new(S::new(self.times, memory));
            self.members.push(Member { algorithm: profile.algorithm, kind: profile.kind, search });
        }
    }
}

impl<W: Word> Portfolio<Times<W>> {
    /// Makes a first schedule whatever the meter says, and better ones and bounds as it allows.
    pub(crate) fn for_table(
        table: &Table,
        goal: Goal,
        incumbent: Incumbent,
        meter: &mut Meter<'_>,
    ) -> Self {
        assert!(goal.kind == Permutation || table.columns() > 3, "see `ScheduleKind::to_search`");
        let times = Times::new(table);
        let (known, opening) =
            super::first_schedule::start(table, &times, goal.kind, incumbent, meter);
        Self::new(times, goal, known, opening, meter)
    }
}

impl<I: Instance> Portfolio<I> {
    /// Starts from a known schedule, and takes the steps of the opening as far as the meter allows.
    pub(crate) fn new(
        times: I,
        goal: Goal,
        mut known: Known,
        mut opening: Opening<I>,
        meter: &mut Meter<'_>,
    ) -> Self {
        opening.advance(&times, &mut known, meter);
        let memory = MemoryPlan::new(goal.memory);
        let mut roster = Roster { times: &times, goal, memory, members: Vec::new() };
        if known.is_open(goal.kind) {
            I::enlist(&mut roster);
        }
        Self {
            kind: goal.kind,
            members: roster.members,
            known,
            opening,
            improved_at: ByKind::default(),
            statistics: Statistics::new(&times),
            scheduler: Scheduler::default(),
            seeds: Rng::with_seed(meter.limits().seed()),
            times,
        }
    }

    /// The best schedules and bounds so far.
    pub(crate) fn known(&self) -> &Known {
        &self.known
    }

    /// From now on looks only below `cut_off`.
    pub(crate) fn lower_cut_off(&mut self, cut_off: u64) {
        self.known.incumbent.lower_cut_off(cut_off);
    }

    /// The work of its rounds, once the opening is over.
    pub(crate) fn work_since_opening(&self) -> Option<u64> {
        self.opening.is_over().then(|| self.scheduler.work())
    }

    /// Whether no search has anything left to look for.
    pub(crate) fn is_finished(&self) -> bool {
        !self.known.is_open(self.kind)
            || !self.members.iter().any(|member| self.known.is_open(member.kind))
    }

    /// How many of the `available` threads the next round can use.
    pub(crate) fn threads(&self, available: usize) -> usize {
        self.scheduler.threads(available)
    }

    /// Runs one round, with a thread for each meter.
    ///
    /// Returns false where the memory forbids a proof, and the heuristics have stopped improving.
    pub(crate) fn round(&mut self, meters: &mut [Meter<'_>]) -> bool {
        if !self.opening.is_over() {
            let Self { opening, times, known, .. } = self;
            meters[0].within(params::OPENING_WORK, |meter| opening.advance(times, known, meter));
            return true;
        }
        let provers = self.members.iter().filter(|member| member.kind == NonPermutation);
        self.statistics.non_permutation_provers =
            provers.filter(|member| member.search.prospect() == Prospect::Proof).count();
        let (threads, most_threads) =
            (meters.len(), meters[0].limits().threads().max(meters.len()));
        let dealt = self.scheduler.deal(threads, &self.claims());
        let rounds = rounds(&self.times, &self.known, &self.statistics);
        let mut tasks = Vec::with_capacity(threads);
        for (member, &count) in self.members.iter_mut().zip(&dealt).filter(|(_, n)| **n > 0) {
            let round = Round { most_threads, ..rounds[member.kind] };
            tasks.extend(member.search.tasks(round, count, &mut self.seeds));
        }
        if tasks.is_empty() {
            return false;
        }

        let before = ByKind::from_fn(|kind| self.known.incumbent.makespan(kind));
        let least_work =
            params::LEAST_WORK_PER_OPERATION * (self.times.jobs() * self.times.machines()) as u64;
        let quota = self.scheduler.quota(least_work);
        let work = run_round(tasks, &mut self.known.incumbent, meters, quota);
        self.scheduler.add_work(work.iter().sum());
        self.collect_bounds(&dealt);
        self.update_statistics(before);
        !(self.statistics.is_stagnating[self.kind] && self.prospect() == Prospect::OutOfMemory)
    }

    /// What each member asks of the next round.
    fn claims(&self) -> Vec<Claim<usize>> {
        let rounds = rounds(&self.times, &self.known, &self.statistics);
        let claim = |(index, member): (usize, &Member<I>)| {
            let Demand { share, most_threads } = if self.known.is_open(member.kind) {
                member.search.demand(&rounds[member.kind])
            } else {
                Demand::default()
            };
            let fills_rounds = member.algorithm == Algorithm::BranchAndBound
                && self.statistics.work > params::WORK_BEFORE_FILLING_ROUNDS;
            Claim { kind: index, share, most_threads, fills_rounds }
        };
        let mut claims: Vec<_> = self.members.iter().enumerate().map(claim).collect();

        // The searches for permutations share one weight beside those for non-permutations.
        let weight = if self.statistics.is_stagnating.permutation {
            params::STAGNATING_PERMUTATION_WEIGHT
        } else {
            params::IMPROVING_PERMUTATION_WEIGHT
        };
        let is_permutation = |claim: &Claim<usize>| self.members[claim.kind].kind == Permutation;
        let total: f64 = claims.iter().filter(|c| is_permutation(c)).map(|c| c.share).sum();
        for claim in claims.iter_mut().filter(|claim| is_permutation(claim) && total > 0.0) {
            claim.share *= weight / total;
        }
        claims
    }

    /// Notes the round's work, and which makespans fell from those `before` it.
    fn update_statistics(&mut self, before: ByKind<u64>) {
        self.statistics.work = self.scheduler.work();
        let upper_bound = self.known.incumbent.upper_bound(NonPermutation) as f64;
        self.statistics.non_permutation_gap =
            gap(upper_bound, self.known.lower_bounds.non_permutation as f64);
        for kind in [Permutation, NonPermutation] {
            if self.known.incumbent.makespan(kind) < before[kind] {
                self.improved_at[kind] = self.scheduler.work();
            }
            self.statistics.is_stagnating[kind] =
                self.scheduler.is_stagnating(self.improved_at[kind]);
        }
        self.statistics.is_refuting = self.statistics.is_stagnating[self.kind]
            && self.known.incumbent.makespan(self.kind)
                > self.known.incumbent.upper_bound(self.kind);
    }

    /// Takes the lower bounds from the members that were `dealt` a thread.
    fn collect_bounds(&mut self, dealt: &[usize]) {
        for (member, _) in self.members.iter_mut().zip(dealt).filter(|(_, count)| **count > 0) {
            let upper_bound = self.known.incumbent.upper_bound(member.kind);
            let proved = member.search.conclude(upper_bound, &mut self.statistics);
            assert!(proved <= upper_bound, "a bound above a known schedule");
            self.known.raise_bound(member.kind, proved);
        }
        let ByKind { permutation, non_permutation } = &mut self.known.lower_bounds;
        *permutation = (*permutation).max(*non_permutation);
    }

    /// The best prospect of a proof for the problem that was asked.
    fn prospect(&self) -> Prospect {
        let members = self.members.iter().filter(|member| member.kind == self.kind);
        members.map(|member| member.search.prospect()).max().unwrap_or(Prospect::NoProof)
    }
}

/// How things stand for each kind of schedule, on one thread.
fn rounds<'a, I>(
    times: &'a I,
    Known { incumbent, lower_bounds }: &Known,
    statistics: &'a Statistics,
) -> ByKind<Round<'a, I>> {
    ByKind::from_fn(|kind| Round {
        times,
        lower_bound: lower_bounds[kind],
        upper_bound: incumbent.upper_bound(kind),
        most_threads: 1,
        statistics,
    })
}
