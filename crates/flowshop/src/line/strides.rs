//! The least times from the starts of one job to the starts of the next.
//!
//! A *stride* leads from a job's start on one machine to the next job's start on the same machine or
//! a later one. With blocking it may also lead one machine back. A *chain* takes the head of the first
//! job, a stride from each job to the next, and the tail of the last job. No makespan is below any chain
//! of its order, and the length of a stride depends on its two jobs alone.

use std::ops::Range;

use super::{Flow, Passage, ScaledLine};

/// The strides of one line, from one job at a time.
pub(crate) struct Strides<'a> {
    line: &'a ScaledLine,
    /// A moment so late that no release date has a say in what follows from it.
    origin: u64,
    from: usize,
    /// For each machine on which that job might start at the origin, the times at which it then leaves
    /// all machines.
    leaves: Vec<u64>,
}

impl<'a> Strides<'a> {
    /// Whether the sums of a line leave room for the origin.
    pub(crate) fn suit(line: &ScaledLine) -> bool {
        line.horizon() < 1 << 62
    }

    /// By how many machines a stride can lead back.
    pub(crate) fn rise(line: &ScaledLine) -> usize {
        usize::from(line.flow() == Flow::Blocking)
    }

    /// The strides from a row. It takes O(nm + m²) time.
    pub(crate) fn from(line: &'a ScaledLine, from: usize) -> Self {
        let (origin, machines) = (line.horizon() + 1, line.machines());
        let mut leaves = vec![0; machines * machines];
        for (start, leaves) in leaves.chunks_exact_mut(machines).enumerate() {
            line.job(from).forward(
                |machine| if machine == start { origin } else { 0 },
                |machine, _, leave| leaves[machine] = leave,
            );
        }
        Self { line, origin, from, leaves }
    }

    /// Writes the length of the stride from a `machine` to each machine of the row `to`. Where there
    /// is no such stride, the number means nothing.
    pub(crate) fn measure(&self, machine: usize, to: usize, lengths: &mut [u64]) {
        let leaves = &self.leaves[machine * lengths.len()..][..lengths.len()];
        let setups = self.line.setups(self.from, to);
        self.line.job(to).forward(
            |machine| leaves[machine] + setups[machine],
            |machine, start, _| lengths[machine] = start.saturating_sub(self.origin),
        );
    }
}

/// The earliest start of a row on a machine.
pub(crate) fn head(line: &ScaledLine, row: usize, machine: usize) -> u64 {
    line.release(row) + line.steps(row)[..machine].iter().sum::<u64>()
}

/// The least time from a row's start on a machine to its end.
pub(crate) fn tail(line: &ScaledLine, row: usize, machine: usize) -> u64 {
    line.steps(row)[machine..].iter().sum()
}

/// The machines on which a chain gains by staying. With blocking, the second has all that the first has.
pub(crate) fn useful_machines(line: &ScaledLine) -> Range<usize> {
    Strides::rise(line).min(line.machines() - 1)..line.machines()
}

/// A unit of time in which every makespan of interest takes a given number of bits.
///
/// Times are rounded down and cut off, so a bound in these units is a bound in ticks too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grain {
    most_ticks: u64,
    shift: u32,
    factor: u64,
}

impl Grain {
    /// The finest one in which `most_ticks` are at most `most_units`.
    pub(crate) fn new(most_ticks: u64, most_units: u64) -> Self {
        let shift = (0..).find(|shift| most_ticks >> shift <= most_units).expect("zero fits");
        Self { most_ticks, shift, factor: most_units / (most_ticks >> shift).max(1) }
    }

    #[inline(always)]
    pub(crate) fn units(self, ticks: u64) -> u64 {
        (ticks.min(self.most_ticks) >> self.shift) * self.factor
    }

    /// The least ticks of a makespan that is at least a mean of chains of so many units.
    pub(crate) fn ticks(self, units: u64) -> u64 {
        (units.div_ceil(self.factor).min(self.most_ticks >> self.shift)) << self.shift
    }
}
