//! The first paths for an objective with one value, and the part of the network that they leave.

use anytime::Stop;
use anytime::search::{Limits, Meter};

use super::incumbent::Incumbent;
use crate::graph::{Ball, Corridor, Digraph, Direction, Extent, grow_all};
use crate::lagrangian::Goal;
use crate::numbers::ScaledGraph;
use crate::params::{PARALLEL_ARCS, corridor as params};

/// Shortest paths from the source under one or two lengths, as far as the target.
pub(super) struct Opening<'a> {
    scaled: &'a ScaledGraph,
    /// One for the sum of the criteria that count, and one for a cap. None where they would not pay.
    balls: Vec<Ball<'a>>,
    /// The criterion of that cap.
    capped: Option<usize>,
    /// Factors for the Lagrangian relaxation to start from, where the paths suggest any.
    pub(super) factors: Option<Vec<f64>>,
}

impl<'a> Opening<'a> {
    /// Gives the incumbent its first paths and its first bound, whatever the limits say.
    pub(super) fn new(
        scaled: &'a ScaledGraph,
        incumbent: &mut Incumbent<'_>,
        limits: &Limits,
    ) -> Self {
        let (graph, criteria) = (&scaled.graph, incumbent.criteria);
        let counted = criteria.counted();
        let capped = (counted..criteria.weights.len()).find(|&k| criteria.weights[k].start != 0);
        let lengths = std::iter::once(0..criteria.weights[counted - 1].end);
        let lengths = lengths.chain(capped.map(|k| criteria.weights[k].clone()));
        let mut balls: Vec<_> =
            lengths.map(|weights| Ball::new(graph, Direction::Forward, weights)).collect();

        // For min-max, the relaxation finds the same path, so only a short trip gains from a ball.
        // But where the ticks are rounded, that path must first say whether they are fine enough.
        if counted == 1 || scaled.rounding.is_some() {
            grow_all(&mut balls, &|_| Extent::FarEndRegardless, limits)
                .expect("no limit stops them");
        } else if graph.arc_count() < PARALLEL_ARCS
            || !balls[0].grow(Extent::FarEnd, &mut probe(graph, limits))
        {
            balls.clear();
        }

        let paths: Vec<_> = balls.iter().filter_map(Ball::path).collect();
        for path in &paths {
            incumbent.offer(&graph.origins(path));
        }
        if !paths.is_empty() {
            let mean = balls[0].distance(graph.target()).div_ceil(counted as u64);
            incumbent.raise_lower_bound(mean, scaled);
        }
        let factors = capped.zip(paths.as_array()).map(|(capped, paths): (_, &[_; 2])| {
            // The price at which the two paths are equally long.
            let [cheap, frugal] = paths.each_ref().map(|path| graph.totals(path.iter().copied()));
            let weight = criteria.weights[capped].start;
            let mut factors = vec![0.0; criteria.weights.len()];
            factors[0] = 1.0;
            factors[capped] =
                (frugal[0] - cheap[0]) as f64 / (cheap[weight] - frugal[weight]).max(1) as f64;
            factors
        });
        Self { scaled, balls, capped, factors }
    }

    /// A graph with every path that keeps the goal's caps and is no worse than the incumbent. The
    /// error is the limit that stopped the search for it.
    pub(super) fn corridor(
        mut self,
        incumbent: &Incumbent<'_>,
        goal: &Goal,
        limits: &Limits,
    ) -> Result<Digraph, Stop> {
        let (graph, counted) = (&self.scaled.graph, incumbent.criteria.counted());
        let Some(first) = self.balls.first_mut() else { return Ok(graph.clone()) };
        if first.path().is_none() {
            return Ok(graph.subgraph(&[]));
        }
        let most = incumbent
            .upper_bound(self.scaled)
            .map_or(u64::MAX, |most| most.saturating_mul(counted as u64));
        if counted > 1 && !first.grow(Extent::Radius(most), &mut probe(graph, limits)) {
            return Ok(graph.clone());
        }
        let longest: Vec<u64> =
            std::iter::once(most).chain(self.capped.map(|k| goal.caps[k - counted])).collect();
        Ok(Corridor::new(graph, &self.balls, &longest, limits)?.into_graph())
    }
}

/// A meter for the part of the network that a search for the min-max path may see before it gives up.
fn probe<'a>(graph: &Digraph, limits: &'a Limits) -> Meter<'a> {
    limits.meter(graph.tree_work() / params::PROBED_PART)
}
