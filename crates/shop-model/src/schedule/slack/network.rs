//! A schedule as a network: its open operations, and the links by which each waits for others.
//!
//! The crews and their orders are fixed. A later start never lets another operation start sooner, so
//! one pass in each direction gives the earliest and the latest starts.

use std::collections::HashMap;

use super::super::sequencing::common_order;
use crate::general::{Clock, GeneralShop};
use crate::{Jobs, Objective, Schedule};

/// The operations are numbered so that each comes after all that it waits for. A list of starts has
/// one for each, in that order.
pub(super) struct Network<'a, T> {
    pub(super) shop: &'a GeneralShop<T>,
    pub(super) tasks: Vec<Task>,
    pub(super) crews: Vec<CrewWork>,
    /// The starts that the schedule has.
    pub(super) starts: Vec<T>,
}

/// An open operation, with the numbers of its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Task {
    job: u32,
    stage: u32,
    /// The operations of its job before it and after it.
    before: Option<u32>,
    after: Option<u32>,
    /// The operation before it on its crew.
    previous: Option<u32>,
    /// Where the jobs start in one order, the operation that starts before it on another crew.
    ahead: Option<u32>,
}

/// The open operations of a crew that has any.
#[derive(Clone, Copy)]
pub(super) struct CrewWork {
    /// The first, unless the crew has begun with recorded work.
    pub(super) first: Option<usize>,
    pub(super) last: usize,
}

/// What an operation waits for.
pub(super) struct Link<T> {
    pub(super) from: usize,
    pub(super) wait: Wait<T>,
}

/// How long it waits for the other operation.
pub(super) enum Wait<T> {
    AfterStart(T),
    AfterEnd(T),
    /// Until the job has ended there, and its lags are over.
    Onward,
}

impl Task {
    pub(super) fn job(self) -> usize {
        self.job as usize
    }

    pub(super) fn stage(self) -> usize {
        self.stage as usize
    }
}

impl<'a, T: Clock> Network<'a, T> {
    /// `floor` gives, for a job and a stage, a time that is no later than the start in the schedule.
    /// It must be that start wherever the operation could have started sooner.
    pub(super) fn new(
        shop: &'a GeneralShop<T>,
        schedule: &Schedule,
        floor: &dyn Fn(usize, usize) -> T,
    ) -> Self {
        let mut network = Self { shop, tasks: Vec::new(), crews: Vec::new(), starts: Vec::new() };
        let (mut of_jobs, mut of_stages) = (vec![None; shop.jobs()], vec![None; shop.stages()]);
        let mut of_crews: Vec<HashMap<usize, usize>> = vec![HashMap::new(); shop.stages()];
        let mut floors = Vec::new();
        for (job, stage) in in_linked_order(shop, schedule) {
            let (number, crew) = (network.tasks.len(), schedule.crew(job, stage));
            let mut earliest = floor(job, stage).later(shop.release(job));
            let (before, ahead) =
                (of_jobs[job].replace(number as u32), of_stages[stage].replace(number as u32));
            let previous = match of_crews[stage].get(&crew) {
                Some(&known) => {
                    Some(std::mem::replace(&mut network.crews[known].last, number) as u32)
                }
                None => {
                    let begun = shop.after_recorded_work(stage, crew);
                    earliest = begun
                        .iter()
                        .fold(earliest, |time, crew| time.later(shop.ready(crew, job, stage)));
                    of_crews[stage].insert(crew, network.crews.len());
                    let first = begun.is_none().then_some(number);
                    network.crews.push(CrewWork { first, last: number });
                    None
                }
            };
            if let Some(before) = before {
                network.tasks[before as usize].after = Some(number as u32);
            }
            let ahead = ahead.filter(|_| shop.question().one_order && ahead != previous);
            let (job, stage) = (job as u32, stage as u32);
            network.tasks.push(Task { job, stage, before, after: None, previous, ahead });
            floors.push(earliest);
        }
        network.starts = network.earliest(&floors);
        network
    }

    /// All that an operation waits for. Each is an earlier one.
    pub(super) fn links_into(&self, task: usize) -> impl Iterator<Item = Link<T>> + use<T> {
        let (shop, own) = (self.shop, self.tasks[task]);
        let link = |from: u32, wait| Link { from: from as usize, wait };
        let of_the_crew = own.previous.map(|previous| {
            let other = self.tasks[previous as usize];
            let setup = shop.setup(own.stage(), shop.class(other.job()), shop.class(own.job()));
            match other.after.filter(|_| shop.question().rules.blocking) {
                Some(moved_on) => link(moved_on, Wait::AfterStart(setup)),
                None => link(previous, Wait::AfterEnd(setup)),
            }
        });
        let of_the_job = own.before.map(|before| link(before, Wait::Onward));
        let of_the_order = own.ahead.map(|ahead| link(ahead, Wait::AfterStart(T::default())));
        [of_the_job, of_the_crew, of_the_order].into_iter().flatten()
    }

    /// Where jobs may not wait, the operation of the same job to which this one is tied.
    pub(super) fn tied_to(&self, task: usize) -> Option<usize> {
        let before = self.tasks[task].before.filter(|_| self.shop.question().rules.no_wait);
        before.map(|before| before as usize)
    }

    /// When an operation ends if it starts at this time.
    pub(super) fn end(&self, task: usize, start: &T) -> T {
        self.shop.end(self.tasks[task].job(), self.tasks[task].stage(), start)
    }

