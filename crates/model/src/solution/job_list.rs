//! The jobs that a solution has to schedule, with their data as the instance gives it.

use shop_model::{Jobs, Record};

use super::data::Solution;
use super::fault::{Fault, fail};
use crate::Instance;

/// The jobs of a shop, or those along a path. On a network, job j is the path's arc j.
pub(super) struct JobList<'a> {
    pub(super) instance: &'a Instance,
    pub(super) ids: &'a [String],
    /// The arcs of the path, on a network.
    pub(super) arcs: Option<Vec<usize>>,
    skip_zeros: bool,
}

impl<'a> JobList<'a> {
    pub(super) fn new(instance: &'a Instance, solution: &'a Solution) -> Result<Self, Fault> {
        let (ids, arcs) = match (instance, &solution.path) {
            (Instance::Shop(shop), None) => (shop.ids(), None),
            (Instance::Network(network), Some(path)) => {
                (&path.arcs[..], Some(path.arcs_in(network)?))
            }
            (Instance::Shop(_), Some(_)) => {
                fail!(Form, "the solution has a path, and the instance has no network")
            }
            (Instance::Network(_), None) => {
                fail!(Form, "the instance is a network, and the solution has no path")
            }
        };
        Ok(Self { instance, ids, arcs, skip_zeros: solution.rules.skip_zeros })
    }

    /// These jobs alone, as a schedule takes them.
    pub(super) fn selected(&self) -> Jobs {
        match (self.instance, &self.arcs) {
            (Instance::Network(network), Some(arcs)) => network.jobs(arcs),
            _ => self.instance.jobs().clone(),
        }
    }

    /// The number that the instance knows a job by.
    pub(super) fn number(&self, job: usize) -> usize {
        self.arcs.as_ref().map_or(job, |arcs| arcs[job])
    }

    pub(super) fn time(&self, job: usize, stage: usize) -> f64 {
        match self.instance {
            Instance::Shop(shop) => shop.jobs().time(job, stage),
            Instance::Network(network) => network.time(self.number(job), stage),
        }
    }

    pub(super) fn release(&self, job: usize) -> f64 {
        self.instance.line().release(self.number(job))
    }

    pub(super) fn lag(&self, job: usize, stage: usize) -> f64 {
        self.instance.line().lag(self.number(job), stage)
    }

    pub(super) fn calendar_lag(&self, job: usize, stage: usize) -> f64 {
        self.instance.jobs().calendar_lag(self.number(job), stage)
    }

    /// The setup at a stage between two jobs that follow each other on one crew.
    pub(super) fn setup(&self, stage: usize, earlier: usize, later: usize) -> f64 {
        let line = self.instance.line();
        let family = |job: usize| line.family(self.number(job)).unwrap_or(&self.ids[job]);
        if line.has_setups() { line.setup(stage, family(earlier), family(later)) } else { 0.0 }
    }

    /// A job's recorded work, in the order of the stages.
    pub(super) fn records(&self, job: usize) -> &'a [Record] {
        let (all, number) = (self.instance.jobs().records(), self.number(job));
        let later = &all[all.partition_point(|record| record.job < number)..];
        &later[..later.partition_point(|record| record.job == number)]
    }

    /// Whether a job's operation at a stage is yet to be planned, as no record comes at or after it.
    pub(super) fn is_open(&self, job: usize, stage: usize) -> bool {
        self.records(job).last().is_none_or(|record| record.machine < stage)
    }

    /// Whether a job has an operation at a stage, rather than skipping it.
    pub(super) fn visits(&self, job: usize, stage: usize) -> bool {
        !self.skip_zeros
            || self.time(job, stage) > 0.0
            || self.records(job).iter().any(|record| record.machine == stage)
    }
}
