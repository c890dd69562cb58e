//! The vertices around one end of a trip, as far out as a search needs them.

use std::ops::Range;

use anytime::Stop;
use anytime::search::{Limits, Meter};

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

/// How far a ball grows.
#[derive(Clone, Copy)]
pub(crate) enum Extent<'a> {
    /// It grows until it reaches the other end of the trip.
    FarEnd,
    /// It grows until it reaches the other end, whatever the meter says.
    FarEndRegardless,
    /// It grows until it has all vertices up to this distance.
    Radius(u64),
    /// It takes only the vertices whose distance keeps the `limit` together with the `rest` of the way.
    Corridor { limit: u64, rest: LeastDistances<'a> },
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

    /// Grows as far as `extent` says, or until it has nowhere to go. Returns false where the meter
    /// stops it before.
    pub(crate) fn grow(&mut self, extent: Extent<'_>, meter: &mut Meter<'_>) -> bool {
        let Self { graph, weights, far_end, search } = self;
        let admit = |vertex, distance: u64| match extent {
            Extent::Corridor { limit, rest } => rest.of(vertex).saturating_add(distance) <= limit,
            _ => true,
        };
        let mut is_running = true;
        let go_on = |progress: Progress<'_, u64>| {
            is_running = meter.spend(progress.work(weights.len()))
                || matches!(extent, Extent::FarEndRegardless);
            is_running
                && match extent {
                    Extent::FarEnd | Extent::FarEndRegardless => !progress.is_final(*far_end),
                    Extent::Radius(limit) | Extent::Corridor { limit, .. } => {
                        progress.radius <= limit
                    }
                }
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

/// Grows each ball to the extent for its place in the list, side by side where the graph is large.
/// The error is the limit that stopped one of them.
pub(crate) fn grow_all<'a>(
    balls: &mut [Ball<'_>],
    extent: &(dyn Fn(usize) -> Extent<'a> + Sync),
    limits: &Limits,
) -> Result<(), Stop> {
    let is_large = balls.iter().any(|ball| ball.graph.arc_count() >= PARALLEL_ARCS);
    // All meters are made first, so that the work does not depend on which ball ends first.
    let meters = limits.meters(balls.len(), u64::MAX);
    let tasks: Vec<_> = balls.iter_mut().zip(meters).enumerate().collect();
    let run = |(place, (ball, mut meter)): (usize, (&mut Ball<'_>, Meter<'_>))| {
        if ball.grow(extent(place), &mut meter) {
            Ok(())
        } else {
            Err(meter.stop().unwrap_or(Stop::Work))
        }
    };
    map_if(is_large, limits, tasks, run).into_iter().collect()
}
