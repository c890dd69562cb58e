//! The calendar that dates a plan.

use std::path::PathBuf;

use formats::solution::{calendar, read_holidays};
use pyo3::prelude::*;

use crate::errors::{bad_file, bad_input};

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Calendar(pub(crate) pathshop_model::Calendar);

#[pymethods]
impl Calendar {
    /// The holidays are those of the file and those of the list. The times count in `time_unit`.
    #[new]
    fn new(
        start_date: &str,
        workdays: Option<&str>,
        hours_per_day: Option<&str>,
        file: Option<PathBuf>,
        listed: Vec<String>,
        working_hours: Option<&str>,
        time_unit: Option<&str>,
    ) -> PyResult<Self> {
        let mut calendar = calendar(start_date, workdays, hours_per_day).map_err(bad_file)?;
        if let Some(spans) = working_hours {
            let refuse = |error| bad_input(format!("`working_hours`: {error}"));
            calendar = calendar.working_hours(spans.parse().map_err(refuse)?);
        }
        if let Some(unit) = time_unit {
            calendar = calendar.time_unit(unit.parse().map_err(bad_input)?);
        }
        let mut holidays = file.map_or(Ok(Vec::new()), read_holidays).map_err(bad_file)?;
        for text in listed {
            holidays.push(text.parse().map_err(|error| bad_input(format!("`holidays`: {error}")))?);
        }
        Ok(Self(calendar.holidays(holidays)))
    }
}
