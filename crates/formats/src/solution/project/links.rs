//! Why each task starts when it does: its links, and a constraint for what links cannot say.

use std::collections::HashMap;

use pathshop_model::flowshop::{Jobs, Operation, Schedule};
use pathshop_model::solution::Starts;

use super::activities::{Activity, Constraint, Plan, State};
use super::clock::{Clock, Tick};

/// A task waits for the start or the end of another, and then for a lag.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The place of the other task among the activities.
    pub(super) predecessor: usize,
    pub(super) is_from_start: bool,
    /// When the lag is over.
    pub(super) ready: Tick,
    /// The length of the lag on the clock, where it also runs through nights and weekends.
    pub(super) elapsed: Option<Tick>,
}

/// Links the activities, so that Project starts each just when the plan does.
pub(super) fn add(plan: &mut Plan, jobs: &Jobs, schedule: &Schedule) {
    let place = |(place, it): (usize, &Activity)| ((it.operation.job, it.operation.machine), place);
    let places = plan.activities.iter().enumerate().map(place).collect();
    let mut linker =
        Linker { activities: &mut plan.activities, places: &places, clock: plan.clock };
    linker.link_stages(jobs, schedule);
    for stage in 0..jobs.machines() {
        linker.link_crews(jobs, schedule, stage);
        if plan.solution.permutation {
            linker.link_order(schedule, stage);
        }
    }
    for group in 0..plan.groups.len() {
        let places = plan.groups[group].activities.clone();
        if schedule.rules().no_wait {
            wait_before_the_start(&mut plan.activities[places.clone()]);
        }
        for place in places.clone() {
            let job = plan.activities[place].operation.job;
            let release = if place == places.start { jobs.release(job) } else { 0.0 };
            settle(plan, place, plan.clock.tick(release));
        }
    }
    // In this order, an operation comes after all those whose end it waits for.
    for Operation { job, machine, .. } in
        (0..jobs.machines()).flat_map(|it| schedule.operations(it))
    {
        let place = places[&(job, machine)];
        plan.activities[place].is_milestone = is_milestone(&plan.activities, place);
    }
}

/// Whether an activity has no length, and is held back only by the very end of other work. Between two
/// spans of work it can then stand at the end of the first, as it does in the table. A lag or a constraint
/// would move it to the start of the second.
fn is_milestone(activities: &[Activity], place: usize) -> bool {
    let activity = &activities[place];
    let follows_at_once = |link: &Link| {
        let before = &activities[link.predecessor];
        !link.is_from_start
            && link.elapsed.is_none()
            && link.ready == before.span[1]
            && (before.work > 0 || before.is_milestone)
    };
    let mut holding = activity.links.iter().filter(|link| link.ready == activity.span[0]);
    let is_held_by_ends = activity.constraint.is_none() && holding.all(follows_at_once);
    activity.work == 0 && (activity.state == State::Finished || is_held_by_ends)
}

struct Linker<'a> {
    activities: &'a mut [Activity],
    /// The place of the activity of each job at each stage.
    places: &'a HashMap<(usize, usize), usize>,
    clock: &'a Clock,
}

