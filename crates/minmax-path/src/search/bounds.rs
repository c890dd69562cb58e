//! Lower bounds on labels, under many multipliers at once.
//!
//! Under any multipliers, no completion of a label is shorter than the label and the distance from
//! its vertex to the target together. The best multipliers for the whole problem say little about a
//! label that is heavy in some weights, so the bound is the highest under a spread of them.

use anytime::search::Meter;
use pathshop_simd::{Level, dispatch};

use crate::graph::{ArcId, Digraph, Direction, ShortestPathTree, VertexId, levels};
use crate::labels::{self, Ending, Guide, Levels, Order, Rank, Settings};
use crate::lagrangian::{Multipliers, Relaxation, whole_bound};
use crate::parallel::map_if;
use crate::params::{PARALLEL_ARCS, bounds as params, work};

/// Multipliers are handled in blocks that fit vector registers.
const BLOCK: usize = 8;

/// So many blocks are summed side by side.
const GROUP: usize = 4;

type Block = [f64; BLOCK];

/// For each arc and each set of multipliers, the least length of a path from that arc on.
pub struct LabelBounds<'a> {
    graph: &'a Digraph,
    blocks: usize,
    /// Weight after weight, its factors in each block.
    factors: Vec<Block>,
    /// Arc after arc: the sum of the constant, the arc's length and the distance from its head.
    onward: Vec<Block>,
    /// The vertices with very many arcs, in ascending order. Each has a row in `onward` after those of
    /// the arcs, with the least entry of its arcs for each set of multipliers.
    hubs: Vec<VertexId>,
    /// A number that grows with each vertex's distance to the target.
    remoteness: Vec<u32>,
}

impl<'a> LabelBounds<'a> {
    /// The blocks that a pass should have, or as many as fit in `memory`. More weights, and later
    /// passes, repay more multipliers.
    pub fn blocks(graph: &Digraph, pass: u32, memory: usize) -> usize {
        let weights = graph.weight_count();
        let wanted = (weights * (1 + pass as usize)).div_ceil(params::WEIGHTS_PER_BLOCK);
        // With K weights the multipliers have only K - 1 degrees of freedom.
        let useful = (params::BLOCKS_PER_FREEDOM * (weights - 1)).clamp(1, params::MOST_BLOCKS);
        let bytes_each =
            size_of::<Block>() * (graph.arc_count() + graph.vertex_count() + 3 * weights);
        wanted.min(useful).min(memory / bytes_each)
    }

    /// Finds the distances under `blocks` blocks of multipliers; `None` where the meter stops it.
    pub fn new(
        graph: &'a Digraph,
        relaxation: &Relaxation,
        blocks: usize,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let count = blocks * BLOCK;
        let work =
            count as u64 * (graph.tree_work() + work::MULTIPLIER * graph.weight_count() as u64);
        if !meter.spend(work.min(meter.left())) {
            return None;
        }
        let around = Multipliers::factors_around(relaxation.factors(), relaxation.scales(), count);
        let scaled = |factors: &Vec<f64>| {
            Multipliers::new(relaxation.goal(), factors, 2 * graph.vertex_count())
        };
        let all: Vec<Multipliers> = around.iter().map(scaled).collect();
        let limits = meter.limits();
        let distances_under = |multipliers: &Multipliers| {
            let length = |arc| multipliers.length(graph.weights(arc));
            let tree = || ShortestPathTree::new(graph, Direction::Backward, length);
            limits.halt().is_none().then(|| tree().distance)
        };
        let is_large = graph.arc_count() * count >= 2 * PARALLEL_ARCS;
        let distances = map_if(is_large, limits, all.iter().collect(), distances_under);
        let distances: Vec<Vec<f64>> = distances.into_iter().collect::<Option<_>>()?;

        let mut factors = Vec::with_capacity(blocks * graph.weight_count());
        for k in 0..graph.weight_count() {
            let of_block =
                |block: &[Multipliers; BLOCK]| block.each_ref().map(|one| one.factors[k]);
            factors.extend(all.as_chunks().0.iter().map(of_block));
        }
        let is_hub = |&vertex: &VertexId| graph.leaving(vertex).len() > params::MOST_ARCS_TRIED;
        let hubs: Vec<VertexId> = graph.vertices().filter(is_hub).collect();
        // Zeros take no memory until they are written, and the writing looks at the clock.
        let mut onward = vec![[0.0; BLOCK]; (graph.arc_count() + hubs.len()) * blocks];
        let (of_arcs, of_hubs) = onward.split_at_mut(graph.arc_count() * blocks);
        let fill = |(chunk, rows): (usize, &mut [Block])| {
            limits.halt().is_none().then(|| {
                let arcs = (chunk * params::ARCS_PER_TASK..).map(ArcId::new);
                for (arc, row) in arcs.zip(rows.chunks_exact_mut(blocks)) {
                    dispatch!(Level::new(), _simd => weigh(&factors, graph.weights(arc), row));
                    let lanes = row.as_flattened_mut().iter_mut().zip(&all).zip(&distances);
                    for ((length, multipliers), distance) in lanes {
                        *length = multipliers.constant + (*length + distance[graph.head(arc)]);
                    }
                }
            })
        };
        let tasks = of_arcs.chunks_mut(params::ARCS_PER_TASK * blocks).enumerate().collect();
        map_if(is_large, limits, tasks, fill).into_iter().collect::<Option<()>>()?;
        for (&hub, row) in hubs.iter().zip(of_hubs.chunks_exact_mut(blocks)) {
            if limits.halt().is_some() {
                return None;
            }
            row.fill([f64::INFINITY; BLOCK]);
            for arc in graph.leaving(hub) {
                let own = of_arcs[arc.index() * blocks..].as_flattened();
                for (least, &length) in row.as_flattened_mut().iter_mut().zip(own) {
                    *least = least.min(length);
                }
            }
        }
        let remoteness = distances[0].iter().map(|&distance| (distance as f32).to_bits()).collect();
        Some(Self { graph, blocks, factors, onward, hubs, remoteness })
    }

