//! Iterated greedy for one job order (Ruiz and Stützle, 2007).

use anytime::engine::Meter;
use fastrand::Rng;

use super::Incumbent;
use crate::kernel::{LANES, Moves, Sequence, Times, Word};

/// The temperature, as a share of the mean time of an operation.
const TEMPERATURE: f64 = 0.06;

/// Takes a few jobs out, improves the rest by single moves, puts each job back at its best place,
/// improves again, and goes on from the result if it is not much worse.
pub(super) struct Greedy<W> {
    sequence: Sequence<W>,
    moves: Moves<W>,
    current: Vec<u32>,
    current_value: u64,
    /// The best makespan that it knows of; it starts again from any that is better.
    known: u64,
    /// Whether the meter cut a descent short, which the next run takes up.
    descending: bool,
    temperature: f64,
    rng: Rng,
}

impl<W: Word> Greedy<W> {
    pub(super) fn new(times: &Times<W>, seed: u64) -> Self {
        Self {
            sequence: Sequence::new(times.machines()),
            moves: Moves::default(),
            current: Vec::new(),
            current_value: u64::MAX,
            known: u64::MAX,
            descending: false,
            temperature: TEMPERATURE * times.mean(),
            rng: Rng::with_seed(seed),
        }
    }

    /// Improves on the incumbent until it reaches `floor` or the meter runs out.
    pub(super) fn run(
        &mut self,
        times: &Times<W>,
        floor: u64,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        if best.one_order < self.known {
            self.sequence.assign(&best.order);
            (self.current_value, self.descending) = (u64::MAX, true);
        }
        while best.one_order > floor && meter.running() {
            if !self.descending {
                self.shake(times, meter);
            }
            let (value, settled) =
                descend(&mut self.sequence, times, &mut self.moves, &mut self.rng, meter);
            best.offer(self.sequence.order(), value);
            self.descending = !settled;
            if settled && accepts(value, self.current_value, self.temperature, &mut self.rng) {
                self.sequence.order().clone_into(&mut self.current);
                self.current_value = value;
            }
        }
        self.known = best.one_order;
    }

    fn shake(&mut self, times: &Times<W>, meter: &mut Meter<'_>) {
        let Self { sequence, rng, .. } = self;
        sequence.assign(&self.current);
        let count = rng.usize(2..=3).min(self.current.len());
        let out: Vec<u32> =
            (0..count).map(|_| sequence.remove(rng.usize(..sequence.order().len()))).collect();
        descend(sequence, times, &mut self.moves, rng, meter);
        for job in out {
            let (place, _) = sequence.best_insertion(times, job, Some(rng));
            sequence.insert(place, job);
        }
    }
}

/// Moves single jobs while that shortens the schedule, and sideways in between.
///
/// Returns the makespan, and whether the meter let it get to where no move helps.
pub fn descend<W: Word>(
    sequence: &mut Sequence<W>,
    times: &Times<W>,
    moves: &mut Moves<W>,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (u64, bool) {
    let count = sequence.order().len();
    let mut value = sequence.makespan(times);
    let windows = if count < 2 { 0 } else { count.div_ceil(LANES) };
    let (mut window, mut fruitless) = (rng.usize(..windows.max(1)), 0);
    while fruitless < windows && meter.spend(sequence.take_work()) {
        window = (window + 1) % windows;
        let first = (window * LANES).min(count.saturating_sub(LANES));
        sequence.best_moves(times, first, rng.bool(), moves);
        let lane = moves.best_lane(rng.usize(..LANES));
        let least = moves.makespans.0[lane];
        fruitless = if least < value { 0 } else { fruitless + 1 };
        if least <= value {
            let job = sequence.remove(first + lane);
            sequence.insert(moves.places.0[lane].get() as usize, job);
            value = least;
        }
    }
    meter.spend(sequence.take_work());
    (value.get(), fruitless >= windows)
}

/// Whether to go on from `value` rather than `current`: a worse one with a chance that falls off
/// about as exp(-difference / temperature).
pub fn accepts(value: u64, current: u64, temperature: f64, rng: &mut Rng) -> bool {
    if value <= current {
        return true;
    }
    // Plain arithmetic gives the same result on every machine, which `exp` need not.
    let mut odds = 1.0 + (value - current) as f64 / (64.0 * temperature);
    (0..6).for_each(|_| odds *= odds);
    rng.f64() * odds < 1.0
}
