//! JSON: the project's own form, node-link graphs, GeoJSON, lists of records and matrices.

mod conditions;
mod frames;
mod geojson;
mod keys;
mod line;
mod matrix;
mod native;
mod node_link;
mod plain_arc;
mod python;
mod records;
mod scan;
mod value;
mod vertices;

pub(crate) use self::conditions::progress_file;
pub(crate) use self::geojson::RECORD_SEPARATOR;
pub(crate) use self::line::setup_file;
use pathshop_message::{Result, fault, listed, message, misspelling_of};
use pathshop_table_reader::input::lines;
use pathshop_table_reader::names::holds_times;
use pathshop_table_reader::{Reading, instance_names, memory};

use self::scan::Scanner;
use self::value::{Document, Object, Value};
use crate::draft::Draft;
use crate::foreign;
use crate::map::places::Places;

/// The newest `version` that this program reads. It writes that only where an instance needs it.
pub(crate) const VERSION: usize = 3;

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<Draft> {
    // One pass is enough for a sound network of plain jobs in the project's own form. Any fault is found again
    // below, where the whole syntax is checked first.
    if let Some(object) = Document::around_arcs(text).filter(native::has_own_keys) {
        let mut attempt = reading.clone();
        if let Ok(draft) =
            check_version(&object).and_then(|()| native::read_plain(&object, &mut attempt))
        {
            *reading = attempt;
            return Ok(draft);
        }
    }
    if let Some(document) = Document::parse(text) {
        return read_document(document?, reading);
    }
    memory::need(2 * text.len())?;
    let sequence = geojson::sequence_as_list(text);
    let text = python::standardise(sequence.as_deref().unwrap_or(text));
    if let Some(document) = Document::parse(&text) {
        return read_document(document?, reading);
    }
    let text = as_list(&text).map_or(text, Into::into);
    read_document(Document::parse(&text).ok_or_else(|| value::syntax_error(&text))??, reading)
}

/// The named points of a text, if it is GeoJSON or Esri's JSON.
pub(crate) fn places(text: &str) -> Result<Option<Vec<Places>>> {
    match Document::parse(text).transpose()? {
        Some(Document::Object(object)) if geojson::is_geojson(&object) => {
            geojson::places(&object).map(Some)
        }
        _ => Ok(None),
    }
}

/// JSON Lines, with an object on each line, as one list with the same line numbers.
fn as_list(text: &str) -> Option<String> {
    let is_object = |line: &str| {
        let mut scanner = Scanner::new(line);
        line.starts_with('{') && scanner.value(0).is_some() && scanner.is_at_end()
    };
    let mut rows = lines(text).peekable();
    rows.peek().filter(|(_, line)| is_object(line))?;
    let (mut list, mut last) = (String::new(), 1);
    for (number, line) in rows {
        list.push(if list.is_empty() { '[' } else { ',' });
        list.extend(std::iter::repeat_n('\n', number - last));
        list.push_str(line);
        last = number;
    }
    Some(list + "]")
}

fn read_document(document: Document, reading: &mut Reading) -> Result<Draft> {
    let list = match document {
        Document::Object(object) => return instance(&object, reading),
        Document::Other(list) => list,
    };
    let Some(first) = list.first_object()? else {
        // Rows with names in them, or those of a network, are no matrix of times.
        let has_names = list.array()?.first().is_some_and(|row| row.is_array() && has_name(*row));
        let is_table = list.is_matrix() && (has_names || reading.options.wants_network());
        return if is_table { frames::of_rows(list, reading) } else { matrix::bare(list, reading) };
    };
    if geojson::is_geojson(&first) {
        return geojson::read_list(list, reading);
    } else if first.get("times").is_some_and(|times| times.is_array() && !times.is_matrix()) {
        return native::bare_list(list, &first, reading);
    } else if !is_instance(&first) {
        return records::read(list, reading);
    }
    let objects = list.array()?.into_iter().map(Value::object).collect::<Result<Vec<_>>>()?;
    let names: Vec<_> = objects.iter().map(|object| object.get("name")?.as_id()).collect();
    let chosen = reading.choose("instance", instance_names(names.iter().map(Option::as_deref)))?;
    instance(&objects[chosen], reading)
}

