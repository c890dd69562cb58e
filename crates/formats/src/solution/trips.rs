//! A table of end points, for many questions about one network.

use std::path::Path;

use pathshop_message::{Result, fault, quoted};
use pathshop_table_reader::input::Source;

/// One row of a table of end points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trip {
    /// Where the path starts, as `--from` takes it.
    pub from: String,
    /// Where the path ends.
    pub to: String,
    /// Its caps, each as `NAME=VALUE`.
    pub caps: Vec<String>,
}

impl Trip {
    /// Reads a CSV table in UTF-8, with commas, semicolons or tabs between its columns.
    ///
    /// Its header names the columns `from` and `to`, or `source` and `target`. A column `NAME_cap`
    /// caps the weight `NAME` in the rows where it is filled. Other columns are the user's own.
    ///
    /// # Errors
    /// Where the file cannot be read, or lacks an end point or any row.
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        Source::parse_text(path.as_ref(), parse)
    }
}

fn parse(text: &str) -> Result<Vec<Trip>> {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let delimiter =
        [b'\t', b';', b','].into_iter().find(|mark| first_line.as_bytes().contains(mark));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(b','))
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let malformed = |error: csv::Error| fault!("{error}; give each row a cell for each column");
    let header = reader.headers().map_err(malformed)?.clone();
    let column = |names: [&str; 2]| {
        let is_it = |heading: &str| names.iter().any(|name| name.eq_ignore_ascii_case(heading));
        let missing =
            || fault!("it has no column {}; start it with the line from,to", quoted(names[0]));
        header.iter().position(is_it).ok_or_else(missing)
    };
    let (from, to) = (column(["from", "source"])?, column(["to", "target"])?);
    let mut trips = Vec::new();
    for row in reader.records() {
        let row = row.map_err(malformed)?;
        if row.iter().all(str::is_empty) {
            continue;
        } else if row[from].is_empty() || row[to].is_empty() {
            let line = row.position().map_or(0, |place| place.line() as usize);
            return Err(fault!("an end point is empty; name both, or delete the row").on_line(line));
        }
        let cap = |(heading, cell): (&str, &str)| {
            Some(format!("{}={cell}", heading.strip_suffix("_cap")?))
        };
        let caps = header.iter().zip(&row).filter(|(_, cell)| !cell.is_empty()).filter_map(cap);
        trips.push(Trip { from: row[from].into(), to: row[to].into(), caps: caps.collect() });
    }
    if trips.is_empty() { Err(fault!("it has no trip; add a row for each")) } else { Ok(trips) }
}
