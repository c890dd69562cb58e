//! From dates to the working time that a schedule counts.

use ticks::Exact;

use super::hours::DAY;
use super::{Calendar, Date, Moment};

impl Calendar {
    /// The time at which work starts on a day, or on the next working day after it. It is negative
    /// for a day before the start.
    ///
    /// ```
    /// let calendar = pathshop_model::Calendar::new("2027-03-01".parse()?).hours_per_day(8.0)?;
    /// let [friday, sunday] = ["2027-03-05".parse()?, "2027-03-07".parse()?];
    /// assert_eq!([calendar.morning(friday), calendar.evening(friday)], [32.0, 40.0]);
    /// assert_eq!([calendar.morning(sunday), calendar.evening(sunday)], [40.0, 40.0]);
    /// # Ok::<(), pathshop_model::CalendarError>(())
    /// ```
    pub fn morning(&self, date: Date) -> f64 {
        self.time_of_days(self.days_before(date.number()))
    }

    /// The time at which work ends on a day, or on the last working day before it.
    pub fn evening(&self, date: Date) -> f64 {
        self.time_of_days(self.days_before(date.number() + 1))
    }

    /// The time that has been worked by a moment. It is `None` without working hours.
    pub fn time_at(&self, moment: Moment) -> Option<f64> {
        let (hours, today) = (self.settings.working_hours.as_ref()?, moment.date().number());
        // The night shift of the day before may still be at work.
        let shifts = [(today - 1, moment.second + DAY), (today, moment.second)];
        let shifts = shifts.into_iter().filter(|&(day, _)| self.works_on(day));
        let worked: u32 = shifts.map(|(_, second)| hours.worked_by(second)).sum();
        let earlier = self.days_before(today - 1) * i64::from(hours.seconds());
        Some(self.time_of_seconds(earlier + i64::from(worked)))
    }

    /// The length of a calendar day on the clock that also runs through the [breaks](Self::breaks).
    /// With working hours it is 24 hours, and without them it is as long as a working day.
    pub fn calendar_day(&self) -> f64 {
        if self.has_clock() { self.time_of_seconds(DAY.into()) } else { self.day_length() }
    }

    /// The breaks in the work up to some time, each as the time at which it comes and its length.
    /// They are what [`Jobs::with_calendar_lags`](shop_model::Jobs::with_calendar_lags) takes.
    ///
    /// ```
    /// let calendar = pathshop_model::Calendar::new("2027-03-03".parse()?);
    /// assert_eq!(calendar.breaks(10.0), [[3.0, 2.0], [8.0, 2.0]]);
    /// # Ok::<(), pathshop_model::CalendarError>(())
    /// ```
    pub fn breaks(&self, until: f64) -> Vec<[f64; 2]> {
        // Spans count in seconds where there is a clock, and in days where there is none.
        let hours = self.settings.working_hours.as_ref();
        let (spans, day) = hours.map_or((&[[0, 1]][..], 1), |hours| (hours.spans(), DAY));
        let time = |count| match hours {
            Some(_) => self.time_of_seconds(count),
            None => self.time_of_days(count),
        };
        let (mut breaks, mut worked, mut paused, mut stopped) = (Vec::new(), 0, 0, None);
        for date in (0..).map_while(|before| self.working_day(before)) {
            if time(worked) > until {
                break;
            }
            for span in spans {
                let [start, end] =
                    span.map(|it| date.number() as i64 * i64::from(day) + i64::from(it));
                if let Some(pause @ 1..) = stopped.replace(end).map(|stopped| start - stopped) {
                    // As a difference of totals, the lengths gather no error from rounding.
                    let length = Exact::of(time(paused + pause)).plus(Exact::of(-time(paused)));
                    breaks.push([time(worked), length.to_f64()]);
                    paused += pause;
                }
                worked += end - start;
            }
        }
        breaks.retain(|&[at, _]| at <= until);
        breaks
    }

    /// The working days from the start up to the day of this number.
    pub(super) fn days_before(&self, day: u64) -> i64 {
        let count = |day: u64| {
            let earlier = |days: &[u64]| days.partition_point(|&other| other < day) as i64;
            self.settings.workdays.before(day) as i64 - earlier(&self.days_off)
                + earlier(&self.days_added)
        };
        count(day) - count(self.settings.start_date.number())
    }

    fn time_of_days(&self, days: i64) -> f64 {
        match &self.settings.working_hours {
            Some(hours) => self.time_of_seconds(days * i64::from(hours.seconds())),
            None => Exact::of(days as f64).times(Exact::of(self.day_length())).to_f64(),
        }
    }

    /// Seconds of work in the unit of the times. Twenty minutes are no decimal number of hours, so
    /// the result is rounded up to nine places, which leaves the searches room for exact sums.
    fn time_of_seconds(&self, seconds: i64) -> f64 {
        const BILLION: i128 = 1_000_000_000;
        let billionths = -(-i128::from(seconds) * BILLION).div_euclid(self.unit_seconds() as i128);
        billionths as f64 / BILLION as f64
    }
}
