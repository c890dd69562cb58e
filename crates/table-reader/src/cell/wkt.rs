//! Lines in well-known text, as GIS tables hold them: `LINESTRING (0 0, 1 1)`.

use pathshop_message::Figure;

type Point = [f64; 2];
/// The lines of one row, each of at least two points. Most rows have one line.
pub type Shape = Vec<Vec<Point>>;

/// What follows the word for a line, if the text is one.
fn after_tag(text: &str) -> Option<&str> {
    let strip = |text, word: &str| {
        let (start, rest) = str::split_at_checked(text, word.len())?;
        start.eq_ignore_ascii_case(word).then_some(rest)
    };
    // PostGIS puts the number of the coordinate system first.
    let text =
        strip(text, "SRID=").and_then(|rest| rest.split_once(';')).map_or(text, |(_, rest)| rest);
    let rest = strip(strip(text, "MULTI").unwrap_or(text), "LINESTRING")?;
    Some(rest.trim_start_matches([' ', 'Z', 'M', 'z', 'm'])).filter(|rest| rest.starts_with('('))
}

pub(crate) fn is_wkt_line(text: &str) -> bool {
    after_tag(text).is_some()
}

/// Reads a line or several. Heights and measures are dropped.
pub fn parse_wkt(text: &str) -> Option<Shape> {
    let point = |text: &str| {
        let mut axes = text
            .split_whitespace()
            .map(|axis| axis.parse().ok().filter(|axis: &f64| axis.is_finite()));
        Some([axes.next()??, axes.next()??])
    };
    let line = |part: &str| {
        let points: Option<Vec<Point>> = part.split(',').map(point).collect();
        points.filter(|points| points.len() >= 2)
    };
    let parts = after_tag(text)?.strip_suffix(')')?.split(')');
    let parts =
        parts.map(|part| part.trim_start_matches([',', ' ', '('])).filter(|part| !part.is_empty());
    parts.map(line).collect::<Option<Shape>>().filter(|shape| !shape.is_empty())
}

/// Writes a line. A line without points gives an empty text.
pub fn to_wkt(line: &[Point]) -> String {
    let points: Vec<_> =
        line.iter().map(|&[x, y]| format!("{} {}", Figure(x), Figure(y))).collect();
    if points.is_empty() { String::new() } else { format!("LINESTRING ({})", points.join(", ")) }
}
