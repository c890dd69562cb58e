//! The entry points: from a problem to an algorithm on ticks, and back.

use anytime::search::Limits;
use flowshop::subproblem::{ScheduleKind, share_outer_orders};
use flowshop::{Grouping, Order, Schedule};
use shop_model::general::Sequence;

use crate::baseline::schedule_baselines;
use crate::conclusion::{Conclusion, outcome, outcome_without_plan};
use crate::obstacle::first_to_block;
use crate::paper;
use crate::routes::{NoRoute, prepare};
use crate::scaled::{ScaledInstance, ScaledPlan, ScaledResult};
use crate::{
    Algorithm, Error, Network, Options, Outcome, Plan, Problem, Round, general, params, search,
};

/// Finds the best plan and proves it, or stops at a limit with a valid lower bound.
///
/// It starts from [`fd`] and [`par`]. Then a large neighbourhood search improves the path and the
/// schedule together, while two exact searches raise the bound: one enumerates the paths under a
/// rising threshold, and one branches on the longest jobs.
/// The problem is NP-hard from two machines (the paper's Theorem 2), so a proof can take
/// exponential time. Where a proof or the work limit ends the search, the result is the same for
/// the same seed and number of threads.
///
/// It keeps to all rules of the line and of the route. Rules that do not fit the network, such as a
/// negative budget, give an outcome without a plan, whose [`refusal`](Outcome::refusal) is the error
/// that [`run`] returns. Unlike `run`, it takes setups for which going through a third family is
/// quicker. Its claims then still hold, but it may end without a proof.
///
/// ```
/// let network = combined::cases::par_worst(6)?;
/// let outcome = combined::solve(&combined::Problem::of(&network)?, &combined::Options::default());
/// assert_eq!((outcome.makespan(), outcome.lower_bound()), (Some(2050.0), 2050.0));
/// # Ok::<(), combined::Error>(())
/// ```
pub fn solve(problem: &Problem<'_>, options: &Options) -> Outcome {
    let search = |()| exact(problem, None, options, Limits::start_exact(&options.control));
    options.vet(problem).map_or_else(Outcome::refused, search)
}

/// As [`solve`], from a known plan. The result is no worse than its path and job orders give.
///
/// # Errors
/// Where the plan is not one for this problem, breaks a rule of the route, or has several job orders
/// when one is asked for; and as for [`run`]. With a fixed order, only the plan's path counts.
pub fn improve(problem: &Problem<'_>, start: &Plan, options: &Options) -> Result<Outcome, Error> {
    let (rules, network, schedule) = (&options.rules, problem.network(), start.schedule());
    let is_general = options.first_general(network).is_some();
    Plan::with_schedule(problem, schedule.clone(), start.arcs().to_vec())?;
    if !is_general {
        Schedule::new(
            &network.jobs(start.arcs()),
            (0..schedule.machines()).map(|machine| schedule.order(machine)),
        )?;
    }
    options.vet(problem)?;
    if let Some(breach) = rules.breach(network, start) {
        return Err(Error::StartBreaks(breach));
    }
    let needs_one_order = options.permutation || rules.has_line_rules(network);
    if is_general {
        start_sequence(network, start, options)?;
    } else if needs_one_order && rules.line.order != Order::Fixed && !schedule.is_permutation() {
        return Err(flowshop::Error::StartNotPermutation.into());
    }
    exact_with_vetted_setups(problem, Some(start), options)
}

/// Runs the algorithm of this name.
///
/// # Errors
/// Where a rule names a vertex or an arc that does not exist, there is a budget but no costs, a
/// setup is longer than two by way of a third family, or the algorithm's guarantee does not cover a
/// rule; and as for that algorithm.
pub fn run(
    algorithm: Algorithm,
    problem: &Problem<'_>,
    options: &Options,
) -> Result<Outcome, Error> {
    options.vet(problem)?;
    if algorithm != Algorithm::Auto {
        options.rules.refuse_for(algorithm.name(), options.objective, problem.network())?;
    }
    match algorithm {
        Algorithm::Auto => exact_with_vetted_setups(problem, None, options),
        Algorithm::Fd => Ok(least_work_plan(problem, options)),
        Algorithm::Par => marking_rounds(problem, options),
        Algorithm::Sevastianov => sevastianov(problem, options),
    }
}

/// The paper's Algorithm 3, within m times the optimum (Theorem 3).
///
/// It takes the path of least total work, and schedules it by Johnson's rule on two machines, else
/// by the better of NEH and aggregation. Takes O(A (m + log V)) time for the path.
///
/// Under rules other than bans, its plan keeps to them and has no guarantee. Crews and the like, and
/// rules that do not fit the network, give an outcome without a plan, whose [`refusal`](Outcome::refusal) says why.
///
/// ```
/// let network = combined::cases::par_revision()?;
/// let outcome = combined::fd(&combined::Problem::of(&network)?, &combined::Options::default());
/// assert_eq!((outcome.makespan(), outcome.verdict().guarantee), (Some(200.0), Some(2.0)));
/// # Ok::<(), combined::Error>(())
/// ```
pub fn fd(problem: &Problem<'_>, options: &Options) -> Outcome {
    let algorithm = Algorithm::Fd.name();
    let general = options
        .first_general(problem.network())
        .map(|rule| Error::RuleNotCovered { algorithm, rule });
    options
        .vet(problem)
        .err()
        .or(general)
        .map_or_else(|| least_work_plan(problem, options), Outcome::refused)
}

