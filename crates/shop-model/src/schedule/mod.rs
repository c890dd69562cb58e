//! A job order for each machine, run as early as possible.

mod critical;
mod general;
mod line;
mod numbers;
mod sequencing;
mod slack;
mod timing;

use std::sync::OnceLock;

use ticks::{BigTime, Scale, Table};

use self::general::GeneralSchedule;
pub use self::line::Occupancy;
use self::line::RuledLine;
use self::timing::{Span, earliest_spans};
pub use self::timing::{exact_makespan, makespan_in_ticks};
use crate::general::{Question, Sequence};
use crate::scaled::ScaledLine;
use crate::{Error, Jobs, Objective, Order, Rules};

/// A job order for each machine, with every operation started as early as the orders allow.
///
/// An operation of length zero still takes its turn on the machine. Every start and end is the `f64`
/// nearest to the exact sum of the decimal times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    /// One order for each machine, or a single one that all share.
    orders: Vec<Vec<usize>>,
    machines: usize,
    /// The span of each operation in ticks, job after job.
    spans: Vec<Span<u64>>,
    makespan: u64,
    scale: Scale,
    /// The true times, where the ticks are rounded.
    unrounded: Option<Box<Unrounded>>,
    /// The line, where it has rules.
    ruled: Option<Box<RuledLine>>,
    /// The whole schedule, where the shop is a general one. The other fields are then not in use.
    general: Option<Box<GeneralSchedule>>,
}

/// A schedule's times in exact decimals.
#[derive(Clone, Debug)]
struct Unrounded {
    table: Table,
    makespan: BigTime,
    /// Worked out when they are first read: they take long, and a search must end on time.
    spans: OnceLock<Vec<Span<BigTime>>>,
}

impl PartialEq for Unrounded {
    fn eq(&self, other: &Self) -> bool {
        self.table == other.table
    }
}

impl Eq for Unrounded {}

/// One job's turn on one machine.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Operation {
    /// The job, counted from 0.
    pub job: usize,
    /// The machine, counted from 0.
    pub machine: usize,
    /// When it starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// The crew that does it, counted from 0.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_first_crew"))]
    pub crew: usize,
    /// Whether it comes from the [progress](Jobs::with_progress), and was not planned.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub is_recorded: bool,
}

#[cfg(feature = "serde")]
fn is_first_crew(crew: &usize) -> bool {
    *crew == 0
}

