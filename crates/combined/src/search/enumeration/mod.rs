//! Threshold search: every path whose role bound lies under a rising threshold, each with its flow shop.
//!
//! Once no path under a threshold has a schedule below it, the threshold is a lower bound. Until
//! then, the least bound of what is still open is one. This is iterative deepening (Korf, 1985) with
//! the flow shop solver at the leaves. The thresholds aim to triple the work from level to level, so
//! that all levels before the last cost about half as much as it does. A path whose flow shop
//! proves hard leaves the levels for the [`hard_paths`], which take turns with them.

mod hard_paths;
mod path_tree;
mod piece;

use std::sync::Arc;

use anytime::search::{Meter, Task, gap};
use fastrand::Rng;
use ordered_float::OrderedFloat;

use self::hard_paths::HardPaths;
pub(super) use self::path_tree::PathTree;
use self::piece::{Level, Piece};
use super::{Demand, Incumbent, ReducedGraph, Round, Search};
use crate::params::enumeration as params;

#[derive(Default)]
pub(super) struct ThresholdSearch {
    /// The graph of the level under way, which keeps it even when there is a newer one.
    reduced: Option<Arc<ReducedGraph>>,
    threshold: u64,
    /// What is left of the level, in pieces for the threads; empty between levels.
    pieces: Vec<Piece>,
    /// How far above the lower bound the next threshold lies.
    step: f64,
    /// The work of this level so far, and of the one before.
    work: u64,
    last_work: u64,
    /// The bytes for the pieces.
    memory: usize,
    /// Apart from the hard paths, no plan is below both this and the incumbent.
    level_bound: u64,
    hard_paths: HardPaths,
    /// A path is hard if it takes more work than this in a level that leaves at most this gap.
    hard_work: u64,
    hard_gap: f64,
    /// The work that the hard paths are owed, and whether the round under way is theirs.
    owed: f64,
    is_their_turn: bool,
}

impl ThresholdSearch {
    pub(super) fn new(memory: usize) -> Self {
        Self {
            memory: memory / 2,
            hard_paths: HardPaths::new(memory / 2),
            hard_work: params::HARD_WORK,
            hard_gap: params::HARD_GAP,
            ..Self::default()
        }
    }

    /// A search that takes a path for hard as soon as its first round has not settled it.
    #[cfg(test)]
    pub(super) fn impatient(memory: usize) -> Self {
        Self { hard_work: 0, hard_gap: 1.0, ..Self::new(memory) }
    }

    #[cfg(test)]
    pub(super) fn has_met_hard_paths(&self) -> bool {
        !self.hard_paths.known().is_empty()
    }

    /// The bound that the next level starts from.
    fn floor(&self, round: &Round<'_>) -> u64 {
        self.level_bound.max(round.lower_bound)
    }

    /// Whether a level can still add something.
    fn has_levels_left(&self, round: &Round<'_>) -> bool {
        self.floor(round) < round.upper_bound.min(round.reduced.upper_bound)
    }

    /// Decides whether the hard paths or the levels get the round.
    fn choose_turn(&mut self, round: &Round<'_>) {
        // A deleted path may have stood in for one that it dominates, so the levels must look again.
        if round.has_all_plans() && self.hard_paths.forget_deleted(round) {
            (self.level_bound, self.pieces) = (0, Vec::new());
        }
        self.is_their_turn =
            !self.hard_paths.is_empty() && (self.owed > 0.0 || !self.has_levels_left(round));
    }

    /// Whether the level under way has cost far more than the one before.
    fn is_stuck(&self) -> bool {
        !self.pieces.is_empty()
            && self.work > params::STUCK_WORK + params::STUCK_GROWTH * self.last_work
    }

    /// Whether it is stuck, or the gap is so many steps wide that their work could never be done.
    fn is_far_from_proof(&self, round: &Round<'_>) -> bool {
        self.is_stuck() || self.last_work > params::STUCK_WORK && !self.has_few_levels_left(round)
    }

    fn has_few_levels_left(&self, round: &Round<'_>) -> bool {
        let gap = round.upper_bound.saturating_sub(self.floor(round));
        gap as f64 <= params::MOST_LEVELS * self.step.max(1.0)
    }

    /// Drops a level that another search has passed, that has a far smaller graph by now, or that is
    /// too high to finish.
    fn abandon_useless_level(&mut self, round: &Round<'_>) {
        let (lower_bound, arcs) = (self.floor(round), round.reduced.graph.arc_count() as f64);
        let is_outdated = |own: &Arc<ReducedGraph>| {
            arcs < params::WORTH_RESTARTING * own.graph.arc_count() as f64
        };
        if self.threshold <= lower_bound || self.reduced.as_ref().is_some_and(is_outdated) {
            self.pieces.clear();
        } else if self.is_stuck() && self.threshold > lower_bound + 1 {
            // A lower level at least raises the bound.
            self.step = (self.threshold - lower_bound) as f64 / params::RETREAT;
            self.pieces.clear();
        }
    }

    fn start_level(&mut self, round: &Round<'_>) {
        let highest = round.upper_bound.min(round.reduced.upper_bound);
        let gap = (highest - self.floor(round)) as f64;
        let least_share =
            if self.reduced.is_none() { params::FIRST_STEP } else { params::LEAST_STEP };
        self.step = self.step.max(least_share * gap).max(1.0);
        // A level just short of the end would be as good as done twice.
        let is_near_end = gap <= 2.0 * self.step && self.work > params::SLIGHT_WORK;
        let step = if is_near_end { gap } else { self.step };
        self.threshold = self.floor(round).saturating_add(step.ceil() as u64).min(highest);
        (self.last_work, self.work) = (self.work, 0);
        self.pieces.push(Piece::new(round.instance, round.reduced, self.memory / round.threads));
        self.reduced = Some(Arc::clone(round.reduced));
    }

