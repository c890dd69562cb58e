//! How to read a file.

use std::collections::BTreeSet;
use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::cell::{Mark, Unit, clean};
use crate::error::{Error, Result, fault};
use crate::limits;
use crate::suggest::{choices, quoted};

/// What a file does not say for itself, or says otherwise than is wanted.
///
/// Every option whose value is text goes through [`ReadOptions::set`] under the name of its flag,
/// so that a command line or a set of keywords can be handed on as it is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    pub(crate) kind: Option<Kind>,
    pub(crate) undirected: bool,
    pub(crate) nodes: Option<PathBuf>,
    pub(crate) from: Option<String>,
    pub(crate) to: Option<String>,
    pub(crate) machines: Vec<String>,
    pub(crate) release: Option<String>,
    /// Each as `MACHINE=FORMULA`.
    pub(crate) lags: Vec<String>,
    pub(crate) cost: Option<String>,
    pub(crate) family: Option<String>,
    pub(crate) setups: Option<PathBuf>,
    pub(crate) path_only: bool,
    pub(crate) instance: Option<String>,
    pub(crate) rows: Option<Rows>,
    pub(crate) decimal: Option<Mark>,
    pub(crate) time_unit: Option<Unit>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) missing: Option<Missing>,
    /// In metres.
    pub(crate) snap: Option<f64>,
    pub(crate) header: Option<Header>,
    pub(crate) kept_rows: BTreeSet<usize>,
    pub(crate) skipped_rows: BTreeSet<usize>,
    pub(crate) skips_hidden_rows: bool,
    /// Each role with the name or the number of its column.
    pub(crate) columns: Vec<(&'static str, String)>,
}

/// The two kinds of instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Jobs on the arcs of a graph.
    Network,
    /// Jobs alone.
    Jobs,
}

/// What a row of a matrix is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rows {
    Jobs,
    Machines,
}

impl Rows {
    pub(crate) fn other(self) -> Self {
        if self == Self::Jobs { Self::Machines } else { Self::Jobs }
    }
}

/// What becomes of a time that is empty or cannot be read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Missing {
    Refuse,
    Skip,
    Value(f64),
}

/// Where a table's header is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Header {
    None,
    /// By the number that its file gives it.
    Row(usize),
}

const ROLES: [&str; 14] = [
    "from", "to", "id", "time", "skip", "oneway", "twoway", "reverse", "machine", "step", "node",
    "name", "x", "y",
];

impl ReadOptions {
    /// The names that [`ReadOptions::set`] takes.
    pub const NAMES: &[&str] = &[
        "from",
        "to",
        "machine",
        "weight",
        "instance",
        "sheet",
        "rows",
        "decimal",
        "time-unit",
        "encoding",
        "column",
        "missing",
        "snap",
        "header",
        "keep-row",
        "skip-row",
        "release",
        "lag",
        "family",
        "cost",
    ];

