//! Lags in calendar days, and the breaks in the work that they run through.

use pathshop_message::{Result, fault, hint};
use pathshop_model::{Calendar, Instance};
use pathshop_table_reader::{Entry, Reading};
use ticks::Exact;

use super::time;

/// The breaks of at most this many working days are listed, which is a hundred years of five-day weeks.
const MOST_DAYS: f64 = 26_100.0;
/// The breaks reach this many working days past any plan, for an instance that is planned again later.
const SPARE_DAYS: f64 = 261.0;

/// Gives the jobs their `lags`: those of `--lag-days` with the breaks of the calendar, or else the
/// file's with its own `breaks`.
pub(super) fn apply<'a>(
    instance: Instance,
    mut lags: Vec<Vec<f64>>,
    breaks: impl Iterator<Item = &'a Entry>,
    calendar: Option<&Calendar>,
    reading: &Reading,
) -> Result<Instance> {
    if lags.is_empty() {
        return Ok(instance);
    }
    let breaks = if reading.options.lag_days.is_empty() {
        let pair = |entry: &Entry| Ok([time(entry.get("at"))?, time(entry.get("length"))?]);
        let placed =
            |entry: &Entry| Result::map_err(pair(entry), |it: crate::Error| it.at(&entry.place));
        breaks.map(placed).collect::<Result<_>>()?
    } else {
        let calendar = calendar.ok_or_else(|| {
            let flag = hint!("start-date");
            fault!("calendar days need a calendar; give its first day with {}", flag)
                .at(hint!("lag-days"))
        })?;
        let day = Exact::of(calendar.calendar_day());
        lags.iter_mut().flatten().for_each(|lag| *lag = Exact::of(*lag).times(day).to_f64());
        let days = 2.0 * latest_end(&instance, &lags) / calendar.day_length() + SPARE_DAYS;
        calendar.breaks(days.min(MOST_DAYS) * calendar.day_length())
    };
    Ok(instance.with_conditions(|jobs| jobs.with_calendar_lags(lags, breaks))?)
}

/// A time by which any plan without needless waits has ended. It lets each job run alone, once all
/// are released and all closures are over.
fn latest_end(instance: &Instance, calendar_lags: &[Vec<f64>]) -> f64 {
    let jobs = instance.jobs();
    let releases = (0..jobs.len()).map(|job| jobs.release(job));
    let start = releases.chain(jobs.closures().iter().map(|it| it.end)).chain(jobs.now());
    let setup = jobs.setups().map(|setup| setup.time).fold(0.0, f64::max);
    let alone = |(job, lags): (usize, &Vec<f64>)| {
        let stage = |machine| setup + jobs.time(job, machine) + jobs.lag(job, machine);
        (0..jobs.machines()).map(stage).chain(lags.iter().copied()).sum::<f64>()
    };
    start.fold(0.0, f64::max) + calendar_lags.iter().enumerate().map(alone).sum::<f64>()
}
