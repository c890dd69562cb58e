//! Algorithm 3, FD: the path of least total work, with a dense schedule.

use flowshop::{Jobs, Schedule};
use minmax_path::search::{Direction, ShortestPathTree};

use crate::params::paper::MOST_NEH_STEPS;
use crate::scaled::{JobId, ScaledInstance};

pub(crate) struct LeastWorkPath {
    pub(crate) jobs: Vec<JobId>,
    /// A bound for every plan.
    pub(crate) lower_bound: u64,
}

/// Line 1: the shortest path under the jobs' totals, if there is a path.
pub(crate) fn least_work_path(instance: &ScaledInstance<'_>) -> Option<LeastWorkPath> {
    let graph = instance.graph();
    let total = |arc| match instance.line() {
        None => graph.weights(arc).iter().sum::<u64>(),
        // The weights of a blocking line hold the lags too, which are no work.
        Some(_) => instance.total(instance.job_of(graph, arc)),
    };
    let tree = ShortestPathTree::new(graph, Direction::Forward, total);
    let jobs = instance.jobs_of(graph, &tree.path(graph)?);

    // Inequality (6): some machine has at least its share of any path's work.
    let lower_bound = tree.distance[graph.target()].div_ceil(instance.machines() as u64);
    Some(LeastWorkPath { jobs, lower_bound })
}

/// Line 2: a good permutation schedule. Every permutation schedule is dense.
pub(crate) fn dense_schedule(shop: &Jobs) -> Schedule {
    // On two machines this is Johnson's rule, which is optimal.
    let aggregated = flowshop::rock_schmidt(shop);
    if shop.machines() <= 2 || neh_steps(shop.len(), shop.machines()) > MOST_NEH_STEPS {
        return aggregated;
    }
    std::cmp::min_by_key(flowshop::neh(shop), aggregated, Schedule::ticks)
}

/// Roughly the work of [`dense_schedule`].
pub(crate) fn dense_schedule_work(jobs: usize, machines: usize) -> u64 {
    let neh = Some(neh_steps(jobs, machines)).filter(|&steps| steps <= MOST_NEH_STEPS);
    (jobs * (100 + 20 * machines) + neh.unwrap_or(0)) as u64
}

fn neh_steps(jobs: usize, machines: usize) -> usize {
    jobs.saturating_pow(2).saturating_mul(machines)
}
