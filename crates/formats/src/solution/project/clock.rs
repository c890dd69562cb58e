//! Time as Project counts it: whole tenths of a minute, and always on the clock.

use std::collections::HashMap;
use std::fmt;
use std::ops::RangeInclusive;

use pathshop_message::{Result, fault, hint};
use pathshop_model::{Calendar, Date, Moment, TimeUnit};

/// Working time in tenths of a minute, counted from the start of the plan.
pub(super) type Tick = i64;

/// The number of seconds in a tick.
pub(super) const TICK: i64 = 6;
/// The number of seconds from one midnight to the next.
pub(super) const DAY: u32 = 86_400;
/// A day of Project has at most so many spans of work.
pub(super) const MOST_SPANS: usize = 5;
/// The years that Project knows.
const YEARS: RangeInclusive<u16> = 1984..=2149;

/// Project's codes for the units in which it shows durations.
const IN_MINUTES: u8 = 3;
const IN_HOURS: u8 = 5;
const IN_DAYS: u8 = 7;

pub(crate) struct Clock {
    /// The plan's own calendar.
    given: Calendar,
    /// The same days with working hours, and with times in seconds.
    pub(super) calendar: Calendar,
    /// The length of a working day.
    pub(super) day: Tick,
    /// The latest time that Project has a date for.
    last: Tick,
    /// The pauses beside those of the calendar, as [`pauses_near`](Self::pauses_near) gives them.
    pauses: HashMap<Tick, [f64; 2]>,
    /// The code of the unit in which Project is to show durations.
    pub(super) format: u8,
}

impl Clock {
    pub(super) fn new(given: &Calendar) -> Result<Self> {
        if !given.dates(0.0, 0.0).is_some_and(|[first, _]| Self::has_date(first)) {
            return Err(fault!(
                "Microsoft Project knows only the years {} to {}; give another {}",
                YEARS.start(),
                YEARS.end(),
                hint!("start-date")
            ));
        }
        let calendar = match given.has_clock() {
            true => given.clone(),
            false => given.clone().working_hours(usual_hours(given).parse().expect("valid spans")),
        };
        let calendar = calendar.time_unit(TimeUnit::Seconds);
        // A night shift of the very last day would run on into the next year.
        let last_day = Date::new(*YEARS.end(), 12, 30).expect("a valid date");
        let clock = Self {
            given: given.clone(),
            day: calendar.day_length() as i64 / TICK,
            last: calendar.evening(last_day).max(0.0) as i64 / TICK,
            pauses: HashMap::new(),
            format: match given.unit() {
                TimeUnit::Days => IN_DAYS,
                TimeUnit::Hours => IN_HOURS,
                _ => IN_MINUTES,
            },
            calendar,
        };
        if clock.work_of_a_day([true; 2]).len() > MOST_SPANS {
            return Err(fault!(
                "a day of Microsoft Project has at most {MOST_SPANS} spans of work, and one across \
                 midnight counts as two; give fewer with {}",
                hint!("working-hours")
            ));
        }
        Ok(clock)
    }

    /// Refuses a plan that ends at this time, if Project has no date for that.
    pub(super) fn reaches(&self, end: f64) -> Result<()> {
        if self.knows(end) {
            return Ok(());
        }
        Err(fault!(
            "the work outlasts the year {}, which is the last that Microsoft Project knows; if the \
             times are hours, give {}",
            YEARS.end(),
            hint!("hours-per-day")
        ))
    }

    pub(super) fn has_date(day: Date) -> bool {
        YEARS.contains(&day.parts().0)
    }

    /// Whether Project has a date for a time of the plan.
    pub(super) fn knows(&self, time: f64) -> bool {
        self.in_ticks(time) <= self.last as f64
    }

    /// Makes [`tick`](Self::tick) treat these times as pauses too.
    pub(super) fn pause_at(&mut self, times: impl Iterator<Item = f64>) {
        for exact in Vec::from_iter(times.map(|time| self.in_ticks(time))) {
            let [first, last] = self.pauses.entry(exact.round() as Tick).or_insert([exact; 2]);
            (*first, *last) = (first.min(exact), last.max(exact));
        }
    }

    /// The tick nearest to a time of the plan, on the same side of every pause in the work. So a start
    /// and an end keep their days. Each time is rounded alone, and no error adds up.
    pub(super) fn tick(&self, time: f64) -> Tick {
        let exact = self.in_ticks(time).clamp(0.0, self.last as f64);
        let nearest = exact.round() as Tick;
        let beside = match self.pauses_near(nearest) {
            Some([first, _]) if exact < first => nearest - 1,
            Some([_, last]) if exact > last => nearest + 1,
            _ => return nearest,
        };
        // Between two pauses that close, times would otherwise change places.
        if self.pauses_near(beside).is_some() { nearest } else { beside }
    }

