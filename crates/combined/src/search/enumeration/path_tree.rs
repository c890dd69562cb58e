//! A depth-first enumeration of the simple paths whose role bound lies under a limit.

use anytime::search::{Branch, DepthFirstStack, Meter};
use minmax_path::search::{ArcId, VertexId};
use pathshop_simd::{Level, Simd, dispatch};

use crate::scaled::{ScaledInstance, excesses};
use crate::search::ReducedGraph;
use crate::search::bounds::Lengths;

/// The partial paths that are still to be extended. It can pause, and be split between threads.
/// Every method must get the graph that it was made for.
pub(in crate::search) struct PathTree {
    /// Its bounds are in the units of the role tables.
    stack: DepthFirstStack<(), ArcId>,
    /// The arcs of the partial path, and for each place whether that path visits it.
    arcs: Vec<ArcId>,
    is_visited: Vec<bool>,
    /// The number of caps, and their slacks at the start of the partial path and after each arc.
    caps: usize,
    slacks: Vec<u64>,
    /// The lengths of the partial path at its start and after each arc, block after block.
    lengths: Vec<Lengths>,
}

impl PathTree {
    /// All paths of a graph.
    pub(in crate::search) fn new(instance: &ScaledInstance<'_>, reduced: &ReducedGraph) -> Self {
        let mut tree = Self {
            stack: DepthFirstStack::default(),
            arcs: Vec::new(),
            is_visited: vec![false; reduced.graph.vertex_count()],
            caps: instance.slacks().len(),
            slacks: instance.slacks().to_vec(),
            lengths: reduced.tables.empty_path(),
        };
        let limit = reduced.tables.limit(reduced.upper_bound);
        dispatch!(Level::new(), simd => tree.expand(simd, reduced, reduced.graph.source(), limit));
        tree
    }

    /// The next whole path that may have a makespan below `upper_bound`. `None` at the end, or when
    /// the meter says to pause.
    pub(in crate::search) fn next_path(
        &mut self,
        reduced: &ReducedGraph,
        upper_bound: u64,
        meter: &mut Meter<'_>,
    ) -> Option<&[ArcId]> {
        let limit = reduced.tables.limit(upper_bound);
        dispatch!(Level::new(), simd => self.descend(simd, reduced, limit, meter))
            .then_some(&self.arcs)
    }

    pub(in crate::search) fn is_done(&self) -> bool {
        self.stack.depth() == 0
    }

    /// No path that is left has a makespan below this.
    pub(super) fn lower_bound(&self, reduced: &ReducedGraph) -> u64 {
        self.stack.least_bound().map_or(u64::MAX, |units| reduced.tables.ticks(units))
    }

    pub(super) fn open_branches(&self) -> usize {
        self.stack.mark()
    }

    /// A rough share of all paths that is left here.
    pub(super) fn share_left(&self) -> f64 {
        self.stack.share_left()
    }

    /// Gives away about half of what is left.
    pub(super) fn split(&mut self) -> Self {
        Self {
            stack: self.stack.split(),
            arcs: self.arcs.clone(),
            is_visited: self.is_visited.clone(),
            caps: self.caps,
            slacks: self.slacks.clone(),
            lengths: self.lengths.clone(),
        }
    }

    /// Goes on until the partial path reaches the target, and says whether it has.
    #[inline(always)]
    fn descend<S: Simd>(
        &mut self,
        simd: S,
        reduced: &ReducedGraph,
        limit: u64,
        meter: &mut Meter<'_>,
    ) -> bool {
        let (graph, blocks) = (&reduced.graph, reduced.tables.blocks());
        while meter.running()
            && let Some(((), arc)) = self.stack.next(limit)
        {
            let depth = self.stack.depth();
            for undone in self.arcs.drain(depth - 1..) {
                self.is_visited[reduced.place(graph.head(undone))] = false;
            }
            self.arcs.push(arc);
            let head = graph.head(arc);
            if head == graph.target() {
                return true;
            }
            self.slacks.truncate(depth * self.caps);
            for excess in excesses(graph, arc, self.caps) {
                self.slacks.push(self.slacks[self.slacks.len() - self.caps] - excess);
            }
            if self.lengths.len() < (depth + 1) * blocks {
                self.lengths.resize((depth + 1) * blocks, Lengths::default());
            }
            let (prefix, longer) = self.lengths[(depth - 1) * blocks..].split_at_mut(blocks);
            reduced.tables.extend(simd, prefix, arc, longer);
            self.expand(simd, reduced, head, limit);
            meter.spend((25 + 8 * blocks * (1 + graph.leaving(head).len())) as u64);
        }
        false
    }

    /// Opens a branch for each arc out of `vertex`, where the partial path ends, that can be of use.
    #[inline(always)]
    fn expand<S: Simd>(&mut self, simd: S, reduced: &ReducedGraph, vertex: VertexId, limit: u64) {
        let ReducedGraph { graph, tables, dominance, .. } = reduced;
        self.is_visited[reduced.place(vertex)] = true;
        let prefix = &self.lengths[self.arcs.len() * tables.blocks()..];
        let (slacks, mark) = (&self.slacks[self.slacks.len() - self.caps..], self.stack.mark());
        for arc in graph.leaving(vertex) {
            let head = graph.head(arc);
            if self.is_visited[reduced.place(head)]
                || excesses(graph, arc, self.caps).iter().zip(slacks).any(|(own, left)| own > left)
            {
                continue;
            }
            let bound = tables.bound(simd, prefix, arc, head).into();
            if bound < limit
                && !dominance.rules_out(arc)
                && !self.arcs.last().is_some_and(|&last| dominance.rules_out_turn(last, arc))
            {
                self.stack.add(Branch { bound, choice: arc });
            }
        }
        self.stack.open((), mark);
    }
}
