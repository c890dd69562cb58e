//! How much later the work of a schedule can be done at no cost: total floats and compact starts.
//!
//! | File | Its job |
//! |---|---|
//! | [`network`] | The links between the operations, and the earliest and latest starts |
//! | [`compaction`] | The starts at which the crews' spans add up to the least |
//! | [`delays`] | The linear program that this comes down to |

mod compaction;
mod delays;
mod network;

use anytime::Cancel;
use ticks::{BigTime, Time};

use self::compaction::Compaction;
use self::network::Network;
use super::general::GeneralSchedule;
use super::numbers::{Decimals, Numbers};
use crate::general::{Clock, GeneralShop, Question, Units};
use crate::{Jobs, Objective, Schedule};

/// Up to so many ticks, each has floats of its own, so that a stated start tells its tick.
const MOST_TOLD_TICKS: u64 = 1 << 50;
/// A difference below this share of a start is lost in the rounding of that start to a float.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Schedule {
    /// The *total float* of each operation, by machine and then by job: how much later it can start
    /// at no cost, with the same crews in the same orders. It is `None` for recorded work and for a
    /// stage that the job skips. These must be the jobs of the schedule. Takes O(nm) time.
    ///
    /// A later start costs nothing if the makespan and the value of the objective stay as they are, and
    /// no job ends later than both its due date and its present end.
    ///
    /// ```
    /// use flowshop::{Jobs, Objective, Schedule};
    /// let jobs = Jobs::new([[1, 5], [2, 1]])?;
    /// let floats = Schedule::permutation(&jobs, [0, 1])?.total_floats(&jobs, Objective::Makespan);
    /// assert_eq!(floats[0], [Some(0.0), Some(3.0)]);
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    pub fn total_floats(&self, jobs: &Jobs, objective: Objective) -> Vec<Vec<Option<f64>>> {
        let (shop, units) = GeneralShop::in_ticks(jobs, self.question_with_due_dates());
        match self.network_in_ticks(&shop, &units) {
            Some(network) => floats(&network, &units.time, jobs, objective),
            None => {
                let shop = GeneralShop::exact(jobs, shop.question());
                floats(&self.exact_network(&shop), &Decimals, jobs, objective)
            }
        }
    }

    /// The same crews in the same orders, with work moved later so that the crews' spans, from first
    /// start to last end, add up to the least. No operation moves by more than its
    /// [total float](Self::total_floats). These must be the jobs of the schedule.
    ///
    /// It takes one shortest path search through the operations for each crew. Under closures and lags
    /// in calendar time it also branches, and after a fixed amount of work takes the best that it has.
    ///
    /// ```
    /// use flowshop::{Jobs, Objective, Schedule};
    /// let jobs = Jobs::new([[1, 1], [5, 1]])?;
    /// let early = Schedule::permutation(&jobs, [0, 1])?;
    /// let compact = early.compact(&jobs, Objective::Makespan);
    /// assert_eq!((early.operation(0, 1).start, compact.operation(0, 1).start), (1.0, 5.0));
    /// assert_eq!(compact.makespan(), early.makespan());
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    #[must_use]
    pub fn compact(&self, jobs: &Jobs, objective: Objective) -> Self {
        self.compact_unless(jobs, objective, &Cancel::new()).0
    }

    /// As [`compact`](Self::compact), which a cancellation cuts short on a very large schedule. It also
    /// says by how much the sum of the spans may exceed the least possible.
    #[doc(hidden)]
    pub fn compact_unless(
        &self,
        jobs: &Jobs,
        objective: Objective,
        cancel: &Cancel,
    ) -> (Self, f64) {
        let (shop, units) = GeneralShop::in_ticks(jobs, self.question_with_due_dates());
        let in_ticks = self.network_in_ticks(&shop, &units);
        if let Some(network) = in_ticks.filter(|_| units.horizon < MOST_TOLD_TICKS) {
            let ceilings = network.latest_harmless(jobs, objective);
            let (starts, excess) = Compaction::new(&network, &units.time, 1, ceilings).run(cancel);
            return (self.starting_at(jobs, &network, &units.time, starts), excess.to_f64());
        }
        let shop = GeneralShop::exact(jobs, shop.question());
        let (network, tick) = (self.exact_network(&shop), BigTime::from_ticks(1, units.time));
        let ceilings = network.latest_harmless(jobs, objective);
        let (starts, excess) = Compaction::new(&network, &Decimals, tick, ceilings).run(cancel);
        (
            self.starting_at(jobs, &network, &Decimals, as_floats_tell(&network, &starts)),
            excess.to_f64(),
        )
    }

    /// Its own question, for a shop that holds the due dates.
    fn question_with_due_dates(&self) -> Question {
        let one_order =
            self.general.as_ref().map_or(self.orders.len() == 1, |it| it.question.one_order);
        Question { rules: self.rules(), objective: Objective::MaxTardiness, one_order }
    }

    /// Its network, if the ticks hold all times and all starts exactly.
    fn network_in_ticks<'a>(
        &self,
        shop: &'a GeneralShop,
        units: &Units,
    ) -> Option<Network<'a, u64>> {
        (!units.is_rounded).then_some(())?;
        if self.general.is_none() {
            // In a classical schedule every operation starts as early as its links allow.
            return Some(Network::new(shop, self, &|_, _| 0));
        }
        (units.horizon < MOST_TOLD_TICKS).then_some(())?;
        let mut starts = vec![0; shop.jobs() * shop.stages()];
        for step in (0..shop.stages()).flat_map(|stage| self.operations(stage)) {
            let start = Time::new(step.start).ok()?;
            let ticks = units.time.floor(start);
            (ticks == units.time.ceil(start) && ticks <= units.horizon).then_some(())?;
            starts[step.job * shop.stages() + step.machine] = ticks;
        }
        Some(Network::new(shop, self, &|job, stage| starts[job * shop.stages() + stage]))
    }

    /// Its network in exact decimals. A stated start may have been rounded up, so only the float below
    /// it is sure to be no later than the true one.
    fn exact_network<'a>(&self, shop: &'a GeneralShop<BigTime>) -> Network<'a, BigTime> {
        let stated = |job, stage| self.general.as_ref().map(|it| it.operation(job, stage).start);
        let below = |start: f64| Time::new(start.next_down()).ok().map(BigTime::from);
        Network::new(shop, self, &|job, stage| {
            stated(job, stage).and_then(below).unwrap_or_default()
        })
    }

    /// The same crews and orders with other starts.
    fn starting_at<T: Clock>(
        &self,
        jobs: &Jobs,
        network: &Network<'_, T>,
        numbers: &dyn Numbers<T>,
        starts: Vec<T>,
    ) -> Self {
        let (shop, stages) = (network.shop, self.machines);
        let mut by_cell = vec![T::default(); shop.jobs() * stages];
        for (task, start) in network.tasks.iter().zip(starts) {
            by_cell[task.job() * stages + task.stage()] = start;
        }
        let sequence =
            self.sequence_for(jobs, shop.question()).expect("it is a schedule of these jobs");
        Self::of_general(
            jobs,
            GeneralSchedule::timed(jobs, shop, numbers, &sequence, Some(&by_cell)),
        )
    }
}

