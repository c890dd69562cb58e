//! A day with a time on the clock.

use std::fmt;

use super::Date;
use super::hours::DAY;

/// A [`Date`] with a time on the clock. As text it is `2027-03-01 14:30`, with seconds where it has any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment {
    date: Date,
    /// The seconds since midnight.
    pub(super) second: u32,
}

impl Moment {
    /// The moment so many seconds after the midnight with which a day begins. It is `None` past the
    /// year 9999.
    pub fn new(date: Date, seconds: u32) -> Option<Self> {
        let date = Date::from_number(date.number() + u64::from(seconds / DAY))?;
        Some(Self { date, second: seconds % DAY })
    }

    /// Its day.
    pub fn date(self) -> Date {
        self.date
    }

    /// Its hour, its minute and its second.
    pub fn clock(self) -> (u8, u8, u8) {
        ((self.second / 3600) as u8, (self.second / 60 % 60) as u8, (self.second % 60) as u8)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hour, minute, second) = self.clock();
        let seconds = if second == 0 { String::new() } else { format!(":{second:02}") };
        f.pad(&format!("{} {hour:02}:{minute:02}{seconds}", self.date))
    }
}
