//! How to read a file.

use std::path::PathBuf;
use std::sync::Arc;

use pathshop_map_lines::System;
use pathshop_message::{Result, hint};
use pathshop_model::Calendar;
use pathshop_model::solution::Solution;
use pathshop_table_reader::{Kind, Options};

use crate::dating::Dated;
use crate::holidays::Holidays;
use crate::map::system;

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

    /// Takes the work that is done from this file, in place of any that the instance has. It needs the
    /// option `now`.
    #[must_use]
    pub fn progress(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.progress = Some(path.into());
        self
    }

    /// Turns dates into times by this calendar. [`Loaded::calendar`](crate::Loaded::calendar) gives
    /// it back in the unit of the times, to date a solution.
    ///
    /// ```
    /// let calendar = pathshop_model::Calendar::new("2027-03-01".parse()?);
    /// let options = formats::ReadOptions::default().calendar(calendar).set("due", "promised")?;
    /// let loaded = formats::read_bytes("jobs.csv", "job,cut,promised\nhat,2,8 March 2027\n", &options)?;
    /// assert_eq!(loaded.instance.jobs().due_date(0), Some(6.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn calendar(mut self, calendar: Calendar) -> Self {
        self.0.calendar = Some(Arc::new(Dated(calendar)));
        self
    }

    /// As [`ReadOptions::calendar`], for a calendar that has the days of a file. The warnings about that
    /// file are given with those about the instance.
    #[must_use]
    pub fn holidays(mut self, holidays: Holidays) -> Self {
        self.0.calendar_warnings = holidays.warnings;
        self.calendar(holidays.calendar)
    }

    /// Where true, only a path is wanted: the file's release dates, lags, setups and costs are not
    /// read, and no warning suggests them.
    #[must_use]
    pub fn path_only(mut self, path_only: bool) -> Self {
        self.0.path_only = path_only;
        self
    }

    /// Cuts the lines of a map where they were cut for this solution, at its end points and its
    /// vias, so that it can be checked.
    #[must_use]
    pub fn cut_as_for(mut self, solution: &Solution) -> Self {
        let paths = solution.routes().map(|route| &route.vertices);
        let ends = paths.take(1).flat_map(|path| path.first().into_iter().chain(path.last()));
        self.0.cuts = ends.chain(&solution.rules.via).cloned().collect();
        self
    }

    /// Sets an option by the name of its flag. `_` may stand for `-`.
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `from`, `to` | An end point: by id, by name or as `X,Y` |
    /// | `via` | A place that [`Loaded::resolve`](crate::Loaded::resolve) will be asked about as a via, so that it may lie within a line; each call adds one |
    /// | `place` | `vertex` or `line`: what a place that is given as `X,Y` stands for |
    /// | `crs` | The coordinate system, such as `EPSG:27700`, or `plane` for metres on a site's own grid |
    /// | `machine`, `weight` | `[NAME=]FORMULA`; each call adds a machine |
    /// | `release`, `cost` | A formula for each job's release date, or each arc's cost |
    /// | `lag` | `MACHINE=FORMULA`: the lag after that machine; each call adds one |
    /// | `family` | The column that holds each job's family |
    /// | `crews`, `parallel` | `MACHINE=N`: the number of crews at that stage; each call adds one |
    /// | `split` | `COLUMN=MOST`: cuts each job into the fewest equal pieces of at most that much |
    /// | `due`, `priority` | A formula for each job's due date, or for its weight in the totals |
    /// | `closed` | `MACHINE=FROM..TO`: two times or dates between which that stage does not work; each call adds one |
    /// | `lag-days` | `MACHINE=FORMULA`: a lag in calendar days, which needs a calendar; each call adds one |
    /// | `now` | The time or the date from which the rest of the work is planned |
    /// | `instance`, `sheet`, `layer` | One instance, sheet or layer of several, by name or counted from 1 |
    /// | `rows` | `jobs` or `machines`: what a row of a matrix is |
    /// | `decimal` | `point` or `comma` |
    /// | `time-unit` | `days`, `hours`, `minutes` or `seconds`: what the times count, and what durations such as `1:30` become |
    /// | `encoding` | The encoding of text without a byte-order mark, such as `windows-1250` |
    /// | `column` | `ROLE=NAME` or `ROLE=N`, for the roles `from`, `to`, `id`, `time`, `skip`, `oneway`, `twoway`, `reverse`, `machine`, `step`, `node`, `name`, `x`, `y`, `street` and `level` |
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
        if name == "crs" && System::named(value).is_none() {
            return Err(system::unknown(value));
        }
        Ok(self)
    }
}
