//! Completes a schedule that some jobs are missing from.

use std::sync::Arc;

use anytime::search::Meter;
use fastrand::Rng;
use pathshop_simd::{Word, with_word};

use crate::kernel::{Job, Moves, Sequence, Times};
use crate::line::{Neighbourhood, ScaledLine};
use crate::params;
use crate::search::{Missing, PassingRepair, ScheduleKind, descend};

/// A job that is missing from a schedule.
#[derive(Clone, Copy, Debug)]
pub struct MissingJob {
    /// Its row of times.
    pub row: u32,
    /// A place in the orders that is likely to suit it.
    pub near: usize,
}

/// Puts jobs into a schedule at their best places, and improves it by local search. The jobs
/// are any few rows of a large table, and may differ from call to call.
pub struct Repair(Box<dyn AnyRepair>);

impl Repair {
    /// Takes the times of all rows, row after row. No schedule may have more than `most_jobs` jobs,
    /// or more than `most_work` on all machines together; those two decide the width of the words.
    pub fn new(
        kind: ScheduleKind,
        machines: usize,
        ticks: &[u64],
        most_jobs: usize,
        most_work: u64,
    ) -> Self {
        // Lanes also hold places.
        let horizon = most_work.max(most_jobs as u64);
        Self(with_word!(horizon, W => {
            let times = Times::<W>::from_ticks(machines, ticks);
            match kind {
                ScheduleKind::Permutation => Box::new(PermutationRepair {
                    times,
                    sequence: Sequence::new(machines),
                    moves: Moves::default(),
                    order: Vec::new(),
                }),
                ScheduleKind::NonPermutation => Box::new(NonPermutationRepair {
                    numbers: vec![Job::default(); times.jobs()],
                    times,
                    orders: vec![Vec::new(); machines],
                }),
            }
        }))
    }

    /// The same for the rows of a line, whose schedules have a single order.
    pub fn for_line(line: Arc<ScaledLine>) -> Self {
        Self(Box::new(LineRepair(line)))
    }

    /// Completes `orders` of rows with the `missing` jobs, and returns the makespan. There is a
    /// single order for permutation schedules, and else one for each machine. The schedule is whole
    /// even where the meter runs out.
    pub fn complete(
        &mut self,
        orders: &mut [Vec<u32>],
        missing: &[MissingJob],
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64 {
        self.0.complete(orders, missing, rng, meter)
    }
}

/// A [`Repair`] for one kind of schedule and one word.
trait AnyRepair: Send {
    fn complete(
        &mut self,
        orders: &mut [Vec<u32>],
        missing: &[MissingJob],
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64;
}

struct PermutationRepair<W> {
    times: Times<W>,
    /// It keeps the heads and tails that the next schedule shares with the last.
    sequence: Sequence<W>,
    moves: Moves<W>,
    order: Vec<Job>,
}

impl<W: Word> AnyRepair for PermutationRepair<W> {
    fn complete(
        &mut self,
        orders: &mut [Vec<u32>],
        missing: &[MissingJob],
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64 {
        let Self { times, sequence, moves, order } = self;
        let [rows] = orders else { panic!("a permutation schedule has a single order") };
        order.clear();
        order.extend(rows.drain(..).map(job_of));
        sequence.assign(order);
        for &MissingJob { row, near } in missing {
            let place = if meter.spend(sequence.take_work()) {
                sequence.best_insertion(times, job_of(row), Some(rng)).place
            } else {
                near.min(sequence.order().len())
            };
            sequence.insert(place, job_of(row));
        }
        let makespan = descend(sequence, times, moves, rng, meter).makespan;
        rows.extend(sequence.order().iter().map(|job| job.index() as u32));
        makespan
    }
}

/// Numbers the jobs of each schedule from 0, since the passing moves keep tables of all jobs.
struct NonPermutationRepair<W> {
    times: Times<W>,
    /// For each row, its number in the schedule at hand.
    numbers: Vec<Job>,
    orders: Vec<Vec<Job>>,
}

impl<W: Word> AnyRepair for NonPermutationRepair<W> {
    fn complete(
        &mut self,
        orders: &mut [Vec<u32>],
        missing: &[MissingJob],
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64 {
        assert_eq!(orders.len(), self.times.machines(), "each machine has an order");
        let rows = orders[0].iter().copied().chain(missing.iter().map(|job| job.row));
        let rows: Vec<Job> = rows.map(job_of).collect();
        if rows.is_empty() {
            return 0;
        }
        for (number, row) in rows.iter().enumerate() {
            self.numbers[row.index()] = Job::new(number);
        }
        let (times, number) = (self.times.select(&rows), |row: u32| self.numbers[row as usize]);
        for (numbered, order) in self.orders.iter_mut().zip(&mut *orders) {
            numbered.extend(order.drain(..).map(number));
        }
        let numbered = |&MissingJob { row, near }| Missing { job: number(row), near };
        let missing: Vec<_> = missing.iter().map(numbered).collect();

        let makespan =
            PassingRepair::new(&times).complete(&times, &mut self.orders, &missing, rng, meter);
        for (numbered, order) in self.orders.iter_mut().zip(orders) {
            order.extend(numbered.drain(..).map(|job| rows[job.index()].index() as u32));
        }
        meter.spend(10 * times.operations() as u64);
        makespan
    }
}

/// Numbers the jobs of each schedule from 0, since the moves look at blocks of rows.
struct LineRepair(Arc<ScaledLine>);

impl AnyRepair for LineRepair {
    fn complete(
        &mut self,
        orders: &mut [Vec<u32>],
        missing: &[MissingJob],
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64 {
        let [given] = orders else { panic!("a line has a single order") };
        let mut order = Vec::from_iter(0..given.len());
        let rows = given.drain(..).chain(missing.iter().map(|job| job.row));
        let rows: Vec<usize> = rows.map(|row| row as usize).collect();
        let line = self.0.select(&rows);
        meter.spend(params::line::BOUND_WORK_PER_OPERATION * line.table().ticks().len() as u64);
        let mut neighbourhood = Neighbourhood::new(&line, params::line::REPAIR_MEMORY);
        for &MissingJob { near, .. } in missing {
            let job = order.len();
            if meter.running() {
                neighbourhood.insert(&line, &mut order, job, rng, meter);
            } else {
                order.insert(near.min(job), job);
            }
        }
        let mut makespan = line.makespan(&order);
        neighbourhood.descend(&line, &mut order, &mut makespan, rng, meter);
        given.extend(order.iter().map(|&job| rows[job] as u32));
        makespan
    }
}

fn job_of(row: u32) -> Job {
    Job::new(row as usize)
}

impl pivots::Polish for Repair {
    fn shake(
        &mut self,
        orders: &mut [Vec<u32>],
        jobs: usize,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> u64 {
        let take_out = |_| {
            let near = rng.usize(..orders[0].len());
            let row = orders[0][near];
            orders.iter_mut().for_each(|order| order.retain(|&other| other != row));
            MissingJob { row, near }
        };
        let missing: Vec<MissingJob> = (0..jobs).map(take_out).collect();
        self.complete(orders, &missing, rng, meter)
    }
}
