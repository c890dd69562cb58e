//! Vias and bans, alone and together, against enumeration.

use brute::{Arc, Graph, Rng};
use minmax_path::petgraph::graph::{EdgeIndex, NodeIndex};
use minmax_path::{Error, Objective, Options, Path, Status, Stop, abv, improve, solve};
use num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::instances::{Indexed, grid, problem, small_graphs};
use crate::limits::tight_limits;
use crate::numbers::{exact, mixed_magnitudes, nearest};
use crate::{cases, checked_arcs, largest, replayed, undominated};

#[derive(Clone, Debug)]
struct Restrictions {
    vias: Vec<Index>,
    closed_vertex: Option<Index>,
    closed_arc: Option<Index>,
    /// Each via is one of the vertices of this path, mostly in their order. Without it few cases
    /// would have a path.
    guide: Option<Index>,
    /// The path whose last total is the cap.
    cap: Index,
}

fn rules() -> impl Strategy<Value = Restrictions> {
    let sometimes = |chance| prop::option::weighted(chance, any::<Index>());
    (vec(any::<Index>(), 0..=3), sometimes(0.2), sometimes(0.3), sometimes(0.7), any::<Index>())
        .prop_map(|(vias, closed_vertex, closed_arc, guide, cap)| Restrictions {
            vias,
            closed_vertex,
            closed_arc,
            guide,
            cap,
        })
}

fn vertices_of(graph: &Graph, arcs: &[usize]) -> Vec<usize> {
    let mut vertices = vec![0];
    for (place, &arc) in arcs.iter().enumerate() {
        vertices.push(graph.arcs[arc].from + graph.arcs[arc].to - vertices[place]);
    }
    vertices
}

/// Whether a path visits these vertices in order.
fn visits(graph: &Graph, arcs: &[usize], vias: &[usize]) -> bool {
    let along = vertices_of(graph, arcs);
    let places: Option<Vec<_>> =
        vias.iter().map(|via| along.iter().position(|other| other == via)).collect();
    places.is_some_and(|places| places.is_sorted())
}

impl Restrictions {
    /// The problem under these rules, and the paths that keep them.
    fn apply(&self, graph: &Graph, mut problem: Indexed) -> (Indexed, Vec<Vec<usize>>) {
        let mut paths = graph.paths();
        let vias: Vec<usize> = match self.guide.filter(|_| !paths.is_empty()) {
            Some(guide) => {
                let along = vertices_of(graph, guide.get::<Vec<usize>>(&paths));
                let mut places: Vec<_> =
                    self.vias.iter().map(|via| via.index(along.len())).collect();
                places.sort_unstable();
                places.iter().map(|&place| along[place]).collect()
            }
            None => self.vias.iter().map(|via| via.index(graph.vertices)).collect(),
        };
        let vertex = self.closed_vertex.map(|vertex| vertex.index(graph.vertices));
        let arc = self.closed_arc.map(|arc| arc.index(graph.arcs.len()));
        problem = problem.avoid(|edge, _| Some(edge.index()) == arc);
        for &via in &vias {
            problem = problem.via(NodeIndex::new(via)).unwrap();
        }
        paths.retain(|arcs| {
            visits(graph, arcs, &vias)
                && vertex.is_none_or(|vertex| !visits(graph, arcs, &[vertex]))
                && arc.is_none_or(|arc| !arcs.contains(&arc))
        });
        (problem.avoid_vertices(|other| Some(other.index()) == vertex), paths)
    }
}

