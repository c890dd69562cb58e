//! One thread's part of a level: some partial paths, and the whole paths that wait for a verdict.

use std::collections::VecDeque;

use anytime::search::Meter;
use flowshop::subproblem::{Filter, ScheduleKind};

use super::PathTree;
use super::hard_paths::KnownPaths;
use crate::params::enumeration as params;
use crate::scaled::{JobId, ScaledInstance};
use crate::search::subproblem::PathSubproblem;
use crate::search::{Incumbent, ReducedGraph};

/// A path that the filter does not settle waits with others, and they take turns with the
/// enumeration: a better plan elsewhere may yet settle it for nothing.
pub(super) struct Piece {
    kind: ScheduleKind,
    tree: PathTree,
    filter: Filter,
    /// The filter for second looks, and the work that those are owed.
    second_filter: Filter,
    owed_to_second_looks: i64,
    waiting: VecDeque<WaitingPath>,
    /// The work that the waiting paths are owed. They get as much as the enumeration.
    owed: i64,
    /// The bytes that the waiting paths may take together.
    memory: usize,
}

struct WaitingPath {
    subproblem: PathSubproblem,
    /// Whether it has had much work, or needs more memory than a waiting path has.
    is_hard: bool,
}

/// What the pieces of one level share.
#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    pub(super) instance: &'a ScaledInstance<'a>,
    pub(super) reduced: &'a ReducedGraph,
    pub(super) threshold: u64,
    /// The paths that are dealt with elsewhere.
    pub(super) known: &'a KnownPaths,
    /// A path that takes more work than this is hard.
    pub(super) hard_work: u64,
}

impl Piece {
    /// All paths of a graph.
    pub(super) fn new(
        instance: &ScaledInstance<'_>,
        reduced: &ReducedGraph,
        memory: usize,
    ) -> Self {
        let kind = reduced.roles.kind();
        Self {
            kind,
            tree: PathTree::new(instance, reduced),
            filter: Filter::new(kind),
            second_filter: Filter::new(ScheduleKind::Permutation),
            owed_to_second_looks: 0,
            waiting: VecDeque::new(),
            owed: 0,
            memory,
        }
    }

    /// Searches below the threshold and the incumbent, until it is done or the meter says to pause.
    pub(super) fn run(
        &mut self,
        level: Level<'_>,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        while !self.is_done() && meter.running() {
            let cut_off = level.threshold.min(incumbent.makespan(self.kind));
            let before = meter.used();
            let is_their_turn =
                self.owed > 0 || self.waiting.len() >= self.most_waiting() || self.tree.is_done();
            if is_their_turn && let Some(path) = self.waiting.pop_front() {
                self.advance(level, path.subproblem, cut_off, incumbent, meter);
                self.owed = (self.owed - (meter.used() - before) as i64).max(-params::MOST_ADVANCE);
            } else {
                let refuted = self.take_next_path(level, cut_off, incumbent, meter);
                let work = (meter.used() - before) as i64;
                self.owed = if self.waiting.is_empty() { 0 } else { self.owed + work };
                self.owed_to_second_looks += work / params::WORK_PER_SECOND_LOOK;
                if let Some(jobs) = refuted.filter(|_| cut_off < incumbent.makespan(self.kind)) {
                    self.take_second_look(level.instance, &jobs, incumbent, meter);
                }
            }
        }
    }

    /// Settles the next path, or lets it wait. Returns its jobs if it is settled.
    fn take_next_path(
        &mut self,
        Level { instance, reduced, known, .. }: Level<'_>,
        cut_off: u64,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<JobId>> {
        let jobs = instance.jobs_of(&reduced.graph, self.tree.next_path(reduced, cut_off, meter)?);
        // The tree keeps to the caps in ticks, which may be rounded.
        let is_over = instance.has_rounded_caps() && !instance.admits(&jobs);
        if is_over || known.contains(&jobs) {
            return None;
        }
        let (found, is_settled) =
            instance.path_shop(&jobs).settle(&mut self.filter, cut_off, meter);
        incumbent.offer_schedules(&jobs, &found);
        if is_settled {
            return Some(jobs);
        }
        let memory = self.memory / self.most_waiting();
        let subproblem = PathSubproblem::below(instance, jobs, self.kind, found, memory, meter);
        self.waiting.push_back(WaitingPath { subproblem, is_hard: false });
        None
    }

    /// Looks for a schedule between the threshold and the incumbent, if the work is owed. A path
    /// with so low a bound has well balanced loads, which the neighbourhood search seldom reaches.
    fn take_second_look(
        &mut self,
        instance: &ScaledInstance<'_>,
        jobs: &[JobId],
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        if self.owed_to_second_looks > 0 {
            let (cut_off, before) = (incumbent.makespan(self.kind), meter.used());
            let (found, _) =
                instance.path_shop(jobs).settle(&mut self.second_filter, cut_off, meter);
            incumbent.offer_schedules(jobs, &found);
            self.owed_to_second_looks -= (meter.used() - before) as i64;
        }
    }

    /// Gives a waiting path one round, and lets it wait again unless that settles it.
    fn advance(
        &mut self,
        level: Level<'_>,
        mut subproblem: PathSubproblem,
        cut_off: u64,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let has_memory = subproblem.advance(cut_off, incumbent, std::slice::from_mut(meter));
        meter.spend(1);
        if subproblem.lower_bound(self.kind) < cut_off.min(incumbent.makespan(self.kind)) {
            let is_hard = !has_memory || subproblem.work() > level.hard_work;
            self.waiting.push_back(WaitingPath { subproblem, is_hard });
        }
    }

    /// Gives away a waiting path that has proved hard, with its bound.
    pub(super) fn take_hard_path(&mut self) -> Option<(Vec<JobId>, u64)> {
        let place = self.waiting.iter().position(|path| path.is_hard)?;
        let WaitingPath { subproblem, .. } = self.waiting.remove(place)?;
        Some((subproblem.jobs().to_vec(), subproblem.lower_bound(self.kind)))
    }

    fn most_waiting(&self) -> usize {
        (self.memory / params::MEMORY_PER_WAITING)
            .clamp(params::LEAST_WAITING, params::MOST_WAITING)
    }

    pub(super) fn is_done(&self) -> bool {
        self.tree.is_done() && self.waiting.is_empty()
    }

    /// No path that is left here has a makespan below this.
    pub(super) fn lower_bound(&self, reduced: &ReducedGraph) -> u64 {
        let waiting = self.waiting.iter().map(|path| path.subproblem.lower_bound(self.kind));
        waiting.fold(self.tree.lower_bound(reduced), u64::min)
    }

    /// How much is left, roughly; `None` where it is too little to split.
    pub(super) fn size(&self) -> Option<f64> {
        let parts = self.tree.open_branches() + self.waiting.len();
        // The count of the parts only breaks ties, as between pieces that have waiting paths alone.
        (parts > 1).then(|| self.tree.share_left() + 1e-9 * parts as f64)
    }

    /// Gives away about half of what is left.
    pub(super) fn split(&mut self) -> Self {
        Self {
            tree: self.tree.split(),
            filter: self.filter.clone(),
            second_filter: self.second_filter.clone(),
            waiting: self.waiting.split_off(self.waiting.len().div_ceil(2)),
            ..*self
        }
    }
}
