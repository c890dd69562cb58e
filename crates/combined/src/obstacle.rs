//! Why there is no plan.

use anytime::search::Limits;

use crate::Problem;
use crate::routes::has_no_path;
use crate::rules::PlanRules;

/// The rule that leaves no plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Obstacle {
    /// No path leads from the source to the target, even without rules.
    NoPath,
    /// Every path uses a vertex or an arc that it must avoid.
    Avoid,
    /// No path that keeps the bans visits this via after the earlier ones, and no vertex twice.
    Via {
        /// The number of the vertex.
        vertex: usize,
    },
    /// No path that keeps the other rules holds every arc that has recorded work.
    Progress,
    /// Every path that keeps the other rules is over the budget.
    Budget {
        /// The cost of the cheapest such path that was found. As a budget, it admits that path.
        least_cost: f64,
        /// Whether it is proved that none is cheaper.
        is_least: bool,
    },
    /// Every path that keeps the other rules is over a limit on an [overlap](crate::Options::overlap).
    Overlap,
}

/// Given that no path keeps the bans and the vias, finds the first of those rules that leaves none.
pub(crate) fn first_to_block(
    problem: &Problem<'_>,
    rules: &PlanRules,
    limits: &Limits,
) -> Obstacle {
    let mut so_far = PlanRules::default();
    if !rules.has_bans() && rules.vias.is_empty() || has_no_path(problem, &so_far, limits) {
        return Obstacle::NoPath;
    }
    so_far.avoided_vertices.clone_from(&rules.avoided_vertices);
    so_far.avoided_arcs.clone_from(&rules.avoided_arcs);
    if rules.vias.is_empty() || rules.has_bans() && has_no_path(problem, &so_far, limits) {
        return Obstacle::Avoid;
    }
    // Each via only takes paths away, so a bisection finds it. The first `blocked` vias leave no path.
    let (mut open, mut blocked) = (0, rules.vias.len());
    while open + 1 < blocked {
        let middle = open.midpoint(blocked);
        so_far.vias = rules.vias[..middle].to_vec();
        *(if has_no_path(problem, &so_far, limits) { &mut blocked } else { &mut open }) = middle;
    }
    Obstacle::Via { vertex: rules.vias[blocked - 1] }
}
