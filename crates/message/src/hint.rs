//! An option that a message names, and how each kind of caller gives it.

/// The way in which a caller gives options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Flags: `--time-limit`.
    CommandLine,
    /// Keywords: `time_limit`.
    Python,
    /// Methods: `Request::time_limit`.
    Rust,
}

impl Dialect {
    /// Words each flag in a text as this caller gives it, and leaves any value after it alone.
    ///
    /// It serves programs that hold a message as plain text. The libraries use [`Hint`]s.
    ///
    /// ```
    /// let reworded = pathshop_message::Dialect::Python.reword("raise --time-limit, or a--b");
    /// assert_eq!(reworded, "raise `time_limit`, or a--b");
    /// ```
    pub fn reword(self, message: &str) -> String {
        let flag = |word: &str| {
            let bare = word.strip_prefix("--").filter(|it| it.starts_with(char::is_lowercase))?;
            let name = bare.split(|c: char| !c.is_ascii_lowercase() && c != '-').next()?;
            Some(Hint::new(name, None).worded(self) + &bare[name.len()..])
        };
        Vec::from_iter(message.split(' ').map(|word| flag(word).unwrap_or(word.into()))).join(" ")
    }
}

/// An option, perhaps with the value to give it. [`hint!`](crate::hint) makes one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Hint {
    /// The name of the option's flag, without its dashes.
    pub option: String,
    value: Option<String>,
}

/// Makes a [`Hint`] from the name of a flag, and perhaps a value that is written as for `format!`.
#[macro_export]
macro_rules! hint {
    ($option:expr) => { $crate::Hint::new(&$option, None) };
    ($option:expr, $($value:tt)+) => { $crate::Hint::new(&$option, Some(format!($($value)+))) };
}

/// The options that take no value.
const SWITCHES: &str = "undirected permutation no-wait blocking skip-zeros any-order";
/// The options that repeat. Python takes a list of their values, under the plural.
const LISTS: &str = "machine weight column cap keep-row skip-row lag";
/// The options that are methods of `Request`. Those of `ReadOptions` are given to its `set`.
const OF_A_REQUEST: &str = "algorithm permutation objective cap epsilon time-limit gap work-limit \
                            memory-limit threads seed start order no-wait blocking budget via avoid \
                            skip-zeros any-order alternatives overlap what-if starts";

impl Hint {
    /// The option with this flag, and its value as it would follow that flag.
    pub fn new(option: &str, value: Option<String>) -> Self {
        Self { option: option.to_owned(), value }
    }

    /// What this kind of caller would type.
    pub fn worded(&self, dialect: Dialect) -> String {
        match (dialect, &self.value) {
            (Dialect::CommandLine, Some(value)) => format!("--{} {value}", self.option),
            (Dialect::CommandLine, None) => format!("--{}", self.option),
            (Dialect::Python, _) => format!("`{}`", self.keyword()),
            (Dialect::Rust, _) => format!("`{}`", self.method()),
        }
    }

    fn keyword(&self) -> String {
        let keyword = match self.option.as_str() {
            "from" => "source".to_owned(),
            "to" => "target".to_owned(),
            name => name.replace('-', "_") + if self.is_among(LISTS) { "s" } else { "" },
        };
        match &self.value {
            Some(value) if self.is_among(LISTS) => format!("{keyword}=[{value:?}]"),
            Some(value) if value.parse().is_ok_and(f64::is_finite) => format!("{keyword}={value}"),
            Some(value) => format!("{keyword}={value:?}"),
            None if self.is_among(SWITCHES) => format!("{keyword}=True"),
            None => keyword,
        }
    }

    fn method(&self) -> String {
        let (name, value) = (self.option.replace('-', "_"), self.value.as_ref());
        let method = match self.option.as_str() {
            "gap" => "Request::gap_limit".to_owned(),
            "start-date" => "Calendar::new".to_owned(),
            "best-column" => "BestKnown::read".to_owned(),
            "undirected" | "nodes" | "setups" | "progress" => format!("ReadOptions::{name}"),
            "workdays" | "holidays" | "hours-per-day" | "working-hours" => {
                format!("Calendar::{name}")
            }
            _ if self.is_among(OF_A_REQUEST) => format!("Request::{name}"),
            option => {
                let value = value.map_or("..".to_owned(), |value| format!("{value:?}"));
                return format!("ReadOptions::set({option:?}, {value})");
            }
        };
        method + &value.map(|value| format!("({value})")).unwrap_or_default()
    }

    fn is_among(&self, options: &str) -> bool {
        options.split(' ').any(|known| known == self.option)
    }
}
