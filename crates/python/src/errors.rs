//! Errors as Python's exceptions, with the messages of the command line.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

pub(crate) fn bad_input(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// An `OSError` where the system failed, and a `ValueError` where the contents are at fault.
pub(crate) fn bad_file(error: formats::Error) -> PyErr {
    match error.kind() {
        formats::ErrorKind::Io(kind) => io::Error::new(kind, error.to_string()).into(),
        _ => bad_input(error),
    }
}
