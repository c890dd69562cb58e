//! The flow shop solver on the path of the incumbent, and on paths near it.
//!
//! The neighbourhood search spreads its work over many paths and has only simple moves. This gives
//! the one path that matters most the beam search and the exact searches of `flowshop` too. It
//! proves nothing about other paths.
//!
//! On a long line with rules, those searches are far better than the simple moves. There this search
//! leads: it stays on a path until it has had a fair run, even if the incumbent has moved on. Once the
//! incumbent's path is settled, it tries paths that differ from it by a detour.

use std::collections::HashMap;

use anytime::search::{Arrange, Meter, Task};
use fastrand::Rng;

use super::subproblem::PathSubproblem;
use super::{Demand, Incumbent, Round, Search};
use crate::detour::{Detours, random_stretch};
use crate::params::best_path as params;
use crate::scaled::{JobId, ScaledPlan};

pub(super) struct BestPathSearch {
    subproblem: Option<PathSubproblem>,
    /// A makespan that it has proved optimal for the incumbent's path, or given up on.
    settled: Option<u64>,
    /// All its work, and the part that came before the present subproblem.
    work: u64,
    work_before: u64,
    /// The work that it last took to settle the incumbent's path.
    settling_work: Option<u64>,
    memory: usize,
}

impl BestPathSearch {
    pub(super) fn new(memory: usize) -> Self {
        Self {
            subproblem: None,
            settled: None,
            work: 0,
            work_before: 0,
            settling_work: None,
            memory,
        }
    }

    fn run(
        &mut self,
        round: Round<'_>,
        rng: &mut Rng,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let (kind, leads) = (round.kind, round.has_long_line());
        let (work, used) = (self.work, meter.used());
        while meter.running() && (leads || self.settled != Some(incumbent.makespan(kind))) {
            let best = incumbent.best(kind);
            let fair_run = params::fair_run(self.work_before, self.settling_work);
            let has_had_its_run = !leads || self.work - self.work_before >= fair_run;
            self.subproblem.take_if(|old| has_had_its_run && old.jobs() != best.jobs);
            if self.subproblem.is_none() {
                self.work_before = self.work;
                self.subproblem = self.next_subproblem(round, best, rng, meter);
            }
            let is_over = self.subproblem.as_mut().is_some_and(|subproblem| {
                let makespan = incumbent.makespan(kind);
                subproblem.lower_bound(kind) >= makespan
                    || !subproblem.advance(makespan, incumbent, std::slice::from_mut(meter))
            });
            self.work = work + meter.used() - used;
            let over = self.subproblem.take_if(|_| is_over);
            if over.is_some_and(|over| over.jobs() == incumbent.best(kind).jobs) {
                self.settled = Some(incumbent.makespan(kind));
                self.settling_work = Some(self.work - self.work_before);
            }
        }
    }

    /// The flow shop of the best plan's path, or of a path near it once that one is settled.
    fn next_subproblem(
        &self,
        round: Round<'_>,
        best: &ScaledPlan,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Option<PathSubproblem> {
        let Round { instance, kind, .. } = round;
        if self.settled != Some(best.makespan) {
            return Some(PathSubproblem::improving(instance, best, kind, self.memory, meter));
        }
        let jobs = path_nearby(round, best, rng, meter)?;
        let start = instance.path_shop(&jobs).incumbent(&[order_like(best, &jobs)], best.makespan);
        Some(PathSubproblem::below(instance, jobs, kind, start, self.memory, meter))
    }
}

/// The jobs of a path that keeps the rules and differs from that of a plan by one detour.
fn path_nearby(
    Round { instance, reduced, .. }: Round<'_>,
    plan: &ScaledPlan,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Option<Vec<JobId>> {
    let graph = &reduced.graph;
    meter.spend(graph.tree_work());
    let mut path = instance.follow(graph, &plan.jobs)?;
    let stretch = random_stretch(path.len(), rng);
    let detour = reduced.detour(&mut Detours::new(graph), &path, stretch.clone(), rng, meter)?;
    path.splice(stretch, detour);
    Some(instance.jobs_of(graph, &path)).filter(|jobs| instance.admits(jobs))
}

/// The places of some jobs, in the order that they have in a plan. Those that it lacks come last.
fn order_like(plan: &ScaledPlan, jobs: &[JobId]) -> Vec<usize> {
    let ranks: HashMap<JobId, usize> =
        plan.orders[0].iter().enumerate().map(|(rank, &place)| (plan.jobs[place], rank)).collect();
    let mut order = Vec::from_iter(0..jobs.len());
    order.arrange_by_key(|&place| ranks.get(&jobs[place]).copied().unwrap_or(usize::MAX));
    order
}

impl Search for BestPathSearch {
    fn demand(&self, round: &Round<'_>) -> Demand {
        let share = if round.is_one_path_left {
            0.0
        } else if round.has_long_line() {
            params::LEADING_SHARE
        } else if round.work >= params::WORK_BEFORE_START && self.settled != Some(round.upper_bound)
        {
            params::SHARE
        } else {
            0.0
        };
        Demand { share, most_threads: 1 }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        _: usize,
        seeds: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        let mut rng = Rng::with_seed(seeds.get_seed() ^ round.work);
        vec![Box::new(move |incumbent, meter| self.run(round, &mut rng, incumbent, meter))]
    }
}
