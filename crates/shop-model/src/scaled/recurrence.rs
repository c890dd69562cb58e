//! How one job passes along the line: the one recurrence behind every rule, and its mirror.
//!
//! Two numbers describe a job on a machine. Its *step* is its time plus its lag: the least distance
//! to its start on the next machine. Its *hold* is the least time for which it occupies the machine:
//! its time, or with blocking its step. Setups are the caller's: it adds them to the times at which
//! the machines are free.
//!
//! The same code runs on ticks, on exact decimals and on vectors of sixteen jobs.

use pathshop_simd::{Simd, Vector, Word};
use ticks::BigTime;

/// What a job does between two machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// It waits in a buffer.
    Buffered,
    /// It waits on the machine that it has finished with.
    Blocking,
    /// It never waits. Blocking then only lengthens its holds.
    NoWait,
}

/// A point or a length of time.
pub trait Moment: Sized {
    /// Like `clone`, which for a vector is not sure to be inlined.
    fn copy(&self) -> Self;
    /// The sum.
    fn plus(self, other: &Self) -> Self;
    /// The difference, where `other` is no larger.
    fn minus(self, other: &Self) -> Self;
    /// The larger of the two.
    fn later(self, other: Self) -> Self;
}

impl Moment for u64 {
    #[inline(always)]
    fn copy(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: &Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn later(self, other: Self) -> Self {
        self.max(other)
    }
}

impl Moment for BigTime {
    fn copy(&self) -> Self {
        self.clone()
    }

    fn plus(self, other: &Self) -> Self {
        self + other
    }

    fn minus(self, other: &Self) -> Self {
        self.saturating_sub(other)
    }

    fn later(self, other: Self) -> Self {
        self.max(other)
    }
}

impl<S: Simd, W: Word> Moment for Vector<S, W> {
    #[inline(always)]
    fn copy(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        self + *other
    }

    #[inline(always)]
    fn minus(self, other: &Self) -> Self {
        self - *other
    }

    #[inline(always)]
    fn later(self, other: Self) -> Self {
        self.max(other)
    }
}

/// A job on its way along the line.
pub trait Passage {
    /// Ticks, exact decimals or vectors.
    type Time: Moment;

    /// What it does between two machines.
    fn flow(&self) -> Flow;
    /// The number of machines.
    fn machines(&self) -> usize;
    /// Its release date.
    fn release(&self) -> Self::Time;
    /// The least time for which it occupies a machine.
    fn hold(&self, machine: usize) -> Self::Time;
    /// Its time plus its lag on a machine.
    fn step(&self, machine: usize) -> Self::Time;

    /// Runs the job as early as it can, given when each machine is `ready` for it. It tells `visit`
    /// each machine with the job's start there and the time at which the job leaves.
    ///
    /// A machine is visited only after its `ready` was read, so both may use one array.
    #[inline(always)]
    fn forward(
        &self,
        ready: impl Fn(usize) -> Self::Time,
        mut visit: impl FnMut(usize, Self::Time, Self::Time),
    ) {
        let (machines, mut time) = (self.machines(), self.release());
        match self.flow() {
            Flow::Buffered => {
                for machine in 0..machines {
                    let start = time.later(ready(machine));
                    time = self.step(machine).plus(&start);
                    visit(machine, start.copy(), self.hold(machine).plus(&start));
                }
            }
            Flow::Blocking => {
                time = time.later(ready(0));
                for machine in 1..machines {
                    let leave = self.step(machine - 1).plus(&time).later(ready(machine));
                    visit(machine - 1, std::mem::replace(&mut time, leave.copy()), leave);
                }
                visit(machines - 1, time.copy(), self.step(machines - 1).plus(&time));
            }
            Flow::NoWait => {
                // It ends when it would with buffers, and does all its waiting before it starts.
                for machine in 0..machines {
                    time = time.later(ready(machine)).plus(&self.step(machine));
                }
                for machine in (0..machines).rev() {
                    time = time.minus(&self.step(machine));
                    visit(machine, time.copy(), self.hold(machine).plus(&time));
                }
            }
        }
    }

    /// The mirror of [`forward`](Self::forward). Given the time that must pass `after` the job has
    /// left each machine, it tells `visit` each machine's tail: the time that must pass once that
    /// machine is ready for the job. The release date is left to the caller.
    #[inline(always)]
    fn backward(
        &self,
        after: impl Fn(usize) -> Self::Time,
        mut visit: impl FnMut(usize, Self::Time),
    ) {
        let last = self.machines() - 1;
        let mut tail = after(last).plus(&self.step(last));
        match self.flow() {
            Flow::Buffered => {
                for machine in (0..last).rev() {
                    visit(machine + 1, tail.copy());
                    tail = tail
                        .plus(&self.step(machine))
                        .later(after(machine).plus(&self.hold(machine)));
                }
                visit(0, tail);
            }
            Flow::Blocking => {
                for machine in (0..last).rev() {
                    tail = tail.later(after(machine));
                    visit(machine + 1, tail.copy());
                    tail = tail.plus(&self.step(machine));
                }
                visit(0, tail);
            }
            Flow::NoWait => {
                for machine in (0..last).rev() {
                    tail = tail
                        .plus(&self.step(machine))
                        .later(after(machine).plus(&self.hold(machine)));
                }
                for machine in 0..=last {
                    visit(machine, tail.copy());
                    tail = tail.minus(&self.step(machine));
                }
            }
        }
    }
}

/// One job's numbers, in ticks or in exact decimals.
pub struct Row<'a, T> {
    /// What it does between two machines.
    pub flow: Flow,
    /// Its release date.
    pub release: T,
    /// Its hold on each machine.
    pub holds: &'a [T],
    /// Its step on each machine.
    pub steps: &'a [T],
}

impl<T: Moment> Passage for Row<'_, T> {
    type Time = T;

    #[inline(always)]
    fn flow(&self) -> Flow {
        self.flow
    }

    #[inline(always)]
    fn machines(&self) -> usize {
        self.steps.len()
    }

    #[inline(always)]
    fn release(&self) -> T {
        self.release.copy()
    }

    #[inline(always)]
    fn hold(&self, machine: usize) -> T {
        self.holds[machine].copy()
    }

    #[inline(always)]
    fn step(&self, machine: usize) -> T {
        self.steps[machine].copy()
    }
}
