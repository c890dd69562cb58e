//! The columns of release dates, lags, families and costs, and the rows of setups and entries.

use std::collections::HashSet;

use pathshop_message::{Dialect, Result, fault, hint, message};

use super::codes::LIKE_A_DUE_DATE;
use crate::cell::{clean, fold, plain_number, table_id};
use crate::machines::columns_read;
use crate::names::vocabulary::{COST, DELIVERY, DUE, FAMILY, LAG, PRIORITY, READY, RELEASE, SETUP};
use crate::names::{Extra, LENGTH, common_stem, says_time, stem};
use crate::{Columns, Entry, List, Reading, Role, Roles, RowRole, Sheet};

/// Takes the columns that `convert` marks, and the rows that hold its setups and entries.
pub(super) fn marked(sheet: &mut Sheet, roles: &mut Roles, reading: &mut Reading) -> Result<()> {
    for column in roles.open().into_iter().filter(|&at| sheet.names[at].contains(':')) {
        if let Some(
            extra @ (Extra::Line(_) | Extra::Setup(_) | Extra::Entry(..) | Extra::TimeUnit),
        ) = Extra::named(&sheet.names[column])
        {
            roles.give(column, Role::Extra(extra), "its name says so");
        }
    }
    time_unit(sheet, roles, reading)?;
    let mut found = setups(sheet, roles, reading)?;
    List::ALL.into_iter().for_each(|list| entries(list, sheet, roles, &mut found, reading));
    // A spreadsheet's user may well type the setups beside the jobs.
    found.retain(|&(at, _)| sheet.row(at).get(sheet.left).is_empty());
    found.sort_by_key(|&(at, _)| at);
    found.dedup_by_key(|&mut (at, _)| at);
    sheet.leave_out(&found);
    Ok(())
}

