//! Settles all labels of a vertex together, level after level, on all threads.
//!
//! This is dynamic programming over the vertices. It needs no priority queue, keeps the totals of
//! the waiting labels only, and works on one vertex's tables at a time, so a label costs a fraction
//! of what it does in best-first order. Labels that go back to a lower level wait for the next
//! sweep through the levels, as in the Bellman-Ford algorithm.
//!
//! The vertices of a level do not depend on each other. So that one vertex can occupy several
//! threads too, its labels fall into [`Classes`], and each class of each vertex is a [`Batch`].
//! Classes depend on the beam and not on the threads, and the results merge in a fixed order, so the
//! search takes the same steps on any number of threads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use anytime::search::{Limits, Meter};
use foldhash::HashSet;
use ordered_float::OrderedFloat;

use super::batch::{self, Batch, Bundle, Context, Settled};
use super::classes::Classes;
use super::dominators::{Dominators, Sampled};
use super::{Ending, Guide, LabelId, LabelTree, Rank, Settings};
use crate::graph::{Digraph, VertexId};
use crate::parallel::map_if;
use crate::params::{by_level as params, labels::GROWTH_RESERVE, work};

/// How the labels of one graph are settled level by level.
#[derive(Clone, Copy)]
pub(crate) struct Levels<'a> {
    /// The level of each vertex.
    pub(crate) of_vertices: &'a [u32],
    /// Labels that are short under these factors are the most likely to dominate others.
    pub(crate) factors: &'a [f64],
    /// The work that the guide takes for a label, and for each arc of its vertex.
    pub(crate) work_per_label: u64,
    pub(crate) work_per_arc: u64,
}

pub(crate) fn by_level(
    graph: &Digraph,
    guide: &mut impl Guide,
    levels: Levels<'_>,
    Settings { beam, memory }: Settings,
    meter: &mut Meter<'_>,
) -> Ending {
    let limits = meter.limits();
    let mut run = || Search::new(graph, levels, beam).run(guide, memory, meter);
    // A long search runs on a thread of the pool, which then joins in each level without a hand-over.
    let is_long = graph.vertex_count().saturating_mul(beam as usize) >= params::LONG_SEARCH;
    match is_long.then(|| limits.pool()).flatten() {
        Some(pool) => pool.install(run),
        None => run(),
    }
}

struct Search<'a> {
    graph: &'a Digraph,
    levels: Levels<'a>,
    beam: usize,
    classes: Classes,
    tree: LabelTree,
    vertices: Vec<VertexLabels>,
    /// For each vertex, the rank from which labels found no room in the beam.
    cutoffs: Vec<Rank>,
    /// The vertices at which labels wait.
    turns: BinaryHeap<Reverse<(Turn, VertexId)>>,
    /// The bytes in `vertices`.
    bytes: usize,
}

/// When a vertex is next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    sweep: u32,
    level: u32,
}

#[derive(Default)]
struct VertexLabels {
    waiting: Vec<Bundle>,
    /// The shortest labels so far.
    sample: Vec<Sampled>,
    visits: u32,
    /// The totals of all late visits. Without them, equal labels could go on arriving for ever
    /// longer in a part of the graph that is full of cycles of zero weight.
    seen: HashSet<Box<[u64]>>,
}

/// The work that some visits count as, and the most bytes that they take.
struct Cost {
    work: u64,
    bytes: usize,
}