    /// Ends a round of the level under way.
    fn conclude_level(&mut self, work: u64) {
        let reduced = self.reduced.as_ref().expect("a level is under way");
        self.work += work;
        for piece in &mut self.pieces {
            while self.hard_paths.has_room()
                && let Some((jobs, lower_bound)) = piece.take_hard_path()
            {
                self.hard_paths.add(jobs, lower_bound);
            }
        }
        self.pieces.retain(|piece| !piece.is_done());
        if self.pieces.is_empty() {
            // The step stays as it is where the work has tripled, and changes by at most a factor of 2.
            let growth = (self.work + params::SLIGHT_WORK) as f64
                / (self.last_work + params::SLIGHT_WORK) as f64;
            self.step *= ((params::GROWTH - 1.0) / (growth - 1.0).max(0.1)).sqrt().clamp(0.5, 2.0);
        } else {
            // Where there are more pieces than threads, they take turns.
            self.pieces.rotate_left(1);
        }
        let bounds = self.pieces.iter().map(|piece| piece.lower_bound(reduced));
        self.level_bound = self.level_bound.max(bounds.fold(self.threshold, u64::min));
    }

    /// Halves the largest piece until there are `count`, or none can be halved.
    fn split_into(&mut self, count: usize) {
        while self.pieces.len() < count {
            let sizes = self.pieces.iter_mut().filter_map(|piece| Some((piece.size()?, piece)));
            let Some((_, largest)) = sizes.max_by_key(|(size, _)| OrderedFloat(*size)) else {
                break;
            };
            let half = largest.split();
            self.pieces.push(half);
        }
    }
}

impl Search for ThresholdSearch {
    fn demand(&self, round: &Round<'_>) -> Demand {
        // Another search has a better bound than the flow shop solver has reached on some path.
        let is_outdone = round.is_behind && self.hard_paths.lower_bound() < round.lower_bound;
        let share = if !self.can_prove(round) || round.is_one_path_left {
            0.0
        } else if round.is_bound_stalled && round.is_stagnating && self.has_few_levels_left(round) {
            // The search that raised the bound last is no more likely to close the last ticks.
            if is_outdone { params::OUTDONE_ENDGAME_SHARE } else { params::ENDGAME_SHARE }
        } else if !self.has_levels_left(round) && !is_outdone {
            // Only the hard paths can hold a better plan.
            params::ENDGAME_SHARE
        } else if self.is_stuck() && !round.is_stagnating
            || round.is_behind && self.is_far_from_proof(round)
        {
            params::STUCK_SHARE
        } else if round.is_stagnating && !round.is_behind && !self.is_stuck() {
            if self.is_far_from_proof(round) {
                params::DISTANT_SHARE
            } else {
                params::LEADING_SHARE
            }
        } else {
            params::SHARE
        };
        // A new level is split before it runs; one under way may be down to a single hard path.
        let divisible = self.pieces.is_empty()
            || self.pieces.iter().any(|piece| piece.size().is_some())
            || self.owed > 0.0 && !self.hard_paths.is_empty();
        Demand { share, most_threads: if divisible { round.threads } else { self.pieces.len() } }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        threads: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        self.choose_turn(&round);
        if self.is_their_turn {
            return self.hard_paths.tasks(round, threads);
        }
        self.abandon_useless_level(&round);
        if self.pieces.is_empty() {
            self.start_level(&round);
        }
        self.split_into(threads);
        let is_near = gap(round.upper_bound as f64, self.threshold as f64) <= self.hard_gap;
        let level = Level {
            instance: round.instance,
            reduced: self.reduced.as_deref().expect("a level is under way"),
            threshold: self.threshold,
            known: self.hard_paths.known(),
            hard_work: if is_near { self.hard_work } else { u64::MAX },
        };
        let task = |piece: &'a mut Piece| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| piece.run(level, incumbent, meter))
        };
        self.pieces.iter_mut().take(threads).map(task).collect()
    }

    /// With fewer hard paths than threads, one of them gets all.
    fn run_whole_round(
        &mut self,
        round: Round<'_>,
        incumbent: &mut Incumbent,
        meters: &mut [Meter<'_>],
    ) -> bool {
        self.choose_turn(&round);
        let is_wanted = self.is_their_turn && self.hard_paths.len() < meters.len();
        if is_wanted {
            self.hard_paths.advance_one(&round, incumbent, meters);
        }
        is_wanted
    }

    fn conclude(&mut self, work: u64) -> u64 {
        if self.is_their_turn {
            self.hard_paths.conclude();
            self.owed = (self.owed - work as f64).max(-(work as f64));
        } else {
            let holds_bound = self.hard_paths.lower_bound() < self.level_bound;
            let factor = if holds_bound {
                params::HARD_WORK_AT_BOUND
            } else {
                params::HARD_WORK_ABOVE_BOUND
            };
            self.owed = self.owed.min(0.0) + factor * work as f64;
            self.conclude_level(work);
        }
        self.level_bound.min(self.hard_paths.lower_bound())
    }

    fn can_prove(&self, round: &Round<'_>) -> bool {
        round.lower_bound < round.reduced.upper_bound && !self.hard_paths.is_out_of_memory()
    }
}
