//! Which column holds the ids, and which become machines.

use std::collections::HashSet;

use super::grid::Row;
use super::numbers::Numbers;
use super::sheet::Sheet;
use super::survey::Survey;
use crate::cell::{Spelling, words};
use crate::error::{Result, fault};
use crate::machines::{Columns, Machines};
use crate::names::{Extra, id_rank, is_time_column, is_two_faced};
use crate::reading::Reading;
use crate::suggest::{listed, quoted};

/// The columns of a table of arcs or of jobs, each with its use.
pub(super) struct Choice {
    pub(super) id: Option<usize>,
    /// Whether the ids must differ. Mere labels give way to numbers where they repeat.
    pub(super) id_is_sure: bool,
    pub(super) machines: Machines,
    numbers: Numbers,
}

/// Numbers about a job that are seldom its times.
const DOUBTFUL: [&str; 8] =
    ["due", "duedate", "deadline", "release", "priority", "quantity", "qty", "price"];

impl Choice {
    /// `ends` are the columns of the end points, if any.
    pub(super) fn of(
        sheet: &Sheet,
        surveys: &[Survey],
        ends: &[usize],
        reading: &mut Reading,
    ) -> Result<Self> {
        let mut free: Vec<usize> =
            (0..sheet.names.len()).filter(|column| !ends.contains(column)).collect();
        let doubtful = among_times(sheet, surveys, &free, !ends.is_empty());
        let others: Vec<_> =
            free.iter().copied().filter(|column| !doubtful.contains(column)).collect();
        let (id, id_is_sure) = id(sheet, surveys, &others, ends, reading)?;
        free.retain(|&column| Some(column) != id);
        let is_chosen = !reading.options.machines.is_empty();
        let usual =
            if is_chosen { Vec::new() } else { usual(sheet, surveys, &free, &doubtful, reading)? };
        let names = sheet.names.iter().map(|name| match Extra::named(name) {
            Some(Extra::Machine(name)) => name,
            _ => name.clone(),
        });
        let machines = Machines::new(reading, names.collect(), usual)?;
        let numbers = Numbers::settle(sheet, surveys, machines.used(), reading)?;
        Ok(Self { id, id_is_sure, machines, numbers })
    }

    #[inline]
    pub(super) fn times(&mut self, row: Row) -> Result<&[f64]> {
        self.machines.times_at(|column| self.numbers.value(row, column), |column| row.place(column))
    }
}

/// The numeric columns that may be ids or machines by name, and stand where machines do.
fn among_times(
    sheet: &Sheet,
    surveys: &[Survey],
    free: &[usize],
    has_ends: bool,
) -> HashSet<usize> {
    let numeric = || free.iter().copied().filter(|&column| surveys[column].is_numeric());
    let first = if has_ends {
        numeric().find(|&at| is_time_column(&sheet.names[at]))
    } else {
        Some(sheet.left)
    };
    numeric()
        .filter(|&at| first.is_some_and(|first| at > first) && is_two_faced(&sheet.names[at]))
        .collect()
}

fn id(
    sheet: &Sheet,
    surveys: &[Survey],
    free: &[usize],
    ends: &[usize],
    reading: &mut Reading,
) -> Result<(Option<usize>, bool)> {
    match reading.options.column("id") {
        Some("") => return Ok((None, false)),
        Some(name) => return Ok((Some(Columns::new(&sheet.names).require(name)?), true)),
        None => {}
    }
    let is_own = |&&at: &&usize| {
        let name = &sheet.names[at];
        Extra::named(name).is_none() && (!surveys[at].is_empty() || id_rank(name) == Some(0))
    };
    let ranked =
        free.iter().filter(is_own).filter_map(|&at| Some((id_rank(&sheet.names[at])?, at)));
    if let Some((rank, column)) = ranked.min() {
        return Ok((Some(column), rank == 0));
    }
    let Some(&first) = free.iter().find(|&&at| at == sheet.left).filter(is_own) else {
        return Ok((None, false));
    };
    let name = &sheet.names[first];
    let is_id = name.is_empty()
        || !surveys[first].is_numeric()
        || counts_rows(sheet, first, !ends.is_empty(), reading)?;
    Ok((is_id.then_some(first), false))
}

