//! The jobs that are still to be placed, laid out for vectors.

use super::{LANES, Lanes, Times, Word};

/// Processing times with a column for each job. A search moves the open jobs to the first columns.
#[derive(Clone, Debug)]
pub struct Pool<W> {
    machines: usize,
    /// Block after block of [`LANES`] columns, each with a vector for each machine.
    blocks: Vec<Lanes<W>>,
    jobs: Vec<u32>,
    columns: Vec<u32>,
}

impl<W: Word> Pool<W> {
    /// Every job, in the column of its own number.
    pub fn new(times: &Times<W>) -> Self {
        let (count, machines) = (times.jobs(), times.machines());
        let mut blocks = vec![Lanes::default(); count.div_ceil(LANES) * machines];
        for job in 0..count {
            let block = &mut blocks[job / LANES * machines..];
            block
                .iter_mut()
                .zip(times.job(job as u32))
                .for_each(|(row, &time)| row.0[job % LANES] = time);
        }
        let jobs: Vec<u32> = (0..count as u32).collect();
        Self { machines, blocks, columns: jobs.clone(), jobs }
    }

    /// The job in a column.
    #[inline(always)]
    pub fn job(&self, column: usize) -> u32 {
        self.jobs[column]
    }

    /// The column of a job.
    #[inline(always)]
    pub fn column(&self, job: u32) -> usize {
        self.columns[job as usize] as usize
    }

    /// The times of one block of columns, a vector for each machine.
    #[inline(always)]
    pub fn block(&self, block: usize) -> &[Lanes<W>] {
        &self.blocks[block * self.machines..][..self.machines]
    }

    /// Moves a job to a column, and that column's job to the one that it leaves.
    #[inline(always)]
    pub fn move_to(&mut self, times: &Times<W>, job: u32, column: usize) {
        let (left, other) = (self.column(job), self.jobs[column]);
        if left != column {
            self.put(times, other, left);
            self.put(times, job, column);
        }
    }

    #[inline(always)]
    fn put(&mut self, times: &Times<W>, job: u32, column: usize) {
        let block = &mut self.blocks[column / LANES * self.machines..];
        block.iter_mut().zip(times.job(job)).for_each(|(row, &time)| row.0[column % LANES] = time);
        (self.jobs[column], self.columns[job as usize]) = (job, column as u32);
    }
}
