//! The usual names of end points.

use super::detail::{Detail, vertex_detail};
use super::vocabulary::Name;

/// The names of end points, best first. The first `SURE` pairs never name machines.
#[rustfmt::skip]
pub(crate) const PAIRS: [[&str; 2]; 16] = [
    ["from", "to"], ["source", "target"], ["origin", "destination"],
    ["source", "destination"], ["src", "dst"], ["src", "dest"], ["origin", "dest"],
    ["init", "term"], ["von", "nach"], ["u", "v"], ["tail", "head"], ["start", "end"],
    ["node1", "node2"], ["nodea", "nodeb"], ["anode", "bnode"], ["i", "j"],
];
pub(crate) const SURE: usize = 9;

/// Words that may follow an end point's name, as in `from_node_id`.
pub(super) const FILLERS: [&str; 8] =
    ["node", "vertex", "id", "station", "stop", "city", "point", "name"];

/// A name without its fillers, and whether it says `name`.
pub(crate) fn end_stem(name: &str) -> (String, bool) {
    let mut words = Name::new(name).words;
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

/// Further names of end points, most in other languages. Many are short, so the values must bear
/// them out.
#[rustfmt::skip]
pub(crate) const FOREIGN_PAIRS: [[&str; 2]; 33] = [
    ["departure", "arrival"], ["von", "bis"], ["start", "ziel"], ["quelle", "ziel"],
    ["de", "a"], ["de", "vers"], ["de", "para"], ["depart", "arrivee"],
    ["origine", "destination"], ["desde", "hasta"], ["origen", "destino"],
    ["origem", "destino"], ["da", "a"], ["origine", "destinazione"], ["van", "naar"],
    ["od", "do"], ["fra", "til"], ["fran", "till"], ["startknoten", "endknoten"],
    ["partenza", "arrivo"], ["skad", "dokad"], ["odkud", "kam"], ["honnan", "hova"],
    ["alku", "loppu"], ["kaynak", "hedef"], ["asal", "tujuan"], ["dari", "ke"], ["от", "до"],
    ["出発", "到着"], ["откуда", "куда"], ["起点", "终点"], ["始点", "終点"], ["출발", "도착"],
];

/// The end (0 or 1) and the axis of a name such as `x1`, `lat_start` or `b_lon`.
pub(crate) fn end_coordinate(name: &str) -> Option<(usize, Detail)> {
    let words = Name::new(name).words;
    let [first, second] = &words[..] else { return None };
    let pairs = || PAIRS.iter().chain(&FOREIGN_PAIRS);
    [(first, second), (second, first)].into_iter().find_map(|(axis, end)| {
        let mut ends = [["1", "2"], ["a", "b"], ["o", "d"]].iter().chain(pairs());
        let side = ends.find_map(|pair| pair.iter().position(|name| name == end))?;
        let (detail, _) = vertex_detail(axis)?;
        matches!(detail, Detail::X | Detail::Y).then_some((side, detail))
    })
}
