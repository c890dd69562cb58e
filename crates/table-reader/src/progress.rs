//! A table of the work that is done: a job, a machine, a start, an end and perhaps a crew in each row.

use pathshop_message::{Figure, Result, counted, fault, listed, message, quoted};

use crate::cell::{Spelling, is_gap, table_id};
use crate::names::vocabulary::{ACTUAL, CREW, END, JOB, MACHINE, STAGE, START, Vocabulary};
use crate::names::{IdName, Name, id_name, is_two_faced, names_a};
use crate::roles::header;
use crate::{
    CellMark, Dates, Edge, Entry, Grid, Header, List, Numbers, Options, Reading, Row, Sheet,
    uncalculated, workbook,
};

/// The header is among this many rows at the top.
const TOP: usize = 100;
/// A time and its date may differ by this much, since dates are rounded to seconds.
const ROUNDING: f64 = 0.01;

/// The records of a text, or of that sheet of a workbook which has their columns.
pub fn progress_entries(grids: &[Grid], reading: &mut Reading) -> Result<Vec<Entry>> {
    let mut tables: Vec<_> =
        grids.iter().filter_map(|grid| Some((grid, header_of(grid)?))).collect();
    if tables.len() > 1 {
        tables.retain(|(grid, _)| workbook::name(grid).eq_ignore_ascii_case("progress"));
        if tables.is_empty() {
            return Err(fault!(
                Ambiguous,
                "several sheets may hold the progress; call one \"progress\""
            ));
        }
    }
    let Some(&(grid, number)) = tables.first() else {
        return Err(fault!(
            "no row names the columns job, machine and start; begin with job,machine,start,end"
        ));
    };
    let options = Options { header: Some(Header::Row(number)), ..Options::default() };
    let mut sheet = header::locate(grid, &options);
    sheet.survey()?;
    let layout = Layout::of(&sheet.names).map_err(|error| error.on_line(number))?;
    entries(&sheet, &layout, reading)
}

/// The number of the first row that names a job, a machine and a start.
fn header_of(grid: &Grid) -> Option<usize> {
    let is_header = |row: &Row| {
        let names: Vec<_> = row.cells().map(str::to_owned).collect();
        let has_start = names.iter().any(|name| Name::new(name).says(START));
        has_start && job_column(&names).is_some() && machine_column(&names).is_some()
    };
    (0..grid.len().min(TOP)).map(|at| grid.row(at)).find(is_header).map(|row| row.number)
}

/// The first column whose name passes the first test that any passes.
fn first_by(names: &[String], tests: &[fn(&str) -> bool]) -> Option<usize> {
    tests.iter().find_map(|test| names.iter().position(|name| test(name)))
}

fn job_column(names: &[String]) -> Option<usize> {
    first_by(
        names,
        &[
            |name| name.eq_ignore_ascii_case("job"),
            |name| names_a(JOB, name),
            |name| id_name(name) == Some(IdName::Sure) || is_two_faced(name),
        ],
    )
}

fn machine_column(names: &[String]) -> Option<usize> {
    first_by(
        names,
        &[|name| names_a(MACHINE, name), |name| names_a(STAGE, name) && !names_a(CREW, name)],
    )
}

struct Layout {
    job: usize,
    machine: usize,
    crew: Option<usize>,
    start: Side,
    end: Option<Side>,
}

/// The column of the starts, or that of the ends.
#[derive(Clone, Copy)]
struct Side {
    column: usize,
    /// A second column with the same moments as dates, as the table of a plan has.
    dates: Option<usize>,
}

impl Layout {
    fn of(names: &[String]) -> Result<Self> {
        let (Some(job), Some(machine), Some(start)) =
            (job_column(names), machine_column(names), Side::of(names, START, "start")?)
        else {
            return Err(fault!(
                "it has the columns {}; give job, machine, start and end",
                listed(names)
            ));
        };
        let (crew, end) =
            (names.iter().position(|it| names_a(CREW, it)), Side::of(names, END, "end")?);
        let known = [Some(job), Some(machine), crew, Some(start.column), start.dates];
        let others =
            (0..names.len()).filter(|&at| !known.contains(&Some(at)) && !names[at].is_empty());
        let others: Vec<_> = others.map(|at| &names[at]).collect();
        if end.is_none() && !others.is_empty() {
            let others = listed(others);
            return Err(fault!(
                "no column is called \"end\"; rename one of {others}, or add an empty one"
            ));
        }
        Ok(Self { job, machine, crew, start, end })
    }
}