/// An instance holds a list of its arcs or jobs, which one of those does not.
fn is_instance(object: &Object) -> bool {
    let has_list = |key| object.get(key).is_some_and(Value::is_array);
    let is_arc = ["from", "source", "u"].iter().any(|key| object.get(key).is_some());
    ["arcs", "jobs", "edges", "links"].into_iter().any(has_list)
        || matrix::times(object).is_some() && !is_arc
}

fn instance(object: &Object, reading: &mut Reading) -> Result<Draft> {
    if geojson::is_geojson(object) {
        return geojson::read(object, reading);
    }
    // A newer file may differ in any other way, so this comes first.
    check_version(object)?;
    if object.get("status").is_some() && object.get("algorithm").is_some() {
        Err(fault!("it is a solution; give the instance that was solved"))
    } else if object.get("osm3s").is_some() && object.get("elements").is_some() {
        Err(foreign::open_street_map())
    } else if let Some(arcs) =
        ["edges", "links"].into_iter().filter_map(|key| object.get(key)).find(|it| it.is_matrix())
    {
        warn_of_other_keys(object, arcs, reading);
        frames::of_rows(arcs, reading)
    } else if let Some(links) = node_link::links(object) {
        node_link::read(object, links, reading)
    } else if let Some(elements) = object.get("elements").filter(|elements| elements.is_object()) {
        // Cytoscape's wrapper around a node-link graph.
        instance(&elements.object()?.with(object, "directed"), reading)
    } else if let Some((columns, rows)) = object.get("columns").zip(object.get("data")) {
        records::split(columns, rows, reading)
    } else if let Some(times) = matrix::times(object) {
        matrix::read(object, times, reading)
    } else if let Some(list) = only_records(object)? {
        warn_of_other_keys(object, list, reading);
        records::read(list, reading)
    } else {
        frames::read(object, reading).unwrap_or_else(|| native::read(object, reading))
    }
}

fn has_name(row: Value) -> bool {
    row.array().is_ok_and(|cells| {
        cells.iter().any(|cell| cell.string().is_some() && cell.bare_number().is_err())
    })
}

fn warn_of_other_keys(object: &Object, table: Value, reading: &mut Reading) {
    let others = object
        .members()
        .filter(|(key, value)| !keys::is_remark(key) && value.offset() != table.offset());
    let others: Vec<_> = others.map(|(key, _)| key).collect();
    if !others.is_empty() {
        reading.warn(message!(
            "it is read as a table, and these keys beside that are not used: {}",
            listed(others)
        ));
    }
}

/// The only list of an object such as `{"edges": [...]}`, whose records are not in the project's own
/// form.
fn only_records<'a>(object: &Object<'a>) -> Result<Option<Value<'a>>> {
    let members = || object.members().filter(|(key, _)| !keys::is_remark(key));
    let mut lists = members().map(|(_, value)| value).filter(|value| value.is_array());
    let (Some(list), None) = (lists.next(), lists.next()) else { return Ok(None) };
    // Beside a key of the own form, a record without times is a slip.
    if members().any(|(key, value)| !value.is_array() && native::KEYS.contains(&key)) {
        return Ok(None);
    }
    let is_cell = |(key, value): (&str, Value)| {
        !value.is_array() || holds_times(key) && misspelling_of(key, ["times"]).is_none()
    };
    Ok(list.first_object()?.filter(|first| first.members().all(is_cell)).map(|_| list))
}

fn check_version(object: &Object) -> Result<()> {
    if let Some(version) = object.get("version") {
        let number = version.number()?;
        if number > VERSION as f64 {
            return Err(version.locate(fault!(
                "the file has version {number}, and this program reads up to version {VERSION}; \
                 use a newer pathshop"
            )));
        }
    }
    Ok(())
}
