//! The calendar that dates a plan.

use std::path::PathBuf;

use formats::Holidays;
use formats::solution::calendar;
use pyo3::prelude::*;

use crate::errors::{bad_file, bad_input};

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Calendar(pub(crate) Holidays);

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
            let unit = unit.parse().map_err(bad_input)?;
            calendar = calendar.time_unit(unit);
            if calendar.unit() != unit {
                return Err(bad_input(format!(
                    "the times are {unit}, and the calendar counts days; say how long a day is with \
                     `hours_per_day` or `working_hours`"
                )));
            }
        }
        let mut holidays = Vec::new();
        for text in listed {
            holidays.push(text.parse().map_err(|error| bad_input(format!("`holidays`: {error}")))?);
        }
        let calendar = calendar.holidays(holidays);
        Ok(Self(match file {
            Some(file) => Holidays::read(file, calendar).map_err(bad_file)?,
            None => calendar.into(),
        }))
    }
}
