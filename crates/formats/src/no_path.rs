//! Says why two vertices are not joined.

use pathshop_message::{Dialect, Message, counted, hint, listed, message, misspelling_of, quoted};
use pathshop_model::{Network, Problem};

/// Why no path joins the problem's end points, or `None` where one does.
///
/// It says what can be reached from the source, and whether two-way arcs would give a path.
/// Takes linear time.
pub fn explain_no_path(problem: &Problem) -> Option<String> {
    Some(no_path_message(problem)?.worded(Dialect::CommandLine))
}

/// The text of [`explain_no_path`] with typed hints, for the Python package to word.
#[doc(hidden)]
pub fn no_path_message(problem: &Problem) -> Option<Message> {
    let (network, source, target) = (problem.network(), problem.source(), problem.target());
    let two_way = !network.is_directed();
    let reached = reach(network, source, two_way, false);
    if reached.contains(&target) {
        return None;
    }
    let label = |vertex| network.vertex(vertex).name.unwrap_or(network.vertex(vertex).id);
    let (from, to) = (quoted(label(source)), quoted(label(target)));
    let others = &reached[1..];
    let mut text = format!("no path leads from {from} to {to}: ");
    if others.is_empty() {
        text += &format!("no arc leads from {from} to another vertex");
    } else {
        let all = counted(network.vertices().len() - 1, "vertex");
        let some = listed(others.iter().take(5).map(|&vertex| label(vertex)));
        let more = if others.len() > 5 { ", ..." } else { "" };
        text += &format!("{from} reaches {} of the other {all} ({some}{more})", others.len());
    }
    Some(if !two_way && reach(network, source, true, false).contains(&target) {
        let mend = hint!("undirected");
        message!("{text}; there is a path if arcs can be used both ways, so try {}", mend)
    } else if reach(network, source, two_way, true).contains(&target) {
        message!("{text}; every route passes through a zone, where a path may only start or end")
    } else if let Some((near, far)) = near_miss(network, &reached, target) {
        message!("{text}; check whether {} and {} are one vertex", quoted(near), quoted(far))
    } else if network.has_shapes() {
        let mend = hint!("snap", "METRES");
        message!("{text}; if lines that should meet have a gap between them, try {}", mend)
    } else {
        message!("{text}")
    })
}

/// The vertices that `start` reaches, nearest first, beginning with itself.
fn reach(network: &Network, start: usize, two_way: bool, through_zones: bool) -> Vec<usize> {
    let mut next = vec![Vec::new(); network.vertices().len()];
    for arc in network.arcs() {
        next[arc.from].push(arc.to);
        if two_way {
            next[arc.to].push(arc.from);
        }
    }
    let mut seen = vec![false; next.len()];
    seen[start] = true;
    let (mut reached, mut done) = (vec![start], 0);
    while let Some(&vertex) = reached.get(done) {
        done += 1;
        if vertex == start || through_zones || !network.vertex(vertex).zone {
            let unseen = |&&head: &&usize| !std::mem::replace(&mut seen[head], true);
            reached.extend(next[vertex].iter().filter(unseen));
        }
    }
    reached
}

/// Two ids that are spelt nearly alike, one on each side of the gap, in a network typed by hand.
fn near_miss<'a>(
    network: &'a Network,
    reached: &[usize],
    target: usize,
) -> Option<(&'a str, &'a str)> {
    if network.vertices().len() > 1000 {
        return None;
    }
    // Short and numbered ids are all nearly alike.
    let is_word = |id: &&str| id.len() > 3 && !id.contains(|c: char| c.is_ascii_digit());
    let ids = |side: &[usize]| side.iter().map(|&v| network.vertex(v).id).filter(is_word).collect();
    let mut beyond = reach(network, target, true, true);
    beyond.retain(|vertex| !reached.contains(vertex));
    let (near, far): (Vec<_>, Vec<_>) = (ids(reached), ids(&beyond));
    near.into_iter().find_map(|id| Some((id, misspelling_of(id, far.iter().copied())?)))
}
