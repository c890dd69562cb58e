//! From a file to a grid of cells. Nothing here knows what a row or a column means.

pub mod delimited;
pub(crate) mod memory;
mod quoted;
#[cfg(feature = "workbooks")]
pub(crate) mod xlsx;
#[cfg(feature = "workbooks")]
mod xlsx_marks;
