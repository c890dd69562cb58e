//! The events of an iCalendar file (RFC 5545), as days off.

use std::collections::{HashMap, HashSet};

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use pathshop_message::{Result, counted, fault, message, quoted};
use pathshop_table_reader::{DayKind, Reading};

use super::recurrence::{Effort, Rule};
use super::{Days, window};

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
/// An event with times of day closes its day if it lasts this many seconds. A shorter one is an appointment.
const CLOSING: i64 = 6 * HOUR;

pub(super) fn is_calendar(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
    ["BEGIN:VCALENDAR", "BEGIN:VEVENT"].iter().any(|begin| first.eq_ignore_ascii_case(begin))
}

/// Reads the events. Those that recur are followed around the day on which the work starts, if that is known.
pub(super) fn read(text: &str, start: Option<NaiveDate>, reading: &mut Reading) -> Result<Days> {
    let events = events(text)?;
    // An event with a RECURRENCE-ID takes the place of one occurrence of the event with the same UID.
    let mut replaced = HashMap::<_, Vec<_>>::new();
    for event in &events {
        if let Some(id) = event.get("RECURRENCE-ID") {
            replaced.entry(event.text("UID")).or_default().push(id.moment(&id.value)?.date());
        }
    }
    let (mut days, mut effort) = (Days::default(), Effort::default());
    let (mut short, mut timed, mut working) = (Vec::new(), Vec::new(), Vec::new());
    for event in
        events.iter().filter(|event| !event.text("STATUS").eq_ignore_ascii_case("CANCELLED"))
    {
        let Some(extent) = event.extent()? else {
            short.push(event.line);
            continue;
        };
        timed.extend(extent.has_times.then_some(event.line));
        let name = event.text("SUMMARY").replace("\\n", "\n");
        let note = event.text("DESCRIPTION").split("\\n").next().and_then(DayKind::called);
        let kind = DayKind::called(&name).or(DayKind::called(event.text("CATEGORIES")));
        let kind = kind.or(note.filter(|&kind| kind == DayKind::Observance));
        working.extend((kind.is_none() && DayKind::speaks_of_work(&name)).then_some(event.line));
        let mut skipped: HashSet<_> = event.days_in("EXDATE")?.into_iter().collect();
        if event.get("RECURRENCE-ID").is_none() {
            skipped.extend(replaced.get(event.text("UID")).into_iter().flatten());
        }
        let mut starts = [vec![extent.start], event.days_in("RDATE")?].concat();
        for property in event.all("RRULE") {
            let window = window(start.unwrap_or(extent.start));
            let rule =
                Rule::parse(&property.value).map_err(|error| error.on_line(property.line))?;
            let later = rule.days_after(extent.start, window, &mut effort);
            starts.extend(later.map_err(|error| error.on_line(property.line))?);
            // Calendars let their recurring holidays begin in 1970, or in 1601.
            starts.retain(|&day| day >= window[0]);
        }
        for day in starts.into_iter().filter(|day| !skipped.contains(day)) {
            let [first, last] =
                extent.days.map(|days| day.checked_add_signed(TimeDelta::days(days)));
            let [first, last] = [first, last].map(|day| day.unwrap_or(NaiveDate::MAX));
            days.add(first, last, kind.unwrap_or(DayKind::Off))
                .map_err(|it| it.on_line(event.line))?;
        }
    }
    for (lines, what) in [
        (short, "an event of less than six hours is left out"),
        (timed, "an event with times of day counts as whole days"),
        (
            working,
            "an event whose name speaks of work is read as a day off, unless it is just called \"working day\"",
        ),
    ] {
        if let Some(first) = lines.first() {
            reading.warn(message!(
                "{what} ({}, the first on line {first})",
                counted(lines.len(), "event")
            ));
        }
    }
    Ok(days)
}

/// A line such as `DTSTART;VALUE=DATE:20270326`, without its parameters.
struct Property {
    name: String,
    value: String,
    line: usize,
}

struct Event {
    line: usize,
    properties: Vec<Property>,
}

/// The days that one occurrence of an event takes.
struct Extent {
    /// The day of its DTSTART.
    start: NaiveDate,
    /// Its first and its last day off, counted from that.
    days: [i64; 2],
    /// Whether it begins or ends within a day.
    has_times: bool,
}

/// The events with their own properties. Time zones and alarms have dates and rules too, which are none of theirs.
fn events(text: &str) -> Result<Vec<Event>> {
    let (mut events, mut open) = (Vec::<Event>::new(), Vec::<(String, usize)>::new());
    for (line, text) in unfolded(text) {
        // A colon within quotes is part of a parameter.
        let mut is_quoted = false;
        let colon = text.find(|c| {
            is_quoted ^= c == '"';
            c == ':' && !is_quoted
        });
        // Programs often break a description into lines without folding it.
        let Some((head, value)) = colon.map(|at| (&text[..at], text[at + 1..].trim())) else {
            continue;
        };
        let name = head.split(';').next().unwrap_or(head).trim().to_ascii_uppercase();
        match (name.as_str(), open.last()) {
            ("BEGIN", _) => {
                open.push((value.to_ascii_uppercase(), line));
                events.extend(
                    value
                        .eq_ignore_ascii_case("VEVENT")
                        .then(|| Event { line, properties: Vec::new() }),
                );
            }
            ("END", Some((inner, _))) if inner.eq_ignore_ascii_case(value) => _ = open.pop(),
            ("END", _) => {
                return Err(fault!(
                    "{} ends nothing that has begun; export the calendar again",
                    quoted(&text)
                )
                .on_line(line));
            }
            ("EXRULE", _) => {
                return Err(fault!(
                    "EXRULE is not read; list the days that it leaves out with EXDATE"
                )
                .on_line(line));
            }
            (_, Some((inner, _))) if inner == "VEVENT" => {
                let property = Property { name, value: value.to_owned(), line };
                events
                    .last_mut()
                    .into_iter()
                    .zip([property])
                    .for_each(|(event, it)| event.properties.push(it));
            }
            _ => {}
        }
    }
    match open.pop() {
        Some((name, line)) => {
            Err(fault!("BEGIN:{name} has no END, so the file is cut short; copy it again")
                .on_line(line))
        }
        None => Ok(events),
    }
}

