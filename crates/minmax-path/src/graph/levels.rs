//! Levels of the vertices, such that nearly all arcs lead to a higher level.

use std::cmp::Reverse;

use anytime::search::Arrange;

use super::{Digraph, VertexId};

/// The level of each vertex. In a graph without cycles, every arc leads to a higher level.
///
/// This is Kahn's topological sort. Where a cycle holds it up, it goes on with the vertex of the
/// greatest `remoteness` from the target, so that the arcs that lead back are ones that few good
/// paths use. `petgraph`'s sort gives up at a cycle.
pub(crate) fn levels(graph: &Digraph, remoteness: impl Fn(VertexId) -> u32) -> Vec<u32> {
    let mut most_remote_first: Vec<VertexId> = graph.vertices().collect();
    most_remote_first.arrange_by_key(|&vertex| Reverse(remoteness(vertex)));
    let mut arcs_to_wait_for: Vec<usize> =
        graph.vertices().map(|vertex| graph.entering(vertex).len()).collect();
    let mut ready: Vec<VertexId> =
        graph.vertices().filter(|&vertex| arcs_to_wait_for[vertex] == 0).collect();
    let mut fallback = most_remote_first.into_iter();
    let mut levels = vec![0; graph.vertex_count()];
    let mut is_placed = vec![false; graph.vertex_count()];
    while let Some(vertex) = ready.pop().or_else(|| fallback.find(|&vertex| !is_placed[vertex])) {
        is_placed[vertex] = true;
        for head in graph.leaving(vertex).map(|arc| graph.head(arc)) {
            if !is_placed[head] {
                levels[head] = levels[head].max(levels[vertex] + 1);
                arcs_to_wait_for[head] -= 1;
                if arcs_to_wait_for[head] == 0 {
                    ready.push(head);
                }
            }
        }
    }
    levels
}
