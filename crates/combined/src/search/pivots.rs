//! The [pivot search](pivots) on all paths of the reduced graph at once.

use anytime::search::{Arrange, Task};
use fastrand::Rng;
use flowshop::subproblem::ScheduleKind;
use pivots::{Choice, Host, JobId, JobTimes, Polish, Standing, Tree, Worker};

use super::{Demand, Incumbent, JobSet, ReducedGraph, Round, Search};
use crate::params::pivots as params;
use crate::scaled::{ScaledInstance, ScaledPlan};

pub(super) struct PivotSearch(Tree);

impl PivotSearch {
    pub(super) fn new(memory: usize) -> Self {
        Self(Tree::new(memory))
    }

    fn most_threads(&self, &Round { instance, reduced, kind, .. }: &Round<'_>) -> usize {
        let (arcs, vertices) = (reduced.graph.arc_count(), reduced.graph.vertex_count());
        self.0.most_threads(Worker::bytes(arcs, vertices, instance.machines(), kind))
    }
}

/// The paths of a graph, without its dominated arcs.
fn choice(instance: &ScaledInstance<'_>, reduced: &ReducedGraph) -> Choice {
    let ReducedGraph { graph, dominance, tables, .. } = reduced;
    let mut arcs = Vec::from_iter(graph.arcs().filter(|&arc| !dominance.rules_out(arc)));
    arcs.arrange_by_key(|&arc| std::cmp::Reverse(tables.plain_distance(0, graph.tail(arc))));
    let ends = |arc| [graph.tail(arc).index(), graph.head(arc).index()];
    Choice {
        vertices: graph.vertex_count(),
        ends: [graph.source().index(), graph.target().index()],
        arcs: arcs.into_iter().map(|arc| (ends(arc), instance.job_of(graph, arc))).collect(),
        caps: instance.caps().iter().map(|cap| cap.most).collect(),
    }
}

impl Search for PivotSearch {
    fn demand(&self, round: &Round<'_>) -> Demand {
        let &Round { lower_bound, work, is_stagnating, is_behind, .. } = round;
        let wait = params::WORK_BEFORE_START
            + params::SHORTEST_PATHS_BEFORE_START * round.reduced.graph.tree_work();
        // The solver for the last path has a pivot search of its own.
        if !self.can_prove(round) || round.is_one_path_left || !self.0.has_started() && work < wait
        {
            return Demand::default();
        }
        let share = self.0.share(Standing { lower_bound, work, is_stagnating, is_behind });
        Demand { share, most_threads: self.most_threads(round) }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        threads: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        let Round { instance, reduced, kind, upper_bound, .. } = round;
        if !self.0.has_started() {
            let load_shares = &reduced.centre[..instance.machines()];
            self.0.start(&choice(instance, reduced), kind, load_shares, reduced.upper_bound);
        }
        let task = |worker: &'a mut Worker| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| {
                worker.run(&mut Paths { instance, kind, incumbent }, meter)
            })
        };
        self.0.deal(upper_bound, threads).iter_mut().map(task).collect()
    }

    fn conclude(&mut self, work: u64) -> u64 {
        self.0.conclude(work)
    }

    fn jobs_in_play(&self, upper_bound: u64) -> Option<JobSet> {
        self.0.jobs_in_play(upper_bound).map(JobSet::from_iter)
    }

    fn can_prove(&self, round: &Round<'_>) -> bool {
        let can_start = round.has_all_plans() && round.instance.machines() <= pivots::MOST_MACHINES;
        (self.0.has_started() || can_start) && self.most_threads(round) > 0
    }
}

/// The network and the best plans, as one task sees them.
struct Paths<'a> {
    instance: &'a ScaledInstance<'a>,
    kind: ScheduleKind,
    incumbent: &'a mut Incumbent,
}

impl Host for Paths<'_> {
    fn machines(&self) -> usize {
        self.instance.machines()
    }

    fn kind(&self) -> ScheduleKind {
        self.kind
    }

    fn times(&self, job: JobId) -> JobTimes<'_> {
        self.instance.times(job)
    }

    fn capped_weight(&self, cap: usize, job: JobId) -> u64 {
        self.instance.caps()[cap].weight(self.instance.arc_of(job))
    }

    fn admits(&self, jobs: &[JobId]) -> bool {
        self.instance.is_simple(jobs) && self.instance.admits(jobs)
    }

    fn upper_bound(&self) -> u64 {
        self.incumbent.makespan(self.kind)
    }

    fn usual_jobs(&self) -> usize {
        self.incumbent.best(self.kind).jobs.len()
    }

    fn offer(&mut self, jobs: &[JobId], orders: &[Vec<usize>]) {
        self.incumbent.offer(ScaledPlan::measured(self.instance, jobs.to_vec(), orders));
    }

    fn polisher(&self, jobs: &[JobId]) -> Box<dyn Polish> {
        Box::new(self.instance.path_shop(jobs).repair(self.kind))
    }
}
