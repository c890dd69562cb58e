//! Solutions, and all that is made from one.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::OnceLock;

use combined::solution::{self, Draft};
use formats::Output;
use formats::solution::{Format, Rows, Run, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyType;
use report::{Picture, Report, Screen};

use crate::errors::{bad_file, bad_input};
use crate::front::{self, Point};
use crate::instance::Instance;

type Row = Vec<Py<PyAny>>;
/// The JSON of a solution, and its warnings.
type Pickled = (String, Vec<String>);

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Solution {
    draft: Draft,
    /// Where the draft has paths to name: the instance that has the names.
    instance: Option<Py<Instance>>,
    named: OnceLock<solution::Solution>,
    /// These name options by their keywords, unless the solution comes from a file.
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Solution {
    #[new]
    #[pyo3(signature = (json, warnings = None))]
    fn from_json(json: &str, warnings: Option<Vec<String>>) -> PyResult<Self> {
        Ok(Self::saved(formats::solution::from_json(json).map_err(bad_file)?, warnings))
    }

    #[staticmethod]
    fn read(path: PathBuf) -> PyResult<Self> {
        Ok(Self::saved(formats::solution::read(path).map_err(bad_file)?, None))
    }

    fn to_json(&self) -> PyResult<String> {
        let mut json = Vec::new();
        formats::solution::write_json(self.whole(), &mut json)?;
        String::from_utf8(json).map_err(bad_input)
    }

    /// The single values of the JSON form, which cost nothing however large the solution is.
    fn figures(&self, py: Python) -> PyResult<HashMap<&'static str, Py<PyAny>>> {
        let solution = &self.draft.solution;
        let figures = [
            ("status", Value::from(solution.status.to_string())),
            ("stopped_by", solution.stopped_by.map(|limit| limit.to_string()).into()),
            ("makespan", solution.makespan.into()),
            ("cost", solution.cost.into()),
            ("obstacle", solution.obstacle.as_ref().map(ToString::to_string).into()),
            ("objective", solution.objective.as_deref().into()),
            ("value", solution.value.into()),
            ("lower_bound", solution.lower_bound.into()),
            ("gap", solution.gap.into()),
            ("guarantee", solution.guarantee.into()),
            ("seconds", solution.seconds.into()),
            ("end_date", solution.dates().map(|[_, last]| Value::Date(last)).into()),
        ];
        let (names, values): (Vec<_>, Vec<_>) = figures.into_iter().unzip();
        Ok(names.into_iter().zip(row(py, values)?).collect())
    }

    fn front<'py>(&self, py: Python<'py>) -> Option<Vec<Point<'py>>> {
        front::points(py, &self.draft, self.instance.as_ref().map(Py::get))
    }

    fn alternatives(&self) -> Vec<Self> {
        self.draft
            .solution
            .alternatives
            .iter()
            .map(|plan| Self::saved(plan.clone(), None))
            .collect()
    }

    fn check(&self, instance: &Instance) -> PyResult<()> {
        solution::check(&instance.0.instance, self.whole()).map_err(bad_input)
    }

    fn summary(&self, instance: &Instance) -> PyResult<String> {
        Ok(report(instance, self.whole())?.summary(Screen::default()))
    }

    fn svg(&self, instance: &Instance, name: &str) -> PyResult<String> {
        Ok(report(instance, self.whole())?.name(name).draw(Picture::Svg))
    }

    fn save(
        &self,
        py: Python,
        instance: &Instance,
        name: &str,
        path: PathBuf,
        inputs: Vec<PathBuf>,
        title: Option<String>,
    ) -> PyResult<()> {
        let output = Output::new(&path, inputs).map_err(bad_file)?;
        let mut solution = Cow::Borrowed(self.whole());
        if title.is_some() {
            solution.to_mut().title = title;
        }
        py.detach(|| match (Format::of(&path), Picture::of(&path)) {
            (Some(format), _) => format
                .suits(&instance.0.instance)
                .and_then(|()| format.suits_task(solution.task(), solution.calendar.as_ref()))
                .and_then(|()| {
                    output.write(|out| format.write(&instance.0.instance, &solution, out))
                })
                .map_err(bad_file),
            (_, Some(picture)) => {
                let text = report(instance, &solution)?.name(name).draw(picture);
                output.write(|out| out.write_all(text.as_bytes())).map_err(bad_file)
            }
            _ => Err(bad_input(format!(
                "{}: end the name in .json, .csv, .xlsx, .svg, .html, .geojson or .xml",
                path.display()
            ))),
        })
    }

    fn rows(&self, py: Python, instance: &Instance) -> PyResult<(Vec<String>, Vec<Row>)> {
        let rows = Rows::with_floats(&instance.0.instance, self.whole()).map_err(bad_input)?;
        let columns = rows.columns().iter().map(|&name| name.to_owned()).collect();
        Ok((columns, rows.map(|values| row(py, values)).collect::<PyResult<_>>()?))
    }

    /// `names` are those of the instance, the file and the options.
    fn batch_row(
        &self,
        py: Python,
        names: [String; 3],
        seed: u64,
        best_known: Option<f64>,
    ) -> PyResult<Vec<(&'static str, Py<PyAny>)>> {
        let mut run = Run::default();
        [run.instance, run.file, run.options] = names;
        (run.algorithm, run.seed) = (self.whole().algorithm.clone(), seed);
        Ok(Run::COLUMNS
            .iter()
            .copied()
            .zip(row(py, run.row(Ok(self.whole()), best_known))?)
            .collect())
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyType>, Pickled)> {
        Ok((this.get_type(), (this.get().to_json()?, this.get().warnings.clone())))
    }
}

