//! The usual names of end points.

use crate::cell::words;

/// The names of end points, best first. The first `SURE` pairs never name machines.
pub(crate) const PAIRS: [[&str; 2]; 16] = [
    ["from", "to"],
    ["source", "target"],
    ["origin", "destination"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["origin", "dest"],
    ["init", "term"],
    ["von", "nach"],
    ["u", "v"],
    ["tail", "head"],
    ["start", "end"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["anode", "bnode"],
    ["i", "j"],
];
pub(crate) const SURE: usize = 9;

/// Words that may follow an end point's name, as in `from_node_id`.
pub(super) const FILLERS: [&str; 8] =
    ["node", "vertex", "id", "station", "stop", "city", "point", "name"];

/// A name without its fillers, and whether it says `name`.
pub(crate) fn end_stem(name: &str) -> (String, bool) {
    let mut words = words(name);
    let whole = words.concat();
    if PAIRS.as_flattened().contains(&whole.as_str()) {
        return (whole, false);
    }
    while words.len() > 1 && words.last().is_some_and(|word| FILLERS.contains(&word.as_str())) {
        words.pop();
    }
    let stem = words.concat();
    (stem.strip_suffix("node").unwrap_or(&stem).to_owned(), whole.ends_with("name"))
}
