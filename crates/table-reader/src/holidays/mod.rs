//! A list of holidays, or a table that says of each day whether it is worked.

mod columns;
mod doubts;
mod kind;
mod scan;

use pathshop_message::{Result, fault, listed, message, quoted};

use self::columns::Header;
pub use self::doubts::DayDoubts;
pub use self::kind::DayKind;
use self::scan::Found;
use crate::cell::{Stamp, WrittenDate};
use crate::names::Name;
use crate::names::vocabulary::{CALENDAR, HOLIDAY};
use crate::{Dates, Grid, Reading, Row, workbook};

/// A day, or a span of days, as a row lists it.
#[derive(Clone, Debug)]
pub struct ListedDays {
    /// The first day.
    pub first: Stamp,
    /// The last day, which is included, where the row gives one.
    pub last: Option<Stamp>,
    /// The number of days, where the row gives that in place of a last day.
    pub count: Option<u32>,
    /// What the row says of these days, if it says more than that they are listed.
    pub kind: Option<DayKind>,
    /// Whether the row has a mark, such as 0 or 1, whose meaning the header does not give.
    pub has_unknown_mark: bool,
    /// Where it stands in its file, as a message says it.
    pub place: String,
}

/// The days that a text lists. Of a workbook with several lists, it reads the sheets that are named after
/// holidays, a calendar or a year.
pub fn listed_days(grids: &[Grid], reading: &mut Reading) -> Result<Vec<ListedDays>> {
    let is_meant = |grid: &&Grid| {
        let (name, text) = (Name::new(workbook::name(grid)), workbook::name(grid));
        name.says(HOLIDAY) || name.says(CALENDAR) || is_year(text)
    };
    let has_dates = |grid: &&Grid| (0..grid.len()).any(|at| !scan::dates(grid.row(at)).is_empty());
    let dated: Vec<_> = grids.iter().filter(|grid| grids.len() == 1 || has_dates(grid)).collect();
    let (chosen, others): (Vec<_>, Vec<_>) =
        dated.iter().partition(|it| dated.len() == 1 || is_meant(it));
    let names = |all: &[&Grid]| listed(all.iter().map(|grid| workbook::name(grid)));
    if chosen.is_empty() && !grids.is_empty() {
        return Err(fault!(
            Ambiguous,
            "no sheet is known to hold the holidays; call one \"holidays\""
        ));
    } else if !others.is_empty() {
        reading.warn(message!(
            "the holidays are read from {}, and not from {}",
            names(&chosen),
            names(&others)
        ));
    }
    let mut all = Vec::new();
    for grid in chosen {
        all.extend(of_grid(grid, reading)?);
    }
    Ok(all)
}

fn of_grid(grid: &Grid, reading: &mut Reading) -> Result<Vec<ListedDays>> {
    let rows = (0..grid.len()).map(|at| grid.row(at)).filter(|&row| !is_remark(row));
    let mut rows: Vec<_> = rows.map(|row| (row, scan::dates(row))).collect();
    let header = Header::take(&mut rows, reading)?;
    let notes =
        rows.iter().rev().take_while(|(row, dates)| dates.is_empty() && is_note(*row)).count();
    if let Some((first, _)) = rows.drain(rows.len() - notes..).next() {
        reading
            .warn(message!("the text from {} on has no date, and is left out", first.place(None)));
    }
    let mut dates = Dates::new(reading);
    dates.learn(rows.iter().flat_map(|(_, found)| found).map(|found| found.text.as_str()));
    let (mut days, mut doubts) = (Vec::new(), DayDoubts::default());
    for (row, found) in &rows {
        if found.is_empty()
            && (header.is_repeated_by(*row) || row.filled().all(|at| is_year(row.get(at))))
        {
            continue;
        }
        let listed = of_row(*row, found, &header, &dates, &mut doubts);
        days.extend(listed.map_err(|error| error.at(row.place(None)))?);
    }
    doubts.warn("row", reading);
    Ok(days)
}

