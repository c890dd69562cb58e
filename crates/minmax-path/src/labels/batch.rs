//! The labels that one thread settles together: those of one class at one vertex.

use std::hash::BuildHasher;
use std::sync::Arc;

use anytime::search::Limits;
use foldhash::HashSet;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use ordered_float::OrderedFloat;
use pathshop_simd::{Level, Simd, dispatch};

use super::dominators::Dominators;
use super::{Guide, LabelId, LabelTree, Link, Rank};
use crate::graph::{ArcId, Digraph, VertexId};
use crate::lagrangian::Multipliers;
use crate::params::by_level as params;

/// The extensions of one batch along one arc, which wait at the arc's head.
pub(super) struct Bundle {
    pub(super) arc: ArcId,
    pub(super) class: u32,
    /// The id of the batch's first label, and the totals of them all.
    pub(super) first_parent: LabelId,
    parent_totals: Arc<Vec<u64>>,
    /// The shortest come first.
    pub(super) children: Vec<Child>,
    pub(super) least_bound: u64,
    /// The memory that is free once it is settled.
    pub(super) bytes: usize,
}

/// A label in a [`Bundle`].
#[derive(Clone, Copy)]
pub(super) struct Child {
    rank: Rank,
    /// Its length under the factors of the order.
    pub(super) length: OrderedFloat<f64>,
    /// Its parent's place in the batch.
    parent: u32,
}

impl Bundle {
    #[inline]
    pub(super) fn link(&self, child: &Child) -> Link {
        Link { parent: LabelId(self.first_parent.0 + child.parent), arc: self.arc }
    }

    /// The totals of one of its labels.
    #[inline(always)]
    pub(super) fn totals<'a>(
        &'a self,
        graph: &'a Digraph,
        child: &Child,
    ) -> impl Iterator<Item = u64> + use<'a> {
        let weights = graph.weights(self.arc);
        let parent = &self.parent_totals[child.parent as usize * weights.len()..][..weights.len()];
        parent.iter().zip(weights).map(|(total, &weight)| total.saturating_add(weight))
    }
}

/// What all batches of a level read.
pub(super) struct Context<'a, G> {
    pub(super) graph: &'a Digraph,
    pub(super) guide: &'a G,
    pub(super) tree: &'a LabelTree,
    pub(super) levels: &'a [u32],
    pub(super) factors: &'a [f64],
    /// For each vertex, the rank from which labels found no room in the beam.
    pub(super) cutoffs: &'a [Rank],
    /// The most labels that a batch settles.
    pub(super) beam: usize,
    pub(super) limits: &'a Limits,
}

/// The waiting labels of one class at one vertex.
pub(super) struct Batch<'a> {
    pub(super) vertex: VertexId,
    /// The thread that settles them frees them too.
    pub(super) bundles: Vec<Bundle>,
    pub(super) dominators: &'a Dominators,
    /// Totals that were settled at the vertex before.
    pub(super) seen: &'a HashSet<Box<[u64]>>,
}

/// The outcome of a [`Batch`].
pub(super) struct Settled {
    pub(super) links: Vec<Link>,
    pub(super) totals: Arc<Vec<u64>>,
    /// Their `class` is still that of the batch, and their `first_parent` is yet to be set.
    pub(super) bundles: Vec<Bundle>,
    /// The least rank of a label that found no room in the beam.
    pub(super) cutoff: Option<Rank>,
}

/// A label that has passed the tests.
#[derive(Clone, Copy)]
struct Candidate {
    rank: Rank,
    length: OrderedFloat<f64>,
    link: Link,
    /// Where its totals begin in the list of all.
    start: usize,
}

