//! Work that pauses during closures, and lags that run on through the breaks of the calendar.

use bigdecimal::{BigDecimal, Zero};
use shop_model::Jobs;

use super::exact::decimal;
use super::instant::Instant;

/// The closures of one stage in order, with those that overlap joined.
#[derive(Clone, Default)]
pub(super) struct Closures(Vec<Closed>);

#[derive(Clone)]
struct Closed {
    end: BigDecimal,
    /// For how long the stage has been open before this closure.
    open_before: BigDecimal,
}

impl Closures {
    /// Those of each stage.
    pub(super) fn of(jobs: &Jobs) -> Vec<Self> {
        let (mut all, mut spans) =
            (vec![Self::default(); jobs.machines()], jobs.closures().to_vec());
        spans.sort_by(|one, other| one.start.total_cmp(&other.start));
        for span in spans {
            let (closures, [start, end]) =
                (&mut all[span.machine], [span.start, span.end].map(decimal));
            match closures.0.last_mut() {
                Some(last) if start <= last.end => last.end = end.max(last.end.clone()),
                _ => closures.0.push(Closed { end, open_before: closures.open_until(&start) }),
            }
        }
        all
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// When work of this length is done. Work of no length passes at once, even during a closure.
    pub(super) fn end_of_work(&self, start: &Instant, time: f64) -> Instant {
        let unbroken = start.plus(time);
        if self.is_empty() || time == 0.0 {
            return unbroken;
        }
        let open = self.open_until(&start.exact) + decimal(time);
        let end = match self.0[..self.0.partition_point(|it| it.open_before < open)].last() {
            Some(last) => open - &last.open_before + &last.end,
            None => open,
        };
        if end == unbroken.exact { unbroken } else { start.following(end) }
    }

    /// For how long the stage has been open at a time.
    fn open_until(&self, time: &BigDecimal) -> BigDecimal {
        let (over, to_come) = self.0.split_at(self.0.partition_point(|it| it.end <= *time));
        let open = over.last().map_or(time.clone(), |last| time - &last.end + &last.open_before);
        match to_come.first() {
            Some(next) => open.min(next.open_before.clone()),
            None => open,
        }
    }
}

/// The breaks of the calendar in order. They take no working time.
pub(super) struct Breaks {
    /// The working time at which each comes.
    times: Vec<BigDecimal>,
    /// The length of all breaks before each, and then of all.
    passed: Vec<BigDecimal>,
    /// The calendar time at which each ends.
    ends: Vec<BigDecimal>,
}

impl Breaks {
    pub(super) fn of(jobs: &Jobs) -> Self {
        let mut breaks =
            Self { times: Vec::new(), passed: vec![BigDecimal::zero()], ends: Vec::new() };
        for [time, length] in jobs.breaks().map(|pair| pair.map(decimal)) {
            let passed = &breaks.passed[breaks.times.len()] + length;
            breaks.ends.push(&time + &passed);
            breaks.times.push(time);
            breaks.passed.push(passed);
        }
        breaks
    }

    /// The working time at which a lag above zero is over. A break at its very start counts towards it.
    pub(super) fn end_of_lag(&self, start: &Instant, lag: f64) -> Instant {
        let before = self.times.partition_point(|time| *time < start.exact);
        let in_the_calendar = &start.exact + &self.passed[before] + decimal(lag);
        let over = self.ends.partition_point(|end| *end < in_the_calendar);
        let end = in_the_calendar - &self.passed[over];
        start.following(match self.times.get(over) {
            Some(next) => end.min(next.clone()),
            None => end,
        })
    }
}
