//! The starts at which the crews' spans add up to the least.
//!
//! Where every link has a fixed length, that is one [linear program](super::delays). Under closures
//! and lags in calendar time, a link's length depends on when its operation starts. Each link then gets
//! the least length that the *window* of that start allows, which gives a lower bound, and a branch and
//! bound splits the windows at their [breakpoints](crate::general::GeneralShop::breakpoints).
//!
//! The spans depend only on each crew's first start, since all other work may as well start as early
//! as it can. So only such plans are looked at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anytime::Cancel;
use ticks::BigTime;

use super::super::numbers::Numbers;
use super::delays::Program;
use super::network::{Link, Network, Wait};
use crate::general::Clock;

/// No window is split once so many arcs and breakpoints have been looked at, which takes some tenths
/// of a second. After a cancellation, the first linear program gets no more than that either.
const MOST_WORK: u64 = 4_000_000;

pub(super) struct Compaction<'a, T> {
    network: &'a Network<'a, T>,
    numbers: &'a dyn Numbers<T>,
    /// The least step between two starts.
    tick: T,
    /// No operation may start later than this.
    ceilings: Vec<T>,
    /// The best starts so far, and their sum of spans.
    best: Vec<T>,
    least: BigTime,
    work: u64,
}

/// The first and the last start that a branch allows one operation.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Window<T> {
    task: usize,
    first: T,
    last: T,
}

/// The first and the last start of every operation in a branch. Each list is a valid plan.
struct Windows<T> {
    first: Vec<T>,
    last: Vec<T>,
}

/// The solution of a branch's linear program.
struct Relaxed<T> {
    starts: Vec<T>,
    /// For each crew, when it ends.
    ends: Vec<T>,
}

impl<'a, T: Clock> Compaction<'a, T> {
    pub(super) fn new(
        network: &'a Network<'a, T>,
        numbers: &'a dyn Numbers<T>,
        tick: T,
        ceilings: Vec<T>,
    ) -> Self {
        let (best, least) = (network.starts.clone(), BigTime::default());
        let mut compaction = Self { network, numbers, tick, ceilings, best, least, work: 0 };
        compaction.least = compaction.spans(&network.starts, &compaction.ends(&network.starts));
        compaction
    }

    /// The best starts that were found, and by how much their spans may exceed the least possible.
    pub(super) fn run(mut self, cancel: &Cancel) -> (Vec<T>, BigTime) {
        let mut open = BinaryHeap::from([Reverse((BigTime::default(), Vec::<Window<T>>::new()))]);
        while let Some(Reverse((known, branch))) = open.pop().filter(|it| it.0.0 < self.least) {
            let Some(windows) = self.windows(&branch) else { continue };
            let relaxed = (self.work < MOST_WORK).then(|| self.relax(&windows, cancel)).flatten();
            let Some(relaxed) = relaxed else {
                self.offer(&self.best.clone());
                return (self.best, self.least.saturating_sub(&known));
            };
            let bound = self.spans(&relaxed.starts, &relaxed.ends);
            let starts = self.with_first_starts(&windows.first, &relaxed.starts);
            self.offer(&starts);
            if bound < self.least {
                for window in self.split(&windows, &relaxed, &starts) {
                    let branch = branch.iter().cloned().chain([window]).collect();
                    open.push(Reverse((bound.clone(), branch)));
                }
            }
        }
        (self.best, BigTime::default())
    }

    /// When each crew ends.
    fn ends(&self, starts: &[T]) -> Vec<T> {
        self.network
            .crews
            .iter()
            .map(|crew| self.network.end(crew.last, &starts[crew.last]))
            .collect()
    }

    /// The sum of the spans. That of a crew with recorded work counts from zero, as its start is fixed.
    fn spans(&self, starts: &[T], ends: &[T]) -> BigTime {
        let start =
            |first: Option<usize>| first.map_or_else(T::default, |task| starts[task].copy());
        let crews = self.network.crews.iter().zip(ends);
        crews.map(|(crew, end)| self.numbers.exact(&end.copy().minus(&start(crew.first)))).sum()
    }

    /// The earliest starts from `floors` on, where each crew begins no sooner than in `chosen`.
    fn with_first_starts(&self, floors: &[T], chosen: &[T]) -> Vec<T> {
        let mut floors = floors.to_vec();
        for first in self.network.crews.iter().filter_map(|crew| crew.first) {
            floors[first] = chosen[first].copy().later(floors[first].copy());
        }
        self.network.earliest(&floors)
    }

    /// Keeps a plan if it is better, once each crew begins as late as the crews' ends allow.
    fn offer(&mut self, starts: &[T]) {
        let (network, mut ceilings) = (self.network, self.ceilings.clone());
        for (crew, end) in network.crews.iter().zip(self.ends(starts)) {
            ceilings[crew.last] =
                network.start_for(crew.last, &end).min(ceilings[crew.last].copy());
        }
        let starts = self.with_first_starts(&network.starts, &network.latest(ceilings));
        let spans = self.spans(&starts, &self.ends(&starts));
        if spans < self.least {
            (self.best, self.least) = (starts, spans);
        }
    }

