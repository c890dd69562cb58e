//! Reduced-cost fixing: deletes the arcs, roles and slots with which even the cheapest layout is too long.
//!
//! Near a proof this leaves a node one path, and each job one or two slots. Its children are then
//! few, and quick to solve.

use anytime::search::Meter;

use crate::chains::Grid;
use crate::job_table::JobTable;
use crate::network::JobArc;
use crate::node::{Node, Usage};
use crate::pricing::{ByRoles, Mix};
use crate::relaxation::{Workspace, pruning_limit};
use crate::roles::RoleSet;

/// The node without what a mix rules out below `upper_bound`; `None` where that is everything.
pub(crate) fn fix(
    mut node: Node,
    table: &JobTable,
    mix: &Mix,
    upper_bound: u64,
    workspace: &mut Workspace,
    meter: &mut Meter<'_>,
) -> Option<Node> {
    let (grid, network) = (Grid::new(&node, table), &*node.network);
    let is_in_time = workspace.price(grid, mix, meter).is_some()
        && workspace.update_to_target(network, meter).is_some();
    if !is_in_time {
        return Some(node);
    }
    let limit = pruning_limit(grid, upper_bound) - workspace.prices.constant;

    // For each job and set of its roles, the least length of the rest of a path that stays below the limit.
    let mut around = vec![[f64::INFINITY; 4]; table.jobs];
    let stays =
        |arc: &JobArc| note_ways_through(arc, workspace, limit, &mut around[arc.job as usize]);
    let arcs: Vec<JobArc> = network.arcs.iter().copied().filter(stays).collect();

    let (groups, mut decisions) = (node.groups(), node.decisions.clone());
    let (mut viable, mut work) = (vec![0; table.jobs * groups], 2000 + 60 * network.arcs.len());
    for (job, decision) in decisions.iter_mut().enumerate() {
        let is_possible = |roles: &RoleSet| around[job][roles.index()] < f64::INFINITY;
        if let Some(roles) =
            RoleSet::ALL.into_iter().filter(is_possible).reduce(|all, one| all | one)
        {
            decision.roles = roles;
            let slots = &mut viable[job * groups..][..groups];
            workspace.prices.viable_slots(grid, job, around[job], limit, slots);
            work += 30 + 3 * grid.width * (groups + (groups - 1) * grid.width);
        } else if decision.usage == Usage::Required {
            return None;
        } else {
            decision.usage = Usage::Banned;
        }
    }
    meter.spend(work as u64);

    node.decisions = decisions;
    for (cell, &slots) in viable.iter().enumerate() {
        let (job, group) = (cell / groups, cell % groups);
        if slots == 0 && node.decisions[job].usage == Usage::Required {
            return None;
        }
        node.restrict_slots(job, group, slots);
    }
    node.close_outer_slots();
    node.keep_only(arcs, |vertex| workspace.from_source.lengths[vertex][RoleSet::NONE.index()]);
    Some(node)
}

/// Lowers `around` by the paths through an arc that stay below `limit`, and says whether there are any.
fn note_ways_through(
    arc: &JobArc,
    workspace: &Workspace,
    limit: f64,
    around: &mut ByRoles,
) -> bool {
    let before = workspace.from_source.lengths[arc.tail];
    let after = workspace.to_target.lengths[arc.head];
    let (prices, mut is_useful) = (workspace.prices.of_arcs[arc.job as usize], false);
    for taken in RoleSet::ALL {
        let given_before = RoleSet::ALL.into_iter().filter(|given| !given.overlaps(taken));
        let lengths = given_before
            .map(|given| before[given.index()] + after[(RoleSet::BOTH - given - taken).index()]);
        let rest = lengths.fold(f64::INFINITY, f64::min);
        if rest + prices[taken.index()] < limit {
            around[taken.index()] = around[taken.index()].min(rest);
            is_useful = true;
        }
    }
    is_useful
}
