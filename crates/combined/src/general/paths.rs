//! Enumerates the paths by their bounds, and gives each whole one to the solver for its shop.
//!
//! Partial and whole paths wait in one queue, and the one with the least bound gets the next step. So
//! that bound holds for all plans at every moment, and no path gets more work than it takes to lift
//! it above the next.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use anytime::search::Meter;
use hybrid_shop::Solver;
use minmax_path::search::{ArcId, LabelBounds, LabelId, LabelTree, Link, VertexId};

use super::guide::Guide;
use super::trip::{Best, Trip};
use super::{Ending, Progress};
use crate::params::general as params;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    bound: u128,
    /// The turns that a whole path has had. Among equal bounds, the one with the fewest goes first.
    turns: u8,
    /// And then the nearest to the target, so that the search dives.
    distance: u32,
    link: Link,
}

pub(super) struct PathSearch<'a> {
    trip: &'a Trip<'a>,
    guide: &'a Guide,
    tables: &'a LabelBounds<'a>,
    tree: LabelTree,
    queue: BinaryHeap<Reverse<Entry>>,
    /// The solvers of the paths that had a turn lately, the latest first.
    solvers: VecDeque<(Link, Solver)>,
    /// The work that the path at the head of the queue has had in its present turn.
    turn_work: u64,
    memory: usize,
}

impl<'a> PathSearch<'a> {
    pub(super) fn new(
        trip: &'a Trip<'a>,
        guide: &'a Guide,
        tables: &'a LabelBounds<'a>,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (tree, queue, solvers) = Default::default();
        let mut search = Self { trip, guide, tables, tree, queue, solvers, turn_work: 0, memory };
        search.expand(LabelId::ROOT, &[], guide.lower_bound..u128::MAX, meter);
        search
    }

    pub(super) fn run(&mut self, best: &mut Best, meter: &mut Meter<'_>) -> Progress {
        let graph = &self.guide.rows.graph;
        while let Some(&Reverse(entry @ Entry { bound, link, .. })) = self.queue.peek()
            && bound < best.upper_bound()
        {
            if self.tree.is_full()
                || self.tree.bytes() + 3 * size_of::<Entry>() * self.queue.len() > self.memory / 2
            {
                return Progress { bound, ending: Some(Ending::OutOfMemory) };
            } else if !meter.spend(params::LABEL_WORK) {
                return Progress { bound, ending: None };
            }
            self.queue.pop();
            let arcs = self.tree.arcs(link);
            if graph.head(link.arc) != graph.target() {
                let id = self.tree.add(&[link]);
                self.expand(id, &arcs, bound..best.upper_bound(), meter);
            } else if !self.give_turn(entry, &arcs, best, meter) {
                return Progress { bound, ending: Some(Ending::OutOfMemory) };
            }
        }
        Progress { bound: u128::MAX, ending: None }
    }

    /// Queues the extensions of a partial path whose bounds are below the end of a range.
    fn expand(
        &mut self,
        parent: LabelId,
        arcs: &[ArcId],
        bounds: std::ops::Range<u128>,
        meter: &mut Meter<'_>,
    ) {
        let (trip, graph) = (self.trip, &self.guide.rows.graph);
        let vertex: VertexId = arcs.last().map_or(graph.source(), |&arc| graph.head(arc));
        let (totals, places) = (
            graph.totals(arcs.iter().copied()),
            Vec::from_iter(arcs.iter().map(|&arc| trip.place(graph, arc))),
        );
        meter.spend((arcs.len() * (10 + totals.len())) as u64);
        // A path can take recorded work that leaves this place only now.
        let last_job = arcs.last().map(|&arc| trip.job(graph, arc));
        let forced = graph
            .leaving(vertex)
            .find(|&arc| trip.is_recorded(graph, arc) && Some(trip.job(graph, arc)) != last_job);
        let mut reached = totals.clone();
        for arc in graph.leaving(vertex).filter(|&arc| forced.is_none_or(|forced| forced == arc)) {
            meter.spend(20 + places.len() as u64 / 4);
            if !places.contains(&trip.place(graph, arc)) {
                reached
                    .iter_mut()
                    .zip(&totals)
                    .zip(graph.weights(arc))
                    .for_each(|((sum, total), weight)| *sum = total + weight);
                let bound = self
                    .guide
                    .bound(self.tables, graph.head(arc), &reached, meter)
                    .max(bounds.start);
                let entry = Entry {
                    bound,
                    turns: 0,
                    distance: self.guide.distances[graph.head(arc)],
                    link: Link { parent, arc },
                };
                self.queue.extend((bound < bounds.end).then_some(Reverse(entry)));
            }
        }
    }

    /// Works on a whole path, and queues it again with its new bound. Its first turn is the first bound
    /// of its shop, and each later one is twice as long as the last. Returns false where the memory
    /// does not allow its proof.
    fn give_turn(
        &mut self,
        mut entry: Entry,
        arcs: &[ArcId],
        best: &mut Best,
        meter: &mut Meter<'_>,
    ) -> bool {
        let jobs = self.trip.jobs(&self.guide.rows.graph, arcs);
        let mut can_go_on = true;
        if entry.turns == 0 {
            let admitted = self
                .trip
                .admits(&jobs)
                .then(|| hybrid_shop::lower_bound(&self.trip.shop_of(&jobs, meter), meter));
            (entry.bound, entry.turns) = (entry.bound.max(admitted.unwrap_or(u128::MAX)), 1);
        } else {
            let known = self
                .solvers
                .iter()
                .position(|(link, _)| *link == entry.link)
                .and_then(|place| self.solvers.remove(place));
            let memory = self.memory / 2 / params::KEPT_SOLVERS;
            let mut solver = known
                .map_or_else(|| self.trip.solver(&jobs, None, memory, meter), |(_, solver)| solver);
            let (length, before) = (params::FIRST_TURN_WORK << entry.turns.min(40), meter.used());
            solver.lower_cut_off(best.upper_bound());
            while can_go_on
                && !solver.is_finished()
                && self.turn_work + meter.used() - before < length
                && meter.running()
            {
                can_go_on = solver.advance(std::slice::from_mut(meter));
            }
            best.offer(&jobs, solver.incumbent());
            self.turn_work += meter.used() - before;
            if self.turn_work >= length || solver.lower_bound() > entry.bound {
                (entry.bound, entry.turns, self.turn_work) =
                    (entry.bound.max(solver.lower_bound()), entry.turns.saturating_add(1), 0);
            }
            self.solvers.truncate(params::KEPT_SOLVERS - 1);
            self.solvers.extend((!solver.is_finished()).then_some((entry.link, solver)));
            self.solvers.rotate_right(usize::from(
                self.solvers.back().is_some_and(|(link, _)| *link == entry.link),
            ));
        }
        self.queue.extend((entry.bound < best.upper_bound()).then_some(Reverse(entry)));
        can_go_on
    }
}
