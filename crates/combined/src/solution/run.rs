//! Hands a request to its solver.

use std::collections::BTreeMap;

use flowshop::{Order, Schedule};
use minmax_path::Objective;

use super::draft::{Draft, point};
use super::refusal::Needs;
use super::route_rules::RouteRules;
use super::{Baseline, Lane, Obstacle, Refusal, Request, Round, Route, Solution, Task};
use crate::{Instance, Network, Plan, Problem, RouteChoice, Shop, Status, Verdict};

/// Runs a request. A network must name its source and its target.
///
/// Where there is no path, or none was found within the limits, the solution
/// [is empty](Solution::is_empty) and its status says which.
///
/// # Errors
/// Where the options do not go together, or do not fit the instance.
pub fn solve(instance: &Instance, request: &Request) -> Result<Solution, Refusal> {
    draft(instance, request).map(|draft| draft.named(instance))
}

pub(super) fn draft(instance: &Instance, request: &Request) -> Result<Draft, Refusal> {
    request.vet()?;
    let mut draft = match (request.task, instance) {
        (Task::Solve, Instance::Network(network)) => {
            both(instance, &Problem::of(network)?, request)?.into()
        }
        (Task::Route, Instance::Network(network)) => path(&Problem::of(network)?, request)?,
        (Task::Schedule, Instance::Shop(shop)) => schedule(instance, shop, request)?.into(),
        (task, _) => return Err(Refusal::Instance(task)),
    };
    let solution = &mut draft.solution;
    solution.rules = request.rules.clone();
    solution.rules.via.dedup();
    solution.warnings.extend(solution.lost_to_rounding());
    debug_assert_eq!(super::check(instance, &draft.clone().named(instance)), Ok(()));
    Ok(draft)
}

fn both(instance: &Instance, problem: &Problem, request: &Request) -> Result<Solution, Refusal> {
    let network = problem.network();
    let options = plan_options(instance, network, request)?;
    let outcome = match &request.start {
        None => crate::run(request.algorithm.parse()?, problem, &options)?,
        Some(start) => {
            let arcs = starting_path(problem, start)?;
            let orders = starting_orders(instance, start, arcs.len(), request)?;
            crate::improve(problem, &Plan::new(problem, arcs, orders)?, &options)?
        }
    };
    let mut solution =
        of_schedule(instance, request, outcome.verdict(), outcome.permutation_bound());
    if let Some(plan) = outcome.plan() {
        let path = Route::new(network, plan.vertices(), plan.arcs());
        solution.makespan = Some(plan.schedule().makespan());
        solution.schedule = Some(Lane::all(plan.schedule(), network.machines(), &path.arcs));
        solution.path = Some(path);
        solution.cost = plan.cost();
        solution.baselines = outcome.baselines().iter().map(|it| baseline(it, plan)).collect();
    }
    solution.obstacle = outcome.obstacle().and_then(|obstacle| match *obstacle {
        crate::Obstacle::NoPath => None,
        crate::Obstacle::Progress => Some(Obstacle::Progress),
        crate::Obstacle::Avoid => Some(Obstacle::Avoid),
        crate::Obstacle::Via { vertex } => {
            Some(Obstacle::Via { vertex: network.vertex(vertex).id.to_owned() })
        }
        crate::Obstacle::Budget { least_cost, is_least } => {
            Some(Obstacle::Budget { least_cost, is_least })
        }
    });
    let named =
        |round: &crate::Round| Round::new(network, &round.arcs, round.makespan, &round.marked);
    solution.rounds = outcome.rounds().iter().map(named).collect();
    Ok(solution)
}

