//! The flow shop of one path.

use anytime::search::Meter;
use flowshop::subproblem::{self, ScheduleKind, Solver};

use super::Incumbent;
use crate::scaled::{JobId, ScaledInstance, ScaledPlan};

/// A path whose jobs get all the searches of `flowshop`, one round at a time.
pub(super) struct PathSubproblem {
    jobs: Vec<JobId>,
    solver: Solver,
    work: u64,
}

impl PathSubproblem {
    /// A search for a schedule below the cut-off of `start`.
    pub(super) fn below(
        instance: &ScaledInstance<'_>,
        jobs: Vec<JobId>,
        kind: ScheduleKind,
        start: subproblem::Incumbent,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let solver = instance.path_shop(&jobs).solver(kind, start, memory, meter);
        Self { jobs, solver, work: 0 }
    }

    /// A search for a better schedule than a plan has.
    pub(super) fn improving(
        instance: &ScaledInstance<'_>,
        plan: &ScaledPlan,
        kind: ScheduleKind,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let shop = instance.path_shop(&plan.jobs);
        let solver = shop.solver(kind, shop.incumbent(&plan.orders, u64::MAX), memory, meter);
        Self { jobs: plan.jobs.clone(), solver, work: 0 }
    }

    /// Searches below `cut_off` for one round, with a thread for each meter. Returns false where its
    /// memory forbids a proof, and it has stopped improving.
    pub(super) fn advance(
        &mut self,
        cut_off: u64,
        incumbent: &mut Incumbent,
        meters: &mut [Meter<'_>],
    ) -> bool {
        let used = |meters: &[Meter<'_>]| meters.iter().map(Meter::used).sum::<u64>();
        let before = used(meters);
        let can_go_on = self.solver.advance(cut_off, meters);
        self.work += used(meters) - before;
        incumbent.offer_schedules(&self.jobs, self.solver.incumbent());
        can_go_on
    }

    pub(super) fn jobs(&self) -> &[JobId] {
        &self.jobs
    }

    /// The work of its rounds so far.
    pub(super) fn work(&self) -> u64 {
        self.work
    }

    /// No schedule of this kind is below this.
    pub(super) fn lower_bound(&self, kind: ScheduleKind) -> u64 {
        self.solver.lower_bound(kind)
    }
}
