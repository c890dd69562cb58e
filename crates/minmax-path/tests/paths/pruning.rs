//! What `minmax_path::search` rules out for other crates, against enumeration.

use anytime::Control;
use anytime::search::Limits;
use brute::{Graph, Rng};
use minmax_path::search::{
    ArcId, BestPath, Digraph, Goal, LabelBounds, Relaxation, VertexId, arcs_on_paths,
};
use proptest::prelude::*;

use crate::instances::{ladder, small_graphs};
use crate::{cases, largest};

/// The arcs in their own direction. The origin of each is its number.
fn compact(graph: &Graph) -> Digraph {
    let ends = |arc: &brute::Arc| (VertexId::new(arc.from), VertexId::new(arc.to));
    let pairs: Vec<_> = graph.arcs.iter().map(ends).collect();
    let trip = (VertexId(0), VertexId::new(graph.target));
    let weights = |arc: usize| &graph.arcs[arc].weights[..];
    Digraph::new(graph.vertices, trip, &pairs, weights(0).len(), weights)
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn trimming_keeps_the_arcs_of_every_path(mut graph in small_graphs()) {
        if !std::mem::replace(&mut graph.directed, true) {
            let back = |arc: &brute::Arc| brute::Arc { from: arc.to, to: arc.from, ..arc.clone() };
            graph.arcs.extend(graph.arcs.iter().map(back).collect::<Vec<_>>());
        }
        let digraph = compact(&graph);
        let origin = |arc: ArcId| digraph.origin(arc) as usize;
        let kept: Vec<usize> = arcs_on_paths(&digraph, |_| true).into_iter().map(origin).collect();
        let used = graph.paths().concat();
        assert!(used.iter().all(|arc| kept.contains(arc)));
        assert_eq!(kept.is_empty(), used.is_empty());
    }
}

#[test]
fn a_vertex_with_many_arcs_bounds_a_label_in_constant_work() {
    for seed in 0..30 {
        let (graph, rng) = (ladder(seed, [2, 50], 3, 0..100), &mut Rng::with_seed(seed));
        let (digraph, limits) = (compact(&graph), Limits::start(&Control::default()));
        let (meter, goal) = (&mut limits.meter(u64::MAX), Goal::with_offsets(vec![0; 3]));
        let mut relaxation = Relaxation::new(goal);
        relaxation.step(&digraph, &mut BestPath::below(u64::MAX), meter);
        let bounds = LabelBounds::new(&digraph, &relaxation, 2, meter).unwrap();

        let label: Vec<u64> = (0..3).map(|_| rng.u64(..100)).collect();
        let value = |path: &Vec<usize>| {
            largest(&Vec::from_iter(graph.totals(path).iter().zip(&label).map(|(a, b)| a + b)))
        };
        let (best, before) = (graph.paths().iter().map(value).min().unwrap(), meter.used());
        let bound = bounds.least(VertexId(0), &label, meter);
        assert!((largest(&label)..=best).contains(&bound) && meter.used() - before < 50);
    }
}
