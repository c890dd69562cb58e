//! What the project's own form says about the whole shop from version 3 on.

use pathshop_message::{Result, counted, fault};
use pathshop_table_reader::{Entry, Reading};

use super::keys::Keys;
use super::value::{Object, Value};

pub(super) const KEYS: [&str; 1] = ["crews"];

/// In a file that states no version, a key counts only where its value has the right form.
pub(super) fn note_foreign_keys(instance: &Object, keys: &mut Keys) {
    if !keys.are_of_version_3() {
        let is_foreign = |key: &&str| instance.get(key).is_some_and(|value| !value.is_array());
        keys.foreign.extend(KEYS.into_iter().filter(is_foreign));
    }
}

/// Notes the list under the key `crews`, which has a count for each of the file's `machines`.
pub(super) fn crews(list: Value, machines: &[String], reading: &mut Reading) -> Result<()> {
    let counts = list.array()?;
    if counts.len() != machines.len() {
        let (found, needed) = (counted(counts.len(), "count"), counted(machines.len(), "machine"));
        return Err(list.locate(fault!("\"crews\" has {found} for {needed}; give one for each")));
    }
    for (number, (machine, count)) in (1..).zip(machines.iter().zip(counts)) {
        let text = count.string().unwrap_or(count.text().into());
        reading.entries.push(Entry::crews(machine, &text, format!("count {number} of \"crews\"")));
    }
    Ok(())
}
