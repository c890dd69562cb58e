//! Tells the form of a text from its first lines.

use pathshop_table_reader::input::lines;

use crate::json::RECORD_SEPARATOR;

/// The families of text files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Json,
    Xml,
    Tntp,
    Dimacs,
    /// DIMACS coordinates.
    Coordinates,
    /// A table, or numbers under a line of sizes.
    Other,
}

/// The contents decide; the extension only settles what they leave open.
pub(crate) fn sniff(text: &str, extension: &str) -> Form {
    let start = text.trim_start().trim_start_matches(RECORD_SEPARATOR).trim_start();
    let after_bracket = start.strip_prefix('[').map(str::trim_start);
    let is_table = matches!(extension, "csv" | "tsv");
    let first = lines(text).map(|(_, line)| line).find(|line| !line.starts_with('~'));
    let tag = first.and_then(|line| line.strip_prefix('<')).unwrap_or_default();
    let tag = tag[..tag.floor_char_boundary("NUMBER OF".len())].to_uppercase();
    if start.strip_prefix('{').is_some_and(|rest| !is_table || rest.trim_start().starts_with('"'))
        || after_bracket.is_some_and(|rest| rest.starts_with(['[', '{', ']']))
    {
        Form::Json
    } else if ["?XML", "!", "GRAPHML"].iter().any(|opening| tag.starts_with(opening)) {
        Form::Xml
    } else if tag.starts_with("NUMBER OF") || !tag.is_empty() && text.contains("<END OF METADATA>")
    {
        Form::Tntp
    } else if let Some(form) = dimacs(text).filter(|_| !is_table) {
        form
    } else {
        match extension {
            "json" | "geojson" => Form::Json,
            "graphml" | "xml" => Form::Xml,
            "gr" => Form::Dimacs,
            "co" => Form::Coordinates,
            _ => Form::Other,
        }
    }
}

/// A table's ids may be `a`, `c` or `v` too, so all the first lines must agree.
fn dimacs(text: &str) -> Option<Form> {
    let mut form = None;
    let content = lines(text).filter(|(_, line)| line.split_ascii_whitespace().next() != Some("c"));
    for (_, line) in content.take(20) {
        let words: Vec<_> = line.split_ascii_whitespace().take(4).collect();
        let is_number = |word: &str| word.parse::<f64>().is_ok();
        form = match words[..] {
            ["p", "aux", "sp", "co"] => return Some(Form::Coordinates),
            ["p", "sp" | "max" | "min" | "edge" | "asn", ..] => return Some(Form::Dimacs),
            ["a", from, to, _] if is_number(from) && is_number(to) => Some(Form::Dimacs),
            ["v", id, x, _] if is_number(id) && is_number(x) => Some(Form::Coordinates),
            _ => return None,
        };
    }
    form
}
