//! The flow shop of one path, on a plain line or on one with rules.

use std::borrow::Cow;
use std::sync::Arc;

use anytime::search::Meter;
use flowshop::subproblem::{Repair, ScaledLine, ScheduleKind, Subproblem};
use flowshop::{Jobs, Order};
use minmax_path::search::Digraph;
use ticks::Table;

use super::{JobId, ScaledInstance, ScaledPlan};
use crate::paper::{dense_schedule, dense_schedule_work};
use crate::params::presolve::{QUICK_PLAN_MEMORY_PARTS, QUICK_PLAN_WORK_FACTOR};

impl ScaledInstance<'_> {
    /// The processing times of these jobs in ticks, a row each.
    fn table_of(&self, jobs: &[JobId]) -> Table {
        let ticks = jobs.iter().flat_map(|job| self.table().row(job.index())).copied().collect();
        Table::from_ticks(self.machines(), ticks).expect("part of a valid table")
    }

    /// These jobs as a plain flow shop whose unit of time is the tick.
    pub(crate) fn shop(&self, jobs: &[JobId]) -> Jobs {
        Jobs::from_table(self.table_of(jobs))
    }

    /// These jobs in the instance's ticks.
    pub(crate) fn path_shop(&self, jobs: &[JobId]) -> Subproblem<'static> {
        match self.line() {
            Some(line) => Subproblem::Ruled(line.select(&rows(jobs))),
            None => Subproblem::Plain(Cow::Owned(self.table_of(jobs))),
        }
    }

    /// These jobs with the times that the user gave them.
    pub(crate) fn true_shop(&self, jobs: &[JobId]) -> Subproblem<'static> {
        let (network, arcs) = (self.problem().network(), self.arcs_of(jobs));
        match self.line() {
            Some(line) => Subproblem::Ruled(ScaledLine::new(&network.jobs(&arcs), line.rules())),
            None => Subproblem::Plain(Cow::Owned(network.table().select(&arcs))),
        }
    }

    /// A repair for the paths of a graph with at most so much work, whose rows are the arcs.
    pub(crate) fn repair(&self, graph: &Digraph, kind: ScheduleKind, most_work: u64) -> Repair {
        if let Some(line) = self.line() {
            let rows: Vec<usize> =
                graph.arcs().map(|arc| self.job_of(graph, arc).index()).collect();
            return Repair::for_line(Arc::new(line.select(&rows)));
        }
        let machines = self.machines();
        let times = graph
            .reweigh(machines, |arc, times| times.copy_from_slice(&graph.weights(arc)[..machines]));
        Repair::new(kind, machines, times.all_weights(), graph.vertex_count(), most_work)
    }

    /// The plan that runs the jobs in their order along the path.
    pub(crate) fn plan_in_path_order(&self, jobs: Vec<JobId>) -> ScaledPlan {
        let orders = vec![Vec::from_iter(0..jobs.len())];
        match self.line() {
            Some(line) => ScaledPlan { makespan: line.makespan(&rows(&jobs)), jobs, orders },
            None => ScaledPlan::measured(self, jobs, &orders),
        }
    }

    /// Roughly the work of [`ScaledInstance::quick_plan`] for so many jobs.
    pub(crate) fn quick_plan_work(&self, jobs: usize) -> u64 {
        match self.rules().line.order {
            Order::Fixed => (jobs * (20 + 4 * self.machines())) as u64,
            _ => dense_schedule_work(jobs, self.machines()),
        }
    }

    /// A fair permutation schedule of a path, whatever the meter says. It counts the work.
    pub(crate) fn quick_plan(&self, jobs: Vec<JobId>, meter: &mut Meter<'_>) -> ScaledPlan {
        let work = self.quick_plan_work(jobs.len());
        let Some(line) = self.line() else {
            meter.spend(work);
            let schedule = dense_schedule(&self.shop(&jobs));
            return ScaledPlan::new(jobs, &schedule);
        };
        if line.rules().order == Order::Fixed {
            meter.spend(work);
            return self.plan_in_path_order(jobs);
        }
        // The solver for a line makes several first schedules before its first round.
        let (shop, kind) = (self.path_shop(&jobs), ScheduleKind::Permutation);
        let start = shop.incumbent(&[Vec::from_iter(0..jobs.len())], u64::MAX);
        let memory = meter.limits().memory_limit() / QUICK_PLAN_MEMORY_PARTS;
        let solver = meter
            .within(QUICK_PLAN_WORK_FACTOR * work, |meter| shop.solver(kind, start, memory, meter));
        ScaledPlan::best_of(jobs, solver.incumbent(), kind)
    }
}

fn rows(jobs: &[JobId]) -> Vec<usize> {
    jobs.iter().map(|job| job.index()).collect()
}
