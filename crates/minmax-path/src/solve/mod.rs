//! The entry points.

mod exact_proof;
mod front;
mod incumbent;
mod one_value;
mod opening;
mod vias;

use anytime::search::{Findings, Limits};
use anytime::{Status, Verdict};
use path_graph::compact::Trip;
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use ticks::{BigTime, Number};

use self::front::TrueFront;
use self::incumbent::{Criteria, Figures, Incumbent, TruePath};
use self::one_value::{Aim, Ending, Solver};
use crate::numbers::{ScaledGraph, TrueWeights};
use crate::params::rounding::WRAP_UP_SHARE;
use crate::pareto::FrontMemory;
use crate::{Algorithm, Error, Objective, Options, Outcome, Problem};

/// Finds the best path for the objective and proves it, or stops at a limit with a valid bound.
///
/// A Lagrangian bound deletes the arcs that no better path can use, and label setting closes the
/// gap. All objectives but the sum are NP-hard from K = 2, so time and memory can grow
/// exponentially; the limits hold both. The result does not depend on the number of threads.
///
/// ```
/// use minmax_path::petgraph::graph::DiGraph;
/// use minmax_path::{Objective, Options, Problem};
///
/// let graph = DiGraph::<(), _>::from_edges([(0, 1, [1, 9]), (0, 1, [4, 4]), (0, 1, [5, 5])]);
/// let problem = Problem::new(&graph, 0.into(), 1.into(), |edge| *edge.weight())?.cap(1, 8)?;
/// let solve = |objective| minmax_path::solve(&problem, &Options::default().objective(objective));
/// assert_eq!(solve(Objective::Constrained).value(), Some(4.0));
/// assert_eq!(solve(Objective::Pareto).front().len(), 2);
/// # Ok::<(), minmax_path::Error>(())
/// ```
pub fn solve<N: Copy, E: Copy>(problem: &Problem<'_, N, E>, options: &Options) -> Outcome<N, E> {
    if options.objective == Objective::Pareto {
        // An arc of the result is its origin at first, and then an edge and a vertex.
        let arc_bytes = size_of::<u32>() + size_of::<E>() + size_of::<N>();
        let mut front = Vec::new();
        let keep = &mut |origins: &_, totals: &_| front.push(Trip::path(problem, origins, totals));
        let verdict = pareto(Trip::of(problem), options, arc_bytes, keep);
        return Outcome { front, value: None, verdict };
    }
    named(
        problem,
        best_path(Trip::of(problem), options, None, None).expect("only a start is refused"),
    )
}

/// As [`solve`], from a known path given by its edges. The result is no worse than that path.
///
/// # Errors
/// Where the path does not lead from the source to the target, misses a via or breaks a cap, and
/// for the Pareto objective.
pub fn improve<N: Copy, E: Copy + PartialEq>(
    problem: &Problem<'_, N, E>,
    start: &[E],
    options: &Options,
) -> Result<Outcome<N, E>, Error> {
    if options.objective == Objective::Pareto {
        return Err(Error::UnusableStart("cannot seed a Pareto front"));
    }
    let start = Trip::follow(problem, start)?;
    Ok(named(problem, best_path(Trip::of(problem), options, Some(&start), None)?))
}

/// Runs the algorithm of this name.
///
/// # Errors
/// As for that algorithm.
pub fn run<N: Copy, E: Copy>(
    algorithm: Algorithm,
    problem: &Problem<'_, N, E>,
    options: &Options,
) -> Result<Outcome<N, E>, Error> {
    match algorithm {
        Algorithm::Auto => Ok(solve(problem, options)),
        Algorithm::Abv => abv(problem, options),
    }
}

/// A path whose largest total is within 1 + epsilon of the least: the scheme of Aissi, Bazgan and
/// Vanderpooten (2006), which is a fully polynomial approximation scheme (FPTAS).
///
/// It rounds the weights down and solves the rounded problem by dynamic programming, in at worst
/// O(A (KV / epsilon)^K) steps for A arcs and V vertices. Bounds prune nearly all of them. The
/// passes run in parallel, and the result does not depend on the number of threads.
///
/// ```
/// use minmax_path::petgraph::graph::DiGraph;
/// use minmax_path::{Options, Problem};
///
/// let graph = DiGraph::<(), _>::from_edges([(0, 1, [0, 9]), (0, 1, [9, 0]), (0, 1, [6, 6])]);
/// let problem = Problem::new(&graph, 0.into(), 1.into(), |edge| *edge.weight())?;
/// let outcome = minmax_path::abv(&problem, &Options::default().epsilon(0.25))?;
/// assert_eq!((outcome.value(), outcome.verdict().guarantee), (Some(6.0), Some(1.25)));
/// # Ok::<(), minmax_path::Error>(())
/// ```
///
/// # Errors
/// Where epsilon is not above zero, the objective is not min-max, or there is a via.
pub fn abv<N: Copy, E: Copy>(
    problem: &Problem<'_, N, E>,
    options: &Options,
) -> Result<Outcome<N, E>, Error> {
    let epsilon = options.epsilon;
    if !(epsilon > 0.0 && epsilon.is_finite()) {
        return Err(Error::Epsilon(epsilon));
    }
    if options.objective != Objective::MinMax {
        return Err(Error::AbvObjective);
    }
    if !Trip::of(problem).vias().is_empty() {
        return Err(Error::AbvVias);
    }
    Ok(named(problem, best_path(Trip::of(problem), options, None, Some(epsilon))?))
}

