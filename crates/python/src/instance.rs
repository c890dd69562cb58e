//! Instances, and the ways to read one.

use std::path::PathBuf;

use formats::{Cell, InstanceFormat, Kind, Loaded, ReadOptions, Table};
use pathshop_message::Dialect;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyType};

use crate::calendar::Calendar;
use crate::errors::{bad_file, bad_input, in_keywords};

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Instance(pub(crate) Loaded);

#[pymethods]
impl Instance {
    #[new]
    #[pyo3(signature = (json, notes = None))]
    fn from_json(py: Python, json: Vec<u8>, notes: Option<&str>) -> PyResult<Self> {
        let Self(loaded) = Reader(ReadOptions::default()).contents(py, "instance", &json)?;
        notes.into_iter().try_fold(loaded, Loaded::inherit).map(Self).map_err(bad_file)
    }

    #[staticmethod]
    fn generate(py: Python, kind: &str, numbers: Vec<u32>) -> PyResult<Self> {
        Ok(Self(
            py.detach(|| combined::families::instance(kind, &numbers)).map_err(bad_input)?.into(),
        ))
    }

    /// The same network with the places that these flags give, which needs no new reading.
    fn for_trip(&self, flags: Vec<(String, String)>) -> PyResult<Self> {
        self.0.for_trip(&with_flags(ReadOptions::default(), &flags)?).map(Self).map_err(bad_file)
    }

    /// Reads its own JSON under other options.
    fn read_again(&self, py: Python, name: &str, reader: &Reader) -> PyResult<Self> {
        let Self(loaded) = reader.contents(py, name, &self.to_json()?)?;
        loaded.inherit(&self.0.notes()).map(Self).map_err(bad_file)
    }

    fn to_json(&self) -> PyResult<Vec<u8>> {
        let mut json = Vec::new();
        InstanceFormat::Json.write(&self.0, &mut json)?;
        Ok(json)
    }

    fn save(&self, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<()> {
        let format = InstanceFormat::of_path(&path).map_err(bad_file)?;
        let output = formats::Output::new(path, inputs).map_err(bad_file)?;
        output.write(|out| format.write(&self.0, out)).map_err(bad_file)
    }

    #[getter]
    fn machines(&self) -> Vec<String> {
        self.0.instance.machines().to_vec()
    }

    #[getter]
    fn time_unit(&self) -> Option<String> {
        self.0.time_unit().map(|unit| unit.to_string())
    }

    #[getter]
    fn is_directed(&self) -> bool {
        matches!(&self.0.instance, combined::Instance::Network(network) if network.is_directed())
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        in_keywords(self.0.messages())
    }

    #[getter]
    fn crs(&self) -> Option<&str> {
        let combined::Instance::Network(network) = &self.0.instance else { return None };
        network.crs()
    }

    fn explain_no_path(&self) -> Option<String> {
        Some(formats::no_path_message(&self.0.problem().ok()?)?.worded(Dialect::Python))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyType>, Pickled)> {
        Ok((this.get_type(), (this.get().to_json()?, this.get().0.notes())))
    }
}

fn with_flags(options: ReadOptions, flags: &[(String, String)]) -> PyResult<ReadOptions> {
    let set = |options: ReadOptions, (name, value): &(String, String)| options.set(name, value);
    flags.iter().try_fold(options, set).map_err(bad_file)
}

/// The JSON of an instance, and what reading has noted about it.
type Pickled = (Vec<u8>, String);

/// The name, the columns and the rows of a table.
type Frame<'py> = (String, Vec<String>, Bound<'py, PyAny>);

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Reader(ReadOptions);

#[pymethods]
impl Reader {
    #[classattr]
    const NAMES: &[&str] = ReadOptions::NAMES;

    #[new]
    fn new(
        flags: Vec<(String, String)>,
        command: Option<&str>,
        undirected: bool,
        nodes: Option<PathBuf>,
        setups: Option<PathBuf>,
        progress: Option<PathBuf>,
        calendar: Option<&Calendar>,
    ) -> PyResult<Self> {
        let kind =
            command.map(|command| if command == "schedule" { Kind::Jobs } else { Kind::Network });
        let options =
            ReadOptions::default().undirected(undirected).path_only(command == Some("route"));
        let options = kind.into_iter().fold(options, ReadOptions::kind);
        let options = setups.into_iter().fold(options, ReadOptions::setups);
        let options = progress.into_iter().fold(options, ReadOptions::progress);
        let options =
            calendar.map(|it| it.0.clone()).into_iter().fold(options, ReadOptions::holidays);
        let options = nodes.into_iter().fold(options, ReadOptions::nodes);
        with_flags(options, &flags).map(Self)
    }

    fn files(&self, py: Python, paths: Vec<PathBuf>) -> PyResult<Instance> {
        py.detach(|| formats::read(paths, &self.0)).map(Instance).map_err(bad_file)
    }

    fn contents(&self, py: Python, name: &str, contents: &[u8]) -> PyResult<Instance> {
        py.detach(|| formats::read_bytes(name, contents, &self.0)).map(Instance).map_err(bad_file)
    }

    fn table(&self, py: Python, main: Frame, vertices: Option<Frame>) -> PyResult<Instance> {
        let (main, vertices) = (table(main)?, vertices.map(table).transpose()?);
        py.detach(|| formats::read_table(&main, vertices.as_ref(), &self.0))
            .map(Instance)
            .map_err(bad_file)
    }
}

fn table((name, columns, rows): Frame) -> PyResult<Table> {
    let mut table = Table::new(name, columns);
    for row in rows.try_iter()? {
        let values = row?.try_iter()?.collect::<PyResult<Vec<_>>>()?;
        // Whole numbers go as text, so that long ids keep every digit.
        let texts =
            values.iter().map(|value| value.str()?.extract()).collect::<PyResult<Vec<String>>>()?;
        table.push_row(values.iter().zip(&texts).map(
            |(value, text)| match value.cast::<PyFloat>() {
                Ok(number) => Cell::Number(number.value()),
                Err(_) if value.is_none() => Cell::Empty,
                Err(_) => Cell::Text(text),
            },
        ));
    }
    Ok(table)
}
