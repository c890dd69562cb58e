//! Dijkstra's algorithm (1959), from the source or to the target.
//!
//! It expands vertices in the order of their distance, or nearly so. No length is negative, so all
//! distances up to the least one in the queue are final. Every search in this crate spends much of its time here,
//! which is why it runs on the compact graph and not through `petgraph`.

use super::distances::Distances;
use super::vertex_queue::{Entry, VertexQueue};
use super::{ArcId, Digraph, VertexId};
use crate::params::buckets;

/// The length of an arc or a path, which is never negative.
pub trait Length: Copy + PartialOrd {
    /// The length of the empty path.
    const ZERO: Self;
    /// The distance to a vertex that no path reaches.
    const UNREACHED: Self;
    /// The length of two paths end to end. It is below `UNREACHED` where both are.
    fn plus(self, other: Self) -> Self;
    /// A whole number that sorts as the length does.
    fn key(self) -> u64;
    /// The length that has this key.
    fn from_key(key: u64) -> Self;
    /// Its size, roughly. A longer length has no smaller one.
    #[inline]
    fn to_f64(self) -> f64 {
        self.key() as f64
    }
}

impl Length for u64 {
    const ZERO: Self = 0;
    const UNREACHED: Self = Self::MAX;

    #[inline]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other).min(Self::MAX - 1)
    }

    #[inline]
    fn key(self) -> u64 {
        self
    }

    #[inline]
    fn from_key(key: u64) -> Self {
        key
    }
}

impl Length for f64 {
    const ZERO: Self = 0.0;
    const UNREACHED: Self = Self::INFINITY;

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    /// Floats that are not negative sort as their bits do.
    #[inline]
    fn key(self) -> u64 {
        self.to_bits()
    }

    #[inline]
    fn from_key(key: u64) -> Self {
        Self::from_bits(key)
    }

    #[inline]
    fn to_f64(self) -> f64 {
        self
    }
}

/// Which way a search follows the arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Along them, for distances from the source.
    Forward,
    /// Against them, for distances to the target.
    Backward,
}

/// The shortest paths between one vertex and all others.
#[derive(Clone, Debug)]
pub struct ShortestPathTree<L> {
    /// The distance of each vertex.
    pub distance: Vec<L>,
    parents: Parents,
}

/// The arcs of a tree of shortest paths.
#[derive(Clone, Debug)]
struct Parents {
    /// For each vertex, one more than the number of the arc to its parent, or else 0, which costs no
    /// memory.
    tree_arc: Vec<u32>,
    direction: Direction,
}

impl Parents {
    /// The end of the trip that is not the root.
    fn far_end(&self, graph: &Digraph) -> VertexId {
        if self.direction == Direction::Forward { graph.target() } else { graph.source() }
    }

    /// The arcs between a vertex of the tree and its root, in the order in which a path uses them.
    fn path_at(&self, graph: &Digraph, mut vertex: VertexId) -> Vec<ArcId> {
        let (forward, mut arcs) = (self.direction == Direction::Forward, Vec::new());
        while let Some(arc) = self.tree_arc[vertex].checked_sub(1).map(ArcId) {
            arcs.push(arc);
            vertex = if forward { graph.tail(arc) } else { graph.head(arc) };
        }
        if forward {
            arcs.reverse();
        }
        arcs
    }
}

impl<L: Length> ShortestPathTree<L> {
    /// The shortest paths from the source, or to the target. Takes O(A log V) time.
    pub fn new(graph: &Digraph, direction: Direction, length: impl Fn(ArcId) -> L) -> Self {
        Self::from_list(graph, direction, &Vec::from_iter(graph.arcs().map(length)))
    }

    /// With the lengths in a list, the search is compiled once for each type, and not for each caller.
    pub(crate) fn from_list(graph: &Digraph, direction: Direction, lengths: &[L]) -> Self {
        let root = if direction == Direction::Forward { graph.source() } else { graph.target() };
        Self::from_roots(graph, direction, [(root, L::ZERO)], |arc| lengths[arc])
    }

    /// The shortest paths from or to several vertices, each of which has a distance to begin with.
    pub fn from_roots(
        graph: &Digraph,
        direction: Direction,
        roots: impl IntoIterator<Item = (VertexId, L)>,
        length: impl Fn(ArcId) -> L,
    ) -> Self {
        let mut search = Dijkstra::new(graph, direction, roots, &length);
        search.run(graph, length, |_, _| true, |_| true);
        Self { distance: search.distances.into_vec(), parents: search.parents }
    }

    /// The arcs of the shortest path from the source to the target, if there is one.
    pub fn path(&self, graph: &Digraph) -> Option<Vec<ArcId>> {
        self.path_at(graph, self.parents.far_end(graph))
    }

    /// The arcs between a vertex and its root, in the order in which a path uses them.
    pub fn path_at(&self, graph: &Digraph, vertex: VertexId) -> Option<Vec<ArcId>> {
        (self.distance[vertex] < L::UNREACHED).then(|| self.parents.path_at(graph, vertex))
    }
}

/// How far a run of Dijkstra's algorithm has come.
pub(crate) struct Progress<'a, L> {
    distances: &'a Distances<L>,
    /// The key of the least distance in the queue.
    pub(crate) radius: u64,
    /// The vertices that it has expanded since it last reported, and their arcs.
    vertices: usize,
    arcs: usize,
}

