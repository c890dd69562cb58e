//! The open nodes, the least bound first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use crate::node::Node;

#[derive(Default)]
pub(crate) struct Queue {
    heap: BinaryHeap<Entry>,
    /// The number of nodes pushed so far.
    pushed: u64,
    bytes: usize,
}

struct Entry {
    bound: OrderedFloat<f64>,
    /// How many nodes were pushed up to this one.
    number: u64,
    node: Box<Node>,
}

impl Queue {
    pub(crate) fn push(&mut self, node: Node) {
        self.pushed += 1;
        self.bytes += node.bytes();
        let bound = OrderedFloat(node.bound);
        self.heap.push(Entry { bound, number: self.pushed, node: Box::new(node) });
    }

    pub(crate) fn pop(&mut self) -> Option<Node> {
        let node = *self.heap.pop()?.node;
        self.bytes -= node.bytes();
        Some(node)
    }

    /// Takes all nodes of another queue, and keeps their order.
    pub(crate) fn append(&mut self, other: &mut Self) {
        for entry in std::mem::take(other).heap.into_sorted_vec() {
            self.push(*entry.node);
        }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.heap.iter().map(|entry| &*entry.node)
    }

    pub(crate) fn len(&self) -> usize {
        self.heap.len()
    }

    /// No plan of its nodes has a makespan below this.
    pub(crate) fn lower_bound(&self) -> u64 {
        self.heap.peek().map_or(u64::MAX, |entry| entry.node.lower_bound())
    }

    /// Roughly the bytes that it takes.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes + 2 * size_of::<Entry>() * self.heap.capacity()
    }
}

/// Among equal bounds the latest goes first, which makes the search depth-first on a plateau.
impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.cmp(&self.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}
