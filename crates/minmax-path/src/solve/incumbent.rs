//! An objective with one value on the true weights, and the best path for it so far.

use std::ops::Range;

use anytime::search::Meter;
use ticks::{BigTime, Time};

use crate::Objective;
use crate::graph::Digraph;
use crate::lagrangian::{BestPath, Goal};
use crate::numbers::{ScaledGraph, TrueWeights};
use crate::vias::Negotiation;

/// Every objective with one value is the largest of some criteria, with caps on the others. A
/// criterion is the total of one weight, or the sum of several.
pub(super) struct Criteria {
    /// The weights of each criterion. Those with a cap come last.
    pub(super) weights: Vec<Range<usize>>,
    pub(super) caps: Vec<Time>,
}

impl Criteria {
    pub(super) fn new(objective: Objective, caps: &[Option<Time>]) -> Self {
        let single = |weight: usize| weight..weight + 1;
        let (weights, caps) = match objective {
            Objective::Sum => (std::iter::once(0..caps.len()).collect(), Vec::new()),
            Objective::Constrained => {
                let capped = (0..caps.len()).filter(|&weight| caps[weight].is_some());
                let weights = std::iter::once(0).chain(capped).map(single).collect();
                (weights, caps.iter().flatten().copied().collect())
            }
            Objective::MinMax | Objective::Pareto => {
                ((0..caps.len()).map(single).collect(), Vec::new())
            }
        };
        Self { weights, caps }
    }

    /// How many criteria make up the value.
    pub(super) fn counted(&self) -> usize {
        self.weights.len() - self.caps.len()
    }

    /// Each cap with its weight.
    pub(super) fn capped(&self) -> impl Iterator<Item = (usize, Time)> {
        let capped = self.weights[self.counted()..].iter().map(|weights| weights.start);
        capped.zip(self.caps.iter().copied())
    }

    /// The value of a path with these criteria; `None` where it breaks a cap.
    pub(super) fn value(&self, mut criteria: impl Iterator<Item = BigTime>) -> Option<BigTime> {
        let value = criteria.by_ref().take(self.counted()).max();
        value.filter(|_| criteria.zip(&self.caps).all(|(total, &cap)| total <= cap.into()))
    }

    /// The objective in ticks, with the caps lowered by `margin`. Without a margin, every path that
    /// keeps the true caps keeps these.
    pub(super) fn goal(&self, scaled: &ScaledGraph, margin: u64) -> Goal {
        let in_ticks = |(weight, cap): (usize, Time)| scaled.scales[weight].floor(cap);
        let caps = self.capped().map(|cap| in_ticks(cap).saturating_sub(margin));
        Goal::min_max(self.counted()).with_caps(caps.collect())
    }

    /// The same arcs with the criteria as their weights.
    pub(super) fn graph(&self, graph: &Digraph) -> Digraph {
        if self.weights.iter().cloned().eq((0..graph.weight_count()).map(|k| k..k + 1)) {
            return graph.clone();
        }
        graph.reweigh(self.weights.len(), |arc, criteria| {
            for (criterion, weights) in criteria.iter_mut().zip(&self.weights) {
                *criterion = graph.weights(arc)[weights.clone()].iter().sum();
            }
        })
    }
}

/// A path that keeps the true caps.
#[derive(Clone)]
pub(super) struct TruePath {
    /// The origins of its arcs.
    pub(super) origins: Vec<u32>,
    pub(super) totals: Vec<BigTime>,
    pub(super) value: BigTime,
}

/// The best path so far and the lower bound, both for the true weights.
pub(super) struct Incumbent<'a> {
    pub(super) weights: &'a TrueWeights<'a>,
    pub(super) criteria: &'a Criteria,
    pub(super) path: Option<TruePath>,
    /// It holds for every path that is better than the best.
    lower_bound: BigTime,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(weights: &'a TrueWeights<'a>, criteria: &'a Criteria) -> Self {
        Self { weights, criteria, path: None, lower_bound: BigTime::default() }
    }

    /// The same path, as the one to beat in a search of some other paths.
    pub(super) fn without_bound(&self) -> Self {
        Self { path: self.path.clone(), ..Self::new(self.weights, self.criteria) }
    }

    /// The lower bound in ticks.
    pub(super) fn lower_bound(&self, scaled: &ScaledGraph) -> u64 {
        self.lower_bound.floor(scaled.scales[0])
    }

    pub(super) fn value(&self) -> Option<&BigTime> {
        self.path.as_ref().map(|path| &path.value)
    }

    /// Keeps a path, given by its origins, if it is better. Returns whether it keeps the caps.
    pub(super) fn offer(&mut self, origins: &[u32]) -> bool {
        if self.path.as_ref().is_some_and(|best| best.origins == origins) {
            return true;
        }
        let totals = self.weights.totals(origins);
        let criteria =
            self.criteria.weights.iter().map(|weights| totals[weights.clone()].iter().sum());
        let Some(value) = self.criteria.value(criteria) else { return false };
        if self.value().is_none_or(|best| value < *best) {
            self.path = Some(TruePath { origins: origins.to_vec(), totals, value });
        }
        true
    }

    /// Without a path so far, lets a negotiation go on, and takes the path that it finds.
    pub(super) fn negotiate(&mut self, negotiation: &mut Negotiation<'_>, meter: &mut Meter<'_>) {
        if self.path.is_none()
            && let Some(origins) = negotiation.advance(meter)
        {
            self.offer(&origins);
        }
    }

    /// Takes a lower bound in ticks.
    pub(super) fn raise_lower_bound(&mut self, ticks: u64, scaled: &ScaledGraph) {
        let bound = BigTime::from_ticks(ticks, scaled.scales[0]);
        if bound > self.lower_bound {
            self.lower_bound = bound;
        }
    }

    /// Takes the path and the bound of a search on ticks.
    pub(super) fn take(&mut self, best: &BestPath, scaled: &ScaledGraph) {
        if let Some(origins) = &best.path {
            self.offer(origins);
        }
        self.raise_lower_bound(best.lower_bound, scaled);
    }

    /// Takes note that there is no better path.
    pub(super) fn set_proved(&mut self) {
        self.lower_bound = self.value().cloned().unwrap_or_default();
    }

    pub(super) fn is_proved(&self) -> bool {
        self.value().is_some_and(|value| self.lower_bound >= *value)
    }

    /// Every better path has fewer ticks than this.
    pub(super) fn upper_bound(&self, scaled: &ScaledGraph) -> Option<u64> {
        self.value().map(|value| value.ceil(scaled.scales[0]))
    }

    /// Where a search on ticks starts from.
    pub(super) fn in_ticks(&self, scaled: &ScaledGraph, graph: &Digraph, goal: &Goal) -> BestPath {
        let Some(upper_bound) = self.upper_bound(scaled) else { return BestPath::new(graph, goal) };
        let path = self.path.as_ref().map(|path| path.origins.clone());
        BestPath { path, ..BestPath::below(upper_bound) }
    }

    pub(super) fn figures(&self) -> Figures {
        let bound = match self.value() {
            Some(value) => self.lower_bound.as_bound_for(value),
            None => self.lower_bound.to_f64_below(),
        };
        Figures { value: self.value().map(BigTime::to_f64), bound }
    }
}

/// The value and the bound as floats, which are equal only where the path is proved optimal.
pub(super) struct Figures {
    pub(super) value: Option<f64>,
    pub(super) bound: f64,
}
