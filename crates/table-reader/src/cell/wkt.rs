//! Lines in well-known text, as GIS tables hold them: `LINESTRING (0 0, 1 1)`.

use pathshop_message::Figure;

type Point = [f64; 2];
/// The lines of one row, each of at least two points. Most rows have one line. A point is an x, a y
/// and a height, which is NaN where it is not known.
pub type Shape = Vec<Vec<[f64; 3]>>;

fn strip<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

/// The code of the coordinate system, which PostGIS puts first, and the text after it.
pub fn split_srid(text: &str) -> Option<(&str, &str)> {
    strip(text, "SRID=")?.split_once(';')
}

/// The letters for further axes after the word for a line, and what follows them, if the text is one.
fn after_tag(text: &str) -> Option<(&str, &str)> {
    let text = split_srid(text).map_or(text, |(_, rest)| rest);
    let rest = strip(strip(text, "MULTI").unwrap_or(text), "LINESTRING")?;
    let points = rest.trim_start_matches([' ', 'Z', 'M', 'z', 'm']);
    points.starts_with('(').then(|| (rest[..rest.len() - points.len()].trim(), points))
}

pub(crate) fn is_wkt_line(text: &str) -> bool {
    after_tag(text).is_some()
}

/// Reads a line or several. Measures are dropped.
pub fn parse_wkt(text: &str) -> Option<Shape> {
    let (further_axes, points) = after_tag(text)?;
    let has_heights = !further_axes.eq_ignore_ascii_case("m");
    let point = |text: &str| {
        let mut axes = text
            .split_whitespace()
            .map(|axis| axis.parse().ok().filter(|axis: &f64| axis.is_finite()));
        let [x, y] = [axes.next()??, axes.next()??];
        Some([x, y, axes.next().flatten().filter(|_| has_heights).unwrap_or(f64::NAN)])
    };
    let line = |part: &str| {
        let points: Option<Vec<_>> = part.split(',').map(point).collect();
        points.filter(|points| points.len() >= 2)
    };
    let parts = points.strip_suffix(')')?.split(')');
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
