use brute::for_seeds;
use combined::flowshop::Grouping;
use combined::{Status, cases, fd, par, solve};

use crate::{counted, problem};

#[test]
fn fd_is_m_times_the_optimum_on_its_worst_case() {
    for m in 2..=10 {
        let network = cases::fd_worst(m).unwrap();
        assert_eq!(fd(&problem(&network), &counted()).makespan(), Some(1000.0 * m as f64));
        let best = solve(&problem(&network), &counted());
        assert_eq!((best.makespan(), best.status()), (Some(1001.0), Status::Optimal));
    }
}

#[test]
fn par_is_rho_times_the_optimum_on_its_worst_case() {
    for (m, result) in (2..).zip([3000, 4000, 6000, 7000, 8000, 10000, 11000, 12000, 14000]) {
        assert_eq!(6 * result, 2000 * Grouping::of(m).rho_sixths());
        let network = cases::par_worst(m).unwrap();
        assert_eq!(
            par(&problem(&network), &counted().epsilon(0.01)).unwrap().makespan(),
            Some(result as f64)
        );
        let best = solve(&problem(&network), &counted());
        assert_eq!((best.makespan(), best.status()), (Some(2050.0), Status::Optimal));
    }
}

#[test]
fn the_revision_marks_large_jobs_until_a_path_has_one() {
    let network = cases::par_revision().unwrap();
    let outcome = par(&problem(&network), &counted().epsilon(0.01)).unwrap();
    let trace: Vec<_> = outcome
        .rounds()
        .iter()
        .map(|round| (&round.arcs[..], round.makespan, &round.marked[..]))
        .collect();
    assert_eq!(trace, [(&[0][..], 200.0, &[0][..]), (&[1, 2], 110.0, &[1, 2]), (&[0], 200.0, &[])]);
    assert_eq!(outcome.makespan(), Some(110.0));
}

#[test]
fn the_reduction_reaches_half_the_sum_exactly_when_a_partition_exists() {
    let mut answers = [0; 2];
    for_seeds(500, |rng| {
        let sizes: Vec<u32> = (0..rng.usize(1..=9)).map(|_| rng.u32(1..25)).collect();
        let sum: u32 = sizes.iter().sum();
        let part = |subset: u32| {
            sizes.iter().enumerate().map(|(k, size)| size * (subset >> k & 1)).sum::<u32>()
        };
        let splits = (0..1 << sizes.len()).any(|subset| 2 * part(subset) == sum);
        let outcome = solve(&problem(&cases::partition(&sizes).unwrap()), &counted());
        assert_eq!(outcome.status(), Status::Optimal);
        assert_eq!(outcome.makespan() == Some(f64::from(sum) / 2.0), splits);
        answers[usize::from(splits)] += 1;
    });
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}