fn least_work_plan(problem: &Problem<'_>, options: &Options) -> Outcome {
    let limits = Limits::start(&options.control);
    let (instance, routes) = match prepare(problem, &options.rules, None, &limits) {
        Ok(prepared) => prepared,
        Err(reason) => return outcome_without_plan(reason, limits),
    };
    let jobs = instance.jobs_on(&routes.least_work).expect("the instance has its first route");
    let plan = instance.quick_plan(jobs, &mut limits.meter(u64::MAX));
    let conclusion = approximation(&instance, plan, routes.lower_bound, None);
    // The theorem is about the ticks. If those fall short of the true times, the bound must show it.
    let machines = instance.machines();
    let holds = options.rules.refuse_for("fd", options.objective, problem.network()).is_ok()
        && (conclusion.ticks_lost(&instance) == 0
            || conclusion.makespan <= conclusion.lower_bound.times(machines as u64));
    outcome(
        &instance,
        Conclusion { guarantee: holds.then_some(machines as f64), ..conclusion },
        limits,
    )
}

/// The paper's Algorithm 4, within (1 + epsilon) rho times the optimum, where rho is about 2m/3
/// (Theorem 4).
///
/// It finds a min-max path by [`minmax_path::abv`] and schedules it by [`flowshop::grouped`]. While
/// that path has a job that is large beside its makespan, it marks all such jobs as costly and
/// tries again, at most once for each arc. The result does not depend on the number of threads.
///
/// ```
/// let network = combined::cases::par_revision()?;
/// let options = combined::Options::default().epsilon(0.01);
/// let outcome = combined::par(&combined::Problem::of(&network)?, &options)?;
/// let makespans: Vec<f64> = outcome.rounds().iter().map(|round| round.makespan).collect();
/// assert_eq!((makespans, outcome.makespan()), (vec![200.0, 110.0, 200.0], Some(110.0)));
/// # Ok::<(), combined::Error>(())
/// ```
///
/// # Errors
/// Where epsilon is not above zero, one job order is asked for on more than three machines, or
/// there is a rule other than a ban; and as for [`run`].
pub fn par(problem: &Problem<'_>, options: &Options) -> Result<Outcome, Error> {
    run(Algorithm::Par, problem, options)
}

fn marking_rounds(problem: &Problem<'_>, options: &Options) -> Result<Outcome, Error> {
    let (epsilon, machines) = (epsilon(options)?, problem.network().machines().len());
    if options.permutation && machines > 3 {
        return Err(Error::ParSeveralOrders(machines));
    }
    let limits = Limits::start(&options.control);
    let instance = ScaledInstance::new(problem, &options.rules);
    // Where the ticks are rounded, a part of epsilon is kept back to pay for that.
    let reserve = match instance.table().rounding() {
        Some(_) => params::paper::EPSILON_RESERVE * epsilon,
        None => 0.0,
    };
    let found = paper::par(&instance, epsilon - reserve, &mut limits.meter(u64::MAX));
    let Some(par) = found else { return Ok(no_path(problem, options, limits)) };

    let conclusion = approximation(&instance, par.best, par.lower_bound, par.stopped_by);
    let holds = conclusion.ticks_lost(&instance) as f64 <= reserve * par.lower_bound as f64;
    let rho = Grouping::of(machines).rho_sixths() as f64 / 6.0;
    let guarantee = holds.then(|| ticks::to_15_digits(((1.0 + epsilon) * rho).min(1e308)));
    let rounds = par.rounds.iter().map(|round| {
        let plan = instance.plan(&round.plan);
        let marked = instance.arcs_of(&round.marked);
        Round { arcs: plan.arcs().to_vec(), makespan: plan.schedule().makespan(), marked }
    });
    let rounds = rounds.collect();
    Ok(Outcome { rounds, ..outcome(&instance, Conclusion { guarantee, ..conclusion }, limits) })
}

fn sevastianov(problem: &Problem<'_>, options: &Options) -> Result<Outcome, Error> {
    let (epsilon, limits) = (epsilon(options)?, Limits::start(&options.control));
    let instance = ScaledInstance::new(problem, &options.rules);
    Ok(match crate::sevastianov::sevastianov(&instance, epsilon, &limits) {
        Some(conclusion) => outcome(&instance, conclusion, limits),
        None => no_path(problem, options, limits),
    })
}

