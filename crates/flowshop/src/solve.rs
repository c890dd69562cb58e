//! The entry points: from jobs to a search on ticks, and back.

use anytime::Stop;
use anytime::engine::{Budget, Findings};

use crate::rules::neh_order;
use crate::search::{any_order_floor, permutation_floor};
use crate::{Algorithm, Error, Grouping, Jobs, Options, Outcome, Schedule};

/// The better of NEH and aggregation.
pub fn solve(jobs: &Jobs, options: &Options) -> Outcome {
    let budget = Budget::start_exact(&options.control);
    let order = neh_order(jobs, &mut budget.meter(u64::MAX)).0;
    let both = [crate::rock_schmidt(jobs), Schedule::run(jobs, vec![order])];
    let best = both.into_iter().min_by_key(Schedule::ticks).expect("two schedules");
    judge(jobs, options, best, budget, None, None)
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
    let outcome = solve(jobs, options);
    if outcome.schedule.ticks() <= start.ticks() {
        return Ok(outcome);
    }
    Ok(judge(jobs, options, start, Budget::start(&options.control), None, None))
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
    Ok(judge(jobs, options, schedule, budget, stop, guarantee.map(|ratio| ratio as f64)))
}

/// The work that a rule's schedule may spend on its bound.
const BOUND_WORK: u64 = 50_000_000;

fn judge(
    jobs: &Jobs,
    options: &Options,
    schedule: Schedule,
    budget: Budget,
    stopped_by: Option<Stop>,
    guarantee: Option<f64>,
) -> Outcome {
    let table = jobs.table();
    let any_order = any_order_floor(table);
    let one_order = permutation_floor(table, schedule.ticks(), &mut budget.meter(BOUND_WORK));
    let one_order = one_order.max(any_order);
    let lower = if options.permutation || jobs.machines() <= 3 { one_order } else { any_order };
    let (best, lower_bound) = (Some(schedule.makespan()), table.scale().to_f64(lower));
    let findings =
        Findings { best, lower_bound, stopped_by, guarantee, rounding: table.rounding() };
    let permutation_bound = table.scale().to_f64(one_order);
    Outcome { schedule, permutation_bound, verdict: budget.finish(findings) }
}
