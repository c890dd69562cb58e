//! The capped weights of a path, each in ticks of its own: its cost under a budget, and what it has in
//! common with each path that it must differ from.
//!
//! The path searches do not add up such a weight, but its *excesses*: what it takes to use an arc,
//! beyond the lightest way on from its tail. A path's excess is its weight less the least weight of
//! all. So a partial path whose excess is above the cap's *slack* is dropped at once, however far the
//! target is.

use std::borrow::Cow;

use minmax_path::search::{ArcId, Digraph, Direction, ShortestPathTree};
use ticks::{Scale, Table, Time};

use crate::Network;
use crate::overlap::{CappedWeight, Overlap};
use crate::rules::PlanRules;

pub(crate) struct ScaledCap<'a> {
    /// The weight of each arc of the network, never above the true one. An arc that alone is over the
    /// cap has more than `most`, and no say in the size of the tick.
    ticks: Cow<'a, [u64]>,
    /// The most that a path may weigh.
    pub(crate) most: u64,
    /// Whether a path's ticks can be within the cap while its true weight is not.
    pub(crate) is_rounded: bool,
}

impl<'a> ScaledCap<'a> {
    /// The budget, if there is one, and then each limit on an overlap.
    pub(super) fn all(network: &'a Network, rules: &PlanRules) -> Vec<Self> {
        let budget = network.costs().zip(rules.budget.and_then(|most| Time::new(most).ok()));
        let overlaps = rules.overlaps.iter().map(|overlap| Self::of_overlap(network, overlap));
        budget
            .map(|(costs, most)| Self::of_budget(costs, most))
            .into_iter()
            .chain(overlaps)
            .collect()
    }

    fn of_budget(costs: &'a Table, budget: Time) -> Self {
        let most = |costs: &Table| costs.scale().floor(budget).min(Table::MAX_TOTAL);
        if costs.rounding().is_none() {
            return Self { ticks: costs.ticks().into(), most: most(costs), is_rounded: false };
        }
        let is_within = |arc: usize| costs.time(arc, 0) <= budget.get();
        let finer = costs.rescaled(|arc, _| is_within(arc));
        let most = most(&finer);
        let ticks =
            (0..costs.rows()).map(|arc| if is_within(arc) { finer.row(arc)[0] } else { most + 1 });
        Self { ticks: ticks.collect(), most, is_rounded: finer.rounding().is_some() }
    }

    pub(crate) fn of_overlap(network: &Network, overlap: &Overlap) -> Self {
        let CappedWeight { weights, most: exact_most, is_work } = overlap.weighed(network);
        let within = || weights.iter().filter(|(_, weight)| **weight <= exact_most);
        let times = within().filter(|_| is_work).flat_map(|(&arc, _)| {
            let machines = 0..network.machines().len();
            machines.filter_map(move |machine| Time::new(network.time(arc, machine)).ok())
        });
        let scale = Scale::UNIT.refined(times, within().map(|(_, weight)| weight.to_f64()).sum());
        let most = exact_most.floor(scale).min(Table::MAX_TOTAL);
        let mut ticks = vec![0; network.arcs().len()];
        weights.keys().for_each(|&arc| ticks[arc] = most + 1);
        within().for_each(|(&arc, weight)| ticks[arc] = weight.floor(scale));
        let is_rounded = within().any(|(&arc, weight)| ticks[arc] != weight.ceil(scale));
        Self { ticks: ticks.into(), most, is_rounded }
    }

    /// The weight of an arc of the network.
    #[inline]
    pub(crate) fn weight(&self, arc: usize) -> u64 {
        self.ticks[arc]
    }

    /// The graph with the excess as one more weight, and without the arcs that no path within the cap
    /// uses; and the slack. There must be such a path, and no arc that alone is over the cap. `arc_of`
    /// takes an origin to the arc of the network.
    pub(super) fn added_to(
        &self,
        graph: &Digraph,
        arc_of: impl Fn(u32) -> usize,
    ) -> (Digraph, u64) {
        let weight = |arc| self.weight(arc_of(graph.origin(arc)));
        let [from_source, to_target] = [Direction::Forward, Direction::Backward]
            .map(|direction| ShortestPathTree::new(graph, direction, weight).distance);
        let known = graph.weight_count();
        let onward = |arc: ArcId| to_target[graph.head(arc)].saturating_add(weight(arc));
        let with_excess = graph.reweigh(known + 1, |arc, weights| {
            weights[..known].copy_from_slice(graph.weights(arc));
            weights[known] = onward(arc).saturating_sub(to_target[graph.tail(arc)]);
        });
        let within = with_excess
            .restrict(|arc| from_source[graph.tail(arc)].saturating_add(onward(arc)) <= self.most);
        (within, self.most - to_target[graph.source()])
    }
}

/// The excesses of an arc, in a graph whose last weights are those of so many caps.
#[inline(always)]
pub(crate) fn excesses(graph: &Digraph, arc: ArcId, caps: usize) -> &[u64] {
    &graph.weights(arc)[graph.weight_count() - caps..]
}
