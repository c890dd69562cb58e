//! Iterated greedy for permutation schedules (Ruiz and Stützle, 2007).
//!
//! Each iteration destroys the order by taking a few jobs out, improves the rest by moving single
//! jobs (as Dubois-Lacoste, Pagnozzi and Stützle do, 2017), repairs it by putting each job back at
//! its best place, and improves again. It goes on from the result if that is not much worse. It is a
//! heuristic: it proves nothing, and every makespan that it offers is that of its order.

use anytime::search::{Meter, accepts};
use fastrand::Rng;
use pathshop_simd::{LANES, Word};

use super::beam::{BeamTree, PlainTree};
use super::local_search::Walk;
use super::{Incumbent, Round};
use crate::kernel::{Job, Moves, Sequence, Ties, Times};
use crate::params::{self, iterated_greedy as settings};

pub(super) struct IteratedGreedy<W> {
    /// The order that is being worked on.
    sequence: Sequence<W>,
    moves: Moves<W>,
    /// The order that was accepted last.
    current: Vec<Job>,
    current_makespan: u64,
    /// Whether the meter cut a descent short, which the next turn takes up.
    is_descending: bool,
    temperature: f64,
    rng: Rng,
}

impl<W: Word> Walk<Times<W>> for IteratedGreedy<W> {
    const MEMORY_PERCENT: u32 = params::memory::ITERATED_GREEDY;

    fn least_bytes(times: &Times<W>) -> usize {
        Sequence::most_bytes(times) + Moves::<W>::bytes(times.machines())
    }

    fn share(round: &Round<'_, Times<W>>) -> f64 {
        1.0 - PlainTree::share(round)
    }

    fn new(times: &Times<W>, _: usize, rng: Rng) -> Self {
        Self {
            sequence: Sequence::new(times.machines()),
            moves: Moves::default(),
            current: Vec::new(),
            current_makespan: u64::MAX,
            is_descending: false,
            temperature: settings::TEMPERATURE * times.mean(),
            rng,
        }
    }

    fn restart(&mut self, _: &Times<W>, incumbent: &Incumbent) {
        self.sequence.assign(incumbent.permutation());
        (self.current_makespan, self.is_descending) = (u64::MAX, true);
    }

    fn step(&mut self, times: &Times<W>, incumbent: &mut Incumbent, meter: &mut Meter<'_>) -> bool {
        if !meter.running() {
            return false;
        } else if !self.is_descending {
            self.destroy_and_repair(times, meter);
        }
        let Descent { makespan, is_local_optimum } =
            descend(&mut self.sequence, times, &mut self.moves, &mut self.rng, meter);
        incumbent.offer(self.sequence.order(), makespan);
        self.is_descending = !is_local_optimum;
        if is_local_optimum
            && accepts(makespan, self.current_makespan, self.temperature, || self.rng.f64())
        {
            self.sequence.order().clone_into(&mut self.current);
            self.current_makespan = makespan;
        }
        true
    }
}

impl<W: Word> IteratedGreedy<W> {
    fn destroy_and_repair(&mut self, times: &Times<W>, meter: &mut Meter<'_>) {
        let Self { sequence, rng, .. } = self;
        sequence.assign(&self.current);
        let count = rng.usize(settings::JOBS_TAKEN_OUT).min(self.current.len());
        let taken_out: Vec<Job> =
            (0..count).map(|_| sequence.remove(rng.usize(..sequence.order().len()))).collect();
        descend(sequence, times, &mut self.moves, rng, meter);
        for job in taken_out {
            let place = sequence.best_insertion(times, job, Some(rng)).place;
            sequence.insert(place, job);
        }
    }
}

/// Where a descent ended.
pub(crate) struct Descent {
    pub(crate) makespan: u64,
    /// Whether the meter let it get to where no move helps.
    is_local_optimum: bool,
}

/// Moves single jobs while that shortens the schedule, and takes equally good moves in between.
///
/// It goes round the order in windows of [`LANES`] jobs, and makes the best move of each window.
pub(crate) fn descend<W: Word>(
    sequence: &mut Sequence<W>,
    times: &Times<W>,
    moves: &mut Moves<W>,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Descent {
    let jobs = sequence.order().len();
    let mut makespan = sequence.makespan(times);
    let windows = if jobs < 2 { 0 } else { jobs.div_ceil(LANES) };
    let (mut window, mut windows_in_vain) = (rng.usize(..windows.max(1)), 0);
    while windows_in_vain < windows && meter.spend(sequence.take_work()) {
        window = (window + 1) % windows;
        let first = (window * LANES).min(jobs.saturating_sub(LANES));
        let ties = if rng.bool() { Ties::Farthest } else { Ties::Nearest };
        sequence.best_moves(times, first, ties, moves);
        let lane = moves.best_lane(rng.usize(..LANES));
        let least = moves.makespans.0[lane];
        windows_in_vain = if least < makespan { 0 } else { windows_in_vain + 1 };
        if least <= makespan {
            let job = sequence.remove(first + lane);
            sequence.insert(moves.places.0[lane].get() as usize, job);
            makespan = least;
        }
    }
    meter.spend(sequence.take_work());
    Descent { makespan: makespan.get(), is_local_optimum: windows_in_vain >= windows }
}
