//! Instance and solution files: bytes in, bytes out.
//!
//! [`read`] tells a file's form from its contents, and either reads it as a person would or says
//! where it is wrong and how to mend it. `docs/formats.md` describes each form.
//!
//! ```
//! use formats::ReadOptions;
//!
//! let options = ReadOptions::default()
//!     .set("from", "A")?
//!     .set("to", "C")?
//!     .set("machine", "rolling=20+0.01*length")?;
//! let loaded = formats::read_bytes("line.csv", "From;To;Length\nA;B;10,5\nB;C;30\n", &options)?;
//! assert_eq!(loaded.problem()?.network().time(0, 0), 20.105);
//! # Ok::<(), formats::Error>(())
//! ```
//!
//! Excel workbooks need the feature `workbooks`, and Shapefiles and GeoPackages the feature `gis`.
//! Both are on by default.

mod arcs;
mod conditions;
mod dating;
mod draft;
mod ends;
mod foreign;
mod graph;
mod holidays;
mod inspection;
mod json;
mod loaded;
mod map;
mod no_path;
mod options;
mod output;
mod read;
mod setups;
mod shop;
mod sniff;
pub mod solution;
mod split;
mod stops;
mod table;
mod trip;
mod write;

pub use holidays::Holidays;
pub use inspection::Inspection;
pub use loaded::Loaded;
pub use no_path::{explain_no_path, no_path_message};
pub use options::ReadOptions;
pub use output::Output;
pub use pathshop_message::{Error, ErrorKind};
pub use pathshop_table_reader::{Cell, Kind, Table};
pub use read::{inspect, instances, read, read_bytes, read_table};
pub use write::InstanceFormat;
