//! One thread's run of the neighbourhood search.

use std::sync::Arc;

use anytime::search::{Arrange, Meter, accepts};
use fastrand::Rng;
use flowshop::subproblem::{MissingJob, Repair, ScheduleKind};
use minmax_path::search::{ArcId, Digraph};

use super::cooling::Cooling;
use crate::detour::{Detours, random_stretch};
use crate::params::neighbourhood as params;
use crate::scaled::{ScaledInstance, ScaledPlan};
use crate::search::{Incumbent, ReducedGraph, Round};

/// A plan in the arcs of the reduced graph.
#[derive(Clone, Default)]
struct Candidate {
    path: Vec<ArcId>,
    /// The job orders, as [`Repair`] takes them: a job is the number of its arc.
    orders: Vec<Vec<u32>>,
    makespan: u64,
}

pub(super) struct Run {
    pub(super) reduced: Arc<ReducedGraph>,
    repair: Repair,
    detours: Detours,
    current: Candidate,
    trial: Candidate,
    /// The best makespan that it knows of; it starts again from any plan that is better.
    known_makespan: u64,
    /// The most work that a path may have on all machines together.
    most_work: u64,
    /// For each arc, whether it is about to leave the schedule. All are false between steps.
    is_leaving: Vec<bool>,
    /// The trials that are left of a descent over paths. The solver for a single path can tune the
    /// schedule of a long line far beyond what a repair does, and a run that took worse plans would
    /// lose that at once. So after each such plan it first tries reroutings that only gain.
    descending_trials: usize,
    descending_trials_per_job: usize,
    cooling: Cooling,
    rng: Rng,
}

impl Run {
    /// Roughly the bytes of a run: a copy of the times, and as much again for the heads and tails.
    pub(super) fn bytes(graph: &Digraph) -> usize {
        let times = size_of::<u64>() * graph.weight_count() * (graph.arc_count() + 1);
        3 * times + graph.vertex_count() * Detours::BYTES_PER_VERTEX
    }

    /// A run for plans up to about the incumbent. The work so far sets the pace of the cooling.
    pub(super) fn new(round: &Round<'_>, seed: u64) -> Self {
        let Round { instance, reduced, upper_bound: makespan, work, .. } = *round;
        let graph = &reduced.graph;
        let most_work =
            makespan.saturating_mul(instance.machines() as u64).min(ticks::Table::MAX_TOTAL);
        Self {
            repair: instance.repair(graph, reduced.roles.kind(), most_work),
            detours: Detours::new(graph),
            current: Candidate::default(),
            trial: Candidate::default(),
            known_makespan: u64::MAX,
            most_work,
            is_leaving: vec![false; graph.arc_count()],
            descending_trials: 0,
            descending_trials_per_job: usize::from(round.has_long_line())
                * params::DESCENDING_TRIALS_PER_JOB,
            cooling: Cooling::new(work),
            rng: Rng::with_seed(seed),
            reduced: Arc::clone(reduced),
        }
    }

    /// Improves on the incumbent until it reaches `lower_bound` or the meter runs out.
    pub(super) fn improve(
        &mut self,
        instance: &ScaledInstance<'_>,
        lower_bound: u64,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let kind = self.reduced.roles.kind();
        if incumbent.makespan(kind) < self.known_makespan {
            self.start_from(instance, incumbent.best(kind));
        }
        if self.current.path.is_empty() {
            return;
        }
        let operations = (self.current.path.len() * instance.machines()) as u64;
        let totals = self.reduced.graph.totals(self.current.path.iter().copied());
        let work: u64 = totals[..instance.machines()].iter().sum();
        let mean_time = work as f64 / operations as f64;
        let (temperature, before) = (self.cooling.temperature() * mean_time, meter.used());
        while incumbent.makespan(kind) > lower_bound && meter.spend(200 + operations) {
            if !self.make_trial(instance, mean_time, meter) {
                continue;
            }
            if self.trial.makespan < incumbent.makespan(kind) {
                incumbent.offer(self.plan_of_trial(instance));
                self.descending_trials +=
                    usize::from(self.descending_trials > 0) * self.trial.path.len();
            }
            let temperature = if self.descending_trials > 0 { 0.0 } else { temperature };
            if accepts(self.trial.makespan, self.current.makespan, temperature, || self.rng.f64()) {
                std::mem::swap(&mut self.current, &mut self.trial);
            }
        }
        self.known_makespan = incumbent.makespan(kind);
        self.cooling.advance(meter.used() - before);
    }

