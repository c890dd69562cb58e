//! Every combination of rules against enumeration.

use std::ops::RangeInclusive;
use std::sync::Arc;

use anytime::search::Limits;
use brute::{COMBINATIONS, Rng, Ruled, exact, nearest};
use flowshop::subproblem::ScheduleKind::Permutation;
use flowshop::subproblem::{
    Filter, Incumbent, MissingJob, Repair, ScaledLine, Subproblem, line_bound,
};
use flowshop::{Algorithm, Control, Error, Jobs, Options, Order, Rules, Schedule, Setup, Status};
use itertools::Itertools;

use crate::{counted, shuffled};

/// Runs a test on so many random lines of each combination of rules.
fn for_lines(count: u64, jobs: RangeInclusive<usize>, test: impl Fn(&Ruled<u64>, &mut Rng)) {
    let mut case = 0;
    brute::for_seeds(count * COMBINATIONS, |rng| {
        case += 1;
        let (jobs, machines) = (rng.usize(jobs.clone()), rng.usize(1..=5));
        test(&Ruled::random(rng, case % COMBINATIONS, jobs, machines), rng);
    });
}

fn jobs_of<T: flowshop::Number>(ruled: &Ruled<T>) -> Jobs {
    let mut jobs = Jobs::new(&ruled.times).unwrap();
    if let Some(families) = ruled.families.clone() {
        let setups = ruled.setups.iter().rev().map(|(&(from, to, machine), &time)| {
            machine.into_iter().fold(Setup::new(from, to, time), Setup::on)
        });
        jobs = jobs.with_setups(families, setups).unwrap();
    }
    if let Some(releases) = ruled.releases.clone() {
        jobs = jobs.with_releases(releases).unwrap();
    }
    ruled.lags.iter().fold(jobs, |jobs, lags| jobs.with_lags(lags).unwrap())
}

fn rules_of<T>(ruled: &Ruled<T>) -> Rules {
    Rules::default().no_wait(ruled.no_wait).blocking(ruled.blocking)
}

fn options<T>(ruled: &Ruled<T>) -> Options {
    counted().permutation(true).rules(rules_of(ruled)).threads(1)
}

/// The line, and the length of its tick.
fn line_of(ruled: &Ruled<u64>) -> (ScaledLine, u64) {
    let line = ScaledLine::new(&jobs_of(ruled), rules_of(ruled));
    let tick = line.table().scale().to_f64(1) as u64;
    (line, tick)
}

#[test]
fn a_schedule_starts_everything_as_early_as_the_rules_allow() {
    for_lines(20, 1..=8, |ruled, rng| {
        let (jobs, order) = (jobs_of(ruled), shuffled(rng, ruled.times.len()));
        let schedule = Schedule::with_rules(&jobs, rules_of(ruled), &order).unwrap();
        assert_eq!(
            (schedule.makespan(), schedule.rules()),
            (ruled.makespan(&order) as f64, rules_of(ruled))
        );
        let starts = ruled.starts(&order);
        for ((place, &job), machine) in
            order.iter().enumerate().cartesian_product(0..jobs.machines())
        {
            let (operation, around) =
                (schedule.operation(job, machine), schedule.occupancy(job, machine));
            assert_eq!(operation.start, starts[place][machine] as f64);
            assert_eq!(around.leave, ruled.leave(job, &starts[place], machine) as f64);
            assert_eq!(around.lag_end, operation.end + ruled.lag(job, machine) as f64);
            assert_eq!(around.lag, jobs.lag(job, machine));
            if let Some(&earlier) = order[..place].last() {
                assert_eq!(around.setup, ruled.setup(machine, earlier, job) as f64);
                assert_eq!(around.setup, jobs.setup(machine, earlier, job));
                assert_eq!(around.setup_start, schedule.occupancy(earlier, machine).leave);
            }
            assert_eq!(around.setup_end, around.setup_start + around.setup);
        }

        let path = schedule.critical_path();
        assert_eq!((path[0].machine, path[0].start), (0, jobs.release(path[0].job)));
        assert_eq!(path[path.len() - 1].end, schedule.makespan());
        for (a, b) in path.iter().tuple_windows() {
            let (upper, lower) = if a.machine < b.machine { (a, b) } else { (b, a) };
            match a.job == b.job {
                true => assert_eq!(schedule.occupancy(a.job, upper.machine).lag_end, lower.start),
                false => assert_eq!(schedule.occupancy(b.job, b.machine).setup_end, b.start),
            }
        }
    });
}

