//! Errors as Python's exceptions, in which an option is named by its keyword.

use std::fmt::Display;
use std::io;

use combined::solution::{Dialect, Refusal};
use pathshop_message::Message;
use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

pub(crate) fn bad_input(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// An `OSError` where the system failed, and a `ValueError` where the contents are at fault.
pub(crate) fn bad_file(error: formats::Error) -> PyErr {
    let message = error.worded(Dialect::Python);
    match error.kind() {
        formats::ErrorKind::Io(kind) => io::Error::new(kind, message).into(),
        _ => bad_input(message),
    }
}

pub(crate) fn bad_request(refusal: Refusal) -> PyErr {
    bad_input(refusal.worded(Dialect::Python))
}

/// Messages of the libraries, with keywords for the options that they name.
pub(crate) fn in_keywords(messages: &[Message]) -> Vec<String> {
    messages.iter().map(|message| message.worded(Dialect::Python)).collect()
}
