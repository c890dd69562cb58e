//! A linear program of differences, solved exactly through its dual.
//!
//! Each node gets a *delay*, which is zero for the origin. Each arc lets the delay of its tail exceed
//! that of its head by at most its *slack*. Some nodes are sources and as many are sinks, and the
//! delays of the sinks less those of the sources are to be least.
//!
//! The dual sends a unit from each source to a sink, at the slacks as costs. Successive shortest paths
//! solve it, with the delays as their potentials (Ahuja, Magnanti and Orlin, 1993, chapter 9). That
//! takes one run of Dijkstra's algorithm for each source, and only adds and subtracts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::general::Clock;

pub(super) struct Program<T> {
    arcs: Vec<Arc<T>>,
    /// For each node, the arcs that leave it, and the arcs into it that carry flow.
    leaving: Vec<Vec<u32>>,
    carrying: Vec<Vec<u32>>,
    delays: Vec<T>,
    /// For each node that the present search has reached, how.
    labels: Vec<Option<Label<T>>>,
    reached: Vec<usize>,
    /// The arcs that have been looked at.
    pub(super) work: u64,
}

struct Arc<T> {
    tail: u32,
    head: u32,
    slack: T,
    flow: u32,
}

#[derive(Clone)]
struct Label<T> {
    distance: T,
    /// The arc by which the search came, forwards or against its flow. The root has none.
    arc: Option<u32>,
}

impl<T: Clock> Program<T> {
    /// So many nodes, without arcs. The origin is the last of them.
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            arcs: Vec::new(),
            leaving: vec![Vec::new(); nodes],
            carrying: vec![Vec::new(); nodes],
            delays: vec![T::default(); nodes],
            labels: vec![None; nodes],
            reached: Vec::new(),
            work: 0,
        }
    }

    pub(super) fn origin(&self) -> usize {
        self.delays.len() - 1
    }

    pub(super) fn add_arc(&mut self, tail: usize, head: usize, slack: T) {
        self.leaving[tail].push(self.arcs.len() as u32);
        self.arcs.push(Arc { tail: tail as u32, head: head as u32, slack, flow: 0 });
        self.work += 1;
    }

    /// The best delays, and among those the least for every node. Every source must reach the origin,
    /// and arcs without slack must lead from there to all nodes. No node is a sink twice.
    ///
    /// It tells `may_go_on` of its work so far, and returns `None` where that stops it.
    pub(super) fn solve(
        &mut self,
        sources: &[usize],
        sinks: &[usize],
        may_go_on: &dyn Fn(u64) -> bool,
    ) -> Option<Vec<T>> {
        let mut is_wanting = vec![false; self.delays.len()];
        sinks.iter().for_each(|&sink| is_wanting[sink] = true);
        for &source in sources {
            may_go_on(self.work).then_some(())?;
            let sink = self.search(source, &is_wanting).expect("every source reaches every sink");
            is_wanting[sink] = false;
            self.put_off_up_to(sink);
            self.send_to(sink);
        }
        // The arcs with flow stay without slack, so these delays are as good as the others.
        self.search(self.origin(), &is_wanting);
        let least = |(delay, label): (&T, &Option<Label<T>>)| {
            delay.copy().minus(&label.as_ref().expect("the origin reaches all nodes").distance)
        };
        Some(self.delays.iter().zip(&self.labels).map(least).collect())
    }

    /// Labels the nodes by the slack that is left on the way from a root, until the nearest one that
    /// is wanting is known.
    fn search(&mut self, root: usize, is_wanting: &[bool]) -> Option<usize> {
        self.reached.drain(..).for_each(|node| self.labels[node] = None);
        self.labels[root] = Some(Label { distance: T::default(), arc: None });
        self.reached.push(root);
        // Among equal distances, a node that is wanting comes first.
        let mut queue = BinaryHeap::from([Reverse((T::default(), !is_wanting[root], root))]);
        while let Some(Reverse((distance, _, node))) = queue.pop() {
            if is_wanting[node] {
                return Some(node);
            } else if self.labels[node].as_ref().is_some_and(|label| label.distance < distance) {
                continue;
            }
            for &number in self.leaving[node].iter().chain(&self.carrying[node]) {
                let Arc { tail, head, ref slack, .. } = self.arcs[number as usize];
                let (tail, head) = (tail as usize, head as usize);
                // An arc with flow has no slack left, in either direction.
                let left = slack.copy().plus(&self.delays[head]).minus(&self.delays[tail]);
                let (next, distance) = (tail + head - node, left.plus(&distance));
                if self.labels[next].as_ref().is_none_or(|label| distance < label.distance) {
                    self.reached.extend(self.labels[next].is_none().then_some(next));
                    self.labels[next] =
                        Some(Label { distance: distance.copy(), arc: Some(number) });
                    queue.push(Reverse((distance, !is_wanting[next], next)));
                }
                self.work += 1;
            }
        }
        None
    }

    /// Delays the nodes that are nearer than a sink, until the way to that sink has no slack left.
    fn put_off_up_to(&mut self, sink: usize) {
        let distance = |node: usize| self.labels[node].as_ref().map(|label| &label.distance);
        let farthest = distance(sink).expect("the search has reached it");
        for &node in &self.reached {
            if let Some(own) = distance(node).filter(|&own| own < farthest) {
                self.delays[node] = farthest.copy().minus(own).plus(&self.delays[node]);
            }
        }
        let of_origin = self.delays[self.origin()].copy();
        if of_origin > T::default() {
            self.delays.iter_mut().for_each(|delay| *delay = delay.copy().minus(&of_origin));
        }
    }

    /// Sends a unit along the way by which the search has reached a node.
    fn send_to(&mut self, mut node: usize) {
        while let Some(number) = self.labels[node].as_ref().and_then(|label| label.arc) {
            let arc = &mut self.arcs[number as usize];
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            arc.flow = if node == head { arc.flow + 1 } else { arc.flow - 1 };
            self.carrying[head].retain(|&other| other != number);
            self.carrying[head].extend((arc.flow > 0).then_some(number));
            node = tail + head - node;
        }
    }
}
