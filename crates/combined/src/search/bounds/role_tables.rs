//! The role bound of a partial path, under many multipliers at once.
//!
//! Under one set of multipliers each arc has a length, and a surcharge as the first and as the last
//! job. The bound is the shortest way to the target that gives out both roles. Each lane of a vector
//! holds one set of multipliers, a *block* is one such vector, and the best lane gives the bound.
//!
//! Lengths are whole *units* of 32 bits, always rounded down, so the bound can only lose by that.

use anytime::search::Meter;
use minmax_path::search::{ArcId, Digraph, Direction, Multipliers, ShortestPathTree, VertexId};
use pathshop_simd::{LANES, Lanes, Level, Simd, Vector, dispatch};

use super::Sweep;
use super::weigher::{ArcLengths, Weigher};
use crate::scaled::ScaledInstance;
use pivots::{RoleSet, Roles};

/// Lengths stop growing here, so that a sum of seven fits in 32 bits. The units are chosen so that
/// the upper bound is at most half of it.
pub(super) const FAR: u32 = 1 << 29;

/// For each [`RoleSet`], the least length of a stretch of path that gives out just those roles.
pub(in crate::search) type Lengths = [Lanes<u32>; 4];

const UNREACHED: Lengths = [Lanes([FAR; LANES]); 4];

/// The lengths of the arcs, and the distances to the target.
pub(in crate::search) struct RoleTables {
    blocks: usize,
    /// The units in a tick, a power of two.
    units_per_tick: f64,
    /// What taking both roles adds: nothing where that is allowed, and else [`FAR`].
    both_roles: u32,
    /// For each block, what comes off every path's length: the price of the caps' slacks.
    rebates: Vec<Lanes<u32>>,
    /// The lengths of the arcs: arc after arc, and block after block.
    arcs: Vec<ArcLengths>,
    /// The distances to the target: vertex after vertex, and block after block.
    to_target: Vec<Lengths>,
}

impl RoleTables {
    /// What a vertex takes in one block: its distances from the source and to the target.
    pub(in crate::search) const BYTES_PER_VERTEX: usize = 2 * size_of::<Lengths>();

    /// The bytes that the tables take while they are built, with two copies of the graph.
    pub(in crate::search) fn bytes(graph: &Digraph, blocks: usize) -> usize {
        let block = size_of::<ArcLengths>() * graph.arc_count()
            + Self::BYTES_PER_VERTEX * graph.vertex_count();
        let arc = 32 + size_of::<u64>() * graph.weight_count();
        let multipliers = 4 * LANES * size_of::<f64>() * graph.weight_count();
        blocks * (block + multipliers) + 2 * arc * graph.arc_count()
    }

    /// Tables for makespans below `upper_bound`, with multipliers around `centre`; `None` if the
    /// meter stops it.
    pub(in crate::search) fn new(
        instance: &ScaledInstance<'_>,
        graph: &Digraph,
        roles: &Roles,
        centre: &[f64],
        blocks: usize,
        upper_bound: u64,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let units_per_tick = f64::from(FAR / 2) / upper_bound.next_power_of_two() as f64;
        let mut weighers =
            Weigher::around(instance, roles, centre, blocks, upper_bound, units_per_tick);
        let mut arcs = Vec::with_capacity(graph.arc_count() * blocks);
        for arc in graph.arcs() {
            let job = instance.times_of(graph, arc);
            for weigher in &mut weighers {
                let weights = graph.weights(arc);
                arcs.push(dispatch!(Level::new(), _simd => weigher.weigh(roles, job, weights)));
                meter.spend(weigher.work()).then_some(())?;
            }
        }
        let both_roles = if roles.may_coincide() { 0 } else { FAR };
        let rebates = weighers.iter().map(Weigher::rebate).collect();
        let mut tables =
            Self { blocks, units_per_tick, both_roles, rebates, arcs, to_target: Vec::new() };
        tables.to_target = tables.distances(graph, Direction::Backward, centre, meter)?;
        Some(tables)
    }

    pub(in crate::search) fn blocks(&self) -> usize {
        self.blocks
    }

    /// The lengths of the empty path, for each block.
    pub(in crate::search) fn empty_path(&self) -> Vec<Lengths> {
        let mut lengths = UNREACHED;
        lengths[RoleSet::NONE.index()] = Lanes::default();
        vec![lengths; self.blocks]
    }

    /// For each arc, a bound in units on the paths through it; `None` if the meter stops it.
    pub(in crate::search) fn bounds_through(
        &self,
        graph: &Digraph,
        centre: &[f64],
        meter: &mut Meter<'_>,
    ) -> Option<Vec<u32>> {
        let from_source = self.distances(graph, Direction::Forward, centre, meter)?;
        meter.spend(15 * self.arcs.len() as u64);
        let mut bounds = Vec::with_capacity(graph.arc_count());
        dispatch!(Level::new(), simd => for arc in graph.arcs() {
            let prefix = &from_source[graph.tail(arc).index() * self.blocks..];
            bounds.push(self.bound(simd, prefix, arc, graph.head(arc)));
        });
        Some(bounds)
    }

    /// The units that a bound must stay below for a makespan below `upper_bound`.
    pub(in crate::search) fn limit(&self, upper_bound: u64) -> u64 {
        let units = |ticks: u64| (ticks as f64 * (1.0 + f64::EPSILON) * self.units_per_tick) as u64;
        upper_bound.checked_sub(1).map_or(0, |most| units(most).saturating_add(1))
    }

