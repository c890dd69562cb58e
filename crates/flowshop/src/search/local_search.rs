//! The driver of the local searches: one independent run for each thread.
//!
//! A run changes its schedule a little at a time, and goes on from the result if that is not much
//! worse. It starts again from any better schedule that another search finds. It proves nothing.

use anytime::search::{Meter, Task};
use fastrand::Rng;

use super::{Demand, Incumbent, Instance, Profile, Round, ScheduleKind, Search};
use crate::Algorithm;

/// The moves of one local search, and the schedule that one thread has reached by them.
pub(super) trait Walk<I>: Send {
    const KIND: ScheduleKind = ScheduleKind::Permutation;
    const MEMORY_PERCENT: u32;

    /// The bytes that a run cannot do without.
    fn least_bytes(times: &I) -> usize;
    /// Its weight beside the other searches for its kind of schedule.
    fn share(round: &Round<'_, I>) -> f64;
    /// A run that may take `memory` bytes.
    fn new(times: &I, memory: usize, rng: Rng) -> Self;
    /// Goes on from the incumbent, which is better than anything that it has seen.
    fn restart(&mut self, times: &I, incumbent: &Incumbent);
    /// Takes one step if the meter allows, and offers what it finds. Returns whether it has.
    fn step(&mut self, times: &I, incumbent: &mut Incumbent, meter: &mut Meter<'_>) -> bool;
    /// Offers what it has not yet offered, at the end of a round.
    fn pause(&mut self, _times: &I, _incumbent: &mut Incumbent) {}
}

pub(super) struct LocalSearch<T> {
    runs: Vec<Run<T>>,
    memory: usize,
    most_runs: usize,
}

struct Run<T> {
    walk: T,
    /// The makespan of the incumbent when it last had a turn.
    best_known: u64,
}

impl<I: Instance, T: Walk<I>> Search<I> for LocalSearch<T> {
    fn profile() -> Profile {
        let memory_percent = T::MEMORY_PERCENT;
        Profile { algorithm: Algorithm::IteratedGreedy, kind: T::KIND, memory_percent }
    }

    fn new(times: &I, memory: usize) -> Self {
        Self { runs: Vec::new(), memory, most_runs: memory / T::least_bytes(times) }
    }

    fn demand(&self, round: &Round<'_, I>) -> Demand {
        Demand { share: T::share(round), most_threads: self.most_runs }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, I>,
        threads: usize,
        seeds: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        let Round { times, lower_bound, most_threads, .. } = round;
        while self.runs.len() < threads {
            let memory = self.memory / most_threads.min(self.most_runs);
            let walk = T::new(times, memory, Rng::with_seed(seeds.u64(..)));
            self.runs.push(Run { walk, best_known: u64::MAX });
        }
        let task = |Run { walk, best_known }: &'a mut Run<T>| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| {
                if incumbent.makespan(T::KIND) < *best_known {
                    walk.restart(times, incumbent);
                }
                while incumbent.makespan(T::KIND) > lower_bound
                    && walk.step(times, incumbent, meter)
                {}
                walk.pause(times, incumbent);
                *best_known = incumbent.makespan(T::KIND);
            })
        };
        self.runs.iter_mut().take(threads).map(task).collect()
    }
}
