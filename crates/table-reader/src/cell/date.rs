//! Dates as people and programs spell them.

use crate::names::vocabulary::without_accents;

/// The names of each month, of which any beginning of three letters or more will do.
const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
];
/// Days of the week, which may lead a date. Any beginning of two letters or more will do.
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag \
    mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche";
/// Words that stand between the parts of a date.
const FILLERS: [&str; 13] =
    ["st", "nd", "rd", "th", "er", "of", "de", "年", "月", "日", "년", "월", "일"];

/// A date as numbers, which need not be those of a day that exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// The year.
    pub year: u16,
    /// The month, counted from 1.
    pub month: u8,
    /// The day of the month.
    pub day: u8,
    /// The seconds since midnight, where a time of day is given.
    pub second: Option<u32>,
}

/// Which of two numbers before a year is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    DayFirst,
    MonthFirst,
}

/// A date, and what its spelling leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WrittenDate {
    /// It has one reading: `2027-03-01`, `1 March 2027`, `1.3.2027`.
    Sure(Stamp),
    /// It is like `1/3/2027`, whose order differs by country. The stamp takes the day first.
    Either(Stamp),
    /// It is like `27-03-01` or `2027-03`, which leave the year or the day open.
    Incomplete,
}

impl WrittenDate {
    /// Reads trimmed text, or gives `None` if it does not have the shape of a date.
    pub(crate) fn of(text: &str) -> Option<Self> {
        /// No date is longer, even with its day of the week and its time.
        const LONGEST: usize = 60;
        let (text, second) = without_clock(Some(text).filter(|text| text.len() <= LONGEST)?)?;
        let is_digit = |c: char| c.is_ascii_digit();
        let numbers: Vec<_> = text.split(|c| !is_digit(c)).filter(|it| !it.is_empty()).collect();
        let marks: String = text.chars().filter(|c| !c.is_alphanumeric() && *c != ' ').collect();
        let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let mut words: Vec<_> = words.map(|word| without_accents(&word.to_lowercase())).collect();
        words.retain(|word| !FILLERS.contains(&word.as_str()));
        let has_weekday = !text.starts_with(is_digit)
            && words.len() + numbers.len() == 4
            && words.first().is_some_and(|word| word.len() > 1 && begins_one_of(word, WEEKDAYS));
        let marks = if has_weekday { marks.trim_start_matches(['.', ',']) } else { &marks };
        let marks =
            if has_weekday && marks.is_empty() && text.contains('.') { ".." } else { marks };
        let stamp = |year: &str, month: u8, day: &str| {
            let century = if year.len() == 2 { 2000 } else { 0 };
            let is_sized = [2, 4].contains(&year.len()) && day.len() <= 2;
            let (year, day) = (century + year.parse::<u16>().ok()?, day.parse().ok()?);
            is_sized.then_some(Stamp { year, month, day, second })
        };
        let small = |text: &str| text.parse::<u8>().ok().filter(|_| text.len() <= 2);
        let has_ideographs = text.contains(['年', '년']);
        match (&words[usize::from(has_weekday)..], &numbers[..], marks) {
            ([name], &[first, last], _) if marks.chars().all(|c| "-/.,'".contains(c)) => {
                let (year, day) = if first.len() == 4 { (first, last) } else { (last, first) };
                stamp(year, month_called(name)?, day).map(Self::Sure)
            }
            ([], &[year, month, day], marks)
                if year.len() == 4
                    && (["--", "//", "..", "..."].contains(&marks) || has_ideographs) =>
            {
                stamp(year, small(month)?, day).map(Self::Sure)
            }
            ([], &[day, month, year], ".." | "...") => {
                stamp(year, small(month)?, day).map(Self::Sure)
            }
            ([], &[day, month, year], "--") if year.len() == 2 => {
                stamp(year, small(month)?, day).map(|_| Self::Incomplete)
            }
            ([], &[day, month, year], "//" | "--") => {
                stamp(year, small(month)?, day).map(Self::Either)
            }
            ([], &[year, month], "-") if year.len() == 4 && month.len() == 2 => {
                let is_month = year.starts_with("20") && (1..=12).contains(&small(month)?);
                is_month.then_some(Self::Incomplete)
            }
            _ => None,
        }
    }

    /// The order that its numbers show, as those of `13/3/2027` do.
    pub(crate) fn order(self) -> Option<Order> {
        match self {
            Self::Either(Stamp { day: 13.., .. }) => Some(Order::DayFirst),
            Self::Either(Stamp { month: 13.., .. }) => Some(Order::MonthFirst),
            _ => None,
        }
    }
}

fn begins_one_of(word: &str, names: &str) -> bool {
    names.split_ascii_whitespace().any(|name| name.starts_with(word))
}

fn month_called(word: &str) -> Option<u8> {
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| begins_one_of(word, names));
    let (month, _) = months.next().filter(|_| word.len() >= 3)?;
    months.next().is_none().then_some(month)
}

/// The text before a time of day such as `14:30`, `T14:30:00` or `2:30 PM`, and its seconds.
fn without_clock(text: &str) -> Option<(&str, Option<u32>)> {
    let Some((before, after)) = text.split_once(':') else { return Some((text, None)) };
    let (date, hour) = before.rsplit_once([' ', 'T'])?;
    let after = after.to_ascii_lowercase();
    let hour = u32::from(hour.parse::<u8>().ok()?);
    let (after, hour) = match (after.strip_suffix("am"), after.strip_suffix("pm")) {
        (Some(after), _) if hour <= 12 => (after, hour % 12),
        (_, Some(after)) if hour <= 12 => (after, hour % 12 + 12),
        _ => (after.as_str(), hour),
    };
    let (minute, second) = after.trim_end().split_once(':').unwrap_or((after.trim_end(), "00"));
    let (second, fraction) = second.split_once('.').unwrap_or((second, "0"));
    let sixtieth = |text: &str| text.parse::<u32>().ok().filter(|&it| text.len() == 2 && it < 60);
    let seconds = hour * 3600 + sixtieth(minute)? * 60 + sixtieth(second)?;
    (seconds <= 86_400 && fraction.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some((date.trim_end_matches([' ', ',']), Some(seconds)))
}
