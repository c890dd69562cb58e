//! A path with a schedule, in ticks.

use flowshop::Schedule;
use flowshop::subproblem::{self, ScheduleKind};

use super::{JobId, ScaledInstance};

/// A path and the job orders of its schedule.
#[derive(Clone, Debug)]
pub(crate) struct ScaledPlan {
    /// The jobs along the path.
    pub(crate) jobs: Vec<JobId>,
    /// Orders of the places in `jobs`: a single one for a permutation schedule, and else one for
    /// each machine.
    pub(crate) orders: Vec<Vec<usize>>,
    pub(crate) makespan: u64,
}

impl ScaledPlan {
    /// The jobs of a path with a schedule of their [`ScaledInstance::shop`].
    pub(crate) fn new(jobs: Vec<JobId>, schedule: &Schedule) -> Self {
        Self { jobs, orders: schedule.orders().to_vec(), makespan: schedule.ticks() }
    }

    /// The jobs of a path in these orders, or better: the outer machines take the orders of their
    /// neighbours, which never costs time and makes a permutation schedule of any up to three machines.
    pub(crate) fn measured(
        instance: &ScaledInstance<'_>,
        jobs: Vec<JobId>,
        orders: &[Vec<usize>],
    ) -> Self {
        let best = instance.path_shop(&jobs).incumbent(orders, u64::MAX);
        Self::best_of(jobs, &best, ScheduleKind::NonPermutation)
    }

    /// The best schedule of a kind that a flow shop search on these jobs has found.
    pub(crate) fn best_of(
        jobs: Vec<JobId>,
        found: &subproblem::Incumbent,
        kind: ScheduleKind,
    ) -> Self {
        Self { jobs, orders: found.orders(kind), makespan: found.makespan(kind) }
    }

    pub(crate) fn is_permutation(&self) -> bool {
        self.orders.len() == 1
    }
}
