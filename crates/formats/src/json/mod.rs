//! JSON: the project's own form, NetworkX's node-link form, and lists of matrices.

mod keys;
mod matrix;
mod native;
mod nesting;
mod node_link;
mod python;
mod stream;
mod value;
mod vertices;

use self::value::{Object, Value};
use crate::draft::Draft;
use crate::error::{Result, fault};
use crate::reading::{Reading, instance_names};

/// The newest `version` that this program reads, and the one that it writes.
pub(crate) const VERSION: usize = 1;

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<Draft> {
    let text = python::standardise(text);
    let document = Value::document(&text)?;
    if !document.is_array() {
        return instance(&document.object()?, reading);
    }
    let items = document.array()?;
    if !items.first().is_some_and(|first| first.is_object()) {
        return matrix::bare(document, reading);
    }
    let objects = items.iter().map(|item| item.object()).collect::<Result<Vec<_>>>()?;
    if objects[0].get("times").is_some_and(|times| !times.is_matrix()) {
        return native::bare_list(document, &objects[0], reading);
    }
    let names: Vec<_> = objects.iter().map(|object| object.get("name")?.as_id()).collect();
    let chosen = reading.choose("instance", instance_names(names.iter().map(Option::as_deref)))?;
    instance(&objects[chosen], reading)
}

fn instance(object: &Object, reading: &mut Reading) -> Result<Draft> {
    // A newer file may differ in any other way, so this comes first.
    if let Some(version) = object.get("version") {
        let number = version.number()?;
        if number > VERSION as f64 {
            return Err(version.locate(fault!(
                "the file has version {number}, and this program reads version {VERSION}; \
                 use a newer pathshop"
            )));
        }
    }
    if object.get("status").is_some() && object.get("algorithm").is_some() {
        Err(fault!("it is a solution; give the instance that was solved"))
    } else if let Some(links) = node_link::links(object) {
        node_link::read(object, links, reading)
    } else if let Some(times) = matrix::times(object) {
        matrix::read(object, times, reading)
    } else {
        native::read(object, reading)
    }
}
