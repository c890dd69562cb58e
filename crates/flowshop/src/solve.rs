//! The entry points: from jobs to a search on ticks, and back.

use std::time::Duration;

use anytime::Stop;
use anytime::engine::{Budget, Findings};
use ticks::{InvalidTime, Scale, Time};

use crate::kernel::{Word, horizon};
use crate::rules::neh_order;
use crate::search::{Incumbent, Portfolio, any_order_floor, permutation_floor};
use crate::{Algorithm, Error, Grouping, Jobs, Options, Outcome, Schedule, with_word};

/// Finds the best schedule and proves it, or stops at a limit with a valid lower bound.
///
/// Two machines are solved at once by Johnson's rule. From three on the problem is strongly
/// NP-hard, and several searches share the threads and one incumbent: iterated greedy (Ruiz and
/// Stützle, 2007), iterative beam search (Libralesso, Focke, Secardin and Jost, 2022), and branch
/// and bound. Where a proof or the work limit ends the search, the result is the same for the same
/// seed and number of threads.
///
/// ```
/// use flowshop::{Options, Status};
/// let jobs = flowshop::taillard(2).unwrap();
/// let outcome = flowshop::solve(&jobs, &Options::default().permutation(true));
/// assert_eq!((outcome.makespan(), outcome.status()), (1359.0, Status::Optimal));
/// ```
pub fn solve(jobs: &Jobs, options: &Options) -> Outcome {
    search(jobs, None, options)
}

/// As [`solve`], from a known schedule. The result is no worse than its job orders give.
///
/// # Errors
/// Where the schedule is for another number of jobs or machines, or has several job orders when one
/// is asked for.
pub fn improve(jobs: &Jobs, start: &Schedule, options: &Options) -> Result<Outcome, Error> {
    let start = Schedule::new(jobs, (0..start.machines()).map(|machine| start.order(machine)))?;
    if options.permutation && !start.is_permutation() {
        return Err(Error::StartNotPermutation);
    }
    Ok(search(jobs, Some(&start), options))
}

/// Runs the algorithm of this name, and gives its schedule a bound and a status.
///
/// ```
/// use flowshop::{Algorithm, Options};
/// let jobs = flowshop::taillard(1).unwrap();
/// let outcome = flowshop::run(Algorithm::RockSchmidt, &jobs, &Options::default())?;
/// assert_eq!(outcome.verdict().guarantee, Some(3.0));
/// # Ok::<(), flowshop::Error>(())
/// ```
///
/// # Errors
/// For Johnson's rule on more than two machines, and where one job order is asked of an algorithm
/// that gives several.
pub fn run(algorithm: Algorithm, jobs: &Jobs, options: &Options) -> Result<Outcome, Error> {
    let machines = jobs.machines();
    let groups_of = |size| {
        if options.permutation && machines > size {
            return Err(Error::SeveralOrders { algorithm: algorithm.name(), machines });
        }
        Ok(())
    };
    let budget = Budget::start(&options.control);
    let mut stop = None;
    let (schedule, guarantee) = match algorithm {
        Algorithm::Auto => return Ok(solve(jobs, options)),
        Algorithm::Johnson => (crate::johnson(jobs)?, Some(1)),
        Algorithm::RockSchmidt => (crate::rock_schmidt(jobs), Some(machines.div_ceil(2))),
        Algorithm::GonzalezSahni => {
            groups_of(2)?;
            (crate::gonzalez_sahni(jobs), Some(machines.div_ceil(2)))
        }
        Algorithm::Grouped => {
            groups_of(3)?;
            let Grouping { singles, pairs, triples } = Grouping::of(machines);
            (crate::grouped(jobs), Some(2 * triples + pairs + singles))
        }
        Algorithm::Neh => {
            let mut meter = budget.meter(u64::MAX);
            let (order, finished) = neh_order(jobs, &mut meter);
            stop = meter.stop().filter(|_| !finished);
            (Schedule::run(jobs, vec![order]), None)
        }
    };
    let bounds = quick_bounds(jobs, options, schedule.ticks(), &budget);
    Ok(conclude(jobs, schedule, bounds, budget, stop, guarantee.map(|ratio| ratio as f64)))
}

