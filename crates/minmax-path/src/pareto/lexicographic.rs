//! The Pareto front in the order of the first total: BOA* (Hernández Ulloa, Yeoh, Baier, Zhang,
//! Suazo and Koenig, 2020) for two weights, and NAMOA*-dr (Pulido, Mandow and Pérez-de-la-Cruz,
//! 2015) for more.
//!
//! A label's *ideal point* is its totals plus the distances to the target. Labels are settled by the
//! first number of that point, and then by the sum of the others, so a label comes before all that
//! it dominates. It is dropped where a path that was found is nowhere worse than its ideal point.

use anytime::search::Limits;

use super::{Front, FrontMemory, FrontPath, stop_of};
use crate::graph::{ArcId, Digraph, Length, VertexId};
use crate::labels::{self, Fronts, Guide, Order, Rank, Settings};
use crate::params::{labels::MOST_EARLY_TESTS, work};

/// `to_target` has, vertex after vertex, a consistent lower bound on each total from there on. No
/// path of the front has a first total of `upper_bound` or more.
pub(super) fn search(
    graph: &Digraph,
    to_target: &[u64],
    upper_bound: u64,
    memory: FrontMemory,
    limits: &Limits,
) -> Front {
    let found = Fronts::new(1, graph.weight_count() - 1);
    let mut guide =
        FrontGuide { graph, to_target, upper_bound, found, paths: Vec::new(), memory, bytes: 0 };
    let settings = Settings { beam: u32::MAX, memory: memory.limit };
    let meter = &mut limits.meter(u64::MAX);
    let ending = labels::best_first(graph, &mut guide, Order::Lexicographic, settings, meter);
    Front { paths: guide.paths, stop: stop_of(&ending, meter) }
}

/// The one set in [`FrontGuide::found`].
const TARGET: VertexId = VertexId(0);

struct FrontGuide<'a> {
    graph: &'a Digraph,
    to_target: &'a [u64],
    upper_bound: u64,
    /// The totals of the paths so far, without the first: it is never above that of a later label.
    found: Fronts,
    paths: Vec<FrontPath>,
    memory: FrontMemory,
    bytes: usize,
}

impl FrontGuide<'_> {
    #[inline]
    fn distances(&self, vertex: VertexId) -> &[u64] {
        let weight_count = self.graph.weight_count();
        &self.to_target[vertex.index() * weight_count..][..weight_count]
    }

    /// Whether a path that was found is nowhere worse than an ideal point.
    #[inline]
    fn is_covered(&self, ideal: impl Fn(usize) -> u64) -> bool {
        match self.graph.weight_count() {
            2 => self.found.covers(TARGET, &[ideal(1)]),
            3 => self.found.covers(TARGET, &[ideal(1), ideal(2)]),
            4 => self.found.covers(TARGET, &[ideal(1), ideal(2), ideal(3)]),
            count => self.found.covers(TARGET, &(1..count).map(ideal).collect::<Vec<_>>()),
        }
    }
}

impl Guide for FrontGuide<'_> {
    #[inline]
    fn upper_bound(&self) -> u64 {
        self.upper_bound
    }

    #[inline]
    fn is_stale(&self, vertex: VertexId, totals: &[u64]) -> bool {
        let distances = self.distances(vertex);
        self.is_covered(|k| totals[k] + distances[k])
    }

    #[inline]
    fn extend(&self, vertex: VertexId, totals: &[u64], mut emit: impl FnMut(ArcId, Rank)) -> u64 {
        let arcs = self.graph.leaving(vertex);
        let test_work = (1 + arcs.len() as u64) * self.found.work(TARGET);
        let is_tested = test_work < MOST_EARLY_TESTS;
        for arc in arcs.clone() {
            let weights = self.graph.weights(arc);
            let distances = self.distances(self.graph.head(arc));
            let ideal = |k: usize| totals[k] + weights[k] + distances[k];
            if !distances.contains(&u64::UNREACHED)
                && ideal(0) < self.upper_bound
                && !(is_tested && self.is_covered(ideal))
            {
                let tie = (1..totals.len()).map(ideal).fold(0, u64::saturating_add);
                emit(arc, Rank { bound: ideal(0), tie });
            }
        }
        (1 + arcs.len() as u64) * (work::BOUND_ARC + totals.len() as u64)
            + if is_tested { test_work } else { arcs.len() as u64 * work::QUEUE_LABEL }
    }

    fn reach(&mut self, totals: &[u64], arcs: &[ArcId]) -> u64 {
        self.found.admit(TARGET, &totals[1..]);
        self.paths.push(FrontPath::new(self.graph, totals, arcs));
        self.bytes = self.bytes.saturating_add(self.memory.of_path(arcs.len(), totals.len()));
        work::PATH_ARC * arcs.len() as u64
    }

    #[inline]
    fn result_bytes(&self) -> usize {
        self.bytes
    }
}
