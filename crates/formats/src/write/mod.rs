//! Instances as JSON and as CSV.

mod csv;
mod entries;
mod json;

use std::io::{self, Write};
use std::path::Path;

use pathshop_message::{Result, fault};
use pathshop_model::Network;

use crate::loaded::Loaded;

/// A form that instances are written in. Reading the result gives the same instance.
///
/// ```
/// use formats::{InstanceFormat, ReadOptions};
///
/// let loaded = formats::read_bytes("jobs", "job;cut;weld\nA;1,5;2\n", &ReadOptions::default())?;
/// let mut text = Vec::new();
/// InstanceFormat::Csv.write(&loaded, &mut text)?;
/// assert_eq!(text, b"id,cut,weld\nA,1.5,2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstanceFormat {
    /// The project's own JSON form.
    Json,
    /// A row for each arc or job, with further columns for all else that the instance has.
    Csv,
}

impl InstanceFormat {
    /// The form that a file's extension asks for.
    ///
    /// # Errors
    /// Unless it is `.json` or `.csv`.
    pub fn of_path(path: &Path) -> Result<Self> {
        match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "json" => Ok(Self::Json),
            Some(extension) if extension == "csv" => Ok(Self::Csv),
            _ => {
                Err(fault!("an instance is written as JSON or CSV; end the name in .json or .csv")
                    .in_file(path.display()))
            }
        }
    }

    /// Writes the instance and its caps. [`Loaded::from`] wraps a bare instance.
    ///
    /// # Errors
    /// Where `out` fails, or where a table cannot hold the instance without loss.
    pub fn write(self, loaded: &Loaded, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Json => json::write(loaded, out),
            Self::Csv => csv::write(loaded, out),
        }
    }
}

/// The name of an arc, unless its id says the same.
fn own_name(network: &Network, arc: usize) -> Option<&str> {
    network.arc_name(arc).filter(|&name| name != network.arc(arc).id)
}
