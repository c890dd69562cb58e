//! The best place for one more job. A lane is a place.

use fastrand::Rng;
use fearless_simd::{Level, Simd, dispatch};

use super::{LANES, Sequence, Times, Vector, Word, set_lanes};

impl<W: Word> Sequence<W> {
    /// The place where `job` gives the least makespan, and that makespan, in O(nm) time.
    ///
    /// Among equal places it takes the first, or one drawn with `ties`.
    pub fn best_insertion(
        &mut self,
        times: &Times<W>,
        job: u32,
        ties: Option<&mut Rng>,
    ) -> (usize, W) {
        let count = self.order.len();
        self.renew(times, count, 0);
        self.work += (20 + (count / LANES + 1) * (8 + times.machines())) as u64;
        dispatch!(Level::new(), simd => self.best_place(simd, times.job(job), ties))
    }

    #[inline(always)]
    fn best_place<S: Simd>(&self, simd: S, job: &[W], mut ties: Option<&mut Rng>) -> (usize, W) {
        let (last, tails) = (self.order.len(), &self.tails[self.tail_at(0)..]);
        let (mut best, mut equals) = ((0, W::MAX), 0);
        for first in (0..=last).step_by(LANES) {
            let mut makespans =
                Vector::of(simd, LANES.min(last - first)).below(Vector::numbers(simd));
            let (mut end, mut at) = (Vector::of(simd, 0), first);
            for &time in job {
                end = end.max(Vector::load(simd, &self.heads[at..])) + Vector::splat(simd, time);
                makespans = makespans.max(end + Vector::load(simd, &tails[at..]));
                at += self.stride;
            }
            let least = makespans.least();
            if least < best.1 {
                (best.1, equals) = (least, 0);
            }
            if least == best.1 && (equals == 0 || ties.is_some()) {
                for lane in set_lanes(!Vector::splat(simd, least).bits_below(makespans)) {
                    equals += 1;
                    if equals == 1 || ties.as_mut().is_some_and(|rng| rng.u32(..equals) == 0) {
                        best.0 = first + lane;
                    }
                }
            }
        }
        best
    }

    /// The scalar twin of [`Sequence::best_insertion`] without `ties`.
    pub fn best_insertion_scalar(&mut self, times: &Times<W>, job: u32) -> (usize, W) {
        self.renew(times, self.order.len(), 0);
        let mut best = (0, W::MAX);
        for cut in 0..=self.order.len() {
            let (mut end, mut makespan, mut row) = (W::ZERO, W::ZERO, 0);
            for &time in times.job(job) {
                end = end.max(self.heads[row + cut]).plus(time);
                makespan = makespan.max(end.plus(self.tails[row + self.tail_at(cut)]));
                row += self.stride;
            }
            if makespan < best.1 {
                best = (cut, makespan);
            }
        }
        best
    }
}
