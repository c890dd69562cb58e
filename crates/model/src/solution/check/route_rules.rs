//! The vias, the bans, the cost and the budget of a path.

use std::collections::{HashMap, HashSet};

use bigdecimal::BigDecimal;

use super::exact::{Leeway, decimal, shown};
use super::totals::keeps_to;
use crate::solution::data::{Route, Solution};
use crate::solution::fault::{Fault, fail, require};
use crate::{Figure, Network};

/// `paths` holds the arcs of each of the solution's routes.
pub(super) fn check(
    network: &Network,
    solution: &Solution,
    paths: &[Vec<usize>],
) -> Result<(), Fault> {
    let avoided: HashSet<_> = solution.rules.avoid.iter().collect();
    for (route, arcs) in solution.routes().zip(paths) {
        vias(route, &solution.rules.via)?;
        if let Some(id) = route.vertices.iter().chain(&route.arcs).find(|id| avoided.contains(id)) {
            fail!(Avoid, "the path uses {id:?}");
        }
        cost(network, solution, arcs)?;
    }
    Ok(())
}

fn vias(route: &Route, vias: &[String]) -> Result<(), Fault> {
    let stops = route.vertices.iter().take_while(|_| !vias.is_empty());
    let (places, mut reached) = (stops.zip(0_usize..).collect::<HashMap<_, _>>(), 0);
    for (turn, via) in vias.iter().enumerate() {
        let Some(&place) = places.get(via) else { fail!(Via, "the path does not visit {via:?}") };
        require!(place >= reached, Via, "the path visits {via:?} before {:?}", vias[turn - 1]);
        reached = place;
    }
    Ok(())
}

fn cost(network: &Network, solution: &Solution, arcs: &[usize]) -> Result<(), Fault> {
    if solution.cost.or(solution.rules.budget).is_none() {
        return Ok(());
    }
    let is_priced = network.costs().is_some();
    require!(is_priced, Form, "the solution speaks of a cost, and no arc of the instance has one");
    let costs = arcs.iter().filter_map(|&arc| network.cost(arc));
    let exact: BigDecimal = costs.clone().map(decimal).sum();
    if let Some(budget) = solution.rules.budget {
        require!(
            keeps_to(&exact, budget),
            Budget,
            "the path costs {}, and the budget is {}",
            shown(&exact, budget),
            Figure(budget)
        );
    }
    if let Some(stated) = solution.cost {
        require!(
            Leeway::new(costs.clone(), None).accepts(stated, &exact, costs.sum()),
            Result,
            "the path costs {}, not {}",
            shown(&exact, stated),
            Figure(stated)
        );
    }
    Ok(())
}
