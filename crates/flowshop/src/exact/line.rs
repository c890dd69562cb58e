//! Branch and bound in big integers for a line with rules. It builds the order from the front.

use anytime::search::Meter;
use ticks::BigTime;

use super::{ExactResult, ExactSchedule};
use crate::line::ScaledLine;
use crate::params::exact as params;

/// The best order of a line's rows below `upper_bound` for the times as they were given, however
/// the ticks rounded them. It runs until the meter runs out, and for at most about 0.2 s.
pub(crate) fn best_order_below(
    line: &ScaledLine,
    upper_bound: &BigTime,
    meter: &mut Meter<'_>,
) -> ExactResult {
    if line.rows() > params::MOST_LINE_JOBS || line.table().ticks().len() > params::MOST_OPERATIONS
    {
        return ExactResult { best: None, is_proved: false };
    }
    meter.spend(params::SETUP_WORK_PER_OPERATION * line.table().ticks().len() as u64);
    let job = |row| {
        let (job, mut head) = (line.exact_job(row), BigTime::default());
        let total: BigTime = job.steps.iter().sum();
        let operation = |(hold, step): (BigTime, &BigTime)| {
            let tail = total.saturating_sub(&(&head + &hold));
            let operation = Operation { head: &job.release + &head, hold, tail };
            head += step;
            operation
        };
        job.holds.into_iter().zip(&job.steps).map(operation).collect()
    };
    let mut search = Search {
        line,
        jobs: (0..line.rows()).map(job).collect(),
        order: Vec::from_iter(0..line.rows()),
        upper_bound: upper_bound.clone(),
        best: None,
    };
    let free = vec![BigTime::default(); line.machines()];
    let is_proved = meter.within(params::MOST_WORK, |meter| search.extend(0, &free, meter));
    ExactResult { best: search.best, is_proved }
}

/// What a job takes before a machine, on it and after it, at least.
struct Operation {
    head: BigTime,
    hold: BigTime,
    tail: BigTime,
}

struct Search<'a> {
    line: &'a ScaledLine,
    jobs: Vec<Vec<Operation>>,
    /// The scheduled rows, and then the others.
    order: Vec<usize>,
    upper_bound: BigTime,
    best: Option<ExactSchedule>,
}

impl Search<'_> {
    /// Searches the orders that begin with the first `placed` rows. Returns false where it gave up.
    fn extend(&mut self, placed: usize, free: &[BigTime], meter: &mut Meter<'_>) -> bool {
        let (jobs, machines) = (self.order.len(), free.len());
        if !meter.spend(
            params::WORK_PER_SUM * ((jobs - placed + params::SUMS_TO_APPEND) * machines) as u64,
        ) {
            return false;
        }
        let rest = &self.order[placed..];
        let machine_bound = |machine: usize| {
            let operations = || rest.iter().map(|&row| &self.jobs[row][machine]);
            let head = operations().map(|operation| &operation.head).min();
            let tail = operations().map(|operation| &operation.tail).min();
            let start = head.into_iter().fold(&free[machine], Ord::max);
            operations().map(|operation| &operation.hold).chain(tail).sum::<BigTime>() + start
        };
        let bound = (0..machines).map(machine_bound).max().expect("there is a machine");
        if placed == jobs && bound < self.upper_bound {
            self.best =
                Some(ExactSchedule { orders: vec![self.order.clone()], makespan: bound.clone() });
            self.upper_bound = bound;
            return true;
        }
        let previous = placed.checked_sub(1).map(|place| self.order[place]);
        (placed..jobs).all(|place| {
            if bound >= self.upper_bound {
                return true;
            }
            self.order.swap(placed, place);
            let free = self.line.append_exactly(free, previous, self.order[placed], |_, _| {});
            let is_searched = self.extend(placed + 1, &free, meter);
            self.order.swap(placed, place);
            is_searched
        })
    }
}
