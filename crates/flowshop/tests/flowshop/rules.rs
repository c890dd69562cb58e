use brute::{any_order_optimum, for_seeds, permutation_optimum};
use flowshop::{Algorithm, Error, Grouping, Jobs, Options};

use crate::{random_shop, replayed};

#[test]
fn johnson_is_optimal() {
    for_seeds(1000, |rng| {
        let (rows, jobs) = random_shop(rng, 1..=5, 1..=2);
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
    for_seeds(1000, |rng| {
        let (rows, jobs) = random_shop(rng, 1..=4, 1..=7);
        let most = jobs.machines().div_ceil(2) as u64 * any_order_optimum(&rows);
        assert!(replayed(&rows, &flowshop::rock_schmidt(&jobs)) <= most);
        assert!(replayed(&rows, &flowshop::gonzalez_sahni(&jobs)) <= most);
    });
}

#[test]
fn every_rule_keeps_its_stated_guarantee_and_gives_a_valid_bound() {
    for_seeds(500, |rng| {
        let (rows, jobs) = random_shop(rng, 1..=4, 1..=7);
        let optima = [any_order_optimum(&rows) as f64, permutation_optimum(&rows) as f64];
        for (&algorithm, permutation) in Algorithm::ALL.iter().flat_map(|a| [(a, false), (a, true)])
        {
            let Ok(outcome) =
                flowshop::run(algorithm, &jobs, &Options::default().permutation(permutation))
            else {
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
    for_seeds(200, |rng| {
        let (rows, jobs) = random_shop(rng, 1..=40, 1..=6);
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
fn a_rule_that_does_not_fit_is_refused() {
    let (jobs, options) =
        (Jobs::new([[1, 2, 3, 4]]).unwrap(), Options::default().permutation(true));
    assert_eq!(flowshop::johnson(&jobs), Err(Error::TooManyMachines(4)));
    for algorithm in [Algorithm::GonzalezSahni, Algorithm::Grouped] {
        assert!(matches!(
            flowshop::run(algorithm, &jobs, &options),
            Err(Error::SeveralOrders { .. })
        ));
    }
}
