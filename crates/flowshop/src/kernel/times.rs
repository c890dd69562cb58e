//! Processing times in narrow words.

use pathshop_simd::Word;
use ticks::Table;

/// A job, as the number of its row of times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Job(u32);

impl Job {
    #[inline(always)]
    pub(crate) fn new(index: usize) -> Self {
        debug_assert!(u32::try_from(index).is_ok(), "jobs are counted in 32 bits");
        Self(index as u32)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Processing times, job after job.
#[derive(Clone, Debug)]
pub(crate) struct Times<W> {
    jobs: usize,
    machines: usize,
    cells: Vec<W>,
}

impl<W: Word> Times<W> {
    /// The times of a table with a row for each job.
    pub(crate) fn new(table: &Table) -> Self {
        Self::from_ticks(table.columns(), table.ticks())
    }

    /// The times given job after job.
    pub(crate) fn from_ticks(machines: usize, ticks: &[u64]) -> Self {
        let cells = ticks.iter().map(|&time| W::clamped(time)).collect();
        Self { jobs: ticks.len() / machines, machines, cells }
    }

    /// The same times as a table.
    pub(crate) fn table(&self) -> Table {
        let ticks = self.cells.iter().map(|time| time.get()).collect();
        Table::from_ticks(self.machines, ticks).expect("the times come from a table")
    }

    /// The times of some of the jobs, which are numbered anew from 0.
    pub(crate) fn select(&self, jobs: &[Job]) -> Self {
        let mut cells = Vec::with_capacity(jobs.len() * self.machines);
        jobs.iter().for_each(|&job| cells.extend_from_slice(self.of(job)));
        Self { jobs: jobs.len(), machines: self.machines, cells }
    }

    /// The number of jobs.
    #[inline(always)]
    pub(crate) fn jobs(&self) -> usize {
        self.jobs
    }

    /// The number of machines.
    #[inline(always)]
    pub(crate) fn machines(&self) -> usize {
        self.machines
    }

    /// The number of operations: one for each job and machine.
    pub(crate) fn operations(&self) -> usize {
        self.cells.len()
    }

    /// Every job, in input order.
    pub(crate) fn all_jobs(&self) -> impl ExactSizeIterator<Item = Job> + Clone + use<W> {
        (0..self.jobs).map(Job::new)
    }

    /// A job's time on each machine.
    #[inline(always)]
    pub(crate) fn of(&self, job: Job) -> &[W] {
        &self.cells[job.index() * self.machines..][..self.machines]
    }

    /// A job's time on all machines together.
    pub(crate) fn total(&self, job: Job) -> u64 {
        self.of(job).iter().map(|time| time.get()).sum()
    }

    /// The mean time of an operation.
    pub(crate) fn mean(&self) -> f64 {
        let total: u64 = self.cells.iter().map(|time| time.get()).sum();
        total as f64 / self.cells.len().max(1) as f64
    }

    /// The makespan of a permutation schedule.
    pub(crate) fn makespan(&self, order: &[Job]) -> u64 {
        let mut free = vec![W::ZERO; self.machines];
        order.iter().for_each(|&job| self.append(&mut free, job));
        free[self.machines - 1].get()
    }

    /// The makespan with an order for each machine. It is summed in 64 bits, since a poor
    /// non-permutation schedule can be longer than the [`horizon`].
    pub(crate) fn makespan_of_orders(&self, orders: &[Vec<Job>]) -> u64 {
        debug_assert_eq!(orders.len(), self.machines);
        let (mut ends, mut free) = (vec![0; self.jobs], 0);
        for (machine, order) in orders.iter().enumerate() {
            free = 0;
            for &job in order {
                free = free.max(ends[job.index()]) + self.of(job)[machine].get();
                ends[job.index()] = free;
            }
        }
        free
    }

    /// Moves the times at which the machines are free past one more job.
    #[inline(always)]
    pub(crate) fn append(&self, free: &mut [W], job: Job) {
        let mut end = W::ZERO;
        for (free, &time) in free.iter_mut().zip(self.of(job)) {
            end = end.max(*free).plus(time);
            *free = end;
        }
    }
}

/// The largest number that the kernels must hold for these jobs.
///
/// In a permutation schedule, each operation of a critical path is the first there of its job or of
/// its machine. So no makespan exceeds the longest times of all jobs plus those of all machines.
/// Lanes also hold places in an order.
pub(crate) fn horizon(table: &Table) -> u64 {
    let (mut longest_on_machine, mut sum_over_jobs) = (vec![0; table.columns()], 0);
    for times in table.ticks().chunks_exact(table.columns()) {
        sum_over_jobs += times.iter().max().unwrap_or(&0);
        for (longest, &time) in longest_on_machine.iter_mut().zip(times) {
            *longest = time.max(*longest);
        }
    }
    (table.rows() as u64).max(sum_over_jobs + longest_on_machine.iter().sum::<u64>())
}
