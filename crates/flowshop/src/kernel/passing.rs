//! The best way to put a job into machine orders that differ. A lane is a place.
//!
//! The job takes one place on the first machines and may take a neighbouring one on the rest, so it
//! passes, or is passed, part of the way down the line (the moves of Benavides and Ritt, 2016).
//! Completion times from the start and tails from the end meet between the two, which prices all
//! such moves exactly in one sweep each way.

use fastrand::Rng;
use fearless_simd::{Level, Simd, dispatch};

use super::{LANES, Lanes, Times, Vector, Word};

/// How far the second place may lie from the first.
const SHIFTS: [isize; 4] = [-1, 1, -2, 2];
/// Room around the tails, so that a shifted vector can be loaded anywhere.
const MARGIN: usize = 2;

/// Where a job goes: to `first` on the machines before `switch`, and to `second` on the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The place on the first machines.
    pub first: usize,
    /// The place on the later machines.
    pub second: usize,
    /// The first of the later machines.
    pub switch: usize,
}

/// A job order for each machine, and the room to price insertions.
#[derive(Clone, Debug)]
pub struct Lines<W> {
    /// The orders, all of the same jobs.
    pub orders: Vec<Vec<u32>>,
    /// For each machine and job, its tail in each lane.
    tails: Vec<W>,
    /// For each job, its completion in each lane on the machine at hand.
    ends: Vec<Lanes<W>>,
}

impl<W: Word> Lines<W> {
    /// Empty orders.
    pub fn new(times: &Times<W>) -> Self {
        Self {
            orders: vec![Vec::new(); times.machines()],
            tails: vec![W::ZERO; (times.machines() + 1) * times.jobs() * LANES + 2 * MARGIN],
            ends: vec![Lanes::default(); times.jobs()],
        }
    }

    /// Puts a job in.
    pub fn insert(&mut self, job: u32, placement: Placement) {
        for (machine, order) in self.orders.iter_mut().enumerate() {
            order.insert(
                if machine < placement.switch { placement.first } else { placement.second },
                job,
            );
        }
    }

    /// The best placement of `job` among the [`LANES`] places from `first` on, and its makespan.
    ///
    /// The first two machines keep to one place, as do the last two. Takes O(nm) vector steps.
    pub fn best_placement(
        &mut self,
        times: &Times<W>,
        job: u32,
        first: usize,
        rng: &mut Rng,
    ) -> (Placement, W) {
        let (makespans, kinds) = dispatch!(Level::new(), simd => {
            self.sweep_back(simd, times, job, first);
            self.sweep_forward(simd, times, job, first)
        });
        let start = rng.usize(..LANES);
        let lanes = (start..start + LANES).map(|lane| lane % LANES);
        let lanes = lanes.filter(|lane| first + lane <= self.orders[0].len());
        let lane =
            lanes.min_by_key(|&lane| (makespans.0[lane], kinds.0[lane] != W::ZERO)).unwrap_or(0);
        let (first, kind) = (first + lane, kinds.0[lane].get() as usize);
        let second =
            first.saturating_add_signed(if kind == 0 { 0 } else { SHIFTS[kind % SHIFTS.len()] });
        (Placement { first, second, switch: kind / SHIFTS.len() }, makespans.0[lane])
    }

    /// The scalar twin of [`Lines::best_placement`]: the same sweeps, one place at a time.
    pub fn best_placement_scalar(&self, times: &Times<W>, job: u32, first: usize) -> W {
        let (machines, jobs) = (self.orders.len(), times.jobs());
        let places = first..(first + LANES).min(self.orders[0].len() + 1);
        // For each place and machine, every job's completion; and in a second table its tail.
        let mut tables = [(); 2].map(|()| vec![W::ZERO; places.len() * machines * jobs]);
        let row = |place: usize, machine: usize| ((place - first) * machines + machine) * jobs;
        for (place, step) in
            places.clone().flat_map(|place| (0..machines).map(move |step| (place, step)))
        {
            for (table, machine, before) in
                [(0, step, step.wrapping_sub(1)), (1, machines - 1 - step, machines - step)]
            {
                let (early, late) = self.orders[machine].split_at(place);
                let (order, mut reached) = (early.iter().chain([&job]).chain(late), W::ZERO);
                let cells = &mut tables[table];
                let run = |&other: &u32| {
                    let ready = if step == 0 {
                        W::ZERO
                    } else {
                        cells[row(place, before) + other as usize]
                    };
                    reached = reached.max(ready).plus(times.job(other)[machine]);
                    cells[row(place, machine) + other as usize] = reached;
                };
                if table == 0 { order.for_each(run) } else { order.rev().for_each(run) }
            }
        }
        let mut best = W::MAX;
        for (place, shift) in places
            .clone()
            .flat_map(|place| SHIFTS.into_iter().chain([0]).map(move |shift| (place, shift)))
        {
            let second = place.wrapping_add_signed(shift);
            for switch in (2..machines - 1).filter(|_| places.contains(&second)) {
                let pairs = tables[0][row(place, switch - 1)..][..jobs]
                    .iter()
                    .zip(&tables[1][row(second, switch)..]);
                best = best.min(pairs.map(|(end, tail)| end.plus(*tail)).fold(W::ZERO, Ord::max));
            }
        }
        best
    }