/// Notes the unit that the table states for all its times.
fn time_unit(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Result<()> {
    let Some(column) = roles.find(Role::Extra(Extra::TimeUnit)) else { return Ok(()) };
    let mut rows = sheet.body().filter(|row| !row.get(column).is_empty());
    let Some(first) = rows.next() else { return Ok(()) };
    if let Some(other) = rows.find(|row| row.bytes(column) != first.bytes(column)) {
        let error = fault!("this differs from {}; keep one unit", first.place(None));
        return Err(error.at(sheet.place(other, column)));
    }
    reading.state_unit(first.get(column)).map_err(|error| error.at(sheet.place(first, column)))
}

/// Notes the entries of a list, and adds the places of their rows to those that were `found`.
fn entries(
    list: List,
    sheet: &Sheet,
    roles: &Roles,
    found: &mut Vec<(usize, RowRole)>,
    reading: &mut Reading,
) {
    let column = |part| roles.find(Role::Extra(Extra::Entry(list, part)));
    let columns: Vec<_> = (0..list.parts().len()).map(column).collect();
    for (at, row) in sheet.body().enumerate().take_while(|_| columns.iter().any(Option::is_some)) {
        let cells = columns.iter().map(|column| column.map_or("", |column| row.get(column)));
        if cells.clone().any(|cell| !cell.is_empty()) {
            let cells = cells.map(|cell| clean(cell).into_owned()).collect();
            reading.entries.push(Entry { list, cells, place: row.place(None) });
            found.push((at, RowRole::Entry(list)));
        }
    }
}

/// Notes the setups, and gives the places of their rows.
fn setups(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Result<Vec<(usize, RowRole)>> {
    let [machine, from, to, time] =
        [0, 1, 2, 3].map(|part| roles.find(Role::Extra(Extra::Setup(part))));
    let Some(time) = time else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    for (at, row) in sheet.body().enumerate().filter(|(_, row)| !row.get(time).is_empty()) {
        let place = || sheet.place(row, time);
        let cell = |column: Option<usize>| column.map_or("", |column| row.get(column));
        let length =
            plain_number(&row.get(time).replace(',', ".")).map_err(|error| error.at(place()))?;
        let [earlier, later] = [from, to].map(|column| table_id(cell(column)));
        reading.setups.add(Some(&clean(cell(machine))), [&earlier, &later], length, &place)?;
        found.push((at, RowRole::Setup));
    }
    Ok(found)
}

/// Keeps the columns that a flag names for the line from becoming machines.
///
/// A formula over several terms may well read a machine's column, as a cost by the days of work
/// does. Such a column stays what it is, unless its name speaks of the line.
pub(super) fn asked(sheet: &Sheet, roles: &mut Roles, reading: &Reading) {
    let (options, names) = (reading.options, formula_names(sheet, roles));
    let columns = Columns::new(&names);
    let times_are_chosen =
        !options.machines.is_empty() || roles.has_lines && roles.find(Role::End(0)).is_none();
    let stages: HashSet<_> = options.named_stages().map(fold).collect();
    for (flag, text) in options.line_formulas() {
        for column in columns_read(text, &columns).into_iter().filter(|&at| at < sheet.names.len())
        {
            let (name, parsed) = (&sheet.names[column], sheet.name(column));
            let is_other = |&at: &usize| at != column && roles.is_open(at) && sheet.is_numeric(at);
            let others = || (0..sheet.names.len()).filter(is_other);
            let is_in_series = || {
                let series = common_stem(others().map(|at| sheet.names[at].as_str()));
                series.is_some() && stem(name) == series
            };
            let is_machine = || stages.contains(&fold(name)) || is_in_series();
            let is_meant = if flag == "split" {
                // Jobs may well be cut by one of their times.
                !sheet.quantity(column).may_be_time() || parsed.words == ["size"]
            } else {
                !sheet.is_numeric(column) && column != sheet.left
                    || columns.find(text).is_ok_and(|whole| whole.is_some())
                    || [RELEASE, READY, LAG, COST, DUE, PRIORITY]
                        .iter()
                        .any(|&word| parsed.says(word))
            };
            let has_other_times = || others().next().is_some() || roles.has_lines;
            if times_are_chosen || is_meant && !is_machine() && has_other_times() {
                roles.give(column, Role::Line(flag), message!("{} reads it", hint!(flag)));
            }
        }
    }
    let family = options.family.as_ref().and_then(|name| columns.by_name_or_number(name).ok());
    if let Some(column) = family.filter(|&at| at < sheet.names.len()) {
        // A first column whose values differ holds the ids too.
        if column != sheet.left || sheet.repeats(column, true) {
            roles.give(column, Role::Line("family"), message!("{} names it", hint!("family")));
        }
    }
}

/// Names the flag for each column that seems to be meant for the line, and is not used so.
pub(super) fn advise(sheet: &Sheet, roles: &mut Roles, is_network: bool, reading: &Reading) {
    let (options, names) = (reading.options, formula_names(sheet, roles));
    let columns = Columns::new(&names);
    let chosen: HashSet<_> =
        options.machines.iter().flat_map(|text| columns_read(text, &columns)).collect();
    let read: Vec<_> =
        options.line_formulas().map(|(flag, text)| (flag, columns_read(text, &columns))).collect();
    let is_one_of_several = roles.with(Role::Time).count() > 1
        && !roles.all().any(|(_, role)| matches!(role, Role::WayBack { .. }));
    let free = roles.all().filter(|(_, role)| matches!(role, Role::Time | Role::LeftOut));
    for (column, is_time) in free.map(|(at, role)| (at, *role == Role::Time)).collect::<Vec<_>>() {
        let (name, handle) = (sheet.name(column), sheet.handle(column));
        if options.path_only
            || chosen.contains(&column)
            || roles.chosen.contains(&column)
            || Extra::named(&sheet.names[column]).is_some()
        {
            continue;
        }
        let is_number = sheet.is_numeric(column);
        let is_symbol = !is_time
            && ["r", "rj", "ri"].contains(&name.words.concat().as_str())
            && options.machines.is_empty();
        let advice = if let Some((flag, _)) = read.iter().find(|(_, read)| read.contains(&column)) {
            let is_cut_by_time = *flag == "split"
                && (says_time(&sheet.names[column])
                    || options
                        .named_stages()
                        .any(|stage| fold(stage) == fold(&sheet.names[column])));
            if !is_time
                || stem(&sheet.names[column]).is_some()
                || !is_one_of_several
                || is_cut_by_time
            {
                continue;
            }
            message!("{} reads it too", hint!(flag))
        } else if (name.says(RELEASE)
            || (is_number || sheet.holds_dates(column)) && (name.says(READY) || is_symbol))
            && options.release.is_none()
            && !sheet.surveys[column].is_empty()
        {
            message!("{} makes it the release date", hint!("release", "{handle}"))
        } else if options.due.is_none() && seems_due(sheet, roles, column, is_network) {
            message!("{} makes it the due date", hint!("due", "{handle}"))
        } else if is_number
            && !is_time
            && name.says(PRIORITY)
            && options.priority.is_none()
            && (options.due.is_some() || options.machines.is_empty())
        {
            message!("{} makes it the priority", hint!("priority", "{handle}"))
        } else if is_number && name.says(SETUP) && options.setups.is_none() {
            message!(
                "{} takes times that depend on the job before, and {} can add it to a \
                 machine's time",
                hint!("setups"),
                hint!("machine")
            )
        } else if is_number && name.says(LAG) && options.all_lags().next().is_none() {
            message!("{} makes it a lag", hint!("lag", "MACHINE={handle}"))
        } else if name.says(FAMILY) && options.family.is_none() && !sheet.surveys[column].is_empty()
        {
            message!(
                "{} with {} gives it changeovers",
                hint!("family", "{handle}"),
                hint!("setups")
            )
        } else if is_network
            && is_time
            && is_one_of_several
            && name.says(COST)
            && options.cost.is_none()
        {
            message!("{} makes it the cost of a route", hint!("cost", "{handle}"))
        } else {
            continue;
        };
        roles.advise(column, advice);
    }
}

/// Whether the name or the values of a column are those of due dates.
fn seems_due(sheet: &Sheet, roles: &Roles, column: usize, is_network: bool) -> bool {
    let Some(finding) = roles.finding(column) else { return false };
    let (name, is_number) = (sheet.name(column), sheet.is_numeric(column));
    let is_symbol =
        ["d", "dj", "di"].contains(&name.words.concat().as_str()) && finding.is_doubtful;
    let is_unused = finding.role == Role::LeftOut;
    name.says(DUE) && !sheet.surveys[column].is_empty()
        || is_unused && is_number && (is_symbol || name.says(DELIVERY) && finding.is_doubtful)
        || !is_network && name.says(DELIVERY) && sheet.holds_dates(column)
        || finding.evidence.worded(Dialect::CommandLine).contains(LIKE_A_DUE_DATE)
}

/// What formulas call the columns: theirs, and then the length of a line.
fn formula_names(sheet: &Sheet, roles: &Roles) -> Vec<String> {
    let mut names = sheet.formula_names();
    if roles.has_lines && !names.iter().any(|name| fold(name) == fold(LENGTH)) {
        names.push(LENGTH.to_owned());
    }
    names
}
