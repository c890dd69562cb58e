//! One pass of label setting: best first, with at most so many labels at each vertex.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anytime::search::Meter;
use flowshop::subproblem::ScaledLine;
use minmax_path::search::{ArcId, Digraph, LabelBounds, LabelId, LabelTree, LaneFront, Link};

use super::envelope::Envelope;
use crate::params::fixed_order as params;
use crate::scaled::ScaledInstance;
use crate::search::incumbent::BestKnown;

/// By how many ticks a label must lead another to dominate it. They are zero in a search for the
/// best plan in ticks, and cover all rounding in a search for the best plan in the true numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::search) struct Margins {
    pub(in crate::search) time: u64,
    pub(in crate::search) excess: u64,
}

/// What a pass searches, and how widely.
pub(super) struct Pass<'a> {
    pub(super) instance: &'a ScaledInstance<'a>,
    pub(super) line: &'a ScaledLine,
    pub(super) graph: &'a Digraph,
    pub(super) tails: &'a Envelope,
    pub(super) lagrangian: Option<&'a LabelBounds<'a>>,
    /// The most labels that it keeps at a vertex.
    pub(super) beam: u32,
    pub(super) margins: Margins,
    pub(super) lower_bound: u64,
    pub(super) memory: usize,
}

/// How a pass ended. The default is a pass that has shown nothing.
pub(super) struct Ending {
    /// No plan that it has neither offered nor dominated is below this.
    pub(super) open_bound: u64,
    /// The least makespan of a walk that was no plan, and yet may have dominated one.
    pub(super) unsettled: u64,
    /// Where it met a path that visits a place twice, the graphs to search in place of this one.
    pub(super) parts: Option<[Digraph; 2]>,
    pub(super) is_out_of_memory: bool,
}

impl Default for Ending {
    fn default() -> Self {
        Self { open_bound: 0, unsettled: u64::MAX, parts: None, is_out_of_memory: false }
    }
}

/// A kept label and one more arc. Its values are worked out again when its turn comes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Extension {
    bound: u64,
    /// Among equal bounds the nearest to the target goes first, so that the search dives.
    remoteness: u32,
    label: Link,
}

struct Labels {
    kept: LabelTree,
    /// For each kept label, when each machine is free, and then its excess for each cap.
    values: Vec<u64>,
    vertices: Vec<VertexLabels>,
    front_bytes: usize,
    queue: BinaryHeap<Reverse<Extension>>,
}

/// The labels that are kept at one vertex.
#[derive(Clone, Default)]
struct VertexLabels {
    count: u32,
    /// A front for each setup class of the last job, since only labels of one class can dominate each other.
    fronts: Vec<(usize, LaneFront)>,
}

impl Labels {
    /// A list that grows may hold its old and its new memory at once.
    fn bytes(&self) -> usize {
        let queue = size_of::<Extension>() * self.queue.len();
        let lists = self.kept.bytes() + size_of_val(&self.values[..]) + queue;
        3 * lists + self.front_bytes + size_of_val(&self.vertices[..])
    }
}

