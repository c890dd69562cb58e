//! The first schedules and bounds, as steps that go on wherever a meter has paused them.
//!
//! A search that is part of a larger one starts with what is left of a round. So no step may be
//! given up just because that round has ended.

use std::collections::VecDeque;

use anytime::search::Meter;

use super::{ByKind, Incumbent, ScheduleKind};

/// The best schedules and the best lower bounds so far.
#[derive(Clone)]
pub(crate) struct Known {
    pub(crate) incumbent: Incumbent,
    pub(crate) lower_bounds: ByKind<u64>,
}

/// A step returns whether it is done. If it is not, it is called again in the next round.
type Step<I> = Box<dyn FnMut(&I, &mut Known, &mut Meter<'_>) -> bool + Send>;

/// The steps that a portfolio takes before its searches get their first turn.
pub(crate) struct Opening<I>(VecDeque<Step<I>>);

impl<I> Opening<I> {
    pub(crate) fn new() -> Self {
        Self(VecDeque::new())
    }

    /// Adds a step that looks at the meter by itself, and returns whether it is done.
    pub(super) fn then(
        &mut self,
        step: impl FnMut(&I, &mut Known, &mut Meter<'_>) -> bool + Send + 'static,
    ) {
        self.0.push_back(Box::new(step));
    }

    /// Adds a step that cannot be taken up again. Once it has begun, it gets up to `quota` work.
    pub(super) fn then_at_once(
        &mut self,
        quota: u64,
        step: impl Fn(&I, &mut Known, &mut Meter<'_>) + Send + 'static,
    ) {
        self.then(move |instance, known, meter| {
            let may_begin = meter.running();
            if may_begin {
                meter.without_pause(quota, |meter| step(instance, known, meter));
            }
            may_begin
        });
    }

    pub(super) fn is_over(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes steps until all are done or the meter says to pause.
    pub(super) fn advance(&mut self, instance: &I, known: &mut Known, meter: &mut Meter<'_>) {
        while self.0.front_mut().is_some_and(|step| step(instance, known, meter)) {
            self.0.pop_front();
        }
        let ByKind { permutation, non_permutation } = &mut known.lower_bounds;
        *permutation = (*permutation).max(*non_permutation);
    }
}

impl Known {
    /// Whether a schedule of this kind may still lie below the incumbent and the cut-off.
    pub(crate) fn is_open(&self, kind: ScheduleKind) -> bool {
        self.lower_bounds[kind] < self.incumbent.upper_bound(kind)
    }

    /// Keeps a bound for a kind of schedule if it is higher.
    pub(crate) fn raise_bound(&mut self, kind: ScheduleKind, bound: u64) {
        self.lower_bounds[kind] = self.lower_bounds[kind].max(bound);
    }
}