impl<L: Length> Progress<'_, L> {
    #[inline]
    pub(crate) fn is_final(&self, vertex: VertexId) -> bool {
        self.distances.of(vertex).key() <= self.radius
    }

    /// The work since it last said how far it had come, with so many weights in each length.
    #[inline]
    pub(crate) fn work(&self, weights: usize) -> u64 {
        Digraph::visiting_work(self.vertices, self.arcs, weights)
    }
}

/// A run of Dijkstra's algorithm that can pause.
pub(crate) struct Dijkstra<L> {
    /// The distances are final up to the radius, and may be too high beyond it.
    pub(super) distances: Distances<L>,
    parents: Parents,
    queue: VertexQueue,
    /// How many more vertices it may expand before it gives up its buckets. Each vertex that it
    /// reaches adds to that, so buckets never cost more than a few expansions for each vertex.
    credit: isize,
}

impl<L: Length> Dijkstra<L> {
    pub(crate) fn new(
        graph: &Digraph,
        direction: Direction,
        roots: impl IntoIterator<Item = (VertexId, L)>,
        length: impl Fn(ArcId) -> L,
    ) -> Self {
        let mut distances = Distances::new(graph.vertex_count());
        let mut queue = VertexQueue::new(graph, &length);
        for (root, start) in roots {
            if start < distances.of(root) {
                distances.set(root, start);
                queue.push(start, root);
            }
        }
        let parents = Parents { tree_arc: vec![0; graph.vertex_count()], direction };
        Self { distances, parents, queue, credit: buckets::FIRST_CREDIT }
    }

    /// The best path so far from the source to the target.
    pub(crate) fn path(&self, graph: &Digraph) -> Option<Vec<ArcId>> {
        let far_end = self.parents.far_end(graph);
        (self.distances.of(far_end) < L::UNREACHED).then(|| self.parents.path_at(graph, far_end))
    }

    /// Expands vertices for as long as `go_on` says. No path passes through a vertex that `admit`
    /// refuses at its distance; it must not refuse one that it accepts at a longer distance.
    pub(crate) fn run(
        &mut self,
        graph: &Digraph,
        length: impl Fn(ArcId) -> L,
        admit: impl Fn(VertexId, L) -> bool,
        go_on: impl FnMut(Progress<'_, L>) -> bool,
    ) {
        match self.parents.direction {
            Direction::Forward => {
                let arcs = |vertex| graph.leaving_with_heads(vertex);
                self.run_along(arcs, length, admit, go_on);
            }
            Direction::Backward => {
                let arcs = |vertex| graph.entering(vertex).iter().copied();
                self.run_along(arcs, length, admit, go_on);
            }
        }
    }

    #[inline]
    fn run_along<Arcs: ExactSizeIterator<Item = (ArcId, VertexId)>>(
        &mut self,
        arcs_at: impl Fn(VertexId) -> Arcs,
        length: impl Fn(ArcId) -> L,
        admit: impl Fn(VertexId, L) -> bool,
        mut go_on: impl FnMut(Progress<'_, L>) -> bool,
    ) {
        let Self { distances, parents, queue, credit } = self;
        // As a local variable, its pointers stay in registers.
        let mut own = std::mem::replace(distances, Distances::new(0));
        let tree_arc = &mut parents.tree_arc[..];
        let (mut round, mut vertices, mut arcs) = (Vec::new(), 0, 0);
        while let Some(radius) = queue.least()
            && go_on(Progress { distances: &own, radius, vertices, arcs })
        {
            queue.take::<L>(radius, &mut round);
            let mut newly_reached = 0;
            (vertices, arcs) = (0, 0);
            for &Entry { key, vertex } in &round {
                let reached = own.of(vertex);
                if reached.key() < key || !admit(vertex, reached) {
                    continue;
                }
                let neighbours = arcs_at(vertex);
                (vertices, arcs) = (vertices + 1, arcs + neighbours.len());
                for (arc, next) in neighbours {
                    let (candidate, known) = (reached.plus(length(arc)), own.of(next));
                    if candidate < known {
                        newly_reached += isize::from(known >= L::UNREACHED);
                        own.set(next, candidate);
                        tree_arc[next] = arc.0 + 1;
                        queue.push(candidate, next);
                    }
                }
            }
            *credit += buckets::CREDIT_PER_VERTEX * newly_reached - vertices as isize;
            if *credit < 0 && queue.has_buckets() {
                queue.give_up_buckets();
            }
        }
        *distances = own;
    }

    /// The key of the least distance that may not be final.
    pub(crate) fn radius(&self) -> u64 {
        self.queue.least().unwrap_or(u64::MAX)
    }
}

/// The result of a search that ends at the target.
pub(crate) struct ShortestPath {
    pub(crate) arcs: Option<Vec<ArcId>>,
    /// The work for the part of the graph that the search has seen.
    pub(crate) work: u64,
}

/// Finds the shortest path from the source to the target. The callers outside the inner loops pass
/// an [`AnyLength`], so that they share one copy of the search.
pub(crate) fn shortest_path(
    graph: &Digraph,
    length: &(impl Fn(ArcId) -> f64 + ?Sized),
) -> ShortestPath {
    let mut search = Dijkstra::new(graph, Direction::Forward, [(graph.source(), 0.0)], length);
    let mut work = 0;
    let go_on = |progress: Progress<'_, f64>| {
        work += progress.work(graph.weight_count());
        !progress.is_final(graph.target())
    };
    search.run(graph, length, |_, _| true, go_on);
    ShortestPath { arcs: search.path(graph), work }
}

/// The length of each arc, behind a pointer.
pub(crate) type AnyLength<'a> = &'a dyn Fn(ArcId) -> f64;
