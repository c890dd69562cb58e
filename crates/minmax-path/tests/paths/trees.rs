//! Dijkstra's algorithm on graphs that are large enough for buckets, against that of `petgraph`.

use brute::Rng;
use minmax_path::petgraph::algo::dijkstra;
use minmax_path::petgraph::graph::{DiGraph, NodeIndex};
use minmax_path::search::{ArcId, Digraph, Direction, ShortestPathTree, VertexId};
use proptest::prelude::*;

use crate::cases;

const VERTICES: usize = 2500;

proptest! {
    #![proptest_config(cases(40))]

    /// Widely spread lengths overflow the ring. Where the long arcs are the many, the short ones share
    /// a bucket, and their vertices are expanded again until the buckets are given up.
    #[test]
    fn buckets_give_the_same_distances(seed: u64, shape in 0..4, degree in 1..8usize, is_forward: bool) {
        let rng = &mut Rng::with_seed(seed);
        let arcs: Vec<_> = (0..degree * VERTICES).map(|arc| {
            let (tail, hop) = (arc % VERTICES, if arc < VERTICES { 1 } else { rng.usize(..40) });
            let length = match shape {
                0 => rng.u64(..3),
                1 => rng.u64(1..1000),
                2 => rng.u64(..1 << 36) >> rng.u32(..36),
                _ if rng.u32(..5) < 3 && hop > 1 => 1 << 36,
                _ => (hop * hop) as u64,
            };
            ([tail, (tail + hop) % VERTICES], [length])
        }).collect();
        let pairs: Vec<_> = arcs.iter().map(|([tail, head], _)| (VertexId::new(*tail), VertexId::new(*head))).collect();
        let graph = Digraph::new(VERTICES, Default::default(), &pairs, 1, |arc| &arcs[arc].1);
        let mut plain = DiGraph::<(), u64>::from_edges(arcs.iter().map(|&([tail, head], [length])| (tail as u32, head as u32, length)));
        if !is_forward {
            plain.reverse();
        }
        let expected = dijkstra(&plain, NodeIndex::new(0), None, |edge| *edge.weight());

        let direction = if is_forward { Direction::Forward } else { Direction::Backward };
        let length = |arc: ArcId| graph.weights(arc)[0];
        let whole = ShortestPathTree::new(&graph, direction, length);
        let real = ShortestPathTree::new(&graph, direction, |arc| length(arc) as f64);
        for vertex in graph.vertices() {
            let distance = expected[&NodeIndex::new(vertex.index())];
            assert_eq!((whole.distance[vertex], real.distance[vertex]), (distance, distance as f64));
        }
        let vertex = VertexId::new(rng.usize(..VERTICES));
        assert_eq!(graph.totals(whole.path_at(&graph, vertex).unwrap()), [whole.distance[vertex]]);
    }
}

/// All short arcs fall into one bucket, and the more of them a path takes, the shorter it is.
#[test]
fn buckets_that_expand_a_vertex_again_and_again_are_given_up() {
    let hops = (0..VERTICES - 20).flat_map(|tail| (1..=11).rev().map(move |hop| (tail, hop)));
    let arc = |(tail, hop): (usize, usize)| {
        let length = if hop <= 4 { (hop * hop) as u64 } else { 1 << 36 };
        ((VertexId::new(tail), VertexId::new(if hop <= 4 { tail + hop } else { 0 })), [length])
    };
    let (pairs, lengths): (Vec<_>, Vec<_>) = hops.map(arc).unzip();
    let graph = Digraph::new(VERTICES, Default::default(), &pairs, 1, |arc| &lengths[arc]);
    let looks = std::cell::Cell::new(0);
    let tree =
        ShortestPathTree::from_roots(&graph, Direction::Forward, [(VertexId(0), 0)], |arc| {
            looks.update(|count| count + 1);
            graph.weights(arc)[0]
        });
    assert!((0..VERTICES - 20).all(|vertex| tree.distance[vertex] == vertex as u64));
    assert!((graph.arc_count() + 1000..4 * graph.arc_count()).contains(&looks.get()), "{looks:?}");
}
