//! The few paths whose flow shops are too hard to solve again at every threshold.
//!
//! Each is searched once, below the incumbent, and the levels pass over it from then on. Its flow
//! shop solver raises its bound step by step, as the thresholds would have done.

use std::collections::HashSet;

use anytime::search::{Arrange, Meter, Task};
use flowshop::subproblem;

use crate::params::enumeration as params;
use crate::scaled::JobId;
use crate::search::subproblem::PathSubproblem;
use crate::search::{Incumbent, Round};

#[derive(Default)]
pub(super) struct HardPaths {
    open: Vec<HardPath>,
    /// The open paths, and those that were settled here.
    known: KnownPaths,
    /// The bytes that the open paths may take together.
    memory: usize,
}

/// Paths, each by its jobs from the source on.
pub(super) type KnownPaths = HashSet<Vec<JobId>>;

#[derive(Default)]
struct HardPath {
    jobs: Vec<JobId>,
    /// The path's flow shop solver, which is made at its first turn.
    subproblem: Option<PathSubproblem>,
    /// It has no schedule below both this and the incumbent.
    lower_bound: u64,
    is_settled: bool,
    is_out_of_memory: bool,
    memory: usize,
}

impl HardPaths {
    pub(super) fn new(memory: usize) -> Self {
        Self { open: Vec::new(), known: KnownPaths::new(), memory }
    }

    fn most(&self) -> usize {
        (self.memory / params::MEMORY_PER_HARD_PATH).clamp(1, params::MOST_HARD_PATHS)
    }

    pub(super) fn len(&self) -> usize {
        self.open.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub(super) fn has_room(&self) -> bool {
        self.len() < self.most()
    }

    /// The paths that the levels can pass over.
    pub(super) fn known(&self) -> &KnownPaths {
        &self.known
    }

    /// Takes over a path that has no schedule below `lower_bound`.
    pub(super) fn add(&mut self, jobs: Vec<JobId>, lower_bound: u64) {
        self.known.insert(jobs.clone());
        let memory = self.memory / self.most();
        self.open.push(HardPath { jobs, lower_bound, memory, ..HardPath::default() });
    }

    /// Forgets the open paths that the newest graph has lost. Returns whether there were any.
    pub(super) fn forget_deleted(&mut self, round: &Round<'_>) -> bool {
        let is_deleted =
            |path: &mut HardPath| round.instance.follow(&round.reduced.graph, &path.jobs).is_none();
        let count = self.len();
        for path in self.open.extract_if(.., is_deleted) {
            self.known.remove(&path.jobs);
        }
        self.len() < count
    }

    /// No open path has a schedule below both this and the incumbent.
    pub(super) fn lower_bound(&self) -> u64 {
        self.open.iter().map(|path| path.lower_bound).min().unwrap_or(u64::MAX)
    }

    /// Whether a path cannot be settled for lack of memory.
    pub(super) fn is_out_of_memory(&self) -> bool {
        self.open.iter().any(|path| path.is_out_of_memory)
    }

    /// One path for each thread, as far as there are any.
    pub(super) fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        threads: usize,
    ) -> Vec<Task<'a, Incumbent>> {
        self.sort_by_turn();
        let task = |path: &'a mut HardPath| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| {
                while !path.is_settled && !path.is_out_of_memory && meter.running() {
                    path.advance(&round, incumbent, std::slice::from_mut(meter));
                }
            })
        };
        self.open.iter_mut().take(threads).map(task).collect()
    }

    /// Gives one path a round on all threads.
    pub(super) fn advance_one(
        &mut self,
        round: &Round<'_>,
        incumbent: &mut Incumbent,
        meters: &mut [Meter<'_>],
    ) {
        self.sort_by_turn();
        self.open[0].advance(round, incumbent, meters);
    }

    /// Ends a round.
    pub(super) fn conclude(&mut self) {
        self.open.retain(|path| !path.is_settled);
    }

    /// The path that has had the least work goes first, and one that holds the bound gets more.
    fn sort_by_turn(&mut self) {
        let least_bound = self.lower_bound();
        self.open.arrange_by_key(|path| {
            let work = path.subproblem.as_ref().map_or(0, PathSubproblem::work);
            if path.lower_bound == least_bound { work / params::LOWEST_PATH_FACTOR } else { work }
        });
    }
}

impl HardPath {
    fn advance(&mut self, round: &Round<'_>, incumbent: &mut Incumbent, meters: &mut [Meter<'_>]) {
        let (kind, cut_off) = (round.kind, incumbent.makespan(round.kind));
        let subproblem = self.subproblem.get_or_insert_with(|| {
            let (jobs, start) = (self.jobs.clone(), subproblem::Incumbent::new(cut_off));
            PathSubproblem::below(round.instance, jobs, kind, start, self.memory, &mut meters[0])
        });
        let can_go_on = subproblem.advance(cut_off, incumbent, meters);
        meters[0].spend(1);
        self.lower_bound = self.lower_bound.max(subproblem.lower_bound(kind));
        self.is_settled = self.lower_bound >= incumbent.makespan(kind);
        self.is_out_of_memory = !can_go_on && !self.is_settled;
    }
}
