//! The shop as tasks with windows, and the rules that narrow those windows.

use std::ops::Range;

use anytime::search::{Arrange, Meter};
use shop_model::general::{GeneralShop, Sequence};

use super::energy::Energy;

/// The earliest and the latest start of a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
    pub(super) earliest: i32,
    pub(super) latest: i32,
}

/// An open operation of a job that can be late, or the recorded work that a crew has to finish.
#[derive(Clone, Copy)]
struct Task {
    stage: usize,
    job: Option<usize>,
    /// The job's next task, and the least distance between their starts.
    next: Option<(usize, i32)>,
}

pub(super) struct Relaxation {
    /// The ticks in one unit. Times are rounded down to whole units, which keeps every schedule valid.
    unit: u64,
    /// Stage after stage.
    tasks: Vec<Task>,
    times: Vec<i32>,
    stages: Vec<Range<usize>>,
    /// The stages whose windows have changed since they were last looked at.
    is_stale: Vec<bool>,
    energy: Energy,
}

impl Relaxation {
    /// The relaxation for targets up to this one, and its windows.
    pub(super) fn new(shop: &GeneralShop, target: u128) -> (Self, Vec<Window>) {
        let counted = || (0..shop.jobs()).filter(|&job| shop.weight(job) > 0);
        let crews = &shop.outset().crews;
        let lengths = counted().map(|job| {
            (0..shop.stages())
                .map(|stage| shop.time(job, stage) + shop.lag(job, stage))
                .sum::<u64>()
                + shop.release(job)
        });
        let latest = counted()
            .map(|job| deadline(shop, job, target))
            .chain(lengths)
            .chain(crews.iter().map(|crew| crew.free))
            .max();
        // The energy of all tasks of a stage must fit in a lane.
        let energy = u128::from(latest.unwrap_or(0)) * (2 * shop.jobs() + crews.len() + 2) as u128;
        let unit = (energy >> 30) as u64 + 1;
        let scaled = |ticks: u64| (ticks / unit) as i32;
        let (mut tasks, mut times, mut windows, mut stages) =
            (Vec::<Task>::new(), Vec::new(), Vec::new(), Vec::new());
        let mut last_tasks: Vec<Option<usize>> = vec![None; shop.jobs()];
        for stage in 0..shop.stages() {
            let first = tasks.len();
            for crew in crews[shop.crews(stage)].iter().filter(|crew| crew.free > 0) {
                tasks.push(Task { stage, job: None, next: None });
                times.push(scaled(crew.free));
                windows.push(Window { earliest: 0, latest: 0 });
            }
            for job in counted().filter(|&job| shop.is_open(job, stage)) {
                if let Some(before) = last_tasks[job].replace(tasks.len()) {
                    let from = tasks[before].stage;
                    tasks[before].next =
                        Some((tasks.len(), scaled(shop.time(job, from) + shop.lag(job, from))));
                }
                tasks.push(Task { stage, job: Some(job), next: None });
                times.push(scaled(shop.time(job, stage)));
                windows.push(Window { earliest: scaled(shop.release(job)), latest: i32::MAX });
            }
            stages.push(first..tasks.len());
        }
        let is_stale = vec![true; stages.len()];
        let mut relaxation =
            Self { unit, tasks, times, stages, is_stale, energy: Energy::default() };
        relaxation.set_deadlines(shop, target, &mut windows);
        (relaxation, windows)
    }

    /// Makes every job end in time for a target.
    pub(super) fn set_deadlines(
        &mut self,
        shop: &GeneralShop,
        target: u128,
        windows: &mut [Window],
    ) {
        for ((task, time), window) in self.tasks.iter().zip(&self.times).zip(windows) {
            if let Some(job) = task.job {
                window.latest =
                    window.latest.min((deadline(shop, job, target) / self.unit) as i32 - time);
            }
        }
        self.is_stale.fill(true);
    }

    /// Notes that the caller has narrowed a task's window.
    pub(super) fn touch(&mut self, task: usize) {
        self.is_stale[self.tasks[task].stage] = true;
    }

    /// Narrows the windows until nothing changes. Returns whether none has become empty.
    ///
    /// It may stop early where the meter says so, since wider windows are still right.
    pub(super) fn narrow(
        &mut self,
        shop: &GeneralShop,
        windows: &mut [Window],
        meter: &mut Meter<'_>,
    ) -> bool {
        let (mut holds, mut stage) = (self.follow_jobs(windows), 0);
        // With fine units, the windows can creep on for very long.
        for _ in 0..8 * self.stages.len() + 20 {
            let stale =
                (stage..self.stages.len()).chain(0..stage).find(|&stage| self.is_stale[stage]);
            let Some(stale) = stale.filter(|_| holds && meter.limits().halt().is_none()) else {
                break;
            };
            let (tasks, crews) = (self.stages[stale].clone(), shop.crews(stale).len());
            (self.is_stale[stale], stage) = (false, stale + 1);
            if (1..tasks.len()).contains(&crews) {
                let narrowed = self.energy.narrow(
                    &mut windows[tasks.clone()],
                    &self.times[tasks],
                    crews as i32,
                    meter,
                );
                self.is_stale[stale] = narrowed == Some(true);
                holds =
                    narrowed.is_some_and(|has_changed| !has_changed || self.follow_jobs(windows));
            }
            meter.spend(4 * windows.len() as u64);
        }
        self.is_stale.fill(false);
        holds
    }

    /// Passes the earliest starts down each job, and the latest ones back up.
    fn follow_jobs(&mut self, windows: &mut [Window]) -> bool {
        for (task, &Task { next, .. }) in self.tasks.iter().enumerate() {
            if let Some((next, distance)) = next
                && windows[task].earliest + distance > windows[next].earliest
            {
                windows[next].earliest = windows[task].earliest + distance;
                self.is_stale[self.tasks[next].stage] = true;
            }
        }
        for (task, &Task { next, stage, .. }) in self.tasks.iter().enumerate().rev() {
            if let Some((next, distance)) = next
                && windows[next].latest - distance < windows[task].latest
            {
                windows[task].latest = windows[next].latest - distance;
                self.is_stale[stage] = true;
            }
        }
        windows.iter().all(|window| window.earliest <= window.latest)
    }

    /// The sequence that takes the operations in the order of their earliest starts. The jobs that are
    /// never late come last.
    pub(super) fn sequence(&self, shop: &GeneralShop, windows: &[Window]) -> Sequence {
        let order = |tasks: &Range<usize>| {
            let mut ranks = vec![(i32::MAX, 0); shop.jobs()];
            for task in tasks.clone() {
                self.tasks[task]
                    .job
                    .into_iter()
                    .for_each(|job| ranks[job] = (windows[task].earliest, self.times[task]));
            }
            let mut order = Vec::from_iter(0..shop.jobs() as u32);
            order.arrange_by_key(|&job| {
                if shop.question().is_fixed() { (0, 0) } else { ranks[job as usize] }
            });
            order
        };
        let count = if shop.question().one_order { 1 } else { shop.stages() };
        Sequence { orders: self.stages[..count].iter().map(order).collect(), crews: Vec::new() }
    }
}

/// When a job must have ended for the value to be at most the target.
fn deadline(shop: &GeneralShop, job: usize, target: u128) -> u64 {
    shop.due(job) + target as u64
}