/// A vertex whose turn it is.
struct Visit {
    vertex: VertexId,
    labels: VertexLabels,
    dominators: Dominators,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Digraph, levels: Levels<'a>, beam: u32) -> Self {
        Self {
            graph,
            levels,
            beam: beam as usize,
            classes: Classes::new(graph, beam),
            tree: LabelTree::default(),
            vertices: graph.vertices().map(|_| VertexLabels::default()).collect(),
            cutoffs: vec![Rank { bound: u64::MAX, tie: u64::MAX }; graph.vertex_count()],
            turns: BinaryHeap::new(),
            bytes: graph.vertex_count() * (size_of::<VertexLabels>() + size_of::<Rank>()),
        }
    }

    fn run(mut self, guide: &mut impl Guide, memory: usize, meter: &mut Meter<'_>) -> Ending {
        let (source, limits) = (self.graph.source(), meter.limits());
        let zeros = Arc::new(vec![0; self.graph.weight_count()]);
        if source == self.graph.target() {
            guide.reach(&zeros, &[]);
            return Ending { open_bound: None, is_out_of_memory: false };
        }
        let root = std::iter::once((source, OrderedFloat(0.0)));
        let first = batch::extend(&self.context(guide, limits), source, 0, &zeros, root);
        let start = Turn { sweep: 0, level: self.levels.of_vertices[source] };
        let first = first.expect("one label takes no look at the clock");
        self.deliver(first, LabelId::ROOT, start, guide, meter);

        let (mut open_bound, mut is_out_of_memory) = (u64::MAX, false);
        while let Some(&Reverse((turn, _))) = self.turns.peek() {
            let mut visits = self.take_visits(turn);
            let Cost { work, bytes } = self.cost(&visits);
            let bundles = || visits.iter().flat_map(|visit| &visit.labels.waiting);
            let least_bound = bundles().map(|bundle| bundle.least_bound).fold(open_bound, u64::min);
            let freed_bytes: usize = bundles().map(|bundle| bundle.bytes).sum();
            is_out_of_memory = self.bytes + GROWTH_RESERVE * self.tree.bytes() + bytes > memory
                || self.tree.is_full();
            // A level that the work limit would cut short is not begun.
            let may_run = !is_out_of_memory && meter.spend(work.min(meter.left()));
            let Some(settled) =
                may_run.then(|| self.settle(&mut visits, work, guide, limits)).flatten()
            else {
                let others = self.vertices.iter().flat_map(|labels| &labels.waiting);
                open_bound = others.map(|bundle| bundle.least_bound).fold(least_bound, u64::min);
                break;
            };
            self.bytes -= freed_bytes;
            visits.into_iter().for_each(|visit| self.finish(visit));
            for (vertex, Settled { links, totals, bundles, cutoff }) in settled {
                if let Some(cutoff) = cutoff {
                    self.cutoffs[vertex] = self.cutoffs[vertex].min(cutoff);
                    open_bound = open_bound.min(cutoff.bound);
                }
                self.remember(vertex, &totals);
                let first_parent = self.tree.add(&links);
                self.deliver(bundles, first_parent, turn, guide, meter);
            }
        }
        Ending {
            open_bound: Some(open_bound).filter(|&bound| bound < guide.upper_bound()),
            is_out_of_memory,
        }
    }

    fn context<'b, G>(&'b self, guide: &'b G, limits: &'b Limits) -> Context<'b, G> {
        let Self { graph, ref tree, ref cutoffs, .. } = *self;
        let Levels { of_vertices: levels, factors, .. } = self.levels;
        let beam = self.beam.div_ceil(self.classes.count as usize);
        Context { graph, guide, tree, levels, factors, cutoffs, beam, limits }
    }

    fn take_visits(&mut self, turn: Turn) -> Vec<Visit> {
        let mut visits = Vec::new();
        while let Some(&Reverse((next, vertex))) = self.turns.peek()
            && next == turn
        {
            self.turns.pop();
            let labels = std::mem::take(&mut self.vertices[vertex]);
            visits.push(Visit { vertex, labels, dominators: Dominators::default() });
        }
        visits
    }

    fn cost(&self, visits: &[Visit]) -> Cost {
        let weight_count = self.graph.weight_count();
        let (mut work, mut bytes) = (0, 0);
        for Visit { vertex, labels, .. } in visits {
            let waiting: usize = labels.waiting.iter().map(|bundle| bundle.children.len()).sum();
            let (settled, arcs) = (waiting.min(self.beam), self.graph.leaving(*vertex).len());
            work += work::BUNDLE * (labels.waiting.len() + arcs) as u64
                + waiting as u64 * (work::TEST_LABEL + work::TEST_WEIGHT * weight_count as u64)
                + settled as u64
                    * (self.levels.work_per_label + self.levels.work_per_arc * arcs as u64);
            bytes += batch::bytes(waiting, settled, weight_count, arcs);
        }
        Cost { work, bytes }
    }

    /// Settles the batches of a level. Returns `None` where time runs out.
    fn settle(
        &self,
        visits: &mut [Visit],
        work: u64,
        guide: &impl Guide,
        limits: &Limits,
    ) -> Option<Vec<(VertexId, Settled)>> {
        let is_parallel = work >= params::PARALLEL_WORK;
        let classes =
            map_if(is_parallel, limits, visits.iter_mut().collect(), |visit| self.prepare(visit));
        let batches = visits.iter().zip(classes).flat_map(|(visit, classes)| {
            let (vertex, dominators, seen) = (visit.vertex, &visit.dominators, &visit.labels.seen);
            classes.into_iter().map(move |bundles| Batch { vertex, bundles, dominators, seen })
        });
        let context = self.context(guide, limits);
        let settle = |batch: Batch<'_>| Some((batch.vertex, batch.settle(&context)?));
        map_if(is_parallel, limits, batches.collect(), settle).into_iter().collect()
    }

    /// Draws the sample, and takes out the bundles of each class.
    fn prepare(&self, visit: &mut Visit) -> Vec<Vec<Bundle>> {
        let VertexLabels { waiting, sample, .. } = &mut visit.labels;
        // Twice its fair share from each class leaves out few of the shortest of all.
        let share = (2 * params::SAMPLE).div_ceil(self.classes.count as usize).min(params::SAMPLE);
        let mut shortest: Vec<_> = waiting
            .iter()
            .flat_map(|bundle| bundle.children.iter().take(share).map(move |child| (bundle, child)))
            .collect();
        if shortest.len() > params::SAMPLE {
            shortest.select_nth_unstable_by_key(params::SAMPLE, |(_, child)| child.length);
            shortest.truncate(params::SAMPLE);
        }
        sample.extend(shortest.into_iter().map(|(bundle, child)| Sampled {
            length: child.length,
            totals: bundle.totals(self.graph, child).collect(),
        }));
        sample.sort_by_key(|label| label.length);
        sample.truncate(params::SAMPLE);
        visit.dominators = Dominators::new(sample);

        let mut classes: Vec<Vec<Bundle>> = (0..self.classes.count).map(|_| Vec::new()).collect();
        std::mem::take(waiting)
            .into_iter()
            .for_each(|bundle| classes[bundle.class as usize].push(bundle));
        classes.retain(|bundles| !bundles.is_empty());
        classes
    }

    /// Keeps what later visits need.
    fn finish(&mut self, Visit { vertex, mut labels, .. }: Visit) {
        labels.visits += 1;
        if labels.visits == 1 {
            self.bytes += 2 * params::SAMPLE * size_of::<Sampled>()
                + params::SAMPLE * size_of::<u64>() * self.graph.weight_count();
        }
        self.vertices[vertex] = labels;
    }

    fn remember(&mut self, vertex: VertexId, totals: &[u64]) {
        let labels = &mut self.vertices[vertex];
        if labels.visits > params::VISITS_WITHOUT_MEMORY {
            let rows = totals.chunks_exact(self.graph.weight_count());
            self.bytes +=
                size_of_val(totals) + GROWTH_RESERVE * size_of::<Box<[u64]>>() * rows.len();
            labels.seen.extend(rows.map(Box::from));
        }
    }

    /// Lets new bundles wait at their heads, or hands their labels to the guide at the target.
    fn deliver(
        &mut self,
        bundles: Vec<Bundle>,
        first_parent: LabelId,
        now: Turn,
        guide: &mut impl Guide,
        meter: &mut Meter<'_>,
    ) {
        for mut bundle in bundles {
            let head = self.graph.head(bundle.arc);
            bundle.first_parent = first_parent;
            if head == self.graph.target() {
                let mut totals = Vec::new();
                for child in &bundle.children {
                    totals.clear();
                    totals.extend(bundle.totals(self.graph, child));
                    if !guide.is_stale(head, &totals) {
                        meter.spend(guide.reach(&totals, &self.tree.arcs(bundle.link(child))));
                    }
                }
                continue;
            }
            bundle.class = self.classes.after(bundle.class, bundle.arc);
            self.bytes += bundle.bytes;
            let waiting = &mut self.vertices[head].waiting;
            let level = self.levels.of_vertices[head];
            if waiting.is_empty() {
                let sweep = now.sweep + u32::from(level <= now.level);
                self.turns.push(Reverse((Turn { sweep, level }, head)));
            }
            waiting.push(bundle);
        }
    }
}
