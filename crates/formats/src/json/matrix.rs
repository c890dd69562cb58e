//! A flow shop as a list of lists of times.

use pathshop_message::{Result, counted, fault, listed, message, quoted};
use pathshop_table_reader::{Kind, Machines, Reading, Rows, Sizes, memory, orientation};

use super::value::{Object, Value};
use crate::draft::Draft;

/// The matrix of an object: the one under a usual key, or else its only one.
pub(super) fn times<'a>(object: &Object<'a>) -> Option<Value<'a>> {
    let keys = ["jobs", "instance", "times", "processing_times", "matrix"];
    let usual = keys.into_iter().filter_map(|key| object.get(key)).find(|value| value.is_matrix());
    let is_other_form = ["arcs", "edges", "links"].iter().any(|key| object.get(key).is_some())
        || object.get("jobs").is_some_and(Value::is_array);
    let mut all = object.members().map(|(_, value)| value).filter(|value| value.is_matrix());
    usual.or(all.next().filter(|_| !is_other_form && all.next().is_none()))
}

/// The names of a list, or `M1`, `M2`, ... for a count.
pub(super) fn machine_names(value: Value) -> Result<Vec<String>> {
    let names = if value.is_array() {
        value.array()?.into_iter().map(|name| Ok(name.id()?.into_owned())).collect::<Result<_>>()?
    } else {
        let count = value.bare_number().ok().filter(|count| count.fract() == 0.0);
        let count = count.ok_or_else(|| value.expected("a list of the machines' names"))?;
        Machines::numbered("M", count as usize).map_err(|error| value.locate(error))?
    };
    if names.is_empty() { Err(value.expected("at least one machine")) } else { Ok(names) }
}

pub(super) fn bare(matrix: Value, reading: &mut Reading) -> Result<Draft> {
    shop(matrix, None, None, None, reading)
}

pub(super) fn read(object: &Object, matrix: Value, reading: &mut Reading) -> Result<Draft> {
    let names = object.get("machines").map(machine_names).transpose()?;
    let (jobs, usual) = match object.get("jobs") {
        Some(jobs) if jobs.is_matrix() => (None, Some(Rows::Jobs)),
        Some(jobs) => (Some(jobs.number()? as usize), None),
        None => (None, None),
    };
    let is_other =
        |(_, value): &(&str, Value)| value.is_array() && value.offset() != matrix.offset();
    let unused: Vec<_> = object
        .members()
        .filter(is_other)
        .map(|(key, _)| key)
        .filter(|&key| key != "machines")
        .collect();
    if !unused.is_empty() {
        reading.warn(message!("these lists beside the times are not used: {}", listed(unused)));
    }
    shop(matrix, names, jobs, usual, reading)
}

fn shop(
    matrix: Value,
    names: Option<Vec<String>>,
    jobs: Option<usize>,
    usual: Option<Rows>,
    reading: &mut Reading,
) -> Result<Draft> {
    reading.holds(Kind::Jobs)?;
    // Each time is held as a slice of the text, in a list for its row.
    memory::need(
        memchr::memchr_iter(b',', matrix.text().as_bytes()).count() * 2 * size_of::<Value>(),
    )?;
    let lists = matrix.array()?;
    let rows = lists.iter().map(|row| row.array()).collect::<Result<Vec<_>>>()?;
    let width = rows.first().map_or(0, Vec::len);
    if let Some(at) = rows.iter().position(|row| row.len() != width) {
        let found = counted(rows[at].len(), "time");
        return Err(
            lists[at].locate(fault!("this row has {found} and the first {width}; make them equal"))
        );
    }
    if width == 0 {
        return Err(matrix.expected("a list with at least one job"));
    }
    let sizes = Sizes { jobs, machines: names.as_ref().map(Vec::len), usual };
    let by_job = orientation([rows.len(), width], sizes, reading)? == Rows::Jobs;
    let (jobs, count) = if by_job { (rows.len(), width) } else { (width, rows.len()) };
    let names = names.filter(|names| names.len() == count);
    let names = names.map_or_else(|| Machines::numbered("M", count), Ok)?;
    let cell = |job: usize, at: usize| if by_job { rows[job][at] } else { rows[at][job] };
    let place = |job: usize, machine: Option<(usize, &str)>| {
        let machine = machine.map(|(_, name)| format!(", {}", quoted(name))).unwrap_or_default();
        format!("{}, job {}{machine}", cell(job, 0).place(), job + 1)
    };
    Draft::matrix(
        jobs,
        Machines::all(reading, names)?,
        |job, machine| cell(job, machine).bare_number(),
        place,
        reading,
    )
}
