//! Sevastianov's vector-sum order, with a makespan of at most the largest load plus m(m - 1) times
//! the longest operation. `docs/sevastianov.md` has the proof.
//!
//! With all machines padded to one load, give each job the vector of the differences between its
//! times on neighbouring machines. These d = m - 1 numbers sum to zero over all jobs, and a partial
//! sum says how far one machine is ahead of the next. By the Steinitz lemma some order keeps all
//! partial sums within d times the longest operation.
//!
//! Grinberg and Sevastianov's construction builds that order from its end. The k jobs that are left
//! have *shares* in [0, 1] that sum to k - d, and under which their vectors sum to zero. Shares for
//! k - 1 - d can always be moved until one is zero, and that job goes last.

use anytime::search::Arrange;
use anytime::search::Meter;
use ordered_float::OrderedFloat;
use ticks::{BigTime, Table};

use super::neh_schedule;
use crate::params::sevastianov as params;
use crate::{Jobs, Rules, Schedule};

/// The better of the vector-sum order and NEH's on a line without rules, and whether the meter let
/// both finish. Takes O(n²m²) time.
pub fn vector_sum_schedule(jobs: &Jobs, meter: &mut Meter<'_>) -> (Schedule, bool) {
    debug_assert!(!jobs.has_rules(), "the bound is for the plain line");
    let (neh, is_finished) = neh_schedule(jobs, Rules::default(), meter);
    let Some(order) = is_finished.then(|| vector_sum_order(jobs.table(), meter)).flatten() else {
        return (neh, false);
    };
    (std::cmp::min_by_key(neh, Schedule::run(jobs, vec![order]), Schedule::exact_makespan), true)
}

/// The ratio to the optimum that the theorem gives for jobs whose largest load is within
/// `load_ratio` of `lower_bound`; `None` where it is not finite.
///
/// The order is found in floats, on ticks that may be rounded. So the ratio is never stated below
/// that of the true `makespan` to the bound, which needs no theorem.
pub fn vector_sum_ratio(
    jobs: &Jobs,
    load_ratio: f64,
    makespan: &BigTime,
    lower_bound: &BigTime,
) -> Option<f64> {
    if makespan.is_zero() {
        return Some(ticks::to_15_digits(load_ratio));
    }
    let machines = jobs.machines();
    let times = (0..jobs.len()).flat_map(|job| (0..machines).map(move |i| jobs.time(job, i)));
    let (longest, bound) = (times.fold(0.0, f64::max), lower_bound.to_f64_below());
    let promised = load_ratio + (machines * (machines - 1)) as f64 * (longest / bound);
    let reached = match makespan <= lower_bound {
        true => 1.0,
        false => makespan.to_f64().next_up() / bound * (1.0 + params::RATIO_MARGIN),
    };
    Some(ticks::to_15_digits(promised.max(reached))).filter(|ratio| ratio.is_finite())
}

/// The vector-sum order of the rows; `None` where the meter stops it.
pub fn vector_sum_order(table: &Table, meter: &mut Meter<'_>) -> Option<Vec<usize>> {
    let (count, machines) = (table.rows(), table.columns());
    if machines == 1 || count < machines {
        return Some((0..count).collect());
    }
    let (columns, dimension) = (columns(table), machines - 1);
    let column = |job: usize| &columns[job * machines..][..machines];
    let mut shares = vec![(count - dimension) as f64 / count as f64; count];
    let (mut left, mut from_the_end) = (Vec::from_iter(0..count), Vec::new());
    let mut basis = Basis::new(machines);
    while left.len() > dimension {
        let total = (left.len() - dimension) as f64;
        left.iter().for_each(|&job| shares[job] *= (total - 1.0) / total);
        // A fresh inverse now and then keeps rounding errors from piling up.
        if from_the_end.len() % machines == 0 {
            basis = Basis::new(machines);
        }
        // The least shares have the shortest way to zero.
        left.arrange_by_key(|&job| OrderedFloat(shares[job]));
        let mut last = None;
        for &job in &left {
            if !meter.spend(params::move_work(machines)) {
                return None;
            } else if !basis.jobs.contains(&Some(job)) {
                last = basis.lower(job, column(job), &mut shares);
            }
            if last.is_some() {
                break;
            }
        }
        // Only a tie or a rounding error leaves the zero among the basic shares.
        let least = || left.iter().copied().min_by_key(|&job| OrderedFloat(shares[job]));
        let last = last.or_else(least).expect("a job is left");
        basis.jobs.iter_mut().for_each(|job| *job = job.filter(|&job| job != last));
        left.retain(|&job| job != last);
        from_the_end.push(last);
        meter.spend(params::WORK_PER_SHARE * left.len() as u64);
    }
    left.extend(from_the_end.into_iter().rev());
    Some(left)
}

