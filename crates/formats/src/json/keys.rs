//! Keys that the project's own form does not have.

use pathshop_message::{Error, Result, fault, listed, message, misspelling_of, quoted};
use pathshop_table_reader::Reading;

use super::value::{Object, Value};

/// Keys that anyone may add for people to read.
const REMARKS: [&str; 6] = ["name", "title", "description", "comment", "note", "$schema"];

pub(super) fn is_remark(key: &str) -> bool {
    REMARKS.contains(&key) || key.starts_with('_')
}

/// The unknown keys met so far. A misspelt one is an error; the others get one warning.
#[derive(Default)]
pub(super) struct Keys {
    unknown: Vec<String>,
    /// Whether the file says that it is of a version that has the [`LATER`] keys.
    pub(super) knows_later_keys: bool,
}

/// Files with a key such as `share` or `tags` were read before there were these.
const LATER: [&str; 6] = ["shape", "release", "lags", "family", "cost", "setups"];

impl Keys {
    /// The values of the `known` keys.
    #[inline(always)]
    pub(super) fn take<'a, const N: usize>(
        &mut self,
        object: &Object<'a>,
        known: [&str; N],
    ) -> Result<[Option<Value<'a>>; N]> {
        let mut values = [None; N];
        for (key, value) in object.members() {
            if let Some(at) = known.iter().position(|&name| name == key) {
                values[at] = value.unless_null();
                continue;
            }
            if is_remark(key) || self.unknown.iter().any(|seen| seen == key) {
                continue;
            }
            // `z` is no misspelling of the `x` beside it.
            let absent =
                known.into_iter().filter(|name| name.len() > 2 || object.get(name).is_none());
            let absent = absent.filter(|name| self.knows_later_keys || !LATER.contains(name));
            if let Some(meant) = misspelling_of(key, absent) {
                let (key, meant) = (quoted(key), quoted(meant));
                return Err(value.locate(fault!("there is no key {key}; did you mean {meant}?")));
            }
            if self.unknown.len() < 40 {
                self.unknown.push(key.to_owned());
            }
        }
        Ok(values)
    }

    pub(super) fn warn(self, reading: &mut Reading) {
        if !self.unknown.is_empty() {
            reading
                .warn(message!("these keys are not known and not used: {}", listed(self.unknown)));
        }
    }
}

/// The error for a value that must be there. `owner` says whose, as in "arc 3".
pub(super) fn missing(key: &str, object: &Object, owner: impl std::fmt::Display) -> Error {
    let has = listed(object.members().map(|(key, _)| key));
    let error = fault!("{owner} needs a value for {}; its keys are {has}", quoted(key));
    match object.members().next() {
        Some((_, first)) => first.locate(error),
        None => error,
    }
}
