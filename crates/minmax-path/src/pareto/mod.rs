//! The Pareto front on whole ticks: one path for each vector of totals that no other dominates.
//!
//! Both searches here find a path only once nothing can dominate it any more. So where a limit stops
//! them, the paths so far are all on the front.

mod lexicographic;
mod strips;

use anytime::Stop;
use anytime::search::{Limits, Meter};

use crate::graph::{ArcId, Ball, Corridor, Digraph, Direction, Extent, grow_all};
use crate::labels::Ending;
use crate::params::memory;

/// The paths that a search found.
#[derive(Default)]
pub(crate) struct Front {
    pub(crate) paths: Vec<FrontPath>,
    /// The limit that ended the search before it had them all.
    pub(crate) stop: Option<Stop>,
}

/// A path of the front.
pub(crate) struct FrontPath {
    pub(crate) totals: Vec<u64>,
    /// The origins of its arcs.
    pub(crate) origins: Vec<u32>,
}

/// The memory of a Pareto search, which its result counts against.
#[derive(Clone, Copy)]
pub(crate) struct FrontMemory {
    pub(crate) limit: usize,
    /// What each arc of each path takes in the end, in all forms that the result goes through.
    pub(crate) per_arc: usize,
}

impl FrontMemory {
    /// What a path with so many arcs and totals takes in the end.
    pub(crate) fn of_path(&self, arcs: usize, totals: usize) -> usize {
        let rest = memory::PER_PATH + memory::PER_TOTAL * totals;
        self.per_arc.saturating_mul(arcs + 1).saturating_add(rest)
    }
}

impl FrontPath {
    fn new(graph: &Digraph, totals: &[u64], arcs: &[ArcId]) -> Self {
        Self { totals: totals.to_vec(), origins: graph.origins(arcs) }
    }
}

/// The front, in any order. It has a path wherever one exists, whatever the limits say.
pub(crate) fn front(graph: &Digraph, memory: FrontMemory, limits: &Limits) -> Front {
    let found = match graph.weight_count() {
        1 => return Front { paths: least_sum(graph, limits).into_iter().collect(), stop: None },
        2 => two_weights(graph, memory, limits),
        _ => many_weights(graph, memory, limits),
    };
    let mut front = found.unwrap_or_else(|stop| Front { paths: Vec::new(), stop: Some(stop) });
    if front.paths.is_empty() && front.stop.is_some() {
        front.paths.extend(least_sum(graph, limits));
        front.stop = front.stop.filter(|_| !front.paths.is_empty());
    }
    front
}

/// The path with the least sum of all totals, which no other can dominate.
pub(crate) fn least_sum(graph: &Digraph, limits: &Limits) -> Option<FrontPath> {
    let mut ball = Ball::new(graph, Direction::Forward, 0..graph.weight_count());
    ball.grow(Extent::FarEndRegardless, &mut limits.meter(u64::MAX));
    let arcs = ball.path()?;
    Some(FrontPath::new(graph, &graph.totals(arcs.iter().copied()), &arcs))
}

/// The shortest path under each weight limits the other weight on the whole front. That leaves only
/// a corridor of the network.
fn two_weights(graph: &Digraph, memory: FrontMemory, limits: &Limits) -> Result<Front, Stop> {
    let mut balls = ball_for_each_weight(graph, Direction::Forward);
    let Some(most) = largest_totals_of_shortest_paths(graph, &mut balls, limits)? else {
        return Ok(Front::default());
    };
    let corridor = Corridor::new(graph, &balls, &most, limits)?;
    drop(balls);
    let to_target = corridor.distances_to_target();
    let graph = corridor.into_graph();
    match strips::Strips::new(&graph, to_target.as_chunks().0, [most[0], most[1]], limits)? {
        Some(strips) => Ok(strips.search(memory, limits)),
        None => Ok(lexicographic::search(&graph, &to_target, most[0] + 1, memory, limits)),
    }
}

fn many_weights(graph: &Digraph, memory: FrontMemory, limits: &Limits) -> Result<Front, Stop> {
    let Some(to_target) = distances_to_target(graph, 0, memory, limits)? else {
        return Ok(Front::default());
    };
    let memory = FrontMemory { limit: memory.limit - size_of_val(&to_target[..]), ..memory };
    Ok(lexicographic::search(graph, &to_target, u64::MAX, memory, limits))
}

/// Vertex after vertex, a consistent lower bound on each total from there to the target; `None` where
/// there is no path.
///
/// With more than two weights, the shortest paths limit no total. But a vertex that is further from
/// the target than they are long, under every weight, is of no use. So the bounds are exact up to
/// that length and a `margin`, and go no higher.
pub(crate) fn distances_to_target(
    graph: &Digraph,
    margin: u64,
    memory: FrontMemory,
    limits: &Limits,
) -> Result<Option<Vec<u64>>, Stop> {
    let cells = graph.vertex_count().saturating_mul(graph.weight_count());
    if cells.saturating_mul(memory::PER_DISTANCE) > memory.limit {
        return Err(Stop::Memory);
    }
    let mut balls = ball_for_each_weight(graph, Direction::Backward);
    let Some(radii) = largest_totals_of_shortest_paths(graph, &mut balls, limits)? else {
        return Ok(None);
    };
    grow_all(&mut balls, &|k| Extent::Radius(radii[k] + margin), limits)?;
    let least: Vec<_> = balls.iter().map(Ball::least_distances).collect();
    let mut to_target = Vec::with_capacity(cells);
    for vertex in graph.vertices() {
        to_target.extend(least.iter().map(|least| least.of(vertex)));
    }
    limits.charge(cells as u64);
    Ok(Some(to_target))
}

fn ball_for_each_weight(graph: &Digraph, direction: Direction) -> Vec<Ball<'_>> {
    (0..graph.weight_count()).map(|k| Ball::new(graph, direction, k..k + 1)).collect()
}

/// Grows each ball to the far end. Returns the largest total of each weight on their paths, or
/// `None` where there is no path.
fn largest_totals_of_shortest_paths(
    graph: &Digraph,
    balls: &mut [Ball<'_>],
    limits: &Limits,
) -> Result<Option<Vec<u64>>, Stop> {
    grow_all(balls, &|_| Extent::FarEnd, limits)?;
    let mut largest = vec![0; graph.weight_count()];
    let mut meter = limits.meter(u64::MAX);
    for ball in balls {
        let Some(path) = ball.path() else { return Ok(None) };
        if !meter.spend((path.len() * largest.len()) as u64) {
            return Err(meter.stop().unwrap_or(Stop::Work));
        }
        let totals = graph.totals(path);
        largest.iter_mut().zip(totals).for_each(|(most, total)| *most = total.max(*most));
    }
    Ok(Some(largest))
}

/// The limit that ended a label search early.
fn stop_of(ending: &Ending, meter: &Meter<'_>) -> Option<Stop> {
    let reason = if ending.is_out_of_memory { None } else { meter.stop() };
    ending.open_bound.map(|_| reason.unwrap_or(Stop::Memory))
}
