//! What the searches keep for each kind of schedule.

use std::ops::{Index, IndexMut};

use shop_model::scaled::ScheduleKind;
use ticks::Table;

use crate::kernel::horizon;
use crate::params;

/// The largest number that the searches for a kind of schedule must hold for these jobs.
pub(crate) fn horizon_for(kind: ScheduleKind, table: &Table) -> u64 {
    // The failure-directed search adds a whole machine's work to a head.
    let is_doubled = kind == ScheduleKind::NonPermutation
        && params::failure_directed::SETTINGS.suits(table.rows(), table.columns());
    horizon(table) * if is_doubled { 2 } else { 1 }
}

/// A value for each kind of schedule.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ByKind<T> {
    pub(crate) permutation: T,
    pub(crate) non_permutation: T,
}

impl<T> ByKind<T> {
    pub(crate) fn from_fn(value: impl Fn(ScheduleKind) -> T) -> Self {
        Self {
            permutation: value(ScheduleKind::Permutation),
            non_permutation: value(ScheduleKind::NonPermutation),
        }
    }
}

impl<T> Index<ScheduleKind> for ByKind<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, kind: ScheduleKind) -> &T {
        match kind {
            ScheduleKind::Permutation => &self.permutation,
            ScheduleKind::NonPermutation => &self.non_permutation,
        }
    }
}

impl<T> IndexMut<ScheduleKind> for ByKind<T> {
    fn index_mut(&mut self, kind: ScheduleKind) -> &mut T {
        match kind {
            ScheduleKind::Permutation => &mut self.permutation,
            ScheduleKind::NonPermutation => &mut self.non_permutation,
        }
    }
}
