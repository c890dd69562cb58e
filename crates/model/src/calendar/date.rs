//! A day.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use chrono::{Datelike, NaiveDate};

use super::CalendarError;

/// The years that a spreadsheet can hold.
const YEARS: RangeInclusive<i32> = 1900..=9999;

/// A day from 1900 to 9999. As text it is `2027-03-01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct Date(NaiveDate);

impl Date {
    /// The day of this year, month and day of the month, if there is one.
    pub fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        Self::within_range(NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())?)
    }

    /// Its year, its month and its day of the month.
    pub fn parts(self) -> (u16, u8, u8) {
        (self.0.year() as u16, self.0.month() as u8, self.0.day() as u8)
    }

    /// The days since a Monday long ago.
    #[doc(hidden)]
    pub fn number(self) -> u64 {
        // The first day of the year 1 has the number 1, and was a Monday.
        self.0.num_days_from_ce() as u64 - 1
    }

    /// The day of this number, if it lies within the years.
    #[doc(hidden)]
    pub fn from_number(number: u64) -> Option<Self> {
        let days = i32::try_from(number).ok()?.checked_add(1)?;
        Self::within_range(NaiveDate::from_num_days_from_ce_opt(days)?)
    }

    fn within_range(date: NaiveDate) -> Option<Self> {
        YEARS.contains(&date.year()).then_some(Self(date))
    }
}

impl FromStr for Date {
    type Err = CalendarError;

    /// Reads the year, the month and the day, in that order only: any other could be misread.
    fn from_str(text: &str) -> Result<Self, CalendarError> {
        let read = || {
            let [year, month, day] = text.trim().split(['-', '/', '.']).collect::<Vec<_>>()[..]
            else {
                return None;
            };
            Self::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
        };
        read().ok_or_else(|| CalendarError::Date(text.to_owned()))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.to_string()
    }
}

impl TryFrom<String> for Date {
    type Error = CalendarError;

    fn try_from(text: String) -> Result<Self, CalendarError> {
        text.parse()
    }
}