fn floats<T: Clock>(
    network: &Network<'_, T>,
    numbers: &dyn Numbers<T>,
    jobs: &Jobs,
    objective: Objective,
) -> Vec<Vec<Option<f64>>> {
    let mut floats = vec![vec![None; jobs.len()]; jobs.machines()];
    let latest = network.latest_harmless(jobs, objective);
    for ((task, start), latest) in network.tasks.iter().zip(&network.starts).zip(latest) {
        let float = numbers.float(&latest.minus(start));
        let is_rounding = float <= ROUNDING * numbers.float(start);
        floats[task.stage()][task.job()] = Some(if is_rounding { 0.0 } else { float });
    }
    floats
}

/// Nearly these starts, such that a reader of their floats can work out the exact ones: each
/// operation either starts as early as it can, or clearly later and at just the decimal of its float.
fn as_floats_tell(network: &Network<'_, BigTime>, starts: &[BigTime]) -> Vec<BigTime> {
    network.forward(&|task, ready| {
        let (ready, wanted) =
            (ready.max(network.starts[task].clone()), starts[task].to_f64_below());
        let is_later = wanted > ready.to_f64() * (1.0 + ROUNDING);
        Time::new(wanted).ok().filter(|_| is_later).map_or(ready, BigTime::from)
    })
}
