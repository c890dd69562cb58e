//! A solution as plain data.

use std::collections::BTreeMap;

use anytime::{Progress, Status, Stop};
use pathshop_message::{Dialect, Message, hint, message};
use shop_model::Objective;

use super::choices::WhatIf;
use super::deliveries::{Delivery, Shift};
use super::rules::{Baseline, Obstacle, Rules};
use crate::{Calendar, Date, Figure};

/// An answer to any of the three [`Task`]s, in the user's own names.
///
/// It is plain data, which may come from a file: only [`check`](super::check) says that it is
/// valid. With the `serde` feature it reads and writes the JSON of `pathshop --json`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize), serde(default = "Solution::blank"))]
#[non_exhaustive]
pub struct Solution {
    /// The name and the version of the program that made it; `None` where its file does not say.
    pub program: Option<String>,
    /// The heading of its report, and the name of its plan for Microsoft Project.
    pub title: Option<String>,
    /// The name of the algorithm.
    pub algorithm: String,
    /// The quality of the result.
    pub status: Status,
    /// The limit that ended the search; `None` where it finished.
    pub stopped_by: Option<Stop>,
    /// Whether the jobs must start in one order at all stages, as asked or as a rule implies.
    pub permutation: bool,
    /// The rules of the line and of the route that were asked for.
    pub rules: Rules,
    /// What was minimised, unless that is the makespan. For [`Task::Route`] it is `min-max`, `sum`,
    /// `constrained` or `pareto`, and else the name of a [schedule's objective](Objective).
    pub objective: Option<String>,
    /// The names of the weights, in the order of every list of totals.
    pub weights: Vec<String>,
    /// The most that a constrained path may total on each named weight.
    pub caps: BTreeMap<String, f64>,
    /// When the last operation ends.
    pub makespan: Option<f64>,
    /// The cost of the path of [`Task::Solve`], where arcs have costs.
    pub cost: Option<f64>,
    /// The routes that the chosen one is compared with.
    pub baselines: Vec<Baseline>,
    /// Where the rules leave no path: the one that stands in the way.
    pub obstacle: Option<Obstacle>,
    /// The value of the [objective](Self::objective), where one is named.
    pub value: Option<f64>,
    /// The path's total on each weight.
    pub totals: Option<Vec<f64>>,
    /// No solution of the problem that was asked is below this; `None` where there is no solution.
    pub lower_bound: Option<f64>,
    /// No schedule with one job order is below this. Given where it is above the lower bound.
    pub permutation_bound: Option<f64>,
    /// (result - lower bound) / result, and 0 where the result is 0.
    pub gap: Option<f64>,
    /// The algorithm's proven worst-case ratio; `None` where it has none or was cut short.
    pub guarantee: Option<f64>,
    /// The step that the times were rounded down to; `None` where they are exact.
    pub rounding: Option<f64>,
    /// The length of the search.
    pub seconds: f64,
    /// The work that the search counted.
    pub work: u64,
    /// The chosen path.
    pub path: Option<Route>,
    /// The operations of each machine, in routing order.
    pub schedule: Option<Vec<Lane>>,
    /// Where there are due dates: when each job ends, and how late that is.
    pub jobs: Vec<Delivery>,
    /// Where the rest of an earlier plan was planned again: the jobs that differ from that plan.
    pub moved: Option<Vec<Shift>>,
    /// Further plans, in the order in which they were found. Each is the best plan whose path keeps
    /// to its [limit](Rules::overlap) on the work in common with this path and each earlier one.
    pub alternatives: Vec<Solution>,
    /// For an alternative, the largest share of the work of an earlier path that its own path has.
    pub overlap: Option<f64>,
    /// The results with other numbers of crews, stage by stage.
    pub what_if: Vec<WhatIf>,
    /// A path for each non-dominated vector of totals.
    pub front: Option<Vec<Point>>,
    /// The rounds of PAR.
    pub rounds: Vec<Round>,
    /// The best result and the bound over time.
    pub history: Vec<Progress>,
    /// All that was assumed or left out in reading the instance, and all that weakens the result,
    /// a sentence each.
    pub warnings: Vec<String>,
    /// What turns the times of the schedule into dates.
    pub calendar: Option<Calendar>,
}

/// Which of the three problems is meant. As text, it is the name of its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Task {
    /// A path and a schedule for its jobs.
    Solve,
    /// A schedule alone.
    Schedule,
    /// A path alone.
    Route,
}

/// A path, by ids.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Route {
    /// Its vertices from the source to the target.
    pub vertices: Vec<String>,
    /// Its arcs, one fewer than the vertices.
    pub arcs: Vec<String>,
}

/// What one machine does.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Lane {
    /// The machine's name.
    pub machine: String,
    /// The operations of all its crews, in the order in which they start.
    pub operations: Vec<Operation>,
}

/// One job's turn on a machine.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Operation {
    /// The id of the job or the arc.
    pub job: String,
    /// When it starts.
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figure"))]
    pub start: f64,
    /// When it ends.
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figure"))]
    pub end: f64,
    /// The crew that does it, counted from 1, where its stage has several.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub crew: Option<usize>,
    /// Whether it comes from the progress, and was not planned.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "std::ops::Not::not"))]
    pub recorded: bool,
}