    /// The makespan of some orders, in a word that cannot overflow.
    pub fn makespan(times: &Times<W>, orders: &[Vec<u32>]) -> u64 {
        let (mut ends, mut free) = (vec![0; times.jobs()], 0);
        for (machine, order) in orders.iter().enumerate() {
            free = 0;
            for &job in order {
                free = free.max(ends[job as usize]) + times.job(job)[machine].get();
                ends[job as usize] = free;
            }
        }
        free
    }

    /// Works out every tail from the third machine on, with `job` at each lane's place.
    #[inline(always)]
    fn sweep_back<S: Simd>(&mut self, simd: S, times: &Times<W>, job: u32, first: usize) {
        let row = times.jobs() * LANES;
        let mut own = Vector::of(simd, 0);
        for (machine, order) in self.orders.iter().enumerate().skip(2).rev() {
            let (here, later) = self.tails[MARGIN + machine * row..].split_at_mut(row);
            let mut walk = Walk::new(simd, first, own, times.job(job)[machine]);
            walk.offer(order.len());
            for (place, &other) in order.iter().enumerate().rev() {
                let cell = other as usize * LANES;
                walk.pass(&later[cell..], times.job(other)[machine]).store(&mut here[cell..]);
                walk.offer(place);
            }
            own = walk.own;
            own.store(&mut here[job as usize * LANES..]);
        }
    }

    /// For each lane the least makespan, and the kind of placement that gives it: 0 for one place.
    #[inline(always)]
    fn sweep_forward<S: Simd>(
        &mut self,
        simd: S,
        times: &Times<W>,
        job: u32,
        first: usize,
    ) -> (Lanes<W>, Lanes<W>) {
        let (zero, ends) = (Vector::of(simd, 0), &mut self.ends[..]);
        let lanes = Vector::of(simd, LANES.min(self.orders[0].len() + 1 - first));
        let (mut best, mut kinds, mut own, mut straight) =
            (Vector::splat(simd, W::MAX), zero, zero, zero);
        ends.fill(Lanes::default());
        for (machine, order) in self.orders.iter().enumerate() {
            let mut walk = Walk::new(simd, first, own, times.job(job)[machine]);
            walk.offer(0);
            for (place, &other) in order.iter().enumerate() {
                let end = &mut ends[other as usize];
                *end = walk.pass(&end.0, times.job(other)[machine]).lanes();
                walk.offer(place + 1);
            }
            (own, straight) = (walk.own, walk.reached);
            let switch = machine + 1;
            if switch < 2 || switch + 2 > self.orders.len() {
                continue;
            }
            ends[job as usize] = own.lanes();
            let (tails, mut joined) =
                (&self.tails[switch * ends.len() * LANES..], [zero; SHIFTS.len()]);
            for index in 0..=order.len() {
                let other = *order.get(index).unwrap_or(&job) as usize;
                let (end, around) = (
                    Vector::load(simd, &ends[other].0),
                    &tails[other * LANES..][..LANES + 2 * MARGIN],
                );
                for (joined, shift) in joined.iter_mut().zip(SHIFTS) {
                    *joined = joined.max(
                        end + Vector::load(simd, &around[MARGIN.wrapping_add_signed(shift)..]),
                    );
                }
            }
            for (kind, (joined, shift)) in joined.into_iter().zip(SHIFTS).enumerate() {
                let second = Vector::numbers(simd) + Vector::of(simd, shift as usize);
                let better = joined.below(best) & second.below(lanes);
                best = better.select(joined, best);
                kinds = better.select(Vector::of(simd, switch * SHIFTS.len() + kind), kinds);
            }
        }
        (best.min(straight).lanes(), (best.below(straight) & kinds).lanes())
    }
}

/// A walk along one machine's order, in either direction, that puts the job in at each lane's place.
struct Walk<S: Simd, W: Word> {
    simd: S,
    first: usize,
    /// How far the job had got on the neighbouring machine, and its time on this one.
    before: Vector<S, W>,
    time: Vector<S, W>,
    /// How far the job and the machine have got.
    own: Vector<S, W>,
    reached: Vector<S, W>,
}

impl<S: Simd, W: Word> Walk<S, W> {
    #[inline(always)]
    fn new(simd: S, first: usize, before: Vector<S, W>, time: W) -> Self {
        let zero = Vector::of(simd, 0);
        Self { simd, first, before, time: Vector::splat(simd, time), own: zero, reached: zero }
    }

    /// Runs the job in the lane of this place, if there is one.
    #[inline(always)]
    fn offer(&mut self, place: usize) {
        if let Some(&number) = W::NUMBERS.get(place.wrapping_sub(self.first)) {
            let here = Vector::numbers(self.simd).equals(Vector::splat(self.simd, number));
            self.reached = self.reached.max(self.before & here) + (self.time & here);
            self.own = self.own.max(self.reached & here);
        }
    }

    /// Runs another job, which has got so far on the neighbouring machine.
    #[inline(always)]
    fn pass(&mut self, before: &[W], time: W) -> Vector<S, W> {
        self.reached =
            self.reached.max(Vector::load(self.simd, before)) + Vector::splat(self.simd, time);
        self.reached
    }
}
