//! The days on which an event recurs, by the RRULE of RFC 5545.
//!
//! A rule cuts time into days, weeks, months or years. Each day of the periods that its INTERVAL picks is held
//! against the rule's lists, and BYSETPOS then picks among the days that have passed.

use chrono::{Datelike, Days, Months, NaiveDate, Weekday};
use pathshop_message::{Result, fault, quoted};

use super::events::moment;

/// The rules of one file may look at this many days in all, which is twenty years of 2,500 yearly events.
const MOST_EFFORT: usize = 20_000_000;
const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];

/// The number of days that the rules of a file have looked at, each counted once for every list item.
#[derive(Default)]
pub(super) struct Effort(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frequency {
    Daily,
    Weekly,
    Monthly,
    Yearly,
}

pub(super) struct Rule {
    frequency: Frequency,
    interval: u32,
    count: Option<u32>,
    until: Option<NaiveDate>,
    week_start: Weekday,
    months: Vec<i32>,
    /// In these three lists a negative number counts from the end.
    month_days: Vec<i32>,
    year_days: Vec<i32>,
    positions: Vec<i32>,
    /// The days of the week, each with its count in the month or the year: 2 for the second, 0 for every one.
    weekdays: Vec<(i32, Weekday)>,
}

impl Rule {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let text = text.to_ascii_uppercase();
        let parts = || text.split(';').filter(|part| !part.is_empty());
        let frequency = match parts().find_map(|part| part.strip_prefix("FREQ=")) {
            Some("DAILY") => Frequency::Daily,
            Some("WEEKLY") => Frequency::Weekly,
            Some("MONTHLY") => Frequency::Monthly,
            Some("YEARLY") => Frequency::Yearly,
            _ => {
                return Err(fault!(
                    "the rule needs a FREQ of DAILY, WEEKLY, MONTHLY or YEARLY; give it one"
                ));
            }
        };
        let mut rule = Self {
            frequency,
            interval: 1,
            count: None,
            until: None,
            week_start: Weekday::Mon,
            months: Vec::new(),
            month_days: Vec::new(),
            year_days: Vec::new(),
            positions: Vec::new(),
            weekdays: Vec::new(),
        };
        for part in parts() {
            rule.set(part).ok_or_else(|| {
                fault!(
                    "{} is not read in a rule; correct it, or list the days with RDATE",
                    quoted(part)
                )
            })?;
        }
        Ok(rule)
    }

    fn set(&mut self, part: &str) -> Option<()> {
        let (key, value) = part.split_once('=')?;
        let number = |text: &str, most: i32| {
            text.parse::<i32>().ok().filter(|&it| it != 0 && (-most..=most).contains(&it))
        };
        let numbers =
            |most| value.split(',').map(|text| number(text, most)).collect::<Option<Vec<_>>>();
        let weekday =
            |text: &str| Weekday::try_from(WEEKDAYS.iter().position(|&it| it == text)? as u8).ok();
        let counted_weekday = |text: &str| {
            let (which, name) = text.split_at_checked(text.len().checked_sub(2)?)?;
            Some((if which.is_empty() { 0 } else { number(which, 53)? }, weekday(name)?))
        };
        match key {
            // The time of day moves no event to another day.
            "FREQ" | "BYHOUR" | "BYMINUTE" | "BYSECOND" => {}
            "INTERVAL" => self.interval = value.parse::<u16>().ok().filter(|&it| it > 0)?.into(),
            "COUNT" => self.count = Some(value.parse().ok().filter(|&it| it > 0)?),
            "UNTIL" => self.until = Some(moment(value)?.date()),
            "WKST" => self.week_start = weekday(value)?,
            "BYMONTH" => self.months = numbers(12).filter(|all| all.iter().all(|&it| it > 0))?,
            "BYMONTHDAY" => self.month_days = numbers(31)?,
            "BYYEARDAY" => self.year_days = numbers(366)?,
            "BYSETPOS" => self.positions = numbers(366)?,
            "BYDAY" => {
                self.weekdays = value.split(',').map(counted_weekday).collect::<Option<_>>()?
            }
            _ => return None,
        }
        Some(())
    }

    /// The days after `start`, the first occurrence, that lie within the `window`.
    pub(super) fn days_after(
        &self,
        start: NaiveDate,
        window: [NaiveDate; 2],
        effort: &mut Effort,
    ) -> Result<Vec<NaiveDate>> {
        let last = self.until.map_or(window[1], |until| until.min(window[1]));
        let (mut days, mut left) =
            (Vec::new(), self.count.map_or(usize::MAX, |count| count as usize - 1));
        let lists = [&self.months, &self.month_days, &self.year_days, &self.positions];
        let cost =
            1 + (lists.iter().map(|list| list.len()).sum::<usize>() + self.weekdays.len()) / 16;
        let periods = (0..).map_while(|number| self.period(start, number));
        for [first, next] in periods.take_while(|&[first, _]| first <= last) {
            // Only a rule that counts its occurrences needs those before the window.
            let is_needed = next > window[0] || self.count.is_some();
            effort.0 += if is_needed { (next - first).num_days() as usize * cost } else { 1 };
            if effort.0 > MOST_EFFORT {
                return Err(fault!(
                    Limit,
                    "its recurring events take more than {MOST_EFFORT} days to follow, which is the limit; keep those that are holidays"
                ));
            } else if left == 0 {
                break;
            } else if !is_needed {
                continue;
            }
            let all = first.iter_days().take_while(|&day| day < next);
            let passed: Vec<_> = all.filter(|&day| self.allows(day, start)).collect();
            let is_picked = |&(at, _): &(usize, _)| {
                is_among(&self.positions, at as u32 + 1, passed.len() as u32)
            };
            let picked = passed.iter().copied().enumerate().filter(is_picked).map(|(_, day)| day);
            for day in picked.filter(|&day| start < day && day <= last).take(left) {
                left -= 1;
                days.extend(Some(day).filter(|&day| day >= window[0]));
            }
        }
        Ok(days)
    }

    /// The first day of the period with this number, and the first day after it.
    fn period(&self, start: NaiveDate, number: u32) -> Option<[NaiveDate; 2]> {
        let passed = number.checked_mul(self.interval)?;
        let by_days = |first: NaiveDate, length: u64| {
            let first = first.checked_add_days(Days::new(u64::from(passed) * length))?;
            Some([first, first.checked_add_days(Days::new(length))?])
        };
        let by_months = |first: NaiveDate, length: u32| {
            let first = first.checked_add_months(Months::new(passed.checked_mul(length)?))?;
            Some([first, first.checked_add_months(Months::new(length))?])
        };
        match self.frequency {
            Frequency::Daily => by_days(start, 1),
            Frequency::Weekly => by_days(start.week(self.week_start).checked_first_day()?, 7),
            Frequency::Monthly => by_months(start.with_day(1)?, 1),
            Frequency::Yearly => by_months(start.with_ordinal(1)?, 12),
        }
    }

    /// Whether a day passes the lists. What they leave open is as it is on the day of the `start`.
    fn allows(&self, day: NaiveDate, start: NaiveDate) -> bool {
        let names_days =
            !(self.month_days.is_empty() && self.year_days.is_empty() && self.weekdays.is_empty());
        let is_like_start = match self.frequency {
            _ if names_days => true,
            Frequency::Daily => true,
            Frequency::Weekly => day.weekday() == start.weekday(),
            Frequency::Monthly => day.day() == start.day(),
            Frequency::Yearly => {
                day.day() == start.day()
                    && (!self.months.is_empty() || day.month() == start.month())
            }
        };
        let in_month = (day.day(), day.num_days_in_month().into());
        let in_year = (day.ordinal(), 365 + u32::from(day.leap_year()));
        let (place, length) = if self.frequency == Frequency::Yearly && self.months.is_empty() {
            in_year
        } else {
            in_month
        };
        let (from_start, from_end) = (place.div_ceil(7) as i32, -((length - place) as i32 / 7) - 1);
        let is_weekday = |&(which, weekday): &(i32, Weekday)| {
            weekday == day.weekday() && [0, from_start, from_end].contains(&which)
        };
        is_like_start
            && is_among(&self.months, day.month(), 12)
            && is_among(&self.month_days, in_month.0, in_month.1)
            && is_among(&self.year_days, in_year.0, in_year.1)
            && (self.weekdays.is_empty() || self.weekdays.iter().any(is_weekday))
    }
}

/// Whether a list is empty, or has the item at this `place` of so many, counted from 1 or from the end.
fn is_among(list: &[i32], place: u32, count: u32) -> bool {
    list.is_empty()
        || list.contains(&(place as i32))
        || list.contains(&(place as i32 - count as i32 - 1))
}
