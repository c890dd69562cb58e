//! What the project's own form says about the whole shop from version 3 on.

use pathshop_message::{Result, counted, fault};
use pathshop_table_reader::{Entry, List, Reading};

use super::keys::{Keys, missing};
use super::value::{Document, Object, Value, syntax_error};

pub(super) const KEYS: [&str; 5] = ["crews", "closures", "now", "progress", "breaks"];

/// In a file that states no version, a key counts only where its value has the right form.
pub(super) fn note_foreign_keys(instance: &Object, keys: &mut Keys) {
    let is_foreign = |key: &&str| {
        let is_right = |value: Value| match *key {
            "now" => value.is_number() || instance.get("progress").is_some_and(Value::is_array),
            _ => value.is_array(),
        };
        instance.get(key).is_some_and(|value| !is_right(value))
    };
    if !keys.are_of_version_3() {
        keys.foreign.extend(KEYS.into_iter().filter(is_foreign));
    }
}

/// The entries under the [`KEYS`] that follow `crews`.
pub(super) fn entries(
    [closures, now, progress, breaks]: [Option<Value>; 4],
    keys: &mut Keys,
) -> Result<Vec<Entry>> {
    let now = now.map(|now| Entry { list: List::Now, cells: vec![text(now)], place: now.place() });
    let mut entries = Vec::from_iter(now);
    if let Some(items) = closures {
        add(items, List::Closures, ["machine", "start", "end"], keys, &mut entries)?;
    }
    if let Some(items) = progress {
        add(items, List::Progress, ["job", "machine", "crew", "start", "end"], keys, &mut entries)?;
    }
    if let Some(items) = breaks {
        add(items, List::Breaks, ["at", "length"], keys, &mut entries)?;
    }
    Ok(entries)
}

/// Adds the objects of a list, whose keys are its `parts`.
fn add<const N: usize>(
    items: Value,
    list: List,
    parts: [&str; N],
    keys: &mut Keys,
    entries: &mut Vec<Entry>,
) -> Result<()> {
    debug_assert_eq!(parts, list.parts());
    items.each_object(|number, item| {
        let (values, place) =
            (keys.take(item, parts)?, format!("item {number} of {:?}", list.key()));
        let is_optional = |part: &str| list == List::Progress && ["crew", "end"].contains(&part);
        let lacks = |(part, value): &(&str, Option<Value>)| value.is_none() && !is_optional(part);
        if let Some((part, _)) = parts.into_iter().zip(values).find(lacks) {
            return Err(missing(part, item, place));
        }
        let cells = values.map(|value| value.map(text).unwrap_or_default()).into();
        entries.push(Entry { list, cells, place });
        Ok(())
    })
}

fn text(value: Value) -> String {
    let other = || value.string().unwrap_or(value.text().into());
    value.as_id().unwrap_or_else(other).into_owned()
}

/// A file that is a list of records, or has one under the key `progress`, perhaps beside `now`.
pub(crate) fn progress_file(text: &str, reading: &mut Reading) -> Result<Vec<Entry>> {
    let (now, list) = match Document::parse(text).ok_or_else(|| syntax_error(text))?? {
        Document::Object(object) => {
            let list =
                object.get("progress").ok_or_else(|| missing("progress", &object, "the file"))?;
            (object.get("now"), list)
        }
        Document::Other(list) => (None, list),
    };
    let mut keys = Keys::default();
    let entries = entries([None, now, Some(list), None], &mut keys)?;
    keys.warn(reading);
    Ok(entries)
}

/// Notes the list under the key `crews`, which has a count for each of the file's `machines`.
pub(super) fn crews(list: Value, machines: &[String], reading: &mut Reading) -> Result<()> {
    let counts = list.array()?;
    if counts.len() != machines.len() {
        let (found, needed) = (counted(counts.len(), "count"), counted(machines.len(), "machine"));
        return Err(list.locate(fault!("\"crews\" has {found} for {needed}; give one for each")));
    }
    for (number, (machine, count)) in (1..).zip(machines.iter().zip(counts)) {
        reading.entries.push(Entry::crews(
            machine,
            &text(count),
            format!("count {number} of \"crews\""),
        ));
    }
    Ok(())
}
