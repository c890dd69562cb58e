//! The steps that differ between a plain flow shop and a line with rules.

use std::borrow::Cow;
use std::sync::Arc;

use anytime::search::Meter;
use shop_model::scaled::exact_makespan;
use ticks::{BigTime, Table};

use super::{Filter, Repair, Solver};
use crate::exact::{ExactResult, best_order_below, best_schedule_below};
use crate::line::ScaledLine;
use crate::search::{Goal, Incumbent, ScheduleKind};
use crate::{Algorithm, Jobs, Rules, Schedule};

/// Some jobs in ticks, with a row for each.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub enum Subproblem<'a> {
    /// The classical flow shop.
    Plain(Cow<'a, Table>),
    /// A line with rules, whose schedules have a single order.
    Ruled(ScaledLine),
}

impl<'a> Subproblem<'a> {
    /// All the jobs under some rules.
    pub fn new(jobs: &'a Jobs, rules: Rules) -> Self {
        match rules.ask_for_one_order(jobs) {
            true => Self::Ruled(ScaledLine::new(jobs, rules)),
            false => Self::Plain(Cow::Borrowed(jobs.table())),
        }
    }

    /// The processing times.
    pub fn table(&self) -> &Table {
        match self {
            Self::Plain(table) => table,
            Self::Ruled(line) => line.table(),
        }
    }

    /// Runs valid orders: one for each machine, or a single one for all.
    pub(crate) fn schedule(&self, mut orders: Vec<Vec<usize>>) -> Schedule {
        match self {
            Self::Plain(table) => Schedule::run_plain(table, orders),
            Self::Ruled(line) => Schedule::run_on(line.clone(), orders.swap_remove(0)),
        }
    }

    /// An incumbent with the schedule of these orders, or a better one.
    pub fn incumbent(&self, orders: &[Vec<usize>], cut_off: u64) -> Incumbent {
        match self {
            Self::Plain(table) => Incumbent::starting_from(table, orders, cut_off),
            Self::Ruled(line) => Incumbent::starting_on(line, &orders[0], cut_off),
        }
    }

    /// Looks briefly for the best schedule below `cut_off`, as [`Filter::settle`] does.
    pub fn settle(
        &self,
        filter: &mut Filter,
        cut_off: u64,
        meter: &mut Meter<'_>,
    ) -> (Incumbent, bool) {
        match self {
            Self::Plain(table) => filter.settle(table, cut_off, meter),
            Self::Ruled(line) => filter.settle_line(line, cut_off, meter),
        }
    }

    /// Starts all searches from an incumbent, which sets the cut-off and may hold a schedule. It makes
    /// a first schedule whatever the meter says, and the searches take at most `memory` bytes.
    ///
    /// # Panics
    /// Where `kind` is not one that [`ScheduleKind::to_search`] gives for this shop.
    pub fn solver(
        &self,
        kind: ScheduleKind,
        start: Incumbent,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Solver {
        self.solver_for(Goal { kind, algorithm: Algorithm::Auto, memory }, start, meter)
    }

    pub(crate) fn solver_for(&self, goal: Goal, start: Incumbent, meter: &mut Meter<'_>) -> Solver {
        match self {
            Self::Plain(table) => Solver::for_table(table, goal, start, meter),
            Self::Ruled(line) => Solver::for_line(
                line,
                Goal { kind: ScheduleKind::Permutation, ..goal },
                start,
                meter,
            ),
        }
    }

    /// A repair for the schedules of these jobs.
    pub fn repair(self, kind: ScheduleKind) -> Repair {
        match self {
            Self::Plain(table) => {
                let ticks = table.ticks();
                Repair::new(kind, table.columns(), ticks, table.rows(), ticks.iter().sum())
            }
            Self::Ruled(line) => Repair::for_line(Arc::new(line)),
        }
    }

    /// The makespan of these orders for the times as they were given.
    pub fn exact_makespan(&self, orders: &[Vec<usize>]) -> BigTime {
        match self {
            Self::Plain(table) => exact_makespan(table, orders),
            Self::Ruled(line) => line.exact_makespan(&orders[0]),
        }
    }

    /// The best schedule below a makespan, for the times as they were given.
    pub fn best_below(
        &self,
        kind: ScheduleKind,
        makespan: &BigTime,
        meter: &mut Meter<'_>,
    ) -> ExactResult {
        match self {
            Self::Plain(table) => best_schedule_below(table, kind, makespan, meter),
            Self::Ruled(line) => best_order_below(line, makespan, meter),
        }
    }

    /// What a lower bound in ticks proves for the true times.
    pub(crate) fn true_bound(&self, ticks: u64) -> BigTime {
        let slack = if let Self::Ruled(line) = self { line.rounding_slack() } else { 0 };
        BigTime::from_ticks(ticks.saturating_sub(slack), self.table().scale())
    }

    /// The most ticks that rounding can have taken from a makespan: one from each of its terms.
    pub(crate) fn most_rounding(&self) -> u64 {
        let operations = self.table().ticks().len() as u64;
        // Each operation has a time and a lag, and each job a release date or a setup.
        if let Self::Ruled(_) = self { 3 * operations } else { operations }
    }
}
