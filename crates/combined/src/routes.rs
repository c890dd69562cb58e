//! The first routes that keep the rules: the cheapest, and the one with the least work.
//!
//! Without vias and caps each is one shortest path. With them, even one such route can be hard
//! to find, so this comes before every other search. It is left to the `minmax_path` solver, whose
//! answers hold for the true numbers.

use std::sync::Arc;

use anytime::search::Limits;
use anytime::{Status, Stop};
use minmax_path::{Objective, Outcome};
use ticks::{BigTime, Table, Time};

use crate::obstacle::{Obstacle, first_to_block};
use crate::overlap::Overlap;
use crate::params::routes as params;
use crate::rules::{PlanRules, exact_cost};
use crate::scaled::{ScaledCap, ScaledInstance};
use crate::{Network, Problem, paper};

type PathProblem<'a> = minmax_path::Problem<'a, usize, usize>;

/// Routes by the numbers of their arcs in the network.
pub(crate) struct Routes {
    pub(crate) least_work: Vec<usize>,
    /// No plan is below this, in the ticks of the instance.
    pub(crate) lower_bound: u64,
    /// It is there if there is a budget, and no limit on an overlap.
    pub(crate) cheapest: Option<Vec<usize>>,
}

/// Why there is no route to begin with.
pub(crate) enum NoRoute {
    /// There is none.
    Infeasible(Obstacle),
    /// A limit ended the search for one.
    Unknown(Stop),
}

/// The instance in the finest ticks that its good plans allow, with its first routes. A route that
/// is `known` to keep the rules stands in for those that the limits leave no time to find.
pub(crate) fn prepare<'a>(
    problem: &Problem<'a>,
    rules: &'a PlanRules,
    known: Option<&[usize]>,
    limits: &Limits,
) -> Result<(ScaledInstance<'a>, Routes), NoRoute> {
    if known.is_none() && layer_bytes(problem, rules) > limits.memory_limit() {
        return Err(NoRoute::Unknown(Stop::Memory));
    }
    let search = RouteSearch { problem, rules, known, limits };
    let costs = problem.network().costs().filter(|_| rules.budget.is_some());
    let cheapest = costs.map(|costs| search.cheapest(costs)).transpose()?;
    if rules.constrains_route() {
        let cheapest = cheapest.filter(|_| rules.overlaps.is_empty());
        let (least_work, total) = match &cheapest {
            _ if !rules.overlaps.is_empty() => (search.unlike_the_others()?, Time::default()),
            Some(cheapest) => {
                let within = search.least_work_within(&[], Some(cheapest));
                let found = within.as_ref().and_then(Outcome::path).map(|path| path.arcs());
                (found.unwrap_or(cheapest).to_vec(), Time::default())
            }
            None => search.least_work()?,
        };
        let instance = ScaledInstance::beside(problem, rules, &least_work);
        // Some machine has at least its share of the work. Rounded ticks may fall short of that.
        let lower_bound = match instance.table().rounding() {
            None => instance.table().scale().floor(total).div_ceil(instance.machines() as u64),
            Some(_) => 0,
        };
        return Ok((instance, Routes { least_work, lower_bound, cheapest }));
    }
    let instance = ScaledInstance::new(problem, rules);
    limits.charge(instance.graph().tree_work());
    let found = paper::least_work_path(&instance).ok_or_else(|| search.infeasible())?;
    let least_work = instance.arcs_of(&found.jobs);
    Ok((instance, Routes { least_work, lower_bound: found.lower_bound, cheapest }))
}

/// Roughly the bytes of the instance's copies of the network, of which each via makes one more.
fn layer_bytes(problem: &Problem<'_>, rules: &PlanRules) -> usize {
    let weights = problem.network().machines().len();
    let per_arc = params::BYTES_PER_COPIED_ARC + params::BYTES_PER_COPIED_WEIGHT * weights;
    let arcs = if rules.vias.is_empty() { 0 } else { problem.steps().count() };
    arcs.saturating_mul(rules.vias.len() + 1).saturating_mul(per_arc)
}

/// The cheapest route that a short search finds, given one that keeps the rules. Under a limit on an
/// overlap none is looked for.
pub(crate) fn cheapest(
    problem: &Problem<'_>,
    rules: &PlanRules,
    known: &[usize],
    limits: &Limits,
) -> Option<Vec<usize>> {
    RouteSearch { problem, rules, known: Some(known), limits }
        .cheapest(problem.network().costs().filter(|_| rules.overlaps.is_empty())?)
        .ok()
}

