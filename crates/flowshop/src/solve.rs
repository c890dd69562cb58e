//! The entry points: from jobs to a search on ticks, and back.

use std::time::Duration;

use anytime::Stop;
use anytime::search::{Findings, Limits, Standing};
use ticks::{BigTime, InvalidTime, Time};

use crate::lower_bounds::{TwoMachineBounds, line_bound, one_machine_bound};
use crate::params::solve as params;
use crate::rules::{neh_schedule, optimal_order, vector_sum_ratio, vector_sum_schedule};
use crate::search::ScheduleKind::{NonPermutation, Permutation};
use crate::search::{ByKind, Goal, Incumbent, ScheduleKind};
use crate::subproblem::{Solver, Subproblem};
use crate::{Algorithm, Error, Grouping, Jobs, Options, Order, Outcome, Schedule, general};
use shop_model::scaled::holds_each_once;

/// Finds the best schedule and proves it, or stops at a limit with a valid lower bound.
///
/// Two machines are solved at once by Johnson's rule. From three on the problem is strongly
/// NP-hard, and several searches share the threads and one incumbent; the [guide](crate#the-searches)
/// lists them. Where a proof or the work limit ends the search, the result is the same for the same
/// seed and number of threads.
///
/// It keeps the [`Rules`](crate::Rules) of the options and all the data of the jobs, from crews to
/// progress. The few rules that [`run`] refuses together give an outcome with a
/// [`refusal`](Outcome::refusal).
///
/// ```
/// use flowshop::{Options, Status};
/// let jobs = flowshop::taillard(2).unwrap();
/// let outcome = flowshop::solve(&jobs, &Options::default().permutation(true));
/// assert_eq!((outcome.makespan(), outcome.status()), (1359.0, Status::Optimal));
/// ```
pub fn solve(jobs: &Jobs, options: &Options) -> Outcome {
    run(Algorithm::Auto, jobs, options).unwrap_or_else(|error| general::refused(jobs, error))
}

