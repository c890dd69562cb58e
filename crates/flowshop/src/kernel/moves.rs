//! The best new place for each of several neighbouring jobs. A lane is a job that is taken out.
//!
//! With a job out, the cuts after it keep their tails and the cuts before it their heads. So one
//! sweep to the end and one to the start, each carrying the other half along, price every move.

use fearless_simd::{Level, Simd, dispatch};

use super::{LANES, Lanes, Sequence, Times, Vector, Word};

/// The best move of each of [`LANES`] jobs, and the room to work them out.
#[derive(Clone, Debug, Default)]
pub struct Moves<W> {
    /// The makespan after the move; `W::MAX` where the lane has no job or the job no other place.
    pub makespans: Lanes<W>,
    /// The job's place after the move.
    pub places: Lanes<W>,
    /// For each machine: the lane's own time, and the head or the tail that the sweep carries.
    carried: Vec<(Lanes<W>, Lanes<W>)>,
}

impl<W: Word> Moves<W> {
    /// The lane with the least makespan; among equal ones, the first from `start` on.
    pub fn best_lane(&self, start: usize) -> usize {
        let lanes = (start..start + LANES).map(|lane| lane % LANES);
        lanes.min_by_key(|&lane| self.makespans.0[lane]).unwrap_or(0)
    }
}

impl<W: Word> Sequence<W> {
    /// Prices every move of the jobs from place `first` on, in O(nm) vector steps.
    ///
    /// Among equal moves in one direction it keeps the farthest if `far`, else the nearest.
    pub fn best_moves(&mut self, times: &Times<W>, first: usize, far: bool, moves: &mut Moves<W>) {
        let count = self.order.len();
        let end = count.min(first + LANES);
        self.renew(times, end, first + 1);
        moves.carried.resize(times.machines(), Default::default());
        for (lane, &job) in self.order[first..end].iter().enumerate() {
            moves
                .carried
                .iter_mut()
                .zip(times.job(job))
                .for_each(|(row, &time)| row.0.0[lane] = time);
        }
        dispatch!(Level::new(), simd => sweep_both_ways(simd, self, times, (first, far), moves));
        moves.makespans.0[end - first..].fill(W::MAX);
        self.work += ((count + 2 * LANES) * (3 + times.machines() * size_of::<W>() / 2)) as u64;
    }

    /// The scalar twin of [`Sequence::best_moves`], for the one job at `place`.
    pub fn best_move_scalar(&mut self, times: &Times<W>, place: usize) -> W {
        self.renew(times, place, place + 1);
        let (own, stride) = (times.job(self.order[place]), self.stride);
        let mut best = W::MAX;
        let mut heads: Vec<W> = self.heads[place..].iter().step_by(stride).copied().collect();
        for other in place + 1..self.order.len() {
            times.append(&mut heads, self.order[other]);
            let tails = self.tails[self.tail_at(other + 1)..].iter().step_by(stride);
            best = best.min(makespan_with(own, heads.iter(), tails));
        }
        let start = self.tail_at(place + 1);
        let mut tails: Vec<W> = self.tails[start..].iter().step_by(stride).copied().collect();
        for other in (0..place).rev() {
            times.prepend(&mut tails, self.order[other]);
            best = best.min(makespan_with(
                own,
                self.heads[other..].iter().step_by(stride),
                tails.iter(),
            ));
        }
        best
    }
}

fn makespan_with<'a, W: Word>(
    job: &[W],
    heads: impl Iterator<Item = &'a W>,
    tails: impl Iterator<Item = &'a W>,
) -> W {
    let (mut end, mut makespan) = (W::ZERO, W::ZERO);
    for ((&time, &head), &tail) in job.iter().zip(heads).zip(tails) {
        end = end.max(head).plus(time);
        makespan = makespan.max(end.plus(tail));
    }
    makespan
}

#[inline(always)]
fn sweep_both_ways<S: Simd, W: Word>(
    simd: S,
    sequence: &Sequence<W>,
    times: &Times<W>,
    (first, far): (usize, bool),
    moves: &mut Moves<W>,
) {
    let Sequence { order, heads, tails, stride, .. } = sequence;
    let (heads, tails, carried) = (&heads[..], &tails[..], &mut moves.carried[..]);
    let zero = Vector::of(simd, 0);
    let mut sweep = Sweep {
        simd,
        best: Vector::splat(simd, W::MAX),
        places: zero,
        margin: Vector::of(simd, far.into()),
        moved: zero,
        passed: zero,
        own: zero,
        makespans: zero,
    };

    for (machine, row) in carried.iter_mut().enumerate() {
        row.1 = Vector::load(simd, &heads[machine * stride + first..]).lanes();
    }
    for (place, &job) in order.iter().enumerate().skip(first + 1) {
        sweep.moved = Vector::numbers(simd).below(Vector::of(simd, LANES.min(place - first)));
        let mut at = sequence.tail_at(place + 1);
        for (row, &time) in carried.iter_mut().zip(times.job(job)) {
            sweep.step(row, time, tails[at]);
            at += stride;
        }
        sweep.note(place);
    }

    for (machine, row) in carried.iter_mut().enumerate() {
        row.1 =
            Vector::load(simd, &tails[machine * stride + sequence.tail_at(first + 1)..]).lanes();
    }
    for (place, &job) in order[..order.len().min(first + LANES) - 1].iter().enumerate().rev() {
        let waiting = Vector::of(simd, (place + 1).saturating_sub(first));
        sweep.moved = Vector::numbers(simd).below(waiting).equals(zero);
        let mut at = heads.len() + place;
        for (row, &time) in carried.iter_mut().zip(times.job(job)).rev() {
            at -= stride;
            sweep.step(row, time, heads[at]);
        }
        sweep.note(place);
    }
    (moves.makespans, moves.places) = (sweep.best.lanes(), sweep.places.lanes());
}

/// The lanes' jobs as they move past one job after another.
struct Sweep<S: Simd, W: Word> {
    simd: S,
    best: Vector<S, W>,
    places: Vector<S, W>,
    /// 1 where a later move wins a tie.
    margin: Vector<S, W>,
    /// The lanes whose job has set out. The others see times of zero, which change nothing.
    moved: Vector<S, W>,
    /// On the machine at hand, how far the passed job and the lane's own have got.
    passed: Vector<S, W>,
    own: Vector<S, W>,
    makespans: Vector<S, W>,
}

impl<S: Simd, W: Word> Sweep<S, W> {
    /// One machine: the passed job's time, and the head or the tail that is not carried.
    #[inline(always)]
    fn step(&mut self, row: &mut (Lanes<W>, Lanes<W>), time: W, other_half: W) {
        let time = Vector::splat(self.simd, time) & self.moved;
        self.passed = self.passed.max(Vector::load(self.simd, &row.1.0)) + time;
        self.passed.store(&mut row.1.0);
        self.own = self.own.max(self.passed) + Vector::load(self.simd, &row.0.0);
        self.makespans = self.makespans.max(self.own + Vector::splat(self.simd, other_half));
    }

    /// Ends the pass of the job at `place`.
    #[inline(always)]
    fn note(&mut self, place: usize) {
        let better = (self.makespans.max(self.margin) - self.margin).below(self.best) & self.moved;
        self.best = better.select(self.makespans, self.best);
        self.places = better.select(Vector::of(self.simd, place), self.places);
        let zero = Vector::of(self.simd, 0);
        (self.passed, self.own, self.makespans) = (zero, zero, zero);
    }
}
