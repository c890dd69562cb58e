//! What a plan must keep to, beside the data of its jobs.

use std::collections::HashSet;

use anytime::search::Meter;
use flowshop::subproblem::ScaledLine;
use ticks::{BigTime, Time};

use crate::overlap::Overlap;
use crate::{Error, Network, Plan, Problem};

/// The rules of the line and of the route. Vertices and arcs go by their numbers in the network.
#[derive(Clone, Debug, Default)]
pub(crate) struct PlanRules {
    pub(crate) line: flowshop::Rules,
    pub(crate) budget: Option<f64>,
    pub(crate) overlaps: Vec<Overlap>,
    pub(crate) vias: Vec<usize>,
    pub(crate) avoided_vertices: HashSet<usize>,
    pub(crate) avoided_arcs: HashSet<usize>,
}

impl PlanRules {
    /// Whether the line is other than the paper's, by these rules or by the data of the jobs.
    pub(crate) fn has_line_rules(&self, network: &Network) -> bool {
        self.line.for_one_crew().ask_for_one_order(network.all_jobs())
    }

    /// Whether a rule looks at the path as a whole. A ban does not: it only takes arcs away.
    pub(crate) fn constrains_route(&self) -> bool {
        self.budget.is_some() || !self.overlaps.is_empty() || !self.vias.is_empty()
    }

    pub(crate) fn has_bans(&self) -> bool {
        !self.avoided_vertices.is_empty() || !self.avoided_arcs.is_empty()
    }

    pub(crate) fn avoids(&self, vertex: usize) -> bool {
        self.avoided_vertices.contains(&vertex)
    }

    /// Whether a path of this cost keeps to the budget.
    pub(crate) fn affords(&self, cost: &BigTime) -> bool {
        self.budget.is_none_or(|budget| Time::new(budget).is_ok_and(|most| *cost <= most.into()))
    }

    /// Refuses rules that do not fit the network.
    pub(crate) fn vet(&self, problem: &Problem<'_>) -> Result<(), Error> {
        let network = problem.network();
        let vertices = self.vias.iter().chain(&self.avoided_vertices);
        let arcs = self.overlaps.iter().flat_map(|overlap| &overlap.arcs).chain(&self.avoided_arcs);
        let largest = [
            ("vertex", vertices.max(), network.vertices().len()),
            ("arc", arcs.max(), network.arcs().len()),
        ];
        for (kind, number, count) in largest {
            if let Some(&number) = number.filter(|&&number| number >= count) {
                return Err(Error::NoSuchNumber { kind, number, count });
            }
        }
        if !self.vias.is_empty() {
            self.vias.iter().try_fold(problem.paths(), |trip, &via| trip.via(via))?;
        }
        if let Some(overlap) = self.overlaps.iter().find(|it| !(0.0..=1.0).contains(&it.share)) {
            return Err(Error::Overlap(overlap.share));
        }
        match self.budget {
            Some(budget) if Time::new(budget).is_err() => Err(Error::Budget(budget)),
            Some(_) if network.costs().is_none() => Err(Error::NoCosts),
            _ => Ok(()),
        }
    }

    /// Refuses setups for which going through a third family is quicker, since the exact search may
    /// then fail to finish its proof. Where a limit ends the check, it ends the search too.
    pub(crate) fn vet_setups(&self, network: &Network, meter: &mut Meter<'_>) -> Result<(), Error> {
        let jobs = network.all_jobs();
        if !jobs.has_setups() {
            return Ok(());
        }
        match ScaledLine::new(jobs, self.line).shortcut(meter) {
            Ok(Some(shortcut)) => Err(Error::SetupShortcut {
                machine: network.machines()[shortcut.machine].clone(),
                families: [shortcut.from, shortcut.via, shortcut.to]
                    .map(|family| network.family_name(family).to_owned()),
            }),
            Ok(None) | Err(_) => Ok(()),
        }
    }

    /// Refuses the first rule that lies outside the paper's problem, for an algorithm whose
    /// guarantee holds only there.
    pub(crate) fn refuse_for(
        &self,
        algorithm: &'static str,
        objective: flowshop::Objective,
        network: &Network,
    ) -> Result<(), Error> {
        let rule = self.line.first_beyond_the_classical_shop(network.all_jobs(), objective);
        let rule = rule.or(self.budget.map(|_| "a budget")).or(self.vias.first().map(|_| "vias"));
        match rule.or(self.overlaps.first().map(|_| "a limit on the overlap")) {
            Some(rule) => Err(Error::RuleNotCovered { algorithm, rule }),
            None => Ok(()),
        }
    }

    /// How a plan's path breaks a rule of the route, if it does.
    pub(crate) fn breach(&self, network: &Network, plan: &Plan) -> Option<&'static str> {
        let (vertices, arcs) = (plan.vertices(), plan.arcs());
        let mut vias = self.vias.clone();
        vias.dedup();
        let mut ahead = vertices.iter();
        if vertices.iter().any(|&vertex| self.avoids(vertex))
            || arcs.iter().any(|arc| self.avoided_arcs.contains(arc))
        {
            Some("uses what it must avoid")
        } else if !vias.iter().all(|via| ahead.any(|vertex| vertex == via)) {
            Some("misses a via")
        } else if !holds_recorded_work(network, arcs) {
            Some("leaves out an arc that has recorded work")
        } else {
            self.broken_cap(network, arcs)
        }
    }

    /// How a path is over the budget or a limit on an overlap, if it is, in the true numbers.
    pub(crate) fn broken_cap(&self, network: &Network, arcs: &[usize]) -> Option<&'static str> {
        if self.budget.is_some() && !self.affords(&exact_cost(network, arcs.iter().copied())) {
            return Some("is over the budget");
        }
        let is_too_alike =
            self.overlaps.iter().any(|it| it.weighed(network).too_much_of(arcs).is_some());
        is_too_alike.then_some("has too much in common with a path that it must differ from")
    }
}

fn holds_recorded_work(network: &Network, arcs: &[usize]) -> bool {
    let records = network.all_jobs().records();
    let arcs: HashSet<usize> = arcs.iter().copied().filter(|_| !records.is_empty()).collect();
    records.iter().all(|record| arcs.contains(&record.job))
}

/// The cost of some arcs as an exact decimal; zero where the network has no costs.
pub(crate) fn exact_cost(network: &Network, arcs: impl Iterator<Item = usize>) -> BigTime {
    network
        .costs()
        .map_or_else(BigTime::default, |costs| arcs.map(|arc| costs.big_time(arc, 0)).sum())
}
