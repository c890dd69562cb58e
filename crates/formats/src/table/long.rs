//! A table with a row for each operation: a job, a machine and a time.

use std::borrow::Cow;
use std::collections::HashMap;

use pathshop_message::{Result, fault, hint, listed, quoted};
use pathshop_table_reader::cell::{not_a_number, table_id};
use pathshop_table_reader::{
    Machines, Missing, Numbers, Reading, Role, Roles, Row, Sheet, memory, names, rough_value,
};

use crate::draft::Draft;
use crate::shop::job_shop;

/// A job's id and its operations.
type Job<'a> = (Cow<'a, str>, Vec<Row<'a>>);

/// The routing is that of the first job with the most rows: by their steps, or else as they stand.
pub(super) fn read(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Result<Draft> {
    let (Some((job, _)), Some(machine), Some(time)) =
        (roles.id(), roles.find(Role::Machine), roles.find(Role::Time))
    else {
        return Err(fault!(
            "the job, the machine and the time need a column each; choose three with {}",
            hint!("column")
        ));
    };
    memory::need(sheet.rows.len() * 3 * size_of::<Row>())?;
    let mut jobs = by_job(sheet, job, machine)?;
    if let Some(step) = roles.find(Role::Step) {
        if let Some(row) = sheet.body().find(|row| !row.is_number(step)) {
            return Err(not_a_number(row.get(step)).at(sheet.place(row, step)));
        }
        // The rows of a job stand in the order of their numbers, which settles ties.
        let place = |row: &Row| rough_value(sheet, *row, step).unwrap_or(f64::NAN) + 0.0;
        let order = |a: &Row, b: &Row| place(a).total_cmp(&place(b)).then(a.number.cmp(&b.number));
        jobs.iter_mut().for_each(|(_, rows)| rows.sort_unstable_by(order));
    }
    let routing = |rows: &[Row]| -> Vec<String> {
        rows.iter().map(|row| table_id(row.get(machine)).into_owned()).collect()
    };
    let (first, longest) =
        jobs.iter().min_by_key(|(_, rows)| std::cmp::Reverse(rows.len())).unwrap_or(&jobs[0]);
    let (line, first) = (routing(longest), quoted(first));
    let may_lack = reading.options.missing.is_some_and(|rule| rule != Missing::Refuse);
    reading.columns = Some(format!("the values of {}", quoted(&sheet.names[machine])));
    // Formulas see the machines, and after them the columns that hold one value for each job.
    let of_the_job: Vec<_> =
        roles.all().filter(|(_, role)| matches!(role, Role::Line(_))).map(|(at, _)| at).collect();
    let names = line.iter().chain(of_the_job.iter().map(|&at| &sheet.names[at])).cloned().collect();
    let order = match roles.find(Role::Step) {
        Some(_) => (0..line.len()).collect(),
        None => names::routing(&Vec::from_iter(line.iter().map(String::as_str)), reading),
    };
    let mut machines = Machines::new(reading, names, order)?;
    let further = |at: usize| Some(of_the_job[at.checked_sub(line.len())?]);
    let family = machines.family(reading).and_then(further);
    let mut used: Vec<_> =
        [time].into_iter().chain(machines.used().iter().filter_map(|&at| further(at))).collect();
    let mut numbers = Numbers::with_roles(sheet, roles, &used, reading)?;
    let own_units =
        (line.len()..line.len() + of_the_job.len()).filter(|&at| machines.has_own_unit(at));
    let own_units: Vec<_> = own_units.filter_map(further).collect();
    used.retain(|column| !own_units.contains(column));
    numbers.align_units(sheet, &used, true, reading)?;
    machines.settle_dates(sheet, &numbers, |at| further(at).or(Some(time)), reading)?;
    memory::need(jobs.len() * line.len() * size_of::<f64>())?;
    let (mut ids, mut times, mut families) = (Vec::new(), Vec::new(), Vec::new());
    for (id, rows) in &jobs {
        let own = routing(rows);
        // Each machine's operation, taken in the line's order.
        let mut next = own.iter().zip(rows).peekable();
        let steps: Vec<_> = line
            .iter()
            .map(|name| next.next_if(|(own, _)| *own == name).map(|(_, row)| *row))
            .collect();
        let has_other = || own.iter().any(|name| !line.contains(name));
        if own.len() != line.len() && !may_lack || next.peek().is_some() && has_other() {
            let error = fault!(
                "job {} has rows for {} and job {first} for {}; give each job one row for each \
                 machine, or a time for those that it lacks with {}",
                quoted(id),
                listed(&own),
                listed(&line),
                hint!("missing", "NUMBER")
            );
            return Err(error.at(rows[0].place(None)));
        } else if next.peek().is_some() {
            return Err(job_shop(&quoted(id), &first).at(rows[0].place(None)));
        }
        let shared = of_the_job.iter().map(|&column| Ok((column, one_value(sheet, rows, column)?)));
        let shared = shared.collect::<Result<HashMap<_, _>>>()?;
        let cell = |at: usize| match further(at) {
            Some(column) => Some((shared[&column], column)),
            None => steps[at].map(|row| (row, time)),
        };
        let value = |at: usize| {
            let (row, column) = cell(at).ok_or_else(|| fault!("there is no such row"))?;
            numbers.value(&row, column)
        };
        let place = |at: Option<(usize, &str)>| {
            let (row, column) = at.and_then(|(at, _)| cell(at)).unwrap_or((rows[0], time));
            sheet.place(row, column)
        };
        if let Some(own) = machines.times_at(value, place)? {
            times.extend(own);
            ids.push(id.to_string());
            families.extend(family.map(|column| table_id(shared[&column].get(column))));
        }
    }
    Ok(Draft::shop(&machines, ids, &times, reading)?.with_families(families))
}

/// The row of a job that has its value in a column. Its other rows repeat that, or are empty.
fn one_value<'a>(sheet: &Sheet, rows: &[Row<'a>], column: usize) -> Result<Row<'a>> {
    let mut filled = rows.iter().copied().filter(|row| !row.get(column).is_empty());
    let first = filled.next().unwrap_or(rows[0]);
    match filled.find(|row| row.get(column) != first.get(column)) {
        Some(other) => {
            let error = fault!("this differs from {}; give a job one value", first.place(None));
            Err(error.at(sheet.place(other, column)))
        }
        None => Ok(first),
    }
}

fn by_job<'a>(sheet: &Sheet<'a>, job: usize, machine: usize) -> Result<Vec<Job<'a>>> {
    let (mut jobs, mut index): (Vec<Job>, _) = (Vec::new(), HashMap::new());
    for row in sheet.body() {
        if let Some(empty) = [job, machine].into_iter().find(|&column| row.get(column).is_empty()) {
            return Err(fault!("the name is empty; fill it in").at(sheet.place(row, empty)));
        }
        let id = table_id(row.get(job));
        let at = *index.entry(id.clone()).or_insert(jobs.len());
        if at == jobs.len() {
            jobs.push((id, Vec::new()));
        }
        jobs[at].1.push(row);
    }
    Ok(jobs)
}
