//! Solutions to and from files, and the table of a batch.
//!
//! ```
//! use combined::solution::{Request, Task, solve};
//!
//! let loaded = formats::read_bytes("jobs.csv", "job,cut,sew\nhat,1,4\n", &Default::default())?;
//! let plan = solve(&loaded.instance, &Request::new(Task::Schedule))?;
//! let mut csv = Vec::new();
//! formats::solution::Format::Csv.write(&loaded.instance, &plan, &mut csv)?;
//! assert!(csv.ends_with(b"sew,1,hat,1,5,4,0\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod best_known;
mod calendar;
mod geojson;
mod journal;
mod json;
mod line;
mod project;
mod rows;
mod trips;
mod value;
#[cfg(feature = "workbooks")]
mod xlsx;

use std::io::{self, Write};
use std::path::Path;

use pathshop_message::{Result, fault};
use pathshop_model::solution::{Solution, Task};
use pathshop_model::{Calendar, Instance};

pub use batch::Run;
pub use best_known::BestKnown;
pub use calendar::calendar;
pub use journal::Journal;
pub use json::{from_json, read, write_json};
pub use rows::Rows;
pub use trips::Trip;
pub use value::Value;

pub use crate::holidays::read_holidays;

/// A form in which a solution can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// All of it, in the form that [`read`] takes back.
    Json,
    /// Its [`Rows`].
    Csv,
    /// Its [`Rows`], and a sheet with the result.
    Xlsx,
    /// Its route and any alternatives as a line for each arc, with the arc's times as properties.
    GeoJson,
    /// Its schedule for Microsoft Project, as XML with tasks, links, crews and calendars. The solution
    /// must have a [calendar](Solution::set_calendar).
    Project,
}

impl Format {
    /// The form that a file's extension stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            "geojson" => Some(Self::GeoJson),
            "xml" => Some(Self::Project),
            _ => None,
        }
    }

    /// Whether a solution of this instance can be written in this form. Ask before a long search.
    ///
    /// # Errors
    /// For GeoJSON, unless the instance is a network on longitude and latitude. For a workbook,
    /// unless the feature `workbooks` is on.
    pub fn suits(self, instance: &Instance) -> Result<()> {
        match self {
            Self::GeoJson => geojson::mapped(instance).map(drop),
            Self::Xlsx if !cfg!(feature = "workbooks") => {
                Err(fault!("this program was built without the feature `workbooks`; write CSV"))
            }
            _ => Ok(()),
        }
    }

    /// Whether a solution of this task with this calendar can be written in this form. Ask before a
    /// long search.
    ///
    /// # Errors
    /// For Microsoft Project, unless the task has a schedule, and a calendar that Project can hold.
    pub fn suits_task(self, task: Task, calendar: Option<&Calendar>) -> Result<()> {
        if self == Self::Project { project::clock(task, calendar).map(drop) } else { Ok(()) }
    }

    /// Writes a solution. No name in it becomes a formula when a spreadsheet opens the file.
    ///
    /// # Errors
    /// Where `out` fails, or the solution is not one of this instance, or the form does not
    /// suit the [instance](Self::suits) or the [task](Self::suits_task).
    pub fn write(
        self,
        instance: &Instance,
        solution: &Solution,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let rows = || Rows::with_floats(instance, solution).map_err(io::Error::other);
        match self {
            Self::Json => write_json(solution, out),
            Self::Csv => {
                let rows = rows()?;
                let header = rows.columns().iter().map(|&name| name.into()).collect();
                value::write_csv([header].into_iter().chain(rows), out)
            }
            Self::GeoJson => geojson::write(instance, solution, out),
            Self::Project => project::write(instance, solution, out),
            #[cfg(not(feature = "workbooks"))]
            Self::Xlsx => self.suits(instance).map_err(io::Error::other),
            #[cfg(feature = "workbooks")]
            Self::Xlsx => {
                out.write_all(&xlsx::workbook(solution, rows()?).map_err(io::Error::other)?)
            }
        }
    }
}
