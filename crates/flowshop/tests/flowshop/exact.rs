use brute::{any_order_optimum, permutation_optimum};
use flowshop::{Algorithm, Jobs, Status, Stop};

use crate::{counted, for_shops, replayed};

#[test]
fn solve_proves_both_problems_at_every_integer_width() {
    for_shops(900, 1..=4, 1..=7, |mut rows, _, rng| {
        let stretch = [1, 1 << 12, 1 << 40][rng.usize(..3)];
        rows.iter_mut()
            .flatten()
            .for_each(|time| *time = *time * stretch + u64::from(stretch > 1 && rng.bool()));
        let jobs = Jobs::new(&rows).unwrap();
        for (permutation, optimum) in
            [(true, permutation_optimum(&rows)), (false, any_order_optimum(&rows))]
        {
            let outcome = flowshop::solve(&jobs, &counted().permutation(permutation));
            assert_eq!(
                (replayed(&rows, outcome.schedule()), outcome.status()),
                (optimum, Status::Optimal)
            );
        }
    });
}

#[test]
fn each_search_reaches_the_optimum_alone() {
    for_shops(300, 1..=4, 1..=7, |rows, jobs, _| {
        let (one_order, any_order) = (permutation_optimum(&rows), any_order_optimum(&rows));
        let run = |algorithm, permutation| {
            let options = counted().permutation(permutation).work_limit(300_000);
            let outcome = flowshop::run(algorithm, &jobs, &options).unwrap();
            (replayed(&rows, outcome.schedule()), outcome)
        };
        for (permutation, optimum) in [(true, one_order), (false, any_order)] {
            let (makespan, outcome) = run(Algorithm::BranchAndBound, permutation);
            assert_eq!((makespan, outcome.status()), (optimum, Status::Optimal));

            let (makespan, outcome) = run(Algorithm::BeamSearch, permutation);
            assert_eq!((makespan, outcome.stopped_by()), (one_order, None));
            assert_eq!(outcome.permutation_bound(), one_order as f64);

            let (makespan, outcome) = run(Algorithm::IteratedGreedy, permutation);
            assert!(makespan >= optimum && outcome.lower_bound() <= optimum as f64);
            assert!(
                outcome.status() == Status::Optimal || outcome.stopped_by() == Some(Stop::Work)
            );
        }
    });
}

#[test]
fn taillards_smallest_reach_their_published_optima() {
    let one_order = [1278, 1359, 1081, 1293, 1235, 1195, 1234, 1206, 1230, 1108];
    let any_order = [1278, 1358, 1073, 1292, 1231, 1193, 1234, 1199, 1210, 1103];
    for (permutation, optima) in [(true, one_order), (false, any_order)] {
        for (number, optimum) in (1..).zip(optima) {
            let options = counted().permutation(permutation).work_limit(2_000_000_000);
            let outcome =
                flowshop::solve(&flowshop::taillard(number).unwrap(), &options.threads(2));
            assert_eq!(
                (outcome.makespan(), outcome.status()),
                (optimum.into(), Status::Optimal),
                "{number}"
            );
        }
    }
}
