//! A problem whose jobs form a general shop, and the best plan for it so far.

use std::collections::HashSet;
use std::sync::Arc;

use anytime::search::Meter;
use hybrid_shop::{Searches, Solver};
use minmax_path::search::{ArcId, Digraph};
use shop_model::general::{GeneralShop, Question, Score, Sequence, Units};

use crate::scaled::{JobId, ScaledInstance};

/// The graph under the rules of the route, with a shop that has a row for each of its jobs.
///
/// It does not give out its [`ScaledInstance`]. Every search and every bound that supposes one crew
/// takes that type, so none of them can be used here by mistake.
pub(super) struct Trip<'a> {
    instance: ScaledInstance<'a>,
    pub(super) shop: GeneralShop,
    pub(super) units: Units,
    /// The jobs that have recorded work, and so are on every path.
    pub(super) recorded: HashSet<JobId>,
}

/// A path that keeps the rules, and a sequence of the places on it.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) jobs: Vec<JobId>,
    pub(super) sequence: Sequence,
    pub(super) score: Score,
}

/// The best plan so far. Only recorded work can leave a search without one at first.
#[derive(Clone, Debug, Default)]
pub(super) struct Best(pub(super) Option<Arc<Found>>);

impl<'a> Trip<'a> {
    pub(super) fn new(instance: ScaledInstance<'a>, question: Question) -> Self {
        let (shop, units) = GeneralShop::in_ticks(instance.jobs(), question);
        let longest_path = instance.problem().network().vertices().len();
        Self {
            shop: shop.for_at_most(longest_path),
            units,
            recorded: instance
                .jobs()
                .records()
                .iter()
                .map(|record| JobId::new(record.job))
                .collect(),
            instance,
        }
    }

    /// For each cap, the most excess that a path may have.
    pub(super) fn slacks(&self) -> &[u64] {
        self.instance.slacks()
    }

    /// The graph without the arcs that would lead round the recorded work at its start. Its last
    /// weights are the excesses of the caps.
    pub(super) fn graph(&self) -> Digraph {
        let graph = self.instance.graph();
        let (mut vertex, mut forced, mut passed) =
            (graph.source(), HashSet::new(), HashSet::from([graph.source()]));
        // The way back along an edge may lead to another layer, so only its job shows it.
        let mut last_job = None;
        while let Some(arc) = graph.leaving(vertex).find(|&arc| {
            self.is_recorded(graph, arc)
                && Some(self.job(graph, arc)) != last_job
                && !passed.contains(&graph.head(arc))
        }) {
            (vertex, last_job) = (graph.head(arc), Some(self.job(graph, arc)));
            forced.insert(arc);
            passed.insert(vertex);
        }
        let leaves_chain = |arc| graph.tail(arc) != vertex && passed.contains(&graph.tail(arc));
        graph.restrict(|arc| {
            forced.contains(&arc) || !leaves_chain(arc) && !passed.contains(&graph.head(arc))
        })
    }

    /// The job of an arc of that graph, or of one derived from it.
    #[inline]
    pub(super) fn job(&self, graph: &Digraph, arc: ArcId) -> JobId {
        self.instance.job_of(graph, arc)
    }

    #[inline]
    pub(super) fn is_recorded(&self, graph: &Digraph, arc: ArcId) -> bool {
        !self.recorded.is_empty() && self.recorded.contains(&self.job(graph, arc))
    }

    /// A number for the place that an arc enters, which is the same in every layer of the graph.
    #[inline]
    pub(super) fn place(&self, graph: &Digraph, arc: ArcId) -> u32 {
        if self.instance.is_layered() {
            self.instance.entered_place(graph, arc)
        } else {
            graph.head(arc).0
        }
    }

    pub(super) fn jobs(&self, graph: &Digraph, arcs: &[ArcId]) -> Vec<JobId> {
        self.instance.jobs_of(graph, arcs)
    }

    /// The jobs of the arcs with these origins.
    pub(super) fn jobs_at(&self, origins: &[u32]) -> Vec<JobId> {
        self.instance.jobs_at(origins)
    }

    /// The arcs of a graph that have these jobs, if it has them all.
    pub(super) fn follow(&self, graph: &Digraph, jobs: &[JobId]) -> Option<Vec<ArcId>> {
        self.instance.follow(graph, jobs)
    }

    /// The numbers in the network of the arcs with these jobs.
    pub(super) fn arcs_of(&self, jobs: &[JobId]) -> Vec<usize> {
        self.instance.arcs_of(jobs)
    }

    /// The jobs of these arcs of the network, unless one was left out as too long for a good plan.
    pub(super) fn jobs_on(&self, arcs: &[usize]) -> Option<Vec<JobId>> {
        self.instance.jobs_on(arcs)
    }

    /// Whether the jobs of a path of the graph keep the rules of the route, and hold all recorded work.
    pub(super) fn admits(&self, jobs: &[JobId]) -> bool {
        let recorded =
            jobs.iter().filter(|job| !self.recorded.is_empty() && self.recorded.contains(job));
        recorded.count() == self.recorded.len() && self.instance.admits(jobs)
    }

    /// The shop of some jobs.
    pub(super) fn shop_of(&self, jobs: &[JobId], meter: &mut Meter<'_>) -> GeneralShop {
        meter.spend(500 + 10 * (jobs.len() * self.shop.stages()) as u64);
        self.shop.select(&Vec::from_iter(jobs.iter().map(|job| job.index())))
    }

    /// The solver for the shop of a path, with its first schedule and its first bound.
    pub(super) fn solver(
        &self,
        jobs: &[JobId],
        start: Option<Sequence>,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Solver {
        Solver::new(self.shop_of(jobs, meter), Searches::All, start, memory, meter)
    }

    /// Gives a path a first schedule if it keeps the rules, and keeps that if it is better.
    pub(super) fn offer_path(
        &self,
        jobs: &[JobId],
        start: Option<Sequence>,
        best: &mut Best,
        meter: &mut Meter<'_>,
    ) {
        if self.admits(jobs) {
            best.offer(jobs, self.solver(jobs, start, 0, meter).incumbent());
        }
    }
}

impl Best {
    /// The value that a plan must stay below to be of use.
    pub(super) fn upper_bound(&self) -> u128 {
        self.score().value
    }

    pub(super) fn score(&self) -> Score {
        self.0.as_ref().map_or(Score::WORST, |found| found.score)
    }

    /// Keeps a schedule of a path if it is better.
    pub(super) fn offer(&mut self, jobs: &[JobId], schedule: &hybrid_shop::Incumbent) {
        if schedule.score() < self.score() {
            let (sequence, score) = (schedule.sequence().clone(), schedule.score());
            self.0 = Some(Arc::new(Found { jobs: jobs.to_vec(), sequence, score }));
        }
    }
}

impl anytime::search::Incumbent for Best {
    fn merge(&mut self, other: &Self) {
        if other.score() < self.score() {
            self.clone_from(other);
        }
    }
}