    /// No path has a lower value if it begins with a label at a vertex other than the target.
    pub fn least(&self, vertex: VertexId, totals: &[u64], meter: &mut Meter<'_>) -> u64 {
        if let Ok(hub) = self.hubs.binary_search(&vertex) {
            meter.spend(self.work_per_label() + self.work_per_arc());
            let lengths = &mut [[0.0; BLOCK]; params::MOST_BLOCKS][..self.blocks];
            weigh(&self.factors, totals, lengths);
            let row = &self.onward[(self.graph.arc_count() + hub) * self.blocks..];
            return whole_bound(largest_sum(lengths, row));
        }
        let mut least = u64::MAX;
        let lower = |_, rank: Rank| least = least.min(rank.bound);
        meter.spend(self.extend(vertex, totals, 0..u64::MAX, lower));
        least
    }

    /// Ranks the extensions of a label whose bound is below the end of `range`. Returns the work.
    ///
    /// Bounds are raised to the start of `range`. Among equal ones the label nearest the target
    /// goes first, so that the search dives when very many paths tie.
    #[inline]
    pub(crate) fn extend(
        &self,
        vertex: VertexId,
        totals: &[u64],
        range: std::ops::Range<u64>,
        mut emit: impl FnMut(ArcId, Rank),
    ) -> u64 {
        let mut lengths = [[0.0; BLOCK]; params::MOST_BLOCKS];
        let lengths = &mut lengths[..self.blocks];
        let arcs = self.graph.leaving(vertex);
        dispatch!(Level::new(), _simd => {
            weigh(&self.factors, totals, lengths);
            for arc in arcs.clone() {
                let real_bound = largest_sum(lengths, &self.onward[arc.index() * self.blocks..]);
                let bound = whole_bound(real_bound).max(range.start);
                if bound < range.end {
                    let remoteness = u64::from(self.remoteness[self.graph.head(arc)]);
                    let tie = remoteness << 32 | u64::from((real_bound as f32).to_bits());
                    emit(arc, Rank { bound, tie });
                }
            }
        });
        self.work_per_label() + self.work_per_arc() * arcs.len() as u64
    }

    /// Runs one pass of the label search for a guide that bounds its labels with these tables.
    /// `memory` includes the tables.
    pub(crate) fn search(
        &self,
        guide: &mut impl Guide,
        relaxation: &Relaxation,
        beam: u32,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Ending {
        let settings = Settings { beam, memory: memory.saturating_sub(self.bytes()) };
        if self.graph.weight_count() <= 2 || beam <= params::WIDEST_BEST_FIRST {
            return labels::best_first(self.graph, guide, Order::ByRank, settings, meter);
        }
        let levels = Levels {
            of_vertices: &levels(self.graph, |vertex| self.remoteness[vertex]),
            factors: relaxation.factors(),
            work_per_label: self.work_per_label(),
            work_per_arc: self.work_per_arc(),
        };
        labels::by_level(self.graph, guide, levels, settings, meter)
    }

    /// The bytes of its tables.
    pub fn bytes(&self) -> usize {
        size_of::<Block>() * (self.onward.len() + self.factors.len())
    }

    fn work_per_label(&self) -> u64 {
        work::BOUND_LABEL + (self.blocks * self.graph.weight_count()) as u64 / work::BLOCKS_WEIGHED
    }

    fn work_per_arc(&self) -> u64 {
        work::BOUND_ARC + self.blocks as u64
    }
}

/// Writes the length of `weights` under each set of factors. The compiler turns the lanes into
/// vector instructions, and no sum depends on which.
#[inline(always)]
fn weigh(factors: &[Block], weights: &[u64], lengths: &mut [Block]) {
    let blocks = lengths.len();
    // Several sums at a time keep the processor busy while each waits for its last addition.
    let (groups, rest) = lengths.as_chunks_mut::<GROUP>();
    let grouped = GROUP * groups.len();
    for (place, group) in groups.iter_mut().enumerate() {
        *group = weigh_group(&factors[GROUP * place..], blocks, weights);
    }
    for (place, length) in rest.iter_mut().enumerate() {
        [*length] = weigh_group(&factors[grouped + place..], blocks, weights);
    }
}

/// The same for the first `N` blocks, among so many for each weight.
#[inline(always)]
fn weigh_group<const N: usize>(factors: &[Block], blocks: usize, weights: &[u64]) -> [Block; N] {
    let mut sums = [[0.0; BLOCK]; N];
    for (k, &weight) in weights.iter().enumerate() {
        let (factors, weight) = (&factors[k * blocks..][..N], weight as f64);
        for block in 0..N {
            for lane in 0..BLOCK {
                sums[block][lane] += factors[block][lane] * weight;
            }
        }
    }
    sums
}

#[inline(always)]
fn largest_sum(a: &[Block], b: &[Block]) -> f64 {
    let larger = |x: f64, y: f64| if x > y { x } else { y };
    let mut largest = [0.0; BLOCK];
    for (a, b) in a.iter().zip(b) {
        largest = std::array::from_fn(|lane| larger(a[lane] + b[lane], largest[lane]));
    }
    let four: [f64; 4] = std::array::from_fn(|lane| larger(largest[lane], largest[lane + 4]));
    larger(larger(four[0], four[2]), larger(four[1], four[3]))
}
