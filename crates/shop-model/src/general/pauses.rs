//! Two clocks, of which one stands still now and then.
//!
//! Work stands still during a closure, and working time stands still over a weekend. In both cases
//! the time that has *elapsed* is the time that was *worked* plus the pauses so far.

use super::Clock;

/// Pauses that do not overlap, in order.
#[derive(Clone, Debug, Default)]
pub struct Pauses<T>(Vec<Pause<T>>);

#[derive(Clone, Debug)]
struct Pause<T> {
    /// The time that was worked before it.
    worked: T,
    /// The time that has elapsed at its end.
    end: T,
}

impl<T: Clock> Pauses<T> {
    /// Takes the start and the end of each in elapsed time, by ascending start. They may overlap.
    pub(super) fn from_spans(spans: impl Iterator<Item = [T; 2]>) -> Self {
        let mut pauses = Self(Vec::new());
        for [start, end] in spans.filter(|[start, end]| start < end) {
            match pauses.0.last_mut() {
                Some(last) if start <= last.end => last.end = end.later(last.end.copy()),
                _ => pauses.0.push(Pause { worked: pauses.worked(&start), end }),
            }
        }
        pauses
    }

    /// Takes the worked time at which each comes and its length, by ascending time.
    pub(super) fn from_breaks(breaks: impl Iterator<Item = [T; 2]>) -> Self {
        let mut paused = T::default();
        Self::from_spans(breaks.map(|[worked, length]| {
            let start = worked.plus(&paused);
            paused = length.copy().plus(&paused);
            [start.copy(), start.plus(&length)]
        }))
    }

    /// Whether there is no pause.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The time that has been worked when so much has elapsed.
    pub fn worked(&self, elapsed: &T) -> T {
        let (over, later) = self.0.split_at(self.0.partition_point(|pause| pause.end <= *elapsed));
        let unbroken = match over.last() {
            Some(last) => elapsed.copy().minus(&last.end).plus(&last.worked),
            None => elapsed.copy(),
        };
        later.first().map_or(unbroken.copy(), |next| unbroken.min(next.worked.copy()))
    }

    /// The least time that must elapse for so much to be worked.
    pub fn elapsed(&self, worked: &T) -> T {
        self.after(self.0.partition_point(|pause| pause.worked < *worked), worked)
    }

    /// The end of the pause in which a moment lies, or the moment itself if it lies in none.
    pub fn resumed(&self, elapsed: &T) -> T {
        self.most_elapsed(&self.worked(elapsed))
    }

    /// The most time that can elapse before more than so much is worked.
    pub(super) fn most_elapsed(&self, worked: &T) -> T {
        self.after(self.0.partition_point(|pause| pause.worked <= *worked), worked)
    }

    /// The worked times at which pauses come, from `first` to `last`.
    pub(super) fn between(&self, first: &T, last: &T) -> impl Iterator<Item = &T> + use<'_, T> {
        let up_to_last = &self.0[..self.0.partition_point(|pause| pause.worked <= *last)];
        let skipped = up_to_last.partition_point(|pause| pause.worked < *first);
        up_to_last[skipped..].iter().map(|pause| &pause.worked)
    }

    /// The elapsed time for some worked time that comes after so many pauses.
    fn after(&self, pauses: usize, worked: &T) -> T {
        match self.0[..pauses].last() {
            Some(last) => worked.copy().minus(&last.worked).plus(&last.end),
            None => worked.copy(),
        }
    }
}
