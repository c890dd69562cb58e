//! From the true weights to a search on ticks and back, for the objectives with one value.

use anytime::Stop;
use anytime::search::{Limits, Meter};
use ticks::BigTime;

use super::exact_proof;
use super::incumbent::{Figures, Incumbent};
use super::opening::Opening;
use super::vias::TrueWalks;
use crate::graph::Digraph;
use crate::lagrangian::{Goal, Relaxation};
use crate::numbers::{ScaledGraph, Ticks};
use crate::params::rounding as params;
use crate::search::{self, ExactSearch};
use crate::vias::{Branching, Layers, Negotiation};

/// One call of the solver.
pub(super) struct Solver<'a, 'b> {
    incumbent: &'b mut Incumbent<'a>,
    limits: &'b Limits,
    aim: Aim,
    /// Where the graph is one of layers, only a walk that is simple in the network counts.
    layers: Option<&'b Layers>,
    negotiation: Option<Negotiation<'b>>,
    /// The best value at the time when the tick was last chosen.
    tick_sized_for: Option<BigTime>,
}

/// When a call of the solver has done enough.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// With a proof, or within the caller's limit on the gap.
    Optimum,
    /// Within 1 + epsilon, by the approximation scheme.
    Within(f64),
    /// With a proof only. Its paths and bounds are not yet the caller's, who hears nothing of them.
    Subproblem,
}

impl Aim {
    /// Tells the caller how the search stands. The error says that the gap is small enough.
    pub(super) fn report(self, incumbent: &Incumbent<'_>, limits: &Limits) -> Result<(), Stop> {
        if matches!(self, Self::Subproblem) {
            return Ok(());
        }
        let Figures { value, bound } = incumbent.figures();
        limits.report(value, bound);
        let is_close = value.is_some_and(|value| limits.gap_reached(value, bound));
        if is_close && matches!(self, Self::Optimum) { Err(Stop::Gap) } else { Ok(()) }
    }
}

/// Why a search on ticks did not finish.
enum Interruption {
    Limit(Stop),
    /// The incumbent allows a finer tick.
    Rescale,
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Self {
        Self::Limit(stop)
    }
}

/// How a call of the solver ended.
pub(super) struct Ending {
    pub(super) stop: Option<Stop>,
    /// The tick that weights were rounded to, where the result still depends on that.
    pub(super) rounding: Option<f64>,
}

impl<'a, 'b> Solver<'a, 'b> {
    pub(super) fn new(incumbent: &'b mut Incumbent<'a>, aim: Aim, limits: &'b Limits) -> Self {
        Self { incumbent, limits, aim, layers: None, negotiation: None, tick_sized_for: None }
    }

    /// The same for a trip with vias, whose graph is derived from that of the layers.
    pub(super) fn through(self, layers: &'b Layers, negotiation: Negotiation<'b>) -> Self {
        Self { layers: Some(layers), negotiation: Some(negotiation), ..self }
    }

    /// Improves the incumbent until it is proved optimal, or within epsilon, or a limit is met.
    pub(super) fn run(mut self, prepared: &ScaledGraph) -> Ending {
        let mut scaled = prepared.clone();
        let is_coarse = |&cap: &u64| cap < params::FINE_ENOUGH;
        if scaled.rounding.is_some()
            && self.incumbent.criteria.goal(&scaled, 0).caps.iter().any(is_coarse)
        {
            scaled = self.rescale(&scaled);
        }
        let stop = loop {
            let result = match self.layers {
                Some(layers) => self.search_layers(&scaled, layers),
                None => self.search(&scaled),
            };
            match result {
                Ok(()) => break None,
                Err(Interruption::Limit(stop)) => break Some(stop),
                Err(Interruption::Rescale) => match self.limits.stop() {
                    Some(stop) => break Some(stop),
                    None => scaled = self.rescale(&scaled),
                },
            }
        };
        let is_settled =
            self.incumbent.is_proved() || stop.is_none() && self.incumbent.path.is_none();
        Ending {
            stop: stop.filter(|_| !is_settled),
            rounding: scaled.rounding.filter(|_| !is_settled),
        }
    }

    fn search(&mut self, scaled: &ScaledGraph) -> Result<(), Interruption> {
        let mut opening = Opening::new(scaled, self.incumbent, self.limits);
        if self.incumbent.is_proved() {
            return Ok(());
        }
        check_tick(self.incumbent, self.tick_sized_for.as_ref(), scaled)?;
        let (criteria, factors) = (self.incumbent.criteria, opening.factors.take());
        let goal = criteria.goal(scaled, 0);
        let graph = criteria.graph(&opening.corridor(self.incumbent, &goal, self.limits)?);
        let meter = &mut self.limits.meter(u64::MAX);
        if let Aim::Within(epsilon) = self.aim
            && self.approximate(scaled, &graph, epsilon, meter)?
        {
            return Ok(());
        }

        let relaxation = |goal: Goal| match &factors {
            Some(factors) => Relaxation::from_factors(goal, factors.clone()),
            None => Relaxation::new(goal),
        };
        let start = self.incumbent.in_ticks(scaled, &graph, &goal);
        let mut search = ExactSearch::new(graph.clone(), relaxation(goal), start);
        self.finish(&mut search, scaled, true, meter)?;
        let Some(best) = &search.best.path else { return Ok(()) };
        if self.incumbent.is_proved() {
            return Ok(());
        }

        assert!(scaled.rounding.is_some(), "exact ticks leave nothing open");
        if !self.incumbent.offer(best) {
            // The best path in ticks breaks a true cap. Each arc loses less than a tick, so one that
            // keeps lower caps keeps the true ones, and gives the exact pass a value to beat.
            let safe = criteria.goal(scaled, graph.vertex_count() as u64);
            let start = self.incumbent.in_ticks(scaled, &graph, &safe);
            let mut search = ExactSearch::new(graph.clone(), relaxation(safe), start);
            self.finish(&mut search, scaled, false, meter)?;
        }
        Ok(exact_proof::prove(self.incumbent, scaled, &graph, &search.relaxation, meter)?)
    }

