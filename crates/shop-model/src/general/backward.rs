//! The timing of one operation read backwards, and the starts at which it changes its form.

use super::{Clock, GeneralShop};

impl<T: Clock> GeneralShop<T> {
    /// The latest start from which an operation ends by this time. There must be one.
    pub(crate) fn latest_start(&self, job: usize, stage: usize, end: &T) -> T {
        match (self.closures(stage), self.time(job, stage)) {
            (closures, time) if closures.is_empty() || time == T::default() => {
                end.copy().minus(&time)
            }
            (closures, time) => closures.most_elapsed(&closures.worked(end).minus(&time)),
        }
    }

    /// The latest end at a stage from which a job may go on by this time. There must be one.
    pub(crate) fn latest_end(&self, job: usize, stage: usize, onward: &T) -> T {
        let (before_lag, breaks) = (onward.copy().minus(&self.lag(job, stage)), &self.site.breaks);
        match self.calendar_lag(job, stage) {
            Some(lag) => before_lag.min(breaks.worked(&breaks.most_elapsed(onward).minus(lag))),
            None => before_lag,
        }
    }

    /// The *breakpoints* of an operation from `first` up to, but without, `last`, in ascending order.
    ///
    /// They are the starts just after which its end, or the end of its lag, jumps ahead or stands
    /// still. From just after one breakpoint up to the next, each of these two times is the later of a
    /// fixed time and the start plus a fixed length.
    pub(crate) fn breakpoints(&self, job: usize, stage: usize, [first, last]: [&T; 2]) -> Vec<T> {
        if first >= last || !self.depends_on_dates() {
            return Vec::new();
        }
        let (closures, breaks) = (self.closures(stage), &self.site.breaks);
        let [first_end, last_end] = [first, last].map(|start| self.end(job, stage, start));
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        for worked in closures.between(&closures.worked(first), &closures.worked(&last_end)) {
            starts.push(closures.elapsed(worked));
            ends.push(closures.elapsed(worked));
        }
        if let Some(lag) = self.calendar_lag(job, stage) {
            for at in breaks.between(&first_end, &self.after_calendar_lag(lag, &last_end)) {
                // A lag that begins after a break lacks it, and one that ends in a break gains nothing.
                let begins = breaks.elapsed(at);
                ends.push(at.copy());
                ends.extend((begins >= *lag).then(|| breaks.worked(&begins.minus(lag))));
            }
        }
        let ends = ends.into_iter().filter(|end| *end >= first_end);
        starts.extend(ends.map(|end| self.latest_start(job, stage, &end)));
        starts.retain(|start| first <= start && start < last);
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    fn calendar_lag(&self, job: usize, stage: usize) -> Option<&T> {
        self.calendar_lags.get(job * self.stages() + stage).filter(|lag| **lag != T::default())
    }
}
