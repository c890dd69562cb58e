//! A running search's view of its limits.

use std::mem::take;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::verdict::{Findings, gap};
use crate::{Cancel, Control, Progress, Status, Stop, Verdict};

/// How long an exact search may take where the caller limits neither time nor work.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);
/// More threads than this are taken for a slip; starting them could exhaust the system.
const MAX_THREADS: usize = 1024;
/// The most points in a history. A chart cannot show more.
const MAX_HISTORY: usize = 1000;

/// Where a minimisation stands between two rounds.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    /// The best result so far.
    pub best: f64,
    /// No result is below this.
    pub lower_bound: f64,
    /// Whether nothing is left to search. The two floats cannot tell: they may be rounded.
    pub is_finished: bool,
}

/// The clock, the work counter and the threads of one search.
pub struct Limits {
    control: Control,
    started: Instant,
    deadline: Option<Instant>,
    /// The time and the work that are kept for a last task.
    time_held_back: Duration,
    work_held_back: u64,
    spent: AtomicU64,
    history: Mutex<Vec<Progress>>,
    /// Built on first use: most searches end before they need a second thread.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Limits {
    /// Starts the clock of an algorithm that ends by itself, and so has no default time limit.
    pub fn start(control: &Control) -> Self {
        let started = Instant::now();
        Self {
            control: control.clone(),
            started,
            deadline: control.time_limit.and_then(|limit| started.checked_add(limit)),
            time_held_back: Duration::ZERO,
            work_held_back: 0,
            spent: AtomicU64::new(0),
            history: Mutex::default(),
            pool: OnceLock::new(),
        }
    }

    /// Starts the clock of an exact search, which gets 10 s unless time or work is limited.
    pub fn start_exact(control: &Control) -> Self {
        let mut limits = Self::start(control);
        if control.time_limit.is_none() && control.work_limit.is_none() {
            limits.deadline = Some(limits.started + DEFAULT_TIME_LIMIT);
        }
        limits
    }

    /// Brings the deadline forward by the time that it takes to hand in the result.
    pub fn reserve(&mut self, time: Duration) {
        self.deadline = self.deadline.map(|end| end.checked_sub(time).unwrap_or(self.started));
    }

    /// Keeps a share of the time that is left for a last task.
    pub fn hold_back(&mut self, share: f64) {
        let left = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        self.time_held_back = left.unwrap_or_default().mul_f64(share);
        self.reserve(self.time_held_back);
    }

    /// Keeps a share of the work that is left for a last task.
    pub fn hold_back_work(&mut self, share: f64) {
        self.work_held_back = (self.work_left() as f64 * share) as u64;
        self.control.work_limit = self.control.work_limit.map(|limit| limit - self.work_held_back);
    }

    /// Gives the last task the time and the work that were held back.
    pub fn release(&mut self) {
        let (time, work) = (take(&mut self.time_held_back), take(&mut self.work_held_back));
        self.deadline = self.deadline.map(|end| end + time);
        self.control.work_limit = self.control.work_limit.map(|limit| limit + work);
    }

    /// The control for a call of another solver within this search: on one thread and without a
    /// listener, for at most `work` and what is left of the limits. [Charge](Limits::charge) its
    /// work afterwards.
    pub fn nested(&self, work: u64) -> Control {
        Control {
            time_limit: self.deadline.map(|end| end.saturating_duration_since(Instant::now())),
            work_limit: Some(work.min(self.work_left())),
            gap_limit: 0.0,
            threads: 1,
            listener: None,
            ..self.control.clone()
        }
    }

    /// Which of cancellation, time and work says to stop. Live meters' work is not yet counted.
    pub fn stop(&self) -> Option<Stop> {
        self.halt().or_else(|| (self.work_left() == 0).then_some(Stop::Work))
    }

