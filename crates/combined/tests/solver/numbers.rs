//! Times of very different magnitudes, against enumeration in big integers.

use brute::{
    BigUint, Graph, Rng, Rows, any_order_optimum, exact, for_graphs, nearest, permutation_optimum,
};
use combined::{
    Algorithm, Network, NetworkBuilder, Outcome, Plan, Problem, Status, improve, run, solve,
};

use crate::{counted, graphs, problem};

/// A graph's shape with decimal times.
struct Case {
    graph: Graph,
    network: Network,
    /// A row for each arc.
    times: Rows<BigUint>,
}

impl Case {
    /// Times of so many digits, whose magnitude from 1e-15 to 1e15 is drawn for the whole network,
    /// for each machine or for each time. Zeros and ties stay, and some arcs are closed by a huge time.
    fn new(graph: Graph, digits: u32, rng: &mut Rng) -> Self {
        let (machines, spread) = (graph.arcs[0].weights.len(), rng.u32(..3));
        let magnitudes: Vec<i32> = (0..machines).map(|_| rng.i32(-15..=15)).collect();
        let closing = [1e20, 1e100, 1e300][rng.usize(..3)];
        let mut builder = NetworkBuilder::new((0..machines).map(|i| i.to_string())).unwrap();
        let mut times = Vec::new();
        for arc in &graph.arcs {
            let is_closed = rng.u32(..6) == 0;
            let time = |(machine, &weight): (usize, &u64)| -> f64 {
                let magnitude =
                    [magnitudes[0], magnitudes[machine], rng.i32(-15..=15)][spread as usize];
                let mantissa = weight.min(1) * Rng::with_seed(weight).u64(1..10u64.pow(digits));
                let open = format!("{mantissa}e{}", magnitude - digits as i32).parse().unwrap();
                if is_closed && rng.bool() { closing } else { open }
            };
            let row: Vec<f64> = arc.weights.iter().enumerate().map(time).collect();
            builder.arc(&arc.from.to_string(), &arc.to.to_string(), &row).unwrap();
            times.push(row.into_iter().map(exact).collect());
        }
        builder.directed(graph.directed).source("0").target(&graph.target.to_string());
        Self { graph, network: builder.build().unwrap(), times }
    }

    fn rows(&self, arcs: &[usize]) -> Rows<BigUint> {
        arcs.iter().map(|&arc| self.times[arc].clone()).collect()
    }

    fn optimum(&self, permutation: bool) -> Option<BigUint> {
        let best = if permutation { permutation_optimum } else { any_order_optimum };
        self.graph.paths().iter().map(|path| best(&self.rows(path))).min()
    }

    fn makespan_of(&self, plan: &Plan) -> BigUint {
        let orders = (0..plan.schedule().machines()).map(|machine| plan.schedule().order(machine));
        brute::makespan(&self.rows(plan.arcs()), orders)
    }

    /// The true makespan, after checking that the outcome states the nearest float.
    fn makespan(&self, outcome: &Outcome) -> Option<BigUint> {
        let makespan = self.makespan_of(outcome.plan()?);
        assert_eq!(outcome.makespan(), Some(nearest(&makespan)));
        Some(makespan)
    }
}

#[test]
fn six_digits_of_any_magnitude_end_proved() {
    let mut rounded = 0;
    for_graphs(1200, graphs(5, 1..=5), |graph, rng| {
        let (case, permutation) = (Case::new(graph, 6, rng), rng.bool());
        let outcome = solve(&problem(&case.network), &counted().permutation(permutation));
        let optimum = case.optimum(permutation);
        assert_eq!(
            outcome.status(),
            if optimum.is_some() { Status::Optimal } else { Status::Infeasible }
        );
        assert_eq!(case.makespan(&outcome), optimum);
        rounded += u32::from(outcome.verdict().rounding.is_some());
    });
    assert!(rounded > 300, "only {rounded} cases were rounded");
}

#[test]
fn no_algorithm_claims_more_than_holds_for_the_true_times() {
    let mut guarantees = 0;
    for_graphs(800, graphs(5, 1..=5), |graph, rng| {
        let digits = [1, 6, 17][rng.usize(..3)];
        let case = Case::new(graph, digits, rng);
        let Some((optimum, one_order)) = case.optimum(false).zip(case.optimum(true)) else {
            return;
        };
        for &algorithm in Algorithm::ALL {
            let work = if algorithm == Algorithm::Auto { 1 << rng.u32(..22) } else { u64::MAX };
            let options = counted().epsilon([0.01, 0.1, 1e-16][rng.usize(..3)]).work_limit(work);
            let outcome = run(algorithm, &problem(&case.network), &options).unwrap();
            let makespan = case.makespan(&outcome).unwrap();
            if outcome.status() == Status::Optimal {
                assert_eq!(makespan, optimum);
            } else {
                assert!(exact(outcome.lower_bound()) <= optimum);
            }
            assert!(outcome.permutation_bound() <= nearest(&one_order));
            if let Some(ratio) = outcome.verdict().guarantee {
                assert!(makespan * exact(1.0) <= &optimum * exact(ratio));
                guarantees += 1;
            }
        }
    });
    assert!(guarantees > 1000, "only {guarantees} runs gave a guarantee");
}

#[test]
fn a_start_is_never_made_worse_by_rounding() {
    for_graphs(500, graphs(5, 1..=4), |graph, rng| {
        let case = Case::new(graph, 6, rng);
        let best = solve(&problem(&case.network), &counted());
        let Some(start) = best.plan() else { return };
        let again = improve(&problem(&case.network), start, &counted().work_limit(0)).unwrap();
        assert!(case.makespan(&again).unwrap() <= case.makespan_of(start));
    });
}

#[test]
fn a_closed_arc_costs_no_digits_and_no_guarantee() {
    let mut builder = NetworkBuilder::new(["A", "B"]).unwrap();
    for time in [90.0, 1.0, 1e20] {
        builder.arc("s", "t", [time, time]).unwrap();
    }
    let network = builder.build().unwrap();
    let problem = Problem::new(&network, "s", "t").unwrap();
    for (algorithm, guarantee) in
        [(Algorithm::Auto, None), (Algorithm::Fd, Some(2.0)), (Algorithm::Par, Some(1.65))]
    {
        let outcome = run(algorithm, &problem, &counted()).unwrap();
        assert_eq!((outcome.makespan(), outcome.status()), (Some(2.0), Status::Optimal));
        assert_eq!((outcome.verdict().guarantee, outcome.verdict().rounding), (guarantee, None));
    }
}
