//! The NEH insertion heuristic.

use std::cmp::Reverse;

use anytime::Control;
use anytime::search::Arrange;
use anytime::search::{Limits, Meter};
use fastrand::Rng;
use pathshop_simd::{Word, with_word};

use crate::kernel::{Job, Sequence, Times, horizon};
use crate::line::{Neighbourhood, ScaledLine};
use crate::{Jobs, Rules, Schedule};

/// The heuristic of Nawaz, Enscore and Ham (1983): one job order, typically 3% above the best.
///
/// It takes the jobs longest first, and puts each at the first place where it lengthens the
/// schedule least. With Taillard's heads and tails (1990) all places cost O(nm) together, so it
/// takes O(n²m) time. It heeds the release dates, lags and setups of the jobs.
///
/// ```
/// let jobs = flowshop::taillard(1).unwrap();
/// assert_eq!(flowshop::neh(&jobs).makespan(), 1286.0);
/// ```
pub fn neh(jobs: &Jobs) -> Schedule {
    let limits = Limits::start(&Control::default());
    neh_schedule(jobs, Rules::default(), &mut limits.meter(u64::MAX)).0
}

/// The schedule, and whether the meter let the heuristic finish.
pub(crate) fn neh_schedule(jobs: &Jobs, rules: Rules, meter: &mut Meter<'_>) -> (Schedule, bool) {
    if jobs.has_rules() || !rules.is_plain() {
        let line = ScaledLine::new(jobs, rules);
        let mut neh = LineNeh::new(line.clone(), meter.limits().memory_limit());
        let is_finished = neh.advance(meter);
        return (Schedule::run_on(line, neh.order()), is_finished);
    }
    with_word!(horizon(jobs.table()), W => {
        let times = Times::<W>::new(jobs.table());
        let mut neh = Neh::new(&times);
        let is_finished = neh.advance(&times, meter);
        (Schedule::run(jobs, vec![neh.order().into_iter().map(Job::index).collect()]), is_finished)
    })
}

/// NEH on plain times, which can pause after any job.
pub(crate) struct Neh<W> {
    longest_first: Vec<Job>,
    sequence: Sequence<W>,
}

impl<W: Word> Neh<W> {
    pub(crate) fn new(times: &Times<W>) -> Self {
        let mut longest_first: Vec<Job> = times.all_jobs().collect();
        longest_first.arrange_by_key(|&job| Reverse(times.total(job)));
        Self { longest_first, sequence: Sequence::new(times.machines()) }
    }

    /// Inserts jobs until the meter says to pause, and returns whether all are placed.
    pub(crate) fn advance(&mut self, times: &Times<W>, meter: &mut Meter<'_>) -> bool {
        while let Some(&job) = self.longest_first.get(self.sequence.order().len()) {
            if !meter.spend(self.sequence.take_work()) {
                return false;
            }
            let place = self.sequence.best_insertion(times, job, None).place;
            self.sequence.insert(place, job);
        }
        true
    }

    pub(crate) fn order(&self) -> Vec<Job> {
        completed(self.sequence.order(), &self.longest_first)
    }
}

/// NEH on a line with rules, which can pause after any job.
pub(crate) struct LineNeh {
    line: ScaledLine,
    longest_first: Vec<usize>,
    placed: Vec<usize>,
    neighbourhood: Neighbourhood,
    ties: Rng,
}

impl LineNeh {
    pub(crate) fn new(line: ScaledLine, memory: usize) -> Self {
        Self {
            longest_first: longest_first(&line),
            placed: Vec::with_capacity(line.rows()),
            neighbourhood: Neighbourhood::new(&line, memory),
            ties: Rng::with_seed(0),
            line,
        }
    }

    /// Inserts jobs until the meter says to pause, and returns whether all are placed.
    pub(crate) fn advance(&mut self, meter: &mut Meter<'_>) -> bool {
        while let Some(&row) = self.longest_first.get(self.placed.len()) {
            if !meter.running() {
                return false;
            }
            self.neighbourhood.insert(&self.line, &mut self.placed, row, &mut self.ties, meter);
        }
        true
    }

    pub(crate) fn order(&self) -> Vec<usize> {
        completed(&self.placed, &self.longest_first)
    }
}

/// The rows of a line, by falling length.
pub(crate) fn longest_first(line: &ScaledLine) -> Vec<usize> {
    let mut rows = Vec::from_iter(0..line.rows());
    rows.arrange_by_key(|&row| Reverse(line.steps(row).iter().sum::<u64>()));
    rows
}

/// The jobs that are placed, and then those that still wait, as they are listed.
fn completed<J: Copy + Ord>(placed: &[J], longest_first: &[J]) -> Vec<J> {
    let mut order = [placed, &longest_first[placed.len()..]].concat();
    order[placed.len()..].sort_unstable();
    order
}