fn plan_options(
    instance: &Instance,
    network: &Network,
    request: &Request,
) -> Result<crate::Options, Refusal> {
    let RouteRules { vias, closed_vertices, closed_arcs } =
        RouteRules::new(network, &request.rules)?;
    let mut options = crate::Options::default()
        .control(request.control.clone())
        .permutation(asks_one_order(instance, request))
        .rules(request.rules.of_the_line())
        .baselines(request.baselines);
    if request.rules.budget.is_some() && network.costs().is_none() {
        return Err(Needs::Costs.refuse("budget"));
    }
    options = request.rules.budget.into_iter().fold(options, crate::Options::budget);
    options = request.epsilon.into_iter().fold(options, crate::Options::epsilon);
    options = vias.into_iter().fold(options, crate::Options::via);
    options = closed_vertices.into_iter().fold(options, crate::Options::avoid_vertex);
    Ok(closed_arcs.into_iter().fold(options, crate::Options::avoid_arc))
}

fn baseline(found: &crate::Baseline, plan: &Plan) -> Baseline {
    let route = match found.choice {
        RouteChoice::LeastWork => "least-work",
        RouteChoice::Cheapest => "cheapest",
    };
    let mut baseline = Baseline::new(route, found.makespan, found.lower_bound);
    (baseline.cost, baseline.is_chosen) = (found.cost, found.arcs == plan.arcs());
    baseline
}

/// Whether all machines must share one job order. Any rule of the line makes this true.
fn asks_one_order(instance: &Instance, request: &Request) -> bool {
    request.permutation || !instance.line().is_plain() || !request.rules.of_the_line().is_plain()
}

/// The job order of each machine in a starting solution. Where it has none, or the order is fixed,
/// the `jobs` keep the order in which they are listed.
fn starting_orders(
    instance: &Instance,
    start: &Solution,
    jobs: usize,
    request: &Request,
) -> Result<Vec<Vec<usize>>, Refusal> {
    let is_route = start.schedule.is_none() && request.task == Task::Solve;
    let given = if is_route { None } else { Some(start.orders(instance)?) };
    let listed = || vec![Vec::from_iter(0..jobs); instance.machines().len()];
    let orders = given.filter(|_| request.rules.order == Order::Free).unwrap_or_else(listed);
    if asks_one_order(instance, request) && orders.iter().any(|order| *order != orders[0]) {
        return Err(flowshop::Error::StartNotPermutation.into());
    }
    Ok(orders)
}

/// All that a search for a schedule has proved, with no path and no schedule yet.
fn of_schedule(
    instance: &Instance,
    request: &Request,
    verdict: &Verdict,
    permutation_bound: f64,
) -> Solution {
    let mut solution = Solution::new(request.algorithm, verdict);
    solution.permutation = asks_one_order(instance, request);
    let says_more = solution.gap.is_some() && permutation_bound > verdict.lower_bound;
    solution.permutation_bound = says_more.then_some(permutation_bound);
    solution
}

fn schedule(instance: &Instance, shop: &Shop, request: &Request) -> Result<Solution, Refusal> {
    let options = flowshop::Options::default().control(request.control.clone());
    let rules = request.rules.of_the_line();
    let options = options.permutation(asks_one_order(instance, request)).rules(rules);
    let outcome = match &request.start {
        None => flowshop::run(request.algorithm.parse()?, shop.jobs(), &options)?,
        Some(start) => {
            let orders = starting_orders(instance, start, shop.jobs().len(), request)?;
            let start = match rules.is_plain() {
                true => Schedule::new(shop.jobs(), orders)?,
                false => Schedule::with_rules(shop.jobs(), rules, &orders[0])?,
            };
            flowshop::improve(shop.jobs(), &start, &options)?
        }
    };
    let mut solution =
        of_schedule(instance, request, outcome.verdict(), outcome.permutation_bound());
    solution.makespan = Some(outcome.schedule().makespan());
    solution.schedule = Some(Lane::all(outcome.schedule(), shop.machines(), shop.ids()));
    Ok(solution)
}