/// Whether a short search proves that no path keeps these bans and vias.
pub(crate) fn has_no_path(problem: &Problem<'_>, rules: &PlanRules, limits: &Limits) -> bool {
    let search = RouteSearch { problem, rules, known: None, limits };
    let outcome = search.run(problem.paths(), Objective::Sum, None, |_| true);
    outcome.is_some_and(|outcome| outcome.status() == Status::Infeasible)
}

struct RouteSearch<'a> {
    problem: &'a Problem<'a>,
    rules: &'a PlanRules,
    known: Option<&'a [usize]>,
    limits: &'a Limits,
}

impl RouteSearch<'_> {
    /// The route with the least work that a short search finds, and a lower bound on the work of any.
    fn least_work(&self) -> Result<(Vec<usize>, Time), NoRoute> {
        let has_path = |outcome: &Outcome<_, _>| outcome.path().is_some();
        let outcome = self.run(self.problem.paths(), Objective::Sum, self.known, has_path);
        // The bound of a proved route is the nearest float to its work, which may lie above that.
        let bound = outcome.as_ref().and_then(|it| Time::new(it.lower_bound().next_down()).ok());
        Ok((self.route_of(outcome.as_ref())?, bound.unwrap_or_default()))
    }

    /// The cheapest route, if it keeps to the budget.
    fn cheapest(&self, costs: &Table) -> Result<Vec<usize>, NoRoute> {
        let network = self.problem.network();
        let cost_of = |arcs: &[usize]| exact_cost(network, arcs.iter().copied());
        let is_within_budget = |outcome: &Outcome<_, _>| {
            outcome.path().is_some_and(|path| self.rules.affords(&cost_of(path.arcs())))
        };
        let outcome =
            self.run(self.trip_under(costs.clone()), Objective::Sum, self.known, is_within_budget);
        let arcs = self.route_of(outcome.as_ref())?;
        let (outcome, cost) = (outcome.expect("it has a route"), cost_of(&arcs));
        let is_least = outcome.status() == Status::Optimal;
        if self.rules.affords(&cost) {
            Ok(arcs)
        } else if is_least || self.rules.budget.is_some_and(|most| outcome.lower_bound() > most) {
            Err(NoRoute::Infeasible(Obstacle::Budget { least_cost: to_f64_above(&cost), is_least }))
        } else {
            Err(NoRoute::Unknown(outcome.stopped_by().unwrap_or(Stop::Work)))
        }
    }

    /// A route with little work that keeps the limits on its overlaps.
    ///
    /// The overlaps are rounded down for this search, so that no route is lost. Where its route is over
    /// a limit in truth, one more cap forbids the arcs that together are too much, and it searches again.
    fn unlike_the_others(&self) -> Result<Vec<usize>, NoRoute> {
        let (network, rules) = (self.problem.network(), self.rules);
        let cap_of = |overlap: &Overlap| FloatCap::new(network, overlap);
        let mut caps: Vec<FloatCap> = rules.overlaps.iter().map(cap_of).collect();
        loop {
            let outcome = self.least_work_within(&caps, self.known);
            let arcs = match self.route_of(outcome.as_ref()) {
                Err(NoRoute::Infeasible(_)) if !has_no_path(self.problem, rules, self.limits) => {
                    return Err(NoRoute::Infeasible(Obstacle::Overlap));
                }
                found => found?,
            };
            match rules.overlaps.iter().find_map(|it| it.weighed(network).too_much_of(&arcs)) {
                Some(arcs) => caps.push(cap_of(&Overlap { arcs, share: 1.0 })),
                None => return Ok(arcs),
            }
            if let Some(stop) = self.limits.stop() {
                return self.known.map(<[usize]>::to_vec).ok_or(NoRoute::Unknown(stop));
            }
        }
    }

    /// The least work within the budget and further caps, as far as a short search gets.
    fn least_work_within(
        &self,
        caps: &[FloatCap],
        start: Option<&[usize]>,
    ) -> Option<Outcome<usize, usize>> {
        let network = self.problem.network();
        let costs = network.costs().filter(|_| self.rules.budget.is_some());
        let row = |arc: usize| {
            let mut row = vec![work(network.table(), arc)];
            row.extend(costs.map(|costs| costs.time(arc, 0)));
            row.extend(caps.iter().map(|cap| cap.weights[arc]));
            row
        };
        let trip = self.trip_under(Table::from_rows((0..network.arcs().len()).map(row)).ok()?);
        let mut limits =
            (1..).zip(self.rules.budget.into_iter().chain(caps.iter().map(|cap| cap.most)));
        let trip = limits.try_fold(trip, |trip, (weight, most)| trip.cap(weight, most)).ok()?;
        self.run(trip, Objective::Constrained, start, |outcome| outcome.path().is_some())
    }

    /// The same trip with other weights.
    fn trip_under(&self, weights: Table) -> PathProblem<'static> {
        let network = self.problem.network();
        let weighted = minmax_path::Network::from_table(
            network.vertices().len(),
            network.arcs().map(|arc| [arc.from, arc.to]),
            network.is_directed(),
            |vertex| network.vertex(vertex).zone,
            Arc::new(weights),
        );
        weighted.problem(self.problem.source(), self.problem.target()).expect("both ends are in it")
    }

    /// Solves a trip under the bans and the vias, with ever more work until the outcome `will_do`
    /// or a limit is met. Returns `None` where the weights are so large that the sums could overflow.
    fn run(
        &self,
        mut trip: PathProblem<'_>,
        objective: Objective,
        start: Option<&[usize]>,
        will_do: impl Fn(&Outcome<usize, usize>) -> bool,
    ) -> Option<Outcome<usize, usize>> {
        let Self { problem, rules, limits, .. } = *self;
        if rules.has_bans() {
            trip = trip.avoid_vertices(|vertex| rules.avoids(vertex));
            trip = trip.avoid(|arc, _| rules.avoided_arcs.contains(&arc));
        }
        let trip = rules.vias.iter().try_fold(trip, |trip, &via| trip.via(via)).ok()?;
        let layered_arcs = (problem.network().arcs().len()
            * (1 + rules.vias.len()).min(params::MOST_LEGS_PAID)) as u64;
        let mut quota = params::FIRST_WORK + params::FIRST_WORK_PER_ARC * layered_arcs;
        loop {
            let options =
                minmax_path::Options::default().control(limits.nested(quota)).objective(objective);
            let outcome = match start {
                Some(start) => minmax_path::improve(&trip, start, &options).ok()?,
                None => minmax_path::solve(&trip, &options),
            };
            limits.charge(outcome.verdict().work);
            if outcome.stopped_by() != Some(Stop::Work)
                || limits.stop().is_some()
                || will_do(&outcome)
            {
                return Some(outcome);
            }
            quota = quota.saturating_mul(params::GROWTH);
        }
    }

    fn route_of(&self, outcome: Option<&Outcome<usize, usize>>) -> Result<Vec<usize>, NoRoute> {
        let outcome = outcome.ok_or(NoRoute::Unknown(Stop::Work))?;
        match outcome.path() {
            Some(path) => Ok(path.arcs().to_vec()),
            None if outcome.status() == Status::Infeasible => Err(self.infeasible()),
            None => Err(NoRoute::Unknown(outcome.stopped_by().unwrap_or(Stop::Work))),
        }
    }

    fn infeasible(&self) -> NoRoute {
        NoRoute::Infeasible(first_to_block(self.problem, self.rules, self.limits))
    }
}

