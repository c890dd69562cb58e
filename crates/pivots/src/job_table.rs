//! The times of a subnetwork's jobs.

use shop_model::scaled::MachineGroups;

use crate::network::Subnetwork;
use crate::roles::{Anchor, Role, Roles};
use crate::{Host, JobTimes};

/// The jobs' figures as floats, machine after machine, so that loops over the jobs are vectorised.
pub(crate) struct JobTable {
    pub(crate) jobs: usize,
    pub(crate) machines: usize,
    pub(crate) groups: MachineGroups,
    /// Whether one job may be both the first and the last.
    pub(crate) roles_may_coincide: bool,
    /// Each job's time on all machines together.
    pub(crate) totals: Vec<f64>,
    times: Vec<f64>,
    /// Empty where the line has no rules.
    lags: Vec<f64>,
    /// For each cap, what each job counts for, in the subnetwork's ticks of time.
    pub(crate) capped: Vec<Vec<f64>>,
    /// For each role, what each job adds to each machine if it has that role.
    surcharges: [Vec<f64>; 2],
}

impl JobTable {
    pub(crate) fn new(host: &dyn Host, network: &Subnetwork) -> Self {
        let (jobs, machines, kind) = (network.jobs.len(), host.machines(), host.kind());
        let rows = || network.jobs.iter().map(|&job| host.times(job));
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
            lags: match rows().any(|job| job.has_lags()) {
                true => by_machine(&|job, row| {
                    row.iter_mut().enumerate().for_each(|(machine, lag)| *lag = job.lag(machine))
                }),
                false => Vec::new(),
            },
            capped: Vec::from_iter(network.caps.iter().enumerate().map(|(cap, weighted)| {
                let own = network.jobs.iter().map(|&job| host.capped_weight(cap, job));
                own.map(|ticks| weighted.weight * ticks as f64).collect()
            })),
            surcharges: Role::BOTH.map(|role| {
                by_machine(&|times, row| roles.surcharges(role, Anchor::Outer, times, row))
            }),
        }
    }

    /// The work of making it.
    pub(crate) fn work(&self) -> u64 {
        (500 + 15 * self.jobs * self.machines) as u64
    }

    /// The time of each job on a machine.
    #[inline(always)]
    pub(crate) fn times(&self, machine: usize) -> &[f64] {
        &self.times[machine * self.jobs..][..self.jobs]
    }

    #[inline(always)]
    pub(crate) fn time(&self, job: usize, machine: usize) -> f64 {
        self.times[machine * self.jobs + job]
    }

    /// The least wait of a job after a machine.
    #[inline(always)]
    pub(crate) fn lag(&self, job: usize, machine: usize) -> f64 {
        self.lags.get(machine * self.jobs + job).copied().unwrap_or(0.0)
    }

    /// What each job adds to a machine if it has a role: its head or its tail, or a bound on that.
    #[inline(always)]
    pub(crate) fn surcharges(&self, role: Role, machine: usize) -> &[f64] {
        &self.surcharges[role as usize][machine * self.jobs..][..self.jobs]
    }
}
