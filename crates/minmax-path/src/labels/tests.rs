//! Both orders against enumeration, with a guide that prunes nothing.

use anytime::Control;
use anytime::search::Limits;
use brute::{Graph, Rng};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::graph::{Digraph, levels};

/// Collects the totals of all walks that reach the target. The bound is the largest total.
struct Collector<'a> {
    graph: &'a Digraph,
    reached: Vec<Vec<u64>>,
}

impl Guide for Collector<'_> {
    fn upper_bound(&self) -> u64 {
        u64::MAX
    }

    fn is_stale(&self, _: VertexId, _: &[u64]) -> bool {
        false
    }

    fn extend(&self, vertex: VertexId, totals: &[u64], mut emit: impl FnMut(ArcId, Rank)) -> u64 {
        for arc in self.graph.leaving(vertex) {
            let sums = totals.iter().zip(self.graph.weights(arc)).map(|(a, b)| a + b);
            emit(arc, Rank { bound: sums.max().unwrap(), tie: 0 });
        }
        1
    }

    fn reach(&mut self, totals: &[u64], arcs: &[ArcId]) -> u64 {
        assert_eq!(self.graph.totals(arcs.iter().copied()), totals);
        self.reached.push(totals.to_vec());
        1
    }
}

fn compact(graph: &Graph) -> Digraph {
    let ways = |arc: &brute::Arc| {
        let (from, to) = (VertexId::new(arc.from), VertexId::new(arc.to));
        [(from, to), (to, from)].into_iter().take(2 - usize::from(graph.directed))
    };
    let steps = graph.arcs.iter().flat_map(|arc| ways(arc).map(|ends| (ends, &arc.weights[..])));
    let (pairs, weights): (Vec<_>, Vec<_>) = steps.unzip();
    let ends = (VertexId(0), VertexId::new(graph.target));
    Digraph::new(graph.vertices, ends, &pairs, weights[0].len(), |arc| weights[arc])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Random levels make many arcs lead back, and large weights make the sample round its totals.
    #[test]
    fn each_path_is_dominated_by_one_that_arrives_or_has_an_open_bound(
        seed: u64,
        count in 2..6usize,
        beam in prop::sample::select(&[1, 3, 10, 2000, u32::MAX][..]),
        factor in prop::sample::select(&[1, 31 * 29, 1 << 40][..]),
    ) {
        let rng = &mut Rng::with_seed(seed);
        let mut plain = if rng.bool() { Graph::random(rng, 9, count) } else { Graph::ladder(rng, 5, 3, count) };
        for weight in plain.arcs.iter_mut().flat_map(|arc| &mut arc.weights) {
            *weight = *weight * factor + u64::from(factor > 1000 && rng.bool());
        }
        let graph = compact(&plain);
        let remoteness: Vec<u32> = graph.vertices().map(|_| rng.u32(..)).collect();
        let (of_vertices, factors) = (&levels(&graph, |vertex| remoteness[vertex]), &vec![1.0; count]);
        for levels in [None, Some(Levels { of_vertices, factors, work_per_label: 1, work_per_arc: 1 })] {
            let limits = Limits::start(&Control::default().threads(1));
            let mut guide = Collector { graph: &graph, reached: Vec::new() };
            let (settings, meter) = (Settings { beam, memory: usize::MAX }, &mut limits.meter(u64::MAX));
            let ending = match levels {
                Some(levels) => by_level(&graph, &mut guide, levels, settings, meter),
                None => best_first(&graph, &mut guide, Order::ByRank, settings, meter),
            };
            assert!(beam < u32::MAX || ending.open_bound.is_none());
            for totals in plain.paths().iter().map(|path| plain.totals(path)) {
                let is_open = ending.open_bound.is_some_and(|bound| Some(&bound) <= totals.iter().max());
                assert!(is_open || guide.reached.iter().any(|other| is_nowhere_larger(other, &totals)));
            }
        }
    }
}

#[test]
fn a_front_keeps_just_the_vectors_that_no_other_dominates() {
    for seed in 0..60 {
        let (rng, dimension) = (&mut Rng::with_seed(seed), 1 + seed as usize % 6);
        let (mut fronts, mut plain) = (Fronts::new(1, dimension), Vec::<Vec<u64>>::new());
        for step in 0..400 {
            let vector: Vec<u64> =
                (0..dimension).map(|_| u64::MAX - step / 20 - rng.u64(..40)).collect();
            let is_new = !plain.iter().any(|other| is_nowhere_larger(other, &vector));
            assert_eq!(fronts.admit(VertexId(0), &vector), is_new);
            if is_new {
                plain.retain(|other| !is_nowhere_larger(&vector, other));
                plain.push(vector);
            }
            assert!(
                dimension < 3 || fronts.work(VertexId(0)) == (plain.len() * dimension) as u64 / 2
            );
        }
    }
}
