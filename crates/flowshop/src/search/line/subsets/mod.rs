//! An exact search over the subsets of a few jobs, which proves what a branch and bound cannot where
//! there are setups or no buffers.
//!
//! It first fills a [table](rests) with bounds for every set of jobs that may remain, in O(n² 2^n) time.
//! Then it makes [passes](pass) over the partial orders below a rising limit. A pass that finds no order
//! proves its limit, and the first order that one finds is the best.

mod labels;
mod pass;
mod rests;
mod worker;

use anytime::search::{Meter, Task};
use fastrand::Rng;

use self::pass::Pass;
use self::rests::Rests;
use self::worker::Worker;
use crate::Algorithm;
use crate::line::ScaledLine;
use crate::line::strides::Strides;
use crate::params::{memory, subsets as params};
use crate::search::ScheduleKind::Permutation;
use crate::search::{Demand, Incumbent, Profile, Prospect, Round, Search, Statistics};

pub(crate) struct SubsetSearch {
    /// The bytes that a pass may take beside the table.
    memory: usize,
    prospect: Prospect,
    rests: Option<Rests>,
    pass: Option<Pass>,
    /// No order is below both this and the incumbent.
    proved: u64,
    /// How far above the bound the next pass looks; zero before the first.
    step: u64,
    /// The labels of the last pass.
    labels: usize,
}

impl SubsetSearch {
    /// Whether it is made for a line of this size.
    pub(super) fn suits(line: &ScaledLine) -> bool {
        (2..=params::MOST_JOBS).contains(&line.rows())
            && line.machines() <= params::MOST_MACHINES
            && Strides::suit(line)
    }

    /// A search that may take `memory` bytes.
    pub(crate) fn within(line: &ScaledLine, memory: usize) -> Self {
        let (jobs, suits) = (line.rows(), Self::suits(line));
        let memory = if suits { memory.saturating_sub(Rests::bytes(jobs)) } else { 0 };
        let prospect = match suits {
            false => Prospect::NoProof,
            true if memory > 2 * Pass::least_bytes(jobs) => Prospect::Proof,
            true => Prospect::OutOfMemory,
        };
        Self { memory, prospect, rests: None, pass: None, proved: 0, step: 0, labels: 0 }
    }

    /// No order is below both this and the incumbent.
    pub(crate) fn bound(&self) -> u64 {
        self.proved
    }

    /// Searches on one thread until the meter says to pause. A new pass is made for so many `threads`.
    pub(crate) fn advance(
        &mut self,
        line: &ScaledLine,
        threads: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let upper_bound = incumbent.upper_bound(Permutation);
        let rests = self.rests.get_or_insert_with(|| Rests::new(line, upper_bound));
        rests.fill(line, meter);
        while self.proved < incumbent.upper_bound(Permutation) && meter.running() {
            let gap = incumbent.upper_bound(Permutation) - self.proved;
            if self.step == 0 {
                self.step = gap.div_ceil(params::PASSES);
            }
            // A last small step would cost as much as a large one.
            let step = if gap <= self.step + self.step / 2 { gap } else { self.step };
            let pass = self.pass.get_or_insert_with(|| {
                let bytes = Pass::least_bytes(line.rows());
                let workers = threads.min(params::MOST_THREADS).min(self.memory / bytes / 2);
                meter.spend((workers * bytes) as u64 / params::CLEARED_BYTES_PER_WORK);
                Pass::new(line, self.proved + step, workers)
            });
            pass.run(line, rests, self.memory, incumbent, meter);
            if pass.is_out_of_memory() {
                (self.rests, self.pass, self.prospect) = (None, None, Prospect::OutOfMemory);
                return;
            }
            if let Some(pass) = self.pass.take_if(|pass| pass.is_done()) {
                self.proved = self.proved.max(pass.limit);
                if params::grows_slowly(self.labels, pass.labels()) {
                    self.step = self.step.saturating_mul(2).min(gap);
                }
                self.labels = pass.labels();
            }
        }
    }

    /// The threads that the present layer has work for. Anything between two layers takes one.
    fn useful_threads(&self) -> usize {
        let pass = self.pass.as_ref().filter(|pass| !pass.is_out_of_memory());
        pass.map_or(1, Pass::busy_workers).max(1)
    }
}

impl Search<ScaledLine> for SubsetSearch {
    fn profile() -> Profile {
        let (algorithm, memory_percent) = (Algorithm::BranchAndBound, memory::SUBSETS);
        Profile { algorithm, kind: Permutation, memory_percent }
    }

    fn new(line: &ScaledLine, memory: usize) -> Self {
        Self::within(line, memory)
    }

    fn demand(&self, round: &Round<'_, ScaledLine>) -> Demand {
        let Statistics { work, is_stagnating, .. } = round.statistics;
        if self.prospect != Prospect::Proof || *work < params::work_before(round.times.rows()) {
            return Demand::default();
        }
        Demand {
            share: params::SHARE.now(is_stagnating.permutation),
            most_threads: self.useful_threads(),
        }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, ScaledLine>,
        threads: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        let Round { times: line, lower_bound, most_threads, .. } = round;
        self.proved = self.proved.max(lower_bound);
        if threads == 1 {
            return vec![Box::new(move |best, meter| {
                self.advance(line, most_threads, best, meter)
            })];
        }
        let (pass, rests) =
            self.pass.as_mut().zip(self.rests.as_ref()).expect("a pass is under way");
        let (view, workers) = pass.share(line, rests, self.memory);
        let task = |worker: &'a mut Worker| -> Task<'a, Incumbent> {
            Box::new(move |_, meter| worker.run(view, meter))
        };
        workers.take(threads).map(task).collect()
    }

    fn conclude(&mut self, upper_bound: u64, _: &mut Statistics) -> u64 {
        self.bound().min(upper_bound)
    }

    fn prospect(&self) -> Prospect {
        self.prospect
    }
}
