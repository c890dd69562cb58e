//! A table with a row for each operation: a job, a machine and a time.

use std::borrow::Cow;
use std::collections::HashMap;

use super::grid::Row;
use super::numbers::Numbers;
use super::sheet::Sheet;
use super::survey::Survey;
use crate::cell::{table_id, words};
use crate::draft::Draft;
use crate::error::{Result, fault};
use crate::machines::Machines;
use crate::names::{id_rank, is_machine_word};
use crate::reading::Reading;
use crate::shop::job_shop;
use crate::suggest::{listed, quoted};

/// The columns of the job, the machine and the time, where the table has this shape.
pub(super) fn columns(sheet: &Sheet, surveys: &[Survey]) -> Option<[usize; 3]> {
    let find =
        |is: &dyn Fn(&[String]) -> bool| sheet.names.iter().position(|name| is(&words(name)));
    let is_id_of = |words: &[String]| words.len() == 1 || id_rank(&words.join(" ")).is_some();
    let machine =
        find(&|words| words.first().is_some_and(|word| is_machine_word(word)) && is_id_of(words))?;
    let job = find(&|words| {
        words.first().is_some_and(|word| word == "job" || word == "order") && is_id_of(words)
    })?;
    let is_time = |word: &String| {
        ["time", "duration", "minutes", "hours", "seconds"].contains(&word.as_str())
    };
    let mut times = (0..surveys.len()).filter(|&at| words(&sheet.names[at]).iter().any(is_time));
    times.next().filter(|_| times.next().is_none()).map(|time| [job, machine, time])
}

/// The routing is the order of the first job's rows.
pub(super) fn read(
    sheet: &Sheet,
    surveys: &[Survey],
    [job, machine, time]: [usize; 3],
    reading: &mut Reading,
) -> Result<Draft> {
    let numbers = Numbers::settle(sheet, surveys, &[time], reading)?;
    let (mut jobs, mut index): (Vec<(Cow<str>, Vec<Row>)>, _) = (Vec::new(), HashMap::new());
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
    let routing = |rows: &[Row]| -> Vec<String> {
        rows.iter().map(|row| table_id(row.get(machine)).into_owned()).collect()
    };
    let line = routing(&jobs[0].1);
    reading.columns = Some(format!("the values of {}", quoted(&sheet.names[machine])));
    let (mut machines, mut times) = (Machines::all(reading, line.clone())?, Vec::new());
    for (id, rows) in &jobs {
        let (own, first) = (routing(rows), quoted(&jobs[0].0));
        if own.len() != line.len() {
            let error = fault!(
                "job {} has rows for {} and job {first} for {}; give each job one row for each machine",
                quoted(id),
                listed(&own),
                listed(&line)
            );
            return Err(error.at(rows[0].place(None)));
        } else if own != line {
            return Err(job_shop(&quoted(id), &first).at(rows[0].place(None)));
        }
        let place = |at: Option<(usize, &str)>| sheet.place(rows[at.map_or(0, |(at, _)| at)], time);
        times.extend(machines.times_at(|at| numbers.value(rows[at], time), place)?);
    }
    Draft::shop(
        machines.names(),
        Some(jobs.into_iter().map(|(id, _)| id.into_owned()).collect()),
        &times,
    )
}
