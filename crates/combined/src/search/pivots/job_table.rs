//! The times of a subnetwork's jobs.

use flowshop::subproblem::{MachineGroups, ScheduleKind};

use super::node::Subnetwork;
use crate::scaled::{JobTimes, ScaledInstance};
use crate::search::bounds::{Anchor, Role, Roles};

/// The jobs' figures as floats, machine after machine, so that loops over the jobs are vectorised.
pub(super) struct JobTable {
    pub(super) jobs: usize,
    pub(super) machines: usize,
    pub(super) groups: MachineGroups,
    /// Whether one job may be both the first and the last.
    pub(super) roles_may_coincide: bool,
    /// Each job's time on all machines together.
    pub(super) totals: Vec<f64>,
    times: Vec<f64>,
    /// Empty where the line has no rules.
    lags: Vec<f64>,
    /// For each cap, what each job counts for, in the subnetwork's ticks of time.
    pub(super) capped: Vec<Vec<f64>>,
    /// For each role, what each job adds to each machine if it has that role.
    surcharges: [Vec<f64>; 2],
}

impl JobTable {
    pub(super) fn new(
        instance: &ScaledInstance<'_>,
        network: &Subnetwork,
        kind: ScheduleKind,
    ) -> Self {
        let (jobs, machines) = (network.jobs.len(), instance.machines());
        let rows = || network.jobs.iter().map(|&job| instance.times(job));
        let by_machine = |write_row: &dyn Fn(JobTimes<'_>, &mut [u64])| {
            let (mut cells, mut row) = (vec![0.0; jobs * machines], vec![0; machines]);
            for (job, times) in rows().enumerate() {
                write_row(times, &mut row);
                for (machine, &value) in row.iter().enumerate() {
                    cells[machine * jobs + job] = value as f64;
                }
            }
            cells
        };
        let roles = Roles::of_jobs(rows(), machines, kind);
        Self {
            jobs,
            machines,
            groups: MachineGroups::new(machines, kind),
            roles_may_coincide: roles.may_coincide(),
            totals: rows().map(|job| job.times.iter().sum::<u64>() as f64).collect(),
            times: by_machine(&|job, row| row.copy_from_slice(job.times)),
            lags: instance.line().map_or_else(Vec::new, |_| {
                by_machine(&|job, row| {
                    row.iter_mut().enumerate().for_each(|(machine, lag)| *lag = job.lag(machine))
                })
            }),
            capped: Vec::from_iter(network.caps.iter().zip(instance.caps()).map(
                |(weighted, cap)| {
                    let own = network.jobs.iter().map(|&job| cap.weight(instance.arc_of(job)));
                    own.map(|ticks| weighted.weight * ticks as f64).collect()
                },
            )),
            surcharges: Role::BOTH.map(|role| {
                by_machine(&|times, row| roles.surcharges(role, Anchor::Outer, times, row))
            }),
        }
    }

    /// The work of making it.
    pub(super) fn work(&self) -> u64 {
        (500 + 15 * self.jobs * self.machines) as u64
    }

    /// The time of each job on a machine.
    #[inline(always)]
    pub(super) fn times(&self, machine: usize) -> &[f64] {
        &self.times[machine * self.jobs..][..self.jobs]
    }

    #[inline(always)]
    pub(super) fn time(&self, job: usize, machine: usize) -> f64 {
        self.times[machine * self.jobs + job]
    }

    /// The least wait of a job after a machine.
    #[inline(always)]
    pub(super) fn lag(&self, job: usize, machine: usize) -> f64 {
        self.lags.get(machine * self.jobs + job).copied().unwrap_or(0.0)
    }

    /// What each job adds to a machine if it has a role: its head or its tail, or a bound on that.
    #[inline(always)]
    pub(super) fn surcharges(&self, role: Role, machine: usize) -> &[f64] {
        &self.surcharges[role as usize][machine * self.jobs..][..self.jobs]
    }
}
