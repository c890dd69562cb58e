//! The cheapest walks that give out the two roles, by label correcting.
//!
//! A node's arcs lie nearly in the order of their distances, so a few sweeps over them suffice. On
//! the small graphs of most nodes that is several times quicker than Dijkstra's algorithm.

use crate::network::VertexId;
use anytime::search::Meter;

use crate::network::Subnetwork;
use crate::pricing::ByRoles;
use crate::roles::RoleSet;

/// Whether distances are from the source or to the target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// The arc by which a walk reached a vertex, and the roles that it took there.
#[derive(Clone, Copy, Default)]
struct Arrival {
    arc: u32,
    roles: RoleSet,
}

/// A job on a walk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(crate) job: usize,
    pub(crate) roles: RoleSet,
}

#[derive(Default)]
pub(crate) struct Distances {
    /// The least length for each vertex and each set of roles given out on the way.
    pub(crate) lengths: Vec<ByRoles>,
    arrivals: Vec<[Arrival; 4]>,
    /// For each vertex, the step at which a length of it last fell.
    changed_at: Vec<u64>,
}

impl Distances {
    /// Finds the distances from the source, or to the target. Returns `None` where the time ran out first.
    pub(crate) fn update(
        &mut self,
        network: &Subnetwork,
        prices: &[ByRoles],
        direction: Direction,
        meter: &mut Meter<'_>,
    ) -> Option<()> {
        let root = if direction == Direction::Forward { network.source } else { network.target };
        let mut empty_path = [f64::INFINITY; 4];
        empty_path[RoleSet::NONE.index()] = 0.0;
        self.update_from(network, prices, direction, vec![(root, empty_path)], meter)
    }

    /// The same from several vertices, each with its lengths to begin with.
    pub(crate) fn update_from(
        &mut self,
        network: &Subnetwork,
        prices: &[ByRoles],
        direction: Direction,
        roots: Vec<(VertexId, ByRoles)>,
        meter: &mut Meter<'_>,
    ) -> Option<()> {
        let (count, is_forward) = (network.arcs.len(), direction == Direction::Forward);
        self.lengths.clear();
        self.lengths.resize(network.vertices, [f64::INFINITY; 4]);
        self.arrivals.resize(network.vertices, Default::default());
        self.changed_at.clear();
        self.changed_at.resize(network.vertices, 0);

        // A step looks at one arc, and a sweep has `count` steps. It ends after a whole sweep
        // without a change, and skips an arc whose near end has not changed since its last turn.
        let sweep = count as u64;
        let (mut step, mut last_change) = (sweep, sweep);
        for (root, lengths) in roots {
            self.lengths[root] =
                std::array::from_fn(|given| self.lengths[root][given].min(lengths[given]));
            self.changed_at[root] = sweep;
        }
        while step < last_change + sweep {
            let mut relaxed = 0;
            for turn in 0..count {
                step += 1;
                let index = if is_forward { turn } else { count - 1 - turn };
                let arc = network.arcs[index];
                let (near, far) =
                    if is_forward { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
                if self.changed_at[near] + sweep < step {
                    continue;
                }
                relaxed += 1;
                let reached = extend(self.lengths[near], &prices[arc.job as usize]);
                let (lengths, arrivals) = (&mut self.lengths[far], &mut self.arrivals[far]);
                for (given, Reached { length, roles }) in reached.into_iter().enumerate() {
                    if length < lengths[given] {
                        (lengths[given], arrivals[given]) =
                            (length, Arrival { arc: index as u32, roles });
                        (last_change, self.changed_at[far]) = (step, step);
                    }
                }
            }
            // The end of a round must not cut this short, or a large graph would never be finished.
            if !meter.spend(sweep + 9 * relaxed) && meter.limits().halt().is_some() {
                return None;
            }
        }
        Some(())
    }

    /// The cheapest walk with both roles, from the target back. The distances must be from the
    /// source, and that of the target finite.
    pub(crate) fn cheapest_walk(&self, network: &Subnetwork) -> Vec<Visit> {
        let (mut vertex, mut given, mut walk) = (network.target, RoleSet::BOTH, Vec::new());
        while (vertex, given) != (network.source, RoleSet::NONE) {
            let Arrival { arc, roles } = self.arrivals[vertex][given.index()];
            let arc = network.arcs[arc as usize];
            walk.push(Visit { job: arc.job as usize, roles });
            (vertex, given) = (arc.tail, given - roles);
        }
        walk
    }
}

/// For each set of roles, the least length of two stretches that give out just those between them.
pub(crate) fn joined(first: ByRoles, second: ByRoles) -> ByRoles {
    extend(first, &second).map(|reached| reached.length)
}

/// The length of a walk after one more arc, and the roles that the arc takes.
#[derive(Clone, Copy)]
struct Reached {
    length: f64,
    roles: RoleSet,
}

/// For each set of roles, the shortest way to have given out just those after one more arc.
#[inline(always)]
fn extend(before: ByRoles, prices: &ByRoles) -> [Reached; 4] {
    let by = |given: RoleSet, roles: RoleSet| Reached {
        length: before[given.index()] + prices[roles.index()],
        roles,
    };
    let cheaper = |a: Reached, b: Reached| if b.length < a.length { b } else { a };
    let [none, first, last, both] = RoleSet::ALL;
    [
        by(none, none),
        cheaper(by(first, none), by(none, first)),
        cheaper(by(last, none), by(none, last)),
        cheaper(cheaper(by(both, none), by(last, first)), cheaper(by(first, last), by(none, both))),
    ]
}
