//! A list of objects as a table: each key is a column.

use std::collections::HashMap;

use pathshop_message::Result;
use pathshop_table_reader::cell::clean;
use pathshop_table_reader::names::holds_times;
use pathshop_table_reader::{Grid, Origin, Reading, Sheet, limits};

use super::value::{Object, Value};
use crate::draft::Draft;
use crate::table;

/// Keys under which programs put a record's own values.
pub(super) const WRAPPERS: [&str; 3] = ["data", "properties", "attributes"];

/// A table that grows a record at a time.
#[derive(Default)]
pub(super) struct Records<'a> {
    grid: Grid,
    names: Vec<String>,
    columns: HashMap<String, usize>,
    /// The record in hand, by column.
    cells: Vec<Option<Cell<'a>>>,
    count: usize,
    /// The bytes of the file, which the table may not outgrow by far.
    bytes: usize,
}

#[derive(Clone)]
enum Cell<'a> {
    Value(Value<'a>),
    /// A key that stands for a value.
    Text(String),
}

impl<'a> Records<'a> {
    /// Messages call each record a `noun`.
    pub(super) fn new(noun: &'static str, bytes: usize) -> Self {
        Self { grid: Grid::new(Origin::Records(noun)), bytes, ..Self::default() }
    }

    /// Sets a value of the record in hand, unless it has one under this key.
    pub(super) fn set(&mut self, key: &str, value: Value<'a>) {
        self.set_cell(key, Cell::Value(value));
    }

    pub(super) fn set_text(&mut self, key: &str, text: &str) {
        self.set_cell(key, Cell::Text(text.to_owned()));
    }

    fn set_cell(&mut self, key: &str, cell: Cell<'a>) {
        let column = self.columns.get(key).copied().unwrap_or_else(|| {
            self.columns.insert(key.to_owned(), self.names.len());
            self.names.push(clean(key).into_owned());
            self.names.len() - 1
        });
        self.cells.resize(self.cells.len().max(column + 1), None);
        self.cells[column].get_or_insert(cell);
    }

    pub(super) fn end_record(&mut self) -> Result<()> {
        for cell in self.cells.drain(..) {
            match cell {
                Some(Cell::Text(text)) => self.grid.push(&text),
                Some(Cell::Value(value)) => push(&mut self.grid, Some(value)),
                None => push(&mut self.grid, None),
            }
        }
        self.count += 1;
        self.grid.end_row(self.count)?;
        limits::expansion(self.bytes, self.grid.bytes())
    }

    pub(super) fn add(&mut self, record: &Object<'a>) -> Result<()> {
        for (key, value) in record.unwrapped()?.members() {
            if value.is_object() && holds_times(key) {
                value.object()?.members().for_each(|(machine, time)| self.set(machine, time));
            } else if value.is_array() && holds_times(key) {
                (1..)
                    .zip(value.array()?)
                    .for_each(|(machine, time)| self.set(&format!("M{machine}"), time));
            } else {
                self.set(key, value);
            }
        }
        self.end_record()
    }

    pub(super) fn sheet(&self) -> Sheet<'_> {
        Sheet::named(&self.grid, self.names.clone())
    }
}

pub(super) fn push(grid: &mut Grid, value: Option<Value>) {
    match value.and_then(Value::unless_null) {
        Some(value) if value.is_number() => grid.push_number(value.text()),
        Some(value) => grid.push(&value.string().unwrap_or(value.text().into())),
        None => grid.push(""),
    }
}

/// A list of records.
pub(super) fn read(list: Value, reading: &mut Reading) -> Result<Draft> {
    let mut records = Records::new("record", list.text().len());
    list.each_object(|_, record| records.add(record))?;
    table::instance(records.sheet(), None, reading)
}

/// What pandas writes with `orient="split"`: the names of the columns, and a list for each row.
pub(super) fn split(columns: Value, rows: Value, reading: &mut Reading) -> Result<Draft> {
    let names = columns.array()?.into_iter().map(Value::id).collect::<Result<Vec<_>>>()?;
    let mut records = Records::new("row", rows.text().len());
    for row in rows.array()? {
        let cells = row.array()?;
        if cells.len() != names.len() {
            return Err(row.expected("a list with a value for each of the \"columns\""));
        }
        names.iter().zip(cells).for_each(|(name, cell)| records.set(name, cell));
        records.end_record()?;
    }
    table::instance(records.sheet(), None, reading)
}
