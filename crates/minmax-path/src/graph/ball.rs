//! The vertices around one end of a trip, as far out as a search needs them.

use std::ops::Range;

use anytime::Stop;
use anytime::search::{Budget, Meter};

use super::dijkstra::{Dijkstra, Progress};
use super::distances::Distances;
use super::{ArcId, Digraph, Direction, Length, VertexId};
use crate::parallel::map_if;
use crate::params::PARALLEL_ARCS;

/// Shortest paths from the source or to the target that grow on demand, so that a short trip never
/// sees the rest of a large network. The length of an arc is the sum of some of its weights.
pub(crate) struct Ball<'a> {
    graph: &'a Digraph,
    weights: Range<usize>,
    /// The end of the trip that the ball grows towards.
    far_end: VertexId,
    search: Dijkstra<u64>,
}

/// A consistent lower bound on the distance of each vertex, in a ball or not.
#[derive(Clone, Copy)]
pub(crate) struct LeastDistances<'a> {
    known: &'a Distances<u64>,
    radius: u64,
}

impl LeastDistances<'_> {
    #[inline]
    pub(crate) fn of(self, vertex: VertexId) -> u64 {
        self.known.of(vertex).min(self.radius)
    }
}

impl<'a> Ball<'a> {
    pub(crate) fn new(graph: &'a Digraph, direction: Direction, weights: Range<usize>) -> Self {
        let (centre, far_end) = match direction {
            Direction::Forward => (graph.source(), graph.target()),
            Direction::Backward => (graph.target(), graph.source()),
        };
        let search =
            Dijkstra::new(graph, direction, [(centre, 0)], |arc| length(graph, &weights, arc));
        Self { graph, weights, far_end, search }
    }

    /// The weights whose sum is the length.
    pub(crate) fn weights(&self) -> Range<usize> {
        self.weights.clone()
    }

    /// The length of an arc.
    #[inline]
    pub(crate) fn length(&self, arc: ArcId) -> u64 {
        length(self.graph, &self.weights, arc)
    }

    /// The distance of a vertex in the ball. For any other it is more than the ball's radius.
    #[inline]
    pub(crate) fn distance(&self, vertex: VertexId) -> u64 {
        self.search.distances.of(vertex)
    }

    /// The vertices that it has seen, in ascending order.
    pub(crate) fn reached(&self) -> impl Iterator<Item = VertexId> {
        self.search.distances.reached()
    }

    pub(crate) fn least_distances(&self) -> LeastDistances<'_> {
        LeastDistances { known: &self.search.distances, radius: self.search.radius() }
    }

    /// The shortest path from the source to the target, once the ball has reached the far end.
    pub(crate) fn path(&self) -> Option<Vec<ArcId>> {
        self.search.path(self.graph)
    }

    /// Grows until it reaches the far end or has nowhere to go. Returns false where the meter stops
    /// it before.
    pub(crate) fn reach_far_end(&mut self, meter: &mut Meter<'_>) -> bool {
        let far_end = self.far_end;
        self.grow(|_, _| true, |progress| progress.is_final(far_end), |work| meter.spend(work))
    }

    /// The same, whatever the limits say. Returns the work.
    pub(crate) fn reach_far_end_regardless(&mut self) -> u64 {
        let (far_end, mut total_work) = (self.far_end, 0);
        let count = |work| {
            total_work += work;
            true
        };
        self.grow(|_, _| true, |progress| progress.is_final(far_end), count);
        total_work
    }

    /// Grows up to `radius`, through the vertices that `admit` accepts at their distance. Returns
    /// false where the meter stops it before.
    pub(crate) fn grow_to(
        &mut self,
        radius: u64,
        admit: impl Fn(VertexId, u64) -> bool,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.grow(admit, |progress| progress.radius > radius, |work| meter.spend(work))
    }

    /// Returns whether `spend` let it finish.
    fn grow(
        &mut self,
        admit: impl Fn(VertexId, u64) -> bool,
        is_large_enough: impl Fn(&Progress<'_, u64>) -> bool,
        mut spend: impl FnMut(u64) -> bool,
    ) -> bool {
        let Self { graph, weights, search, .. } = self;
        let mut is_running = true;
        let go_on = |progress: Progress<'_, u64>| {
            is_running = spend(progress.work(weights.len()));
            is_running && !is_large_enough(&progress)
        };
        if weights.len() == 1 {
            let (all, count, own) = (graph.all_weights(), graph.weight_count(), weights.start);
            search.run(graph, move |arc| all[arc.index() * count + own], admit, go_on);
        } else {
            search.run(graph, |arc| length(graph, weights, arc), admit, go_on);
        }
        is_running
    }
}

#[inline]
fn length(graph: &Digraph, weights: &Range<usize>, arc: ArcId) -> u64 {
    match &graph.weights(arc)[weights.clone()] {
        &[only] => only,
        several => several.iter().fold(0, |sum, &weight| sum.plus(weight)),
    }
}

/// Runs `grow` on each ball with its place in the list, side by side where the graph is large.
/// `grow` returns false where its meter stopped it, and the result is then the reason.
pub(crate) fn for_each_ball(
    balls: &mut [Ball<'_>],
    budget: &Budget,
    grow: impl Fn(usize, &mut Ball<'_>, &mut Meter<'_>) -> bool + Sync,
) -> Result<(), Stop> {
    let is_large = balls.iter().any(|ball| ball.graph.arc_count() >= PARALLEL_ARCS);
    // All meters are made first, so that the work does not depend on which ball ends first.
    let meters = budget.meters(balls.len(), u64::MAX);
    let tasks: Vec<_> = balls.iter_mut().zip(meters).enumerate().collect();
    let run = |(place, (ball, mut meter)): (usize, (&mut Ball<'_>, Meter<'_>))| {
        if grow(place, ball, &mut meter) { Ok(()) } else { Err(meter.stop().unwrap_or(Stop::Work)) }
    };
    map_if(is_large, budget, tasks, run).into_iter().collect()
}