/// Holds all four objectives against the exact totals `all` of the paths that keep the rules.
fn assert_exact(
    problem: &Indexed,
    all: &[Vec<BigUint>],
    cap: Index,
    limited: &Options,
    totals_of: impl Fn(&Path<NodeIndex, EdgeIndex>) -> Vec<BigUint>,
) {
    let last = problem.weights() - 1;
    let cap = if all.is_empty() { 1.0 } else { nearest(&cap.get(all)[last]) };
    let problem = problem.clone().cap(last, cap).unwrap();
    for objective in [Objective::MinMax, Objective::Sum, Objective::Constrained] {
        let value = |totals: &[BigUint]| match objective {
            Objective::MinMax => Some(largest(totals)),
            Objective::Sum => Some(totals.iter().sum()),
            _ => (totals[last] <= exact(cap)).then(|| totals[0].clone()),
        };
        let optimum = all.iter().filter_map(|totals| value(totals)).min();
        for (options, must_finish) in [(Options::default(), true), (limited.clone(), false)] {
            let outcome = solve(&problem, &options.objective(objective));
            let found = outcome.path().map(|path| value(&totals_of(path)).expect("keeps the cap"));
            assert_eq!(outcome.value(), found.as_ref().map(nearest));
            if matches!(outcome.status(), Status::Optimal | Status::Infeasible) {
                assert_eq!(found, optimum, "{objective}");
            } else {
                assert!(!must_finish && outcome.stopped_by().is_some(), "{outcome:?}");
                assert!(optimum.as_ref().is_none_or(|best| exact(outcome.lower_bound()) <= *best));
            }
        }
    }
    for (options, must_finish) in [(Options::default(), true), (limited.clone(), false)] {
        let outcome = solve(&problem, &options.objective(Objective::Pareto));
        let front: Vec<_> = outcome.front().iter().map(&totals_of).collect();
        let is_finished = matches!(outcome.status(), Status::Optimal | Status::Infeasible);
        assert!(is_finished || !must_finish);
        assert_eq!(front, undominated(if is_finished { all.to_vec() } else { front.clone() }));
    }
}

fn assert_exact_in_whole_numbers(graph: &Graph, rules: &Restrictions, limited: &Options) {
    let (problem, paths) = rules.apply(graph, problem(graph));
    let big = |totals: Vec<u64>| totals.iter().map(|&total| exact(total as f64)).collect();
    let all: Vec<_> = paths.iter().map(|path| big(graph.totals(path))).collect();
    assert_exact(&problem, &all, rules.cap, limited, |path| {
        assert!(paths.contains(&checked_arcs(graph, path)), "the path breaks a rule");
        big(replayed(graph, path))
    });
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn vias_and_bans_are_exact(graph in small_graphs(), rules in rules(), limited in tight_limits()) {
        assert_exact_in_whole_numbers(&graph, &rules, &limited);
    }

    #[test]
    fn vias_are_exact_for_any_magnitudes(case in mixed_magnitudes(), rules in rules(), limited in tight_limits()) {
        let (problem, paths) = rules.apply(&case.graph, case.problem());
        assert_exact(&problem, &case.totals(&paths), rules.cap, &limited, |path| {
            assert!(paths.contains(&checked_arcs(&case.graph, path)), "the path breaks a rule");
            case.replayed(path)
        });
    }
}

proptest! {
    #![proptest_config(cases(200))]

    /// In a grid the best walk mostly comes back the way that it went, so the search must branch.
    #[test]
    fn legs_that_cross_are_untangled(
        seed: u64,
        count in 1..=3usize,
        most in prop::sample::select(&[2, 20][..]),
        target in 1..16usize,
        rules in rules(),
        bits in 12..20u32,
    ) {
        let graph = Graph { target, ..grid(seed, 4, count, 0..most) };
        assert_exact_in_whole_numbers(&graph, &rules, &Options::default().work_limit(1u64 << bits));
    }
}

#[test]
fn a_via_in_a_large_dead_end_is_refuted_at_once() {
    let mut graph = grid(1, 30, 2, 1..10);
    graph.arcs.retain(|arc| arc.from != 0);
    graph.arcs.extend([(0, 1), (1, 900)].map(|(from, to)| Arc { from, to, weights: vec![1, 1] }));
    let problem = problem(&Graph { vertices: 901, target: 900, ..graph }).via(500.into()).unwrap();
    for &objective in Objective::ALL {
        let options = Options::default().objective(objective).work_limit(50_000_000);
        assert_eq!(solve(&problem, &options).status(), Status::Infeasible);
    }
}

