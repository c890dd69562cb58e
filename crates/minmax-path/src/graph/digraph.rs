//! A directed graph in compressed rows, with K whole weights on each arc.

use std::ops::Range;

/// A directed graph with a source and a target. Arcs are numbered in the order of their tails.
///
/// Each arc has an *origin*, its place in the list that the first graph was made from, which it
/// keeps in every graph derived from that one.
#[derive(Clone, Debug)]
pub struct Digraph {
    source: u32,
    target: u32,
    width: usize,
    first_leaving: Vec<u32>,
    first_entering: Vec<u32>,
    /// (arc, its tail), in the order of the heads.
    entering: Vec<(u32, u32)>,
    tails: Vec<u32>,
    heads: Vec<u32>,
    origins: Vec<u32>,
    weights: Vec<u64>,
}

impl Digraph {
    /// A graph from (tail, head) pairs and the `width` weights of each.
    pub fn new<'a>(
        vertices: usize,
        (source, target): (usize, usize),
        pairs: &[(u32, u32)],
        width: usize,
        weights: impl Fn(usize) -> &'a [u64],
    ) -> Self {
        let (first_leaving, origins) = group(vertices, pairs.iter().map(|pair| pair.0));
        let (tails, heads): (Vec<u32>, Vec<u32>) =
            origins.iter().map(|&origin| pairs[origin as usize]).unzip();
        let (first_entering, by_head) = group(vertices, heads.iter().copied());
        let mut rows = Vec::with_capacity(pairs.len() * width);
        origins.iter().for_each(|&origin| rows.extend_from_slice(weights(origin as usize)));
        Self {
            source: source as u32,
            target: target as u32,
            width,
            first_leaving,
            first_entering,
            entering: by_head.into_iter().map(|arc| (arc, tails[arc as usize])).collect(),
            tails,
            heads,
            origins,
            weights: rows,
        }
    }

    /// The arcs that `keep` accepts and that a simple path could use, in their order, on
    /// renumbered vertices.
    pub fn restrict(&self, mut keep: impl FnMut(u32) -> bool) -> Self {
        let kept: Vec<u32> = self.arcs().filter(|&arc| keep(arc) && self.is_usable(arc)).collect();
        let mut numbers = vec![0u32; self.vertex_count()];
        let ends = kept.iter().flat_map(|&arc| [self.tail(arc), self.head(arc)]);
        ends.chain([self.source, self.target]).for_each(|vertex| numbers[vertex as usize] = 1);
        let mut count = 0;
        for number in &mut numbers {
            (*number, count) = (count, count + *number);
        }
        let number = |vertex: u32| numbers[vertex as usize];
        let pairs: Vec<_> =
            kept.iter().map(|&arc| (number(self.tail(arc)), number(self.head(arc)))).collect();
        let ends = (number(self.source) as usize, number(self.target) as usize);
        let mut graph =
            Self::new(count as usize, ends, &pairs, self.width, |k| self.weights(kept[k]));
        graph.origins.iter_mut().for_each(|origin| *origin = self.origin(kept[*origin as usize]));
        graph
    }

    /// Whether an arc is no loop, and neither enters the source nor leaves the target.
    pub fn is_usable(&self, arc: u32) -> bool {
        let (tail, head) = (self.tail(arc), self.head(arc));
        tail != head && head != self.source && tail != self.target
    }

    /// The same arcs with `width` new weights each, which `fill` writes.
    pub fn reweigh(&self, width: usize, mut fill: impl FnMut(u32, &mut [u64])) -> Self {
        let mut weights = vec![0; self.arc_count() * width];
        self.arcs().zip(weights.chunks_exact_mut(width)).for_each(|(arc, row)| fill(arc, row));
        self.with_weights(width, weights)
    }

    /// The same arcs with these weights, `width` for each.
    pub fn with_weights(&self, width: usize, weights: Vec<u64>) -> Self {
        assert_eq!(weights.len(), self.arc_count() * width);
        Self {
            width,
            weights,
            first_leaving: self.first_leaving.clone(),
            first_entering: self.first_entering.clone(),
            entering: self.entering.clone(),
            tails: self.tails.clone(),
            heads: self.heads.clone(),
            origins: self.origins.clone(),
            ..*self
        }
    }

    /// Where paths start.
    pub fn source(&self) -> u32 {
        self.source
    }

    /// Where paths end.
    pub fn target(&self) -> u32 {
        self.target
    }

    /// K, the number of weights.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.first_leaving.len() - 1
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    /// All arcs.
    pub fn arcs(&self) -> Range<u32> {
        0..self.arc_count() as u32
    }

    /// The arcs out of a vertex.
    #[inline]
    pub fn leaving(&self, vertex: u32) -> Range<u32> {
        self.first_leaving[vertex as usize]..self.first_leaving[vertex as usize + 1]
    }

    /// The arcs into a vertex, each with its tail.
    #[inline]
    pub fn entering(&self, vertex: u32) -> &[(u32, u32)] {
        let first = &self.first_entering[vertex as usize..];
        &self.entering[first[0] as usize..first[1] as usize]
    }

    /// The vertex that an arc leaves.
    #[inline]
    pub fn tail(&self, arc: u32) -> u32 {
        self.tails[arc as usize]
    }

    /// The vertex that an arc enters.
    #[inline]
    pub fn head(&self, arc: u32) -> u32 {
        self.heads[arc as usize]
    }

    /// An arc's place in the list that the first graph was made from.
    #[inline]
    pub fn origin(&self, arc: u32) -> u32 {
        self.origins[arc as usize]
    }

    /// The weights of an arc.
    #[inline]
    pub fn weights(&self, arc: u32) -> &[u64] {
        &self.weights[arc as usize * self.width..][..self.width]
    }

    /// The weights of all arcs, arc after arc.
    pub fn all_weights(&self) -> &[u64] {
        &self.weights
    }

    /// The sum of each weight over some arcs, saturating.
    pub fn totals(&self, arcs: impl IntoIterator<Item = u32>) -> Vec<u64> {
        let mut totals = vec![0u64; self.width];
        for arc in arcs {
            for (total, &weight) in totals.iter_mut().zip(self.weights(arc)) {
                *total = total.saturating_add(weight);
            }
        }
        totals
    }
}

/// A stable counting sort: where each key's places begin, and the places in key order.
fn group(count: usize, keys: impl ExactSizeIterator<Item = u32> + Clone) -> (Vec<u32>, Vec<u32>) {
    let mut first = vec![0u32; count + 2];
    keys.clone().for_each(|key| first[key as usize + 2] += 1);
    (2..first.len()).for_each(|key| first[key] += first[key - 1]);
    let mut places = vec![0; keys.len()];
    for (place, key) in keys.enumerate() {
        let next = &mut first[key as usize + 1];
        places[*next as usize] = place as u32;
        *next += 1;
    }
    first.pop();
    (first, places)
}