    /// Destroys part of the current plan and repairs it. Returns false where it found no detour.
    fn make_trial(
        &mut self,
        instance: &ScaledInstance<'_>,
        mean_time: f64,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.trial.clone_from(&self.current);
        self.descending_trials = self.descending_trials.saturating_sub(1);
        let is_descending = self.descending_trials > 0;
        if !is_descending && self.rng.f32() >= params::REROUTING_SHARE {
            self.reschedule(meter);
            return true;
        }
        let Some(missing) = self.reroute(instance, meter) else { return false };
        self.complete(&missing, meter);
        // A new path competes with a schedule that is long since tuned, so a close one gets more tries.
        if !is_descending && self.trial.makespan as f64 <= self.current.makespan as f64 + mean_time
        {
            for _ in 0..params::TRIES_FOR_NEW_PATH {
                if !meter.running() {
                    break;
                }
                let kept = self.trial.clone();
                self.reschedule(meter);
                if self.trial.makespan > kept.makespan {
                    self.trial = kept;
                }
            }
        }
        true
    }

    /// Takes a few jobs out of the trial's schedule, and puts them back.
    fn reschedule(&mut self, meter: &mut Meter<'_>) {
        for _ in 0..self.rng.usize(params::REMOVED_JOBS) {
            self.is_leaving[self.trial.path[self.rng.usize(..self.trial.path.len())]] = true;
        }
        let mut missing = self.remove_leaving_jobs();
        self.rng.shuffle(&mut missing);
        self.complete(&missing, meter);
    }

    fn complete(&mut self, missing: &[MissingJob], meter: &mut Meter<'_>) {
        self.trial.makespan =
            self.repair.complete(&mut self.trial.orders, missing, &mut self.rng, meter);
    }

    /// Changes a stretch of the trial's path, and returns the new jobs with the places of the old.
    fn reroute(
        &mut self,
        instance: &ScaledInstance<'_>,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<MissingJob>> {
        let (path, rng) = (&mut self.trial.path, &mut self.rng);
        let stretch = random_stretch(path.len(), rng);
        let graph = &self.reduced.graph;
        let detour = self.reduced.detour(&mut self.detours, path, stretch.clone(), rng, meter)?;
        let old: Vec<ArcId> = path.splice(stretch, detour.iter().copied()).collect();
        let loads = &graph.totals(path.iter().copied())[..instance.machines()];
        if instance.rules().constrains_route() && !instance.admits(&instance.jobs_of(graph, path))
            || loads.iter().sum::<u64>() > self.most_work
            || loads.iter().any(|&load| load > self.current.makespan)
        {
            return None;
        }

        // An arc of both the stretch and the detour keeps its place.
        for &arc in &old {
            self.is_leaving[arc] = true;
        }
        let is_new = |&arc: &ArcId| !std::mem::take(&mut self.is_leaving[arc]);
        let mut new: Vec<ArcId> = detour.into_iter().filter(is_new).collect();
        rng.shuffle(&mut new);
        let removed = self.remove_leaving_jobs();
        let places = removed.iter().map(|job| job.near).cycle();
        let missing = |(arc, near): (ArcId, usize)| MissingJob { row: arc.0, near };
        Some(new.into_iter().zip(places).map(missing).collect())
    }

    /// Takes the leaving jobs out of the trial's orders, and returns them with their places.
    fn remove_leaving_jobs(&mut self) -> Vec<MissingJob> {
        let is_leaving = |row: u32| self.is_leaving[ArcId(row)];
        let jobs =
            self.trial.orders[0].iter().enumerate().map(|(near, &row)| MissingJob { row, near });
        let removed: Vec<MissingJob> = jobs.filter(|job| is_leaving(job.row)).collect();
        for order in &mut self.trial.orders {
            order.retain(|&row| !is_leaving(row));
        }
        for job in &removed {
            self.is_leaving[ArcId(job.row)] = false;
        }
        removed
    }

    /// Goes on from a plan, if its path lies in the reduced graph.
    fn start_from(&mut self, instance: &ScaledInstance<'_>, plan: &ScaledPlan) {
        let Some(path) = instance.follow(&self.reduced.graph, &plan.jobs) else { return };
        let count = match self.reduced.roles.kind() {
            ScheduleKind::Permutation => 1,
            ScheduleKind::NonPermutation => instance.machines(),
        };
        let rows = |order: &Vec<usize>| order.iter().map(|&place| path[place].0).collect();
        let orders = plan.orders.iter().cycle().take(count).map(rows).collect();
        self.descending_trials = self.descending_trials_per_job * path.len();
        self.current = Candidate { path, orders, makespan: plan.makespan };
    }

    fn plan_of_trial(&self, instance: &ScaledInstance<'_>) -> ScaledPlan {
        let Candidate { path, orders, makespan } = &self.trial;
        let mut places = Vec::from_iter(0..path.len());
        places.arrange_by_key(|&place| path[place]);
        let place_of = |&row: &u32| places[places.partition_point(|&place| path[place].0 < row)];
        let distinct =
            if orders.iter().all(|order| *order == orders[0]) { 1 } else { orders.len() };
        let orders =
            orders[..distinct].iter().map(|order| order.iter().map(place_of).collect()).collect();
        let jobs = instance.jobs_of(&self.reduced.graph, path);
        ScaledPlan { jobs, orders, makespan: *makespan }
    }
}
