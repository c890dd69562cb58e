//! For every set of jobs that remain, bounds on the time that they still take.
//!
//! This is the dynamic programme of Held and Karp (1962), with a lane for each of sixteen *windows* of
//! neighbouring machines. An entry bounds the time from the last job's starts to the end, as a mean over
//! the window. A [chain](crate::line::strides) may move to another window after it has seen which job
//! comes next, so an order must suit all machines that the chain could reach. That makes the bound far
//! stronger than the best tours of the windows alone.

use std::ops::Range;

use anytime::search::Meter;
use pathshop_simd::{LANES, Lanes, Level, Simd, Vector, dispatch};

use crate::line::ScaledLine;
use crate::line::strides::{Grain, Strides, head, tail, useful_machines};
use crate::params::subsets as params;

/// A set of rows, with a bit for each.
pub(super) type Set = u32;

/// No entry and no move exceeds this. A move is stored with this much on top, and one that does not exist
/// as zero, so that it never wins. The three add up to the largest word.
const MOST_UNITS: u16 = u16::MAX / 3;
/// The bits of the weights with which a mean over a window is taken.
const WEIGHT_BITS: u32 = 16;

/// For each window of the later job, the length of the move to there from each window of the earlier.
type Moves = [Lanes<u16>; LANES];

pub(super) struct Rests {
    pub(super) grain: Grain,
    jobs: usize,
    /// The machines of each lane. An empty window is the clock, from which release dates lead on.
    windows: [Range<usize>; LANES],
    /// Each machine's weight in each lane.
    weights: Vec<[u32; LANES]>,
    /// For each pair of jobs.
    moves: Vec<Moves>,
    /// For each last job and each set of the other jobs, a word for each lane.
    entries: Vec<u16>,
    /// The entries of all sets below this are known.
    next_set: Set,
}

impl Rests {
    /// The entries are left for [`fill`](Self::fill), and take no memory until then.
    pub(super) fn new(line: &ScaledLine, upper_bound: u64) -> Self {
        let (jobs, windows) = (line.rows(), windows(line));
        let weight = |machine, window: &Range<usize>| match window.contains(&machine) {
            true => (1 << WEIGHT_BITS) / window.len() as u32,
            false => 0,
        };
        let weights = |machine| windows.each_ref().map(|window| weight(machine, window));
        Self {
            grain: Grain::new(upper_bound, MOST_UNITS.into()),
            jobs,
            weights: (0..line.machines()).map(weights).collect(),
            windows,
            moves: Vec::with_capacity(jobs * jobs),
            entries: vec![0; (jobs * LANES) << (jobs - 1)],
            next_set: 0,
        }
    }

    /// The bytes that it takes for so many jobs.
    pub(super) fn bytes(jobs: usize) -> usize {
        ((jobs * size_of::<Lanes<u16>>()) << (jobs - 1)) + jobs * jobs * size_of::<Moves>()
    }

    pub(super) fn all_jobs(&self) -> Set {
        (1 << self.jobs) - 1
    }

    pub(super) fn is_filled(&self) -> bool {
        self.next_set == self.all_jobs()
    }

    /// Works out entries until all are known or the meter says to pause.
    pub(super) fn fill(&mut self, line: &ScaledLine, meter: &mut Meter<'_>) {
        while self.moves.len() < self.jobs * self.jobs && meter.running() {
            self.add_moves_from(line, self.moves.len() / self.jobs);
            meter.spend(params::moves_work(self.jobs, line.machines()));
        }
        dispatch!(Level::new(), simd => while !self.is_filled() && meter.running() {
            if self.next_set > 0 {
                self.fill_set(simd, self.next_set);
            }
            meter.spend(params::set_work(self.jobs, self.next_set.count_ones() as usize));
            self.next_set += 1;
        });
    }

    /// Adds the moves from a job to each other, and its entry for the case that no job remains.
    fn add_moves_from(&mut self, line: &ScaledLine, from: usize) {
        let (machines, strides) = (line.machines(), Strides::from(line, from));
        let mut lengths = vec![0; machines * machines];
        for to in 0..self.jobs {
            for (machine, lengths) in lengths.chunks_exact_mut(machines).enumerate() {
                strides.measure(machine, to, lengths);
            }
            let heads = self.means(|machine| head(line, to, machine));
            let length = |earlier: &Range<usize>, lane: usize| match earlier.is_empty() {
                true => Some(heads.0[lane]),
                false => self.mean_stride(line, &lengths, earlier, &self.windows[lane]),
            };
            let stored = |earlier, lane| length(earlier, lane).map_or(0, |it| it + MOST_UNITS);
            let moves = |lane| Lanes(self.windows.each_ref().map(|earlier| stored(earlier, lane)));
            self.moves.push(std::array::from_fn(moves));
        }
        let (tails, place) = (self.means(|machine| tail(line, from, machine)), self.place(0, from));
        self.entries[place..][..LANES].copy_from_slice(&tails.0);
    }

