//! All the searches on one incumbent, in rounds of counted work.
//!
//! Where machines may differ in job order, two problems are searched side by side: that one, and
//! the one with permutation schedules only. The second is far quicker, its plans count for the first,
//! and its bound tells the user what one job order can achieve. The rounds are those of
//! [`anytime::search::Scheduler`], which makes a run repeatable.

use anytime::search::{Claim, Limits, MemoryPlan, Meter, Scheduler, run_round};
use fastrand::Rng;
use flowshop::subproblem::ScheduleKind::{self, NonPermutation, Permutation};

use super::last_path::LastPath;
use super::presolve::Presolved;
use super::reduction::Reduction;
use super::subproblem::PathSubproblem;
use super::{Demand, Incumbent, Round, Search, enlist};
use crate::params::portfolio as params;
use crate::scaled::ScaledInstance;

/// The state of the search after the presolve.
pub(super) struct Portfolio<'a> {
    instance: &'a ScaledInstance<'a>,
    presolved: Presolved,
    /// The permutation problem, and then the non-permutation problem if that is asked for. So the
    /// last is always the one that was asked.
    problems: Vec<ProblemSearch>,
    last_path: Option<LastPath>,
    /// The bytes for the flow shop of the last path.
    last_path_memory: usize,
    scheduler: Scheduler<Member>,
    seeds: Rng,
}

/// A search, by its places in the lists.
#[derive(Clone, Copy, PartialEq)]
struct Member {
    problem: usize,
    search: usize,
}

/// The searches for one kind of schedule.
struct ProblemSearch {
    state: ProblemState,
    searches: Vec<Box<dyn Search>>,
}

/// What the searches for one kind of schedule share.
struct ProblemState {
    kind: ScheduleKind,
    reduction: Reduction,
    /// No plan of this kind is below both this and the incumbent.
    lower_bound: u64,
    /// Who last raised that bound, other than a reduction.
    leader: Option<Leader>,
    /// The work when that bound last rose.
    raised_at: u64,
    /// The work at the last improvement of the incumbent.
    improved_at: u64,
    /// The work after which the graph is reduced again.
    next_reduction_at: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Leader {
    /// A search, by its place in the list.
    Search(usize),
    LastPath,
}

impl ProblemState {
    fn raise_bound(&mut self, proved: u64, by: Leader) {
        if proved > self.lower_bound {
            (self.lower_bound, self.leader) = (proved, Some(by));
        }
    }
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(
        instance: &'a ScaledInstance<'a>,
        presolved: Presolved,
        asked: ScheduleKind,
        limits: &Limits,
    ) -> Self {
        let kinds: &[ScheduleKind] =
            if asked == Permutation { &[Permutation] } else { &[Permutation, NonPermutation] };
        let mut memory = MemoryPlan::new(limits.memory_limit());
        let last_path_memory = memory.allot(params::LAST_PATH_MEMORY_PERCENT);
        let memory_each = memory.rest() / kinds.len();
        let problem = |&kind| {
            let mut memory = MemoryPlan::new(memory_each);
            let state = ProblemState {
                kind,
                reduction: Reduction::new(kind, &mut memory),
                lower_bound: presolved.lower_bound,
                leader: None,
                raised_at: 0,
                improved_at: 0,
                next_reduction_at: 0,
            };
            ProblemSearch { state, searches: enlist(&mut memory) }
        };
        Self {
            instance,
            problems: kinds.iter().map(problem).collect(),
            presolved,
            last_path: None,
            last_path_memory,
            scheduler: Scheduler::default(),
            seeds: Rng::with_seed(limits.seed()),
        }
    }

    pub(super) fn incumbent(&self) -> &Incumbent {
        &self.presolved.incumbent
    }

    /// No plan of this kind is below this. It is at most the makespan of the incumbent.
    pub(super) fn lower_bound(&self, kind: ScheduleKind) -> u64 {
        // A bound for non-permutation schedules holds for permutation schedules too.
        let states = self.problems.iter().map(|problem| &problem.state);
        let relevant = states.filter(|state| [kind, NonPermutation].contains(&state.kind));
        let bounds =
            relevant.map(|state| state.lower_bound.min(self.incumbent().makespan(state.kind)));
        bounds.max().unwrap_or(0)
    }

