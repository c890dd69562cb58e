//! Networks whose paths have hundreds of jobs, so that one step can outlast a round of the search.

use brute::{Arc, Graph, Rng};
use combined::{Algorithm, NetworkBuilder, Problem, Status, Stop, flowshop, run, solve};

use crate::{AMPLE_WORK, counted, network, problem};

/// A chain of jobs on five machines, in which the first `choices` steps have two arcs.
fn chain(rng: &mut Rng, jobs: usize, choices: usize) -> Graph {
    let steps = (0..jobs).chain(0..choices);
    let arc = |from| Arc { from, to: from + 1, weights: (0..5).map(|_| rng.u64(1..100)).collect() };
    Graph { vertices: jobs + 1, target: jobs, directed: true, arcs: steps.map(arc).collect() }
}

#[test]
fn a_few_long_paths_without_waiting_are_proved_as_their_flow_shops_are() {
    let graph = chain(&mut Rng::with_seed(1), 160, 2);
    let alone = flowshop::Options::default().no_wait(true).work_limit(AMPLE_WORK).threads(1);
    let best = |rows: &brute::Rows| {
        flowshop::solve(&flowshop::Jobs::new(rows).unwrap(), &alone).makespan() as u64
    };
    let options = counted().no_wait(true).work_limit(2_000_000_000);
    let outcome = solve(&problem(&network(&graph)), &options);
    assert_eq!(outcome.makespan(), graph.optimum(best).map(|optimum| optimum as f64));
    assert_eq!(outcome.status(), Status::Optimal);
}

#[test]
fn the_plan_is_no_worse_than_a_baseline_and_the_same_whether_or_not_they_are_asked_for() {
    let network = network(&chain(&mut Rng::with_seed(2), 120, 120));
    for work in [1_000_000, 60_000_000] {
        for options in [counted().no_wait(true), counted().blocking(true), counted()] {
            let [plain, compared] = [false, true].map(|baselines| {
                solve(&problem(&network), &options.clone().work_limit(work).baselines(baselines))
            });
            assert_eq!(plain.plan(), compared.plan());
            assert!(plain.makespan() <= Some(compared.baselines()[0].makespan));
        }
    }
}

#[test]
fn the_check_of_many_families_counts_its_work_and_keeps_to_the_limit() {
    let families = 1500_usize;
    let mut builder = NetworkBuilder::new(["paint", "dry"]).unwrap();
    for family in 0..families {
        let (name, next) = (family.to_string(), (family + 1).to_string());
        builder.arc(&name, &next, [1 + family % 7, 2]).unwrap().family(&name);
        // A setup that takes no time has no shortcut, so every third family has to be tried.
        builder.setup(None, &name, &((family + 1) % families).to_string(), 0).unwrap();
    }
    let network = builder.build().unwrap();
    let problem = Problem::new(&network, "0", &families.to_string()).unwrap();
    let work = |limit| {
        let options = counted().order(combined::Order::Fixed).work_limit(limit);
        let outcome = run(Algorithm::Auto, &problem, &options).unwrap();
        assert!(outcome.plan().is_some());
        (outcome.verdict().work, outcome.stopped_by())
    };
    let (whole, cut_short) = (work(AMPLE_WORK), work(1000));
    assert_eq!((whole.1, cut_short.1), (None, Some(Stop::Work)));
    assert!(
        whole.0 > families.pow(2) as u64 && cut_short.0 < whole.0 / 4,
        "{whole:?} {cut_short:?}"
    );
}

#[test]
fn a_few_long_paths_with_blocking_get_schedules_as_good_as_their_flow_shops_do() {
    let (graph, work) = (chain(&mut Rng::with_seed(3), 250, 3), 160_000_000);
    let alone = flowshop::Options::default().blocking(true).work_limit(work / 8).threads(1);
    let best = |rows: &brute::Rows| {
        flowshop::solve(&flowshop::Jobs::new(rows).unwrap(), &alone).makespan() as u64
    };
    let outcome = solve(&problem(&network(&graph)), &counted().blocking(true).work_limit(work));
    // Simple moves alone end some 5% above.
    assert!(outcome.makespan() <= graph.optimum(best).map(|best| 1.01 * best as f64));
}
