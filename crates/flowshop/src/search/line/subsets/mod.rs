//! An exact search over the subsets of a few jobs, which proves what a branch and bound cannot where
//! there are setups or no buffers.
//!
//! It first fills a [table](rests) with bounds for every set of jobs that may remain, in O(n² 2^n) time.
//! Then it makes [passes](pass) over the partial orders below a rising limit. A pass that finds no order
//! proves its limit, and the first order that one finds is the best.

mod pass;
mod rests;

use anytime::search::{Meter, Task};
use fastrand::Rng;

use self::pass::Pass;
use self::rests::Rests;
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

    /// Searches until the meter says to pause, given that no order is below `lower_bound`. Returns a
    /// bound: no order is below both that and the incumbent.
    pub(crate) fn advance(
        &mut self,
        line: &ScaledLine,
        lower_bound: u64,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> u64 {
        self.proved = self.proved.max(lower_bound);
        let upper_bound = incumbent.upper_bound(Permutation);
        let rests = self.rests.get_or_insert_with(|| Rests::new(line, upper_bound));
        rests.fill(line, meter);
        while self.proved < incumbent.upper_bound(Permutation) && meter.running() {
            let gap = incumbent.upper_bound(Permutation) - self.proved;
            if self.step == 0 {
                self.step = gap.div_ceil(params::PASSES);
            }
            // A last small step would cost as much as a large one.
            let limit =
                self.proved + if gap <= self.step + self.step / 2 { gap } else { self.step };
            let pass = self.pass.get_or_insert_with(|| {
                meter.spend(Pass::least_bytes(line.rows()) as u64 / params::CLEARED_BYTES_PER_WORK);
                Pass::new(line, limit)
            });
            if !pass.run(line, rests, self.memory, incumbent, meter) {
                (self.rests, self.pass, self.prospect) = (None, None, Prospect::OutOfMemory);
                break;
            }
            if let Some(pass) = self.pass.take_if(|pass| pass.is_done()) {
                self.proved = self.proved.max(pass.limit);
                if params::grows_slowly(self.labels, pass.labels()) {
                    self.step = self.step.saturating_mul(2).min(gap);
                }
                self.labels = pass.labels();
            }
        }
        self.proved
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
        Demand { share: params::SHARE.now(is_stagnating.permutation), most_threads: 1 }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, ScaledLine>,
        _: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        vec![Box::new(move |incumbent, meter| {
            self.advance(round.times, round.lower_bound, incumbent, meter);
        })]
    }

    fn conclude(&mut self, upper_bound: u64, _: &mut Statistics) -> u64 {
        self.proved.min(upper_bound)
    }

    fn prospect(&self) -> Prospect {
        self.prospect
    }
}