    /// Reduces a graph, or runs one round. Returns false where the memory forbids a proof, and the
    /// incumbent has stopped improving.
    pub(super) fn step(&mut self, limits: &Limits) -> bool {
        let (work_before, incumbent_before) = (limits.work(), self.incumbent().clone());
        let bounds_before: Vec<u64> = self.problems.iter().map(|it| it.state.lower_bound).collect();
        let threads = self.scheduler.threads(limits.threads());
        let due = (0..self.problems.len()).find(|&problem| self.is_reduction_due(problem));
        let can_go_on = if let Some(problem) = due {
            let meter = &mut limits.meter(u64::MAX);
            self.reduce(problem, meter);
            if problem + 1 == self.problems.len() {
                self.notice_last_path(meter);
            }
            true
        } else if self.last_path.is_some() {
            self.share_with_last_path(&mut limits.meters(threads, u64::MAX))
        } else {
            self.round(&mut limits.meters(threads, u64::MAX));
            self.can_prove() || !self.scheduler.is_stagnating(self.asked().improved_at)
        };
        limits.charge(params::WORK_PER_STEP);
        self.scheduler.add_work(limits.work() - work_before);

        let work = self.scheduler.work();
        for (index, ProblemSearch { state, .. }) in self.problems.iter_mut().enumerate() {
            if due == Some(index) {
                state.next_reduction_at =
                    params::next_reduction_at(work, limits.work() - work_before);
            }
            if self.presolved.incumbent.makespan(state.kind) < incumbent_before.makespan(state.kind)
            {
                state.improved_at = work;
            }
            if state.lower_bound > bounds_before[index] {
                state.raised_at = work;
            }
        }
        can_go_on
    }

    fn asked(&self) -> &ProblemState {
        &self.problems[self.problems.len() - 1].state
    }

    fn is_open(&self, kind: ScheduleKind) -> bool {
        self.lower_bound(kind) < self.incumbent().makespan(kind)
    }

    fn is_reduction_due(&self, problem: usize) -> bool {
        let state = &self.problems[problem].state;
        self.last_path.is_none()
            && self.is_open(state.kind)
            && self.scheduler.work() >= state.next_reduction_at
    }

    fn reduce(&mut self, problem: usize, meter: &mut Meter<'_>) {
        let ProblemSearch { state, searches } = &mut self.problems[problem];
        let upper_bound = self.presolved.incumbent.makespan(state.kind);
        let in_play = searches.iter().find_map(|search| search.jobs_in_play(upper_bound));
        let proved = state.reduction.refine(
            self.instance,
            &mut self.presolved,
            in_play.as_ref(),
            self.scheduler.work(),
            meter,
        );
        state.lower_bound = state.lower_bound.max(proved);
    }

    /// Hands the incumbent's path to the flow shop solver, if the reductions have left no other.
    fn notice_last_path(&mut self, meter: &mut Meter<'_>) {
        let (kind, incumbent) = (self.asked().kind, self.incumbent());
        let (graph, other_paths) = match self.asked().reduction.graph() {
            Some(reduced) if reduced.upper_bound >= incumbent.makespan(kind) => {
                (&reduced.graph, reduced.upper_bound)
            }
            _ => (&self.presolved.graph, incumbent.makespan(Permutation)),
        };
        let best = incumbent.best(kind);
        if self.is_open(kind) && self.instance.is_only_path(graph, &best.jobs) && meter.running() {
            let subproblem =
                PathSubproblem::improving(self.instance, best, kind, self.last_path_memory, meter);
            self.last_path = Some(LastPath::new(subproblem, other_paths));
        }
    }

