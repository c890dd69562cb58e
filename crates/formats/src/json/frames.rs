//! JSON that is a table without being a list of records: an object of lists or of objects, as data
//! frames and adjacency maps are written, and a list of arcs as lists.

use pathshop_message::{Result, fault};
use pathshop_table_reader::names::names_no_time;
use pathshop_table_reader::{Grid, Origin, Reading};

use super::keys::is_remark;
use super::records::Records;
use super::value::{Object, Value};
use crate::draft::Draft;
use crate::table;

type Members<'a> = Vec<(String, Value<'a>)>;

/// `None` unless the members are all lists of plain values, or all objects.
pub(super) fn read(object: &Object, reading: &mut Reading) -> Option<Result<Draft>> {
    let members: Members = members(object)
        .into_iter()
        .filter(|(key, value)| !is_remark(key) || !is_plain(*value))
        .collect();
    let is_flat_list =
        |value: Value| value.is_array() && !value.text()[1..].trim_start().starts_with(['[', '{']);
    let bytes = object.document_bytes();
    if members.len() < 2 || object.get("machines").is_some() {
        None
    } else if members.iter().all(|&(_, value)| is_flat_list(value)) {
        Some(of_lists(&members, bytes, reading))
    } else if members.iter().all(|(_, value)| value.is_object()) {
        Some(of_objects(&members, bytes, reading))
    } else {
        None
    }
}

/// Each list is a column where one holds names. Else the keys label rows, whose kind must show.
fn of_lists(members: &Members, bytes: usize, reading: &mut Reading) -> Result<Draft> {
    let lists = members.iter().map(|(_, list)| list.array()).collect::<Result<Vec<_>>>()?;
    if let Some(other) = lists.iter().position(|list| list.len() != lists[0].len()) {
        return Err(members[other]
            .1
            .locate(fault!("this list is not as long as the first; make them equal")));
    }
    let has_names = members.iter().any(|(key, _)| names_no_time(key))
        || lists.iter().flatten().any(|value| value.string().is_some());
    if has_names || reading.options.wants_network() {
        let mut records = Records::new("item", bytes);
        for row in 0..lists[0].len() {
            members.iter().zip(&lists).for_each(|((key, _), list)| records.set(key, list[row]));
            records.end_record()?;
        }
        return table::instance(records.sheet(), None, reading);
    }
    let mut grid = Grid::new(Origin::Records("list"));
    for (number, ((key, _), list)) in (1..).zip(members.iter().zip(lists)) {
        grid.push(key);
        list.into_iter().for_each(|value| super::records::push(&mut grid, Some(value)));
        grid.end_row(number)?;
    }
    table::of_grid(&grid, reading)
}

/// The columns of a data frame by their row numbers, the arcs that leave each vertex, or labelled rows.
fn of_objects(outer: &Members, bytes: usize, reading: &mut Reading) -> Result<Draft> {
    let inner = outer
        .iter()
        .map(|(_, value)| Ok(members(&value.object()?)))
        .collect::<Result<Vec<Members>>>()?;
    let has_first_keys =
        |own: &Members| own.iter().map(|(key, _)| key).eq(inner[0].iter().map(|(key, _)| key));
    let are_columns = inner.iter().all(has_first_keys)
        && (outer.iter().any(|(key, _)| names_no_time(key))
            || inner[0].iter().zip(0..).all(|((key, _), row)| key.parse() == Ok(row))
                && outer[0].0.parse::<f64>().is_err());
    let is_record = |own: &Members| own.iter().any(|(key, _)| names_no_time(key));
    let mut records = Records::new("item", bytes);
    if are_columns {
        for row in 0..inner[0].len() {
            outer.iter().zip(&inner).for_each(|((key, _), own)| records.set(key, own[row].1));
            records.end_record()?;
        }
    } else if reading.options.wants_network() && !inner.iter().any(is_record) {
        for ((from, _), arcs) in outer.iter().zip(&inner) {
            for (to, weights) in arcs {
                records.set_text("from", from);
                records.set_text("to", to);
                match weights.is_object() {
                    true => {
                        weights.object()?.members().for_each(|(key, value)| records.set(key, value))
                    }
                    false => records.set("weight", *weights),
                }
                records.end_record()?;
            }
        }
    } else {
        for ((label, _), own) in outer.iter().zip(&inner) {
            records.set_text("", label);
            own.iter().for_each(|(key, value)| records.set(key, *value));
            records.end_record()?;
        }
    }
    table::instance(records.sheet(), None, reading)
}

/// A list of lists, read as a table without a header is.
pub(super) fn of_rows(rows: Value, reading: &mut Reading) -> Result<Draft> {
    let mut grid = Grid::new(Origin::Records("list"));
    for (number, row) in (1..).zip(rows.array()?) {
        row.array()?.into_iter().for_each(|value| super::records::push(&mut grid, Some(value)));
        grid.end_row(number)?;
    }
    table::of_grid(&grid, reading)
}

fn members<'a>(object: &Object<'a>) -> Members<'a> {
    object.members().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn is_plain(value: Value) -> bool {
    !value.is_array() && !value.is_object()
}
