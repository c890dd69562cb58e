//! The days of the week on which work is done.

use std::fmt;
use std::str::FromStr;

use super::CalendarError;

const WEEK: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The days of the week on which work is done, at least one. The default is Monday to Friday.
///
/// As text they are days and ranges with commas between, such as `mon-thu,sat` or `sun-thu`; or a
/// digit for each day from Monday on, such as `1111100`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct Workdays([bool; 7]);

impl Default for Workdays {
    fn default() -> Self {
        Self([true, true, true, true, true, false, false])
    }
}

impl Workdays {
    /// Each of them as the days since Monday.
    fn days(self) -> impl Iterator<Item = u64> {
        (0..7).filter(move |&day| self.0[day as usize])
    }

    /// Whether the day of this [number](super::Date::number) is one of them.
    #[doc(hidden)]
    pub fn holds(self, day: u64) -> bool {
        self.0[(day % 7) as usize]
    }

    /// How many workdays lie before the day of this number.
    pub(super) fn before(self, day: u64) -> u64 {
        day / 7 * self.days().count() as u64 + self.days().filter(|&it| it < day % 7).count() as u64
    }

    /// The number of the workday that has so many before it.
    pub(super) fn nth(self, before: u64) -> Option<u64> {
        let each_week = self.days().count() as u64;
        (before / each_week)
            .checked_mul(7)?
            .checked_add(self.days().nth((before % each_week) as usize)?)
    }
}

impl FromStr for Workdays {
    type Err = CalendarError;

    fn from_str(text: &str) -> Result<Self, CalendarError> {
        let days = from_digits(text.trim()).or_else(|| from_names(&text.to_lowercase()));
        days.filter(|days| days.contains(&true))
            .map(Self)
            .ok_or_else(|| CalendarError::Workdays(text.to_owned()))
    }
}

fn from_digits(text: &str) -> Option<[bool; 7]> {
    let digits: [u8; 7] = text.as_bytes().try_into().ok()?;
    digits.iter().all(|digit| b"01".contains(digit)).then(|| digits.map(|digit| digit == b'1'))
}

fn from_names(text: &str) -> Option<[bool; 7]> {
    // Two letters tell each day from the others.
    let day = |name: &str| WEEK.iter().position(|day| name.len() >= 2 && day.starts_with(name));
    let mut days = [false; 7];
    for range in text.split([',', ' ']).filter(|range| !range.is_empty()) {
        let (first, last) = range.split_once(['-', '–']).unwrap_or((range, range));
        let (first, last) = (day(first)?, day(last)?);
        (0..=(last + 7 - first) % 7).for_each(|offset| days[(first + offset) % 7] = true);
    }
    Some(days)
}

impl fmt::Display for Workdays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.days().map(|day| &WEEK[day as usize][..3]).collect::<Vec<_>>().join(","))
    }
}

impl From<Workdays> for String {
    fn from(days: Workdays) -> Self {
        days.to_string()
    }
}

impl TryFrom<String> for Workdays {
    type Error = CalendarError;

    fn try_from(text: String) -> Result<Self, CalendarError> {
        text.parse()
    }
}