impl Batch<'_> {
    /// Drops the dominated labels and those beyond the beam, and extends the others. Returns `None` where
    /// time runs out.
    pub(super) fn settle(self, context: &Context<'_, impl Guide>) -> Option<Settled> {
        let (mut candidates, all_totals) =
            dispatch!(Level::new(), simd => self.candidates(simd, context))?;
        let class = self.bundles[0].class;
        drop(self.bundles);
        let mut cutoff = None;
        if candidates.len() > context.beam {
            let (_, first_left_out, _) =
                candidates.select_nth_unstable_by_key(context.beam, |label| label.rank);
            cutoff = Some(first_left_out.rank);
            candidates.truncate(context.beam);
        }
        // The next vertices draw their samples from the shortest labels.
        let shortest = params::SAMPLE.min(candidates.len());
        if shortest < candidates.len() {
            candidates.select_nth_unstable_by_key(shortest, |label| label.length);
        }
        candidates[..shortest].sort_unstable_by_key(|label| label.length);

        let weight_count = context.graph.weight_count();
        let mut totals = Vec::with_capacity(candidates.len() * weight_count);
        for label in &candidates {
            totals.extend_from_slice(&all_totals[label.start..][..weight_count]);
        }
        drop(all_totals);
        let totals = Arc::new(totals);
        let parents =
            candidates.iter().map(|label| (context.graph.tail(label.link.arc), label.length));
        let bundles = extend(context, self.vertex, class, &totals, parents)?;
        let links = candidates.iter().map(|label| label.link).collect();
        Some(Settled { links, totals, bundles, cutoff })
    }

    /// The labels that are of use, distinct and not found dominated, and their totals.
    #[inline(always)]
    fn candidates<S: Simd>(
        &self,
        simd: S,
        context: &Context<'_, impl Guide>,
    ) -> Option<(Vec<Candidate>, Vec<u64>)> {
        let &Context { graph, guide, levels, .. } = context;
        let (weight_count, upper_bound) = (graph.weight_count(), guide.upper_bound());
        let count = self.bundles.iter().map(|bundle| bundle.children.len()).sum();
        let mut candidates: Vec<Candidate> = Vec::with_capacity(count);
        let mut all_totals: Vec<u64> = Vec::with_capacity(count * weight_count);
        let mut distinct: HashTable<u32> = HashTable::with_capacity(count);
        let mut totals = vec![0; weight_count];
        let mut looked_at = 0usize;
        for bundle in &self.bundles {
            let leads_back = levels[graph.tail(bundle.arc)] >= levels[self.vertex];
            for child in &bundle.children {
                looked_at += 1;
                if looked_at.is_multiple_of(params::LABELS_PER_POLL)
                    && context.limits.halt().is_some()
                {
                    return None;
                }
                if child.rank.bound >= upper_bound || child.rank >= context.cutoffs[self.vertex] {
                    continue;
                }
                let sums = bundle.totals(graph, child);
                totals.iter_mut().zip(sums).for_each(|(total, sum)| *total = sum);
                let link = bundle.link(child);
                if self.dominators.cover(simd, child.length.0, &totals)
                    || guide.is_stale(self.vertex, &totals)
                    || leads_back && self.closes_cycle(context, link)
                    || !self.seen.is_empty() && self.seen.contains(&totals[..])
                {
                    continue;
                }
                let totals_of =
                    |&other: &u32| &all_totals[other as usize * weight_count..][..weight_count];
                let hash = |totals: &[u64]| FixedState::default().hash_one(totals);
                let is_same = |other: &u32| totals_of(other) == totals;
                if let Entry::Vacant(entry) =
                    distinct.entry(hash(&totals), is_same, |other| hash(totals_of(other)))
                {
                    entry.insert(candidates.len() as u32);
                    let Child { rank, length, .. } = *child;
                    candidates.push(Candidate { rank, length, link, start: all_totals.len() });
                    all_totals.extend_from_slice(&totals);
                }
            }
        }
        Some((candidates, all_totals))
    }

    /// Whether a label has been at this vertex before, and at no lower level since. Each cycle has a
    /// vertex of the lowest level, so no label goes round any cycle twice.
    fn closes_cycle(&self, context: &Context<'_, impl Guide>, link: Link) -> bool {
        let visited = context.tree.arcs_backwards(link).map(|arc| context.graph.tail(arc));
        visited
            .take_while(|&vertex| context.levels[vertex] >= context.levels[self.vertex])
            .any(|vertex| vertex == self.vertex)
    }
}

/// The extensions of settled labels, each of which comes with its previous vertex and its length.
/// `None` where time runs out.
pub(super) fn extend(
    context: &Context<'_, impl Guide>,
    vertex: VertexId,
    class: u32,
    totals: &Arc<Vec<u64>>,
    labels: impl Iterator<Item = (VertexId, OrderedFloat<f64>)>,
) -> Option<Vec<Bundle>> {
    let graph = context.graph;
    let empty_bundle = |arc| Bundle {
        arc,
        class,
        first_parent: LabelId::ROOT,
        parent_totals: Arc::clone(totals),
        children: Vec::with_capacity(totals.len() / graph.weight_count()),
        least_bound: u64::MAX,
        bytes: size_of::<Bundle>(),
    };
    let mut bundles: Vec<Bundle> = graph.leaving(vertex).map(empty_bundle).collect();
    let arc_length = |arc| Multipliers::weighted_sum(context.factors, graph.weights(arc));
    let arc_lengths: Vec<f64> = graph.leaving(vertex).map(arc_length).collect();
    let first_arc = graph.leaving(vertex).next().unwrap_or_default();
    let labels_per_poll = params::LABELS_PER_POLL.div_ceil(bundles.len().max(1));
    let rows = totals.chunks_exact(graph.weight_count());
    for (parent, ((previous, length), totals)) in labels.zip(rows).enumerate() {
        if parent > 0 && parent.is_multiple_of(labels_per_poll) && context.limits.halt().is_some() {
            return None;
        }
        context.guide.extend(vertex, totals, |arc, rank| {
            let (head, place) = (graph.head(arc), arc.index() - first_arc.index());
            // The bound of a label beyond the cutoff is no lower than one that is already open.
            if head != previous && rank < context.cutoffs[head] {
                let bundle = &mut bundles[place];
                let length = length + arc_lengths[place];
                bundle.children.push(Child { rank, length, parent: parent as u32 });
                bundle.least_bound = bundle.least_bound.min(rank.bound);
            }
        });
    }
    bundles.retain(|bundle| !bundle.children.is_empty());
    for bundle in &mut bundles {
        bundle.children.shrink_to_fit();
        bundle.bytes += size_of::<Child>() * bundle.children.capacity();
    }
    // The totals stay until the last bundle is settled. One that leads back waits for the next sweep.
    let turn = |bundle: &&mut Bundle| {
        let level = context.levels[graph.head(bundle.arc)];
        (level <= context.levels[vertex], level)
    };
    if let Some(last) = bundles.iter_mut().max_by_key(turn) {
        last.bytes += size_of_val(&totals[..]);
    }
    Some(bundles)
}

/// The most bytes that the batches of a vertex with so many arcs need, where so many labels wait and
/// so many of them are settled.
pub(super) fn bytes(waiting: usize, settled: usize, weight_count: usize, arcs: usize) -> usize {
    let totals = weight_count * size_of::<u64>();
    // A hash table may be half empty.
    waiting * (size_of::<Candidate>() + totals + 3 * size_of::<u32>())
        + settled * (totals + size_of::<Link>() + arcs * size_of::<Child>())
}