    /// The windows of all operations, unless the branch has no plan.
    fn windows(&mut self, branch: &[Window<T>]) -> Option<Windows<T>> {
        let (network, mut ceilings) = (self.network, self.ceilings.clone());
        let mut floors = network.starts.clone();
        for Window { task, first, last } in branch {
            (floors[*task], ceilings[*task]) = (first.copy(), last.copy());
        }
        self.work += if branch.is_empty() { 0 } else { 8 * floors.len() as u64 };
        let first = network.earliest(&floors);
        let fits = |last: &[T]| first.iter().zip(last).all(|(first, last)| first <= last);
        fits(&ceilings).then_some(())?;
        let last = self.with_first_starts(&network.starts, &network.latest(ceilings));
        fits(&last).then_some(Windows { first, last })
    }

    fn breakpoints(&self, windows: &Windows<T>, task: usize) -> Vec<T> {
        let own = self.network.tasks[task];
        let window = [&windows.first[task], &windows.last[task]];
        self.network.shop.breakpoints(own.job(), own.stage(), window)
    }

    /// Solves the linear program of a branch, whose delays count from the first start of each window.
    fn relax(&mut self, windows: &Windows<T>, cancel: &Cancel) -> Option<Relaxed<T>> {
        let (network, Windows { first, last }) = (self.network, windows);
        let (tasks, first_ends) = (first.len(), self.ends(first));
        let breakpoints: Vec<_> = (0..tasks).map(|task| self.breakpoints(windows, task)).collect();
        // A link shortens, if at all, as its start nears a breakpoint or the end of its window.
        let slack = |link: &Link<T>, own_start: &T| {
            let starts = breakpoints[link.from].iter().chain([&last[link.from]]);
            let lengths = starts.map(|start| network.across(link, start).minus(start));
            own_start.copy().minus(&first[link.from]).minus(&lengths.min().unwrap_or_default())
        };

        // After the operations come the ends of the crews, and then the origin.
        let mut program = Program::new(tasks + network.crews.len() + 1);
        let origin = program.origin();
        for task in 0..tasks {
            let mut is_held = false;
            for link in network.links_into(task) {
                let slack = slack(&link, &first[task]);
                is_held |= slack == T::default();
                program.add_arc(link.from, task, slack);
            }
            if let Some(before) = network.tied_to(task) {
                program.add_arc(task, before, T::default());
            }
            if !is_held {
                program.add_arc(origin, task, T::default());
            }
            program.add_arc(task, origin, last[task].copy().minus(&first[task]));
        }
        let sinks = Vec::from_iter(tasks..origin);
        for ((crew, end), &sink) in network.crews.iter().zip(&first_ends).zip(&sinks) {
            let link = Link { from: crew.last, wait: Wait::AfterEnd(T::default()) };
            program.add_arc(crew.last, sink, slack(&link, end));
            program.add_arc(origin, sink, T::default());
        }
        let sources = Vec::from_iter(network.crews.iter().map(|crew| crew.first.unwrap_or(origin)));
        let may_go_on = |work: u64| work < MOST_WORK || !cancel.is_cancelled();
        let delays = program.solve(&sources, &sinks, &may_go_on);
        self.work += program.work + 4 * breakpoints.iter().map(|all| all.len() as u64).sum::<u64>();

        let mut times =
            first.iter().chain(&first_ends).zip(delays?).map(|(at, delay)| delay.plus(at));
        Some(Relaxed { starts: times.by_ref().take(tasks).collect(), ends: times.collect() })
    }

    /// Splits the window of an operation whose link the linear program has taken as too short, so that
    /// a crew truly ends later. `starts` are the true ones for the program's first starts.
    fn split(&self, windows: &Windows<T>, relaxed: &Relaxed<T>, starts: &[T]) -> Vec<Window<T>> {
        let network = self.network;
        let errors = self.ends(starts).into_iter().zip(&relaxed.ends);
        let errors = errors.map(|(end, assumed)| end.later(assumed.copy()).minus(assumed));
        let worst = errors.zip(&network.crews).max_by(|one, other| one.0.cmp(&other.0));
        let mut task = worst.expect("some crew ends later than the bound assumes").1.last;
        while starts[task] > relaxed.starts[task] {
            let is_tight =
                |link: &Link<T>| network.across(link, &starts[link.from]) == starts[task];
            task = network.links_into(task).find(is_tight).expect("a link has held it up").from;
        }

        let breakpoints = self.breakpoints(windows, task);
        assert!(!breakpoints.is_empty(), "a link without breakpoints is not taken as too short");
        let place = breakpoints.partition_point(|point| *point < starts[task]);
        let around = &breakpoints[place.saturating_sub(1)..breakpoints.len().min(place + 1)];
        let firsts = around.iter().map(|point| point.copy().plus(&self.tick));
        let firsts = std::iter::once(windows.first[task].copy()).chain(firsts);
        let lasts = around.iter().chain([&windows.last[task]]).cloned();
        firsts.zip(lasts).map(|(first, last)| Window { task, first, last }).collect()
    }
}