    /// The latest start from which an operation ends by this time.
    pub(super) fn start_for(&self, task: usize, end: &T) -> T {
        self.shop.latest_start(self.tasks[task].job(), self.tasks[task].stage(), end)
    }

    /// When a link lets its operation start, if the other one starts at this time.
    pub(super) fn across(&self, &Link { from, ref wait }: &Link<T>, start: &T) -> T {
        let other = self.tasks[from];
        match wait {
            Wait::AfterStart(length) => start.copy().plus(length),
            Wait::AfterEnd(length) => self.end(from, start).plus(length),
            Wait::Onward => self.shop.onward(other.job(), other.stage(), &self.end(from, start)),
        }
    }

    /// The latest start of the other operation of a link that lets its own start at this time.
    fn back_across(&self, &Link { from, ref wait }: &Link<T>, start: &T) -> T {
        let other = self.tasks[from];
        match wait {
            Wait::AfterStart(length) => start.copy().minus(length),
            Wait::AfterEnd(length) => self.start_for(from, &start.copy().minus(length)),
            Wait::Onward => {
                self.start_for(from, &self.shop.latest_end(other.job(), other.stage(), start))
            }
        }
    }

    /// The earliest starts that are no sooner than these.
    pub(super) fn earliest(&self, floors: &[T]) -> Vec<T> {
        self.forward(&|task, ready| ready.later(floors[task].copy()))
    }

    /// The starts that come of letting `choose` put off each operation, given when its links let it start.
    pub(super) fn forward(&self, choose: &dyn Fn(usize, T) -> T) -> Vec<T> {
        let mut starts: Vec<T> = Vec::with_capacity(self.tasks.len());
        for task in 0..self.tasks.len() {
            let limits = self.links_into(task).map(|link| self.across(&link, &starts[link.from]));
            starts.push(choose(task, limits.max().unwrap_or_default()));
            // A job that may not wait does all its waiting before it starts.
            let mut later = task;
            while let Some(from) = self.tied_to(later).filter(|_| self.tasks[task].after.is_none())
            {
                starts[from] = self.back_across(&Link { from, wait: Wait::Onward }, &starts[later]);
                later = from;
            }
        }
        starts
    }

    /// The latest starts that are no later than these. Some valid starts must be no later either.
    pub(super) fn latest(&self, mut starts: Vec<T>) -> Vec<T> {
        let hand_back = |starts: &mut [T], task: usize| {
            for link in self.links_into(task) {
                let limit = self.back_across(&link, &starts[task]);
                starts[link.from] = limit.min(starts[link.from].copy());
            }
        };
        for task in (0..self.tasks.len()).rev() {
            hand_back(&mut starts, task);
            // The first operation of a job that may not wait fixes all its others.
            let is_first = self.shop.question().rules.no_wait && self.tasks[task].before.is_none();
            let mut from = task;
            while let Some(later) = self.tasks[from].after.filter(|_| is_first) {
                let later = later as usize;
                starts[later] = self.across(&Link { from, wait: Wait::Onward }, &starts[from]);
                hand_back(&mut starts, later);
                from = later;
            }
        }
        starts
    }

    /// The latest starts that keep the makespan and the value, and let no job end later than both its
    /// due date and its present end. The shop must have been made for a tardiness.
    pub(super) fn latest_harmless(&self, jobs: &Jobs, objective: Objective) -> Vec<T> {
        let shop = self.shop;
        let mut ends: Vec<T> = (0..shop.jobs()).map(|job| shop.recorded_end(job)).collect();
        for (task, own) in self.tasks.iter().enumerate().filter(|(_, own)| own.after.is_none()) {
            ends[own.job()] = self.end(task, &self.starts[task]).later(ends[own.job()].copy());
        }
        let makespan = ends.iter().max().cloned().unwrap_or_default();
        let deadline = |job: usize| {
            if objective == Objective::TotalCompletion && jobs.priority(job) > 0.0 {
                ends[job].copy()
            } else if shop.weight(job) > T::default() {
                shop.due(job).later(ends[job].copy()).min(makespan.copy())
            } else {
                makespan.copy()
            }
        };
        let ceiling = |(task, own): (usize, &Task)| self.start_for(task, &deadline(own.job()));
        self.latest(self.tasks.iter().enumerate().map(ceiling).collect())
    }
}

/// The job and the stage of each open operation, each after all that it waits for. That is stage by
/// stage, unless an operation can wait for a later stage. Then there is one order of the jobs.
fn in_linked_order<T: Clock>(shop: &GeneralShop<T>, schedule: &Schedule) -> Vec<(usize, usize)> {
    let stages = 0..shop.stages();
    let open =
        |stage| schedule.order(stage).iter().copied().filter(move |&job| shop.is_open(job, stage));
    if shop.has_buffers() {
        return stages.flat_map(|stage| open(stage).map(move |job| (job, stage))).collect();
    }
    let orders: Vec<Vec<usize>> = stages.clone().map(|stage| open(stage).collect()).collect();
    let order = common_order(&orders, shop.jobs()).expect("a line without buffers has one order");
    let cells = order.into_iter().flat_map(|job| stages.clone().map(move |stage| (job, stage)));
    cells.filter(|&(job, stage)| shop.is_open(job, stage)).collect()
}
