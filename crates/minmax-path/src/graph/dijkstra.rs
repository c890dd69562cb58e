//! Dijkstra's algorithm, from the source or to the target.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Digraph;

const NO_ARC: u32 = u32::MAX;

/// A length that is never negative.
pub trait Cost: Copy + PartialOrd {
    /// The length of the empty path.
    const ZERO: Self;
    /// The distance to a vertex that no path reaches.
    const UNREACHED: Self;
    /// The sum, which stays below `UNREACHED` for two lengths that do.
    fn plus(self, other: Self) -> Self;
    /// A number in the same order.
    fn key(self) -> u64;
}

impl Cost for u64 {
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
}

impl Cost for f64 {
    const ZERO: Self = 0.0;
    const UNREACHED: Self = Self::INFINITY;

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn key(self) -> u64 {
        self.to_bits()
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
pub struct Tree<C> {
    /// The distance of each vertex.
    pub distance: Vec<C>,
    /// The arc by which each vertex hangs on the tree.
    arc: Vec<u32>,
    direction: Direction,
}

impl<C: Cost> Tree<C> {
    /// The shortest paths from the source, or to the target. Takes O(A log V) time.
    pub fn grow(graph: &Digraph, direction: Direction, cost: impl Fn(u32) -> C) -> Self {
        let root = if direction == Direction::Forward { graph.source() } else { graph.target() };
        Self::grow_from(graph, direction, [(root, C::ZERO)], cost)
    }

    /// The same from several vertices, each with a distance to begin with.
    pub fn grow_from(
        graph: &Digraph,
        direction: Direction,
        roots: impl IntoIterator<Item = (u32, C)>,
        cost: impl Fn(u32) -> C,
    ) -> Self {
        let mut distance = vec![C::UNREACHED; graph.vertex_count()];
        let mut hangs_by = vec![NO_ARC; graph.vertex_count()];
        let entry =
            |length: C, vertex: u32| Reverse(u128::from(length.key()) << 32 | u128::from(vertex));
        let mut heap = BinaryHeap::new();
        for (root, length) in roots {
            if length < distance[root as usize] {
                distance[root as usize] = length;
                heap.push(entry(length, root));
            }
        }
        while let Some(Reverse(top)) = heap.pop() {
            let (vertex, reached) = (top as u32, distance[top as u32 as usize]);
            if reached.key() < (top >> 32) as u64 {
                continue;
            }
            let mut relax = |arc: u32, next: u32| {
                let length = reached.plus(cost(arc));
                if length < distance[next as usize] {
                    distance[next as usize] = length;
                    hangs_by[next as usize] = arc;
                    heap.push(entry(length, next));
                }
            };
            match direction {
                Direction::Forward => {
                    graph.leaving(vertex).for_each(|arc| relax(arc, graph.head(arc)));
                }
                Direction::Backward => {
                    graph.entering(vertex).iter().for_each(|&(arc, tail)| relax(arc, tail));
                }
            }
        }
        Self { distance, arc: hangs_by, direction }
    }

    /// The arcs of the shortest path from the source to the target, if there is one.
    pub fn path(&self, graph: &Digraph) -> Option<Vec<u32>> {
        let forward = self.direction == Direction::Forward;
        self.branch(graph, if forward { graph.target() } else { graph.source() })
    }

    /// The arcs between a vertex and its root, in the order in which a path uses them.
    pub fn branch(&self, graph: &Digraph, mut vertex: u32) -> Option<Vec<u32>> {
        if self.distance[vertex as usize] >= C::UNREACHED {
            return None;
        }
        let (forward, mut arcs) = (self.direction == Direction::Forward, Vec::new());
        while self.arc[vertex as usize] != NO_ARC {
            let arc = self.arc[vertex as usize];
            arcs.push(arc);
            vertex = if forward { graph.tail(arc) } else { graph.head(arc) };
        }
        if forward {
            arcs.reverse();
        }
        Some(arcs)
    }
}

impl Digraph {
    /// The work that growing one [`Tree`] counts as.
    pub fn tree_work(&self) -> u64 {
        (self.arc_count() * (8 + self.width()) + self.vertex_count() * 50) as u64
    }
}