impl Linker<'_> {
    /// Each operation of a job follows the one before, after the lag.
    fn link_stages(&mut self, jobs: &Jobs, schedule: &Schedule) {
        for before in 0..self.activities.len() {
            let Some(next) = self.next_of_the_job(before) else { continue };
            let Operation { job, machine, end, .. } = self.activities[before].operation;
            let (lag, calendar_lag) = (jobs.lag(job, machine), jobs.calendar_lag(job, machine));
            let over = if lag + calendar_lag > 0.0 {
                schedule.occupancy(job, machine).lag_end
            } else {
                end
            };
            let link = self.link(before, false, over);
            // Two tasks have one link at most, so of two lags the one that ends later stands for both.
            let is_elapsed =
                calendar_lag > 0.0 && (lag == 0.0 || link.ready > self.clock.tick(end + lag));
            let elapsed = is_elapsed.then(|| self.clock.elapsed(calendar_lag));
            self.activities[next].wait_for(Link { elapsed, ..link });
        }
    }

    /// Each operation of a crew follows the one before, after the setup. Under blocking, the crew is
    /// free only once the job before has started at its next stage.
    fn link_crews(&mut self, jobs: &Jobs, schedule: &Schedule, stage: usize) {
        let mut last_of_the_crew = HashMap::new();
        for Operation { job, crew, .. } in schedule.operations(stage) {
            let place = self.places[&(job, stage)];
            let Some(before) = last_of_the_crew.insert(crew, place) else { continue };
            let mut link = self.link(before, false, self.activities[before].operation.end);
            if let Some(next) = self.next_of_the_job(before).filter(|_| schedule.rules().blocking) {
                self.activities[place].wait_for(link);
                link = self.link(next, true, self.activities[next].operation.start);
            }
            if jobs.has_setups() {
                link.ready = self.clock.tick(schedule.occupancy(job, stage).setup_end);
            }
            self.activities[place].wait_for(link);
        }
    }

    /// With one order, an operation starts no sooner than the one before it, whichever crew does that.
    fn link_order(&mut self, schedule: &Schedule, stage: usize) {
        let open = Vec::from_iter(schedule.operations(stage).filter(|it| !it.is_recorded));
        for pair in open.windows(2).filter(|pair| pair[0].crew != pair[1].crew) {
            let [before, place] = [0, 1].map(|at| self.places[&(pair[at].job, stage)]);
            let link = self.link(before, true, pair[0].start);
            self.activities[place].wait_for(link);
        }
    }

    fn link(&self, predecessor: usize, is_from_start: bool, over: f64) -> Link {
        Link { predecessor, is_from_start, ready: self.clock.tick(over), elapsed: None }
    }

    fn next_of_the_job(&self, place: usize) -> Option<usize> {
        let job = self.activities[place].operation.job;
        Some(place + 1).filter(|&next| {
            self.activities.get(next).is_some_and(|activity| activity.operation.job == job)
        })
    }
}

impl Activity {
    /// Two tasks have one link at most, so the link that holds this one back for longer stays.
    fn wait_for(&mut self, link: Link) {
        match self.links.iter_mut().find(|known| known.predecessor == link.predecessor) {
            Some(known) if known.ready >= link.ready => {}
            Some(known) => *known = link,
            None => self.links.push(link),
        }
    }
}

/// A job that may not wait between its stages starts so late that each crew is free when it arrives.
/// So its first task also has the links of the later ones to other jobs, each with a lead.
fn wait_before_the_start(job: &mut [Activity]) {
    let Some((first, later)) = job.split_first_mut() else { return };
    for activity in later {
        let lead = activity.span[0] - first.span[0];
        // The first link is that to the job's own stage before.
        for link in activity.links[1..].iter().filter(|link| link.ready >= lead) {
            first.wait_for(Link { ready: link.ready - lead, ..*link });
        }
    }
}

/// Makes the links and the constraint of an activity give just its start.
fn settle(plan: &mut Plan, place: usize, release: Tick) {
    let activity = &mut plan.activities[place];
    let (start, is_assigned) = (activity.span[0], activity.is_assigned());
    let closures = &plan.closures[activity.operation.machine];
    let resumed = |tick: Tick| if is_assigned { closures.resumed(tick) } else { tick };
    // Recorded work may have broken a rule, and then the lag is as short as it really was.
    activity.links.iter_mut().for_each(|link| link.ready = link.ready.min(start));
    if activity.state != State::Open {
        return;
    }
    let latest = activity.links.iter_mut().max_by_key(|link| link.ready);
    let linked = resumed(latest.as_ref().map_or(0, |link| link.ready));
    let now = plan.now.filter(|&now| linked < now).unwrap_or(0);
    let mut not_before = release.max(now).min(start);
    if linked.max(resumed(not_before)) < start {
        match latest {
            // A wait that no rule explains becomes a lag, so that the task still moves with the others.
            Some(link) if plan.solution.rules.starts == Starts::Early => link.ready = start,
            _ => not_before = start,
        }
    }
    activity.constraint =
        (not_before > 0).then(|| Constraint::StartNoEarlierThan(resumed(not_before)));
}
