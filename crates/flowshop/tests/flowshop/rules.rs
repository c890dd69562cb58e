use brute::{any_order_optimum, permutation_optimum};
use flowshop::{Algorithm, Error, Grouping, Jobs};

use crate::{counted, for_shops, replayed};

#[test]
fn johnson_is_optimal() {
    for_shops(1000, 1..=5, 1..=2, |rows, jobs, _| {
        assert_eq!(replayed(&rows, &flowshop::johnson(&jobs).unwrap()), any_order_optimum(&rows));
    });
}

#[test]
fn ties_keep_the_input_order() {
    let jobs = Jobs::new([[5, 1], [2, 2], [4, 1], [2, 9]]).unwrap();
    assert_eq!(flowshop::johnson(&jobs).unwrap().order(0), [1, 3, 0, 2]);
}

#[test]
fn aggregation_and_pairing_are_within_half_the_machines() {
    for_shops(1000, 1..=4, 1..=7, |rows, jobs, _| {
        let most = jobs.machines().div_ceil(2) as u64 * any_order_optimum(&rows);
        assert!(replayed(&rows, &flowshop::rock_schmidt(&jobs)) <= most);
        assert!(replayed(&rows, &flowshop::gonzalez_sahni(&jobs)) <= most);
    });
}

#[test]
fn every_rule_keeps_its_stated_guarantee_and_gives_a_valid_bound() {
    for_shops(500, 1..=4, 1..=7, |rows, jobs, _| {
        let optima = [any_order_optimum(&rows) as f64, permutation_optimum(&rows) as f64];
        for (&algorithm, permutation) in Algorithm::ALL.iter().flat_map(|a| [(a, false), (a, true)])
        {
            let Ok(outcome) = flowshop::run(
                algorithm,
                &jobs,
                &counted().permutation(permutation).work_limit(100_000),
            ) else {
                continue;
            };
            let (makespan, optimum) =
                (replayed(&rows, outcome.schedule()) as f64, optima[usize::from(permutation)]);
            assert!(outcome.lower_bound() <= optimum && outcome.permutation_bound() <= optima[1]);
            assert!(outcome.verdict().guarantee.is_none_or(|ratio| makespan <= ratio * optimum));
            assert!(outcome.schedule().is_permutation() || !permutation);
        }
    });
}

#[test]
fn neh_matches_its_plain_definition() {
    for_shops(200, 1..=40, 1..=6, |rows, jobs, _| {
        let mut waiting: Vec<usize> = (0..rows.len()).collect();
        waiting.sort_by_key(|&job| std::cmp::Reverse(rows[job].iter().sum::<u64>()));
        let order = waiting.into_iter().fold(Vec::new(), |order: Vec<usize>, job| {
            let with = |place| [&order[..place], &[job], &order[place..]].concat();
            let measure =
                |order: &Vec<usize>| brute::makespan(&rows, vec![&order[..]; jobs.machines()]);
            (0..=order.len()).map(with).min_by_key(measure).unwrap()
        });
        assert_eq!(flowshop::neh(&jobs).order(0), order);
    });
}

#[test]
fn the_grouping_follows_equations_8_and_9() {
    for m in 1..40 {
        let grouping = Grouping::of(m);
        assert_eq!(grouping.singles + 2 * grouping.pairs + 3 * grouping.triples, m);
        assert_eq!(grouping.rho_sixths() as usize, [4 * m, 4 * m + 2, 4 * m + 1][m % 3]);
    }
}

#[test]
fn algorithms_are_read_and_written_by_name() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.name().parse(), Ok(algorithm));
    }
    assert_eq!(
        format!("{:4}|{}", Algorithm::RockSchmidt, Algorithm::BeamSearch),
        "rs  |beam-search"
    );
    let message = "tabu".parse::<Algorithm>().unwrap_err().to_string();
    assert!(
        message.ends_with("sevastianov, iterated-greedy, beam-search, branch-and-bound"),
        "{message}"
    );
}

#[test]
fn a_rule_that_does_not_fit_is_refused() {
    let (jobs, options) = (Jobs::new([[1, 2, 3, 4]]).unwrap(), counted().permutation(true));
    assert_eq!(flowshop::johnson(&jobs), Err(Error::TooManyMachines(4)));
    for algorithm in [Algorithm::GonzalezSahni, Algorithm::Grouped] {
        assert!(matches!(
            flowshop::run(algorithm, &jobs, &options),
            Err(Error::SeveralOrders { .. })
        ));
    }
}
