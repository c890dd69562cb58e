//! Bytes to a table of cells in which every row and every column has a role.
//!
//! Reading takes four steps, and none of them knows an instance type.
//!
//! 1. [`input`] unpacks and decodes a file, and [`delimited`] or [`workbook`] makes a [`Grid`].
//! 2. [`Sheet::of`] finds the header and the rows of data.
//! 3. [`assign`] finds the [`Form`] of the table and the [`Roles`] of its columns.
//! 4. [`Numbers`] settles what the numbers of each column measure, and [`Times`] works out the
//!    times of each row from them.
//!
//! ```
//! use pathshop_table_reader::{Options, Reading, Role, Sheet, Times, assign, delimited};
//!
//! let options = Options::default();
//! let mut reading = Reading::new(&options);
//! let grid = delimited::parse("job;cut;weld\nP;1,5;2\nQ;3;4\nTotal;4,5;6\n".to_owned())?;
//! assign(Sheet::of(&grid, &mut reading)?, false, &mut reading, |sheet, roles, _, reading| {
//!     assert_eq!(roles.with(Role::Time).collect::<Vec<_>>(), [1, 2]);
//!     let rows: Vec<_> = sheet.body().collect();
//!     assert_eq!(rows.len(), 2);
//!     assert_eq!(Times::new(sheet, roles, reading)?.of(&rows[0])?, Some(&[1.5, 2.0][..]));
//!     Ok(())
//! })?;
//! # Ok::<(), pathshop_message::Error>(())
//! ```
//!
//! Excel workbooks need the feature `workbooks`. This crate serves `formats`, and what that does
//! not re-export may change with any release.

pub mod cell;
mod dates;
mod entries;
mod grid;
mod holidays;
pub mod input;
mod inspect;
pub mod limits;
mod machines;
pub mod memory;
pub mod names;
mod numbers;
mod options;
mod parse;
mod progress;
mod reading;
mod roles;
mod setups;
mod sheet;
mod sizes;
mod survey;
mod twins;
mod ways;
pub mod workbook;

pub use dates::{Dates, Dating, Edge};
pub use entries::{Entry, List, crew_count};
pub use grid::{CellMark, Grid, Origin, Row};
pub use holidays::{DayDoubts, DayKind, ListedDays, listed_days};
pub use inspect::View;
pub use machines::{Columns, Machines, Slots, Times};
pub use numbers::{Numbers, uncalculated};
pub use options::{Kind, Missing, Options, Place, Rows};
pub use parse::delimited;
pub use parse::memory::{Cell, Table};
pub use progress::progress_entries;
pub use reading::{Reading, instance_names, wrong_kind};
pub use roles::literal::{LITERAL_IDS, literal_delimiter};
pub use roles::{Code, Form, Matrix, Role, Roles, Way, assign, is_no_arc, leave_out_totals};
pub use setups::{Known, Setups};
pub use sheet::Sheet;
pub use sizes::{Sizes, orientation};
pub use survey::rough_value;
pub use twins::warn_of_twins;
pub use ways::Ways;

use options::Header;
use roles::RowRole;
use survey::Survey;
