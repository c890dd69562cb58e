//! Settles labels one at a time, the one of the least rank first, as A* does.
//!
//! Bounds never fall along a path, so no label is settled whose bound is above the optimum, and the
//! paths reach the target in the order of their ranks. Every dominated label is found.
//!
//! On a road, many vertices have one way in and one way on. Labels there can dominate each other only
//! if they did so at the vertex before, so they pass through without a test and without waiting.

use anytime::search::Meter;

use super::queue::{Queue, Waiting};
use super::{Ending, Fronts, Guide, LabelId, LabelTree, Link, Settings};
use crate::graph::{Digraph, VertexId};
use crate::params::{labels as params, work};

/// What the order of the ranks says about the totals.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// It says nothing about any one total.
    ByRank,
    /// The bound is the least first total that a label can end with. Earlier labels at a vertex then
    /// have no larger first total, so dominance is tested on the others alone.
    Lexicographic,
}

/// Runs [`BestFirst`] for any number of weights.
pub(crate) fn best_first(
    graph: &Digraph,
    guide: &mut impl Guide,
    order: Order,
    Settings { beam, memory }: Settings,
    meter: &mut Meter<'_>,
) -> Ending {
    match graph.weight_count() {
        2 => BestFirst::<2>::new(graph, order, beam).run(guide, memory, meter),
        3 => BestFirst::<3>::new(graph, order, beam).run(guide, memory, meter),
        _ => BestFirst::<0>::new(graph, order, beam).run(guide, memory, meter),
    }
}

/// `K` is the number of weights, which lets the loops over them unroll, or 0 for any number.
pub(crate) struct BestFirst<'a, const K: usize> {
    graph: &'a Digraph,
    tree: LabelTree,
    /// The totals of each settled label.
    totals: Vec<u64>,
    fronts: Fronts,
    /// The first total that the dominance tests look at.
    first_compared: usize,
    queue: Queue,
    /// The labels that are about to pass through a vertex.
    passing: Vec<Link>,
    /// How many more labels each vertex may settle.
    room: Vec<u32>,
    /// The least bound of a label that found no room.
    open_bound: u64,
}

impl<'a, const K: usize> BestFirst<'a, K> {
    pub(crate) fn new(graph: &'a Digraph, order: Order, beam: u32) -> Self {
        let first_compared = usize::from(order == Order::Lexicographic);
        let mut room = vec![beam; graph.vertex_count()];
        room[graph.target()] = u32::MAX;
        Self {
            graph,
            tree: LabelTree::default(),
            totals: vec![0; graph.weight_count()],
            fronts: Fronts::new(graph.vertex_count(), graph.weight_count() - first_compared),
            first_compared,
            queue: Queue::new(),
            passing: Vec::new(),
            room,
            open_bound: u64::MAX,
        }
    }

    #[inline]
    fn weight_count(&self) -> usize {
        if K == 0 { self.graph.weight_count() } else { K }
    }

