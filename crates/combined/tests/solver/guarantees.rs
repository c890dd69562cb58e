use brute::{any_order_optimum, for_graphs};
use combined::flowshop::Grouping;
use combined::{Algorithm, Error, NetworkBuilder, Problem, cases, fd, par, run};

use crate::{counted, graphs, network, problem, replayed};

#[test]
fn fd_is_within_m_and_dense() {
    for_graphs(1500, graphs(5, 1..=6), |graph, _| {
        let m = graph.arcs[0].weights.len();
        let outcome = fd(&problem(&network(&graph)), &counted());
        let (makespan, optimum) = (replayed(&graph, &outcome), graph.optimum(any_order_optimum));
        assert!(
            makespan.is_some() == optimum.is_some()
                && makespan <= optimum.map(|best| m as u64 * best)
        );
        assert!(outcome.lower_bound() <= optimum.unwrap_or(0) as f64);
        assert!(outcome.plan().is_none_or(|plan| plan.schedule().is_dense()));
    });
}

#[test]
fn par_is_within_one_plus_epsilon_times_rho() {
    let mut revised = 0;
    for_graphs(3000, graphs(5, 1..=7), |graph, rng| {
        let (m, epsilon) = (graph.arcs[0].weights.len(), [0.001, 0.1, 1.0, 1e300][rng.usize(..4)]);
        let outcome = par(&problem(&network(&graph)), &counted().epsilon(epsilon)).unwrap();
        let (makespan, optimum) = (replayed(&graph, &outcome), graph.optimum(any_order_optimum));
        assert_eq!(makespan.is_some(), optimum.is_some());
        let Some((makespan, optimum)) = makespan.zip(optimum) else { return };
        let rho = Grouping::of(m).rho_sixths() as f64 / 6.0;
        assert!(
            makespan as f64 <= (1.0 + epsilon) * rho * optimum as f64
                && outcome.lower_bound() <= optimum as f64
        );
        revised += u32::from((makespan as f64) < outcome.rounds()[0].makespan);
    });
    assert!(revised > 30, "the revision decided only {revised} cases");
}

#[test]
fn the_weight_m_does_not_overflow() {
    // Every job is large, so the second round weighs each at M, which is near 2^61.
    let mut builder = NetworkBuilder::new((0..60).map(|i| i.to_string())).unwrap();
    for k in 0..30 {
        let times: Vec<f64> =
            (0..60).map(|i| if i / 2 == k { 1.9e16 + 4.0 * f64::from(k) } else { 1.0 }).collect();
        builder.arc(&k.to_string(), &(k + 1).to_string(), times).unwrap();
    }
    let network = builder.build().unwrap();
    let outcome =
        par(&Problem::new(&network, "0", "30").unwrap(), &counted().epsilon(3.0)).unwrap();
    assert_eq!((outcome.rounds().len(), outcome.rounds()[0].marked.len()), (2, 30));
}

#[test]
fn par_refuses_what_it_cannot_do() {
    let network = cases::par_worst(4).unwrap();
    assert_eq!(
        par(&problem(&network), &counted().permutation(true)),
        Err(Error::ParSeveralOrders(4))
    );
    for epsilon in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(par(&problem(&network), &counted().epsilon(epsilon)).is_err());
    }
}

#[test]
fn sevastianov_is_within_one_plus_epsilon_and_its_longest_operations() {
    for_graphs(1500, graphs(5, 1..=5), |graph, rng| {
        let (m, epsilon) = (graph.arcs[0].weights.len(), [0.001, 0.1, 1.0][rng.usize(..3)]);
        let options = counted().epsilon(epsilon).permutation(rng.bool());
        let outcome = run(Algorithm::Sevastianov, &problem(&network(&graph)), &options).unwrap();
        let (makespan, optimum) = (replayed(&graph, &outcome), graph.optimum(any_order_optimum));
        assert_eq!(makespan.is_some(), optimum.is_some());
        let (Some(makespan), Some(optimum), Some(plan)) = (makespan, optimum, outcome.plan())
        else {
            return;
        };
        let longest = graph.rows(plan.arcs()).into_iter().flatten().max().unwrap_or(0);
        let excess = (m * (m - 1)) as f64 * longest as f64;
        assert!(makespan as f64 <= (1.0 + epsilon) * optimum as f64 + excess);
        assert!(outcome.lower_bound() <= optimum as f64 && plan.schedule().is_permutation());
        let (stated, bound) = (outcome.verdict().guarantee.unwrap(), outcome.lower_bound());
        assert!(makespan as f64 <= stated * optimum as f64);
        assert!(bound == 0.0 || (stated / (1.0 + epsilon + excess / bound) - 1.0).abs() < 1e-12);
    });
}