fn path(problem: &Problem, request: &Request) -> Result<Draft, Refusal> {
    let (network, weights) = (problem.network(), problem.network().machines());
    let rules = RouteRules::new(network, &request.rules)?;
    let mut paths =
        rules.vias.iter().try_fold(rules.open_paths(problem), |paths, &via| paths.via(via))?;
    let caps = caps(weights, request)?;
    for (&weight, &cap) in &caps {
        paths = paths.cap(weight, cap)?;
    }
    let mut options = minmax_path::Options::default()
        .control(request.control.clone())
        .objective(request.objective)
        .reserve_per_arc(bytes_per_named_arc(network));
    if let Some(epsilon) = request.epsilon {
        options = options.epsilon(epsilon);
    }
    let outcome = match &request.start {
        None => minmax_path::run(request.algorithm.parse()?, &paths, &options)?,
        Some(start) => minmax_path::improve(&paths, &starting_path(problem, start)?, &options)?,
    };
    let mut solution = Solution::new(request.algorithm, outcome.verdict());
    solution.objective = Some(request.objective.to_string());
    solution.weights = weights.to_vec();
    solution.caps = caps.into_iter().map(|(weight, cap)| (weights[weight].clone(), cap)).collect();
    solution.value = outcome.value();
    if solution.status == Status::Infeasible && request.rules.bind_the_route() {
        solution.obstacle = rules.obstacle(problem, !solution.caps.is_empty());
    }
    if request.objective == Objective::Pareto {
        solution.front = Some(Vec::new());
        return Ok(Draft { solution, front: Some(outcome) });
    }
    let best = outcome.path().map(|path| point(network, path));
    (solution.totals, solution.path) = best.map(|best| (best.totals, best.path)).unzip();
    Ok(solution.into())
}

/// What each arc of each path of a front takes once it is named, and while it is written or drawn.
fn bytes_per_named_arc(network: &Network) -> u64 {
    /// The mean length of the ids is taken from about so many arcs.
    const SAMPLES: usize = 64;
    /// A report holds the numbers of an arc and a vertex, and a table that of the arc.
    const NUMBERS: usize = 3 * size_of::<usize>();
    // An allocator adds a word to a block, and deals in multiples of 16 bytes from 32 on.
    let string = |id: &str| size_of::<String>() + (id.len() + 8).next_multiple_of(16).max(32);
    let count = network.arcs().len();
    let sample = (0..count).step_by(count / SAMPLES + 1).map(|arc| network.arc(arc));
    let sizes = sample.map(|arc| string(arc.id) + string(network.vertex(arc.to).id));
    let sampled = sizes.len().max(1);
    (sizes.sum::<usize>() / sampled + NUMBERS) as u64
}

/// The caps by the numbers of their weights.
fn caps(weights: &[String], request: &Request) -> Result<BTreeMap<usize, f64>, Refusal> {
    let refuse = |reason: String| Refusal::option("cap", reason);
    let find = |name: &str| {
        let loosely =
            || weights.iter().position(|weight| weight.to_lowercase() == name.to_lowercase());
        weights.iter().position(|weight| weight == name).or_else(loosely)
    };
    let mut caps = BTreeMap::new();
    for (name, cap) in &request.caps {
        let unknown = || refuse(format!("there is no weight {name:?}; choose from {weights:?}"));
        if caps.insert(find(name).ok_or_else(unknown)?, *cap).is_some() {
            return Err(refuse(format!("{name:?} is capped twice; give one cap for it")));
        }
    }
    if request.objective == Objective::Constrained {
        for (weight, cap) in
            request.default_caps.iter().filter_map(|(name, cap)| Some((find(name)?, cap)))
        {
            caps.entry(weight).or_insert(*cap);
        }
    }
    match (request.objective == Objective::Constrained, caps.is_empty()) {
        (true, true) => Err(refuse("the objective constrained needs one; give NAME=VALUE".into())),
        (false, false) => Err(Needs::ConstrainedObjective.refuse("cap")),
        _ => Ok(caps),
    }
}

/// The numbers of the arcs of a starting solution.
fn starting_path(problem: &Problem, start: &Solution) -> Result<Vec<usize>, Refusal> {
    let none = || Refusal::option("start", "the solution has no single path; give one that has");
    Ok(start.path.as_ref().ok_or_else(none)?.arcs_in(problem.network())?)
}