impl Schedule {
    /// Runs the jobs in the given order on each machine. Takes O(nm) time.
    ///
    /// ```
    /// use flowshop::{Jobs, Schedule};
    /// let jobs = Jobs::new([[4, 1, 1, 4], [1, 4, 4, 1]])?;
    /// let passing = Schedule::new(&jobs, [[1, 0], [1, 0], [0, 1], [0, 1]])?;
    /// assert_eq!(passing.makespan(), 12.0);
    /// assert_eq!(Schedule::permutation(&jobs, [0, 1])?.makespan(), 14.0);
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is one order for each machine, and each holds every job once. The orders must
    /// be the same where the jobs [ask for that](Rules::ask_for_one_order).
    pub fn new(
        jobs: &Jobs,
        orders: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self, Error> {
        let orders: Vec<_> = orders.into_iter().map(|order| order.as_ref().to_vec()).collect();
        if orders.len() != jobs.machines() {
            return Err(Error::OrderCount { machines: jobs.machines(), found: orders.len() });
        }
        if Rules::default().ask_for_one_order(jobs)
            && orders.iter().any(|order| *order != orders[0])
        {
            return Err(Error::RulesNeedOneOrder);
        }
        Self::checked(jobs, orders)
    }

    /// Runs the jobs in one order on all machines. Takes O(nm) time.
    ///
    /// # Errors
    /// Unless the order holds every job once.
    pub fn permutation(jobs: &Jobs, order: impl AsRef<[usize]>) -> Result<Self, Error> {
        Self::checked(jobs, vec![order.as_ref().to_vec()])
    }

    /// Runs the jobs in one order on all machines, under some rules. Takes O(nm) time.
    ///
    /// # Errors
    /// Unless the order holds every job once, and is that of the list where the rules fix it.
    pub fn with_rules(
        jobs: &Jobs,
        rules: Rules,
        order: impl AsRef<[usize]>,
    ) -> Result<Self, Error> {
        let order = order.as_ref();
        if rules.first_general(jobs, Objective::Makespan, true).is_some()
            && holds_each_once(order, jobs.len())
        {
            let entries: Vec<_> = order.iter().map(|&job| (job, None)).collect();
            return Self::by_stage(jobs, rules, true, vec![entries; jobs.machines()]);
        }
        let rules = rules.for_one_crew();
        if rules.is_plain() {
            Self::permutation(jobs, order)
        } else if !holds_each_once(order, jobs.len()) {
            Err(Error::NotAnOrder { machine: 0, jobs: jobs.len() })
        } else if rules.order == Order::Fixed && !order.is_sorted() {
            Err(Error::NotTheFixedOrder)
        } else {
            Ok(Self::run_on(ScaledLine::new(jobs, rules), order.to_vec()))
        }
    }

    fn checked(jobs: &Jobs, orders: Vec<Vec<usize>>) -> Result<Self, Error> {
        match orders.iter().position(|order| !holds_each_once(order, jobs.len())) {
            Some(machine) => Err(Error::NotAnOrder { machine, jobs: jobs.len() }),
            None => Ok(Self::run(jobs, orders)),
        }
    }

    /// Runs valid orders: one for each machine, or a single one for all. Jobs with rules keep the
    /// first order on all machines.
    #[doc(hidden)]
    pub fn run(jobs: &Jobs, mut orders: Vec<Vec<usize>>) -> Self {
        let (rules, is_one) = (Rules::default(), orders.len() == 1);
        if rules.first_general(jobs, Objective::Makespan, is_one).is_some() {
            let question = Question::new(jobs, rules, Objective::Makespan, is_one);
            orders.truncate(if question.one_order { 1 } else { jobs.machines() });
            let orders =
                orders.iter().map(|order| order.iter().map(|&job| job as u32).collect()).collect();
            return Self::of_sequence(jobs, question, &Sequence { orders, crews: Vec::new() });
        } else if jobs.has_rules() {
            return Self::run_on(ScaledLine::new(jobs, Rules::default()), orders.swap_remove(0));
        }
        Self::run_plain(jobs.table(), orders)
    }

    /// Runs valid orders of the rows of a classical flow shop.
    #[doc(hidden)]
    pub fn run_plain(table: &Table, mut orders: Vec<Vec<usize>>) -> Self {
        if orders.iter().all(|order| *order == orders[0]) {
            orders.truncate(1);
        }
        let machines = table.columns();
        let spans = earliest_spans(&orders, machines, |job, machine| table.row(job)[machine]);
        let last = orders[orders.len() - 1].last();
        let makespan = last.map_or(0, |job| spans[(job + 1) * machines - 1].end);
        let unrounded = table.rounding().map(|_| {
            let makespan = exact_makespan(table, &orders);
            Box::new(Unrounded { table: table.clone(), makespan, spans: OnceLock::new() })
        });
        Self {
            orders,
            machines,
            spans,
            makespan,
            scale: table.scale(),
            unrounded,
            ruled: None,
            general: None,
        }
    }

    /// Runs a valid order of all the rows of a line.
    #[doc(hidden)]
    pub fn run_on(line: ScaledLine, order: Vec<usize>) -> Self {
        let (machines, scale) = (line.machines(), line.table().scale());
        let unrounded = line.table().rounding().map(|_| {
            let (table, makespan) = (line.table().clone(), line.exact_makespan(&order));
            Box::new(Unrounded { table, makespan, spans: OnceLock::new() })
        });
        let ruled = Box::new(RuledLine::new(line, &order));
        let spans = ruled.spans(&order);
        let makespan = order.last().map_or(0, |job| spans[(job + 1) * machines - 1].end);
        Self {
            orders: vec![order],
            machines,
            spans,
            makespan,
            scale,
            unrounded,
            ruled: Some(ruled),
            general: None,
        }
    }

    /// When the last operation ends.
    pub fn makespan(&self) -> f64 {
        self.exact_makespan().to_f64()
    }

    /// The number of machines.
    pub fn machines(&self) -> usize {
        self.machines
    }

    /// The jobs that visit a machine, in the order in which they start there. Panics where there is no
    /// such machine.
    pub fn order(&self, machine: usize) -> &[usize] {
        assert!(machine < self.machines, "no machine {machine} among {}", self.machines);
        let orders = self.general.as_ref().map_or(&self.orders, |general| &general.orders);
        &orders[machine.min(orders.len() - 1)]
    }

    /// A machine's operations in its order. Panics where there is no such machine.
    pub fn operations(&self, machine: usize) -> impl ExactSizeIterator<Item = Operation> + '_ {
        self.order(machine).iter().map(move |&job| self.operation(job, machine))
    }