/// The shortest path under one weight, by Dijkstra's algorithm (1959) in O(A log V) time.
///
/// ```
/// use minmax_path::petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), f64>::from_edges([(0, 1, 0.1), (2, 1, 0.2), (0, 2, 0.4)]);
/// let outcome = minmax_path::dijkstra(&graph, 0.into(), 2.into(), |edge| *edge.weight())?;
/// assert_eq!(outcome.value(), Some(0.3));
/// # Ok::<(), minmax_path::Error>(())
/// ```
///
/// # Errors
/// As for [`Problem::new`].
pub fn dijkstra<G, T: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    mut weight: impl FnMut(G::EdgeRef) -> T,
) -> Result<Outcome<G::NodeId, G::EdgeId>, Error>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
{
    let problem = Problem::new(graph, source, target, |edge| [weight(edge)])?;
    Ok(solve(&problem, &Options::default()))
}

/// The result for an objective with one value, before its path has the graph's own ids.
struct Found {
    path: Option<TruePath>,
    verdict: Verdict,
}

/// Only this last step depends on the types of the ids, so the searches are compiled once for all.
fn named<N: Copy, E: Copy>(
    problem: &Problem<'_, N, E>,
    Found { path, verdict }: Found,
) -> Outcome<N, E> {
    let front = path.iter().map(|path| Trip::path(problem, &path.origins, &path.totals)).collect();
    Outcome { front, value: path.map(|path| path.value.to_f64()), verdict }
}

/// Finds the best path for an objective with one value, from the origins of a start, and with
/// `epsilon` by the approximation scheme.
fn best_path(
    trip: &Trip,
    options: &Options,
    start: Option<&[u32]>,
    epsilon: Option<f64>,
) -> Result<Found, Error> {
    let control = &options.control;
    let limits =
        if epsilon.is_some() { Limits::start(control) } else { Limits::start_exact(control) };
    let weights = TrueWeights::new(trip);
    let criteria = Criteria::new(options.objective, &trip.caps);
    let mut incumbent = Incumbent::new(&weights, &criteria);
    if start.is_some_and(|origins| !incumbent.offer(origins)) {
        return Err(Error::UnusableStart("breaks a cap"));
    }
    // The guarantee is stated to 15 digits, and the search keeps to what is stated.
    let guarantee = epsilon.map(|epsilon| ticks::to_15_digits(1.0 + epsilon));
    let within = |(epsilon, ratio): (f64, f64)| Aim::Within(epsilon.min(ratio - 1.0));
    let aim = epsilon.zip(guarantee).map_or(Aim::Optimum, within);

    let Ending { stop, rounding } = if trip.vias().is_empty() {
        let scaled = ScaledGraph::as_prepared(&trip.graph, weights.table());
        Solver::new(&mut incumbent, aim, &limits).run(&scaled)
    } else {
        vias::best_path(&mut incumbent, aim, &limits).0
    };
    let Figures { value, bound } = incumbent.figures();
    let lower_bound = if value.is_none() && stop.is_none() { 0.0 } else { bound };
    let findings = Findings { best: value, lower_bound, stopped_by: stop, guarantee, rounding };
    Ok(Found { path: incumbent.path, verdict: limits.finish(findings) })
}

/// Finds the front, and hands the origins and the totals of each path to `keep`, which takes so many
/// bytes for each arc.
fn pareto(
    trip: &Trip,
    options: &Options,
    arc_bytes: usize,
    keep: &mut dyn FnMut(&[u32], &[BigTime]),
) -> Verdict {
    let (mut limits, weights) = (Limits::start_exact(&options.control), TrueWeights::new(trip));
    limits.hold_back(WRAP_UP_SHARE);
    let reserved = usize::try_from(options.reserve_per_arc).unwrap_or(usize::MAX);
    let memory =
        FrontMemory { limit: limits.memory_limit(), per_arc: reserved.saturating_add(arc_bytes) };
    let TrueFront { paths, stop, rounding } = if trip.vias().is_empty() {
        let scaled = ScaledGraph::as_prepared(&trip.graph, weights.table());
        front::front(&scaled, &weights, memory, &limits)
    } else {
        vias::front(&weights, memory, &limits)
    };
    let has_paths = !paths.is_empty();
    paths.into_iter().for_each(|(totals, origins)| keep(&origins, &totals));
    let mut verdict = limits.finish(Findings { stopped_by: stop, rounding, ..Findings::default() });
    verdict.history.clear();
    if has_paths {
        (verdict.status, verdict.gap) =
            if stop.is_none() { (Status::Optimal, 0.0) } else { (Status::Feasible, 1.0) };
    }
    verdict
}
