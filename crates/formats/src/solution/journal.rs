//! A batch's table on the disk.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use pathshop_message::{Error, Result, fault};
use pathshop_model::solution::Solution;

use super::batch::Run;
use super::value::{Value, write_csv};
use crate::Output;

/// A batch's table that grows by a row as each run ends, so that a later batch can resume it.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    file: File,
    done: HashSet<Vec<String>>,
}

impl Journal {
    /// Starts a table, or resumes one. It drops a last row that was cut off, and the failed rows
    /// of these `files`, whose runs are then tried again.
    ///
    /// # Errors
    /// Where the file holds something else, or cannot be read or written.
    pub fn open(output: &Output, files: &[String]) -> Result<Self> {
        let path = output.path();
        let old = match path.is_file() {
            true => fs::read(path).map_err(|error| failed(path, "read it", &error))?,
            false => Vec::new(),
        };
        let mut rows = whole_rows(&old).map_err(|error| error.in_file(path.display()))?;
        let files: HashSet<_> =
            files.iter().map(|file| Value::from(file.as_str()).field().into_owned()).collect();
        rows.retain(|row| cell(row, "status") != "error" || !files.contains(cell(row, "file")));
        output.write(|out| {
            let mut writer = csv::Writer::from_writer(out);
            writer.write_record(Run::COLUMNS)?;
            rows.iter().try_for_each(|row| writer.write_record(row))?;
            writer.flush()
        })?;
        let file = File::options()
            .append(true)
            .open(path)
            .map_err(|error| failed(path, "write it", &error))?;
        Ok(Self { path: path.to_owned(), file, done: rows.iter().map(|row| key(row)).collect() })
    }

    /// Whether the table has a row for this run.
    pub fn has(&self, run: &Run) -> bool {
        self.done.contains(&key_of(run))
    }

    /// Adds the [row](Run::row) of a run, in one write.
    ///
    /// # Errors
    /// Where the file cannot be written.
    pub fn add(
        &mut self,
        run: &Run,
        outcome: Result<&Solution, &str>,
        best_known: Option<f64>,
    ) -> Result<()> {
        let mut line = Vec::new();
        let written = write_csv([run.row(outcome, best_known)], &mut line)
            .and_then(|()| self.file.write_all(&line));
        self.done.insert(key_of(run));
        written.map_err(|error| failed(&self.path, "write it", &error))
    }
}

/// The rows below the header.
fn whole_rows(bytes: &[u8]) -> Result<Vec<Vec<String>>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
    let fields = |record: csv::ByteRecord| {
        record.iter().map(|field| String::from_utf8_lossy(field).into()).collect()
    };
    let mut rows: Vec<Vec<String>> = reader.byte_records().flatten().map(fields).collect();
    if rows.is_empty() {
        return Ok(rows);
    }
    if rows.remove(0) != Run::COLUMNS {
        return Err(fault!(
            "it is not the table of a batch, and is left as it is; choose another name"
        ));
    }
    // A row that is cut off in its last field is a failed one, and is dropped as that.
    rows.pop_if(|last| last.len() < Run::COLUMNS.len());
    match rows.iter().position(|row| row.len() != Run::COLUMNS.len()) {
        Some(row) => Err(fault!("row {} is damaged; delete it, or choose another name", row + 2)),
        None => Ok(rows),
    }
}

fn cell<'a>(row: &'a [String], column: &str) -> &'a str {
    Run::COLUMNS.iter().zip(row).find(|(name, _)| **name == column).map_or("", |(_, cell)| cell)
}

fn key(row: &[String]) -> Vec<String> {
    ["file", "instance", "algorithm", "seed", "options"]
        .map(|column| cell(row, column).to_owned())
        .into()
}

fn key_of(run: &Run) -> Vec<String> {
    key(&run.row(Err(""), None).iter().map(|value| value.field().into_owned()).collect::<Vec<_>>())
}

fn failed(path: &Path, doing: &str, error: &io::Error) -> Error {
    Error::io(doing, error).in_file(path.display())
}