fn epsilon(options: &Options) -> Result<f64, minmax_path::Error> {
    let epsilon = options.epsilon;
    if epsilon > 0.0 && epsilon.is_finite() {
        Ok(epsilon)
    } else {
        Err(minmax_path::Error::Epsilon(epsilon))
    }
}

/// The check of the setups can be long, so it runs on the clock of the search.
fn exact_with_vetted_setups(
    problem: &Problem<'_>,
    start: Option<&Plan>,
    options: &Options,
) -> Result<Outcome, Error> {
    let limits = Limits::start_exact(&options.control);
    options.rules.vet_setups(problem.network(), &mut limits.meter(u64::MAX))?;
    Ok(exact(problem, start, options, limits))
}

fn exact(
    problem: &Problem<'_>,
    start: Option<&Plan>,
    options: &Options,
    mut limits: Limits,
) -> Outcome {
    if options.first_general(problem.network()).is_some() {
        let sequence = |plan| {
            start_sequence(problem.network(), plan, options).expect("the start has been vetted")
        };
        return general::solve::solve(
            problem,
            start.map(|plan| (plan, sequence(plan))),
            options,
            limits,
        );
    }
    let (instance, routes) = match prepare(problem, &options.rules, start.map(Plan::arcs), &limits)
    {
        Ok(prepared) => prepared,
        Err(reason) => return outcome_without_plan(reason, limits),
    };
    limits.hold_back(params::baseline::SHARE);
    limits.hold_back_work(params::baseline::SHARE);
    let kind = ScheduleKind::to_search(
        options.permutation || instance.line().is_some(),
        instance.machines(),
    );
    // A start that the scaled instance has dropped an arc of is worse than the first route.
    let start = start.and_then(|plan| unmeasured(&instance, plan, kind));
    let in_ticks =
        start.as_ref().map(|plan| ScaledPlan::measured(&instance, plan.jobs.clone(), &plan.orders));

    let mut conclusion =
        Conclusion::new(&instance, search::search(&instance, &routes, in_ticks, kind, &limits));
    if instance.table().rounding().is_some() || instance.has_rounded_caps() {
        // A plan that is no longer in ticks can be longer in the true times.
        if let Some(start) = start {
            conclusion.offer(&instance, start);
        }
        search::exact_pass(&instance, kind, &mut conclusion, &limits);
    }
    // A baseline can beat a plan that is not proved, so then it is scheduled even if nobody asks.
    let mut baselines = Vec::new();
    if options.baselines || conclusion.lower_bound < conclusion.makespan {
        limits.release();
        baselines = schedule_baselines(
            problem,
            routes,
            options,
            &mut (&instance, &mut conclusion),
            &limits,
        );
        baselines.retain(|_| options.baselines);
    }
    Outcome { baselines, ..outcome(&instance, conclusion, limits) }
}

/// The orders and the crews of a start in a general shop. With a fixed order only its path counts, unless
/// it keeps that order.
fn start_sequence(network: &Network, start: &Plan, options: &Options) -> Result<Sequence, Error> {
    let question = options.question(network);
    match start.schedule().sequence_for(&network.jobs(start.arcs()), question) {
        Err(_) if question.is_fixed() => Ok(Sequence {
            orders: vec![Vec::from_iter(0..start.arcs().len() as u32)],
            crews: Vec::new(),
        }),
        sequence => Ok(sequence?),
    }
}

/// The path and the orders of a plan, as a schedule of the kind that is searched, if the instance
/// has all its arcs.
fn unmeasured(
    instance: &ScaledInstance<'_>,
    plan: &Plan,
    kind: ScheduleKind,
) -> Option<ScaledPlan> {
    let jobs = instance.jobs_on(plan.arcs())?;
    let mut orders = match instance.rules().line.order {
        Order::Fixed => vec![Vec::from_iter(0..jobs.len())],
        _ => (0..instance.machines())
            .map(|machine| plan.schedule().order(machine).to_vec())
            .collect(),
    };
    share_outer_orders(&mut orders);
    if kind == ScheduleKind::Permutation {
        debug_assert!(orders.iter().all(|order| *order == orders[0]));
        orders.truncate(1);
    }
    Some(ScaledPlan { jobs, orders, makespan: u64::MAX })
}

/// The outcome of an approximation algorithm that has found no path.
fn no_path(problem: &Problem<'_>, options: &Options, limits: Limits) -> Outcome {
    let obstacle = first_to_block(problem, &options.rules, &limits);
    outcome_without_plan(NoRoute::Infeasible(obstacle), limits)
}

/// The result of an approximation algorithm. Its bound holds for every schedule, and so does the paper's (3).
pub(crate) fn approximation(
    instance: &ScaledInstance<'_>,
    best: ScaledPlan,
    lower_bound: u64,
    stopped_by: Option<anytime::Stop>,
) -> Conclusion {
    let lower_bound = lower_bound.max(instance.longest_job_bound());
    let result = ScaledResult { best, lower_bound, permutation_bound: lower_bound, stopped_by };
    Conclusion::new(instance, result)
}
