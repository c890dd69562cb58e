//! The values of each job that its instance does not take until it is whole.

use std::iter::repeat_n;

use pathshop_table_reader::Slots;

/// Each list has an item for each job, or is empty where the jobs have no such value.
#[derive(Default)]
pub(crate) struct PerJob {
    /// How much each job has of what `--split` cuts it by.
    pub(crate) amounts: Vec<f64>,
    pub(super) due_dates: Vec<Option<f64>>,
    pub(super) priorities: Vec<f64>,
    /// They are days where `--lag-days` gives them, and else in the unit of the times.
    pub(super) calendar_lags: Vec<Vec<f64>>,
}

impl PerJob {
    /// Adds the next job, from the values of its row.
    #[inline]
    pub(crate) fn push(&mut self, slots: &Slots, values: &[f64]) {
        let value = |slot: Option<usize>| slot.map(|slot| values[slot]);
        self.amounts.extend(value(slots.split));
        self.due_dates.extend(value(slots.due).map(|due| due.is_finite().then_some(due)));
        self.priorities.extend(value(slots.priority));
        self.calendar_lags.extend(slots.calendar_lags(values));
    }

    /// The values of the pieces, where each job is cut into so many.
    pub(crate) fn of_pieces(self, counts: &[usize]) -> Self {
        fn repeated<T: Clone>(values: Vec<T>, counts: &[usize]) -> Vec<T> {
            values
                .into_iter()
                .zip(counts)
                .flat_map(|(value, &count)| repeat_n(value, count))
                .collect()
        }
        Self {
            amounts: Vec::new(),
            due_dates: repeated(self.due_dates, counts),
            priorities: repeated(self.priorities, counts),
            calendar_lags: repeated(self.calendar_lags, counts),
        }
    }
}
