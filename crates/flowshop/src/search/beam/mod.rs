//! Iterative beam search for permutation schedules (Libralesso, Focke, Secardin and Jost, 2022).
//!
//! A pass goes down the bidirectional tree level by level, and keeps only the most promising nodes of
//! each. Every pass is wider than the one before. A pass that never had to drop a node for want of
//! width has seen every permutation below the upper bound, and so is a proof.

mod guide;
mod pass;

use anytime::search::{Meter, Task, gap};
use fastrand::Rng;
use pathshop_simd::Word;

use self::guide::Guide;
use self::pass::{Coverage, Pass};
use super::ScheduleKind::Permutation;
use super::{Demand, Incumbent, Profile, Round, Search, Statistics};
use crate::Algorithm;
use crate::kernel::Times;
use crate::params::{self, beam as settings};

/// One series of passes for each thread, each with another variant of the guide.
pub(super) struct BeamSearch<W> {
    runs: Vec<Run<W>>,
    memory: usize,
}

impl<W: Word> Search<Times<W>> for BeamSearch<W> {
    fn profile() -> Profile {
        let memory_percent = params::memory::BEAM_SEARCH;
        Profile { algorithm: Algorithm::BeamSearch, kind: Permutation, memory_percent }
    }

    fn new(_: &Times<W>, memory: usize) -> Self {
        Self { runs: Vec::new(), memory }
    }

    fn demand(&self, round: &Round<'_, Times<W>>) -> Demand {
        let least_bytes = Pass::fixed_bytes(round.times) + Pass::bytes_per_node(round.times);
        Demand { share: share(round), most_threads: self.memory / least_bytes }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, Times<W>>,
        threads: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        while self.runs.len() < threads {
            self.runs.push(Run::new(self.runs.len()));
        }
        let bytes = (self.memory / round.threads).saturating_sub(Pass::fixed_bytes(round.times));
        let most_width = (bytes / Pass::bytes_per_node(round.times)).clamp(1, settings::MOST_WIDTH);
        let task = |run: &'a mut Run<W>| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| run.advance(round, most_width, incumbent, meter))
        };
        self.runs.iter_mut().take(threads).map(task).collect()
    }

    fn conclude(&mut self, upper_bound: u64, statistics: &mut Statistics) -> u64 {
        statistics.beam_is_improving =
            self.runs.iter().any(|run| run.passes_in_vain < settings::MOST_PASSES_IN_VAIN);
        if self.runs.iter().any(|run| run.has_proved) { upper_bound } else { 0 }
    }
}

/// Its part of the work of the two permutation heuristics.
pub(super) fn share<W>(round: &Round<'_, Times<W>>) -> f64 {
    settings::share(round.statistics.beam_is_improving, is_close(round))
}

/// See [`settings::CLOSE_GAP`].
fn is_close<W>(round: &Round<'_, Times<W>>) -> bool {
    !round.statistics.times_are_job_correlated
        && gap(round.upper_bound as f64, round.lower_bound as f64) <= settings::CLOSE_GAP
}

/// Passes of growing width.
struct Run<W> {
    pass: Option<Pass<W>>,
    width: usize,
    /// The variant of the guide. One that beats the incumbent gets the next pass too.
    variant: usize,
    /// The passes since one last beat the incumbent.
    passes_in_vain: u32,
    has_proved: bool,
}

impl<W: Word> Run<W> {
    fn new(variant: usize) -> Self {
        Self { pass: None, width: 1, variant, passes_in_vain: 0, has_proved: false }
    }

    /// Runs passes until one is a proof, the incumbent reaches the bound, or the meter runs out.
    fn advance(
        &mut self,
        round @ Round { times, lower_bound, .. }: Round<'_, Times<W>>,
        most_width: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        while !self.has_proved && incumbent.upper_bound(Permutation) > lower_bound {
            let pass = self.pass.get_or_insert_with(|| {
                meter.spend(settings::SETUP_WORK_PER_OPERATION * times.operations() as u64);
                let guide = Guide::new(times, incumbent.upper_bound(Permutation), self.variant);
                Pass::new(times, self.width, guide)
            });
            let before = incumbent.makespan(Permutation);
            let Some(coverage) = pass.run(times, incumbent, meter) else { return };
            if incumbent.makespan(Permutation) < before {
                self.passes_in_vain = 0;
            } else {
                self.passes_in_vain += 1;
                self.variant += 1;
            }
            self.width = settings::next_width(self.width, is_close(&round)).min(most_width);
            (self.pass, self.has_proved) = (None, coverage == Coverage::Complete);
        }
    }
}