/// One path of a Pareto front.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Point {
    /// Its total on each weight.
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figures"))]
    pub totals: Vec<f64>,
    /// The path.
    pub path: Route,
}

/// One round of PAR.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Round {
    /// The makespan of its schedule.
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figure"))]
    pub makespan: f64,
    /// The arcs of its path.
    pub arcs: Vec<String>,
    /// The jobs that it marked as too large.
    pub marked: Vec<String>,
}

impl Solution {
    /// The version of the JSON form that this release writes, and the newest that it reads.
    pub const VERSION: u32 = 1;

    /// The name and the version of this program.
    pub(super) const PROGRAM: &str = concat!("pathshop ", env!("CARGO_PKG_VERSION"));

    /// The problem that it answers.
    pub fn task(&self) -> Task {
        match (self.schedule_objective(), &self.path, &self.schedule) {
            (None, _, _) => Task::Route,
            (Some(_), None, Some(_)) => Task::Schedule,
            (Some(_), _, _) => Task::Solve,
        }
    }

    /// What its schedule is judged by; `None` for a route alone.
    pub fn schedule_objective(&self) -> Option<Objective> {
        self.objective.as_ref().map_or(Some(Objective::Makespan), |name| name.parse().ok())
    }

    /// The figure that the bound, the gap and the status are about: the value of the objective where
    /// one is named, and else the makespan.
    pub fn result(&self) -> Option<f64> {
        match self.schedule_objective() {
            Some(Objective::Makespan) => self.makespan.or(self.value),
            _ => self.value,
        }
    }

    /// The jobs that end after their due dates, the latest first.
    pub fn late_jobs(&self) -> Vec<&Delivery> {
        let mut late: Vec<_> = self.jobs.iter().filter(|job| job.tardiness > 0.0).collect();
        late.sort_by(|one, other| other.tardiness.total_cmp(&one.tardiness));
        late
    }

    /// Whether it holds no path and no schedule.
    pub fn is_empty(&self) -> bool {
        self.schedule.is_none() && self.routes().next().is_none()
    }

    /// The chosen path, or each path of the front.
    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.path.iter().chain(self.front.iter().flatten().map(|point| &point.path))
    }

    /// Dates the schedule and those of the alternatives, and adds a warning to each that outlasts
    /// the calendar or its list of holidays.
    pub fn set_calendar(&mut self, calendar: Calendar) {
        self.alternatives.iter_mut().for_each(|plan| plan.set_calendar(calendar.clone()));
        self.calendar = Some(calendar);
        self.warnings.extend(self.calendar_warning().map(|it| it.worded(Dialect::CommandLine)));
    }

    /// The warning of [`Solution::set_calendar`], for the Python package to word.
    #[doc(hidden)]
    pub fn calendar_warning(&self) -> Option<Message> {
        const WARNING: &str = "the work outlasts the year 9999, and has no dates from then on";
        let calendar = self.calendar.as_ref()?;
        let Some([_, last]) = calendar.dates(0.0, self.makespan?) else {
            return Some(message!(
                "{WARNING}; if the times are hours, give {}",
                hint!("hours-per-day")
            ));
        };
        let listed = calendar.last_listed().filter(|&listed| listed < last)?;
        Some(message!(
            "the list of holidays ends on {listed}, and the work goes on until {last}; add any later ones to {}",
            hint!("holidays")
        ))
    }

    /// The first and the last day of the whole schedule, where it is dated.
    pub fn dates(&self) -> Option<[Date; 2]> {
        self.calendar.as_ref()?.dates(0.0, self.makespan?)
    }

    /// Where rounding the times has cost the proof or the guarantee: why, and how to mend it.
    pub fn lost_to_rounding(&self) -> Option<String> {
        let step = Figure(self.rounding.filter(|_| self.stopped_by.is_none())?);
        let claim = match (self.status, self.algorithm.as_str()) {
            (Status::Optimal | Status::Infeasible, _) => return None,
            (Status::Unknown, _) => "it could not tell whether a path keeps to the caps",
            _ if self.guarantee.is_some() => return None,
            (_, "auto") if self.front.is_some() => "the front may lack paths",
            (_, "auto") => "the result is not proved",
            _ => "the result is neither proved nor guaranteed",
        };
        Some(format!(
            "the times span more digits than the search can hold, so it rounded them down to \
             multiples of {step}, and {claim}; give them fewer digits, or leave out the arcs and \
             jobs whose times are out of all proportion"
        ))
    }

    /// A solution that holds nothing and claims no more than that something was found.
    pub(super) fn blank() -> Self {
        Self {
            program: None,
            title: None,
            algorithm: String::new(),
            status: Status::Feasible,
            stopped_by: None,
            permutation: false,
            rules: Rules::default(),
            objective: None,
            weights: Vec::new(),
            caps: BTreeMap::new(),
            makespan: None,
            cost: None,
            baselines: Vec::new(),
            obstacle: None,
            value: None,
            totals: None,
            lower_bound: None,
            permutation_bound: None,
            gap: None,
            guarantee: None,
            rounding: None,
            seconds: 0.0,
            work: 0,
            path: None,
            schedule: None,
            jobs: Vec::new(),
            moved: None,
            alternatives: Vec::new(),
            overlap: None,
            what_if: Vec::new(),
            front: None,
            rounds: Vec::new(),
            history: Vec::new(),
            warnings: Vec::new(),
            calendar: None,
        }
    }
}
