//! The best new place for each of several neighbouring jobs. A lane is a job that is taken out.
//!
//! With a job out, the cuts after it keep their tails and the cuts before it their heads. So one
//! sweep to the end and one to the start, each carrying the other half along, price every move.

use multiversion::multiversion;

use super::{LANES, Lanes, Sequence, Times, Word};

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
        sweep_both_ways(self, times, first, far, moves);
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

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn sweep_both_ways<W: Word>(
    sequence: &Sequence<W>,
    times: &Times<W>,
    first: usize,
    far: bool,
    moves: &mut Moves<W>,
) {
    let Sequence { order, heads, tails, stride, .. } = sequence;
    let Moves { makespans: best, places, carried } = moves;
    *best = Lanes::splat(W::MAX);
    let margin = Lanes::splat(W::truncated(usize::from(far)));
    let mut note = |makespans: Lanes<W>, moved: Lanes<W>, place: usize| {
        let better = (makespans.max(margin) - margin).below(*best) & moved;
        *best = better.select(makespans, *best);
        *places = better.select(Lanes::splat(W::truncated(place)), *places);
    };

    for (machine, row) in carried.iter_mut().enumerate() {
        row.1 = Lanes::load(&heads[machine * stride + first..]);
    }
    for (place, &job) in order.iter().enumerate().skip(first + 1) {
        let moved = Lanes::numbers().below(Lanes::splat(W::truncated(LANES.min(place - first))));
        let (mut step, mut at) = (Step::default(), sequence.tail_at(place + 1));
        for (row, &time) in carried.iter_mut().zip(times.job(job)) {
            step.take(row, Lanes::splat(time) & moved, tails[at]);
            at += stride;
        }
        note(step.makespans, moved, place);
    }

    for (machine, row) in carried.iter_mut().enumerate() {
        row.1 = Lanes::load(&tails[machine * stride + sequence.tail_at(first + 1)..]);
    }
    for (place, &job) in order[..order.len().min(first + LANES) - 1].iter().enumerate().rev() {
        let waiting = Lanes::splat(W::truncated((place + 1).saturating_sub(first)));
        let moved = Lanes::numbers().below(waiting).equals(Lanes::default());
        let (mut step, mut at) = (Step::default(), heads.len() + place);
        for (row, &time) in carried.iter_mut().zip(times.job(job)).rev() {
            at -= stride;
            step.take(row, Lanes::splat(time) & moved, heads[at]);
        }
        note(step.makespans, moved, place);
    }
}

/// One job that the lanes' jobs move past, machine by machine.
#[derive(Default)]
struct Step<W> {
    passed: Lanes<W>,
    own: Lanes<W>,
    makespans: Lanes<W>,
}

impl<W: Word> Step<W> {
    /// A lane whose job has not set out yet sees a time of zero, which leaves what it carries alone.
    #[inline(always)]
    fn take(&mut self, row: &mut (Lanes<W>, Lanes<W>), time: Lanes<W>, other_half: W) {
        self.passed = self.passed.max(row.1) + time;
        row.1 = self.passed;
        self.own = self.own.max(self.passed) + row.0;
        self.makespans = self.makespans.max(self.own + Lanes::splat(other_half));
    }
}
