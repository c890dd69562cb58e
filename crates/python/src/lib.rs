//! The compiled part of the Python package. `python/pathshop/_native.pyi` describes it.

mod calendar;
mod command;
mod errors;
mod front;
mod instance;
mod search;
mod solution;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::calendar::Calendar;
    #[pymodule_export]
    use crate::command::command;
    #[pymodule_export]
    use crate::instance::{Instance, Reader};
    #[pymodule_export]
    use crate::search::Request;
    #[pymodule_export]
    use crate::solution::{BestKnown, Solution};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
