//! A calendar from its options as text, and its holidays from a file.

use std::path::Path;

use pathshop_message::{Result, fault, hint, quoted};
use pathshop_model::{Calendar, Date};
use pathshop_table_reader::input::Source;

/// The calendar that the values of `--start-date`, `--workdays` and `--hours-per-day` give.
///
/// # Errors
/// Where one of them cannot have its value.
pub fn calendar(
    start_date: &str,
    workdays: Option<&str>,
    hours_per_day: Option<&str>,
) -> Result<Calendar> {
    let refuse = |flag: &'static str| move |error| fault!("{error}").at(hint!(flag));
    let mut calendar = Calendar::new(start_date.parse().map_err(refuse("start-date"))?);
    if let Some(days) = workdays {
        calendar = calendar.workdays(days.parse().map_err(refuse("workdays"))?);
    }
    if let Some(text) = hours_per_day {
        let no_number = |_| fault!("{} is no number; give one such as 7.5", quoted(text));
        let hours =
            text.trim().parse().map_err(no_number).map_err(|it| it.at(hint!("hours-per-day")))?;
        calendar = calendar.hours_per_day(hours).map_err(refuse("hours-per-day"))?;
    }
    Ok(calendar)
}

/// Reads a file with a date at the start of each line. A name may follow the date. Empty lines,
/// lines that start with `#`, and a header without digits are passed over.
///
/// # Errors
/// Where the file cannot be read, or a line starts with anything else or holds a second date.
pub fn read_holidays(path: impl AsRef<Path>) -> Result<Vec<Date>> {
    Source::parse_text(path.as_ref(), holidays)
}

fn holidays(text: &str) -> Result<Vec<Date>> {
    let lines = text.lines().flat_map(|line| line.split('\r')).map(str::trim).zip(1..);
    let is_entry = |line: &str| line.contains(char::is_alphanumeric) && !line.starts_with('#');
    let mut lines = lines.filter(|(line, _)| is_entry(line)).peekable();
    lines.next_if(|(header, _)| !header.contains(|c: char| c.is_ascii_digit()));
    let read = |(line, number)| holiday(line).map_err(|error| error.on_line(number));
    lines.map(read).collect()
}

fn holiday(line: &str) -> Result<Date> {
    let mut words = line.split([',', ';', '\t', ' ']).map(|word| word.trim_matches('"'));
    let date = words.next().unwrap_or_default().parse().map_err(|error| fault!("{error}"))?;
    match words.find(|word| word.parse::<Date>().is_ok()) {
        Some(second) => Err(fault!("{second} is a second date; give each day a line of its own")),
        None => Ok(date),
    }
}