    /// The makespan that a bound in units proves.
    pub(in crate::search) fn ticks(&self, units: u64) -> u64 {
        (units as f64 / self.units_per_tick).ceil() as u64
    }

    /// An arc's length without roles, under the set of multipliers with this number.
    #[inline]
    pub(in crate::search) fn plain_length(&self, lane: usize, arc: ArcId) -> u32 {
        self.arcs[arc.index() * self.blocks + lane / LANES].plain.0[lane % LANES]
    }

    /// A vertex's distance to the target by those lengths.
    #[inline]
    pub(in crate::search) fn plain_distance(&self, lane: usize, vertex: VertexId) -> u32 {
        self.to_target[vertex.index() * self.blocks + lane / LANES][RoleSet::NONE.index()].0
            [lane % LANES]
    }

    /// A bound in units on every path that begins with `prefix` and goes on by `arc` to `head`.
    #[inline(always)]
    pub(in crate::search) fn bound<S: Simd>(
        &self,
        simd: S,
        prefix: &[Lengths],
        arc: ArcId,
        head: VertexId,
    ) -> u32 {
        let mut largest = Vector::splat(simd, 0);
        for (block, prefix) in prefix[..self.blocks].iter().enumerate() {
            let behind = self.step(simd, prefix, arc, block);
            let ahead = &self.to_target[head.index() * self.blocks + block];
            let mut least = Vector::splat(simd, FAR);
            for given in RoleSet::ALL {
                let rest = Vector::load(simd, &ahead[(RoleSet::BOTH - given).index()].0);
                least = least.min(behind[given.index()] + rest);
            }
            let rebate = Vector::load(simd, &self.rebates[block].0);
            largest = largest.max(least.max(rebate) - rebate);
        }
        largest.greatest()
    }

    /// Writes the lengths of `prefix` after one more arc.
    #[inline(always)]
    pub(in crate::search) fn extend<S: Simd>(
        &self,
        simd: S,
        prefix: &[Lengths],
        arc: ArcId,
        longer: &mut [Lengths],
    ) {
        for (block, (prefix, longer)) in prefix.iter().zip(longer).enumerate() {
            for (length, lanes) in self.step(simd, prefix, arc, block).into_iter().zip(longer) {
                length.min(Vector::splat(simd, FAR)).store(&mut lanes.0);
            }
        }
    }

    /// The [`Lengths`] of one block after one more arc, which may take any role that is still free.
    #[inline(always)]
    fn step<S: Simd>(
        &self,
        simd: S,
        before: &Lengths,
        arc: ArcId,
        block: usize,
    ) -> [Vector<S, u32>; 4] {
        let own = &self.arcs[arc.index() * self.blocks + block];
        let plain = Vector::load(simd, &own.plain.0);
        let as_first = Vector::load(simd, &own.as_first.0);
        let as_last = Vector::load(simd, &own.as_last.0);
        let none = Vector::load(simd, &before[RoleSet::NONE.index()].0);
        let first = Vector::load(simd, &before[RoleSet::FIRST.index()].0);
        let last = Vector::load(simd, &before[RoleSet::LAST.index()].0);
        let both = Vector::load(simd, &before[RoleSet::BOTH.index()].0);
        let taking_one = (first + as_last).min(last + as_first);
        let taking_two = none + as_first + as_last + Vector::splat(simd, self.both_roles);
        [
            none + plain,
            first.min(none + as_first) + plain,
            last.min(none + as_last) + plain,
            both.min(taking_one).min(taking_two) + plain,
        ]
    }

    /// The distances from the source or to the target, by label correcting on all lanes together.
    fn distances(
        &self,
        graph: &Digraph,
        direction: Direction,
        centre: &[f64],
        meter: &mut Meter<'_>,
    ) -> Option<Vec<Lengths>> {
        let length = |arc| Multipliers::weighted_sum(centre, graph.weights(arc));
        let guide = ShortestPathTree::new(graph, direction, length).distance;
        let sweep = Sweep::new(graph, direction, &guide);
        meter.spend(graph.tree_work());

        let mut distances = vec![UNREACHED; graph.vertex_count() * self.blocks];
        distances[sweep.root.index() * self.blocks..][..self.blocks]
            .copy_from_slice(&self.empty_path());
        for block in 0..self.blocks {
            sweep.run(20, meter, |near, arc, far| {
                dispatch!(Level::new(), simd => self.relax(simd, &mut distances, near, arc, far, block))
            })?;
        }
        Some(distances)
    }

    /// Lowers the distances of `next` by the way over `arc` from `vertex`. Returns whether any fell.
    #[inline(always)]
    fn relax<S: Simd>(
        &self,
        simd: S,
        distances: &mut [Lengths],
        vertex: VertexId,
        arc: ArcId,
        next: VertexId,
        block: usize,
    ) -> bool {
        let reached = self.step(simd, &distances[vertex.index() * self.blocks + block], arc, block);
        let mut shorter = 0;
        for (new, lanes) in
            reached.into_iter().zip(&mut distances[next.index() * self.blocks + block])
        {
            let old = Vector::load(simd, &lanes.0);
            shorter |= new.bits_below(old);
            new.min(old).store(&mut lanes.0);
        }
        shorter != 0
    }
}