#[test]
fn every_search_finds_the_optimum_and_no_bound_exceeds_it() {
    use Algorithm::{Auto, BeamSearch, BranchAndBound, IteratedGreedy, Neh};
    for_lines(20, 1..=6, |ruled, rng| {
        let (jobs, optimum) = (jobs_of(ruled), ruled.optimum() as f64);
        for algorithm in [Auto, BranchAndBound, BeamSearch, IteratedGreedy, Neh] {
            let proves = [Auto, BranchAndBound, BeamSearch].contains(&algorithm);
            let options = options(ruled).work_limit(if proves { 1 << 30 } else { 1 << 17 });
            let outcome = flowshop::run(algorithm, &jobs, &options.seed(rng.u64(..))).unwrap();
            assert_eq!(outcome.makespan(), ruled.makespan(outcome.schedule().order(0)) as f64);
            assert!(outcome.lower_bound() <= optimum, "{algorithm} {ruled:?}");
            assert!(!proves || outcome.status() == Status::Optimal, "{algorithm} {ruled:?}");
        }
    });
}

#[test]
fn a_fixed_order_is_kept_and_a_start_is_never_worsened() {
    for_lines(5, 2..=30, |ruled, rng| {
        let (jobs, listed) = (jobs_of(ruled), Vec::from_iter(0..ruled.times.len()));
        let fixed = options(ruled).order(Order::Fixed);
        let outcome = flowshop::solve(&jobs, &fixed);
        assert_eq!(
            (outcome.makespan(), outcome.status()),
            (ruled.makespan(&listed) as f64, Status::Optimal)
        );

        let good = flowshop::solve(&jobs, &options(ruled).work_limit(1 << 20));
        let order = good.schedule().order(0);
        assert_eq!(good.makespan(), ruled.makespan(order) as f64);
        let start = Schedule::permutation(&jobs, order).unwrap();
        let again = flowshop::improve(&jobs, &start, &options(ruled).work_limit(rng.u64(..9999)));
        assert!(again.unwrap().makespan() <= good.makespan());
        let refusal = flowshop::improve(&jobs, &start, &fixed).err();
        assert_eq!(refusal, (order != listed).then_some(Error::NotTheFixedOrder));
    });
}

#[test]
fn claims_hold_for_the_true_times_whatever_their_magnitudes() {
    for_lines(10, 1..=4, |ruled, rng| {
        let powers = [rng.i32(-15..=15), rng.i32(-15..=15), [0, 17, 290][rng.usize(..3)]];
        let ruled = ruled
            .map(|time| format!("{time}e{}", powers[rng.usize(..7) / 3]).parse::<f64>().unwrap());
        let (jobs, truth) = (jobs_of(&ruled), ruled.map(|&time| exact(time)));
        let optimum = truth.optimum();
        for work in [0, 1 << 30] {
            let outcome = flowshop::solve(&jobs, &options(&ruled).work_limit(work));
            let (schedule, order) = (outcome.schedule(), outcome.schedule().order(0));
            assert_eq!(outcome.makespan(), nearest(&truth.makespan(order)));
            assert_eq!(schedule.operation(order[0], 0).start, nearest(&truth.starts(order)[0][0]));
            match outcome.status() {
                Status::Optimal => assert_eq!(truth.makespan(order), optimum, "{ruled:?}"),
                _ => assert!(work == 0 && exact(outcome.lower_bound()) <= optimum, "{ruled:?}"),
            }
        }
    });
}

#[test]
fn a_huge_setup_forbids_a_changeover_and_costs_no_precision() {
    let solve = |huge: f64| {
        let setups = (1..20).map(|job| Setup::new(job, job - 1, huge));
        let jobs = flowshop::taillard(1).unwrap().with_setups(0..20, setups).unwrap();
        let outcome = flowshop::solve(&jobs, &counted().no_wait(true));
        (outcome.makespan(), outcome.status())
    };
    assert_eq!(solve(1e300), (solve(1e4).0, Status::Optimal));
}

#[test]
fn taillards_first_instances_reach_their_published_optima_without_waiting() {
    for (number, optimum) in [(1, 1486.0), (11, 2044.0), (21, 2973.0), (31, 3160.0), (51, 6129.0)] {
        let outcome =
            flowshop::solve(&flowshop::taillard(number).unwrap(), &counted().no_wait(true));
        assert_eq!((outcome.makespan(), outcome.status()), (optimum, Status::Optimal));
    }
}

