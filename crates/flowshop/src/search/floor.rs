//! Lower bounds that need no search.

use anytime::engine::Meter;
use ticks::Table;

use crate::rules::johnson_order;

/// A bound on every schedule, in O(nm) time: the longest job, and for each machine its load with
/// the least head of a first job and the least tail of another, last job.
pub fn any_order_floor(table: &Table) -> u64 {
    let machines = table.columns();
    let mut loads = vec![0; machines];
    let mut ends = vec![(TwoLeast::default(), TwoLeast::default()); machines];
    let mut longest = 0;
    for (job, times) in table.ticks().chunks_exact(machines).enumerate() {
        let (total, mut head) = (times.iter().sum::<u64>(), 0);
        longest = longest.max(total);
        for ((load, (heads, tails)), &time) in loads.iter_mut().zip(&mut ends).zip(times) {
            *load += time;
            heads.note(head, job);
            head += time;
            tails.note(total - head, job);
        }
    }
    if table.rows() < 2 {
        return longest;
    }
    loads
        .iter()
        .zip(&ends)
        .map(|(load, (heads, tails))| load + heads.with(tails))
        .fold(longest, u64::max)
}

/// A bound on schedules with one job order: the best of [`Pairs::bound`] that the meter allows.
pub fn permutation_floor(table: &Table, enough: u64, meter: &mut Meter<'_>) -> u64 {
    Pairs::new(table).best(enough, meter).0
}

/// Johnson's rule on a pair of machines, with the machines between them as time lags (Lageweg,
/// Lenstra and Rinnooy Kan, 1978). Its bounds hold for one job order only.
pub struct Pairs {
    jobs: usize,
    machines: usize,
    /// Job after job, its time on the machines before each, and on all.
    sums: Vec<u64>,
}

impl Pairs {
    /// Takes O(nm) time.
    pub fn new(table: &Table) -> Self {
        let (jobs, machines) = (table.rows(), table.columns());
        let mut sums = Vec::with_capacity(jobs * (machines + 1));
        for times in table.ticks().chunks_exact(machines) {
            sums.push(0);
            times.iter().for_each(|time| sums.push(sums[sums.len() - 1] + time));
        }
        Self { jobs, machines, sums }
    }

    /// The work of one bound.
    pub fn work(&self) -> u64 {
        50 + 20 * self.jobs as u64
    }

    /// The bound of machines u < v, in O(n log n) time.
    pub fn bound(&self, (u, v): (usize, usize)) -> u64 {
        let span = |job: usize, from: usize, to: usize| {
            let sums = &self.sums[job * (self.machines + 1)..];
            sums[to] - sums[from]
        };
        let least = |from, to| (0..self.jobs).map(|job| span(job, from, to)).min().unwrap_or(0);
        let (mut first, mut second) = (0, 0);
        for job in johnson_order(self.jobs, |job| (span(job, u, v), span(job, u + 1, v + 1))) {
            first += span(job, u, u + 1);
            second = (first + span(job, u + 1, v)).max(second) + span(job, v, v + 1);
        }
        least(0, u) + second + least(v + 1, self.machines)
    }

    /// The highest bound and its pair. It tries the farthest pairs first, and stops at `enough` or
    /// when the meter runs out.
    pub fn best(&self, enough: u64, meter: &mut Meter<'_>) -> (u64, (usize, usize)) {
        let machines = self.machines;
        let mut best = (0, (0, 0));
        for pair in (1..machines).rev().flat_map(|gap| (gap..machines).map(move |v| (v - gap, v))) {
            if best.0 >= enough || !meter.spend(self.work()) {
                break;
            }
            best = best.max((self.bound(pair), pair));
        }
        best
    }
}

/// The two least values, and the job of the least.
#[derive(Clone, Copy)]
struct TwoLeast {
    values: [u64; 2],
    job: usize,
}

impl Default for TwoLeast {
    fn default() -> Self {
        Self { values: [u64::MAX; 2], job: 0 }
    }
}

impl TwoLeast {
    #[inline]
    fn note(&mut self, value: u64, job: usize) {
        if value < self.values[0] {
            (self.values, self.job) = ([value, self.values[0]], job);
        } else if value < self.values[1] {
            self.values[1] = value;
        }
    }

    /// The least sum of a value of each, from two different jobs.
    fn with(&self, other: &Self) -> u64 {
        let (a, b) = (self.values, other.values);
        if self.job == other.job { (a[0] + b[1]).min(a[1] + b[0]) } else { a[0] + b[0] }
    }
}
