//! The whole solver under every combination of rules.

use brute::{BigUint, Graph, Rng, any_order_optimum, exact, for_graphs, nearest};
use flowshop::Order;

use crate::counted;
use crate::trip::Trip;
use combined::{
    Algorithm, Error, Obstacle, Outcome, Plan, Problem, RouteChoice, Status, fd, improve, run,
    solve,
};

fn graphs(most_vertices: usize) -> impl Fn(&mut Rng) -> Graph {
    move |rng| {
        let machines = rng.usize(1..=4);
        Trip::graph(rng, most_vertices, machines, true)
    }
}

fn any_order(rng: &mut Rng) -> Order {
    if rng.bool() { Order::Fixed } else { Order::Free }
}

/// The makespan, after checking that the plan keeps all rules and states its figures rightly.
fn replayed(trip: &Trip<BigUint>, outcome: &Outcome) -> Option<BigUint> {
    let plan = outcome.plan()?;
    assert!(trip.routes().iter().any(|route| route == plan.arcs()));
    assert!(plan.schedule().is_permutation());
    let order: Vec<usize> =
        plan.schedule().order(0).iter().map(|&place| plan.arcs()[place]).collect();
    assert!(!trip.line.fixed || order == plan.arcs());
    let makespan = trip.line.makespan(&order);
    assert_eq!(outcome.makespan(), Some(nearest(&makespan)));
    assert_eq!(plan.cost(), trip.cost(plan.arcs()).as_ref().map(nearest));
    Some(makespan)
}

fn optimum(trip: &Trip<BigUint>) -> Option<BigUint> {
    trip.routes().iter().map(|route| trip.line.optimum_of(route)).min()
}

fn in_big_numbers(trip: &Trip<u64>) -> Trip<BigUint> {
    trip.map(|&time| exact(time as f64), |&cost| exact(cost as f64))
}

/// Holds an outcome to what it claims, however it was stopped.
fn assert_sound(trip: &Trip<BigUint>, outcome: &Outcome) {
    let (makespan, optimum) = (replayed(trip, outcome), optimum(trip));
    match outcome.status() {
        Status::Optimal | Status::Infeasible => assert_eq!(makespan, optimum),
        _ => assert!(optimum.is_none_or(|optimum| exact(outcome.lower_bound()) <= optimum)),
    }
}

fn expected_obstacle(trip: &Trip<u64>) -> Obstacle {
    let blocked_at = (0..=trip.vias.len()).find(|&vias| trip.paths_through(vias).is_empty());
    match blocked_at {
        _ if trip.graph.paths().is_empty() => Obstacle::NoPath,
        Some(0) => Obstacle::Avoid,
        Some(vias) => Obstacle::Via { vertex: trip.vias[vias - 1] },
        None if !trip.affordable_routes().is_empty() => Obstacle::Overlap,
        None => {
            let costs =
                trip.paths_through(trip.vias.len()).into_iter().filter_map(|path| trip.cost(&path));
            Obstacle::Budget { least_cost: costs.min().unwrap() as f64, is_least: true }
        }
    }
}

#[test]
fn every_combination_of_rules_agrees_with_enumeration() {
    for (order, vertices) in [(Order::Free, 6), (Order::Fixed, 9)] {
        let (mut plans, mut obstacles) = (0, 0);
        for_graphs(2000, graphs(vertices), |graph, rng| {
            let trip = Trip::random(graph, order, true, rng);
            let network = trip.network();
            let outcome =
                run(Algorithm::Auto, &Problem::of(&network).unwrap(), &trip.options()).unwrap();
            let optimum = trip.routes().iter().map(|route| trip.line.optimum_of(route)).min();
            assert_eq!(
                replayed(&in_big_numbers(&trip), &outcome),
                optimum.map(|best| exact(best as f64))
            );
            if optimum.is_some() {
                assert_eq!((outcome.status(), outcome.obstacle()), (Status::Optimal, None));
                plans += 1;
            } else {
                assert_eq!(outcome.status(), Status::Infeasible);
                assert_eq!(outcome.obstacle(), Some(&expected_obstacle(&trip)));
                obstacles += 1;
            }
        });
        assert!(plans > 1000 && obstacles > 100, "{plans} {obstacles}");
    }
}

