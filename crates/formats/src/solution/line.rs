//! The columns that the rules of the line, and costs, add to an operation.

use pathshop_model::Instance;
use pathshop_model::flowshop::Schedule;
use pathshop_model::solution::{Fault, Solution};

use super::value::Value;
use crate::loaded::{has_costs, network_of};

#[derive(Clone, Copy)]
enum Column {
    Release,
    Family,
    /// The setup before the operation.
    Setup,
    /// The lag after the operation.
    Lag,
    /// When the job leaves the machine, which it blocks from its end until then.
    Leave,
    Cost,
}

/// The columns that an instance and a solution have a use for, each with its name.
pub(super) struct LineColumns<'a> {
    instance: &'a Instance,
    columns: Vec<(&'static str, Column)>,
    /// The path's arcs. Without a network, jobs keep their numbers.
    arcs: Option<Vec<usize>>,
}

impl<'a> LineColumns<'a> {
    pub(super) fn new(instance: &'a Instance, solution: &Solution) -> Result<Self, Fault> {
        let (line, path) = (instance.line(), solution.path.as_ref().zip(network_of(instance)));
        let arcs = path.map(|(path, network)| path.arcs_in(network)).transpose()?;
        let all = [
            line.has_releases().then_some(("release", Column::Release)),
            line.has_families().then_some(("family", Column::Family)),
            line.has_setups().then_some(("setup", Column::Setup)),
            line.has_lags().then_some(("lag", Column::Lag)),
            solution.rules.blocking.then_some(("blocked_until", Column::Leave)),
            has_costs(instance).then_some(("cost", Column::Cost)),
        ];
        Ok(Self { instance, columns: all.into_iter().flatten().collect(), arcs })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.columns.iter().map(|&(name, _)| name)
    }

    pub(super) fn values(&self, schedule: &Schedule, job: usize, machine: usize) -> Vec<Value<'a>> {
        self.columns.iter().map(|&(_, column)| self.value(column, schedule, job, machine)).collect()
    }

    /// The names and the values of an operation on a machine, or without one those of its whole job.
    pub(super) fn of(
        &self,
        schedule: &Schedule,
        job: usize,
        machine: Option<usize>,
    ) -> Vec<Named<'a>> {
        let is_own = |column| matches!(column, Column::Setup | Column::Lag | Column::Leave);
        let wanted = self.columns.iter().filter(|it| is_own(it.1) == machine.is_some());
        let value = |column| self.value(column, schedule, job, machine.unwrap_or(0));
        wanted.map(|&(name, column)| (name, value(column))).collect()
    }

    fn value(&self, column: Column, schedule: &Schedule, job: usize, machine: usize) -> Value<'a> {
        let (line, number) = (self.instance.line(), self.arcs.as_ref().map_or(job, |it| it[job]));
        match column {
            Column::Release => line.release(number).into(),
            Column::Family => line.family(number).into(),
            Column::Setup => schedule.occupancy(job, machine).setup.into(),
            Column::Lag => line.lag(number, machine).into(),
            Column::Leave => schedule.occupancy(job, machine).leave.into(),
            Column::Cost => network_of(self.instance).and_then(|it| it.cost(number)).into(),
        }
    }
}

type Named<'a> = (&'static str, Value<'a>);
