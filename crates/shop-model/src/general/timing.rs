//! When one operation, or one job, starts and ends. The same code runs on ticks and on exact decimals.

use super::{ANY_CREW, Clock, GeneralShop};

/// With setups, so many crews are tried for an operation, from the one that is free first.
const MOST_CREWS_TRIED: usize = 32;

/// What one crew brings to its next job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crew<T = u64> {
    /// When its last job left it.
    pub free: T,
    /// That job's class of setups.
    pub class: u32,
    /// Its number within its stage.
    pub number: u32,
}

/// All that the operations so far pass on to the later ones.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Front<T = u64> {
    /// The crews, stage after stage. Those of a stage stand in the order in which they are free.
    pub crews: Vec<Crew<T>>,
    /// For each stage, the latest start. Under one order no later job starts before it.
    pub latest_starts: Vec<T>,
}

impl<T: Clone> Clone for Front<T> {
    fn clone(&self) -> Self {
        Self { crews: self.crews.clone(), latest_starts: self.latest_starts.clone() }
    }

    fn clone_from(&mut self, other: &Self) {
        self.crews.clone_from(&other.crews);
        self.latest_starts.clone_from(&other.latest_starts);
    }
}

/// An operation that has got its place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placed<T = u64> {
    /// The job.
    pub job: usize,
    /// The stage.
    pub stage: usize,
    /// The number of its crew, or [`ANY_CREW`] at an ample stage.
    pub crew: u32,
    /// When it takes its crew. That may be during a closure.
    pub start: T,
    /// When its work is done.
    pub end: T,
}

impl<T: Clock> GeneralShop<T> {
    /// When an operation ends that starts at this time. It pauses during closures.
    #[inline]
    pub fn end(&self, job: usize, stage: usize, start: &T) -> T {
        self.end_of_work(stage, self.time(job, stage), start)
    }

    #[inline]
    pub(crate) fn end_of_work(&self, stage: usize, time: T, start: &T) -> T {
        match self.closures(stage) {
            closures if closures.is_empty() || time == T::default() => time.plus(start),
            closures => closures.elapsed(&time.plus(&closures.worked(start))),
        }
    }

    /// When a job may start at its next stage, if it has ended at this one at this time.
    #[inline]
    pub fn onward(&self, job: usize, stage: usize, end: &T) -> T {
        let after_lag = self.lag(job, stage).plus(end);
        match self.calendar_lags.get(job * self.stages() + stage) {
            Some(lag) => after_lag.later(self.after_calendar_lag(lag, end)),
            None => after_lag,
        }
    }

    pub(crate) fn after_calendar_lag(&self, lag: &T, end: &T) -> T {
        self.site.breaks.worked(&self.site.breaks.elapsed(end).plus(lag))
    }

    /// When a crew is set up for a job.
    #[inline]
    pub fn ready(&self, crew: &Crew<T>, job: usize, stage: usize) -> T {
        match self.has_setups() {
            true => self.setup(stage, crew.class, self.class(job)).plus(&crew.free),
            false => crew.free.copy(),
        }
    }

    /// Runs one operation of a job that arrives at this time, on a line with buffers and any order.
    #[inline]
    pub fn place(
        &self,
        front: &mut Front<T>,
        job: usize,
        stage: usize,
        arrival: &T,
        crew: u32,
    ) -> Placed<T> {
        let crews = &mut front.crews[self.crews(stage)];
        let (place, start) = self.choose(crews, job, stage, arrival.copy(), crew);
        let end = self.end(job, stage, &start);
        let crew = self.occupy(crews, place, job, end.copy());
        Placed { job, stage, crew, start, end }
    }

    /// Runs all open operations of a job that comes after those of a front in the one order. It gets
    /// the `crew` that is named for each stage. Returns when it ends, or zero if it has nothing to do.
    #[inline]
    pub fn append(
        &self,
        front: &mut Front<T>,
        job: usize,
        crew: impl Fn(usize) -> u32,
        mut visit: impl FnMut(Placed<T>),
    ) -> T {
        let rules = self.question().rules;
        let stages = || (0..self.stages()).filter(|&stage| self.is_open(job, stage));
        let earliest = |front: &Front<T>, stage: usize, arrival: T| {
            let arrival = arrival.later(front.latest_starts[stage].copy());
            self.choose(&front.crews[self.crews(stage)], job, stage, arrival, crew(stage))
        };
        let (mut arrival, mut end) = (self.release(job), T::default());
        if rules.no_wait {
            // It ends when it would with buffers, and does all its waiting before it starts.
            let mut span = T::default();
            for stage in stages() {
                let step = self.time(job, stage).plus(&self.lag(job, stage));
                (arrival, span) = (earliest(front, stage, arrival).1.plus(&step), span.plus(&step));
            }
            arrival = arrival.minus(&span);
        }
        let mut held: Option<(usize, usize)> = None;
        for stage in stages() {
            let (place, start) = earliest(front, stage, arrival);
            if let Some((before, place)) = held {
                self.occupy(&mut front.crews[self.crews(before)], place, job, start.copy());
            }
            end = self.end(job, stage, &start);
            arrival = self.onward(job, stage, &end);
            front.latest_starts[stage] = start.copy();
            let crews = &mut front.crews[self.crews(stage)];
            let crew = crews.get(place).map_or(ANY_CREW, |crew| crew.number);
            if rules.blocking {
                held = Some((stage, place));
            } else {
                self.occupy(crews, place, job, end.copy());
            }
            visit(Placed { job, stage, crew, start, end: end.copy() });
        }
        if let Some((last, place)) = held {
            self.occupy(&mut front.crews[self.crews(last)], place, job, end.copy());
        }
        end
    }

    /// The place of the crew that does an operation, and the start. Only setups make that a choice.
    /// Unless a crew is `wanted`, it is the one that can start first, and of those the one that has
    /// the shortest setup and then has waited least.
    #[inline]
    fn choose(
        &self,
        crews: &[Crew<T>],
        job: usize,
        stage: usize,
        arrival: T,
        wanted: u32,
    ) -> (usize, T) {
        let Some(first) = crews.first() else { return (0, arrival) };
        if !self.has_setups() {
            return (0, arrival.later(first.free.copy()));
        }
        let start = |crew: &Crew<T>| self.ready(crew, job, stage).later(arrival.copy());
        let named =
            (wanted != ANY_CREW).then(|| crews.iter().position(|crew| crew.number == wanted));
        let place = named.flatten().unwrap_or_else(|| {
            let rank = |&place: &usize| {
                (start(&crews[place]), self.setup(stage, crews[place].class, self.class(job)))
            };
            (0..crews.len().min(MOST_CREWS_TRIED)).rev().min_by_key(rank).unwrap_or(0)
        });
        (place, start(&crews[place]))
    }

    /// Keeps the crew in a place busy with a job until this time, and returns its number.
    #[inline]
    fn occupy(&self, crews: &mut [Crew<T>], mut place: usize, job: usize, until: T) -> u32 {
        let Some(number) = crews.get(place).map(|crew| crew.number) else { return ANY_CREW };
        while crews.get(place + 1).is_some_and(|next| next.free <= until) {
            crews[place] = crews[place + 1].clone();
            place += 1;
        }
        crews[place] = Crew { free: until, class: self.class(job), number };
        number
    }
}
