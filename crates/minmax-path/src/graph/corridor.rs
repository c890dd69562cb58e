//! The part of a network that paths of limited length can use.
//!
//! A path through the arc (u, v) is no shorter than the distance to u, the arc, and the distance
//! from v together. The distances from the source are known as far as the target, and are at least
//! that beyond. Those to the target are needed only for the vertices that pass the test, so the work
//! is in proportion to the trip and not to the network. BOBA* (Ahmadi, Tack, Harabor and Kilby, 2021)
//! opens in the same way.

use anytime::Stop;
use anytime::search::Limits;

use super::{ArcId, Ball, Digraph, Direction, Extent, Length, VertexId, grow_all};
use crate::params::{TASK_VERTICES, work};

/// The arcs that a path can use if it keeps a limit on each of several lengths.
pub(crate) struct Corridor<'a> {
    /// The graph of those arcs.
    graph: Digraph,
    /// For each of them, its arc in the whole graph.
    arcs: Vec<ArcId>,
    whole: &'a Digraph,
    to_target: Vec<Ball<'a>>,
}

impl<'a> Corridor<'a> {
    /// `from_source` has a ball for each length, grown to any size, and `longest` the most that each
    /// length may be. The error is the limit of the search that stopped it.
    pub(crate) fn new(
        whole: &'a Digraph,
        from_source: &[Ball<'a>],
        longest: &[u64],
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let longest: Vec<u64> =
            longest.iter().map(|&limit| limit.min(u64::UNREACHED - 1)).collect();
        let backward = |ball: &Ball<'_>| Ball::new(whole, Direction::Backward, ball.weights());
        let mut to_target: Vec<Ball<'a>> = from_source.iter().map(backward).collect();
        let least: Vec<_> = from_source.iter().map(Ball::least_distances).collect();
        let extent = |k: usize| Extent::Corridor { limit: longest[k], rest: least[k] };
        grow_all(&mut to_target, &extent, limits)?;

        let fits = |tail: VertexId, arc: ArcId, head: VertexId| {
            to_target.iter().zip(&least).zip(&longest).all(|((to, from), &limit)| {
                let rest = to.distance(head).saturating_add(to.length(arc));
                rest <= limit && from.of(tail) <= limit - rest
            })
        };
        let is_inside = |&vertex: &VertexId| {
            vertex != whole.target()
                && to_target.iter().all(|ball| ball.distance(vertex) < u64::UNREACHED)
        };
        let fitting_arcs = |tails: &[VertexId]| {
            let mut arcs = Vec::new();
            for tail in tails.iter().copied().filter(is_inside) {
                let is_kept = |&(arc, head): &(ArcId, VertexId)| {
                    head != tail && head != whole.source() && fits(tail, arc, head)
                };
                arcs.extend(whole.leaving_with_heads(tail).filter(is_kept).map(|(arc, _)| arc));
            }
            arcs
        };
        let tails: Vec<VertexId> = to_target[0].reached().collect();
        let arcs = limits.map(tails.chunks(TASK_VERTICES).collect(), fitting_arcs).concat();
        limits.charge(work::COPY_ARC * arcs.len() as u64);
        Ok(Self { graph: whole.subgraph(&arcs), arcs, whole, to_target })
    }

    /// The graph of its arcs.
    pub(crate) fn into_graph(self) -> Digraph {
        self.graph
    }

    /// For each vertex of the corridor, and each length in turn, a consistent lower bound on the
    /// distance to the target.
    pub(crate) fn distances_to_target(&self) -> Vec<u64> {
        let mut in_whole = vec![self.whole.target(); self.graph.vertex_count()];
        in_whole[self.graph.source()] = self.whole.source();
        for (arc, &whole_arc) in self.graph.arcs().zip(&self.arcs) {
            in_whole[self.graph.tail(arc)] = self.whole.tail(whole_arc);
            in_whole[self.graph.head(arc)] = self.whole.head(whole_arc);
        }
        let distances = |vertex| self.to_target.iter().map(move |ball| ball.distance(vertex));
        in_whole.into_iter().flat_map(distances).collect()
    }
}