/// A cap in whole numbers that floats hold exactly. Its weights are rounded down.
struct FloatCap {
    /// For each arc of the network.
    weights: Vec<f64>,
    most: f64,
}

impl FloatCap {
    fn new(network: &Network, overlap: &Overlap) -> Self {
        let cap = ScaledCap::of_overlap(network, overlap);
        let shift = (u64::BITS - cap.most.leading_zeros()).saturating_sub(params::OVERLAP_BITS);
        let most = cap.most >> shift;
        let weight = |arc: usize| match cap.weight(arc) {
            ticks if ticks > cap.most => most + 1,
            ticks => ticks >> shift,
        };
        Self {
            weights: (0..network.arcs().len()).map(|arc| weight(arc) as f64).collect(),
            most: most as f64,
        }
    }
}

/// An arc's time on all machines together.
fn work(times: &Table, arc: usize) -> f64 {
    match times.rounding() {
        None => times.scale().to_f64(times.row(arc).iter().sum()),
        Some(_) => (0..times.columns()).map(|machine| times.time(arc, machine)).sum(),
    }
}

/// The least `f64` that stands for a decimal of at least this value.
fn to_f64_above(value: &BigTime) -> f64 {
    let below = value.to_f64_below();
    if Time::new(below).is_ok_and(|time| *value == time.into()) { below } else { below.next_up() }
}