#[test]
fn rounding_down_can_lengthen_a_schedule_without_waiting() {
    // The middle job's short time lets the last job start that much earlier.
    let jobs = Jobs::new([[0.0, 0.0, 4e17], [0.0, 0.9, 0.0], [4e17, 0.0, 0.0]]).unwrap();
    let line = ScaledLine::new(&jobs, Rules::default().no_wait(true));
    let (ticks, truth) = (line.makespan(&[0, 1, 2]), line.exact_makespan(&[0, 1, 2]));
    let floor = truth.floor(line.table().scale());
    assert!(ticks > floor && ticks - line.rounding_slack() <= floor);
}

#[test]
fn heads_and_tails_meet_in_the_makespan_at_every_cut() {
    for_lines(10, 1..=9, |ruled, rng| {
        let ((whole, tick), mut rows) = (line_of(ruled), shuffled(rng, ruled.times.len()));
        rows.truncate(rng.usize(1..=rows.len()));
        let (line, cut) = (whole.select(&rows), rng.usize(..=rows.len()));
        let [mut free, mut tails] = [0; 2].map(|_| vec![0; line.machines()]);
        (0..cut).for_each(|row| line.append(&mut free, row.checked_sub(1), row));
        let mut makespan = 0;
        for row in (cut..rows.len()).rev() {
            line.prepend(&mut tails, row, Some(row + 1).filter(|&next| next < rows.len()));
            makespan = makespan.max(line.release(row) + tails[0]);
        }
        for machine in 0..line.machines() {
            let setup =
                if (1..rows.len()).contains(&cut) { line.setup(machine, cut - 1, cut) } else { 0 };
            makespan = makespan.max(free[machine] + setup + tails[machine]);
        }
        assert_eq!(makespan * tick, ruled.makespan(&rows));
        let selected = jobs_of(ruled).select(&rows);
        let fixed = flowshop::solve(&selected, &options(ruled).order(Order::Fixed));
        assert_eq!(fixed.makespan(), ruled.makespan(&rows) as f64);
    });
}

#[test]
fn the_filter_and_the_solver_beat_a_cut_off_or_prove_it() {
    for_lines(30, 1..=6, |ruled, rng| {
        let ((line, tick), limits) = (line_of(ruled), Limits::start(&Control::default()));
        let (optimum, meter) = (ruled.optimum() / tick, &mut limits.meter(u64::MAX));
        assert!(line_bound(&line, u64::MAX, meter) <= optimum, "{ruled:?}");
        for cut_off in [optimum, optimum + 1, optimum + rng.u64(..99)] {
            let (filtered, is_settled) =
                Filter::new(Permutation).settle_line(&line, cut_off, meter);
            assert!(is_settled || line.rows() > 4);
            assert!(!is_settled || filtered.upper_bound(Permutation) == optimum, "{ruled:?}");
            let mut solver = Subproblem::Ruled(line.clone()).solver(
                Permutation,
                Incumbent::new(cut_off),
                1 << 24,
                meter,
            );
            while !solver.is_finished() {
                assert!(solver.advance(cut_off, std::slice::from_mut(meter)));
            }
            assert_eq!(solver.lower_bound(Permutation), optimum, "{ruled:?}");
        }
    });
}

#[test]
fn a_repair_finds_the_best_place_and_is_whole_whatever_the_meter_says() {
    for_lines(4, 1..=22, |ruled, rng| {
        // Large times take the wide words.
        let factor = if rng.bool() { 1 } else { 1 << 30 };
        let ruled = &ruled.map(|&time| time * factor + u64::from(factor > 1));
        let ((line, tick), limits) = (line_of(ruled), Limits::start(&Control::default()));
        let mut rows: Vec<u32> = shuffled(rng, line.rows()).iter().map(|&row| row as u32).collect();
        rows.truncate(rng.usize(rows.len() / 2..=rows.len()));
        let (kept, missing) = rows.split_at(rng.usize(..=rows.len()));
        let missing: Vec<_> =
            missing.iter().map(|&row| MissingJob { row, near: rng.usize(..30) }).collect();
        let mut repair = Repair::for_line(Arc::new(line.clone()));
        for work in [1 << rng.u32(..14), u64::MAX] {
            let mut orders = [kept.to_vec()];
            let makespan = repair.complete(&mut orders, &missing, rng, &mut limits.meter(work));
            assert!(orders[0].iter().sorted().eq(rows.iter().sorted()));
            let order: Vec<usize> = orders[0].iter().map(|&row| row as usize).collect();
            assert_eq!(makespan * tick, ruled.makespan(&order));
        }
        // A job that joins two others does no worse than at any of its three places.
        if let [a, b, c, ..] = rows[..] {
            let (mut orders, missing) = ([vec![a, b]], [MissingJob { row: c, near: 0 }]);
            let makespan = repair.complete(&mut orders, &missing, rng, &mut limits.meter(u64::MAX));
            let places =
                [[c, a, b], [a, c, b], [a, b, c]].map(|order| order.map(|row| row as usize));
            assert!(places.iter().all(|order| makespan <= line.makespan(order)));
        }
    });
}

