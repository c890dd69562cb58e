//! A Lagrangian bound on the simple paths of a layered graph.
//!
//! Give each vertex of the network a penalty, which a walk pays on each visit to a copy. A simple path
//! pays each at most once, so the shortest walk, less the sum of all penalties, is a lower bound.
//! Branching alone would try the detours around a stretch that two legs share one by one; penalties
//! price them all at once. The subgradient method (Held, Wolfe and Crowder, 1974) raises the
//! penalties of the vertices that the shortest walk repeats, and lowers those of the ones it misses.

use anytime::search::Meter;
use foldhash::HashMap;

use super::Walks;
use super::copies::Copies;
use crate::graph::{AnyLength, ArcId, Direction, ShortestPathTree, VertexId, shortest_path};
use crate::lagrangian::{CuttingPlanes, Goal, Multipliers, whole_bound};
use crate::params::vias as params;

/// The multipliers of a branch, which its children start from.
#[derive(Clone)]
pub(super) struct Penalties {
    /// The multipliers of the weights.
    factors: Vec<f64>,
    /// The penalties of the network's vertices, where they are above zero.
    of_places: HashMap<VertexId, f64>,
    /// The share of the gap that a step aims to close.
    pace: f64,
}

/// Lower bounds on the simple paths of a graph.
pub(super) struct Bounds {
    pub(super) of_all: u64,
    /// For each arc, a bound on the paths through it.
    pub(super) through: Vec<u64>,
}

/// The lengths of one graph under some multipliers.
struct Priced<'a> {
    copies: &'a Copies<'a>,
    goal: &'a Goal,
    multipliers: Multipliers,
    /// The length of each arc without its penalty.
    lengths: Vec<f64>,
    /// The penalty of each group of copies.
    penalties: Vec<f64>,
}

impl Penalties {
    pub(super) fn new(goal: &Goal) -> Self {
        Self {
            factors: goal.even_factors(),
            of_places: HashMap::default(),
            pace: params::FIRST_PACE,
        }
    }

    /// The same for a child, whose best penalties lie further off again.
    pub(super) fn inherited(&self) -> Self {
        Self { pace: params::FIRST_PACE, ..self.clone() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.factors[..])
            + self.of_places.capacity() * size_of::<(VertexId, f64, u8)>()
    }

    /// Improves the multipliers in so many rounds, and offers the simple paths that turn up. Whatever
    /// the meter says, it then bounds the graph, and in a small one dives for a path.
    pub(super) fn tighten(
        &mut self,
        copies: &Copies<'_>,
        goal: &Goal,
        rounds: usize,
        walks: &mut dyn Walks,
        meter: &mut Meter<'_>,
    ) -> Bounds {
        let penalty = |place: &Option<VertexId>| self.of_places.get(place.as_ref()?).copied();
        let penalties = copies.places.iter().map(|place| penalty(place).unwrap_or(0.0)).collect();
        let mut priced = Priced::new(copies, goal, &self.factors, penalties);
        if goal.weight_count() > 1 && (rounds > 0 || !goal.caps.is_empty()) {
            self.factors = priced.best_factors(&self.factors, meter);
            priced = Priced::new(copies, goal, &self.factors, priced.penalties);
        }
        priced.ascend(rounds, &mut self.pace, walks, meter);
        let penalised = copies.places.iter().zip(&priced.penalties).filter(|(_, by)| **by > 0.0);
        self.of_places = penalised.filter_map(|(&place, &by)| Some((place?, by))).collect();
        priced.bounds(walks, meter)
    }
}

impl<'a> Priced<'a> {
    fn new(copies: &'a Copies<'a>, goal: &'a Goal, factors: &[f64], penalties: Vec<f64>) -> Self {
        let graph = copies.graph;
        let multipliers = Multipliers::new(goal, factors, Self::terms(copies));
        let lengths = graph.arcs().map(|arc| multipliers.length(graph.weights(arc))).collect();
        Self { copies, goal, multipliers, lengths, penalties }
    }

    /// The most additions in a bound: a length and a penalty for each arc to a vertex and on from it.
    fn terms(copies: &Copies<'_>) -> usize {
        4 * (copies.graph.vertex_count() + 1)
    }

    #[inline]
    fn length(&self, arc: ArcId) -> f64 {
        self.lengths[arc] + self.penalties[self.copies.entered(arc)]
    }

    /// What is added to a walk's length to make a bound. It allows for the rounding errors in the
    /// sum of the penalties here, and in their sum along the walk.
    fn constant(&self) -> f64 {
        let margin = 2.0 * Self::terms(self.copies) as f64 * f64::EPSILON;
        self.multipliers.constant - self.penalties.iter().sum::<f64>() * (1.0 + margin)
    }

