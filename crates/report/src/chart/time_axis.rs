//! The labels of an axis of time.

use pathshop_model::{Calendar, Date};

use crate::view::View;
use crate::{dates, figures};

/// The steps between ticks within a day, in minutes of work.
const MINUTES: [f64; 8] = [1.0, 5.0, 15.0, 30.0, 60.0, 120.0, 240.0, 480.0];
/// The steps between ticks in weeks, and in months.
const WEEKS: [u64; 2] = [1, 2];
const MONTHS: [u32; 13] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000];
/// The number of days in a month, on average.
const MONTH: f64 = 30.44;
/// Holidays draw ticks together. One that comes nearer than this share of its room is left out.
const LEAST_ROOM: f64 = 0.7;

type Ticks = Vec<(f64, String)>;

/// At most about `most` times from 0 to `span` with their labels. Where the plan is dated, they are
/// the starts of years, months, weeks or days, or times on the clock, and else round numbers.
pub(super) fn ticks(view: &View, span: f64, most: f64) -> Ticks {
    let Some((calendar, days)) = view.calendar().and_then(|it| Some((it, it.dates(0.0, span)?)))
    else {
        return figures::ticks(0.0, span, most);
    };
    let mut ticks = on_the_clock(calendar, span, most).unwrap_or_else(|| {
        let is_daily = span / calendar.day_length() <= most;
        if is_daily { of_days(calendar, days, 1, |_| true) } else { coarse(calendar, days, most) }
    });
    let mut last = f64::NEG_INFINITY;
    ticks.retain(|&(time, _)| {
        let has_room = (0.0..=span).contains(&time) && time - last >= LEAST_ROOM * span / most;
        last = if has_room { time } else { last };
        has_room
    });
    ticks
}

/// Ticks that part each working day evenly, where there is a clock and room for several a day.
fn on_the_clock(calendar: &Calendar, span: f64, most: f64) -> Option<Ticks> {
    let day = calendar.day_length();
    let minute = 60.0 * day / calendar.day_seconds().filter(|_| calendar.has_clock())?;
    let step = MINUTES.iter().map(|minutes| minutes * minute).find(|step| step * most >= span)?;
    let each_day = Some((day / step + 1.0 - LEAST_ROOM) as u32).filter(|&count| count > 1)?;
    let tick = |count: u32| {
        let time = f64::from(count / each_day) * day + f64::from(count % each_day) * step;
        let [moment, _] = calendar.moments(time, time).filter(|_| time <= span)?;
        let (day, clock) = (dates::day_and_month(moment.date()), dates::clock(calendar, moment));
        Some((time, if count.is_multiple_of(each_day) { format!("{day}, {clock}") } else { clock }))
    };
    Some((0..).map_while(tick).collect())
}

/// The starts of weeks or of months.
fn coarse(calendar: &Calendar, days @ [first, last]: [Date; 2], most: f64) -> Ticks {
    let least = (last.number() - first.number()) as f64 / most;
    if let Some(&weeks) = WEEKS.iter().find(|&&weeks| 7.0 * weeks as f64 >= least) {
        // The week starts on Monday, or before it where the work does, as from Sunday to Thursday.
        let earlier = (1..=7).find(|back| !calendar.week().holds(7 - back)).map_or(0, |it| it - 1);
        return of_days(calendar, days, weeks as usize, |day| (day + earlier).is_multiple_of(7));
    }
    let fits = |&months: &u32| f64::from(months) * MONTH >= least;
    let step = MONTHS.into_iter().find(fits).unwrap_or(MONTHS[MONTHS.len() - 1]);
    let count = |date: Date| u32::from(date.parts().0) * 12 + u32::from(date.parts().1) - 1;
    let tick = |months: u32| {
        let date = Date::new((months / 12) as u16, (months % 12 + 1) as u8, 1)?;
        let label = if step < 12 { dates::month_and_year(date) } else { (months / 12).to_string() };
        Some((calendar.morning(date), label))
    };
    (count(first)..=count(last)).filter(|it| it.is_multiple_of(step)).filter_map(tick).collect()
}

/// Every so many of the chosen days. The first of each year says which that is.
fn of_days(
    calendar: &Calendar,
    [first, last]: [Date; 2],
    step: usize,
    is_chosen: impl Fn(u64) -> bool,
) -> Ticks {
    let chosen = (first.number()..=last.number()).filter(|&day| is_chosen(day)).step_by(step);
    let (mut ticks, mut year) = (Ticks::new(), 0);
    for date in chosen.filter_map(Date::from_number) {
        let time = calendar.morning(date);
        // A day without work stands for the next working day, whose tick it is.
        let Some([date, _]) = calendar.dates(time, time) else { break };
        let is_new_year = std::mem::replace(&mut year, date.parts().0) != year;
        ticks.push((time, if is_new_year { dates::day(date) } else { dates::day_and_month(date) }));
    }
    ticks
}
