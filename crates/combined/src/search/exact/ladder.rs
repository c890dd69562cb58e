//! Thresholds that rise from the lower bound to the best plan.

use std::sync::Arc;

use super::Paths;
use crate::search::field::Field;

/// Levels that take less work than this say nothing about how the work grows.
const SLIGHT: u64 = 50_000;

/// Runs the enumeration for one threshold after another. Each that is cleared is a proven bound.
///
/// The steps aim to triple the work from level to level, so that all levels before the last cost
/// about half as much as it does.
#[derive(Default)]
pub(in crate::search) struct Ladder {
    /// The field of the level under way, which keeps it even when there is a newer one.
    field: Option<Arc<Field>>,
    threshold: u64,
    pieces: Vec<Paths>,
    step: f64,
    /// The work of this level so far, and of the one before.
    work: u64,
    last_work: u64,
}

impl Ladder {
    /// Up to `count` pieces to run, with their field and threshold. It starts a level if need be.
    pub(in crate::search) fn pieces(
        &mut self,
        newest: &Arc<Field>,
        (floor, ceiling): (u64, u64),
        count: usize,
        memory: usize,
    ) -> impl Iterator<Item = (&mut Paths, &Field, u64)> {
        if self.threshold <= floor {
            self.pieces.clear();
        } else if self.is_stuck() && self.threshold > floor + 1 && !self.pieces.is_empty() {
            // A lower level at least raises the bound.
            self.step = (self.threshold - floor) as f64 / 3.0;
            self.pieces.clear();
        }
        if self.pieces.is_empty() && count > 0 {
            let gap = (ceiling.min(newest.ceiling) - floor) as f64;
            self.step = self
                .step
                .max(if self.field.is_none() { gap / 16.0 } else { gap / 1000.0 })
                .max(1.0);
            // A level just short of the end would be as good as done twice.
            let step =
                if gap <= 2.0 * self.step && self.work > SLIGHT { gap } else { self.step.min(gap) };
            self.threshold = (floor + step.ceil() as u64).min(newest.ceiling);
            (self.last_work, self.work) = (self.work, 0);
            self.pieces.push(Paths::new(newest, memory));
            self.field = Some(Arc::clone(newest));
        }
        while self.pieces.len() < count {
            let sizes = self.pieces.iter_mut().filter_map(|piece| Some((piece.size()?, piece)));
            let Some((_, largest)) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let half = largest.split();
            self.pieces.push(half);
        }
        let (field, threshold) = (self.field.as_deref(), self.threshold);
        self.pieces.iter_mut().take(count).filter_map(move |piece| Some((piece, field?, threshold)))
    }

    /// Ends a round in which the pieces did `work`. Returns the bound that the level has proved.
    pub(in crate::search) fn conclude(&mut self, work: u64) -> u64 {
        let Some(field) = self.field.as_ref().filter(|_| !self.pieces.is_empty()) else { return 0 };
        self.work += work;
        self.pieces.retain(|piece| !piece.is_done());
        if self.pieces.is_empty() {
            let growth = (self.work + SLIGHT) as f64 / (self.last_work + SLIGHT) as f64;
            self.step *= (2.0 / (growth - 1.0).max(0.1)).sqrt().clamp(0.5, 2.0);
        } else {
            // Where there are more pieces than threads, they take turns.
            self.pieces.rotate_left(1);
        }
        self.pieces.iter().map(|piece| piece.floor(field)).fold(self.threshold, u64::min)
    }

    /// Whether the level under way has cost far more than the one before.
    pub(in crate::search) fn is_stuck(&self) -> bool {
        self.work > 20_000_000 + 30 * self.last_work
    }

    /// Whether a path cannot be settled for lack of memory.
    pub(in crate::search) fn is_starved(&self) -> bool {
        self.pieces.iter().any(|piece| piece.starved)
    }
}
