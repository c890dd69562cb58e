//! Processing times in narrow words.

use ticks::Table;

use super::Word;

/// Processing times, job after job.
#[derive(Clone, Debug)]
pub struct Times<W> {
    machines: usize,
    cells: Vec<W>,
}

impl<W: Word> Times<W> {
    /// The times of a table with a row for each job.
    pub fn new(table: &Table) -> Self {
        Self::from_ticks(table.columns(), table.ticks())
    }

    /// The times given job after job.
    pub fn from_ticks(machines: usize, ticks: &[u64]) -> Self {
        Self { machines, cells: ticks.iter().map(|&time| W::clamped(time)).collect() }
    }

    /// The number of jobs.
    pub fn jobs(&self) -> usize {
        self.cells.len() / self.machines
    }

    /// The number of machines.
    #[inline(always)]
    pub fn machines(&self) -> usize {
        self.machines
    }

    /// A job's time on each machine.
    #[inline(always)]
    pub fn job(&self, job: u32) -> &[W] {
        &self.cells[job as usize * self.machines..][..self.machines]
    }

    /// A job's time on all machines together.
    pub fn total(&self, job: u32) -> u64 {
        self.job(job).iter().map(|time| time.get()).sum()
    }

    /// The mean time of an operation.
    pub fn mean(&self) -> f64 {
        self.cells.iter().map(|time| time.get()).sum::<u64>() as f64
            / self.cells.len().max(1) as f64
    }

    /// The makespan of jobs run in one order.
    pub fn makespan(&self, order: &[u32]) -> W {
        let mut free = vec![W::ZERO; self.machines];
        order.iter().for_each(|&job| self.append(&mut free, job));
        free[self.machines - 1]
    }

    /// Moves the times at which the machines are free past one more job.
    #[inline(always)]
    pub fn append(&self, free: &mut [W], job: u32) {
        let mut end = W::ZERO;
        for (free, &time) in free.iter_mut().zip(self.job(job)) {
            end = end.max(*free).plus(time);
            *free = end;
        }
    }

    /// The same from the other end: lengthens each machine's tail by a job put in front.
    #[inline(always)]
    pub fn prepend(&self, tails: &mut [W], job: u32) {
        let mut tail = W::ZERO;
        for (slot, &time) in tails.iter_mut().zip(self.job(job)).rev() {
            tail = tail.max(*slot).plus(time);
            *slot = tail;
        }
    }
}

/// The largest number that the kernels must hold for these jobs: a makespan, a place or a machine.
///
/// With one job order, each operation of a critical path is the first there of its job or of its
/// machine.
pub fn horizon(table: &Table) -> u64 {
    let (mut longest_on, mut sum) = (vec![0; table.columns()], 0);
    for times in table.ticks().chunks_exact(table.columns()) {
        sum += times.iter().max().unwrap_or(&0);
        longest_on.iter_mut().zip(times).for_each(|(longest, &time)| *longest = time.max(*longest));
    }
    let counts = table.rows().max(4 * table.columns()) as u64;
    counts.max(sum + longest_on.iter().sum::<u64>())
}
