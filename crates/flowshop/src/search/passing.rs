//! Iterated greedy where machines may differ in their job orders.

use anytime::engine::Meter;
use fastrand::Rng;

use super::Incumbent;
use super::greedy::accepts;
use crate::kernel::{LANES, Lines, Times, Word};

/// The temperature, as a share of the mean time of an operation.
const TEMPERATURE: f64 = 0.05;

/// Iterated greedy whose insertions may let a job pass its neighbours part of the way down the line.
pub struct Passing<W> {
    lines: Lines<W>,
    current: Vec<Vec<u32>>,
    current_value: u64,
    /// The makespan of `lines`.
    value: u64,
    /// The best makespan that it knows of; it starts again from any that is better.
    known: u64,
    /// The jobs in the order in which a descent tries them, and how many it has tried in vain.
    turns: Vec<u32>,
    turn: usize,
    fruitless: usize,
    /// The places of the job that was last taken out.
    places: Vec<usize>,
    temperature: f64,
    rng: Rng,
}

impl<W: Word> Passing<W> {
    /// A search for at least two jobs on at least four machines.
    pub fn new(times: &Times<W>, seed: u64) -> Self {
        Self {
            lines: Lines::new(times),
            current: Vec::new(),
            current_value: u64::MAX,
            value: u64::MAX,
            known: u64::MAX,
            turns: (0..times.jobs() as u32).collect(),
            turn: 0,
            fruitless: 0,
            places: Vec::new(),
            temperature: TEMPERATURE * times.mean(),
            rng: Rng::with_seed(seed),
        }
    }

    /// The bytes that a search for these jobs takes.
    pub fn most_bytes(times: &Times<W>) -> usize {
        times.jobs() * (times.machines() + 2) * (LANES * size_of::<W>() + 12)
    }

    /// Improves on the incumbent until it reaches `floor` or the meter runs out.
    pub fn run(
        &mut self,
        times: &Times<W>,
        floor: u64,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        if best.any_order < self.known {
            self.lines.orders =
                best.best().iter().cycle().take(times.machines()).cloned().collect();
            (self.value, self.current_value, self.fruitless) = (best.any_order, u64::MAX, 0);
        }
        let work = Self::work(times);
        while best.any_order > floor && meter.spend(work) {
            if self.fruitless < self.turns.len() {
                self.try_next_job(times);
            } else {
                if accepts(self.value, self.current_value, self.temperature, &mut self.rng) {
                    self.current.clone_from(&self.lines.orders);
                    self.current_value = self.value;
                }
                meter.spend(work * self.shake(times) as u64);
            }
            // The narrow words can overflow on a bad schedule, so the incumbent measures it anew.
            if self.value < best.any_order {
                best.offer_orders(times, &self.lines.orders);
            }
        }
        self.known = best.any_order;
    }

    /// Puts the `missing` jobs into `orders`, each near the place given with it, and moves single
    /// jobs while that helps. Returns the makespan.
    pub fn complete(
        &mut self,
        times: &Times<W>,
        orders: &mut Vec<Vec<u32>>,
        missing: &[(u32, usize)],
        meter: &mut Meter<'_>,
    ) -> u64 {
        std::mem::swap(&mut self.lines.orders, orders);
        self.put_back(times, missing);
        self.rng.shuffle(&mut self.turns);
        meter.spend(Self::work(times) * missing.len() as u64);
        self.fruitless = 0;
        while self.fruitless < self.turns.len() && meter.spend(Self::work(times)) {
            self.try_next_job(times);
        }
        std::mem::swap(&mut self.lines.orders, orders);
        Lines::makespan(times, orders)
    }

    /// The work of placing one job.
    fn work(times: &Times<W>) -> u64 {
        (100 + times.machines() * (40 + times.jobs() * (2 + size_of::<W>()))) as u64
    }

    fn put_back(&mut self, times: &Times<W>, missing: &[(u32, usize)]) {
        for &(job, near) in missing {
            let first = self.window(near);
            let (placement, value) = self.lines.best_placement(times, job, first, &mut self.rng);
            self.lines.insert(job, placement);
            self.value = value.get();
        }
    }

    fn try_next_job(&mut self, times: &Times<W>) {
        self.turn = (self.turn + 1) % self.turns.len();
        let job = self.turns[self.turn];
        let near = self.take_out(job);
        let first = self.window(near);
        let (placement, value) = self.lines.best_placement(times, job, first, &mut self.rng);
        self.fruitless = if value.get() < self.value { 0 } else { self.fruitless + 1 };
        if value.get() <= self.value {
            self.lines.insert(job, placement);
            self.value = value.get();
        } else {
            self.lines
                .orders
                .iter_mut()
                .zip(&self.places)
                .for_each(|(order, &place)| order.insert(place, job));
        }
    }

    /// Takes some jobs out and puts them back. Returns how many.
    fn shake(&mut self, times: &Times<W>) -> usize {
        self.lines.orders.clone_from(&self.current);
        self.rng.shuffle(&mut self.turns);
        let count = self.rng.usize(3..=7).min(self.turns.len());
        let out: Vec<_> =
            (0..count).map(|k| (self.turns[k], self.take_out(self.turns[k]))).collect();
        self.put_back(times, &out);
        (self.turn, self.fruitless) = (count - 1, 0);
        count
    }

    /// Returns the place that the job had on the first machine.
    fn take_out(&mut self, job: u32) -> usize {
        self.places.clear();
        let mut place = 0;
        for order in &mut self.lines.orders {
            if order[place] != job {
                place = order
                    .iter()
                    .position(|&other| other == job)
                    .expect("every order holds every job");
            }
            order.remove(place);
            self.places.push(place);
        }
        self.places[0]
    }

    /// The first of [`LANES`] places that hold the given one.
    fn window(&mut self, near: usize) -> usize {
        let last = (self.lines.orders[0].len() + 1).saturating_sub(LANES);
        near.saturating_sub(self.rng.usize(1..LANES - 1)).min(last)
    }
}
