//! The operations of a solution in Project's ticks, job by job.

use std::collections::HashSet;
use std::ops::Range;

use pathshop_model::flowshop::{Jobs, Operation, Schedule};
use pathshop_model::solution::{Fault, Solution};
use pathshop_model::{DistanceUnit, Instance, Moment, Surveyor};

use super::clock::{Clock, Tick};
use super::closures::Closures;
use super::links::{self, Link};
use crate::loaded::network_of;

pub(super) struct Plan<'a> {
    pub(super) instance: &'a Instance,
    pub(super) solution: &'a Solution,
    pub(super) clock: &'a Clock,
    pub(super) now: Option<Tick>,
    pub(super) closures: Vec<Closures>,
    /// The jobs along the path, or else in the order in which they start.
    pub(super) groups: Vec<Group<'a>>,
    /// The operations of those jobs, each job's in the order of the stages.
    pub(super) activities: Vec<Activity>,
    /// What the distances count, on a network.
    pub(super) distance_unit: Option<DistanceUnit>,
}

/// A job, which becomes a summary task.
pub(super) struct Group<'a> {
    pub(super) id: &'a str,
    /// The places of its operations among the activities.
    pub(super) activities: Range<usize>,
    /// The names of the vertices between which it lies, and their distances along the path.
    pub(super) ends: Option<[(&'a str, f64); 2]>,
    pub(super) cost: Option<f64>,
    pub(super) due: Option<Tick>,
}

/// An operation, which becomes a task.
pub(super) struct Activity {
    pub(super) operation: Operation,
    /// The number of its task.
    pub(super) uid: usize,
    pub(super) span: [Tick; 2],
    /// The time for which its crew works on it, and how much of that is done.
    pub(super) work: Tick,
    pub(super) done: Tick,
    pub(super) state: State,
    pub(super) links: Vec<Link>,
    pub(super) constraint: Option<Constraint>,
    /// Whether it has no length, and stands at the end of the work before it.
    pub(super) is_milestone: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Open,
    Running,
    Finished,
}

/// What holds a task back where no link can.
#[derive(Clone, Copy)]
pub(super) enum Constraint {
    StartNoEarlierThan(Tick),
    FinishNoEarlierThan(Tick),
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        solution: &'a Solution,
        clock: &'a Clock,
    ) -> Result<Self, Fault> {
        let mut plan = Self {
            instance,
            solution,
            clock,
            now: instance.jobs().now().map(|now| clock.tick(now)),
            closures: Closures::of(instance.jobs(), clock),
            groups: Vec::new(),
            activities: Vec::new(),
            distance_unit: None,
        };
        if !solution.is_empty() {
            let (jobs, schedule) = solution.timetable(instance)?;
            plan.add_jobs(&jobs, &schedule)?;
            links::add(&mut plan, &jobs, &schedule);
        }
        Ok(plan)
    }

    /// The solution's title, or else the ends of its path.
    pub(super) fn title(&self) -> String {
        let end = |group: Option<&Group<'a>>, end: usize| Some(group?.ends?[end].0);
        let ends = end(self.groups.first(), 0).zip(end(self.groups.last(), 1));
        let of_the_path = || ends.map(|(source, target)| format!("{source} to {target}"));
        self.solution.title.clone().or_else(of_the_path).unwrap_or_else(|| "Plan".to_owned())
    }

    /// When the last operation ends.
    pub(super) fn end(&self) -> Tick {
        self.activities.iter().map(|activity| activity.span[1]).max().unwrap_or(0)
    }

    fn add_jobs(&mut self, jobs: &Jobs, schedule: &Schedule) -> Result<(), Fault> {
        let operations = |job: usize| {
            let stages = (0..jobs.machines()).filter(move |&stage| schedule.visits(job, stage));
            stages.map(move |stage| schedule.operation(job, stage))
        };
        let running = jobs.records().iter().filter(|record| record.end.is_none());
        let running: HashSet<_> = running.map(|record| (record.job, record.machine)).collect();
        let mut groups = Vec::from_iter(self.bare_groups()?.into_iter().enumerate());
        if self.solution.path.is_none() {
            let start = |job| operations(job).next().map_or(0, |it| self.clock.tick(it.start));
            groups.sort_by_cached_key(|&(job, _)| start(job));
        }
        for (job, group) in groups {
            let first = self.activities.len();
            for operation in operations(job) {
                let state = match operation.is_recorded {
                    false => State::Open,
                    true if running.contains(&(job, operation.machine)) => State::Running,
                    true => State::Finished,
                };
                self.activities.push(self.activity(operation, state));
            }
            let due = jobs.due_date(job).filter(|&due| self.clock.knows(due));
            let (activities, due) =
                (first..self.activities.len(), due.map(|due| self.clock.tick(due)));
            self.groups.push(Group { activities, due, ..group });
        }
        Ok(())
    }

    /// The jobs by their numbers, with what the instance says of each.
    fn bare_groups(&mut self) -> Result<Vec<Group<'a>>, Fault> {
        let bare =
            |id: &'a String| Group { id, activities: 0..0, ends: None, cost: None, due: None };
        if let Instance::Shop(shop) = self.instance {
            return Ok(shop.ids().iter().map(bare).collect());
        }
        let Some((network, path)) = network_of(self.instance).zip(self.solution.path.as_ref())
        else {
            return Ok(Vec::new());
        };
        let arcs = self.solution.arcs_in(network)?.swap_remove(0);
        let surveyor = Surveyor::new(network, arcs.iter().copied());
        let distances = surveyor.along(&arcs);
        self.distance_unit = Some(surveyor.unit());
        let end = |stop: usize| {
            let id = path.vertices[stop].as_str();
            let name = network.find_vertex(id).and_then(|vertex| network.vertex(vertex).name);
            (name.unwrap_or(id), distances[stop])
        };
        let group = |(step, &arc): (usize, &usize)| Group {
            ends: Some([end(step), end(step + 1)]),
            cost: network.cost(arc),
            ..bare(&path.arcs[step])
        };
        Ok(arcs.iter().enumerate().map(group).collect())
    }

    /// The next operation of the next job.
    fn activity(&self, operation: Operation, state: State) -> Activity {
        let closures = &self.closures[operation.machine];
        let [start, end] = [operation.start, operation.end].map(|time| self.clock.tick(time));
        let work = match closures.open_time([start, end]) {
            // The record stands, although it says that the crew worked while its stage was closed.
            0 if state == State::Finished => end - start,
            work => work,
        };
        let span = match state {
            State::Open if work == 0 => [end, end],
            State::Open => [closures.resumed(start), closures.paused(end)],
            State::Running | State::Finished => [start, end],
        };
        let done = match state {
            State::Open => 0,
            State::Running => closures.open_time([start, self.now.unwrap_or(0).clamp(start, end)]),
            State::Finished => work,
        };
        // Work that is overdue ends now, which may be after its stage has closed.
        let outlasts_its_work = end > start && (work == 0 || closures.paused(end) < end);
        let constraint = (state == State::Running && outlasts_its_work)
            .then_some(Constraint::FinishNoEarlierThan(end));
        // The project is task 0, and each job's summary stands before its operations.
        let uid = self.groups.len() + self.activities.len() + 2;
        Activity {
            operation,
            uid,
            span,
            work,
            done,
            state,
            links: Vec::new(),
            is_milestone: false,
            constraint,
        }
    }
}

impl Activity {
    /// Its start and its end on the clock.
    pub(super) fn moments(&self, clock: &Clock) -> [Moment; 2] {
        if self.is_milestone { [clock.end(self.span[1]); 2] } else { clock.span(self.span) }
    }

    /// Whether its crew is assigned to it. Work of no length passes even during a closure, which the
    /// calendar of a crew would not allow.
    pub(super) fn is_assigned(&self) -> bool {
        self.work > 0
    }
}
