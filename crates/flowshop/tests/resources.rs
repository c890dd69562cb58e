//! Each search's overshoot of a work limit, and its peak allocation against a memory limit.
//!
//! The allocator counts for the whole process, so this is a program of its own with a single test.

use std::sync::Arc;

use anytime::search::Limits;
use brute::Rng;
use flowshop::subproblem::{Filter, MissingJob, Repair, ScaledLine, ScheduleKind};
use flowshop::{Algorithm, Control, Jobs, Options, Rules, Setup};
use pathshop_simd::LANES;
use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// Long, wide, with many machines, and at the largest size of each exact search.
const SIZES: [(usize, usize); 8] =
    [(20_000, 4), (2000, 10), (1000, 5), (128, 40), (64, 64), (30, 10), (12, 20), (6, 3000)];
const WORK_LIMIT: u64 = 15_000_000;
/// A step that cannot pause is a few passes over the instance, or edge finding on 1000 jobs.
const OVERSHOOT_PER_OPERATION: u64 = 60;
const OVERSHOOT: u64 = 4_500_000;
/// The limit does not cover the copies of the instance, the first schedule and the result. Their
/// rows are padded for vectors, which counts as sixteen more jobs.
const BYTES_PER_OPERATION: usize = 48;
const BYTES_PER_RULED_OPERATION: usize = 128;
const BYTES: usize = 64 << 10;

/// Times that follow a length, which no search proves at once.
fn instance(jobs: usize, machines: usize) -> Jobs {
    let mut rng = Rng::with_seed(1);
    let row = |_| {
        let length = rng.u64(1..100);
        (0..machines).map(|_| length * rng.u64(50..150)).collect::<Vec<_>>()
    };
    Jobs::new((0..jobs).map(row)).unwrap()
}

/// Adds release dates, lags, and setups from each job to one other.
fn with_all_data(jobs: Jobs) -> Jobs {
    let (count, lags) = (jobs.len(), vec![vec![7; jobs.machines() - 1]; jobs.len()]);
    let setups = (0..count).map(|job| Setup::new(job, (job + 1) % count, 500));
    let jobs = jobs.with_releases((0..count).map(|job| 1000 * job)).unwrap();
    jobs.with_lags(lags).unwrap().with_setups(0..count, setups).unwrap()
}

fn holds_the_work_limit(work: u64, jobs: &Jobs, case: &str) {
    let overshoot = OVERSHOOT + OVERSHOOT_PER_OPERATION * (jobs.len() * jobs.machines()) as u64;
    assert!(work <= WORK_LIMIT + overshoot, "{case} counted {work}");
}

fn searches_keep_to_their_limits(jobs: &Jobs, rules: Rules) {
    use Algorithm::{Auto, BeamSearch, BranchAndBound, IteratedGreedy};
    for algorithm in [Auto, IteratedGreedy, BeamSearch, BranchAndBound] {
        for memory in [1 << 17, 1 << 21, 1 << 27] {
            let options = Options::default()
                .work_limit(WORK_LIMIT)
                .memory_limit(memory)
                .threads(2)
                .rules(rules);
            let before = ALLOCATOR.current_usage();
            ALLOCATOR.reset_peak_usage();
            let work = flowshop::run(algorithm, jobs, &options).unwrap().verdict().work;
            let peak = ALLOCATOR.peak_usage() - before;

            let case =
                format!("{algorithm} on {} x {} in {memory} bytes", jobs.len(), jobs.machines());
            let case = format!("{case} under {rules:?}");
            let is_plain = rules.is_plain() && !jobs.has_rules();
            let allowed = memory as usize
                + BYTES
                + if is_plain { BYTES_PER_OPERATION } else { BYTES_PER_RULED_OPERATION }
                    * (jobs.len() + LANES)
                    * jobs.machines();
            assert!(peak <= allowed, "{case} took {peak}");
            holds_the_work_limit(work, jobs, &case);
        }
    }
}

fn subproblems_keep_to_the_work_limit(jobs: &Jobs) {
    let (table, rows) = (jobs.table(), jobs.len());
    for (kind, orders) in
        [(ScheduleKind::Permutation, 1), (ScheduleKind::NonPermutation, jobs.machines())]
    {
        let case = format!("{kind:?} on {rows} x {}", jobs.machines());
        let limits = Limits::start(&Control::default());
        let meter = &mut limits.meter(WORK_LIMIT);
        Filter::new(kind).settle(table, u64::MAX, meter);
        holds_the_work_limit(meter.used(), jobs, &format!("the filter for {case}"));

        let mut repair =
            Repair::new(kind, jobs.machines(), table.ticks(), rows, table.ticks().iter().sum());
        let missing: Vec<_> = (0..rows).map(|near| MissingJob { row: near as u32, near }).collect();
        let meter = &mut limits.meter(WORK_LIMIT);
        repair.complete(&mut vec![Vec::new(); orders], &missing, &mut Rng::with_seed(0), meter);
        holds_the_work_limit(meter.used(), jobs, &format!("the repair for {case}"));
    }
}

fn line_subproblems_keep_to_the_work_limit(jobs: &Jobs, rules: Rules) {
    let (line, limits) =
        (Arc::new(ScaledLine::new(jobs, rules)), Limits::start(&Control::default()));
    let case = format!("a line of {} x {}", jobs.len(), jobs.machines());
    let meter = &mut limits.meter(WORK_LIMIT);
    Filter::new(ScheduleKind::Permutation).settle_line(&line, u64::MAX, meter);
    holds_the_work_limit(meter.used(), jobs, &format!("the filter for {case}"));

    let missing: Vec<_> =
        (0..jobs.len()).map(|near| MissingJob { row: near as u32, near }).collect();
    let meter = &mut limits.meter(WORK_LIMIT);
    Repair::for_line(line).complete(&mut [Vec::new()], &missing, &mut Rng::with_seed(0), meter);
    holds_the_work_limit(meter.used(), jobs, &format!("the repair for {case}"));
}

#[test]
fn every_search_keeps_to_the_work_and_the_memory() {
    for (jobs, machines) in SIZES {
        let jobs = instance(jobs, machines);
        searches_keep_to_their_limits(&jobs, Rules::default());
        subproblems_keep_to_the_work_limit(&jobs);
        searches_keep_to_their_limits(&jobs, Rules::default().no_wait(true));
        let (jobs, rules) = (with_all_data(jobs), Rules::default().blocking(true));
        searches_keep_to_their_limits(&jobs, rules);
        line_subproblems_keep_to_the_work_limit(&jobs, rules);
    }
}