#[test]
fn a_shortcut_is_found_exactly_where_a_third_job_shortens_a_setup() {
    for_lines(20, 1..=4, |ruled, _| {
        let (line, _) = line_of(ruled);
        let shortcuts: Vec<_> = (0..line.rows())
            .permutations(3)
            .cartesian_product(0..line.machines())
            .filter(|&(ref jobs, machine)| {
                let setup = |a: usize, b: usize| ruled.setup(machine, jobs[a], jobs[b]);
                setup(0, 1) + setup(1, 2) < setup(0, 2)
            })
            .map(|(jobs, machine)| {
                (machine, [0, 1, 2].map(|at| ruled.families.as_ref().unwrap()[jobs[at]]))
            })
            .collect();
        let limits = Limits::start(&flowshop::Control::default());
        match line.shortcut(&mut limits.meter(u64::MAX)).unwrap() {
            Some(found) => {
                assert!(shortcuts.contains(&(found.machine, [found.from, found.via, found.to])))
            }
            None => assert_eq!(shortcuts, []),
        }
    });
}

#[test]
fn many_families_with_few_setups_are_looked_up_right() {
    let setups = (0..200).map(|job| Setup::new(job, (job + 1) % 200, job).on(job % 2));
    let jobs = Jobs::new([[1, 1]; 200]).unwrap().with_setups(0..200, setups).unwrap();
    let line = ScaledLine::new(&jobs, Rules::default());
    for (from, to) in (0..200).cartesian_product(0..200) {
        let mut setups = [0; 2];
        setups[from % 2] = if to == (from + 1) % 200 { from as u64 } else { 0 };
        assert_eq!(line.setups(from, to), setups);
    }
}

#[test]
fn no_jobs_take_no_time_under_any_rule() {
    let jobs = Jobs::new([[1, 2, 3]]).unwrap().with_releases([4]).unwrap().select(&[]);
    for algorithm in [Algorithm::Auto, Algorithm::Neh] {
        let outcome = flowshop::run(algorithm, &jobs, &counted().no_wait(true)).unwrap();
        assert_eq!((outcome.makespan(), outcome.status()), (0.0, Status::Optimal));
    }
}

#[cfg(feature = "serde")]
#[test]
fn jobs_come_back_from_json_with_all_their_rules() {
    for_lines(2, 1..=4, |ruled, _| {
        let jobs = jobs_of(ruled);
        let text = serde_json::to_string(&jobs).unwrap();
        assert_eq!(text.starts_with('['), !jobs.has_rules());
        assert_eq!(serde_json::from_str::<Jobs>(&text).unwrap(), jobs);
    });
}

#[test]
fn bad_rules_are_refused_in_plain_words() {
    let jobs = || Jobs::new([[1, 2], [3, 4]]).unwrap();
    let (setup, lagged) = (Setup::new(0, 1, 2), jobs().with_lags([[1], [0]]).unwrap());
    let refusals = [
        (jobs().with_releases([1]).err(), "there are 1 release dates for 2 jobs"),
        (jobs().with_releases([1, -1]).err(), "the release date of job 2: -1 is negative"),
        (jobs().with_lags([[1, 1]; 2]).err(), "job 1 has 2 lags on 2 machines"),
        (jobs().with_lags([[f64::NAN]; 2]).err(), "the lag of job 1 after machine 1: NaN is not"),
        (jobs().with_setups([0], []).err(), "there are 1 families for 2 jobs"),
        (jobs().with_setups([0, 1], [setup.on(2)]).err(), "setup 1 is for machine number 2"),
        (jobs().with_setups([0, 1], [setup, setup.on(0), setup]).err(), "setups 1 and 3 are for"),
        (jobs().with_setups([0, 1], [Setup::new(0, 1, -2)]).err(), "setup 1: -2 is negative"),
        (
            Schedule::new(&lagged, [[0, 1], [1, 0]]).err(),
            "release dates, lags and setups ask for one",
        ),
        (flowshop::johnson(&lagged).err(), "johnson does not cover lags"),
        (
            flowshop::run(Algorithm::RockSchmidt, &jobs(), &counted().blocking(true)).err(),
            "rs does not cover blocking",
        ),
    ];
    for (error, words) in refusals {
        let message = error.expect(words).to_string();
        assert!(message.starts_with(words), "{message}");
    }
}
