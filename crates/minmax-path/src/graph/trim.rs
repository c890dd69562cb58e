//! The arcs that a simple path from the source to the target has any chance of using.

use super::{ArcId, Digraph, VertexId};

/// The arcs that a simple path can use if it visits only vertices that `is_open` accepts, and
/// perhaps some others. They are in ascending order. Takes linear time.
///
/// An arc goes if no walk from the source to the target has it, or if it lies in a dead end: a part
/// of the graph that a path could leave only through the vertex by which it came in.
pub fn arcs_on_paths(graph: &Digraph, is_open: impl Fn(VertexId) -> bool) -> Vec<ArcId> {
    let ends = [graph.source(), graph.target()];
    let heads = |vertex| graph.leaving_with_heads(vertex).map(|(_, head)| head);
    let tails = |vertex| graph.entering(vertex).iter().map(|&(_, tail)| tail);
    let from_source = reachable(graph, ends, heads, |vertex| vertex == ends[1] || is_open(vertex));
    let on_walks = reachable(graph, [ends[1], ends[0]], tails, |vertex| from_source[vertex]);
    let is_kept = outside_dead_ends(graph, &on_walks);
    let arcs = graph.vertices().filter(|&tail| is_kept[tail]).flat_map(|tail| graph.leaving(tail));
    arcs.filter(|&arc| is_kept[graph.head(arc)] && graph.is_usable(arc)).collect()
}

/// For each vertex, whether a walk from `start` reaches it among the open ones before it is at `end`.
fn reachable<Neighbours: Iterator<Item = VertexId>>(
    graph: &Digraph,
    [start, end]: [VertexId; 2],
    neighbours: impl Fn(VertexId) -> Neighbours,
    is_open: impl Fn(VertexId) -> bool,
) -> Vec<bool> {
    let (mut is_reached, mut stack) = (vec![false; graph.vertex_count()], vec![start]);
    is_reached[start] = true;
    while let Some(vertex) = stack.pop() {
        for next in neighbours(vertex).filter(|&next| vertex != end && is_open(next)) {
            if !std::mem::replace(&mut is_reached[next], true) {
                stack.push(next);
            }
        }
    }
    is_reached
}

/// For each vertex, whether a simple path among the open ones visits it when directions are ignored.
///
/// With one more edge from the source to the target, such a path is a cycle through that edge. So
/// these vertices are its biconnected component, which a depth-first search finds (Hopcroft and
/// Tarjan, 1973).
fn outside_dead_ends(graph: &Digraph, is_open: &[bool]) -> Vec<bool> {
    /// A vertex on the search's stack.
    struct Frame {
        vertex: VertexId,
        /// How many of its arcs have been followed.
        followed: usize,
        /// The least number of a vertex that it or a descendant has an arc with.
        lowest: usize,
        /// Its place in the list of the vertices that are kept.
        place: usize,
    }
    // The vertices are numbered from 1 as they are found.
    let (mut numbers, mut found) = (vec![0; graph.vertex_count()], 2);
    (numbers[graph.source()], numbers[graph.target()]) = (1, 2);
    let mut kept = vec![graph.source(), graph.target()];
    let mut stack = vec![Frame { vertex: graph.target(), followed: 0, lowest: 1, place: 1 }];
    while let Some(top) = stack.last_mut() {
        let entering = graph.entering(top.vertex);
        let next = match top.followed.checked_sub(entering.len()) {
            None => Some(entering[top.followed].1),
            Some(place) => graph.leaving(top.vertex).nth(place).map(|arc| graph.head(arc)),
        };
        top.followed += 1;
        match next {
            Some(vertex) if !is_open[vertex] => {}
            Some(vertex) if numbers[vertex] > 0 => top.lowest = top.lowest.min(numbers[vertex]),
            Some(vertex) => {
                found += 1;
                numbers[vertex] = found;
                stack.push(Frame { vertex, followed: 0, lowest: found, place: kept.len() });
                kept.push(vertex);
            }
            None => {
                let Frame { lowest, place, .. } = stack.pop().expect("it has a top");
                let Some(parent) = stack.last_mut() else { break };
                parent.lowest = parent.lowest.min(lowest);
                // No arc leads round the parent, so the child and its descendants are a dead end.
                if lowest >= numbers[parent.vertex] {
                    kept.truncate(place);
                }
            }
        }
    }
    let mut is_kept = vec![false; graph.vertex_count()];
    kept.into_iter().for_each(|vertex| is_kept[vertex] = is_open[vertex]);
    is_kept
}