    pub(crate) fn run(
        mut self,
        guide: &mut impl Guide,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Ending {
        let graph = self.graph;
        let mut scratch = vec![0; 2 * self.weight_count()];
        let (totals, child_totals) = scratch.split_at_mut(self.weight_count());
        if graph.source() == graph.target() {
            guide.reach(totals, &[]);
        } else {
            self.fronts.admit(graph.source(), &totals[self.first_compared..]);
            let last_vertices = [graph.source(); 2];
            meter.spend(self.extend(LabelId::ROOT, last_vertices, guide, totals, child_totals));
        }

        let mut is_out_of_memory = false;
        loop {
            while let Some(link) = self.passing.pop() {
                self.totals_of(link, totals);
                meter.spend(work::PASS_LABEL + self.settle(link, guide, totals, child_totals));
            }
            let next = self.queue.pop().filter(|label| label.rank.bound < guide.upper_bound());
            let Some(Waiting { rank, link }) = next else { break };
            is_out_of_memory = self.peak_bytes().saturating_add(guide.result_bytes()) > memory
                || self.tree.is_full();
            let vertex = graph.head(link.arc);
            if is_out_of_memory || !meter.spend(work::SETTLE_LABEL + self.fronts.work(vertex)) {
                self.open_bound = self.open_bound.min(rank.bound);
                break;
            }
            self.totals_of(link, totals);
            if guide.is_stale(vertex, totals) {
                continue;
            }
            if self.room[vertex] == 0 {
                self.open_bound = self.open_bound.min(rank.bound);
            } else if self.fronts.admit(vertex, &totals[self.first_compared..]) {
                self.room[vertex] -= 1;
                if vertex == graph.target() {
                    meter.spend(guide.reach(totals, &self.tree.arcs(link)));
                } else {
                    meter.spend(self.settle(link, guide, totals, child_totals));
                }
            }
        }
        let open_bound = Some(self.open_bound).filter(|&bound| bound < guide.upper_bound());
        Ending { open_bound, is_out_of_memory }
    }

    #[inline]
    fn totals_of(&self, link: Link, totals: &mut [u64]) {
        let parent_totals = &self.totals[link.parent.index() * self.weight_count()..];
        self.add(totals, parent_totals, self.graph.weights(link.arc));
    }

    /// Stores a label and extends it. Returns the work.
    #[inline]
    fn settle(
        &mut self,
        link: Link,
        guide: &impl Guide,
        totals: &[u64],
        child_totals: &mut [u64],
    ) -> u64 {
        let label = self.tree.add(&[link]);
        self.totals.extend_from_slice(&totals[..self.weight_count()]);
        let last_vertices = [self.graph.tail(link.arc), self.graph.head(link.arc)];
        self.extend(label, last_vertices, guide, totals, child_totals)
    }

    /// Queues the extensions of a label that are of use and not dominated. Returns the work.
    #[inline]
    fn extend(
        &mut self,
        parent: LabelId,
        [previous, vertex]: [VertexId; 2],
        guide: &impl Guide,
        totals: &[u64],
        child_totals: &mut [u64],
    ) -> u64 {
        let mut own_work = 0;
        let guide_work = guide.extend(vertex, totals, |arc, rank| {
            let head = self.graph.head(arc);
            if head == previous {
                return;
            } else if leaves_no_choice(self.graph, vertex, head) {
                return self.passing.push(Link { parent, arc });
            }
            own_work += work::QUEUE_LABEL;
            if own_work < params::MOST_EARLY_TESTS {
                own_work += self.fronts.work(head);
                self.add(child_totals, totals, self.graph.weights(arc));
                if self.fronts.covers(head, &child_totals[self.first_compared..]) {
                    return;
                }
            }
            if self.room[head] == 0 {
                self.open_bound = self.open_bound.min(rank.bound);
            } else {
                self.queue.push(Waiting { rank, link: Link { parent, arc } });
            }
        });
        guide_work + own_work
    }

    #[inline]
    fn add(&self, sums: &mut [u64], totals: &[u64], weights: &[u64]) {
        for k in 0..self.weight_count() {
            sums[k] = totals[k].saturating_add(weights[k]);
        }
    }

    #[inline]
    fn peak_bytes(&self) -> usize {
        let growing = self.tree.bytes() + size_of_val(&self.totals[..]) + self.queue.bytes();
        params::GROWTH_RESERVE * growing + self.fronts.bytes + size_of_val(&self.room[..])
    }
}

/// Whether a label that comes from `tail` has at most one way on from `head`, and no other way in
/// leads to that. Any cycle has a vertex where this fails, since something must lead into it.
#[inline]
fn leaves_no_choice(graph: &Digraph, tail: VertexId, head: VertexId) -> bool {
    if graph.leaving(head).len() > 2 || head == graph.target() || head == graph.source() {
        return false;
    }
    let mut onward =
        graph.leaving_with_heads(head).map(|(_, next)| next).filter(|&next| next != tail);
    let Some(next) = onward.next() else { return true };
    let mut ways_in = graph.entering(head).iter().filter(|&&(_, from)| from != next);
    onward.next().is_none() && ways_in.nth(1).is_none()
}
