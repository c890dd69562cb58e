//! Networks whose shape tempts a search to overrun its limits or to end without a plan.

use brute::{Arc, Graph, Rng};
use combined::{Network, Options, Status, Stop, solve};
use flowshop::Order;

use crate::{network, problem};

fn with_random_times(ends: impl Iterator<Item = (usize, usize)>, target: usize) -> Graph {
    let rng = &mut Rng::with_seed(1);
    let arc = |(from, to)| Arc { from, to, weights: (0..3).map(|_| rng.u64(1..100)).collect() };
    let arcs: Vec<Arc> = ends.map(arc).collect();
    let vertices = arcs.iter().map(|arc| arc.to + 1).max().unwrap();
    Graph { vertices, target, directed: false, arcs }
}

fn through(network: &Network, vias: impl IntoIterator<Item = usize>) -> Options {
    let number = |via: usize| network.vertices().position(|it| it.id == via.to_string()).unwrap();
    vias.into_iter().map(number).fold(Options::default().threads(1), Options::via)
}

#[test]
fn thousands_of_parallel_arcs_do_not_overrun_a_work_limit() {
    // All jobs have the same total, so that no bound deletes any.
    let rng = &mut Rng::with_seed(1);
    let arc = |arc: usize| {
        let mut cuts = [0, rng.u64(..10_000), rng.u64(..10_000), rng.u64(..10_000), 10_000];
        cuts.sort_unstable();
        let weights = cuts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        Arc { from: arc / 4000, to: arc / 4000 + 1, weights }
    };
    let arcs = (0..6 * 4000).map(arc).collect();
    let network = network(&Graph { vertices: 7, target: 6, directed: true, arcs });
    for options in [Options::default().order(Order::Fixed), Options::default().blocking(true)] {
        for limit in [30_000_000, 60_000_000] {
            let outcome = solve(&problem(&network), &options.clone().work_limit(limit));
            assert!(outcome.verdict().work < limit + 5_000_000, "{:?}", outcome.verdict());
        }
    }
}

#[test]
fn vias_whose_legs_wind_around_each_other_get_a_plan_and_a_bound() {
    let right = (0..400).filter(|from| from % 20 < 19).map(|from| (from, from + 1));
    let down = (0..380).map(|from| (from, from + 20));
    let network = network(&with_random_times(right.chain(down), 399));
    let options = through(&network, [108, 30, 29, 7, 121, 167, 205, 303, 326, 289, 269, 336]);
    let outcome = solve(&problem(&network), &options.work_limit(30_000_000));
    assert_eq!(outcome.status(), Status::Feasible);
    assert!(outcome.gap() < 0.5, "{:?}", outcome.verdict());
}

#[test]
fn many_vias_on_a_long_ladder_leave_the_searches_their_memory() {
    let rails = (0..400).map(|from| (from, from + 2));
    let rungs = (0..=200).map(|step| (2 * step, 2 * step + 1));
    let network = network(&with_random_times(rails.chain(rungs), 400));
    let options = through(&network, (1..50).map(|via| 8 * via)).memory_limit(12 << 20);
    for order in [Order::Free, Order::Fixed] {
        let outcome =
            solve(&problem(&network), &options.clone().order(order).work_limit(60_000_000));
        assert_ne!(outcome.stopped_by(), Some(Stop::Memory));
        assert!(outcome.gap() < 0.02, "{:?}", outcome.verdict());
    }
}
