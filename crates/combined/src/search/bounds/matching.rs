//! The matching bound, for a line without buffers.
//!
//! There a job cannot move on before the one ahead has. So on two neighbouring machines, two jobs in
//! a row take the longer of the later one's time a on the first and the earlier one's time b on the
//! second. Colour each instant of the time axis for one machine or the other. Then max(a, b) is at
//! least the part of [0, a] in the first colour plus the part of [0, b] in the second, and that adds
//! up over the jobs of a path, in whatever order.
//!
//! The best colouring for one path gives each instant to the machine with more operations that long.
//! Each colouring is one weight of a min-max path problem, whose best path suggests the next.

use anytime::search::{Arrange, Meter};
use flowshop::subproblem::ScaledLine;
use minmax_path::search::{BestPath, Digraph, Relaxation};

use super::least_heads_and_tails;
use crate::params::matching as params;
use crate::scaled::{JobId, ScaledInstance, excesses};
use crate::search::BestKnown;

/// A bound, and the arcs that a plan below the incumbent can use, with other weights.
pub(in crate::search) struct MatchingBound {
    pub(in crate::search) lower_bound: u64,
    pub(in crate::search) graph: Digraph,
}

impl MatchingBound {
    /// Starts from the colouring of one path, and offers the paths that it meets. Returns `None` where the
    /// line has buffers.
    pub(in crate::search) fn new(
        instance: &ScaledInstance<'_>,
        graph: &Digraph,
        mut path: Vec<JobId>,
        best: &mut dyn BestKnown,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let has_no_buffers = |line: &&ScaledLine| line.rules().blocking || line.rules().no_wait;
        let line = instance.line().filter(has_no_buffers).filter(|line| line.machines() > 1)?;
        let mut bound = Self { lower_bound: 0, graph: graph.clone() };
        let mut colourings = Vec::new();
        let [heads, tails] = least_heads_and_tails(instance, graph);
        while colourings.len() < params::MOST_COLOURINGS && meter.running() {
            let for_path =
                (1..line.machines()).map(|second| Colouring::best_for(line, second - 1, &path));
            let value = |colouring: &Colouring| {
                let weights = path.iter().map(|&job| colouring.weight(line, job));
                heads[colouring.first] + weights.sum::<u64>() + tails[colouring.first + 1]
            };
            let colouring = for_path.max_by_key(value).expect("there are two machines");
            meter.spend(params::WORK_PER_WEIGHT * (path.len() * line.machines()) as u64);
            if colourings.contains(&colouring) {
                break;
            }
            colourings.push(colouring);
            let offset = |one: &Colouring| heads[one.first] + tails[one.first + 1];
            let offsets = colourings.iter().map(offset).collect();
            let Some(next) = bound.raise(instance, line, &colourings, offsets, best, meter) else {
                break;
            };
            best.offer_path(instance, next.clone(), meter);
            path = next;
        }
        Some(bound)
    }

    /// Bounds the min-max path under some colourings, and deletes arcs. Returns a good path.
    fn raise(
        &mut self,
        instance: &ScaledInstance<'_>,
        line: &ScaledLine,
        colourings: &[Colouring],
        offsets: Vec<u64>,
        best: &dyn BestKnown,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<JobId>> {
        let (old, caps) = (&self.graph, instance.caps().len());
        self.graph = old.reweigh(colourings.len() + caps, |arc, weights| {
            let (own, excess) = weights.split_at_mut(colourings.len());
            excess.copy_from_slice(excesses(old, arc, caps));
            for (weight, colouring) in own.iter_mut().zip(colourings) {
                *weight = colouring.weight(line, instance.job_of(old, arc));
            }
        });
        meter.spend(params::WORK_PER_WEIGHT * self.graph.all_weights().len() as u64);
        let mut relaxation = Relaxation::new(instance.goal(offsets));
        let mut found = BestPath::below(u64::MAX);
        while !relaxation.is_tuned() && meter.running() {
            relaxation.step(&self.graph, &mut found, meter);
            self.lower_bound = self.lower_bound.max(found.lower_bound.min(best.upper_bound()));
            if let Some(smaller) = relaxation.reduce(&self.graph, best.upper_bound(), |_| false) {
                self.graph = smaller;
            }
        }
        found.path.map(|origins| instance.jobs_at(&origins))
    }
}

/// The time axis in two colours, for a machine and the next.
#[derive(PartialEq, Eq)]
struct Colouring {
    first: usize,
    /// The stretches begin at time zero, and the last has no end.
    stretches: Vec<Stretch>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Stretch {
    start: u64,
    /// Whether it has the first machine's colour, and how much of the time before it has.
    is_first: bool,
    first_before: u64,
}

/// The length of an operation, and what its end adds to the first machine's lead in longer operations.
struct Change {
    time: u64,
    lead: i64,
}

/// A job on two neighbouring machines.
struct Passage {
    /// The time from its start on the first machine to that on the second.
    first: u64,
    /// The time from its leaving the first machine to its leaving the second.
    second: u64,
    /// The lag during which it holds neither. It lies in both, and counts in neither.
    overlap: u64,
}

impl Passage {
    fn of(line: &ScaledLine, first: usize, job: JobId) -> Self {
        let (steps, holds) = (line.steps(job.index()), line.holds(job.index()));
        let overlap = steps[first] - holds[first];
        Self { first: steps[first], second: holds[first + 1] + overlap, overlap }
    }
}

impl Colouring {
    fn best_for(line: &ScaledLine, first: usize, path: &[JobId]) -> Self {
        let passages = path.iter().map(|&job| Passage::of(line, first, job));
        let ends = |job: Passage| {
            [Change { time: job.first, lead: -1 }, Change { time: job.second, lead: 1 }]
        };
        let mut changes: Vec<Change> = passages.flat_map(ends).collect();
        changes.arrange_by_key(|change| change.time);
        let mut stretches = vec![Stretch { start: 0, is_first: true, first_before: 0 }];
        let mut lead = 0;
        for at_one_time in changes.chunk_by(|a, b| a.time == b.time) {
            lead += at_one_time.iter().map(|change| change.lead).sum::<i64>();
            let (start, last) = (at_one_time[0].time, stretches[stretches.len() - 1]);
            if lead != 0 && (lead > 0) != last.is_first {
                let first_before = last.first_up_to(start);
                stretches.push(Stretch { start, is_first: lead > 0, first_before });
            }
        }
        // Below the path's shortest operation either colour will do, and the next suits other paths.
        if let [head, next, later @ ..] = &mut stretches[..]
            && changes.first().is_some_and(|shortest| next.start == shortest.time)
        {
            head.is_first = false;
            let lost = std::mem::take(&mut next.first_before);
            later.iter_mut().for_each(|stretch| stretch.first_before -= lost);
        }
        Self { first, stretches }
    }

    /// What a job adds to the makespan at least.
    fn weight(&self, line: &ScaledLine, job: JobId) -> u64 {
        let Passage { first, second, overlap } = Passage::of(line, self.first, job);
        let first_up_to = |time| {
            self.stretches[self.stretches.partition_point(|stretch| stretch.start <= time) - 1]
                .first_up_to(time)
        };
        first_up_to(first) + (second - first_up_to(second)) - overlap
    }
}

impl Stretch {
    /// How much of the time up to a moment in this stretch has the first machine's colour.
    fn first_up_to(self, time: u64) -> u64 {
        self.first_before + if self.is_first { time - self.start } else { 0 }
    }
}