/// Whether a first column with an unknown name that runs 1, 2, 3, ... numbers the rows.
fn counts_rows(
    sheet: &Sheet,
    column: usize,
    has_ends: bool,
    reading: &mut Reading,
) -> Result<bool> {
    let runs_from = |base: usize| {
        let counts = |(n, row): (usize, Row)| {
            row.spelling(column) == Some(Spelling::Plain((base + n) as f64))
        };
        sheet.body().enumerate().all(counts)
    };
    let (name, rows) = (&sheet.names[column], sheet.rows.len());
    // `M1` beside `M2` is a machine, whatever it holds.
    let stem =
        |name: &str| words(name).into_iter().next().filter(|word| word.parse::<f64>().is_err());
    let has_twin = sheet.names.get(column + 1).is_none_or(|next| stem(next) == stem(name));
    if !reading.options.machines.is_empty()
        || has_twin
        || rows < 3 && !has_ends
        || !(runs_from(0) || runs_from(1))
    {
        return Ok(false);
    }
    let doubt = format!("the column {} counts the rows", quoted(name));
    if has_ends || rows >= 10 {
        reading.warn(format_args!("{doubt} and is read as ids; --column id= makes it a machine"));
    } else if rows == 3 {
        reading.warn(format_args!("{doubt} and is read as times; --column id={name} makes it ids"));
    } else {
        return Err(fault!(
            Ambiguous,
            "{doubt}; use --column id={name} if it holds ids, or --column id= if times"
        ));
    }
    Ok(has_ends || rows >= 10)
}

/// Every column of numbers that its name does not rule out.
fn usual(
    sheet: &Sheet,
    surveys: &[Survey],
    free: &[usize],
    doubtful: &HashSet<usize>,
    reading: &mut Reading,
) -> Result<Vec<usize>> {
    let (mut machines, mut unused) = (Vec::new(), Vec::new());
    let marks_machines =
        |at: usize| matches!(Extra::named(&sheet.names[at]), Some(Extra::Machine(_)));
    for &column in free {
        let (name, survey) = (&sheet.names[column], &surveys[column]);
        if marks_machines(column)
            || doubtful.contains(&column)
            || is_time_column(name) && survey.is_numeric()
        {
            if doubtful.contains(&column) || DOUBTFUL.contains(&words(name).concat().as_str()) {
                let name = quoted(name);
                reading.warn(format_args!(
                    "the column {name} is read as a machine; if it is none, choose with --machine"
                ));
            }
            machines.push(column);
        } else if name.is_empty() && survey.numbers > 0 && survey.is_numeric() {
            let row = sheet.body().find(|row| row.spelling(column).is_some());
            let error = fault!(
                "this number's column has no name; name it, or choose columns with --machine"
            );
            return Err(error.at(row.map(|row| sheet.place(row, column)).unwrap_or_default()));
        } else if let Some(row) =
            sheet.body().next().filter(|_| is_time_column(name) && survey.is_empty())
        {
            let error = fault!(
                "the column has no values; fill them in, or leave it out by choosing the others with --machine"
            );
            return Err(error.at(sheet.place(row, column)));
        } else if !name.is_empty() && Extra::named(name).is_none() {
            let may_be_slip = survey.numbers > 0 || sheet.rows.len() == 1;
            if is_time_column(name) && may_be_slip && reading.warnings.len() < 20 {
                let name = quoted(name);
                reading.warn(format_args!(
                    "the column {name} holds more words than numbers, so it is no machine"
                ));
            }
            unused.push(name);
        }
    }
    let mut summary = listed(machines.iter().map(|&column| &sheet.names[column]));
    if !unused.is_empty() {
        summary += &format!("; not used: {}", listed(unused));
    }
    reading.columns = Some(summary);
    Ok(machines)
}
