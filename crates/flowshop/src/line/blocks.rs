//! A line's jobs in blocks of sixteen, so that the recurrence runs for all of a block at once.

use pathshop_simd::{LANES, Lanes, Simd, Vector, Word};

use super::{Flow, Passage, Row, ScaledLine};

/// Sixteen rows in a row of a line, a lane for each. The lanes beyond its last row repeat that one.
#[derive(Default)]
pub(crate) struct Block<W> {
    /// Its first row, once it is filled.
    first: Option<usize>,
    releases: Lanes<W>,
    holds: Vec<Lanes<W>>,
    steps: Vec<Lanes<W>>,
    /// The setups from each class to these rows, machine after machine. Zeros follow the last class.
    entering: Vec<Lanes<W>>,
    /// Likewise from these rows to each class.
    leaving: Vec<Lanes<W>>,
}

/// The classes of setups that a line's rows are of, numbered from 0.
pub(crate) struct Classes {
    /// A row of each class.
    leaders: Vec<usize>,
    /// Each row's class; empty without setups.
    numbers: Vec<u32>,
}

impl Classes {
    pub(crate) fn new(line: &ScaledLine) -> Self {
        if !line.has_setups() {
            return Self { leaders: Vec::new(), numbers: Vec::new() };
        }
        let leaders: Vec<usize> = line.class_leaders().into_iter().map(|(row, _)| row).collect();
        let number = |row| {
            leaders.partition_point(|&leader| line.setup_class(leader) < line.setup_class(row))
                as u32
        };
        Self { numbers: (0..line.rows()).map(number).collect(), leaders }
    }

    /// A row's class. An end of the order has the one after the last, which has no setups.
    #[inline(always)]
    pub(crate) fn of(&self, row: Option<usize>) -> usize {
        row.and_then(|row| self.numbers.get(row))
            .map_or(self.leaders.len(), |&class| class as usize)
    }
}

impl<W: Word> Block<W> {
    /// The bytes that one block takes.
    pub(crate) fn bytes(line: &ScaledLine, classes: &Classes) -> usize {
        size_of::<Self>()
            + size_of::<Lanes<W>>() * line.machines() * (4 + 2 * classes.leaders.len())
    }

    /// Makes it the block that begins at the row `first`, and returns the work.
    pub(crate) fn fill(&mut self, line: &ScaledLine, classes: &Classes, first: usize) -> u64 {
        if self.first.replace(first) == Some(first) {
            return 0;
        }
        let machines = line.machines();
        let zeros = |count: usize| vec![Lanes::default(); count * machines];
        if self.holds.is_empty() {
            [self.holds, self.steps] = [1; 2].map(zeros);
            [self.entering, self.leaving] = [classes.leaders.len() + 1; 2].map(zeros);
        }
        for lane in 0..LANES {
            let row = (first + lane).min(line.rows() - 1);
            let write = |vectors: &mut [Lanes<W>], times: &[u64]| {
                vectors.iter_mut().zip(times).for_each(|(to, &time)| to.0[lane] = W::clamped(time));
            };
            self.releases.0[lane] = W::clamped(line.release(row));
            write(&mut self.holds, line.holds(row));
            write(&mut self.steps, line.steps(row));
            for (class, &other) in classes.leaders.iter().enumerate() {
                write(&mut self.entering[class * machines..], line.setups(other, row));
                write(&mut self.leaving[class * machines..], line.setups(row, other));
            }
        }
        (2 * LANES * (machines + 6) * (classes.leaders.len() + 1)) as u64
    }

    /// The setups on each machine from a class to these rows.
    #[inline(always)]
    pub(crate) fn entering(&self, class: usize) -> &[Lanes<W>] {
        &self.entering[class * self.holds.len()..][..self.holds.len()]
    }

    /// The setups on each machine from these rows to a class.
    #[inline(always)]
    pub(crate) fn leaving(&self, class: usize) -> &[Lanes<W>] {
        &self.leaving[class * self.holds.len()..][..self.holds.len()]
    }

    /// Its jobs, each in its lane.
    #[inline(always)]
    pub(crate) fn jobs<S: Simd>(&self, simd: S, flow: Flow) -> SideBySide<'_, S, W> {
        let (holds, steps) = (&self.holds[..self.steps.len()], &self.steps);
        SideBySide { simd, row: Row { flow, release: self.releases, holds, steps } }
    }
}

/// Sixteen jobs, each in its lane.
pub(crate) struct SideBySide<'a, S, W> {
    simd: S,
    row: Row<'a, Lanes<W>>,
}

impl<S: Simd, W: Word> Passage for SideBySide<'_, S, W> {
    type Time = Vector<S, W>;

    #[inline(always)]
    fn flow(&self) -> Flow {
        self.row.flow
    }

    #[inline(always)]
    fn machines(&self) -> usize {
        self.row.steps.len()
    }

    #[inline(always)]
    fn release(&self) -> Self::Time {
        Vector::load(self.simd, &self.row.release.0)
    }

    #[inline(always)]
    fn hold(&self, machine: usize) -> Self::Time {
        Vector::load(self.simd, &self.row.holds[machine].0)
    }

    #[inline(always)]
    fn step(&self, machine: usize) -> Self::Time {
        Vector::load(self.simd, &self.row.steps[machine].0)
    }
}

/// One job in every lane.
pub(crate) struct Everywhere<'a, S, W> {
    simd: S,
    row: Row<'a, u64>,
    word: std::marker::PhantomData<W>,
}

impl<'a, S: Simd, W: Word> Everywhere<'a, S, W> {
    #[inline(always)]
    pub(crate) fn new(simd: S, row: Row<'a, u64>) -> Self {
        Self { simd, row, word: std::marker::PhantomData }
    }
}

impl<S: Simd, W: Word> Passage for Everywhere<'_, S, W> {
    type Time = Vector<S, W>;

    #[inline(always)]
    fn flow(&self) -> Flow {
        self.row.flow
    }

    #[inline(always)]
    fn machines(&self) -> usize {
        self.row.steps.len()
    }

    #[inline(always)]
    fn release(&self) -> Self::Time {
        splat(self.simd, self.row.release)
    }

    #[inline(always)]
    fn hold(&self, machine: usize) -> Self::Time {
        splat(self.simd, self.row.holds[machine])
    }

    #[inline(always)]
    fn step(&self, machine: usize) -> Self::Time {
        splat(self.simd, self.row.steps[machine])
    }
}

/// Ticks that fit in a word, in every lane.
#[inline(always)]
pub(crate) fn splat<S: Simd, W: Word>(simd: S, ticks: u64) -> Vector<S, W> {
    // Truncating costs nothing, but goes through `usize`.
    let word = if usize::BITS < 64 { W::clamped(ticks) } else { W::truncated(ticks as usize) };
    Vector::splat(simd, word)
}

/// Evaluates an expression with a type alias set to a word that holds a line's numbers. Sixteen bits
/// are left out: they would gain little here, and each word is compiled for each instruction set.
macro_rules! with_line_word {
    ($line:expr, $word:ident => $body:expr) => {
        if $line.horizon() < 1 << 31 {
            type $word = u32;
            $body
        } else {
            type $word = u64;
            $body
        }
    };
}
pub(crate) use with_line_word;
