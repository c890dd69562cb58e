//! Durations such as `1:30`.

/// What durations are counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Days, which are working days where a calendar gives those a length.
    Days,
    /// Hours.
    Hours,
    /// Minutes.
    Minutes,
    /// Seconds.
    Seconds,
}

impl Unit {
    /// Every unit, from the longest on.
    pub const ALL: [Self; 4] = [Self::Days, Self::Hours, Self::Minutes, Self::Seconds];

    /// What the option `time-unit` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Days => "days",
            Self::Hours => "hours",
            Self::Minutes => "minutes",
            Self::Seconds => "seconds",
        }
    }

    pub(crate) fn seconds(self) -> f64 {
        match self {
            Self::Days => 86_400.0,
            Self::Hours => 3600.0,
            Self::Minutes => 60.0,
            Self::Seconds => 1.0,
        }
    }
}

/// Two or three numbers in base 60.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Duration {
    /// The length in units of its last number, so that `1:30` is 90.
    count: f64,
    /// Whether it has two numbers, which may be hours and minutes, or minutes and seconds.
    pub(crate) is_short: bool,
}

impl Duration {
    /// Reads `1:30`, `1:30:15.5`, and `2 days 01:30:00` as pandas writes it.
    pub(super) fn of(text: &str) -> Option<Self> {
        let (days, clock) = text.split_once(" days ").unwrap_or(("0", text));
        let (clock, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, "0"));
        let mut parts = clock.split(':');
        let mut count = u64::from(days.parse::<u32>().ok()?) * 24;
        count += u64::from(parts.next()?.parse::<u32>().ok()?);
        let sixtieths: Vec<_> = parts.collect();
        if !(sixtieths.len() == 2 || sixtieths.len() == 1 && days == "0") {
            return None;
        }
        for part in &sixtieths {
            let value = part.parse::<u64>().ok().filter(|&value| part.len() == 2 && value < 60)?;
            count = count * 60 + value;
        }
        fraction.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
        let count = format!("{count}.{fraction}").parse().ok()?;
        Some(Self { count, is_short: sixtieths.len() == 1 })
    }

    /// Whether it has seconds that whole minutes would not hold.
    pub(crate) fn has_seconds(self) -> bool {
        !self.is_short && self.count % 60.0 != 0.0
    }

    /// Its length in a unit of so many seconds. Two numbers are read as minutes and seconds where the
    /// unit is seconds, and otherwise as hours and minutes.
    pub(crate) fn in_unit(self, seconds: f64) -> f64 {
        let own = if self.is_short && seconds > 1.0 { 60.0 } else { 1.0 };
        ticks::Exact::of(self.count).over(ticks::Exact::of(seconds / own)).to_f64()
    }
}
