//! The columns that the rules of the line, crews, due dates, progress and costs add to an operation.

use pathshop_model::flowshop::Schedule;
use pathshop_model::solution::{Fault, Solution};
use pathshop_model::{Calendar, Instance};

use super::value::Value;
use crate::loaded::{has_costs, network_of};

#[derive(Clone, Copy)]
enum Column<'a> {
    Release,
    Family,
    /// The setup before the operation.
    Setup,
    /// The lag after the operation, in working time.
    Lag,
    /// When the job leaves the machine, which it blocks from its end until then.
    Leave,
    Cost,
    Crew,
    Recorded,
    Priority,
    Due,
    DueDate(&'a Calendar),
    Tardiness,
}

/// The columns that an instance and a solution have a use for, each with its name.
pub(super) struct LineColumns<'a> {
    instance: &'a Instance,
    columns: Vec<(&'static str, Column<'a>)>,
    /// The path's arcs. Without a network, jobs keep their numbers.
    arcs: Option<Vec<usize>>,
    /// For each job, where there are due dates.
    tardiness: Vec<f64>,
}

impl<'a> LineColumns<'a> {
    pub(super) fn new(instance: &'a Instance, solution: &'a Solution) -> Result<Self, Fault> {
        let (line, path) = (instance.line(), solution.path.as_ref().zip(network_of(instance)));
        let arcs = path.map(|(path, network)| path.arcs_in(network)).transpose()?;
        let jobs = instance.jobs();
        let is_due = jobs.has_due_dates();
        let all = [
            line.has_releases().then_some(("release", Column::Release)),
            line.has_families().then_some(("family", Column::Family)),
            line.has_setups().then_some(("setup", Column::Setup)),
            (line.has_lags() || jobs.has_calendar_lags()).then_some(("lag", Column::Lag)),
            solution.rules.blocking.then_some(("blocked_until", Column::Leave)),
            has_costs(instance).then_some(("cost", Column::Cost)),
            jobs.has_crews().then_some(("crew", Column::Crew)),
            jobs.now().map(|_| ("recorded", Column::Recorded)),
            jobs.has_priorities().then_some(("priority", Column::Priority)),
            is_due.then_some(("due", Column::Due)),
            solution
                .calendar
                .as_ref()
                .filter(|_| is_due)
                .map(|it| ("due_date", Column::DueDate(it))),
            is_due.then_some(("tardiness", Column::Tardiness)),
        ];
        let columns = all.into_iter().flatten().collect();
        Ok(Self { instance, columns, arcs, tardiness: Vec::new() })
    }

    /// The schedule that the values come from.
    pub(super) fn schedule(&mut self, solution: &Solution) -> Result<Schedule, Fault> {
        let (jobs, schedule) = solution.timetable(self.instance)?;
        if self.instance.jobs().has_due_dates() {
            self.tardiness = (0..jobs.len()).map(|job| schedule.tardiness(&jobs, job)).collect();
        }
        Ok(schedule)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.columns.iter().map(|&(name, _)| name)
    }

    /// The time of a job on a machine.
    pub(super) fn time(&self, job: usize, machine: usize) -> f64 {
        self.instance.jobs().time(self.number(job), machine)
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
        use Column::{Crew, Lag, Leave, Recorded, Setup};
        let is_own = |column| matches!(column, Setup | Lag | Leave | Crew | Recorded);
        let wanted = self.columns.iter().filter(|it| is_own(it.1) == machine.is_some());
        let value = |column| self.value(column, schedule, job, machine.unwrap_or(0));
        wanted.map(|&(name, column)| (name, value(column))).collect()
    }

    fn number(&self, job: usize) -> usize {
        self.arcs.as_ref().map_or(job, |arcs| arcs[job])
    }

    fn value(&self, column: Column, schedule: &Schedule, job: usize, machine: usize) -> Value<'a> {
        let (line, jobs, number) = (self.instance.line(), self.instance.jobs(), self.number(job));
        match column {
            Column::Release => line.release(number).into(),
            Column::Family => line.family(number).into(),
            Column::Setup => schedule.occupancy(job, machine).setup.into(),
            Column::Lag => schedule.occupancy(job, machine).lag.into(),
            Column::Leave => schedule.occupancy(job, machine).leave.into(),
            Column::Cost => network_of(self.instance).and_then(|it| it.cost(number)).into(),
            Column::Crew => Value::Count(schedule.operation(job, machine).crew as u64 + 1),
            Column::Recorded => Value::Flag(schedule.operation(job, machine).is_recorded),
            Column::Priority => jobs.priority(number).into(),
            Column::Due => jobs.due_date(number).into(),
            Column::DueDate(calendar) => {
                jobs.due_date(number).map(|due| Value::end_date(calendar, due)).into()
            }
            Column::Tardiness => self.tardiness[job].into(),
        }
    }
}

type Named<'a> = (&'static str, Value<'a>);
