//! The path searches against enumeration.

mod abv;
mod limits;
mod objectives;

use brute::{Graph, Rng};
use minmax_path::petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};
use minmax_path::{Path, Problem};

type Indexed = Problem<'static, NodeIndex, EdgeIndex>;

fn problem(graph: &Graph) -> Indexed {
    // A loop at the last vertex makes sure that petgraph has them all.
    let last = (graph.vertices - 1, graph.vertices - 1, &graph.arcs[0].weights);
    let edges = graph.arcs.iter().map(|arc| (arc.from, arc.to, &arc.weights)).chain([last]);
    let edges = edges.map(|(from, to, weights)| (from as u32, to as u32, weights.clone()));
    let (source, target) = (NodeIndex::new(0), NodeIndex::new(graph.target));
    if graph.directed {
        Problem::new(&DiGraph::<(), Vec<u64>>::from_edges(edges), source, target, |edge| {
            edge.weight()
        })
        .unwrap()
    } else {
        Problem::new(&UnGraph::<(), Vec<u64>>::from_edges(edges), source, target, |edge| {
            edge.weight()
        })
        .unwrap()
    }
}

/// A small multigraph or ladder. Some have a weight that is always zero, or 10^9 times the others.
fn random_graph(rng: &mut Rng) -> Graph {
    let width = [1, 2, 2, 2, 3, 3, 4, 7, 64][rng.usize(..9)];
    let mut graph = if rng.u32(..3) == 0 {
        Graph::ladder(rng, 8, 2, width)
    } else {
        Graph::random(rng, 9, width)
    };
    let (column, factor) = (rng.usize(..width), [0, 1_000_000_000, 1, 1, 1, 1][rng.usize(..6)]);
    graph.arcs.iter_mut().for_each(|arc| arc.weights[column] *= factor);
    graph
}

/// The totals of every path.
fn all_totals(graph: &Graph) -> Vec<Vec<u64>> {
    graph.paths().iter().map(|path| graph.totals(path)).collect()
}

fn largest(totals: &[u64]) -> u64 {
    totals.iter().copied().max().unwrap()
}

/// A path's totals, after checking that it is one of the graph's simple paths.
fn replayed(graph: &Graph, path: &Path<NodeIndex, EdgeIndex>) -> Vec<u64> {
    let arcs: Vec<usize> = path.arcs().iter().map(|arc| arc.index()).collect();
    let vertices: Vec<usize> = path.vertices().iter().map(|vertex| vertex.index()).collect();
    assert_eq!((vertices[0], vertices[arcs.len()]), (0, graph.target));
    for (place, &arc) in arcs.iter().enumerate() {
        let (arc, step) = (&graph.arcs[arc], (vertices[place], vertices[place + 1]));
        assert!(step == (arc.from, arc.to) || !graph.directed && step == (arc.to, arc.from));
        assert!(!vertices[..=place].contains(&step.1));
    }
    let totals = graph.totals(&arcs);
    assert!(totals.iter().map(|&total| total as f64).eq(path.totals().iter().copied()));
    totals
}