    /// The best factors for the weights, beside the penalties as they are.
    fn best_factors(&self, start: &[f64], meter: &mut Meter<'_>) -> Vec<f64> {
        let (graph, counted) = (self.copies.graph, self.goal.offsets.len());
        let penalty = |arc| self.penalties[self.copies.entered(arc)];
        let mut cutting_planes = CuttingPlanes::new(self.goal, start.to_vec());
        cutting_planes.improve(u64::MAX, meter, &mut |multipliers, meter| {
            meter.spend(graph.tree_work());
            let length: AnyLength<'_> =
                &|arc| multipliers.length(graph.weights(arc)) + penalty(arc);
            let walk = shortest_path(graph, length).arcs?;
            // The factors of the totals that count sum to one.
            let paid = walk.iter().map(|&arc| penalty(arc)).sum::<f64>() as u64;
            let mut totals = graph.totals(walk);
            totals[..counted].iter_mut().for_each(|total| *total = total.saturating_add(paid));
            Some(totals)
        });
        cutting_planes.factors().to_vec()
    }

    /// Takes steps along a running mean of the subgradients, which zigzags less than they do, and
    /// ends at the best penalties that it met.
    fn ascend(
        &mut self,
        rounds: usize,
        pace: &mut f64,
        walks: &mut dyn Walks,
        meter: &mut Meter<'_>,
    ) {
        let graph = self.copies.graph;
        let (mut best_bound, mut best_penalties) = (f64::NEG_INFINITY, self.penalties.clone());
        let (mut direction, mut excess) = (vec![0.0; best_penalties.len()], Vec::<f64>::new());
        let mut failures = 0;
        for round in 0..rounds {
            if !meter.spend(graph.tree_work()) {
                break;
            }
            let Some(walk) = shortest_path(graph, &|arc| self.length(arc)).arcs else { break };
            let bound = self.constant() + walk.iter().map(|&arc| self.length(arc)).sum::<f64>();
            excess.clear();
            excess.resize(direction.len(), -1.0);
            walk.iter().for_each(|&arc| excess[self.copies.entered(arc)] += 1.0);
            if excess.iter().all(|&visits| visits <= 0.0) {
                self.offer(&walk, walks);
            }
            if bound > best_bound {
                (best_bound, failures) = (bound, 0);
                best_penalties.clone_from(&self.penalties);
            } else if failures == params::PATIENCE {
                (*pace, failures) = (*pace * params::SLOWING, 0);
            } else {
                failures += 1;
            }

            let memory = if round == 0 { 0.0 } else { params::MOMENTUM };
            let mut norm = 0.0;
            for ((own, &excess), &penalty) in direction.iter_mut().zip(&excess).zip(&self.penalties)
            {
                let excess = if penalty > 0.0 { excess } else { excess.max(0.0) };
                *own = memory * *own + (1.0 - memory) * excess;
                norm += if penalty > 0.0 || *own > 0.0 { *own * *own } else { 0.0 };
            }
            if norm == 0.0 || whole_bound(best_bound) >= walks.upper_bound() {
                break;
            }
            let in_sight = best_bound.max(0.0) * (1.0 + params::LARGEST_GAP) + 1.0;
            let step = *pace * (in_sight.min(walks.upper_bound() as f64) - bound) / norm.max(1.0);
            for (penalty, own) in self.penalties.iter_mut().zip(&direction) {
                *penalty = (*penalty + step * own).clamp(0.0, u64::MAX as f64);
            }
        }
        self.penalties = best_penalties;
    }

    fn bounds(&self, walks: &mut dyn Walks, meter: &mut Meter<'_>) -> Bounds {
        let (graph, constant) = (self.copies.graph, self.constant());
        let [from_source, to_target] = [Direction::Forward, Direction::Backward]
            .map(|direction| ShortestPathTree::new(graph, direction, |arc| self.length(arc)));
        meter.spend(2 * graph.tree_work());
        let of_all = whole_bound(constant + from_source.distance[graph.target()]);
        if let Some(walk) = from_source.path(graph).filter(|_| of_all < walks.upper_bound()) {
            let closed = params::CLOSED_IN_WALKS * (1.0 + from_source.distance[graph.target()]);
            let mut grace = params::GRACE;
            let best_walk = &mut |is_open: &[bool]| {
                if !meter.spend(graph.tree_work()) {
                    grace = grace.checked_sub(graph.tree_work())?;
                }
                let toll = |arc| if is_open[graph.head(arc)] { 0.0 } else { closed };
                shortest_path(graph, &|arc| self.length(arc) + toll(arc)).arcs
            };
            self.copies.dive(&walk, best_walk).iter().for_each(|path| self.offer(path, walks));
        }
        let through = |arc| {
            let rest = from_source.distance[graph.tail(arc)] + to_target.distance[graph.head(arc)];
            whole_bound(constant + (rest + self.length(arc)))
        };
        Bounds { of_all, through: graph.arcs().map(through).collect() }
    }

    fn offer(&self, path: &[ArcId], walks: &mut dyn Walks) {
        let value = self.goal.value(&self.copies.graph.totals(path.iter().copied()));
        if value.is_some_and(|value| value < walks.upper_bound()) {
            walks.offer(self.copies.graph, path);
        }
    }
}