    /// Asks for one kind of instance, and refuses the other. By default the file decides.
    #[must_use]
    pub fn kind(self, kind: Kind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Where true, every arc can be used both ways, whatever the file says.
    #[must_use]
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// Takes the names and coordinates of the vertices from this file.
    #[must_use]
    pub fn nodes(self, path: impl Into<PathBuf>) -> Self {
        Self { nodes: Some(path.into()), ..self }
    }

    /// Takes the setups from this file, in place of any that the instance has.
    #[must_use]
    pub fn setups(self, path: impl Into<PathBuf>) -> Self {
        Self { setups: Some(path.into()), ..self }
    }

    /// Where true, only a path is wanted: the file's release dates, lags, setups and costs are not
    /// read, and no warning suggests them.
    #[must_use]
    pub fn path_only(self, path_only: bool) -> Self {
        Self { path_only, ..self }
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
    pub fn set(mut self, name: &str, value: &str) -> std::result::Result<Self, Error> {
        let name = name.replace('_', "-");
        self.apply(&name, clean(value).into_owned())
            .map_err(|error| error.at(format_args!("--{name}")))?;
        Ok(self)
    }

    fn apply(&mut self, name: &str, value: String) -> Result<()> {
        match name {
            "from" => self.from = Some(value),
            "to" => self.to = Some(value),
            "machine" | "weight" | "release" | "lag" | "cost"
                if value.chars().count() > limits::FORMULA =>
            {
                let limit = limits::FORMULA;
                return Err(fault!(
                    Limit,
                    "the formula is longer than the limit of {limit} characters; \
                     work it out in a column of the file"
                ));
            }
            "machine" | "weight" => self.machines.push(value),
            "lag" if !value.contains('=') => {
                return Err(fault!(
                    "{} is not MACHINE=FORMULA; write it like paint=2",
                    quoted(&value)
                ));
            }
            "lag" => self.lags.push(value),
            "release" => self.release = Some(value),
            "cost" => self.cost = Some(value),
            "family" => self.family = Some(value),
            "instance" | "sheet" => self.instance = Some(value),
            "rows" => {
                let rows = [("jobs", Rows::Jobs), ("machines", Rows::Machines)];
                self.rows = Some(one_of(&value, &rows)?);
            }
            "decimal" => {
                let (point, comma) = (Mark::Point, Mark::Comma);
                let marks = [("point", point), ("comma", comma), (".", point), (",", comma)];
                self.decimal = Some(one_of(&value, &marks)?);
            }
            "time-unit" => {
                self.time_unit = Some(one_of(&value, &Unit::ALL.map(|u| (u.name(), u)))?);
            }
            "encoding" => self.encoding = Some(encoding(&value)?),
            "missing" => {
                let rules = [("refuse", Missing::Refuse), ("skip", Missing::Skip)];
                self.missing = Some(match value.parse::<f64>() {
                    Ok(_) => Missing::Value(amount(&value)?),
                    Err(_) => one_of(&value, &rules)
                        .map_err(|error| error.and("a number may stand there too"))?,
                });
            }
            "snap" => self.snap = Some(amount(&value)?),
            "header" if value.eq_ignore_ascii_case("none") => self.header = Some(Header::None),
            "header" => self.header = Some(Header::Row(row_number(&value, ", or none")?)),
            "keep-row" => _ = self.kept_rows.insert(row_number(&value, "")?),
            "skip-row" if value.eq_ignore_ascii_case("hidden") => self.skips_hidden_rows = true,
            "skip-row" => _ = self.skipped_rows.insert(row_number(&value, ", or hidden")?),
            "column" => {
                let (role, column) = value.split_once('=').ok_or_else(|| {
                    fault!("{} is not ROLE=NAME; write it like from=Start", quoted(&value))
                })?;
                let role = one_of(role.trim(), &ROLES.map(|role| (role, role)))?;
                self.columns.push((role, column.trim().to_owned()));
            }
            _ => {
                return Err(fault!(
                    "there is no such option; {}",
                    choices(name, Self::NAMES.iter().copied())
                ));
            }
        }
        Ok(())
    }

    /// Whether an option is set that only a network can honour.
    pub(crate) fn speaks_of_paths(&self) -> bool {
        self.from.is_some() || self.to.is_some() || self.undirected
    }

    /// Each formula for a release date, a lag or a cost, with its flag.
    pub(crate) fn line_formulas(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let lags = self.lags.iter().filter_map(|lag| Some(("lag", lag.split_once('=')?.1.trim())));
        let own = [("release", &self.release), ("cost", &self.cost)];
        own.into_iter().filter_map(|(flag, text)| Some((flag, text.as_deref()?))).chain(lags)
    }

    /// The first flag that is set and that speaks of more than a path.
    pub(crate) fn line_flag(&self) -> Option<&'static str> {
        let others = [("family", self.family.is_some()), ("setups", self.setups.is_some())];
        let others = others.into_iter().filter(|&(_, is_set)| is_set).map(|(flag, _)| flag);
        self.line_formulas().map(|(flag, _)| flag).chain(others).next()
    }

    pub(crate) fn wants_network(&self) -> bool {
        self.kind.map_or(self.speaks_of_paths(), |kind| kind == Kind::Network)
    }

    /// The options that are set and that only some files have a use for, as a message names them.
    pub(crate) fn optional(&self) -> impl Iterator<Item = String> {
        let flags = [
            ("rows", self.rows.is_some()),
            ("decimal", self.decimal.is_some()),
            ("time-unit", self.time_unit.is_some()),
            ("encoding", self.encoding.is_some()),
            ("snap", self.snap.is_some()),
            ("header", self.header.is_some()),
            ("keep-row", !self.kept_rows.is_empty()),
            ("skip-row", !self.skipped_rows.is_empty() || self.skips_hidden_rows),
        ];
        let flags =
            flags.into_iter().filter(|&(_, is_set)| is_set).map(|(name, _)| name.to_owned());
        flags.chain(self.columns.iter().map(|(role, column)| format!("column {role}={column}")))
    }

    /// The column that the user gave this role to. An empty name means that none has it.
    pub(crate) fn column(&self, role: &str) -> Option<&str> {
        self.columns.iter().rev().find(|(given, _)| *given == role).map(|(_, name)| name.as_str())
    }
}

fn amount(value: &str) -> Result<f64> {
    let number = value.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| {
        fault!("{} is not a number, zero or more; give one such as 2.5", quoted(value))
    })
}

/// `other` names what else may stand there.
fn row_number(value: &str, other: &str) -> Result<usize> {
    let number = value.parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| {
        fault!("{} is no row; give its number, counted from 1{other}", quoted(value))
    })
}

fn one_of<T: Copy>(value: &str, known: &[(&str, T)]) -> Result<T> {
    let found = known.iter().find(|(name, _)| name.eq_ignore_ascii_case(value));
    found.map(|&(_, found)| found).ok_or_else(|| {
        let names = known.iter().map(|&(name, _)| name);
        fault!("{} is not known; {}", quoted(value), choices(value, names))
    })
}

pub(crate) fn encoding(label: &str) -> Result<&'static Encoding> {
    // Windows and Python know these by names that the web's list lacks.
    let standard = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| {
        fault!("{} is no known encoding; give one such as utf-8 or windows-1252", quoted(label))
    })
}