impl Side {
    fn of(names: &[String], vocabulary: Vocabulary, word: &str) -> Result<Option<Self>> {
        let says = |at: usize, vocabulary| Name::new(&names[at]).says(vocabulary);
        let mut columns: Vec<_> = (0..names.len()).filter(|&at| says(at, vocabulary)).collect();
        if columns.iter().any(|&at| says(at, ACTUAL)) {
            columns.retain(|&at| says(at, ACTUAL));
        }
        let called = |words: &[&str]| {
            columns.iter().copied().find(|&at| Name::new(&names[at]).words == words)
        };
        match (called(&[word]), &columns[..]) {
            (Some(column), _) => Ok(Some(Self { column, dates: called(&[word, "date"]) })),
            (None, []) => Ok(None),
            (None, &[column]) => Ok(Some(Self { column, dates: None })),
            (None, _) => {
                let all = listed(columns.iter().map(|&at| &names[at]));
                Err(fault!(Ambiguous, "each of {all} may hold the {word}; call one {word:?}"))
            }
        }
    }
}

fn entries(sheet: &Sheet, layout: &Layout, reading: &mut Reading) -> Result<Vec<Entry>> {
    let sides = [Some(layout.start), layout.end];
    let used: Vec<_> = sides.iter().flatten().map(|side| side.column).collect();
    for (row, &column) in sheet.body().flat_map(|row| used.iter().map(move |at| (row, at))) {
        if let Some(Spelling::Duration(_)) = row.spelling(column) {
            let time = quoted(row.get(column));
            let error =
                fault!("{time} has no date; write it like 2027-03-01 14:30, or as a number");
            return Err(error.at(sheet.place(row, column)));
        } else if row.mark(column) == CellMark::Uncalculated {
            return Err(uncalculated().at(sheet.place(row, column)));
        }
    }
    let numbers = Numbers::beside(sheet, &used, "the records", reading)?;
    let (mut dates, mut entries, mut stale) = (Dates::new(reading), Vec::new(), Vec::new());
    for row in sheet.body() {
        let filled = |column: Option<usize>| column.map(|at| row.get(at)).filter(|it| !is_gap(it));
        let time = |side: Option<Side>| {
            let Some(Side { column, .. }) = side.filter(|it| row.is_number(it.column)) else {
                return Ok(None);
            };
            numbers
                .value(&row, column)
                .map(Some)
                .map_err(|error| error.at(sheet.place(row, column)))
        };
        let times = [time(sides[0])?, time(sides[1])?];
        // A row that has been typed as dates alone leaves the columns of times empty.
        let has_times = filled(Some(layout.start.column)).is_some();
        let [start, end] = [0, 1].map(|at| {
            let Some(Side { column, dates: partner }) = sides[at] else { return String::new() };
            let (own, date) = (filled(Some(column)), filled(partner));
            let mut edge = |edge| date.and_then(|date| dates.time(date, edge)?.ok());
            let disagrees = match (times[at], edge(Edge::Morning).zip(edge(Edge::Evening))) {
                // Work of no length may stand at either edge of a day.
                (Some(time), Some(day)) if times[0] == times[1] => {
                    !falls_on(time, day, true) && !falls_on(time, day, false)
                }
                (Some(time), Some(day)) => !falls_on(time, day, at == 1),
                _ => has_times && own.is_none() && date.is_some(),
            };
            stale.extend(partner.filter(|_| disagrees).map(|partner| sheet.place(row, partner)));
            let text = own.or(date.filter(|_| !has_times)).unwrap_or_default();
            times[at].map_or_else(|| text.to_owned(), |time| Figure(time).to_string())
        });
        // A row without either is that of work which has not begun.
        if !start.is_empty() || !end.is_empty() {
            let names = [Some(layout.job), Some(layout.machine)].map(|at| at.map(|at| row.get(at)));
            let names = names.into_iter().chain([filled(layout.crew)]);
            let names = names.map(|name| table_id(name.unwrap_or_default()).into_owned());
            let cells = names.chain([start, end]).collect();
            entries.push(Entry { list: List::Progress, cells, place: row.place(None) });
        }
    }
    if let Some(first) = stale.first() {
        reading.warn(message!(
            "the columns start and end are used, and disagree with {} (the first at {first}); \
             remove those two columns to use the dates",
            counted(stale.len(), "date")
        ));
    }
    Ok(entries)
}

/// Whether a time lies on the day between two others. Work that `ends` with a day ends on that day,
/// and other work then starts on the next.
fn falls_on(time: f64, (morning, evening): (f64, f64), ends: bool) -> bool {
    match (morning < evening, ends) {
        (true, true) => morning < time && time <= evening,
        (true, false) => morning <= time && time < evening,
        (false, _) => (time - morning).abs() <= ROUNDING,
    }
}
