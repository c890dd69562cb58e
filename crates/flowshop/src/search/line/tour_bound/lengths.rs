//! The strides between all pairs of jobs, in units of 28 bits.

use anytime::search::Meter;
use pathshop_simd::LANES;

use super::Mix;
use crate::line::ScaledLine;
use crate::line::strides::{Grain, Strides, head, tail};
use crate::params::tour_bound as params;

/// No length and no price exceeds this, so that the sum of seven fits in a signed word.
pub(super) const MOST_UNITS: i32 = 1 << 28;

pub(super) struct Lengths {
    pub(super) grain: Grain,
    pub(super) jobs: usize,
    /// The jobs, rounded up to whole vectors. It is the length of a row of any matrix.
    pub(super) width: usize,
    /// The strides that a chain may take, as the machines at their two ends, sorted.
    pub(super) kinds: Vec<[usize; 2]>,
    /// A matrix for each kind, with a row for each earlier job.
    strides: Vec<i32>,
    /// For each machine, a number for each job.
    pub(super) heads: Vec<Vec<i32>>,
    pub(super) tails: Vec<Vec<i32>>,
    pub(super) holds: Vec<Vec<i32>>,
    rows_filled: usize,
}

impl Lengths {
    /// The strides are left for [`fill`](Self::fill).
    pub(super) fn new(line: &ScaledLine, mix: Mix, upper_bound: u64) -> Self {
        let grain = Grain::new(upper_bound, MOST_UNITS as u64);
        let (jobs, kinds) = (line.rows(), Self::kinds(line, mix));
        let by_machine = |ticks: &dyn Fn(usize, usize) -> u64| -> Vec<Vec<i32>> {
            let of = |machine| (0..jobs).map(move |row| grain.units(ticks(row, machine)) as i32);
            (0..line.machines()).map(|machine| of(machine).collect()).collect()
        };
        let width = jobs.next_multiple_of(LANES);
        Self {
            grain,
            jobs,
            width,
            strides: vec![0; kinds.len() * jobs * width],
            kinds,
            heads: by_machine(&|row, machine| head(line, row, machine)),
            tails: by_machine(&|row, machine| tail(line, row, machine)),
            holds: by_machine(&|row, machine| line.holds(row)[machine]),
            rows_filled: 0,
        }
    }

    /// A steady mix can only go down as far as it can climb back, and counts nothing for the climb.
    pub(super) fn kinds(line: &ScaledLine, mix: Mix) -> Vec<[usize; 2]> {
        let (machines, rise) = (line.machines(), Strides::rise(line));
        let (back, down) = match mix {
            Mix::ByPosition => (rise, params::longest_descent(line.rows(), machines)),
            Mix::Steady => (0, rise * params::LONGEST_STEADY_DESCENT),
        };
        let ends = |from: usize| from.saturating_sub(back)..machines.min(from + down + 1);
        (0..machines).flat_map(|from| ends(from).map(move |to| [from, to])).collect()
    }

    /// The bytes of a matrix with a number for each pair of jobs.
    pub(super) fn matrix_bytes(line: &ScaledLine) -> usize {
        line.rows() * line.rows().next_multiple_of(LANES) * size_of::<i32>()
    }

    /// Measures the strides from one job after another, until all are known or the meter says to pause.
    pub(super) fn fill(&mut self, line: &ScaledLine, meter: &mut Meter<'_>) {
        let mut lengths = vec![0; line.machines()];
        while self.rows_filled < self.jobs && meter.running() {
            let (from, strides) = (self.rows_filled, Strides::from(line, self.rows_filled));
            let mut first_kind = 0;
            for kinds in self.kinds.chunk_by(|a, b| a[0] == b[0]) {
                for to in 0..self.jobs {
                    strides.measure(kinds[0][0], to, &mut lengths);
                    for (kind, &[_, end]) in (first_kind..).zip(kinds) {
                        let units = self.grain.units(lengths[end]) as i32;
                        self.strides[(kind * self.jobs + from) * self.width + to] = units;
                    }
                }
                first_kind += kinds.len();
            }
            self.rows_filled += 1;
            meter.spend(params::row_work(self.jobs, line.machines(), self.kinds.len()));
        }
    }

    /// The strides of one kind from a job to all others.
    #[inline(always)]
    pub(super) fn row(&self, kind: usize, from: usize) -> &[i32] {
        &self.strides[(kind * self.jobs + from) * self.width..][..self.width]
    }

    /// The strides of all kinds between two jobs.
    #[inline(always)]
    pub(super) fn between(&self, from: usize, to: usize) -> impl Iterator<Item = f32> {
        let matrices = self.strides.chunks_exact(self.jobs * self.width);
        matrices.map(move |matrix| matrix[from * self.width + to] as f32)
    }
}
