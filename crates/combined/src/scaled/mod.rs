//! The problem and its plans in whole ticks, as the algorithms see them.

mod build;
mod caps;
mod layers;
mod plan;
mod precision;
mod shop;

use std::borrow::Cow;
use std::collections::HashSet;

use anytime::Stop;
use flowshop::subproblem::ScaledLine;
use flowshop::{Jobs, Schedule};
use minmax_path::search::{ArcId, Digraph, Direction, Goal, Length, ShortestPathTree};
pub(crate) use pivots::{JobId, JobTimes};
use ticks::Table;

pub(crate) use self::caps::{ScaledCap, excesses};
pub(crate) use self::plan::ScaledPlan;
use crate::rules::PlanRules;
use crate::{Plan, Problem};

/// A problem's graph under its rules, with one arc for each way to use a job. An arc's weights are
/// the [`JobTimes::times`] of its job, and then its [excess](caps) for each cap.
///
/// The searches delete arcs and renumber the rest, so an [`ArcId`] means something in one graph
/// only. A [`JobId`] is the same everywhere.
pub(crate) struct ScaledInstance<'a> {
    problem: Problem<'a>,
    rules: &'a PlanRules,
    /// All arcs of the network, unless their ticks had to round. Then only the `kept_arcs`.
    jobs: Cow<'a, Jobs>,
    kept_arcs: Option<Vec<usize>>,
    /// The same jobs, where the line has rules.
    line: Option<ScaledLine>,
    graph: Digraph,
    /// For each origin in the graph, its job; and with [`layers`], the place that it enters.
    job_of_origin: Vec<JobId>,
    entered_places: Vec<u32>,
    /// The capped weights, and the most excess that a path may have on each.
    caps: Vec<ScaledCap<'a>>,
    slacks: Vec<u64>,
}

/// What an algorithm ends with, in ticks.
pub(crate) struct ScaledResult {
    pub(crate) best: ScaledPlan,
    /// No plan of the problem that was asked is below this.
    pub(crate) lower_bound: u64,
    /// No plan with a permutation schedule is below this.
    pub(crate) permutation_bound: u64,
    pub(crate) stopped_by: Option<Stop>,
}