/// For each job, a 1 and its vector, in units of the longest operation. Each machine is padded to the
/// largest load by moving all its times the same share of the way to the longest operation.
fn columns(table: &Table) -> Vec<f64> {
    let rows = || (0..table.rows()).map(|job| table.row(job));
    let longest = table.ticks().iter().copied().max().unwrap_or(0).max(1);
    let loads: Vec<u64> = (0..table.columns()).map(|i| rows().map(|row| row[i]).sum()).collect();
    let largest = loads.iter().copied().max().unwrap_or(0);
    let room = |load: u64| u128::from(longest) * table.rows() as u128 - u128::from(load);
    let share = |&load: &u64| (largest - load) as f64 / room(load).max(1) as f64;
    let padding: Vec<f64> = loads.iter().map(share).collect();
    let mut columns = Vec::with_capacity(table.ticks().len());
    for row in rows() {
        let padded =
            |i: usize| (row[i] as f64 + padding[i] * (longest - row[i]) as f64) / longest as f64;
        columns.push(1.0);
        columns.extend((1..row.len()).map(|i| padded(i - 1) - padded(i)));
    }
    columns
}

/// The m shares that make up for a change in any other, so that the m sums stay as they are.
struct Basis {
    /// `None` stands for a column whose share must stay zero, as the unit columns at the start do.
    jobs: Vec<Option<usize>>,
    /// The inverse of the matrix of their columns, row after row.
    inverse: Vec<f64>,
}

impl Basis {
    fn new(size: usize) -> Self {
        let inverse = (0..size * size).map(|cell| f64::from(cell / size == cell % size)).collect();
        Self { jobs: vec![None; size], inverse }
    }

    /// Lowers the share of a job outside the basis until some share reaches 0 or 1. If that is a basic
    /// one, the job takes its place. Returns the job whose share is then zero.
    fn lower(&mut self, job: usize, column: &[f64], shares: &mut [f64]) -> Option<usize> {
        let size = column.len();
        let product = |row: &[f64]| row.iter().zip(column).map(|(a, b)| a * b).sum::<f64>();
        let rises: Vec<f64> = self.inverse.chunks_exact(size).map(product).collect();
        let room = |place: usize| match self.jobs[place] {
            Some(basic) if rises[place] > 0.0 => (1.0 - shares[basic]) / rises[place],
            Some(basic) => shares[basic] / -rises[place],
            None => 0.0,
        };
        // Among equal rooms, the largest pivot loses the fewest digits.
        let moving = (0..size).filter(|&place| rises[place].abs() > params::LEAST_PIVOT);
        let tightest =
            moving.min_by_key(|&place| [room(place), -rises[place].abs()].map(OrderedFloat));
        let tightest = tightest.filter(|&place| room(place) < shares[job]);
        let step = tightest.map_or(shares[job], room);

        shares[job] -= step;
        for (basic, rise) in self.jobs.iter().zip(&rises) {
            if let &Some(basic) = basic {
                shares[basic] = (shares[basic] + step * rise).clamp(0.0, 1.0);
            }
        }
        let Some(place) = tightest else { return Some(job) };
        let pivot_row: Vec<f64> =
            self.inverse[place * size..][..size].iter().map(|cell| cell / rises[place]).collect();
        for (row, rise) in self.inverse.chunks_exact_mut(size).zip(&rises) {
            row.iter_mut().zip(&pivot_row).for_each(|(cell, by)| *cell -= rise * by);
        }
        self.inverse[place * size..][..size].copy_from_slice(&pivot_row);
        self.jobs[place].replace(job).filter(|_| rises[place] < 0.0)
    }
}
