//! Finds the jobs that no good plan uses, so that they cost the others no digits.
//!
//! People close an arc by giving it a huge time. One tick for all arcs would then round the real
//! times to nothing. So this looks at the true times, in floating point, before any tick is chosen.

use minmax_path::search::{ArcId, Direction, ShortestPathTree};

use super::{JobId, ScaledInstance};
use crate::params::precision::MARGIN;

/// The path whose jobs take least if each runs alone, if there is a path.
pub(super) fn shortest_path(instance: &ScaledInstance<'_>) -> Option<Vec<JobId>> {
    let graph = instance.graph();
    let spans: Vec<f64> = graph.arcs().map(|arc| TrueTimes::of(instance, arc).span).collect();
    let path = ShortestPathTree::new(graph, Direction::Forward, |arc| spans[arc]).path(graph)?;
    Some(instance.jobs_of(graph, &path))
}

/// The arcs of the network that an optimal plan may use, ascending, given a path that keeps the rules.
///
/// Let U be the makespan of that path in its own order. A plan that is no worse has no job that
/// alone takes longer than U, and by the paper's (6) at most m U of work in all.
pub(super) fn useful_arcs(instance: &ScaledInstance<'_>, path: &[JobId]) -> Vec<usize> {
    let graph = instance.graph();
    let makespan = instance.true_shop(path).exact_makespan(&[Vec::from_iter(0..path.len())]);
    let upper_bound = makespan.to_f64() * (1.0 + MARGIN);
    let times: Vec<TrueTimes> = graph.arcs().map(|arc| TrueTimes::of(instance, arc)).collect();
    let [from_source, to_target] = [Direction::Forward, Direction::Backward]
        .map(|direction| ShortestPathTree::new(graph, direction, |arc| times[arc].work).distance);

    let is_useful = |&arc: &ArcId| {
        let TrueTimes { work, span } = times[arc];
        let work_through = from_source[graph.tail(arc)] + work + to_target[graph.head(arc)];
        work_through.is_finite()
            && span.max(work_through / instance.machines() as f64) <= upper_bound
    };
    let useful =
        graph.arcs().filter(is_useful).map(|arc| instance.arc_of(instance.job_of(graph, arc)));
    let mut arcs: Vec<usize> = useful.collect();
    arcs.sort_unstable();
    arcs.dedup();
    arcs
}

#[derive(Clone, Copy)]
struct TrueTimes {
    /// A job's time on all machines together.
    work: f64,
    /// The same with its release date and its lags.
    span: f64,
}

impl TrueTimes {
    fn of(instance: &ScaledInstance<'_>, arc: ArcId) -> Self {
        let (jobs, machines) = (&*instance.jobs, instance.machines());
        let job = instance.job_of(instance.graph(), arc).index();
        let work: f64 = (0..machines).map(|machine| jobs.time(job, machine)).sum();
        // Where the jobs of a general shop may overtake, the upper bound has left their waits out too.
        let waits = (instance.line().is_some() && jobs.has_rules()).then(|| {
            jobs.release(job) + (0..machines - 1).map(|machine| jobs.lag(job, machine)).sum::<f64>()
        });
        Self { work, span: work + waits.unwrap_or(0.0) }
    }
}
