//! The path searches against enumeration.

mod abv;
mod instances;
mod large;
mod limits;
mod networks;
mod numbers;
mod objectives;
mod pruning;
mod trees;
mod vias;

use brute::Graph;
use minmax_path::Path;
use minmax_path::petgraph::graph::{EdgeIndex, NodeIndex};
use proptest::test_runner::{Config, RngSeed};

/// So many cases, the same in every run.
fn cases(count: u32) -> Config {
    Config {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The totals of every path.
fn all_totals(graph: &Graph) -> Vec<Vec<u64>> {
    graph.paths().iter().map(|path| graph.totals(path)).collect()
}

fn largest<T: Ord + Clone>(totals: &[T]) -> T {
    totals.iter().max().unwrap().clone()
}

/// The vectors that no other dominates, in order.
fn undominated<T: Ord>(mut vectors: Vec<Vec<T>>) -> Vec<Vec<T>> {
    vectors.sort();
    let mut front: Vec<Vec<T>> = Vec::new();
    for vector in vectors {
        if !front.iter().any(|other| other.iter().zip(&vector).all(|(a, b)| a <= b)) {
            front.push(vector);
        }
    }
    front
}

/// A path's arcs, after checking that it is one of the graph's simple paths.
fn checked_arcs(graph: &Graph, path: &Path<NodeIndex, EdgeIndex>) -> Vec<usize> {
    let arcs: Vec<usize> = path.arcs().iter().map(|arc| arc.index()).collect();
    let vertices: Vec<usize> = path.vertices().iter().map(|vertex| vertex.index()).collect();
    assert_eq!((vertices[0], vertices[arcs.len()]), (0, graph.target));
    for (place, &arc) in arcs.iter().enumerate() {
        let (arc, step) = (&graph.arcs[arc], (vertices[place], vertices[place + 1]));
        assert!(step == (arc.from, arc.to) || !graph.directed && step == (arc.to, arc.from));
        assert!(!vertices[..=place].contains(&step.1));
    }
    arcs
}

/// A path's totals, after checking the path and what it states.
fn replayed(graph: &Graph, path: &Path<NodeIndex, EdgeIndex>) -> Vec<u64> {
    let totals = graph.totals(&checked_arcs(graph, path));
    assert!(totals.iter().map(|&total| total as f64).eq(path.totals().iter().copied()));
    totals
}
