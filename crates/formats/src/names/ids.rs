//! The usual names of columns that hold no times.

use super::ends::{PAIRS, SURE, end_stem};
use super::extra::Extra;
use crate::cell::{fold, words};

/// The last word of an id's name, as in `link_id` or `order no`.
const ID_ENDINGS: [&str; 9] = ["id", "no", "nr", "num", "number", "#", "index", "idx", "code"];
/// Names that say what a row is.
const IDS: [&str; 9] = ["id", "job", "jobs", "arc", "edge", "link", "jobid", "edgeid", "linkid"];
/// Names of columns that may tell the rows apart, and hold no times.
const LABELS: [&str; 20] = [
    "name", "label", "task", "order", "part", "item", "product", "piece", "lot", "batch",
    "segment", "section", "sku", "ref", "auftrag", "fid", "gid", "objectid", "osmid", "jobname",
];
/// Names of other columns that hold no times.
const REMARKS: [&str; 18] = [
    "remark",
    "remarks",
    "status",
    "info",
    "memo",
    "bemerkung",
    "key",
    "line",
    "type",
    "class",
    "year",
    "date",
    "oneway",
    "note",
    "notes",
    "comment",
    "comments",
    "description",
];

const TOTALS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal"];

/// Names from the lists above that a machine may have too: a labeller, an edge bander.
const TWO_FACED: [&str; 12] = [
    "arc", "edge", "link", "label", "order", "part", "piece", "lot", "batch", "segment", "section",
    "line",
];

/// How surely a name is that of a column of ids: 0 is sure, and `None` is not at all.
pub(crate) fn id_rank(name: &str) -> Option<u8> {
    let words = words(name);
    let (first, last) = (words.first()?.as_str(), words.last()?.as_str());
    if IDS.contains(&words.concat().as_str())
        || words.len() == 2 && IDS.contains(&first) && ID_ENDINGS.contains(&last)
    {
        Some(0)
    } else if LABELS.contains(&words.concat().as_str()) || last == "name" {
        Some(1)
    } else {
        (ID_ENDINGS.contains(&last) || first == "unnamed").then_some(2)
    }
}

pub(crate) fn is_id(name: &str) -> bool {
    id_rank(name).is_some()
}

pub(crate) fn is_machine_word(name: &str) -> bool {
    ["machine", "machines", "stage", "maschine", "workstation", "resource"]
        .contains(&fold(name).as_str())
}

/// Whether a column of numbers with this name is a machine.
pub(crate) fn is_time_column(name: &str) -> bool {
    let (joined, stem) = (words(name).concat(), end_stem(name).0);
    let is_end = PAIRS[..SURE].as_flattened().contains(&stem.as_str());
    let is_remark = REMARKS.contains(&joined.as_str()) || is_total(name);
    !(name.is_empty() || is_id(name) || is_end || is_remark || Extra::named(name).is_some())
}

pub(crate) fn is_total(name: &str) -> bool {
    TOTALS.contains(&fold(name).trim_end_matches(':'))
}

pub(crate) fn is_two_faced(name: &str) -> bool {
    TWO_FACED.contains(&fold(name).as_str())
}