    fn search_layers(&mut self, scaled: &ScaledGraph, layers: &Layers) -> Result<(), Interruption> {
        let criteria = self.incumbent.criteria;
        let goal = criteria.goal(scaled, 0);
        let mut branching = Branching::new(&criteria.graph(&scaled.graph), layers, Some(goal));
        let mut walks = TrueWalks::new(self.incumbent, scaled);
        loop {
            let before = self.limits.work();
            let go_on = branching.step(&mut walks, self.limits);
            let Some(lower_bound) = branching.lower_bound(&walks) else { break };
            if let Some(negotiation) = &mut self.negotiation {
                let quota =
                    if go_on == Err(Stop::Memory) { u64::MAX } else { self.limits.work() - before };
                walks.incumbent.negotiate(negotiation, &mut self.limits.meter(quota));
            }
            walks.incumbent.raise_lower_bound(lower_bound, scaled);
            self.aim.report(walks.incumbent, self.limits)?;
            go_on?;
            check_tick(walks.incumbent, self.tick_sized_for.as_ref(), scaled)?;
        }
        self.incumbent.set_proved();
        Ok(())
    }

    /// Runs the approximation scheme. Returns whether its guarantee holds for the true weights.
    fn approximate(
        &mut self,
        scaled: &ScaledGraph,
        graph: &Digraph,
        epsilon: f64,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        let reserve = if scaled.rounding.is_some() { params::EPSILON_RESERVE } else { 0.0 };
        let (best, stop) = search::abv(graph, epsilon * (1.0 - reserve), meter);
        self.incumbent.take(&best, scaled);
        stop.map_or(Ok(()), Err)?;
        let Figures { value, bound } = self.incumbent.figures();
        let is_within = |value: f64| {
            value.next_up() < (bound.next_down() * (1.0 + epsilon).next_down()).next_down()
        };
        Ok(scaled.rounding.is_none() || self.incumbent.is_proved() || value.is_none_or(is_within))
    }

    /// Takes steps until a search on ticks is finished. `is_relaxation` says whether its bounds
    /// hold for the true problem.
    fn finish(
        &mut self,
        search: &mut ExactSearch,
        scaled: &ScaledGraph,
        is_relaxation: bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), Interruption> {
        while !search.best.is_proved() {
            let fits = search.step(meter);
            if search.best.is_proved() && search.best.path.is_none() {
                break;
            } else if is_relaxation {
                self.incumbent.take(&search.best, scaled);
            } else if let Some(origins) = &search.best.path {
                self.incumbent.offer(origins);
            }
            let go_on = self.aim.report(self.incumbent, self.limits);
            if self.incumbent.is_proved() {
                break;
            }
            go_on?;
            meter.stop().or((!fits).then_some(Stop::Memory)).map_or(Ok(()), Err)?;
            check_tick(self.incumbent, self.tick_sized_for.as_ref(), scaled)?;
        }
        Ok(())
    }

    /// Drops the arcs that alone exceed the best value or a cap, and sizes the ticks by the rest.
    fn rescale(&mut self, scaled: &ScaledGraph) -> ScaledGraph {
        let Incumbent { weights, criteria, .. } = *self.incumbent;
        self.tick_sized_for = self.incumbent.value().cloned();
        let value = self.incumbent.value().map_or(f64::INFINITY, BigTime::to_f64);
        let counted = 0..criteria.weights[criteria.counted() - 1].end;
        let largest = counted.clone().map(|weight| (weight, value));
        let largest: Vec<_> =
            largest.chain(criteria.capped().map(|(weight, cap)| (weight, cap.get()))).collect();
        // Rounding to a float keeps the order, so a weight whose float is above a limit is truly so.
        let keep =
            |origin| largest.iter().all(|&(weight, limit)| weights.float(origin, weight) <= limit);
        let used: Vec<usize> = largest.iter().map(|&(weight, _)| weight).collect();
        let ticks = if counted.len() > 1 { Ticks::Shared } else { Ticks::Own(&used) };
        scaled.rescaled(weights, &keep, ticks, self.limits)
    }
}

/// Asks for a finer tick where the best value has few ticks, and is well below the one that the tick
/// was sized for.
fn check_tick(
    incumbent: &Incumbent<'_>,
    sized_for: Option<&BigTime>,
    scaled: &ScaledGraph,
) -> Result<(), Interruption> {
    let gains = |value: &BigTime| {
        value.floor(scaled.scales[0]) < params::FINE_ENOUGH
            && sized_for.is_none_or(|earlier| value.times(params::WORTH_RESCALING) < *earlier)
    };
    let is_coarse = scaled.rounding.is_some() && incumbent.value().is_some_and(gains);
    if is_coarse { Err(Interruption::Rescale) } else { Ok(()) }
}