    /// The mean length of strides that lead from all machines of one window alike to all of another,
    /// without crossing. It is `None` where one of them would have to climb too far.
    fn mean_stride(
        &self,
        line: &ScaledLine,
        lengths: &[u64],
        earlier: &Range<usize>,
        later: &Range<usize>,
    ) -> Option<u16> {
        let (parts, mut part, mut sum) = (earlier.len() * later.len(), 0, 0);
        while part < parts {
            let (row, column) = (part / later.len(), part / earlier.len());
            let (from, to) = (earlier.start + row, later.start + column);
            if to + Strides::rise(line) < from {
                return None;
            }
            let end = ((row + 1) * later.len()).min((column + 1) * earlier.len());
            sum += self.grain.units(lengths[from * line.machines() + to]) * (end - part) as u64;
            part = end;
        }
        sum.checked_div(parts as u64).map(|mean| mean as u16)
    }

    #[inline(always)]
    fn fill_set<S: Simd>(&mut self, simd: S, set: Set) {
        let mut least = [Vector::splat(simd, MOST_UNITS); params::MOST_JOBS];
        for next in members(set) {
            let rest = Self::spread(simd, &self.entries[self.place(set ^ 1 << next, next)..]);
            for (least, last) in least.iter_mut().zip(members(self.all_jobs() ^ set)) {
                *least = least.min(self.by_way_of(simd, last, next, &rest));
            }
        }
        for (least, last) in least.iter().zip(members(self.all_jobs() ^ set)) {
            let place = self.place(set, last);
            least.store(&mut self.entries[place..]);
        }
    }

    /// The place of the entry for the jobs of a set after a job outside it.
    #[inline(always)]
    fn place(&self, set: Set, last: usize) -> usize {
        let others = set & ((1 << last) - 1) | set >> (last + 1) << last;
        (last << (self.jobs - 1) | others as usize) * LANES
    }

    /// The bounds on the time from the starts of the `last` job until the jobs of a set have ended.
    #[inline(always)]
    pub(super) fn entry<S: Simd>(&self, simd: S, set: Set, last: usize) -> Vector<S, u16> {
        Vector::load(simd, &self.entries[self.place(set, last)..])
    }

    /// Each word of an entry in all lanes of a vector.
    #[inline(always)]
    pub(super) fn spread<S: Simd>(simd: S, entry: &[u16]) -> [Vector<S, u16>; LANES] {
        let mut spread = [Vector::splat(simd, 0); LANES];
        for (vector, &word) in spread.iter_mut().zip(&entry[..LANES]) {
            *vector = Vector::splat(simd, word);
        }
        spread
    }

    /// The bounds from the starts of the `last` job, where `next` follows it and has this spread entry.
    #[inline(always)]
    pub(super) fn by_way_of<S: Simd>(
        &self,
        simd: S,
        last: usize,
        next: usize,
        rest: &[Vector<S, u16>; LANES],
    ) -> Vector<S, u16> {
        let mut longest = Vector::splat(simd, 0);
        for (lengths, &rest) in self.moves[last * self.jobs + next].iter().zip(rest) {
            longest = longest.max(Vector::load(simd, &lengths.0) + rest);
        }
        // A chain can always stay in its window, so a move that exists has won.
        longest - Vector::splat(simd, MOST_UNITS)
    }

    /// The mean of a time for each machine over each window, in units and rounded down.
    #[inline(always)]
    pub(super) fn means(&self, ticks: impl Fn(usize) -> u64) -> Lanes<u16> {
        let mut sums = [0; LANES];
        for (machine, weights) in self.weights.iter().enumerate() {
            let units = self.grain.units(ticks(machine)) as u32;
            for lane in 0..LANES {
                sums[lane] += weights[lane] * units;
            }
        }
        let mut means = Lanes::default();
        for (mean, sum) in means.0.iter_mut().zip(sums) {
            *mean = (sum >> WEIGHT_BITS) as u16;
        }
        means
    }
}

/// The narrowest windows that fit in the lanes. Those of the last width are spread evenly over the line.
fn windows(line: &ScaledLine) -> [Range<usize>; LANES] {
    let machines = useful_machines(line);
    let mut windows = Vec::from_iter(line.has_releases().then_some(0..0));
    let narrowest = 1 + machines.len().saturating_sub(LANES - windows.len());
    for width in narrowest..=machines.len() {
        let places = machines.len() - width + 1;
        let count = places.min(LANES - windows.len());
        let starts = (0..count).map(|it| machines.start + (2 * it + 1) * places / (2 * count));
        windows.extend(starts.map(|start| start..start + width));
    }
    std::array::from_fn(|lane| windows[lane % windows.len()].clone())
}

/// The rows of a set, from the lowest.
#[inline(always)]
pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let row = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        row
    })
}