impl Solution {
    pub(crate) fn found(draft: Draft, instance: Py<Instance>, warnings: Vec<String>) -> Self {
        let instance = (!draft.paths().is_empty()).then_some(instance);
        Self { draft, instance, named: OnceLock::new(), warnings }
    }

    fn saved(whole: solution::Solution, warnings: Option<Vec<String>>) -> Self {
        let warnings = warnings.unwrap_or_else(|| whole.warnings.clone());
        Self { draft: whole.into(), instance: None, named: OnceLock::new(), warnings }
    }

    pub(crate) fn whole(&self) -> &solution::Solution {
        let Some(instance) = &self.instance else { return &self.draft.solution };
        self.named.get_or_init(|| self.draft.clone().named(&instance.get().0.instance))
    }
}

fn report<'a>(instance: &'a Instance, solution: &'a solution::Solution) -> PyResult<Report<'a>> {
    let report = Report::new(&instance.0.instance, solution).map_err(bad_input)?;
    Ok(report.time_unit(instance.0.time_unit()).formulas(instance.0.formulas()))
}

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct BestKnown(formats::solution::BestKnown);

#[pymethods]
impl BestKnown {
    #[new]
    fn read(path: PathBuf, column: Option<&str>) -> PyResult<Self> {
        formats::solution::BestKnown::read(path, column).map(Self).map_err(bad_file)
    }

    fn get(&self, instance: &str) -> Option<f64> {
        self.0.get(instance)
    }
}

fn row(py: Python, values: Vec<Value>) -> PyResult<Row> {
    let object = |value| match value {
        Value::Text(text) => text.into_py_any(py),
        Value::Number(number) => number.into_py_any(py),
        Value::Count(count) => count.into_py_any(py),
        Value::Date(date) => {
            Ok(py.import("datetime")?.call_method1("date", date.parts())?.unbind())
        }
        Value::Moment(moment) => {
            let ((year, month, day), (hour, minute, second)) =
                (moment.date().parts(), moment.clock());
            let parts = (year, month, day, hour, minute, second);
            Ok(py.import("datetime")?.call_method1("datetime", parts)?.unbind())
        }
        Value::Flag(flag) => flag.into_py_any(py),
        _ => Ok(py.None()),
    };
    values.into_iter().map(object).collect()
}