#[test]
fn the_rules_of_the_route_hold_where_machines_may_differ_in_order() {
    let draw = |rng: &mut Rng| {
        let machines = rng.usize(4..=6);
        Trip::graph(rng, 5, machines, true)
    };
    for_graphs(500, draw, |graph, rng| {
        let line = Trip::plain(graph.clone()).line;
        let trip = Trip { line, ..Trip::random(graph, Order::Free, false, rng) };
        let outcome =
            solve(&Problem::of(&trip.network()).unwrap(), &trip.options().permutation(false));
        let optimum =
            trip.routes().iter().map(|route| any_order_optimum(&trip.graph.rows(route))).min();
        assert_eq!(outcome.makespan(), optimum.map(|best| best as f64));
        assert_eq!(outcome.status() == Status::Optimal, optimum.is_some());
    });
}

#[test]
fn no_claim_is_wrong_under_any_limit_or_with_any_setups() {
    let mut refused = 0;
    for_graphs(1500, graphs(6), |graph, rng| {
        let trip = Trip::random(graph, any_order(rng), false, rng);
        let (network, big) = (trip.network(), in_big_numbers(&trip));
        let problem = Problem::of(&network).unwrap();
        let options =
            trip.options().work_limit(1 << rng.u32(8..24)).memory_limit(1 << rng.u32(10..30));
        assert_sound(&big, &solve(&problem, &options));
        assert_sound(&big, &fd(&problem, &options));
        refused += u32::from(matches!(
            run(Algorithm::Auto, &problem, &options),
            Err(Error::SetupShortcut { .. })
        ));
    });
    assert!(refused > 100, "only {refused} setup tables were refused");
}

#[test]
fn mixed_magnitudes_end_proved_under_rules() {
    let (mut rounded, mut unproved) = (0, 0);
    for_graphs(1200, graphs(5), |graph, rng| {
        let mut whole = Trip::random(graph, any_order(rng), true, rng);
        // Scaling each time by itself would break the triangle inequality.
        let is_scattered = rng.bool();
        if is_scattered {
            whole.line.setups.clear();
        }
        let decimal = |rng: &mut Rng, digits: u64, magnitude: i32| match rng.u32(..12) {
            0 if is_scattered => 1e300,
            _ => format!("{digits}e{magnitude}").parse().unwrap(),
        };
        let (magnitude, mut for_costs) = (rng.i32(-15..=15), rng.fork());
        let mut trip: Trip<f64> = whole.map(
            |&time| {
                let magnitude = if is_scattered { rng.i32(-15..=15) } else { magnitude };
                decimal(rng, time, magnitude)
            },
            |&cost| {
                let magnitude = for_costs.i32(-1..=1) * 15;
                decimal(&mut for_costs, cost, magnitude)
            },
        );
        // The budget is the float next to some path's cost, which may be a hair below it.
        let mut big = trip.map(|&time| exact(time), |&cost| exact(cost));
        if let Some(path) = rng.choice(big.paths_through(0)).filter(|_| big.budget.is_some()) {
            trip.budget = big.cost(&path).as_ref().map(nearest);
            big.budget = trip.budget.map(exact);
        }
        let outcome = solve(&Problem::of(&trip.network()).unwrap(), &trip.options());
        assert_sound(&big, &outcome);
        rounded += u32::from(outcome.verdict().rounding.is_some());
        unproved += u32::from(!matches!(outcome.status(), Status::Optimal | Status::Infeasible));
    });
    assert!(rounded > 200 && unproved == 0, "{rounded} were rounded, and {unproved} not proved");
}

#[test]
fn a_start_that_keeps_the_rules_is_never_made_worse_and_any_other_is_refused() {
    for_graphs(1000, graphs(6), |graph, rng| {
        let trip = Trip::random(graph, any_order(rng), true, rng);
        let Some(path) = rng.choice(trip.graph.paths()) else { return };
        let network = trip.network();
        let problem = Problem::of(&network).unwrap();
        let along_the_path = Vec::from_iter(0..path.len());
        let start =
            Plan::new(&problem, &path, network.machines().iter().map(|_| &along_the_path)).unwrap();
        match improve(&problem, &start, &trip.options().work_limit(0)) {
            Ok(outcome) => {
                assert!(trip.routes().contains(&path));
                assert!(
                    replayed(&in_big_numbers(&trip), &outcome).unwrap()
                        <= exact(trip.line.makespan(&path) as f64)
                );
            }
            Err(error) => {
                assert!(matches!(error, Error::StartBreaks(_)) && !trip.routes().contains(&path))
            }
        }
    });
}

