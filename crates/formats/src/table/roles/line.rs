//! The columns of release dates, lags, families and costs, and the rows of setups.

use std::collections::HashSet;

use super::role::{Role, Roles, RowRole};
use crate::cell::{clean, fold, plain_number, table_id};
use crate::error::Result;
use crate::geo::LENGTH;
use crate::machines::{Columns, columns_read};
use crate::names::vocabulary::{COST, FAMILY, LAG, READY, RELEASE, SETUP};
use crate::names::{Extra, Name, common_stem, stem};
use crate::reading::Reading;
use crate::table::sheet::Sheet;
use crate::table::survey::Survey;

/// Takes the columns that `convert` marks, and the rows that hold its setups.
pub(super) fn marked(sheet: &mut Sheet, roles: &mut Roles, reading: &mut Reading) -> Result<()> {
    for column in roles.open().into_iter().filter(|&at| sheet.names[at].contains(':')) {
        if let Some(extra @ (Extra::Line(_) | Extra::Setup(_))) = Extra::named(&sheet.names[column])
        {
            roles.give(column, Role::Extra(extra), "its name says so");
        }
    }
    let [machine, from, to, time] =
        [0, 1, 2, 3].map(|part| roles.find(Role::Extra(Extra::Setup(part))));
    let Some(time) = time else { return Ok(()) };
    let mut found = Vec::new();
    for (at, row) in sheet.body().enumerate().filter(|(_, row)| !row.get(time).is_empty()) {
        let place = || sheet.place(row, time);
        let cell = |column: Option<usize>| column.map_or("", |column| row.get(column));
        let length =
            plain_number(&row.get(time).replace(',', ".")).map_err(|error| error.at(place()))?;
        let families = [table_id(cell(from)), table_id(cell(to))];
        reading.setups.add(
            Some(&clean(cell(machine))),
            [&families[0], &families[1]],
            length,
            place,
        )?;
        // A spreadsheet's user may well type the setups beside the jobs.
        if row.get(sheet.left).is_empty() {
            found.push((at, RowRole::Setup));
        }
    }
    sheet.leave_out(&found);
    Ok(())
}

/// Keeps the columns that a flag names for the line from becoming machines.
///
/// A formula over several terms may well read a machine's column, as a cost by the days of work
/// does. Such a column stays what it is, unless its name speaks of the line.
pub(super) fn asked(sheet: &Sheet, surveys: &[Survey], roles: &mut Roles, reading: &Reading) {
    let (options, names) = (reading.options, formula_names(sheet, roles));
    let columns = Columns::new(&names);
    let times_are_chosen =
        !options.machines.is_empty() || roles.has_lines && roles.find(Role::End(0)).is_none();
    let lagged: HashSet<_> =
        options.lags.iter().filter_map(|lag| Some(fold(lag.split_once('=')?.0))).collect();
    for (flag, text) in options.line_formulas() {
        for column in columns_read(text, &columns).into_iter().filter(|&at| at < sheet.names.len())
        {
            let (name, parsed) = (&sheet.names[column], Name::new(&sheet.names[column]));
            let is_other =
                |&at: &usize| at != column && roles.is_open(at) && surveys[at].is_numeric();
            let others = || (0..sheet.names.len()).filter(is_other);
            let is_in_series = || {
                let series = common_stem(others().map(|at| sheet.names[at].as_str()));
                series.is_some() && stem(name) == series
            };
            let is_machine = || lagged.contains(&fold(name)) || is_in_series();
            let is_alone = columns.find(text).is_ok_and(|whole| whole.is_some());
            let says_so = [RELEASE, READY, LAG, COST].iter().any(|&word| parsed.says(word));
            let has_other_times = || others().next().is_some() || roles.has_lines;
            if times_are_chosen || (is_alone || says_so) && !is_machine() && has_other_times() {
                roles.give(column, Role::Line(flag), format!("--{flag} reads it"));
            }
        }
    }
    let family = options.family.as_ref().and_then(|name| columns.by_name_or_number(name).ok());
    if let Some(column) = family.filter(|&at| at < sheet.names.len()) {
        // A first column whose values differ holds the ids too.
        let mut seen = HashSet::new();
        if column != sheet.left || sheet.body().any(|row| !seen.insert(row.get(column))) {
            roles.give(column, Role::Line("family"), "--family names it");
        }
    }
}

/// Names the flag for each column that seems to be meant for the line, and is not used so.
pub(super) fn advise(
    sheet: &Sheet,
    surveys: &[Survey],
    roles: &mut Roles,
    is_network: bool,
    reading: &Reading,
) {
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
        let (name, handle) = (Name::new(&sheet.names[column]), sheet.handle(column));
        if options.path_only
            || chosen.contains(&column)
            || roles.is_chosen(column)
            || Extra::named(&sheet.names[column]).is_some()
        {
            continue;
        }
        let is_number = surveys[column].is_numeric();
        let is_symbol = !is_time
            && ["r", "rj", "ri"].contains(&name.words.concat().as_str())
            && options.machines.is_empty();
        let advice = if let Some((flag, _)) = read.iter().find(|(_, read)| read.contains(&column)) {
            if !is_time || stem(&sheet.names[column]).is_some() || !is_one_of_several {
                continue;
            }
            format!("--{flag} reads it too")
        } else if (name.says(RELEASE) || is_number && (name.says(READY) || is_symbol))
            && options.release.is_none()
            && !surveys[column].is_empty()
        {
            format!("--release {handle} makes it the release date")
        } else if is_number && name.says(SETUP) && options.setups.is_none() {
            "--setups takes times that depend on the job before, and --machine can add it to a machine's time".to_owned()
        } else if is_number && name.says(LAG) && options.lags.is_empty() {
            format!("--lag MACHINE={handle} makes it a lag")
        } else if name.says(FAMILY) && options.family.is_none() && !surveys[column].is_empty() {
            format!("--family {handle} with --setups gives it changeovers")
        } else if is_network
            && is_time
            && is_one_of_several
            && name.says(COST)
            && options.cost.is_none()
        {
            format!("--cost {handle} makes it the cost of a route")
        } else {
            continue;
        };
        roles.advise(column, advice);
    }
}

/// What formulas call the columns: theirs, and then the length of a line.
fn formula_names(sheet: &Sheet, roles: &Roles) -> Vec<String> {
    let mut names = sheet.formula_names();
    if roles.has_lines && !names.iter().any(|name| fold(name) == fold(LENGTH)) {
        names.push(LENGTH.to_owned());
    }
    names
}