/// The lines with their numbers. A line that begins with a blank goes on with the one before it.
fn unfolded(text: &str) -> Vec<(usize, String)> {
    // A file that is indented as a whole has no folded lines.
    let is_indented =
        text.lines().any(|line| line.starts_with([' ', '\t']) && line.trim() == "END:VEVENT");
    let mut lines = Vec::<(usize, String)>::new();
    for (number, line) in (1..).zip(text.lines()) {
        match line.strip_prefix([' ', '\t']).filter(|_| !is_indented).zip(lines.last_mut()) {
            Some((rest, (_, begun))) => begun.push_str(rest),
            None => lines.push((number, line.to_owned())),
        }
    }
    lines
}

impl Event {
    fn all(&self, name: &str) -> impl Iterator<Item = &Property> {
        self.properties.iter().filter(move |property| property.name == name)
    }

    fn get(&self, name: &str) -> Option<&Property> {
        self.all(name).next()
    }

    fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |property| &property.value)
    }

    /// The days in the lists under this name.
    fn days_in(&self, name: &str) -> Result<Vec<NaiveDate>> {
        let items = self.all(name).flat_map(|it| it.value.split(',').map(move |item| (it, item)));
        items.map(|(property, item)| Ok(property.moment(item)?.date())).collect()
    }

    /// What the event takes, or `None` if it is too short to close a day.
    fn extent(&self) -> Result<Option<Extent>> {
        let no_start = || fault!("the event has no DTSTART; give it one").on_line(self.line);
        let start = self.get("DTSTART").ok_or_else(no_start)?;
        let start = start.moment(&start.value)?;
        let length = match (self.get("DTEND"), self.get("DURATION")) {
            (Some(end), _) => (end.moment(&end.value)? - start).num_seconds(),
            (None, Some(duration)) => seconds(&duration.value).ok_or_else(|| {
                fault!("{} is no duration; write it like P2D", quoted(&duration.value))
                    .on_line(duration.line)
            })?,
            (None, None) => 0,
        };
        let offset = (start.time() - NaiveTime::MIN).num_seconds();
        let extent = |days, has_times| Ok(Some(Extent { start: start.date(), days, has_times }));
        if length < 0 {
            Err(fault!("the event ends before it starts; swap the two").on_line(self.line))
        } else if length == 0 && offset == 0 {
            extent([0, 0], false)
        } else if length < CLOSING {
            Ok(None)
        } else if self.text("DTSTART").ends_with('Z') && (length + HOUR) % DAY <= 2 * HOUR {
            // These are whole days of some time zone, written in UTC. One of them may have 23 or 25 hours.
            let first = i64::from(offset > DAY / 2);
            extent([first, first + (length + HOUR) / DAY - 1], offset != 0)
        } else {
            // The end is the first moment after the event, and some programs write 23:59 for it.
            let end = offset + length;
            extent([0, (end - 1) / DAY], offset != 0 || (1..DAY - 60).contains(&(end % DAY)))
        }
    }
}

impl Property {
    /// Reads a date of this property, perhaps with a time of day.
    fn moment(&self, text: &str) -> Result<NaiveDateTime> {
        moment(text).ok_or_else(|| {
            fault!("{} is no date; write it like 20270326", quoted(text)).on_line(self.line)
        })
    }
}

/// Reads `20270326` or `20270326T080000Z`. The time zone is passed over.
pub(super) fn moment(text: &str) -> Option<NaiveDateTime> {
    let text = text.trim().trim_end_matches('Z').replace(['-', ':'], "");
    let (date, time) = text.split_once('T').unwrap_or((&text, "000000"));
    let number = |text: &str, digits| text.parse::<u32>().ok().filter(|_| text.len() == digits);
    let (date, time) = (number(date, 8)?, number(time, 6)?);
    let day = NaiveDate::from_ymd_opt((date / 10_000) as i32, date / 100 % 100, date % 100)?;
    day.and_hms_opt(time / 10_000, time / 100 % 100, time % 100)
}

/// The seconds of a duration such as `P1W`, `P2D` or `PT8H30M`.
fn seconds(duration: &str) -> Option<i64> {
    let (days, time) = duration
        .trim_start_matches('+')
        .strip_prefix('P')
        .map(|it| it.split_once('T').unwrap_or((it, "")))?;
    let sum = |text: &str, units: &[(char, i64)]| {
        text.split_inclusive(char::is_alphabetic).try_fold(0_i64, |sum, part| {
            let (count, unit) =
                units.iter().find_map(|&(sign, unit)| Some((part.strip_suffix(sign)?, unit)))?;
            sum.checked_add(i64::from(count.parse::<u32>().ok()?) * unit)
        })
    };
    let total = sum(days, &[('W', 7 * DAY), ('D', DAY)])?
        .checked_add(sum(time, &[('H', HOUR), ('M', 60), ('S', 1)])?)?;
    Some(total).filter(|&total| total < DAY << 32)
}