impl Pass<'_> {
    pub(super) fn run(&self, best: &mut dyn BestKnown, meter: &mut Meter<'_>) -> Ending {
        let (graph, width) = (self.graph, self.graph.weight_count());
        let mut labels = Labels {
            kept: LabelTree::default(),
            values: vec![0; width],
            vertices: vec![VertexLabels::default(); graph.vertex_count()],
            front_bytes: 0,
            queue: BinaryHeap::new(),
        };
        let (mut values, mut upper_bound) = (vec![0; width], best.upper_bound());
        let mut ending = Ending { open_bound: u64::MAX, ..Ending::default() };
        self.expand(&mut labels, LabelId::ROOT, self.lower_bound..upper_bound, &mut values, meter);

        while let Some(Reverse(Extension { bound, label, .. })) = labels.queue.pop()
            && bound < upper_bound
        {
            ending.is_out_of_memory = labels.bytes() > self.memory || labels.kept.is_full();
            if ending.is_out_of_memory || !meter.spend(params::WORK_PER_LABEL) {
                ending.open_bound = ending.open_bound.min(bound);
                break;
            }
            let vertex = graph.head(label.arc);
            let is_full = labels.vertices[vertex].count >= self.beam;
            if is_full && ending.open_bound <= bound {
                continue;
            }
            self.extend(&labels, label, &mut values);
            if vertex == graph.target() {
                let makespan = values[self.line.machines() - 1];
                self.reach(&labels.kept.arcs(label), makespan, best, &mut ending, meter);
                if ending.parts.is_some() {
                    ending.open_bound = ending.open_bound.min(bound);
                    break;
                }
                upper_bound = best.upper_bound();
            } else if self.is_dominated(&labels, label, &values, meter) {
                continue;
            } else if is_full {
                ending.open_bound = bound;
            } else {
                let kept = self.keep(&mut labels, label, &mut values);
                self.expand(&mut labels, kept, bound..upper_bound, &mut values, meter);
            }
        }
        ending
    }

    /// Writes the values of a label.
    #[inline]
    fn extend(&self, labels: &Labels, Link { parent, arc }: Link, values: &mut [u64]) {
        values.copy_from_slice(&labels.values[parent.index() * values.len()..][..values.len()]);
        let (free, excess) = values.split_at_mut(self.line.machines());
        let previous = labels.kept.link(parent).map(|link| self.row(link.arc));
        self.line.append(free, previous, self.row(arc));
        for (excess, own) in excess.iter_mut().zip(&self.graph.weights(arc)[free.len()..]) {
            *excess += own;
        }
    }

    /// Queues the extensions of a kept label whose bounds lie in a range.
    fn expand(
        &self,
        labels: &mut Labels,
        parent: LabelId,
        bounds: std::ops::Range<u64>,
        values: &mut [u64],
        meter: &mut Meter<'_>,
    ) {
        let (graph, machines) = (self.graph, self.line.machines());
        let vertex = labels.kept.link(parent).map_or(graph.source(), |link| graph.head(link.arc));
        let slacks = self.instance.slacks();
        for arc in graph.leaving(vertex) {
            let (label, head) = (Link { parent, arc }, graph.head(arc));
            self.extend(labels, label, values);
            meter.spend(params::WORK_PER_ARC + 2 * machines as u64);
            let mut bound = self.tails.bound(head, values).max(bounds.start);
            if bound >= bounds.end
                || values[machines..].iter().zip(slacks).any(|(own, most)| own > most)
            {
                continue;
            }
            if let Some(lagrangian) = self.lagrangian.filter(|_| head != graph.target()) {
                bound = bound.max(lagrangian.least(head, values, meter));
            }
            if bound < bounds.end {
                let remoteness = (self.tails.at(head)[machines - 1] as f32).to_bits();
                labels.queue.push(Reverse(Extension { bound, remoteness, label }));
            }
        }
    }

    fn is_dominated(
        &self,
        labels: &Labels,
        label: Link,
        values: &[u64],
        meter: &mut Meter<'_>,
    ) -> bool {
        let vertex = self.graph.head(label.arc);
        let class = self.line.setup_class(self.row(label.arc));
        let fronts = &labels.vertices[vertex].fronts;
        let mut work = fronts.len() as u64;
        let is_dominated =
            fronts.iter().any(|(own, front)| *own == class && front.covers(values, &mut work));
        meter.spend(work);
        // With margins, a label need not dominate its own descendants.
        let closes_cycle = |arc| meter.spend(1) && self.graph.tail(arc) == vertex;
        is_dominated
            || self.margins != Margins::default()
                && labels.kept.arcs_backwards(label).any(closes_cycle)
    }

    /// Keeps a label. Its `values` are raised by the margins, as its front holds them.
    fn keep(&self, labels: &mut Labels, label: Link, values: &mut [u64]) -> LabelId {
        labels.values.extend_from_slice(values);
        let (free, excess) = values.split_at_mut(self.line.machines());
        free.iter_mut().for_each(|time| *time += self.margins.time);
        excess.iter_mut().for_each(|excess| *excess += self.margins.excess);

        let VertexLabels { count, fronts } = &mut labels.vertices[self.graph.head(label.arc)];
        let class = self.line.setup_class(self.row(label.arc));
        let place = fronts.iter().position(|(own, _)| *own == class).unwrap_or(fronts.len());
        if place == fronts.len() {
            fronts.push((class, LaneFront::default()));
            // A list starts with room for four.
            labels.front_bytes += 4 * size_of::<(usize, LaneFront)>();
        }
        *count += 1;
        labels.front_bytes += fronts[place].1.push(values);
        labels.kept.add(&[label])
    }

    /// Takes a walk that has reached the target with this makespan.
    fn reach(
        &self,
        walk: &[ArcId],
        makespan: u64,
        best: &mut dyn BestKnown,
        ending: &mut Ending,
        meter: &mut Meter<'_>,
    ) {
        meter.spend(self.instance.quick_plan_work(1) * walk.len() as u64);
        let path = self.graph.without_cycles(walk);
        ending.parts = self.instance.split(self.graph, &path);
        if ending.parts.is_some() {
            return;
        }
        let plan = self.instance.plan_in_path_order(self.instance.jobs_of(self.graph, &path));
        let is_admitted = self.instance.admits(&plan.jobs);
        // A cycle can help where a detour through a third family shortens a setup. And a path whose
        // true weight is over a cap can have dominated one that is not, unless margins forbid it.
        if plan.makespan > makespan || !is_admitted && self.margins == Margins::default() {
            ending.unsettled = ending.unsettled.min(makespan);
        }
        if is_admitted {
            best.offer_plan(self.instance, plan, meter);
        }
    }

    #[inline]
    fn row(&self, arc: ArcId) -> usize {
        self.instance.job_of(self.graph, arc).index()
    }
}
