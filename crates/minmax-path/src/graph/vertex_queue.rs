//! The queue of Dijkstra's algorithm: buckets of nearly equal distances, and a heap.
//!
//! On a large sparse graph a heap takes half of the time. So the next distances go into a ring of
//! buckets, each narrower than a typical arc, and a whole bucket leaves at once without being sorted.
//! A vertex may then be expanded before its distance is final, and is expanded again once that has
//! fallen: this is Meyer and Sanders' delta-stepping (2003) on one thread. The heap takes the
//! distances beyond the ring, and all of them where buckets would not pay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anytime::search::Arrange;
use ordered_float::OrderedFloat;

use super::{ArcId, Digraph, Length, VertexId};
use crate::params::buckets as params;

/// One bit of a word says whether a bucket is in use.
const BUCKETS: u64 = u64::BITS as u64;

/// A vertex with the key of the distance that it had when it joined the queue.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) key: u64,
    pub(super) vertex: VertexId,
}

#[derive(Clone)]
struct Bucket {
    entries: Vec<Entry>,
    least_key: u64,
}

pub(super) struct VertexQueue {
    /// Empty where only the heap is used.
    ring: Vec<Bucket>,
    /// The number of the first bucket. Bit i of `in_use` stands for the one i further on.
    first: u64,
    in_use: u64,
    buckets_per_length: f64,
    /// A key and a vertex are packed into one number, which compares without a branch.
    heap: BinaryHeap<Reverse<u128>>,
}

impl VertexQueue {
    /// An empty queue, with buckets that suit these lengths.
    pub(super) fn new<L: Length>(graph: &Digraph, length: &dyn Fn(ArcId) -> L) -> Self {
        let width = bucket_width(graph, length);
        let empty = Bucket { entries: Vec::new(), least_key: u64::MAX };
        Self {
            ring: width.map_or(Vec::new(), |_| vec![empty; BUCKETS as usize]),
            first: 0,
            in_use: 0,
            buckets_per_length: width.map_or(0.0, f64::recip),
            heap: BinaryHeap::new(),
        }
    }

    #[inline]
    fn bucket(&self, distance: impl Length) -> u64 {
        // A signed number converts faster, and leaves room to count on.
        (distance.to_f64() * self.buckets_per_length) as i64 as u64
    }

    #[inline]
    pub(super) fn push(&mut self, distance: impl Length, vertex: VertexId) {
        let entry = Entry { key: distance.key(), vertex };
        if !self.ring.is_empty()
            && let ahead @ ..BUCKETS = self.bucket(distance).saturating_sub(self.first)
        {
            self.in_use |= 1 << ahead;
            let bucket = &mut self.ring[((self.first + ahead) % BUCKETS) as usize];
            bucket.least_key = bucket.least_key.min(entry.key);
            bucket.entries.push(entry);
        } else {
            self.heap.push(entry.packed());
        }
    }

    /// The least key.
    #[inline]
    pub(super) fn least(&self) -> Option<u64> {
        let in_ring = (self.in_use != 0).then(|| {
            let next = self.first + u64::from(self.in_use.trailing_zeros());
            self.ring[(next % BUCKETS) as usize].least_key
        });
        match self.heap.peek().map(|&top| Entry::unpacked(top).key) {
            Some(in_heap) => Some(in_heap.min(in_ring.unwrap_or(u64::MAX))),
            None => in_ring,
        }
    }

    /// Replaces `round` by the entry with the `least` key, and by all of its bucket.
    #[inline]
    pub(super) fn take<L: Length>(&mut self, least: u64, round: &mut Vec<Entry>) {
        round.clear();
        if self.heap.peek().is_some_and(|&top| Entry::unpacked(top).key == least) {
            round.extend(self.heap.pop().map(Entry::unpacked));
            if self.in_use == 0 && !self.ring.is_empty() {
                self.first = self.bucket(L::from_key(least));
            }
        } else {
            let ahead = self.in_use.trailing_zeros();
            self.first += u64::from(ahead);
            self.in_use = self.in_use >> ahead & !1;
            let bucket = &mut self.ring[(self.first % BUCKETS) as usize];
            bucket.least_key = u64::MAX;
            std::mem::swap(round, &mut bucket.entries);
        }
    }

    /// Uses only the heap from now on.
    #[cold]
    pub(super) fn give_up_buckets(&mut self) {
        let entries = std::mem::take(&mut self.ring).into_iter().flat_map(|bucket| bucket.entries);
        self.heap.extend(entries.map(Entry::packed));
        self.in_use = 0;
    }

    #[inline]
    pub(super) fn has_buckets(&self) -> bool {
        !self.ring.is_empty()
    }
}

impl Entry {
    #[inline]
    fn packed(self) -> Reverse<u128> {
        Reverse(u128::from(self.key) << u32::BITS | u128::from(self.vertex.0))
    }

    #[inline]
    fn unpacked(Reverse(packed): Reverse<u128>) -> Self {
        Self { key: (packed >> u32::BITS) as u64, vertex: VertexId(packed as u32) }
    }
}

/// The width of a bucket, from the median of some arcs; `None` where buckets would not pay. The more
/// arcs a vertex has, the sooner one of them stays within the bucket.
fn bucket_width<L: Length>(graph: &Digraph, length: &dyn Fn(ArcId) -> L) -> Option<f64> {
    if graph.vertex_count() < params::LEAST_VERTICES {
        return None;
    }
    let sample = graph.arcs().step_by(graph.arc_count() / params::SAMPLE + 1).map(length);
    let mut lengths: Vec<f64> =
        sample.filter(|&length| L::ZERO < length && length < L::UNREACHED).map(L::to_f64).collect();
    lengths.arrange_by_key(|&length| OrderedFloat(length));
    let median = lengths.get(lengths.len() / 2)?;
    let arcs_per_vertex = graph.arc_count() as f64 / graph.vertex_count() as f64;
    Some(params::WIDTH * median / arcs_per_vertex.max(1.0)).filter(|width| width.is_normal())
}
