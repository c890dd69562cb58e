//! A job order for each machine, run as early as possible.

use ticks::Scale;

use crate::{Error, Jobs};

/// A job order for each machine, with every operation started as early as the orders allow.
///
/// An operation of length zero still takes its turn on the machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    /// One order for each machine, or a single one that all share.
    orders: Vec<Vec<usize>>,
    machines: usize,
    /// The start and the end of each operation in ticks, job after job.
    spans: Vec<(u64, u64)>,
    makespan: u64,
    scale: Scale,
}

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
    /// Unless there is one order for each machine, and each holds every job once.
    pub fn new(
        jobs: &Jobs,
        orders: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self, Error> {
        let orders: Vec<_> = orders.into_iter().map(|order| order.as_ref().to_vec()).collect();
        if orders.len() != jobs.machines() {
            return Err(Error::OrderCount { machines: jobs.machines(), found: orders.len() });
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

    fn checked(jobs: &Jobs, orders: Vec<Vec<usize>>) -> Result<Self, Error> {
        match orders.iter().position(|order| !holds_each_once(order, jobs.len())) {
            Some(machine) => Err(Error::NotAnOrder { machine, jobs: jobs.len() }),
            None => Ok(Self::run(jobs, orders)),
        }
    }

    /// Runs valid orders: one for each machine, or a single one for all.
    pub(crate) fn run(jobs: &Jobs, mut orders: Vec<Vec<usize>>) -> Self {
        if orders.iter().all(|order| *order == orders[0]) {
            orders.truncate(1);
        }
        let (machines, times) = (jobs.machines(), jobs.table().ticks());
        let (mut spans, mut free) = (vec![(0, 0); times.len()], vec![0; machines]);
        let mut place = |job: usize, machine: usize| {
            let cell = job * machines + machine;
            let start = free[machine].max(if machine > 0 { spans[cell - 1].1 } else { 0 });
            free[machine] = start + times[cell];
            spans[cell] = (start, free[machine]);
        };
        if let [order] = &orders[..] {
            order.iter().for_each(|&job| (0..machines).for_each(|machine| place(job, machine)));
        } else {
            for (machine, order) in orders.iter().enumerate() {
                order.iter().for_each(|&job| place(job, machine));
            }
        }
        Self { orders, machines, spans, makespan: free[machines - 1], scale: jobs.table().scale() }
    }

    /// When the last operation ends.
    pub fn makespan(&self) -> f64 {
        self.scale.to_f64(self.makespan)
    }

    /// The number of machines.
    pub fn machines(&self) -> usize {
        self.machines
    }

    /// The jobs in the order in which a machine runs them. Panics where there is no such machine.
    pub fn order(&self, machine: usize) -> &[usize] {
        assert!(machine < self.machines, "no machine {machine} among {}", self.machines);
        &self.orders[machine.min(self.orders.len() - 1)]
    }

    /// A machine's operations in its order. Panics where there is no such machine.
    pub fn operations(&self, machine: usize) -> impl ExactSizeIterator<Item = Operation> + '_ {
        self.order(machine).iter().map(move |&job| self.operation(job, machine))
    }

    /// The operation of a job on a machine. Panics where either does not exist.
    pub fn operation(&self, job: usize, machine: usize) -> Operation {
        let (start, end) = self.span(job, machine);
        Operation { job, machine, start: self.scale.to_f64(start), end: self.scale.to_f64(end) }
    }

    /// Whether all machines run the jobs in one order.
    pub fn is_permutation(&self) -> bool {
        self.orders.len() == 1
    }

    /// Whether no machine is ever idle while a job waits for it. Takes O(nm) time.
    pub fn is_dense(&self) -> bool {
        (1..self.machines).all(|machine| {
            let order = self.order(machine);
            let mut first_arrival = u64::MAX;
            (0..order.len()).rev().all(|place| {
                first_arrival = first_arrival.min(self.span(order[place], machine - 1).1);
                let free = if place > 0 { self.span(order[place - 1], machine).1 } else { 0 };
                self.span(order[place], machine).0 <= free.max(first_arrival)
            })
        })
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

    pub(crate) fn span(&self, job: usize, machine: usize) -> (u64, u64) {
        self.spans[job * self.machines..][..self.machines][machine]
    }
}

fn holds_each_once(order: &[usize], jobs: usize) -> bool {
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
