//! The entry points: from a problem to an algorithm on ticks, and back.

use anytime::Stop;
use anytime::engine::{Budget, Findings, ratio};
use flowshop::{Grouping, Schedule};

use crate::trip::{Draft, Found, Trip};
use crate::{Algorithm, Error, Options, Outcome, Plan, Problem, Round, paper, search};

/// Finds the best plan and proves it, or stops at a limit with a valid lower bound.
///
/// It starts from [`fd`] and [`par`]. Then a local search improves the path and the schedule
/// together, while the paths whose bounds lie under a rising threshold are enumerated and solved.
/// The problem is NP-hard from two machines (the paper's Theorem 2), so a proof can take
/// exponential time. Where a proof or the work limit ends the search, the result is the same for
/// the same seed and number of threads.
///
/// ```
/// let network = combined::cases::par_worst(6)?;
/// let outcome = combined::solve(&combined::Problem::of(&network)?, &combined::Options::default());
/// assert_eq!((outcome.makespan(), outcome.lower_bound()), (Some(2050.0), 2050.0));
/// # Ok::<(), combined::Error>(())
/// ```
pub fn solve(problem: &Problem<'_>, options: &Options) -> Outcome {
    exact(problem, None, options)
}

/// As [`solve`], from a known plan. The result is no worse than its path and job orders give.
///
/// # Errors
/// Where the plan is not one for this problem, or has several job orders when one is asked for.
pub fn improve(problem: &Problem<'_>, start: &Plan, options: &Options) -> Result<Outcome, Error> {
    let schedule = start.schedule();
    let orders = || (0..schedule.machines()).map(|machine| schedule.order(machine));
    Plan::new(problem, start.arcs(), orders())?;
    if options.permutation && !schedule.is_permutation() {
        return Err(flowshop::Error::StartNotPermutation.into());
    }
    Ok(exact(problem, Some(start), options))
}

/// Runs the algorithm of this name.
///
/// # Errors
/// As for that algorithm.
pub fn run(
    algorithm: Algorithm,
    problem: &Problem<'_>,
    options: &Options,
) -> Result<Outcome, Error> {
    match algorithm {
        Algorithm::Auto => Ok(solve(problem, options)),
        Algorithm::Fd => Ok(fd(problem, options)),
        Algorithm::Par => par(problem, options),
    }
}

/// The paper's Algorithm 3, within m times the optimum (Theorem 3).
///
/// It takes the path of least total work, and schedules it by Johnson's rule on two machines, else
/// by the better of NEH and aggregation. Takes O(A (m + log V)) time for the path.
///
/// ```
/// let network = combined::cases::par_revision()?;
/// let outcome = combined::fd(&combined::Problem::of(&network)?, &combined::Options::default());
/// assert_eq!((outcome.makespan(), outcome.verdict().guarantee), (Some(200.0), Some(2.0)));
/// # Ok::<(), combined::Error>(())
/// ```
pub fn fd(problem: &Problem<'_>, options: &Options) -> Outcome {
    let budget = Budget::start(&options.control);
    let trip = Trip::new(problem);
    let found = paper::fd(&trip).map(|(best, lower)| with_bound(&trip, best, lower, None));
    conclude(&trip, found, budget, Some(trip.machines() as f64))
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
/// Where epsilon is not above zero, or one job order is asked for on more than three machines.
pub fn par(problem: &Problem<'_>, options: &Options) -> Result<Outcome, Error> {
    let (epsilon, machines) = (options.epsilon, problem.network().machines().len());
    if !(epsilon > 0.0 && epsilon.is_finite()) {
        return Err(minmax_path::Error::Epsilon(epsilon).into());
    }
    if options.permutation && machines > 3 {
        return Err(Error::ParSeveralOrders(machines));
    }
    let budget = Budget::start(&options.control);
    let trip = Trip::new(problem);
    let mut rounds = Vec::new();
    let found = paper::par(&trip, epsilon, &mut budget.meter(u64::MAX)).map(|par| {
        rounds.extend(par.rounds.iter().map(|(draft, marked)| {
            let plan = trip.plan(draft);
            let marked = marked.iter().map(|&job| job as usize).collect();
            Round { arcs: plan.arcs().to_vec(), makespan: plan.schedule().makespan(), marked }
        }));
        with_bound(&trip, par.best, par.lower, par.stop)
    });
    let guarantee = ratio(epsilon, Grouping::of(machines).rho_sixths(), 6);
    Ok(Outcome { rounds, ..conclude(&trip, found, budget, Some(guarantee)) })
}

fn exact(problem: &Problem<'_>, start: Option<&Plan>, options: &Options) -> Outcome {
    let budget = Budget::start_exact(&options.control);
    let trip = Trip::new(problem);
    let start = start.map(|plan| {
        let jobs: Vec<u32> = plan.arcs().iter().map(|&arc| arc as u32).collect();
        let orders = (0..trip.machines()).map(|machine| plan.schedule().order(machine));
        let schedule = Schedule::new(&trip.shop(&jobs), orders).expect("a checked plan");
        Draft::new(jobs, &schedule)
    });
    let found = search::search(&trip, start, options.permutation, &budget);
    conclude(&trip, found, budget, None)
}

/// A plan with a bound that holds for any order, raised by bound (3).
fn with_bound(trip: &Trip<'_>, best: Draft, lower: u64, stop: Option<Stop>) -> Found {
    let lower = lower.max(trip.longest_job_bound());
    Found { best, lower, permutation_lower: lower, stop }
}

fn conclude(
    trip: &Trip<'_>,
    found: Option<Found>,
    budget: Budget,
    guarantee: Option<f64>,
) -> Outcome {
    let (scale, rounding) = (trip.table().scale(), trip.table().rounding());
    let plan = found.as_ref().map(|found| trip.plan(&found.best));
    let (lower, permutation_lower, stopped_by) =
        found.map_or((0, 0, None), |found| (found.lower, found.permutation_lower, found.stop));
    let best = plan.as_ref().map(|plan| plan.schedule().makespan());
    let findings =
        Findings { best, lower_bound: scale.to_f64(lower), stopped_by, guarantee, rounding };
    let permutation_bound = scale.to_f64(permutation_lower);
    Outcome { plan, permutation_bound, rounds: Vec::new(), verdict: budget.finish(findings) }
}
