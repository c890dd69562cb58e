//! The hours of a working day, and the unit of the times.

use std::fmt;
use std::str::FromStr;

use super::CalendarError;

/// The number of seconds from one midnight to the next.
pub(super) const DAY: u32 = 86_400;

/// What the times of an instance count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum TimeUnit {
    /// Working days.
    Days,
    /// Hours of work.
    Hours,
    /// Minutes of work.
    Minutes,
    /// Seconds of work.
    Seconds,
}

/// The spans of a working day in which work is done, in the order in which they are worked.
///
/// As text they are like `06:00-14:00,14:30-22:00`. A night shift such as `22:00-06:00` belongs to
/// the day on which it starts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct WorkingHours(Vec<[u32; 2]>);

impl WorkingHours {
    /// The start and the end of each span, in seconds from the midnight before the first.
    #[doc(hidden)]
    pub fn spans(&self) -> &[[u32; 2]] {
        &self.0
    }

    /// The seconds of work in one day.
    pub(super) fn seconds(&self) -> u32 {
        self.worked_by(u32::MAX)
    }

    /// The seconds that have been worked by this second of the day.
    pub(super) fn worked_by(&self, second: u32) -> u32 {
        self.0.iter().map(|&[start, end]| second.clamp(start, end) - start).sum()
    }

    /// The second of the day at which so many seconds have been worked. Where a pause comes at that
    /// point, work that `ends` does so before the pause, and other work starts after it.
    pub(super) fn second_after(&self, mut worked: u32, ends: bool) -> u32 {
        for &[start, end] in &self.0 {
            if worked < end - start + u32::from(ends) {
                return start + worked;
            }
            worked -= end - start;
        }
        self.0[self.0.len() - 1][1]
    }
}

impl FromStr for WorkingHours {
    type Err = CalendarError;

    fn from_str(text: &str) -> Result<Self, CalendarError> {
        spans(text).map(Self).ok_or_else(|| CalendarError::WorkingHours(text.to_owned()))
    }
}

fn spans(text: &str) -> Option<Vec<[u32; 2]>> {
    let (mut spans, mut pause_at_midnight) = (Vec::<[u32; 2]>::new(), 0);
    for span in text.split([',', ';']) {
        let (start, end) = span.split_once(['-', '–'])?;
        let (mut start, end) = (second_of_day(start)? % DAY, second_of_day(end)?);
        let length = if start < end { end - start } else { end + DAY - start };
        if let Some(&[_, earlier]) = spans.last().filter(|[_, earlier]| start < *earlier) {
            start += DAY;
            pause_at_midnight = start.checked_sub(earlier)?;
        }
        spans.push([start, start + length]);
    }
    let rest = (spans[0][0] + DAY).checked_sub(spans.last()?[1])?;
    // A pause that is longer than the rest between two days shows spans in the wrong order.
    (pause_at_midnight <= rest).then_some(spans)
}

/// Reads `6`, `06:00` or `24:00`.
fn second_of_day(text: &str) -> Option<u32> {
    let (hour, minute) = text.trim().split_once(':').unwrap_or((text.trim(), "00"));
    let minute = minute.parse::<u8>().ok().filter(|&it| minute.len() == 2 && it < 60)?;
    let second = u32::from(hour.parse::<u8>().ok()?) * 3600 + u32::from(minute) * 60;
    (second <= DAY).then_some(second)
}

impl fmt::Display for WorkingHours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clock = |second: u32| format!("{:02}:{:02}", second / 3600, second / 60 % 60);
        let span = |&[start, end]: &[u32; 2]| {
            format!("{}-{}", clock(start % DAY), clock((end - 1) % DAY + 1))
        };
        f.pad(&self.0.iter().map(span).collect::<Vec<_>>().join(","))
    }
}

impl From<WorkingHours> for String {
    fn from(hours: WorkingHours) -> Self {
        hours.to_string()
    }
}

impl TryFrom<String> for WorkingHours {
    type Error = CalendarError;

    fn try_from(text: String) -> Result<Self, CalendarError> {
        text.parse()
    }
}