fn of_row(
    row: Row,
    found: &[Found],
    header: &Header,
    dates: &Dates,
    doubts: &mut DayDoubts,
) -> Result<Vec<ListedDays>> {
    if found.is_empty() {
        let text = Vec::from_iter(row.filled().map(|at| row.get(at))).join(" ");
        return Err(fault!(
            "{} has no date; write year, month and day, as in 2027-03-01",
            quoted(&text)
        ));
    }
    let (used, unused): (Vec<_>, Vec<_>) =
        found.iter().partition(|it| header.holds_days(it.column));
    // A row whose cells have shifted still has only one date.
    let mut used = if used.is_empty() && header.may_have_shifted(found) {
        unused
    } else {
        if let Some(date) = unused.first() {
            let place = || format!("{} ({})", quoted(&date.text), row.place(None));
            doubts.add("a date outside the column of the holidays is not used", place);
        }
        used
    };
    if used.is_empty() {
        return Err(fault!("its date is empty; fill it in"));
    }
    if header.has_end_first() {
        used.reverse();
    }
    let stamp = |found: &Found| dates.stamp(found.date, &found.text);
    let (mut spans, mut rest) = (Vec::new(), used.into_iter().peekable());
    while let Some(first) = rest.next() {
        let last = rest.next_if(|it| it.ends_span || header.is_span(first.column, it.column));
        let (start, end) = (stamp(first)?, last.map(&stamp).transpose()?);
        let (start, end) = match first.short_start(start)? {
            Some(earlier) if end.is_none() => (earlier, Some(start)),
            _ => (start, end),
        };
        spans.push((first, start, end));
    }
    if let [_, (second, ..)] = spans[..]
        && !header.has_days_twice([spans[0].0.column, second.column])
    {
        return Err(fault!(
            Ambiguous,
            "{} is a second date; give each day a line of its own, or write a span like \
             2027-12-24..2027-12-31",
            second.text
        ));
    }
    let (kind, count) = (header.kind(row, doubts)?, header.count(row));
    let days = |&(found, first, last): &(&Found, Stamp, Option<Stamp>)| {
        let has_time = [Some(first), last]
            .iter()
            .flatten()
            .any(|it| (1..LAST_MINUTE).contains(&it.second.unwrap_or(0)));
        if has_time {
            doubts.add("a date with a time of day counts as the whole day", || row.place(None));
        }
        ListedDays {
            first,
            last,
            count: count.filter(|_| last.is_none()),
            kind: header.kind_of_column(found.column).or(kind),
            has_unknown_mark: kind.is_none() && header.has_mark(row),
            place: row.place(None),
        }
    };
    Ok(spans.iter().map(days).collect())
}

/// The second of a day at which its last minute begins. Programs write 23:59 for the end of a day.
const LAST_MINUTE: u32 = 86_340;

fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u16| (1900..2200).contains(&year))
}

fn is_remark(row: Row) -> bool {
    let first = row.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
    // A header may begin with `#` for the numbers of its rows.
    let is_numbers = first == "#" && row.filled().count() > 1 && scan::dates(row).is_empty();
    first.starts_with('#') && !is_numbers
        || !row.cells().any(|cell| cell.contains(char::is_alphanumeric))
}

/// Whether a row is prose, and cannot be a holiday whose date is faulty or still to be filled in.
fn is_note(row: Row) -> bool {
    const WORDS_OF_PROSE: usize = 4;
    let text = Vec::from_iter(row.cells()).join(" ");
    let is_prose = text.contains(": ") || text.split_whitespace().count() >= WORDS_OF_PROSE;
    is_prose && !has_part_of_date(row) && (row.filled().count() == 1 || row.is_between_spaces())
}

/// Whether a row has digits that are no year, as a date without its year has.
fn has_part_of_date(row: Row) -> bool {
    let numbers = row.cells().flat_map(|cell| cell.split(|c: char| !c.is_ascii_digit()));
    numbers.into_iter().any(|number| !number.is_empty() && !is_year(number))
        || row.cells().any(|cell| WrittenDate::of(cell).is_some())
}
