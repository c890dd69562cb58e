//! One thread's part of a layer: it extends the labels of its share of the sets.

use anytime::search::Meter;
use pathshop_simd::{Lanes, Level, Simd, Vector, dispatch};

use super::labels::{Label, Layer, Link, Shard};
use super::rests::{Rests, Set, members};
use crate::line::{Flow, ScaledLine};
use crate::params::subsets as params;

/// What all workers read.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) line: &'a ScaledLine,
    pub(super) rests: &'a Rests,
    pub(super) present: &'a Layer,
    /// Only orders below this are of use.
    pub(super) limit: u64,
    /// The bytes for each worker's shard.
    pub(super) memory: usize,
}

pub(super) struct Worker {
    number: u32,
    shard: Shard,
    /// The set that it looks at next, until the layer is over. Sets of one size go in rising order.
    set: Option<Set>,
    is_out_of_memory: bool,
    /// Scratch: the labels of that set, and the times of one new label.
    parents: Vec<Parent>,
    child: Vec<u64>,
}

struct Parent {
    starts: Lanes<u16>,
    label: Label,
    last_job: usize,
}

impl Worker {
    pub(super) fn new(shard: Shard, number: u32) -> Self {
        let (parents, child) = (Vec::new(), Vec::new());
        Self { number, shard, set: Some(0), is_out_of_memory: false, parents, child }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.set.is_some()
    }

    pub(super) fn is_out_of_memory(&self) -> bool {
        self.is_out_of_memory
    }

    /// Puts its labels, which have so many jobs, in the place of a shard of the present layer, and
    /// returns their links.
    pub(super) fn hand_over(&mut self, older: &mut Shard, length: usize) -> Vec<Link> {
        self.set = Some((1 << length) - 1);
        self.shard.replace(older)
    }

    /// Extends labels until the layer is over, the memory is full, or the meter says to pause.
    pub(super) fn run(&mut self, view: View<'_>, meter: &mut Meter<'_>) {
        let workers = view.present.0.len() as u32;
        dispatch!(Level::new(), simd => while let Some(set) = self.set
            && !self.is_out_of_memory
            && meter.spend(params::SCAN_WORK)
        {
            if owner(set, workers) == self.number {
                meter.spend(if set == 0 { self.begin(view) } else { self.extend(simd, view, set) });
            }
            let next = next_of_its_size(set).filter(|&next| next <= view.rests.all_jobs());
            self.set = if self.is_out_of_memory { Some(set) } else { next };
        });
    }

    /// Makes the labels of one job, and returns the work.
    fn begin(&mut self, View { line, memory, .. }: View<'_>) -> u64 {
        self.is_out_of_memory = !self.shard.reserve(line.rows(), memory);
        for job in (0..line.rows()).filter(|_| !self.is_out_of_memory) {
            let (first, mut free) = (self.shard.len(), vec![0; line.machines()]);
            line.append(&mut free, None, job);
            self.shard.add(first, &free, Link { parent: Label::default(), job: job as u8 });
            self.shard.close_group(first, 1 << job, job);
        }
        line.rows() as u64 * params::child_work(line.machines())
    }

    /// Appends each job that remains to each label of a set, and returns the work.
    #[inline(always)]
    fn extend<S: Simd>(&mut self, simd: S, view: View<'_>, set: Set) -> u64 {
        let View { line, rests, present, limit, memory } = view;
        self.parents.clear();
        present.labels_of(set, |label, last_job| {
            self.parents.push(Parent { starts: Lanes::default(), label, last_job });
        });
        let remaining = rests.all_jobs() ^ set;
        let most_children = self.parents.len() * remaining.count_ones() as usize;
        self.is_out_of_memory = !self.shard.reserve(most_children, memory);
        if most_children == 0 || self.is_out_of_memory {
            return 0;
        }
        for Parent { starts, label, last_job } in &mut self.parents {
            *starts = mean_starts(line, rests, present.free(*label), *last_job);
        }
        // Reading all entries first lets the processor fetch them side by side.
        let mut entries = [Lanes::default(); params::MOST_JOBS];
        for job in members(remaining) {
            entries[job] = rests.entry(simd, remaining ^ 1 << job, job).lanes();
        }
        let most = Vector::splat(simd, rests.grain.units(limit.saturating_sub(1)) as u16);
        let mut work = self.parents.len() as u64 * params::child_work(line.machines());
        for job in members(remaining) {
            let (first, rest) = (self.shard.len(), Vector::load(simd, &entries[job].0));
            let spread = Rests::spread(simd, &entries[job].0);
            work += params::job_work(self.parents.len());
            for group in self.parents.chunk_by(|a, b| a.last_job == b.last_job) {
                let ahead = rests.by_way_of(simd, group[0].last_job, job, &spread);
                work += params::GROUP_WORK;
                for parent in group {
                    // The parent's own starts refute most children before they are timed.
                    if most.bits_below(Vector::load(simd, &parent.starts.0) + ahead) != 0 {
                        continue;
                    }
                    present.free(parent.label).clone_into(&mut self.child);
                    line.append(&mut self.child, Some(parent.last_job), job);
                    work += params::child_work(line.machines());
                    let starts = mean_starts(line, rests, &self.child, job);
                    if most.bits_below(Vector::load(simd, &starts.0) + rest) == 0 {
                        let link = Link { parent: parent.label, job: job as u8 };
                        work += self.shard.add(first, &self.child, link);
                    }
                }
            }
            self.shard.close_group(first, set | 1 << job, job);
        }
        work
    }
}

/// The means over the windows of the starts of a `job` that leaves the machines at these times.
#[inline(always)]
fn mean_starts(line: &ScaledLine, rests: &Rests, free: &[u64], job: usize) -> Lanes<u16> {
    let (holds, blocks) = (line.holds(job), line.flow() == Flow::Blocking);
    // A job that blocks the first machine may as well have started there late.
    rests.means(|machine| match blocks && machine > 0 {
        true => free[machine - 1],
        false => free[machine] - holds[machine],
    })
}

/// The worker that extends a set. Neighbouring sets read neighbouring entries of the table, so they stay
/// together. The runs are dealt by Fibonacci hashing, since some jobs are in far more labels than others.
#[inline(always)]
fn owner(set: Set, workers: u32) -> u32 {
    let hash = (set >> params::RUN_BITS).wrapping_mul(0x9E37_79B9);
    ((u64::from(hash) * u64::from(workers)) >> u32::BITS) as u32
}

/// The next larger number with as many bits set.
#[inline(always)]
fn next_of_its_size(set: Set) -> Option<Set> {
    let carried = set + Set::checked_shl(1, set.trailing_zeros())?;
    Some(carried | (set ^ carried) >> (set.trailing_zeros() + 2))
}
