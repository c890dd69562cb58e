//! The labels that wait to be settled.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A label's place in the queue: the least goes first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rank {
    /// A lower bound on every path that begins with the label.
    pub(crate) bound: u64,
    pub(crate) tie: u64,
}

/// A label in the queue, whose totals are worked out when it leaves.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub(super) rank: Rank,
    pub(super) parent: u32,
    pub(super) arc: u32,
}

/// A heap with a seat in front. A label's best child is often the best of all, and so skips the heap.
pub(super) struct Queue {
    /// No label in the heap goes before this one.
    first: Option<Waiting>,
    heap: BinaryHeap<Waiting>,
}

impl Queue {
    pub(super) fn starting_with(label: Waiting) -> Self {
        Self { first: Some(label), heap: BinaryHeap::new() }
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<Waiting> {
        self.first.or_else(|| self.heap.peek().copied())
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Waiting> {
        self.first.take().or_else(|| self.heap.pop())
    }

    #[inline]
    pub(super) fn push(&mut self, label: Waiting) {
        let other = if self.peek().is_none_or(|next| label >= next) {
            self.first.replace(label)
        } else {
            Some(label)
        };
        if let Some(other) = other {
            self.heap.push(other);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.heap.len()
    }
}

/// The greater goes first. One wide number compares without a branch.
impl Ord for Waiting {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.key().cmp(&self.key())
    }
}

impl PartialOrd for Waiting {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        other.key() <= self.key()
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Waiting {}

impl Waiting {
    #[inline]
    fn key(&self) -> u128 {
        u128::from(self.rank.bound) << 64 | u128::from(self.rank.tie)
    }
}
