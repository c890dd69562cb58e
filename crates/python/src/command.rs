//! The `pathshop` command, which the wheel installs as a script.

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command with the `arguments` after its name, and gives its exit status. They begin at the
/// place `first` of the interpreter's own command line.
#[pyfunction]
pub(crate) fn command(py: Python<'_>, arguments: Vec<OsString>, first: usize) -> u8 {
    // Only the raw command line of Windows tells which wildcards stood in quotes.
    let arguments = if cfg!(windows) { wild::args_os().skip(first).collect() } else { arguments };
    py.detach(|| pathshop_command::run(arguments))
}
