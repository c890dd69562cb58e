//! The names of the columns of a TNTP file, from the remark above its links.

use pathshop_message::{Result, fault, quoted};
use pathshop_table_reader::cell::{fold, trim, words};

/// The columns in the order that the format fixes, each with the spellings of its name, longest first.
const COLUMNS: [(&str, &[&str]); 10] = [
    ("init_node", &["init node", "from node", "tail node", "a node", "init", "from", "tail"]),
    ("term_node", &["term node", "to node", "head node", "b node", "term", "to", "head"]),
    ("capacity", &["capacity", "cap"]),
    ("length", &["length", "distance"]),
    (
        "free_flow_time",
        &["free flow travel time", "free flow time", "freeflow time", "fftt", "fft"],
    ),
    ("b", &["b"]),
    ("power", &["power"]),
    ("speed", &["speed limit", "speed"]),
    ("toll", &["toll"]),
    ("link_type", &["link type", "type"]),
];

/// The columns of a file.
pub(super) struct Header {
    pub(super) names: Vec<String>,
    /// The columns of the vertices that a link leaves and enters.
    pub(super) ends: [usize; 2],
}

impl Header {
    /// The names of the last of the `remarks` that has one for each of the `values`, and else the format's.
    pub(super) fn of(remarks: &[&str], values: usize) -> Result<Self> {
        let headers = || remarks.iter().rev().map(|remark| trim(remark).trim_end_matches(';'));
        let names = match headers().find_map(|header| plain_names(header, values)) {
            Some(names) => names,
            None => match headers()
                .map(|header| (header, joined_names(header)))
                .find(|it| is_unusual(&it.1))
            {
                Some((_, names)) if names.len() == values => names,
                Some((header, names))
                    if !Vec::from_iter(names.iter().filter_map(|it| usual_place(it)))
                        .is_sorted() =>
                {
                    return Err(fault!(
                        "the header {} has its own order of columns, but no name for each of the {values} \
                         values; put tabs between the names",
                        quoted(header)
                    ));
                }
                _ => {
                    let further = (COLUMNS.len() + 1..).map(|at| format!("column_{at}"));
                    COLUMNS
                        .iter()
                        .map(|column| column.0.to_owned())
                        .chain(further)
                        .take(values)
                        .collect()
                }
            },
        };
        let ends = [0, 1].map(|end| names.iter().position(|name| usual_place(name) == Some(end)));
        Ok(Self { ends: ends[0].zip(ends[1]).map_or([0, 1], <[_; 2]>::from), names })
    }
}

/// The names of a header in which tabs or spaces set them apart.
fn plain_names(header: &str, values: usize) -> Option<Vec<String>> {
    let tabbed: Vec<_> = header.split('\t').map(trim).filter(|name| !name.is_empty()).collect();
    let spaced: Vec<_> = header.split_whitespace().collect();
    let begins_with_end =
        ["init", "from", "tail", "a"].contains(&words(header).first().map_or("", String::as_str));
    // The words of names with spaces may be as many as the values by chance.
    let is_cut = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case("node"));
    let names =
        [tabbed, spaced].into_iter().find(|names| names.len() == values && !is_cut(names))?;
    // `Length (ft)` is `length`, so that one command serves every city.
    let name = |name: &&str| fold(name.split('(').next().unwrap_or(name)).replace(' ', "_");
    Some(names.iter().map(name).collect::<Vec<_>>())
        .filter(|names| begins_with_end || has_ends(names))
}

/// The names of a header whose names hold spaces. Words that are no known name stand for a column each.
fn joined_names(header: &str) -> Vec<String> {
    let bare =
        header.split('(').map(|piece| piece.split_once(')').map_or(piece, |(_, after)| after));
    let (words, mut names) = (words(&Vec::from_iter(bare).join(" ")), Vec::new());
    let mut rest = &words[..];
    while let Some(word) = rest.first() {
        let fits = |spelling: &&&str| {
            rest.iter()
                .map(String::as_str)
                .take(spelling.split(' ').count())
                .eq(spelling.split(' '))
        };
        let known = COLUMNS
            .iter()
            .find_map(|(name, spellings)| Some((*name, *spellings.iter().find(fits)?)));
        let (name, spelling) = known.unwrap_or((word, word));
        names.push(name.to_owned());
        rest = &rest[spelling.split(' ').count()..];
    }
    names
}

fn usual_place(name: &str) -> Option<usize> {
    COLUMNS.iter().position(|(_, spellings)| spellings.contains(&name.replace('_', " ").as_str()))
}

fn has_ends(names: &[String]) -> bool {
    (0..2).all(|end| names.iter().any(|name| usual_place(name) == Some(end)))
}

/// Whether these are the names of a header, and put a known column elsewhere than the format does. A remark
/// such as "links from the survey to 1990" knows too few.
fn is_unusual(names: &[String]) -> bool {
    let places =
        || names.iter().enumerate().filter_map(|(at, name)| Some((at, usual_place(name)?)));
    has_ends(names) && 2 * places().count() > names.len() && places().any(|(at, usual)| at != usual)
}