/// As [`solve`], from a known schedule. The result is no worse than its job orders give.
///
/// # Errors
/// Where the schedule is for another number of jobs or machines, has several job orders when one
/// is asked for, or does not keep a fixed order.
pub fn improve(jobs: &Jobs, start: &Schedule, options: &Options) -> Result<Outcome, Error> {
    if let Some(rule) = general::first_rule(jobs, options) {
        return general::run(Algorithm::Auto, rule, jobs, Some(start), options);
    }
    let options = &options.clone().rules(options.rules.for_one_crew());
    let orders = (0..start.machines()).map(|machine| start.order(machine));
    let mut start = Schedule::new(jobs, orders).map_err(|error| match error {
        Error::RulesNeedOneOrder => Error::StartNotPermutation,
        error => error,
    })?;
    if wants_one_order(jobs, options) && !start.is_permutation() {
        return Err(Error::StartNotPermutation);
    } else if !options.rules.is_plain() {
        start = Schedule::with_rules(jobs, options.rules, start.order(0))?;
    }
    Ok(search(Algorithm::Auto, jobs, Some(start), options))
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
/// For Johnson's rule on more than two machines, where one job order is asked of an algorithm that
/// gives several, and where the line has a rule that the algorithm's guarantee does not cover; and as
/// for [`Rules::vet`](crate::Rules::vet).
pub fn run(algorithm: Algorithm, jobs: &Jobs, options: &Options) -> Result<Outcome, Error> {
    algorithm.must_cover(jobs, options)?;
    if let Some(rule) = general::first_rule(jobs, options) {
        return general::run(algorithm, rule, jobs, None, options);
    }
    let options = &options.clone().rules(options.rules.for_one_crew());
    if options.rules.order == Order::Fixed {
        return Ok(search(Algorithm::Auto, jobs, None, options));
    }
    let machines = jobs.machines();
    let orders_groups_of = |size| {
        if options.permutation && machines > size {
            return Err(Error::SeveralOrders { algorithm: algorithm.name(), machines });
        }
        Ok(())
    };
    let limits = Limits::start(&options.control);
    let mut stopped_by = None;
    let (schedule, guarantee) = match algorithm {
        Algorithm::Auto
        | Algorithm::IteratedGreedy
        | Algorithm::BeamSearch
        | Algorithm::BranchAndBound => return Ok(search(algorithm, jobs, None, options)),
        Algorithm::Johnson => (crate::johnson(jobs)?, Some(1)),
        Algorithm::RockSchmidt => (crate::rock_schmidt(jobs), Some(machines.div_ceil(2))),
        Algorithm::GonzalezSahni => {
            orders_groups_of(2)?;
            (crate::gonzalez_sahni(jobs), Some(machines.div_ceil(2)))
        }
        Algorithm::Grouped => {
            orders_groups_of(3)?;
            let Grouping { singles, pairs, triples, .. } = Grouping::of(machines);
            (crate::grouped(jobs), Some(2 * triples + pairs + singles))
        }
        Algorithm::Neh | Algorithm::Sevastianov => {
            let mut meter = limits.meter(u64::MAX);
            let (schedule, is_finished) = match algorithm {
                Algorithm::Neh => neh_schedule(jobs, options.rules, &mut meter),
                _ => vector_sum_schedule(jobs, &mut meter),
            };
            stopped_by = meter.stop().filter(|_| !is_finished);
            (schedule, None)
        }
    };
    let lower_bounds =
        quick_bounds(&Subproblem::new(jobs, options.rules), schedule.ticks(), &limits);
    let guarantee = if algorithm == Algorithm::Sevastianov {
        let bound = &lower_bounds[kind_to_search(jobs, options)];
        vector_sum_ratio(jobs, 1.0, &schedule.exact_makespan(), bound)
    } else {
        guarantee.map(|ratio| ratio as f64)
    };
    Ok(Conclusion { schedule, lower_bounds, stopped_by, guarantee }.report(jobs, options, limits))
}

fn wants_one_order(jobs: &Jobs, options: &Options) -> bool {
    options.permutation || options.rules.ask_for_one_order(jobs)
}

fn kind_to_search(jobs: &Jobs, options: &Options) -> ScheduleKind {
    ScheduleKind::to_search(wants_one_order(jobs, options), jobs.machines())
}

/// Runs the portfolio, or the searches of one name, on the ticks.
fn search(
    algorithm: Algorithm,
    jobs: &Jobs,
    start: Option<Schedule>,
    options: &Options,
) -> Outcome {
    let mut limits = Limits::start_exact(&options.control);
    let shop = Subproblem::new(jobs, options.rules);
    if options.rules.order == Order::Fixed {
        let schedule = shop.schedule(vec![Vec::from_iter(0..jobs.len())]);
        let lower_bounds = ByKind::from_fn(|_| schedule.exact_makespan());
        let conclusion = Conclusion { schedule, lower_bounds, stopped_by: None, guarantee: None };
        return conclusion.report(jobs, options, limits);
    }
    limits.reserve(wrap_up(&shop));
    let (kind, cut_off) = (kind_to_search(jobs, options), options.cut_off.and_then(as_time));
    let goal = Goal { kind, algorithm, memory: limits.memory_limit() };
    let (mut conclusion, mut is_optimal_in_ticks) =
        search_ticks(&shop, goal, start, cut_off, &limits);

    // A huge setup, as is used to forbid a changeover, costs all other times their digits. Cut down
    // to a known makespan, it still forbids as much, and every bound still holds.
    let mut capped = jobs.table().rounding().filter(|_| jobs.has_setups()).map(|_| jobs.clone());
    while is_optimal_in_ticks
        && let Some(finer) =
            capped.and_then(|jobs| jobs.with_setups_up_to(above(&conclusion.schedule)))
    {
        let finer_shop = Subproblem::new(&finer, options.rules);
        let start = finer_shop.schedule(conclusion.schedule.orders().to_vec());
        (conclusion, is_optimal_in_ticks) =
            search_ticks(&finer_shop, goal, Some(start), cut_off, &limits);
        conclusion.schedule = shop.schedule(conclusion.schedule.orders().to_vec());
        capped = finer.table().rounding().map(|_| finer);
    }
    if is_optimal_in_ticks && jobs.table().rounding().is_some() {
        conclusion.prove_for_true_times(&shop, kind, cut_off, &limits);
    }
    conclusion.report(jobs, options, limits)
}

/// Runs the searches until they end or a limit stops them. Says whether the result is optimal in ticks.
fn search_ticks(
    shop: &Subproblem<'_>,
    goal: Goal,
    start: Option<Schedule>,
    cut_off: Option<Time>,
    limits: &Limits,
) -> (Conclusion, bool) {
    let cut_off = cut_off.map_or(u64::MAX, |time| shop.table().scale().ceil(time));
    let incumbent = match &start {
        Some(start) => shop.incumbent(start.orders(), cut_off),
        None => Incumbent::new(cut_off),
    };
    let mut solver = shop.solver_for(goal, incumbent, &mut limits.meter(u64::MAX));
    let round = |solver: &mut Solver| {
        solver.advance(u64::MAX, &mut limits.meters(solver.threads(limits.threads()), u64::MAX))
    };
    let stopped_by = limits.drive(&mut solver, |solver| standing(shop, goal.kind, solver), round);

    let bounds = ByKind::from_fn(|kind| solver.lower_bound(kind));
    let orders = solver.incumbent().orders(NonPermutation);
    let claimed = solver.incumbent().makespan(NonPermutation);
    drop(solver);
    assert!(
        orders.iter().all(|order| holds_each_once(order, shop.table().rows())),
        "a job is lost"
    );
    let found = shop.schedule(orders);
    assert_eq!(found.ticks(), claimed, "the best schedule does not replay");
    let is_optimal_in_ticks = bounds[goal.kind] >= found.ticks();
    // Rounding can hide that the start is the shorter one.
    let schedule =
        start.filter(|start| start.exact_makespan() < found.exact_makespan()).unwrap_or(found);
    let lower_bounds = ByKind::from_fn(|kind| shop.true_bound(bounds[kind]));
    (Conclusion { schedule, lower_bounds, stopped_by, guarantee: None }, is_optimal_in_ticks)
}

/// The time that it takes to turn the best orders into a schedule.
fn wrap_up(shop: &Subproblem<'_>) -> Duration {
    let per_operation = match (shop.table().rounding(), shop) {
        (None, _) => params::WRAP_UP_PER_OPERATION,
        (Some(_), Subproblem::Plain(_)) => params::ROUNDED_WRAP_UP_PER_OPERATION,
        (Some(_), Subproblem::Ruled(_)) => params::ROUNDED_LINE_WRAP_UP_PER_OPERATION,
    };
    per_operation.mul_f64(shop.table().ticks().len() as f64)
}

/// The bounds for the schedule of a classic rule, whose makespan is so many ticks.
fn quick_bounds(shop: &Subproblem<'_>, makespan: u64, limits: &Limits) -> ByKind<BigTime> {
    let (table, meter) = (shop.table(), &mut limits.meter(params::RULE_BOUND_WORK));
    if let Subproblem::Ruled(line) = shop {
        let bound = shop.true_bound(line_bound(line, makespan, meter));
        return ByKind::from_fn(|_| bound.clone());
    } else if table.columns() <= 2 && table.rounding().is_some() {
        let optimum = shop.exact_makespan(&[optimal_order(table)]);
        return ByKind::from_fn(|_| optimum.clone());
    }
    let non_permutation = one_machine_bound(table);
    let (two_machine, _) = TwoMachineBounds::new(table).best(Permutation, makespan, meter);
    let ticks = ByKind { permutation: two_machine.max(non_permutation), non_permutation };
    ByKind::from_fn(|kind| shop.true_bound(ticks[kind]))
}

/// A power of ten well above a schedule's makespan, which adds no digits to any times.
fn above(schedule: &Schedule) -> Time {
    let exponent = schedule.makespan().max(f64::MIN_POSITIVE).log10().ceil() + 1.0;
    let power: f64 = format!("1e{exponent}").parse().expect("printed as a number");
    Time::new(power.min(f64::MAX)).expect("it is positive")
}

/// A cut-off as a time; `None` where it cuts nothing off.
pub(crate) fn as_time(cut_off: f64) -> Option<Time> {
    match Time::new(cut_off) {
        Ok(time) => Some(time),
        Err(InvalidTime::NotFinite(value)) if value != f64::NEG_INFINITY => None,
        Err(_) => Some(Time::default()),
    }
}

/// The makespan and the bound between two rounds, as they hold for the true times.
fn standing(shop: &Subproblem<'_>, kind: ScheduleKind, solver: &Solver) -> Standing {
    let table = shop.table();
    let (scale, is_finished) = (table.scale(), solver.is_finished());
    let (makespan, bound) = (solver.incumbent().makespan(NonPermutation), solver.lower_bound(kind));
    if table.rounding().is_none() {
        return Standing {
            best: scale.to_f64(makespan),
            lower_bound: scale.to_f64(bound),
            is_finished,
        };
    }
    let at_most = BigTime::from_ticks(makespan + shop.most_rounding(), scale);
    let lower_bound = shop.true_bound(bound).as_bound_for(&at_most);
    Standing { best: at_most.to_f64(), lower_bound, is_finished }
}

/// What an algorithm ends with, in exact decimals.
struct Conclusion {
    schedule: Schedule,
    lower_bounds: ByKind<BigTime>,
    stopped_by: Option<Stop>,
    guarantee: Option<f64>,
}

impl Conclusion {
    /// Tries to close the gap that rounding left between the schedule and the bound.
    fn prove_for_true_times(
        &mut self,
        shop: &Subproblem<'_>,
        kind: ScheduleKind,
        cut_off: Option<Time>,
        limits: &Limits,
    ) {
        let makespan = self.schedule.exact_makespan();
        let mut upper_bound = cut_off.map(BigTime::from).into_iter().fold(makespan, Ord::min);
        if self.lower_bounds[kind] >= upper_bound {
            return;
        }
        let result = shop.best_below(kind, &upper_bound, &mut limits.meter(u64::MAX));
        if let Some(better) = result.best {
            (self.schedule, upper_bound) = (shop.schedule(better.orders), better.makespan);
        }
        if result.is_proved {
            self.lower_bounds[kind] = upper_bound;
        } else {
            self.stopped_by = limits.stop();
        }
    }

    fn report(self, jobs: &Jobs, options: &Options, limits: Limits) -> Outcome {
        let Self { schedule, lower_bounds, stopped_by, guarantee } = self;
        let (best, makespan) = (schedule.makespan(), schedule.exact_makespan());
        let kind = kind_to_search(jobs, options);
        let lower_bound = lower_bounds[kind].as_bound_for(&makespan);
        // The bound for permutations can lie above a non-permutation schedule.
        let permutation_bound = match &lower_bounds.permutation {
            bound if *bound > makespan => bound.to_f64_below().max(best),
            bound => bound.as_bound_for(&makespan).max(lower_bound),
        };
        let (best, rounding) = (Some(best), jobs.table().rounding());
        let verdict =
            limits.finish(Findings { best, lower_bound, stopped_by, guarantee, rounding });
        Outcome { schedule, permutation_bound, value: None, refusal: None, verdict }
    }
}
