//! One pass of label setting: best first, with at most so many labels at each vertex.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anytime::search::Meter;
use flowshop::subproblem::ScaledLine;
use minmax_path::search::{ArcId, Digraph, LabelBounds, VertexId};

use super::envelope::Envelope;
use super::front::Front;
use crate::params::fixed_order as params;
use crate::scaled::ScaledInstance;
use crate::search::incumbent::BestKnown;

/// By how many ticks a label must lead another to dominate it. They are zero in a search for the
/// best plan in ticks, and cover all rounding in a search for the best plan in the true numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::search) struct Margins {
    pub(in crate::search) time: u64,
    pub(in crate::search) cost: u64,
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
    label: Label,
}

/// The last arc of a partial path, and the number of the kept label that it extends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    parent: u32,
    arc: ArcId,
}

/// The number of the empty path's label, which has no arc.
const ROOT: u32 = 0;

struct Labels {
    kept: Vec<Label>,
    /// For each kept label, when each machine is free, and then its excess if there is a budget.
    values: Vec<u64>,
    fronts: Vec<Front>,
    front_bytes: usize,
    queue: BinaryHeap<Reverse<Extension>>,
}

impl Labels {
    /// A list that grows may hold its old and its new memory at once.
    fn bytes(&self) -> usize {
        let lists = size_of_val(&self.kept[..])
            + size_of_val(&self.values[..])
            + size_of::<Extension>() * self.queue.len();
        3 * lists + self.front_bytes + size_of_val(&self.fronts[..])
    }

    /// The arcs of a label's path, from the last back.
    fn arcs(&self, label: Label) -> impl Iterator<Item = ArcId> {
        let before =
            |label: &Label| (label.parent != ROOT).then(|| self.kept[label.parent as usize]);
        std::iter::successors(Some(label), before).map(|label| label.arc)
    }
}

impl Pass<'_> {
    pub(super) fn run(&self, best: &mut dyn BestKnown, meter: &mut Meter<'_>) -> Ending {
        let (graph, width) = (self.graph, self.graph.weight_count());
        let mut labels = Labels {
            kept: vec![Label { parent: ROOT, arc: ArcId::default() }],
            values: vec![0; width],
            fronts: vec![Front::default(); graph.vertex_count()],
            front_bytes: 0,
            queue: BinaryHeap::new(),
        };
        let (mut values, mut upper_bound) = (vec![0; width], best.upper_bound());
        let mut ending = Ending { open_bound: u64::MAX, ..Ending::default() };
        self.expand(&mut labels, graph.source(), self.lower_bound..upper_bound, &mut values, meter);

        while let Some(Reverse(Extension { bound, label, .. })) = labels.queue.pop()
            && bound < upper_bound
        {
            ending.is_out_of_memory =
                labels.bytes() > self.memory || labels.kept.len() >= u32::MAX as usize;
            if ending.is_out_of_memory || !meter.spend(params::WORK_PER_LABEL) {
                ending.open_bound = ending.open_bound.min(bound);
                break;
            }
            let vertex = graph.head(label.arc);
            let is_full = labels.fronts[vertex].len() >= self.beam;
            if is_full && ending.open_bound <= bound {
                continue;
            }
            self.extend(&labels, label, &mut values);
            if vertex == graph.target() {
                self.reach(
                    &labels,
                    label,
                    values[self.line.machines() - 1],
                    best,
                    &mut ending,
                    meter,
                );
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
                self.keep(&mut labels, label, &values);
                self.expand(&mut labels, vertex, bound..upper_bound, &mut values, meter);
            }
        }
        ending
    }

    /// Writes the values of a label.
    #[inline]
    fn extend(&self, labels: &Labels, Label { parent, arc }: Label, values: &mut [u64]) {
        values.copy_from_slice(&labels.values[parent as usize * values.len()..][..values.len()]);
        let (free, excess) = values.split_at_mut(self.line.machines());
        let previous = (parent != ROOT).then(|| self.row(labels.kept[parent as usize].arc));
        self.line.append(free, previous, self.row(arc));
        if let [excess] = excess {
            *excess += self.graph.weights(arc)[free.len()];
        }
    }

    /// Queues the extensions of the label that was kept last, whose bounds lie in a range.
    fn expand(
        &self,
        labels: &mut Labels,
        vertex: VertexId,
        bounds: std::ops::Range<u64>,
        values: &mut [u64],
        meter: &mut Meter<'_>,
    ) {
        let (graph, machines) = (self.graph, self.line.machines());
        let parent = labels.kept.len() as u32 - 1;
        let slack = self.instance.budget().map_or(0, |budget| budget.slack);
        for arc in graph.leaving(vertex) {
            let (label, head) = (Label { parent, arc }, graph.head(arc));
            self.extend(labels, label, values);
            meter.spend(params::WORK_PER_ARC + 2 * machines as u64);
            let mut bound = self.tails.bound(head, values).max(bounds.start);
            if bound >= bounds.end || values.get(machines).is_some_and(|&excess| excess > slack) {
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
        label: Label,
        values: &[u64],
        meter: &mut Meter<'_>,
    ) -> bool {
        let (vertex, class) =
            (self.graph.head(label.arc), self.line.setup_class(self.row(label.arc)));
        let (is_dominated, work) = labels.fronts[vertex].dominates(class, values);
        meter.spend(work);
        // With margins, a label need not dominate its own descendants.
        let closes_cycle = |meter: &mut Meter<'_>| {
            labels.arcs(label).any(|arc| meter.spend(1) && self.graph.tail(arc) == vertex)
        };
        is_dominated || self.margins != Margins::default() && closes_cycle(meter)
    }

    fn keep(&self, labels: &mut Labels, label: Label, values: &[u64]) {
        let Margins { time, cost } = self.margins;
        let raise = |(place, value): (usize, &u64)| {
            value + if place < self.line.machines() { time } else { cost }
        };
        let (front, class) = (
            &mut labels.fronts[self.graph.head(label.arc)],
            self.line.setup_class(self.row(label.arc)),
        );
        labels.front_bytes += front.insert(class, values.iter().enumerate().map(raise));
        labels.kept.push(label);
        labels.values.extend_from_slice(values);
    }

    /// Takes a walk that has reached the target with this makespan.
    fn reach(
        &self,
        labels: &Labels,
        label: Label,
        makespan: u64,
        best: &mut dyn BestKnown,
        ending: &mut Ending,
        meter: &mut Meter<'_>,
    ) {
        let mut walk: Vec<ArcId> = labels.arcs(label).collect();
        walk.reverse();
        meter.spend(self.instance.quick_plan_work(1) * walk.len() as u64);
        let path = self.graph.without_cycles(&walk);
        ending.parts = self.instance.split(self.graph, &path);
        if ending.parts.is_some() {
            return;
        }
        let plan = self.instance.plan_in_path_order(self.instance.jobs_of(self.graph, &path));
        let is_admitted = self.instance.admits(&plan.jobs);
        // A cycle can help where a detour through a third family shortens a setup. And a path whose
        // true cost is over the budget can have dominated one that is not, unless margins forbid it.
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