/// The time that it takes to turn the best orders into a schedule, for each operation.
const WRAP_UP: Duration = Duration::from_nanos(25);
/// The work that a rule's schedule may spend on its bound.
const BOUND_WORK: u64 = 50_000_000;

fn search(jobs: &Jobs, start: Option<&Schedule>, options: &Options) -> Outcome {
    let mut budget = Budget::start_exact(&options.control);
    budget.reserve(WRAP_UP.mul_f64(jobs.table().ticks().len() as f64));
    let scale = jobs.table().scale();
    let cut_off = options.cut_off.map_or(u64::MAX, |makespan| match Time::new(makespan) {
        Ok(time) => scale.ceil(time),
        Err(InvalidTime::NotFinite(value)) if value != f64::NEG_INFINITY => u64::MAX,
        Err(_) => 0,
    });
    let mut best = Incumbent::new(cut_off);
    if let Some(start) = start {
        let orders: Vec<Vec<u32>> = start
            .orders()
            .iter()
            .map(|order| order.iter().map(|&job| job as u32).collect())
            .collect();
        best.offer_measured(&orders, start.ticks());
    }
    with_word!(horizon(jobs.table()), W => {
        let (any_order, memory) = (!options.permutation, budget.memory_limit());
        let mut portfolio = Portfolio::<W>::new(jobs, any_order, best, memory, &mut budget.meter(u64::MAX));
        let stop = drive(&mut portfolio, scale, &budget);
        let orders = portfolio.best().best().iter().map(|order| order.iter().map(|&job| job as usize).collect());
        let schedule = Schedule::run(jobs, orders.collect());
        conclude(jobs, schedule, (portfolio.floor(), portfolio.permutation_floor()), budget, stop, None)
    })
}

/// Runs rounds until a proof or a limit.
fn drive<W: Word>(portfolio: &mut Portfolio<W>, scale: Scale, budget: &Budget) -> Option<Stop> {
    loop {
        let (best, bound) =
            (scale.to_f64(portfolio.best().any_order), scale.to_f64(portfolio.floor()));
        budget.report(Some(best), bound);
        if portfolio.is_done() {
            return None;
        } else if budget.gap_reached(best, bound) {
            return Some(Stop::Gap);
        } else if let Some(stop) = budget.stop() {
            return Some(stop);
        }
        let threads = if portfolio.wants_threads() { budget.threads() } else { 1 };
        if !portfolio.round(&mut budget.meters(threads, u64::MAX), portfolio.quota()) {
            return Some(Stop::Memory);
        }
    }
}

/// The bounds for a rule's schedule: for the problem that was asked, and for one job order.
fn quick_bounds(jobs: &Jobs, options: &Options, makespan: u64, budget: &Budget) -> (u64, u64) {
    let any_order = any_order_floor(jobs.table());
    let one_order =
        permutation_floor(jobs.table(), makespan, &mut budget.meter(BOUND_WORK)).max(any_order);
    (if options.permutation || jobs.machines() <= 3 { one_order } else { any_order }, one_order)
}

fn conclude(
    jobs: &Jobs,
    schedule: Schedule,
    (lower, one_order): (u64, u64),
    budget: Budget,
    stopped_by: Option<Stop>,
    guarantee: Option<f64>,
) -> Outcome {
    let (scale, rounding) = (jobs.table().scale(), jobs.table().rounding());
    let (best, lower_bound) = (Some(schedule.makespan()), scale.to_f64(lower));
    let verdict = budget.finish(Findings { best, lower_bound, stopped_by, guarantee, rounding });
    Outcome { schedule, permutation_bound: scale.to_f64(one_order), verdict }
}
