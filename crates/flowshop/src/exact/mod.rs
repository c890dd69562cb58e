//! Plain searches in big integers, for times that the ticks had to round.
//!
//! A proof in rounded ticks leaves open whether some schedule is shorter by less than a tick for each
//! operation. These searches settle that on small instances. They are some hundred times slower than
//! those on ticks, and give up after a fixed amount of work.

mod line;
mod non_permutation;
mod permutation;

use anytime::search::Meter;
use ticks::{BigTime, Table};

pub(crate) use self::line::best_order_below;
use crate::params::exact as params;
use crate::rules::optimal_order;
use crate::search::ScheduleKind;
use shop_model::scaled::exact_makespan;

/// A schedule with its makespan for the true times.
#[derive(Clone, Debug)]
pub struct ExactSchedule {
    /// An order of the table's rows for each machine, or a single one for all.
    pub orders: Vec<Vec<usize>>,
    /// The makespan.
    pub makespan: BigTime,
}

/// What an exact search in the true numbers ends with.
#[derive(Clone, Debug)]
pub struct ExactResult {
    /// The best schedule that it found below the upper bound.
    pub best: Option<ExactSchedule>,
    /// Whether no schedule lies below both that one and the upper bound. If not, it gave up.
    pub is_proved: bool,
}

/// The best schedule below `upper_bound` for the times as they were given, however the table
/// rounded them.
///
/// One or two machines are always solved, by Johnson's rule. Otherwise a branch and bound runs until
/// the meter runs out, and for at most about 0.2 s.
pub(crate) fn best_schedule_below(
    table: &Table,
    kind: ScheduleKind,
    upper_bound: &BigTime,
    meter: &mut Meter<'_>,
) -> ExactResult {
    let mut record = Record { table, upper_bound: upper_bound.clone(), best: None };
    let is_proved = if table.columns() <= 2 || table.rows() == 0 {
        let order = if table.rows() == 0 { Vec::new() } else { optimal_order(table) };
        record.offer(vec![order], meter);
        true
    } else if table.ticks().len() <= params::MOST_OPERATIONS {
        let shop = Shop::new(table, &mut record.upper_bound, meter);
        let is_permutation = kind == ScheduleKind::Permutation || table.columns() == 3;
        permutation::root_bound(&shop) >= record.upper_bound
            || meter.within(params::MOST_WORK, |meter| match is_permutation {
                true => permutation::search(&shop, &mut record, meter),
                false => non_permutation::search(&shop, &mut record, meter),
            })
    } else {
        false
    };
    ExactResult { best: record.best, is_proved }
}

/// The true times, job after job.
struct Shop {
    jobs: usize,
    machines: usize,
    times: Vec<BigTime>,
}

impl Shop {
    /// Writes the times and `upper_bound` with the same number of decimal places, for speed.
    fn new(table: &Table, upper_bound: &mut BigTime, meter: &mut Meter<'_>) -> Self {
        let (jobs, machines) = (table.rows(), table.columns());
        let time = |cell| table.big_time(cell / machines, cell % machines);
        let mut times: Vec<_> = (0..jobs * machines).map(time).collect();
        times.push(std::mem::take(upper_bound));
        BigTime::align(&mut times);
        *upper_bound = times.pop().expect("it was pushed");
        meter.spend(params::SETUP_WORK_PER_OPERATION * times.len() as u64);
        Self { jobs, machines, times }
    }

    fn time(&self, job: usize, machine: usize) -> &BigTime {
        &self.times[job * self.machines + machine]
    }
}

/// The best schedule so far.
struct Record<'a> {
    table: &'a Table,
    upper_bound: BigTime,
    best: Option<ExactSchedule>,
}

impl Record<'_> {
    fn offer(&mut self, mut orders: Vec<Vec<usize>>, meter: &mut Meter<'_>) {
        meter.spend(params::WORK_PER_SUM * self.table.ticks().len() as u64);
        let makespan = exact_makespan(self.table, &orders);
        if makespan < self.upper_bound {
            if orders.iter().all(|order| *order == orders[0]) {
                orders.truncate(1);
            }
            let mut aligned = [makespan.clone(), std::mem::take(&mut self.upper_bound)];
            BigTime::align(&mut aligned);
            [self.upper_bound, _] = aligned;
            self.best = Some(ExactSchedule { orders, makespan });
        }
    }
}