    /// The operation of a job on a machine. Panics where either does not exist. At a stage that the job
    /// [does not visit](Self::visits), it starts and ends as the job's work before it ends.
    pub fn operation(&self, job: usize, machine: usize) -> Operation {
        assert!(machine < self.machines, "no machine {machine} among {}", self.machines);
        if let Some(general) = &self.general {
            return general.operation(job, machine);
        }
        let cell = job * self.machines + machine;
        let (start, end) = match self.exact_spans() {
            Some(spans) => (spans[cell].start.to_f64(), spans[cell].end.to_f64()),
            None => {
                let Span { start, end } = self.spans[cell];
                (self.scale.to_f64(start), self.scale.to_f64(end))
            }
        };
        Operation { job, machine, start, end, crew: 0, is_recorded: false }
    }

    /// Whether all machines start the jobs in one order.
    pub fn is_permutation(&self) -> bool {
        self.general.as_ref().map_or(self.orders.len() == 1, |general| {
            general.question.one_order
                || sequencing::common_order(&general.orders, general.ends.len()).is_some()
        })
    }

    /// Whether no machine is ever idle while a job waits for it. Takes O(nm) time with one crew at
    /// each stage.
    pub fn is_dense(&self) -> bool {
        if let Some(general) = &self.general {
            return general.is_dense();
        }
        match self.exact_spans() {
            Some(spans) => self.is_dense_by(spans),
            None => self.is_dense_by(&self.spans),
        }
    }

    fn is_dense_by<T: Ord>(&self, spans: &[Span<T>]) -> bool {
        let span = |job: usize, machine: usize| &spans[job * self.machines + machine];
        (1..self.machines).all(|machine| {
            let order = self.order(machine);
            // The first arrival among the jobs from the place at hand on.
            let mut first_arrival: Option<&T> = None;
            order.iter().enumerate().rev().all(|(place, &job)| {
                let (start, arrival) = (&span(job, machine).start, &span(job, machine - 1).end);
                let first = first_arrival.map_or(arrival, |first| first.min(arrival));
                first_arrival = Some(first);
                start <= first || place > 0 && *start == span(order[place - 1], machine).end
            })
        })
    }

    /// The makespan as an exact decimal, of which [`makespan`](Self::makespan) is the nearest `f64`.
    pub fn exact_makespan(&self) -> BigTime {
        if let Some(general) = &self.general {
            return general.ends.iter().max().cloned().unwrap_or_default();
        }
        match &self.unrounded {
            Some(unrounded) => unrounded.makespan.clone(),
            None => BigTime::from_ticks(self.makespan, self.scale),
        }
    }

    /// The makespan in the ticks of its jobs.
    #[doc(hidden)]
    pub fn ticks(&self) -> u64 {
        self.makespan
    }

    /// One order for each machine, or a single one that all share.
    #[doc(hidden)]
    pub fn orders(&self) -> &[Vec<usize>] {
        &self.orders
    }

    /// The spans in exact decimals, where those in ticks are rounded.
    fn exact_spans(&self) -> Option<&[Span<BigTime>]> {
        let Unrounded { table, spans, .. } = self.unrounded.as_deref()?;
        let time = |job, machine| table.big_time(job, machine);
        Some(spans.get_or_init(|| match &self.ruled {
            Some(ruled) => ruled.exact_spans(&self.orders[0]),
            None => earliest_spans(&self.orders, self.machines, time),
        }))
    }
}

/// Whether an order holds each of so many jobs exactly once.
pub fn holds_each_once(order: &[usize], jobs: usize) -> bool {
    let mut seen = vec![false; jobs];
    let mut is_new = |job: usize| job < jobs && !std::mem::replace(&mut seen[job], true);
    order.len() == jobs && order.iter().all(|&job| is_new(job))
}

/// A list of operations for each machine.
#[cfg(feature = "serde")]
impl serde::Serialize for Schedule {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.machines).map(|i| self.operations(i).collect::<Vec<_>>()))
    }
}