#[test]
fn the_baselines_are_the_routes_of_least_work_and_cost_under_the_same_rules() {
    let mut gains = 0;
    for_graphs(800, graphs(6), |graph, rng| {
        let trip = Trip::random(graph, any_order(rng), true, rng);
        let outcome =
            solve(&Problem::of(&trip.network()).unwrap(), &trip.options().baselines(true));
        let (Some(best), routes) = (outcome.makespan(), trip.routes()) else { return };
        assert_eq!(
            outcome.baselines().len(),
            1 + usize::from(trip.costs.is_some() && trip.overlaps.is_empty())
        );
        for baseline in outcome.baselines() {
            let measure = |route: &Vec<usize>| match baseline.choice {
                RouteChoice::LeastWork => Some(trip.graph.totals(route).iter().sum()),
                RouteChoice::Cheapest => trip.cost(route),
                other => panic!("{other:?} has no measure in this test"),
            };
            assert!(routes.contains(&baseline.arcs));
            assert_eq!(Some(measure(&baseline.arcs)), routes.iter().map(measure).min());
            assert_eq!(baseline.makespan, trip.line.optimum_of(&baseline.arcs) as f64);
            gains += u32::from(baseline.makespan > best);
        }
    });
    assert!(gains > 100, "the choice of route gained only {gains} times");
}

#[test]
fn an_approximation_keeps_bans_and_refuses_other_rules() {
    for_graphs(500, graphs(6), |graph, rng| {
        let mut trip = Trip::random(graph.clone(), any_order(rng), true, rng);
        if rng.bool() {
            trip = Trip {
                avoided_vertices: trip.avoided_vertices,
                avoided_arcs: trip.avoided_arcs,
                ..Trip::plain(graph)
            };
        }
        let (network, options) = (trip.network(), trip.options().permutation(false));
        let has_line_rules = trip.line.fixed
            || trip.line.no_wait
            || trip.line.blocking
            || network.all_jobs().has_rules();
        let is_plain = !has_line_rules
            && trip.budget.is_none()
            && trip.overlaps.is_empty()
            && trip.vias.is_empty();
        for &algorithm in &Algorithm::ALL[1..] {
            match run(algorithm, &Problem::of(&network).unwrap(), &options) {
                Ok(outcome) => {
                    let keeps_bans =
                        |plan: &Plan| trip.routes().iter().any(|route| route == plan.arcs());
                    assert!(
                        is_plain && outcome.plan().map_or(trip.routes().is_empty(), keeps_bans)
                    );
                }
                Err(error) => assert!(!is_plain && matches!(error, Error::RuleNotCovered { .. })),
            }
        }
    });
}

#[test]
fn every_entry_point_refuses_rules_that_do_not_fit_the_network() {
    let network = |cost: Option<u32>| {
        let mut builder = combined::NetworkBuilder::new(["dig"]).unwrap();
        builder.arc("A", "B", [1]).unwrap().source("A").target("B");
        cost.into_iter().for_each(|cost| _ = builder.cost(cost).unwrap());
        builder.build().unwrap()
    };
    let (priced, unpriced) = (network(Some(5)), network(None));
    for (network, options) in [
        (&priced, counted().budget(-1.0)),
        (&priced, counted().budget(f64::NAN)),
        (&unpriced, counted().budget(9.0)),
        (&priced, counted().via(7)),
        (&priced, counted().avoid_arc(1)),
        (&priced, counted().overlap([1], 0.5)),
        (&priced, counted().overlap([0], 1.5)),
        (&priced, counted().overlap([0], f64::NAN)),
    ] {
        let problem = Problem::of(network).unwrap();
        let error = run(Algorithm::Auto, &problem, &options).unwrap_err().to_string();
        assert_eq!(combined::par(&problem, &options).unwrap_err().to_string(), error);
        for outcome in [solve(&problem, &options), fd(&problem, &options)] {
            assert_eq!((outcome.plan(), outcome.status()), (None, Status::Unknown));
            assert_eq!(outcome.refusal().unwrap().to_string(), error);
        }
    }
    let unlimited = solve(&Problem::of(&priced).unwrap(), &counted().budget(f64::INFINITY));
    assert_eq!((unlimited.makespan(), unlimited.refusal()), (Some(1.0), None));
}
