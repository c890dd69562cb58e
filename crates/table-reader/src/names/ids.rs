//! The usual names of columns that hold no times.

use super::detail::vertex_detail;
use super::ends::{PAIRS, SURE, end_coordinate, end_stem};
use super::extra::Extra;
use super::vocabulary::{self, Name};
use crate::cell::{Spelling, fold, words};

/// The last word of an id's name, as in `link_id` or `order no`.
const ID_ENDINGS: [&str; 9] = ["id", "no", "nr", "num", "number", "#", "index", "idx", "code"];
/// What heads the running numbers of a table in other languages.
const ROW_NUMBERS: [&str; 11] =
    ["№", "№ п/п", "n°", "nº", "lp", "stt", "sıra", "序号", "编号", "番号", "번호"];
/// Names that say what a row is.
const IDS: [&str; 9] = ["id", "job", "jobs", "arc", "edge", "link", "jobid", "edgeid", "linkid"];
/// Names of columns that may tell the rows apart, and hold no times.
const LABELS: [&str; 20] = [
    "name", "label", "task", "order", "part", "item", "product", "piece", "lot", "batch",
    "segment", "section", "sku", "ref", "auftrag", "fid", "gid", "objectid", "osmid", "jobname",
];
/// Names of ids and remarks that a machine may have too: a labeller, an edge bander.
const TWO_FACED: [&str; 12] = [
    "arc", "edge", "link", "label", "order", "part", "piece", "lot", "batch", "segment", "section",
    "line",
];

/// How surely a name is that of a column of ids, from the surest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum IdName {
    /// `id`, `job`, `link_id`: the values must differ.
    Sure,
    /// `name`, `order`
    Label,
    /// `customer no`, `zip code`
    Code,
}

pub(crate) fn id_name(name: &str) -> Option<IdName> {
    if ROW_NUMBERS.contains(&fold(name).trim_end_matches('.')) {
        return Some(IdName::Code);
    }
    let words = words(name);
    let (first, last) = (words.first()?.as_str(), words.last()?.as_str());
    if IDS.contains(&words.concat().as_str())
        || words.len() == 2 && IDS.contains(&first) && ID_ENDINGS.contains(&last)
    {
        Some(IdName::Sure)
    } else if LABELS.contains(&words.concat().as_str()) || last == "name" {
        Some(IdName::Label)
    } else {
        (ID_ENDINGS.contains(&last) || first == "unnamed").then_some(IdName::Code)
    }
}

/// Whether the name is a word of this vocabulary, perhaps with `id` or the like after it.
pub(crate) fn names_a(vocabulary: vocabulary::Vocabulary, name: &str) -> bool {
    let parsed = Name::new(name);
    let is_counted = parsed.words.last().is_some_and(|word| word.starts_with(char::is_numeric));
    !is_counted
        && (parsed.is(vocabulary) || parsed.starts_with(vocabulary) && id_name(name).is_some())
}

/// Whether the name is that of an id, a code, a remark or an end point.
pub fn names_no_time(name: &str) -> bool {
    let is_end = PAIRS[..SURE].as_flattened().contains(&end_stem(name).0.as_str());
    id_name(name).is_some() || is_end || Name::new(name).is(vocabulary::REMARK)
}

/// Whether nothing in the name speaks against a machine.
pub(crate) fn is_time_column(name: &str) -> bool {
    let is_total = Name::new(name).is(vocabulary::TOTAL);
    !(name.is_empty() || names_no_time(name) || is_total || Extra::named(name).is_some())
}

pub(crate) fn is_two_faced(name: &str) -> bool {
    TWO_FACED.contains(&fold(name).as_str())
}

/// Whether the name cannot be taken for anything but a machine's, whatever stands beside it.
pub fn is_plain_machine(name: &str) -> bool {
    use vocabulary::{
        BACKWARD, DIRECTION, JOB, LAG, MACHINE, ONE_WAY, READY, RELEASE, SETUP, TWO_WAY,
    };
    let parsed = Name::new(name);
    let is_other = PAIRS.as_flattened().contains(&end_stem(name).0.as_str())
        || names_a(MACHINE, name)
        || names_a(JOB, name)
        || [BACKWARD, ONE_WAY, TWO_WAY, RELEASE, READY, LAG, SETUP]
            .iter()
            .any(|&word| parsed.says(word))
        || parsed.is(DIRECTION)
        || name == "rcost"
        || vertex_detail(name).is_some()
        || end_coordinate(name).is_some()
        || Spelling::of(name).is_some();
    is_time_column(name) && !is_other
}