#[test]
fn what_cannot_keep_a_via_is_refused() {
    let plain = problem(&grid(1, 2, 2, 1..10));
    assert_eq!(plain.clone().via(4.into()).unwrap_err(), Error::UnknownVertex("via"));
    let (problem, options) = (plain.via(1.into()).unwrap(), Options::default().work_limit(1));
    assert_eq!(abv(&problem, &options), Err(Error::AbvVias));
    let from = |arcs: [usize; 2]| improve(&problem, &arcs.map(EdgeIndex::new), &options);
    assert_eq!(from([2, 1]), Err(Error::UnusableStart("misses a via")));
    assert_eq!(from([0, 3]).unwrap().path().unwrap().vertices()[1].index(), 1);
}

fn through(graph: &Graph, vias: &[usize]) -> Indexed {
    vias.iter().fold(problem(graph), |problem, &via| problem.via(NodeIndex::new(via)).unwrap())
}

/// The vertices of a path that a random depth-first search takes, which winds through all of a grid.
fn winding_path(graph: &Graph, rng: &mut Rng) -> Vec<usize> {
    let (mut path, mut is_seen) = (vec![0], vec![false; graph.vertices]);
    while let Some(&last) = path.last().filter(|&&last| last != graph.target) {
        is_seen[last] = true;
        let touching = graph.arcs.iter().filter(|arc| arc.from == last || arc.to == last);
        let onward = touching.map(|arc| arc.from + arc.to - last).filter(|&next| !is_seen[next]);
        match rng.choice(onward.collect::<Vec<_>>()) {
            Some(next) => path.push(next),
            None => path.truncate(path.len() - 1),
        }
    }
    path
}

#[test]
fn legs_that_wind_around_each_other_get_a_path_with_little_work() {
    let tangled = vec![108, 30, 29, 7, 121, 167, 205, 303, 326, 289, 269, 336];
    for seed in 0..12 {
        let (graph, rng) = (grid(seed, 20, 3, 1..100), &mut Rng::with_seed(seed));
        let mut vias = winding_path(&graph, rng);
        let one_in = 1 + vias.len() / 20;
        vias.retain(|_| rng.usize(..one_in) == 0);
        let vias = if seed < 3 { &tangled } else { &vias };
        // Without the memory for the layers there is no bound, but still a path.
        for memory in [1 << 30, 1 << 16] {
            let options = Options::default().work_limit(60_000_000).memory_limit(memory);
            let outcome = solve(&through(&graph, vias), &options.gap_limit(0.99));
            let path = outcome.path().unwrap_or_else(|| panic!("the seed {seed} has no path"));
            assert!(visits(&graph, &checked_arcs(&graph, path), vias));
        }
    }
}

#[test]
fn the_layers_of_a_long_ladder_take_no_more_memory_than_the_ladder() {
    let rng = &mut Rng::with_seed(1);
    let rails = (0..1200).map(|from| (from, from + 2));
    let rungs = (0..=600).flat_map(|step| [(2 * step, 2 * step + 1), (2 * step + 1, 2 * step)]);
    let arc = |(from, to)| Arc { from, to, weights: vec![rng.u64(1..100)] };
    let arcs: Vec<Arc> = rails.chain(rungs).map(arc).collect();
    let vias: Vec<usize> = (1..300).map(|via| 4 * via).collect();
    for directed in [true, false] {
        let graph = Graph { vertices: 1202, target: 1200, directed, arcs: arcs.clone() };
        // A whole copy of the ladder for each leg would take over 170 MB.
        let options = Options::default().memory_limit(8 << 20).work_limit(200_000_000);
        let outcome = solve(&through(&graph, &vias), &options);
        assert!(outcome.path().is_some() && outcome.stopped_by() != Some(Stop::Memory));
        assert!(outcome.lower_bound() > 0.95 * outcome.value().unwrap(), "{:?}", outcome.verdict());
    }
}