impl<'a> ScaledInstance<'a> {
    pub(crate) fn problem(&self) -> &Problem<'a> {
        &self.problem
    }

    pub(crate) fn rules(&self) -> &'a PlanRules {
        self.rules
    }

    pub(crate) fn graph(&self) -> &Digraph {
        &self.graph
    }

    /// The jobs with all their data.
    pub(crate) fn jobs(&self) -> &Jobs {
        &self.jobs
    }

    /// The processing times, a row for each job.
    pub(crate) fn table(&self) -> &Table {
        self.jobs.table()
    }

    /// The jobs with the rules of the line, if it has any.
    pub(crate) fn line(&self) -> Option<&ScaledLine> {
        self.line.as_ref()
    }

    pub(crate) fn caps(&self) -> &[ScaledCap<'a>] {
        &self.caps
    }

    /// For each cap, the most excess that a path may have.
    pub(crate) fn slacks(&self) -> &[u64] {
        &self.slacks
    }

    /// Whether a path's ticks can be within the caps while its true weights are not.
    pub(crate) fn has_rounded_caps(&self) -> bool {
        self.caps.iter().any(|cap| cap.is_rounded)
    }

    pub(crate) fn machines(&self) -> usize {
        self.table().columns()
    }

    /// The ticks by which a makespan in rounded ticks can lie above the true one.
    pub(crate) fn rounding_slack(&self) -> u64 {
        self.line.as_ref().map_or(0, ScaledLine::rounding_slack)
    }

    /// The largest of some totals, each raised by its offset, within the caps.
    pub(crate) fn goal(&self, offsets: Vec<u64>) -> Goal {
        Goal::with_offsets(offsets).with_caps(self.slacks.clone())
    }

    /// A job's times.
    pub(crate) fn times(&self, job: JobId) -> JobTimes<'_> {
        let row = job.index();
        self.line
            .as_ref()
            .map_or(JobTimes::plain(self.table().row(row)), |line| JobTimes::on(line, row))
    }

    /// The times of the job of an arc of this instance's graph, or of one derived from it.
    #[inline]
    pub(crate) fn times_of<'b>(&'b self, graph: &'b Digraph, arc: ArcId) -> JobTimes<'b> {
        match &self.line {
            Some(line) => JobTimes::on(line, self.job_of(graph, arc).index()),
            // These lie in the order in which most loops read them.
            None => JobTimes::plain(&graph.weights(arc)[..self.machines()]),
        }
    }

    /// A job's processing time on all machines together.
    pub(crate) fn total(&self, job: JobId) -> u64 {
        self.table().row(job.index()).iter().sum()
    }

    /// The jobs of the arcs with these origins. The path searches name arcs by their origins.
    pub(crate) fn jobs_at(&self, origins: &[u32]) -> Vec<JobId> {
        origins.iter().map(|&origin| self.job_of_origin[origin as usize]).collect()
    }

    /// The job of an arc of this instance's graph, or of one derived from it.
    #[inline]
    pub(crate) fn job_of(&self, graph: &Digraph, arc: ArcId) -> JobId {
        self.job_of_origin[graph.origin(arc) as usize]
    }

    /// The jobs of some arcs of such a graph.
    pub(crate) fn jobs_of(&self, graph: &Digraph, arcs: &[ArcId]) -> Vec<JobId> {
        arcs.iter().map(|&arc| self.job_of(graph, arc)).collect()
    }

    /// The number of a job's arc in the network.
    pub(crate) fn arc_of(&self, job: JobId) -> usize {
        self.kept_arcs.as_ref().map_or(job.index(), |arcs| arcs[job.index()])
    }

    pub(crate) fn arcs_of(&self, jobs: &[JobId]) -> Vec<usize> {
        jobs.iter().map(|&job| self.arc_of(job)).collect()
    }

    /// The jobs on these arcs of the network, unless one was left out as too long for a good plan.
    pub(crate) fn jobs_on(&self, arcs: &[usize]) -> Option<Vec<JobId>> {
        arcs.iter().map(|&arc| job_on(self.kept_arcs.as_deref(), arc)).collect()
    }

    /// Whether the jobs of a path of the graph keep the rules of the route. The graph sees to the
    /// bans and the order of the vias, which leaves the caps, and that no place comes twice.
    pub(crate) fn admits(&self, jobs: &[JobId]) -> bool {
        let is_within = |cap: &ScaledCap<'_>| {
            let weights = jobs.iter().map(|&job| cap.weight(self.arc_of(job)));
            let weight = weights.fold(0, u64::saturating_add);
            // Rounding took less than a tick from each arc.
            let is_in_doubt = cap.is_rounded && weight.saturating_add(jobs.len() as u64) > cap.most;
            let network = self.problem.network();
            weight <= cap.most
                && (!is_in_doubt || self.rules.broken_cap(network, &self.arcs_of(jobs)).is_none())
        };
        self.caps.iter().all(is_within) && (!self.is_layered() || self.is_simple(jobs))
    }

    /// Whether a walk with these jobs visits no place twice.
    pub(crate) fn is_simple(&self, jobs: &[JobId]) -> bool {
        let (mut place, mut visited) =
            (self.problem.source(), HashSet::from([self.problem.source()]));
        jobs.iter().all(|&job| {
            let arc = self.problem.network().arc(self.arc_of(job));
            place = if arc.from == place { arc.to } else { arc.from };
            visited.insert(place)
        })
    }

    /// The arcs of such a graph that have these jobs, from the source on, if it has them all.
    pub(crate) fn follow(&self, graph: &Digraph, jobs: &[JobId]) -> Option<Vec<ArcId>> {
        let with_job =
            |vertex, job| graph.leaving(vertex).filter(move |&arc| self.job_of(graph, arc) == job);
        let Some((&first, later)) = jobs.split_first() else { return Some(Vec::new()) };
        // A union of graphs has a job once in each, but they share only the source and the target.
        with_job(graph.source(), first).find_map(|mut arc| {
            let mut path = vec![arc];
            for &job in later {
                arc = with_job(graph.head(arc), job).next()?;
                path.push(arc);
            }
            Some(path)
        })
    }

    /// Whether such a graph has the path with these jobs, and no other job.
    pub(crate) fn is_only_path(&self, graph: &Digraph, jobs: &[JobId]) -> bool {
        // An undirected arc may be there in both directions.
        if !self.is_layered() && graph.arc_count() > 2 * jobs.len() {
            return false;
        }
        let mut all: Vec<JobId> = graph.arcs().map(|arc| self.job_of(graph, arc)).collect();
        all.sort_unstable();
        all.dedup();
        all.len() == jobs.len() && self.follow(graph, jobs).is_some()
    }

    /// The paper's bound (3) for the whole network: every path has a job whose total is at least
    /// this. It is the length of the bottleneck path.
    pub(crate) fn longest_job_bound(&self) -> u64 {
        let span = |arc| LongestArc(self.times_of(&self.graph, arc).span());
        let tree = ShortestPathTree::new(&self.graph, Direction::Forward, span);
        tree.distance[self.graph.target()].0
    }

    /// The plan with this path and these orders, timed with the true times.
    pub(crate) fn plan(&self, plan: &ScaledPlan) -> Plan {
        let arcs = self.arcs_of(&plan.jobs);
        let plan = match &self.line {
            Some(line) => {
                let schedule = Schedule::with_rules(
                    &self.problem.network().jobs(&arcs),
                    line.rules(),
                    &plan.orders[0],
                );
                Plan::with_schedule(
                    &self.problem,
                    schedule.expect("the order holds each job once"),
                    arcs,
                )
            }
            None => {
                Plan::new(&self.problem, arcs, plan.orders.iter().cycle().take(self.machines()))
            }
        };
        plan.expect("the algorithms make valid plans")
    }
}

/// The job on an arc of the network, where only some arcs may be kept.
fn job_on(kept_arcs: Option<&[usize]>, arc: usize) -> Option<JobId> {
    kept_arcs.map_or(Some(arc), |kept| kept.binary_search(&arc).ok()).map(JobId::new)
}

/// A path's length as that of its longest arc.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct LongestArc(pub(crate) u64);

impl Length for LongestArc {
    const ZERO: Self = Self(0);
    const UNREACHED: Self = Self(u64::MAX);

    fn plus(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    fn key(self) -> u64 {
        self.0
    }

    fn from_key(key: u64) -> Self {
        Self(key)
    }
}
