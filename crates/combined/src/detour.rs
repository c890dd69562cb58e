//! Another way for a stretch of the path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use anytime::search::Meter;
use fastrand::Rng;
use minmax_path::search::{ArcId, Digraph, VertexId};

use crate::params::neighbourhood as params;

#[derive(Clone, Copy, Default)]
struct Label {
    /// The search that last reached the vertex. The other fields hold for that search only.
    search: u64,
    length: u64,
    /// The arc by which it came.
    arc: ArcId,
}

/// The room for short A* searches, which touch only the vertices that they reach.
pub(crate) struct Detours {
    labels: Vec<Label>,
    searches: u64,
    queue: BinaryHeap<Reverse<(u64, VertexId)>>,
}

impl Detours {
    pub(crate) const BYTES_PER_VERTEX: usize = size_of::<Label>();

    pub(crate) fn new(graph: &Digraph) -> Self {
        let labels = vec![Label::default(); graph.vertex_count()];
        Self { labels, searches: 0, queue: BinaryHeap::new() }
    }

    /// A short way round one arc of a stretch of `path`, which keeps the path simple.
    ///
    /// It is the shortest under some lengths, with noise on every arc. The two functions give the length
    /// of an arc and the distance from a vertex to the target.
    pub(crate) fn find(
        &mut self,
        graph: &Digraph,
        (length_of, distance_of): (impl Fn(ArcId) -> u32, impl Fn(VertexId) -> u32),
        path: &[ArcId],
        stretch: Range<usize>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<ArcId>> {
        let (from, to) = (graph.tail(path[stretch.start]), graph.head(path[stretch.end - 1]));
        let closed = path[rng.usize(stretch.clone())];
        let noise = params::NOISE_LEVELS[rng.usize(..params::NOISE_LEVELS.len())];
        let distance_from_end = distance_of(to);

        self.close_rest_of_path(graph, path, stretch.clone());
        self.queue.clear();
        self.queue.push(Reverse((0, from)));
        meter.spend(50 + 2 * path.len() as u64);
        for _ in 0..params::LEAST_DETOUR_VERTICES + params::DETOUR_VERTICES_PER_ARC * stretch.len()
        {
            let Reverse((_, vertex)) = self.queue.pop()?;
            if vertex == to {
                return Some(self.arcs_between(graph, from, to));
            }
            for arc in graph.leaving(vertex).filter(|&arc| arc != closed) {
                let (head, own) = (graph.head(arc), u64::from(length_of(arc)));
                let noisy = own * (params::NOISE_UNIT + rng.u64(..noise)) / params::NOISE_UNIT + 1;
                let length = self.labels[vertex].length + noisy;
                let label = &mut self.labels[head];
                if label.search != self.searches || length < label.length {
                    *label = Label { search: self.searches, length, arc };
                    let estimate = distance_of(head).abs_diff(distance_from_end);
                    self.queue.push(Reverse((length + u64::from(estimate), head)));
                }
            }
            meter.spend(25 + 15 * graph.leaving(vertex).len() as u64).then_some(())?;
        }
        None
    }

    /// Begins a search. The vertices of the path outside the stretch get the length zero, which no
    /// detour beats, so none visits them.
    fn close_rest_of_path(&mut self, graph: &Digraph, path: &[ArcId], stretch: Range<usize>) {
        self.searches += 1;
        let before = path[..=stretch.start].iter().map(|&arc| graph.tail(arc));
        for vertex in before.chain(path[stretch.end..].iter().map(|&arc| graph.head(arc))) {
            self.labels[vertex] = Label { search: self.searches, ..Label::default() };
        }
    }

    fn arcs_between(&self, graph: &Digraph, from: VertexId, mut to: VertexId) -> Vec<ArcId> {
        let mut arcs = Vec::new();
        while to != from {
            arcs.push(self.labels[to].arc);
            to = graph.tail(self.labels[to].arc);
        }
        arcs.reverse();
        arcs
    }
}

/// Some arcs in a row of a path of `length` arcs. Short stretches are the most common, but one may
/// be the whole path; those at its two ends are as likely as the others.
pub(crate) fn random_stretch(length: usize, rng: &mut Rng) -> Range<usize> {
    let mut longest = params::SHORT_STRETCH;
    while longest < 2 * length && rng.bool() {
        longest *= 2;
    }
    let (arcs, last) = (rng.usize(1..=longest), rng.usize(..length + longest / 2));
    last.saturating_sub(arcs - 1).min(length - 1)..(last + 1).min(length)
}
