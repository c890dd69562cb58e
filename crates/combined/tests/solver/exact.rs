use brute::{Arc, Graph, Rng, any_order_optimum, for_graphs, permutation_optimum};
use combined::{NetworkBuilder, Problem, Status, flowshop, minmax_path, solve};

use crate::{AMPLE_WORK, counted, graphs, network, problem, replayed};

fn assert_proved(graph: &Graph, permutation: bool, optimum: Option<u64>) {
    let outcome = solve(&problem(&network(graph)), &counted().permutation(permutation));
    assert_eq!(replayed(graph, &outcome), optimum);
    assert_eq!(
        outcome.status(),
        if optimum.is_some() { Status::Optimal } else { Status::Infeasible }
    );
    assert!(!permutation || outcome.plan().is_none_or(|plan| plan.schedule().is_permutation()));
}

#[test]
fn one_order_agrees_with_enumeration() {
    for_graphs(3000, graphs(6, 1..=7), |mut graph, rng| {
        let stretch = [1, 1, 1 << 14, 1 << 38][rng.usize(..4)];
        let times = graph.arcs.iter_mut().flat_map(|arc| &mut arc.weights);
        times.for_each(|time| *time = *time * stretch + u64::from(stretch > 1 && rng.bool()));
        assert_proved(&graph, true, graph.optimum(permutation_optimum));
    });
}

#[test]
fn any_order_agrees_with_enumeration() {
    let mut gains = 0;
    for_graphs(3000, graphs(5, 2..=8), |graph, _| {
        let optimum = graph.optimum(any_order_optimum);
        assert_proved(&graph, false, optimum);
        gains += u32::from(optimum < graph.optimum(permutation_optimum));
    });
    assert!(gains > 30, "only {gains} cases need several orders");
}

#[test]
fn larger_networks_agree_with_the_flow_shop_solver_on_every_path() {
    let ladder = |rng: &mut Rng| {
        let (steps, machines) = (rng.usize(6..=8), rng.usize(3..=6));
        Graph::ladder(rng, steps, 2, machines)
    };
    for_graphs(40, ladder, |graph, _| {
        let permutation = graph.vertices > 7;
        let options =
            flowshop::Options::default().work_limit(AMPLE_WORK).permutation(permutation).threads(1);
        let best = |rows: &brute::Rows| {
            flowshop::solve(&flowshop::Jobs::new(rows).unwrap(), &options).makespan() as u64
        };
        assert_proved(&graph, permutation, graph.optimum(best));
    });
}

#[test]
fn a_single_path_is_a_flow_shop() {
    for (number, permutation) in (1..=10).flat_map(|number| [(number, true), (number, false)]) {
        let jobs = flowshop::taillard(number).unwrap();
        let arc = |job| Arc {
            from: job,
            to: job + 1,
            weights: (0..5).map(|i| jobs.time(job, i) as u64).collect(),
        };
        let graph = Graph {
            vertices: 21,
            target: 20,
            directed: number % 2 == 0,
            arcs: (0..20).map(arc).collect(),
        };
        let best = flowshop::solve(
            &jobs,
            &flowshop::Options::default().work_limit(AMPLE_WORK).permutation(permutation),
        );
        assert_proved(&graph, permutation, Some(best.makespan() as u64));
    }
}

#[test]
fn with_idle_later_machines_it_is_a_shortest_path() {
    for_graphs(200, graphs(60, 2..=6), |mut graph, _| {
        graph.arcs.iter_mut().for_each(|arc| arc.weights[1..].fill(0));
        let network = network(&graph);
        let sum = minmax_path::Options::default().objective(minmax_path::Objective::Sum);
        let (outcome, shortest) = (
            solve(&problem(&network), &counted()),
            minmax_path::solve(&problem(&network).paths(), &sum),
        );
        assert_eq!((outcome.makespan(), outcome.status()), (shortest.value(), shortest.status()));
    });
}

#[test]
fn a_zone_is_never_passed_through() {
    let mut builder = NetworkBuilder::new(["a", "b"]).unwrap();
    builder
        .arc("s", "z", [0, 0])
        .unwrap()
        .arc("z", "t", [0, 0])
        .unwrap()
        .arc("s", "t", [2, 3])
        .unwrap()
        .zone("z");
    let network = builder.build().unwrap();
    let makespan =
        |from, to| solve(&Problem::new(&network, from, to).unwrap(), &counted()).makespan();
    assert_eq!(
        [makespan("s", "t"), makespan("s", "z"), makespan("z", "t")],
        [Some(5.0), Some(0.0), Some(0.0)]
    );
}

#[test]
fn a_twin_beside_each_arc_does_not_double_the_work_each_time() {
    let jobs = flowshop::taillard(1).unwrap();
    type AddTwin = dyn Fn(&mut NetworkBuilder, [String; 2], Vec<f64>);
    let work = |twin: &AddTwin| {
        let mut builder = NetworkBuilder::new((0..5).map(|machine| machine.to_string())).unwrap();
        for job in 0..jobs.len() {
            let times: Vec<f64> = (0..5).map(|machine| jobs.time(job, machine)).collect();
            let [from, to] = [job, job + 1].map(|vertex| vertex.to_string());
            builder.arc(&from, &to, &times).unwrap();
            twin(&mut builder, [from, to], times);
        }
        let network = builder.build().unwrap();
        let options = counted().permutation(true).threads(1).work_limit(50_000_000);
        let outcome = solve(&Problem::new(&network, "0", "20").unwrap(), &options);
        assert_eq!((outcome.makespan(), outcome.status()), (Some(1278.0), Status::Optimal));
        outcome.verdict().work
    };
    let alone = work(&|_, _, _| ());
    let equal = work(&|builder, [from, to], times| {
        builder.arc(&from, &to, times).unwrap();
    });
    let longer_detour = work(&|builder, [from, to], times| {
        let by = format!("{from}b");
        builder.arc(&from, &by, times).unwrap().arc(&by, &to, [0, 0, 0, 0, 1]).unwrap();
    });
    assert!(equal.max(longer_detour) < 20 * alone, "{alone} {equal} {longer_detour}");
}