    /// Where exactly the first and the last of the pauses lie that are nearest to this tick.
    fn pauses_near(&self, tick: Tick) -> Option<[f64; 2]> {
        let mut daily = self.spans().iter().scan(0, |worked, &[start, end]| {
            Some(std::mem::replace(worked, *worked + Tick::from(end - start) / TICK))
        });
        let daily = daily.any(|pause| pause == tick % self.day).then_some([tick as f64; 2]);
        daily.or_else(|| self.pauses.get(&tick).copied())
    }

    /// It drops the digits that the dates of the tables do not depend on.
    fn in_ticks(&self, time: f64) -> f64 {
        let days = time / self.given.day_length();
        match self.given.has_clock() {
            true => (days * (self.day * TICK) as f64).round() / TICK as f64,
            false => ticks::to_15_digits(days) * self.day as f64,
        }
    }

    /// The ticks of a lag in calendar days, which count nights and weekends too.
    pub(super) fn elapsed(&self, lag: f64) -> Tick {
        (lag / self.given.calendar_day() * f64::from(DAY) / TICK as f64).round() as Tick
    }

    /// When work starts at a tick, which is after any pause there.
    pub(super) fn start(&self, tick: Tick) -> Moment {
        self.span([tick, tick])[0]
    }

    /// When work ends at a tick, which is before any pause there.
    pub(super) fn end(&self, tick: Tick) -> Moment {
        self.span([0, tick])[1]
    }

    pub(super) fn span(&self, span: [Tick; 2]) -> [Moment; 2] {
        let [start, end] = span.map(|tick| (tick * TICK) as f64);
        self.calendar.moments(start, end).expect("every tick lies long before the year 9999")
    }

    /// The spans of a working day, in seconds from the midnight before the first.
    pub(super) fn spans(&self) -> &[[u32; 2]] {
        self.calendar.hours().expect("it has working hours").spans()
    }

    /// The spans of work from one midnight to the next, given whether the day before and the day
    /// itself are working days. A night shift belongs to the day on which it starts.
    pub(super) fn work_of_a_day(&self, works: [bool; 2]) -> Vec<[u32; 2]> {
        let mut work: Vec<[u32; 2]> = Vec::new();
        for (midnight, _) in [DAY, 0].into_iter().zip(works).filter(|&(_, works)| works) {
            for span in self.spans() {
                let [start, end] = span.map(|it| it.clamp(midnight, midnight + DAY) - midnight);
                match work.last_mut() {
                    Some([_, last]) if *last == start => *last = end,
                    _ => work.extend((start < end).then_some([start, end])),
                }
            }
        }
        work
    }

    pub(super) fn days_a_week(&self) -> i64 {
        (0..7).filter(|&day| self.calendar.week().holds(day)).count() as i64
    }
}

/// The hours of a working day for a calendar that has none. Project's own are 8 to 12 and 13 to 17.
fn usual_hours(calendar: &Calendar) -> String {
    const MORNING: u32 = 8 * 60;
    const NOON: u32 = 12 * 60;
    const LUNCH: u32 = 60;
    const MIDNIGHT: u32 = 24 * 60;
    let minutes = calendar.day_seconds().map_or(8 * 60, |it| ((it / 60.0).round() as u32).max(1));
    let span = |start: u32, end: u32| {
        format!("{}:{:02}-{}:{:02}", start / 60, start % 60, end / 60, end % 60)
    };
    if MORNING + minutes > NOON && MORNING + minutes + LUNCH < MIDNIGHT {
        return [span(MORNING, NOON), span(NOON + LUNCH, MORNING + minutes + LUNCH)].join(",");
    }
    let start = MORNING.min((MIDNIGHT - minutes) / 2);
    span(start, start + minutes)
}

/// The seconds since a midnight long ago.
pub(super) fn seconds_of(moment: Moment) -> i64 {
    let (hour, minute, second) = moment.clock();
    let today = i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second);
    moment.date().number() as i64 * i64::from(DAY) + today
}

/// A moment as the file writes it.
pub(super) struct Stamp(pub(super) Moment);

/// So many seconds after a midnight, as the file writes them. The next midnight is `00:00:00` again.
pub(super) struct TimeOfDay(pub(super) u32);

/// A length of working time as the file writes it.
#[derive(Clone, Copy)]
pub(super) struct Duration(pub(super) Tick);

impl Duration {
    pub(super) fn minutes(self) -> i64 {
        self.0 * TICK / 60
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hour, minute, second) = self.0.clock();
        write!(f, "{}T{hour:02}:{minute:02}:{second:02}", self.0.date())
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.0 % DAY / 3600, self.0 / 60 % 60, self.0 % 60)
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PT{}H{}M{}S", self.minutes() / 60, self.minutes() % 60, self.0 * TICK % 60)
    }
}
