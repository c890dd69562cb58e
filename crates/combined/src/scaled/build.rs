//! From a problem and its rules to the instance in ticks.

use std::borrow::Cow;

use flowshop::subproblem::ScaledLine;
use minmax_path::search::{Digraph, VertexId, layered};

use super::{ScaledCap, ScaledInstance, job_on, precision};
use crate::rules::PlanRules;
use crate::{Problem, Step};

impl<'a> ScaledInstance<'a> {
    /// For rules without vias and caps.
    ///
    /// Where the network's times do not all fit one tick, it leaves out the jobs that no good plan
    /// uses, and sizes the tick by the others.
    pub(crate) fn new(problem: &Problem<'a>, rules: &'a PlanRules) -> Self {
        debug_assert!(!rules.constrains_route());
        let whole = Self::with_arcs(problem, rules, None);
        match whole.table().rounding().and_then(|_| precision::shortest_path(&whole)) {
            Some(path) => whole.sharpened(&path),
            None => whole,
        }
    }

    /// The same for any rules, given a route that keeps them. The instance has its jobs.
    pub(crate) fn beside(problem: &Problem<'a>, rules: &'a PlanRules, route: &[usize]) -> Self {
        let whole = Self::with_arcs(problem, rules, None);
        match whole.table().rounding().and_then(|_| whole.jobs_on(route)) {
            Some(path) => whole.sharpened(&path),
            None => whole,
        }
    }

    fn sharpened(self, path: &[super::JobId]) -> Self {
        let (problem, rules, useful) =
            (self.problem, self.rules, precision::useful_arcs(&self, path));
        drop(self);
        Self::with_arcs(&problem, rules, Some(useful))
    }

    /// The instance with these arcs of the network only, in ascending order, or with all.
    pub(crate) fn with_arcs(
        problem: &Problem<'a>,
        rules: &'a PlanRules,
        kept_arcs: Option<Vec<usize>>,
    ) -> Self {
        let network = problem.network();
        let jobs = match &kept_arcs {
            Some(arcs) => Cow::Owned(network.jobs(arcs)),
            None => Cow::Borrowed(network.all_jobs()),
        };
        let line = rules
            .has_line_rules(network)
            .then(|| ScaledLine::new(&jobs, rules.line.for_one_crew()));
        let caps = ScaledCap::all(network, rules);

        let is_banned = |step: Step| {
            rules.avoids(step.from)
                || rules.avoids(step.to)
                || rules.avoided_arcs.contains(&step.arc)
        };
        let is_open = |&step: &Step| {
            !(rules.has_bans() && is_banned(step))
                && caps.iter().all(|cap| cap.weight(step.arc) <= cap.most)
        };
        // A via where the trip already is, or a last one at the target, makes no leg.
        let stops = [&[problem.source()], &rules.vias[..], &[problem.target()]].concat();
        let mut stops: Vec<VertexId> = stops.into_iter().map(VertexId::new).collect();
        stops.dedup();
        let has_layers = stops.len() > 2;
        let (mut ends, mut job_of_origin, mut entered_places) =
            (Vec::new(), Vec::new(), Vec::new());
        for step in problem.steps().filter(is_open) {
            let Some(job) = job_on(kept_arcs.as_deref(), step.arc) else { continue };
            ends.push((VertexId::new(step.from), VertexId::new(step.to)));
            job_of_origin.push(job);
            entered_places.extend(has_layers.then_some(step.to as u32));
        }
        let times = |origin: usize| {
            let row = job_of_origin[origin].index();
            line.as_ref().map_or(jobs.table().row(row), |line| line.holds(row))
        };
        // A trip to its own source needs no arc, so a ban on that vertex takes one more, out of reach.
        let places = network.vertices().len();
        let target = if rules.avoids(problem.source()) { places } else { problem.target() };
        let trip = (stops[0], VertexId::new(target));
        let mut graph = Digraph::new(places + 1, trip, &ends, jobs.machines(), times);
        if has_layers {
            graph = layered(&graph, &stops).expect("a route keeps the vias");
        }

        let mut instance = Self {
            problem: *problem,
            rules,
            jobs,
            kept_arcs,
            line,
            graph,
            job_of_origin,
            entered_places,
            caps,
            slacks: Vec::new(),
        };
        for cap in &instance.caps {
            let arc_of = |origin: u32| instance.arc_of(instance.job_of_origin[origin as usize]);
            let (graph, slack) = cap.added_to(&instance.graph, arc_of);
            instance.graph = graph;
            instance.slacks.push(slack);
        }
        instance
    }
}
