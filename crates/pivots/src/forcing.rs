//! Leads the path through a job that a branching requires.
//!
//! A relaxation pays for its required jobs, but is free to take another way. Where two corridors are
//! far apart, it would then go on mixing them. So the children that require a job lose every arc that
//! no short enough path has together with that job, under the parent's mix.

use std::sync::Arc;

use crate::routing::Direction;
use anytime::search::Meter;

use crate::chains::Grid;
use crate::job_table::JobTable;
use crate::network::{JobArc, Subnetwork};
use crate::node::Node;
use crate::pricing::ByRoles;
use crate::relaxation::{Workspace, inherited_mix, pruning_limit};
use crate::roles::RoleSet;
use crate::routing::joined;

/// A node's prices and distances under its own mix.
pub(crate) struct Forcing {
    prices: Vec<ByRoles>,
    from_source: Vec<ByRoles>,
    to_target: Vec<ByRoles>,
    /// No path that is this long has a plan below the upper bound.
    limit: f64,
}

impl Forcing {
    /// Prices the node under its own mix. Returns `None` where the time runs out.
    pub(crate) fn new(
        node: &Node,
        table: &JobTable,
        upper_bound: u64,
        workspace: &mut Workspace,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let grid = Grid::new(node, table);
        workspace.price(grid, &inherited_mix(grid), meter)?;
        workspace.update_to_target(&node.network, meter)?;
        let Workspace { prices, from_source, to_target } = workspace;
        Some(Self {
            prices: prices.of_arcs.clone(),
            from_source: from_source.lengths.clone(),
            to_target: to_target.lengths.clone(),
            limit: pruning_limit(grid, upper_bound) - prices.constant,
        })
    }

    /// The part of the node's network that a path with this job can use. Its jobs keep their numbers.
    pub(crate) fn through(
        &self,
        network: &Subnetwork,
        job: usize,
        workspace: &mut Workspace,
        meter: &mut Meter<'_>,
    ) -> Option<Arc<Subnetwork>> {
        let own_arcs = || network.arcs.iter().filter(|arc| arc.job as usize == job);
        let (price, after, before) =
            (self.prices[job], &mut workspace.from_source, &mut workspace.to_target);
        // These are the distances from the source by way of the job, and to the target by way of it.
        let roots = own_arcs().map(|arc| (arc.head, joined(self.from_source[arc.tail], price)));
        after.update_from(network, &self.prices, Direction::Forward, roots.collect(), meter)?;
        let roots = own_arcs().map(|arc| (arc.tail, joined(self.to_target[arc.head], price)));
        before.update_from(network, &self.prices, Direction::Backward, roots.collect(), meter)?;

        let stays = |arc: &JobArc| {
            let is_short = |up_to: ByRoles, onward: ByRoles| {
                joined(joined(up_to, self.prices[arc.job as usize]), onward)[RoleSet::BOTH.index()]
                    < self.limit
            };
            let (up_to, onward) = (self.from_source[arc.tail], self.to_target[arc.head]);
            if arc.job as usize == job {
                is_short(up_to, onward)
            } else {
                is_short(after.lengths[arc.tail], onward)
                    || is_short(up_to, before.lengths[arc.head])
            }
        };
        meter.spend(20 * network.arcs.len() as u64);
        let arcs = network.arcs.iter().copied().filter(stays).collect();
        Some(Arc::new(Subnetwork {
            arcs,
            jobs: network.jobs.clone(),
            caps: network.caps.clone(),
            ..*network
        }))
    }
}