    /// Which of cancellation and time says to stop.
    pub fn halt(&self) -> Option<Stop> {
        if self.control.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Some(Stop::Interrupt)
        } else {
            self.deadline.is_some_and(|end| Instant::now() >= end).then_some(Stop::Time)
        }
    }

    /// Whether the caller would settle for this result, given this bound.
    pub fn gap_reached(&self, result: f64, lower_bound: f64) -> bool {
        gap(result, lower_bound) <= self.control.gap_limit
    }

    /// The work that the limit still allows.
    pub fn work_left(&self) -> u64 {
        self.control.work_limit.map_or(u64::MAX, |limit| limit.saturating_sub(self.work()))
    }

    /// The work counted so far.
    pub fn work(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    /// Counts work that was done without a meter.
    pub fn charge(&self, work: u64) {
        self.spent.fetch_add(work, Ordering::Relaxed);
    }

    /// The bytes that the search may hold.
    pub fn memory_limit(&self) -> usize {
        usize::try_from(self.control.memory_limit).unwrap_or(usize::MAX)
    }

    /// The seed of the random choices.
    pub fn seed(&self) -> u64 {
        self.control.seed
    }

    /// The number of threads, at least one.
    pub fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        match self.control.threads {
            0 => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)),
            asked => asked.min(MAX_THREADS),
        }
    }

    /// Maps `items` on the search's threads, and returns the results in the items' order.
    pub fn map<T: Send, R: Send>(&self, items: Vec<T>, f: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
        let Some(pool) = (items.len() > 1).then(|| self.pool()).flatten() else {
            return items.into_iter().map(f).collect();
        };
        let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
        for_each_place(pool, slots.len(), &|place| {
            let (item, result) = &mut *slots[place].lock().expect("one thread has each slot");
            *result = item.take().map(&f);
        });
        let result = |slot: Mutex<(Option<T>, Option<R>)>| slot.into_inner().ok()?.1;
        slots.into_iter().map(|slot| result(slot).expect("each item was mapped")).collect()
    }

    /// Runs two closures, side by side where there is a second thread.
    pub fn join<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match self.pool() {
            Some(pool) => pool.join(a, b),
            None => (a(), b()),
        }
    }

    /// The search's own `rayon` pool; `None` on one thread, or where the system gives no threads.
    pub fn pool(&self) -> Option<&ThreadPool> {
        let build = || ThreadPoolBuilder::new().num_threads(self.threads()).build().ok();
        self.pool.get_or_init(|| (self.threads() > 1).then(build).flatten()).as_ref()
    }

    /// Runs rounds of a search until it is finished or a limit ends it, and returns that limit.
    ///
    /// `round` returns false where the memory limit leaves it nothing useful to do. The listener
    /// hears of each `standing`.
    pub fn drive<S>(
        &self,
        search: &mut S,
        standing: impl Fn(&S) -> Standing,
        mut round: impl FnMut(&mut S) -> bool,
    ) -> Option<Stop> {
        loop {
            let Standing { best, lower_bound, is_finished } = standing(search);
            self.report(Some(best), lower_bound);
            if is_finished {
                return None;
            } else if self.control.gap_limit > 0.0 && self.gap_reached(best, lower_bound) {
                return Some(Stop::Gap);
            } else if let Some(stop) = self.stop() {
                return Some(stop);
            } else if !round(search) {
                return Some(Stop::Memory);
            }
        }
    }

    /// Records the best result and the bound, and tells the listener, if either has changed.
    pub fn report(&self, best: Option<f64>, lower_bound: f64) {
        let mut history = self.history.lock().unwrap_or_else(PoisonError::into_inner);
        if history.last().is_some_and(|last| (last.best, last.lower_bound) == (best, lower_bound)) {
            return;
        }
        if history.len() == MAX_HISTORY {
            *history = history.iter().copied().step_by(2).collect();
        }
        let seconds = self.started.elapsed().as_secs_f64();
        let progress = Progress { seconds, best, lower_bound };
        history.push(progress);
        drop(history);
        if let Some(listener) = &self.control.listener {
            listener(progress);
        }
    }

    /// Stops the clock, and derives the status and the gap.
    ///
    /// # Panics
    /// Where the bound lies above the result. That is a fault in a search, and no claim of that run
    /// can be trusted.
    pub fn finish(self, findings: Findings) -> Verdict {
        let Findings { best, lower_bound, stopped_by, guarantee, rounding } = findings;
        assert!(
            best.is_none_or(|best| lower_bound <= best),
            "a bound above a result: {findings:?}"
        );
        self.report(best, lower_bound);
        let status = match (best, stopped_by) {
            (Some(best), _) if best == lower_bound => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, None) => Status::Infeasible,
            (None, Some(_)) => Status::Unknown,
        };
        let stopped_by = stopped_by.filter(|_| status != Status::Optimal);
        Verdict {
            status,
            stopped_by,
            lower_bound,
            gap: best.map_or(1.0, |best| gap(best, lower_bound)),
            guarantee: guarantee.filter(|_| stopped_by.is_none() && best.is_some()),
            rounding,
            seconds: self.started.elapsed().as_secs_f64(),
            work: self.work(),
            history: self.history.into_inner().unwrap_or_else(PoisonError::into_inner),
        }
    }
}

/// It is not generic, so that `rayon`'s iterators are compiled once, and not for each kind of task.
fn for_each_place(pool: &ThreadPool, count: usize, task: &(dyn Fn(usize) + Sync)) {
    pool.install(|| (0..count).into_par_iter().with_max_len(1).for_each(task));
}
