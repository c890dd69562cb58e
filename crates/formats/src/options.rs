//! How to read a file.

use std::path::PathBuf;

use pathshop_message::{Result, hint};
use pathshop_table_reader::{Kind, Options};

/// What a file does not say for itself, or says otherwise than is wanted.
///
/// Every option whose value is text goes through [`ReadOptions::set`] under the name of its flag,
/// so that a command line or a set of keywords can be handed on as it is.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions(pub(crate) Options);

impl ReadOptions {
    /// The names that [`ReadOptions::set`] takes.
    pub const NAMES: &[&str] = Options::NAMES;

    /// Asks for one kind of instance, and refuses the other. By default the file decides.
    #[must_use]
    pub fn kind(mut self, kind: Kind) -> Self {
        self.0.kind = Some(kind);
        self
    }

    /// Where true, every arc can be used both ways, whatever the file says.
    #[must_use]
    pub fn undirected(mut self, undirected: bool) -> Self {
        self.0.undirected = undirected;
        self
    }

    /// Takes the names and coordinates of the vertices from this file.
    #[must_use]
    pub fn nodes(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.nodes = Some(path.into());
        self
    }

    /// Takes the setups from this file, in place of any that the instance has.
    #[must_use]
    pub fn setups(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.setups = Some(path.into());
        self
    }

    /// Where true, only a path is wanted: the file's release dates, lags, setups and costs are not
    /// read, and no warning suggests them.
    #[must_use]
    pub fn path_only(mut self, path_only: bool) -> Self {
        self.0.path_only = path_only;
        self
    }

    /// Sets an option by the name of its flag. `_` may stand for `-`.
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `from`, `to` | An end point, by id or by name |
    /// | `machine`, `weight` | `[NAME=]FORMULA`; each call adds a machine |
    /// | `release`, `cost` | A formula for each job's release date, or each arc's cost |
    /// | `lag` | `MACHINE=FORMULA`: the lag after that machine; each call adds one |
    /// | `family` | The column that holds each job's family |
    /// | `crews`, `parallel` | `MACHINE=N`: the number of crews at that stage; each call adds one |
    /// | `split` | `COLUMN=MOST`: cuts each job into the fewest equal pieces of at most that much |
    /// | `instance`, `sheet` | One instance or sheet of several, by name or counted from 1 |
    /// | `rows` | `jobs` or `machines`: what a row of a matrix is |
    /// | `decimal` | `point` or `comma` |
    /// | `time-unit` | `hours`, `minutes` or `seconds`: what durations such as `1:30` become |
    /// | `encoding` | The encoding of text without a byte-order mark, such as `windows-1250` |
    /// | `column` | `ROLE=NAME` or `ROLE=N`, for the roles `from`, `to`, `id`, `time`, `skip`, `oneway`, `twoway`, `reverse`, `machine`, `step`, `node`, `name`, `x` and `y` |
    /// | `missing` | `refuse`, `skip` or a number: what becomes of a time that is empty or cannot be read |
    /// | `snap` | The metres within which the lines of a map join |
    /// | `header` | The number of a table's header row, or `none` |
    /// | `keep-row` | The number of a row that is data, though it looks like totals; each call adds one |
    /// | `skip-row` | The number of a row to leave out, or `hidden`; each call adds one |
    ///
    /// # Errors
    /// Where there is no such option, or it cannot have this value.
    pub fn set(mut self, name: &str, value: &str) -> Result<Self> {
        let name = name.replace('_', "-");
        self.0.set(&name, value).map_err(|error| error.at(hint!(name)))?;
        Ok(self)
    }
}