    /// Gives the round to the flow shop of the last path, or now and then to the other searches.
    fn share_with_last_path(&mut self, meters: &mut [Meter<'_>]) -> bool {
        let others_share: f64 = self.claims(meters.len()).iter().map(|claim| claim.share).sum();
        let is_others_turn =
            self.last_path.as_ref().is_some_and(|last| last.should_yield(others_share));
        if is_others_turn {
            self.round(meters);
        }
        let last = self.last_path.as_mut().expect("one path is left");
        if is_others_turn {
            last.note_others_round(others_share, meters);
            return true;
        }
        let can_go_on = last.advance(others_share, &mut self.presolved.incumbent, meters);
        for ProblemSearch { state, .. } in &mut self.problems {
            state.raise_bound(last.lower_bound(state.kind), Leader::LastPath);
        }
        can_go_on
    }

    /// Runs one round, with a thread for each meter.
    fn round(&mut self, meters: &mut [Meter<'_>]) {
        let threads = meters.len();
        let claims = self.claims(threads);
        let dealt = self.scheduler.deal(threads, &claims);
        let threads_of = |member: Member| {
            claims.iter().position(|claim| claim.kind == member).map_or(0, |claim| dealt[claim])
        };
        let outlooks: Vec<Outlook> =
            (0..self.problems.len()).map(|p| self.outlook(p, threads)).collect();

        if let Some(member) = claims.iter().map(|it| it.kind).find(|&it| threads_of(it) == threads)
            && let ProblemSearch { state, searches } = &mut self.problems[member.problem]
            && let Some(round) = outlooks[member.problem].round(self.instance, state, member.search)
            && searches[member.search].run_whole_round(round, &mut self.presolved.incumbent, meters)
        {
            let proved = searches[member.search].conclude(meters.iter().map(Meter::used).sum());
            return state.raise_bound(proved, Leader::Search(member.search));
        }

        let (mut tasks, mut owners) = (Vec::with_capacity(threads), Vec::with_capacity(threads));
        for (problem, ProblemSearch { state, searches }) in self.problems.iter_mut().enumerate() {
            for (index, search) in searches.iter_mut().enumerate() {
                let member = Member { problem, search: index };
                if threads_of(member) > 0
                    && let Some(round) = outlooks[problem].round(self.instance, state, index)
                {
                    tasks.extend(search.tasks(round, threads_of(member), &mut self.seeds));
                    owners.resize(tasks.len(), member);
                }
            }
        }
        let quota = self.scheduler.quota(params::LEAST_ROUND_WORK);
        let work = run_round(tasks, &mut self.presolved.incumbent, meters, quota);

        for member in claims.iter().map(|claim| claim.kind).filter(|&member| threads_of(member) > 0)
        {
            let own_tasks = owners.iter().zip(&work).filter(|(owner, _)| **owner == member);
            let ProblemSearch { state, searches } = &mut self.problems[member.problem];
            let proved = searches[member.search].conclude(own_tasks.map(|(_, work)| work).sum());
            state.raise_bound(proved, Leader::Search(member.search));
        }
    }

    /// What each search of an open problem asks of the next round.
    fn claims(&self, threads: usize) -> Vec<Claim<Member>> {
        let mut claims = Vec::new();
        for (problem, ProblemSearch { state, searches }) in self.problems.iter().enumerate() {
            let is_asked = problem + 1 == self.problems.len();
            if !self.is_open(state.kind) || self.last_path.is_some() && !is_asked {
                continue;
            }
            let outlook = self.outlook(problem, threads);
            let demand = |(index, search): (usize, &dyn Search)| {
                let round = outlook.round(self.instance, state, index);
                round.map_or_else(Demand::default, |round| search.demand(&round))
            };
            let demands: Vec<Demand> =
                searches.iter().map(Box::as_ref).enumerate().map(demand).collect();
            let total: f64 = demands.iter().map(|demand| demand.share).sum();
            let weight = match (is_asked, outlook.is_stagnating) {
                (true, _) => 1.0,
                (false, false) => params::IMPROVING_PERMUTATION_WEIGHT,
                (false, true) => params::STAGNATING_PERMUTATION_WEIGHT,
            };
            // Beside the last path, the shares keep their own sizes.
            let factor =
                if self.last_path.is_some() || total == 0.0 { 1.0 } else { weight / total };
            for (search, Demand { share, most_threads }) in demands.into_iter().enumerate() {
                let share = if most_threads == 0 { 0.0 } else { factor * share };
                let kind = Member { problem, search };
                claims.push(Claim { kind, share, most_threads, fills_rounds: true });
            }
        }
        claims
    }

    /// Whether some search could still prove the problem that was asked, within its memory.
    fn can_prove(&self) -> bool {
        let problem = self.problems.len() - 1;
        let (ProblemSearch { state, searches }, outlook) =
            (&self.problems[problem], self.outlook(problem, 1));
        let can_prove = |(index, search): (usize, &dyn Search)| {
            outlook.round(self.instance, state, index).is_some_and(|round| search.can_prove(&round))
        };
        let has_all_plans = state
            .reduction
            .graph()
            .is_some_and(|reduced| reduced.upper_bound >= outlook.upper_bound);
        // A graph that only lacked the time will be larger after the next reduction.
        let will_grow = !has_all_plans && !state.reduction.is_out_of_memory();
        !self.is_open(state.kind)
            || will_grow
            || searches.iter().map(Box::as_ref).enumerate().any(can_prove)
    }

    fn outlook(&self, problem: usize, threads: usize) -> Outlook {
        let state = &self.problems[problem].state;
        Outlook {
            lower_bound: self.lower_bound(state.kind),
            upper_bound: self.incumbent().makespan(state.kind),
            is_stagnating: self.scheduler.is_stagnating(state.improved_at),
            is_one_path_left: self.last_path.is_some(),
            jobs: self.incumbent().best(state.kind).jobs.len(),
            work: self.scheduler.work(),
            threads,
        }
    }
}

/// The figures of a [`Round`] that all searches of one problem share.
struct Outlook {
    lower_bound: u64,
    upper_bound: u64,
    is_stagnating: bool,
    is_one_path_left: bool,
    jobs: usize,
    work: u64,
    threads: usize,
}

impl Outlook {
    /// The round as one search sees it; `None` while there is no reduced graph to search.
    fn round<'a>(
        &self,
        instance: &'a ScaledInstance<'a>,
        state: &'a ProblemState,
        search: usize,
    ) -> Option<Round<'a>> {
        let Self { lower_bound, upper_bound, is_stagnating, is_one_path_left, jobs, work, threads } =
            *self;
        Some(Round {
            instance,
            kind: state.kind,
            reduced: state.reduction.graph()?,
            lower_bound,
            upper_bound,
            is_stagnating,
            is_behind: state.leader.is_some_and(|leader| leader != Leader::Search(search)),
            is_bound_stalled: work > params::STALL_FACTOR * state.raised_at,
            is_one_path_left,
            jobs,
            work,
            threads,
        })
    }
}
