//! Columns that are worked out from others: sums, means, differences, shares, other units, and the
//! starts and ends of a schedule.

use super::values::{Values, is_close};

/// Searches among all pairs of columns are made for at most this many.
const MOST_COLUMNS: usize = 64;
/// In a table of more than [`MOST_COLUMNS`], only this many at each side may be totals.
const MARGIN: usize = 3;

/// How a column follows from others, which are given by their places in the list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Derivation {
    Sum {
        first: usize,
        last: usize,
    },
    Mean {
        first: usize,
        last: usize,
    },
    /// The least, or the greatest, of all before it.
    Extreme,
    Difference {
        of: [usize; 2],
    },
    /// That column's share of the row's total.
    Share {
        of: usize,
    },
    /// That column, or else the row's total, in another unit of time.
    Converted {
        of: Option<usize>,
    },
    /// When the work of that column ends, row after row.
    End {
        of: usize,
    },
    Start {
        of: usize,
    },
}

/// For each column, how it follows from the others, if it does.
pub(super) fn find(columns: &[Values]) -> Vec<Option<Derivation>> {
    let count = columns.len();
    let mut found = vec![None; count];
    if count <= MOST_COLUMNS {
        find_schedule(columns, &mut found);
    }
    let is_candidate = |&at: &usize| count <= MOST_COLUMNS || at < MARGIN || at + MARGIN >= count;
    for at in (0..count).filter(is_candidate) {
        let is_given = |other: &usize| found[*other].is_none();
        let before = (0..at).rev().filter(is_given);
        // A total that leads its row is of all that follows.
        let after = (at + 1..count).filter(is_given);
        let derivation = found[at]
            .or_else(|| sum_or_mean(columns, at, before.clone()))
            .or_else(|| extreme(columns, at, before.clone()))
            .or_else(|| remark(columns, at, &before.collect::<Vec<_>>()))
            .or_else(|| {
                sum_or_mean(columns, at, after).filter(|found| is_sum_to(*found, count - 1))
            });
        found[at] = derivation;
    }
    found
}

/// The rows in which a column is more than zero. Zeros agree with nearly anything.
pub(super) fn work(column: &Values) -> usize {
    column.numbers().filter(|&value| value > 0.0).count()
}

fn is_sum_to(derivation: Derivation, end: usize) -> bool {
    matches!(derivation, Derivation::Sum { last, .. } if last == end)
}

/// Holds a column against the first two of the `others`, then the first three, and so on.
fn sum_or_mean(
    columns: &[Values],
    at: usize,
    mut others: impl Iterator<Item = usize>,
) -> Option<Derivation> {
    let (own, nearest) = (&columns[at].cells, others.next()?);
    let mut sums = columns[nearest].cells.clone();
    // Multiples of one column, such as times worked out from a length, sum up to each other.
    let mut are_independent = false;
    for (count, other) in (2..).zip(others) {
        let cells = &columns[other].cells;
        are_independent |= !are_proportional(&sums, cells);
        sums.iter_mut().zip(cells).for_each(|(sum, cell)| *sum += cell);
        let agrees = |divisor: usize, roundings: usize| {
            let pairs = own.iter().zip(&sums);
            are_independent
                && pairs
                    .into_iter()
                    .all(|(&own, sum)| is_close(own, sum / divisor as f64, roundings))
        };
        let (first, last) = (nearest.min(other), nearest.max(other));
        if agrees(1, count) {
            return Some(Derivation::Sum { first, last });
        } else if agrees(count, 1) {
            return Some(Derivation::Mean { first, last });
        }
    }
    None
}

fn extreme(
    columns: &[Values],
    at: usize,
    others: impl Iterator<Item = usize> + Clone,
) -> Option<Derivation> {
    let own = &columns[at].cells;
    let is_picked_by = |pick: fn(f64, f64) -> f64| {
        let picked =
            |row: usize| others.clone().map(|other| columns[other].cells[row]).reduce(pick);
        (0..own.len()).all(|row| picked(row) == Some(own[row]))
    };
    let is_copy = others.clone().any(|other| columns[other].cells == *own);
    (!is_copy && (is_picked_by(f64::min) || is_picked_by(f64::max))).then_some(Derivation::Extreme)
}

/// The figures that people add for their own reading. They need more evidence than a sum does,
/// since there are more ways for chance to give one.
fn remark(columns: &[Values], at: usize, others: &[usize]) -> Option<Derivation> {
    const FEWEST_ROWS: usize = 4;
    const MOST_OTHERS: usize = 12;
    /// Minutes in an hour, seconds in an hour, and minutes in a day.
    const FACTORS: [f64; 3] = [60.0, 3600.0, 1440.0];
    let own = &columns[at];
    if others.is_empty()
        || others.len() > MOST_OTHERS
        || work(own) < FEWEST_ROWS
        || own.distinct() < 3
    {
        return None;
    }
    let cell = |column: usize, row: usize| columns[column].cells[row];
    let total = |row: usize| others.iter().map(|&other| cell(other, row)).sum::<f64>();
    let is = |value: &dyn Fn(usize) -> f64| {
        own.cells.iter().enumerate().all(|(row, &own)| is_close(own, value(row), 1))
    };
    let is_converted = |value: &dyn Fn(usize) -> f64| {
        FACTORS
            .iter()
            .any(|factor| is(&|row| value(row) * factor) || is(&|row| value(row) / factor))
    };
    let is_share =
        |of: usize| [1.0, 100.0].iter().any(|whole| is(&|row| whole * cell(of, row) / total(row)));
    let mut pairs =
        others.iter().flat_map(|&a| others.iter().map(move |&b| [a, b])).filter(|[a, b]| a < b);
    let is_difference = |&[a, b]: &[usize; 2]| {
        work(&columns[a]).min(work(&columns[b])) >= FEWEST_ROWS
            && is(&|row| (cell(a, row) - cell(b, row)).abs())
    };
    let mut singles = others.iter().copied();
    (pairs.find(is_difference).map(|of| Derivation::Difference { of }))
        .or_else(|| singles.clone().find(|&of| is_share(of)).map(|of| Derivation::Share { of }))
        .or_else(|| {
            singles
                .find(|&of| is_converted(&|row| cell(of, row)))
                .map(|of| Derivation::Converted { of: Some(of) })
        })
        .or_else(|| is_converted(&total).then_some(Derivation::Converted { of: None }))
}

fn are_proportional(left: &[f64], right: &[f64]) -> bool {
    let (left_sum, right_sum): (f64, f64) = (left.iter().sum(), right.iter().sum());
    left.len() > 1
        && left
            .iter()
            .zip(right)
            .all(|(a, b)| (a * right_sum - b * left_sum).abs() <= 1e-9 * a * right_sum)
}

/// A first machine's ends are the running total of its times. On each later machine, a job starts
/// once the machine is free and the job has left the one before.
fn find_schedule(columns: &[Values], found: &mut [Option<Derivation>]) {
    let rows = columns.first().map_or(0, |column| column.cells.len());
    // When the jobs left the last machine whose times the table shows, and the last of all.
    let (mut shown, mut last) = (vec![0.0; rows], vec![0.0; rows]);
    for of in 0..columns.len() {
        // The running total of equal times is a mere count.
        if found[of].is_some() || columns[of].distinct() < 2 || work(&columns[of]) < 3 {
            continue;
        }
        let mut mark = |wanted: &[f64], derivation| {
            let is_it = |&at: &usize| {
                let mut pairs = columns[at].cells.iter().zip(wanted);
                at != of
                    && found[at].is_none()
                    && pairs.all(|(&own, &wanted)| is_close(own, wanted, 1))
            };
            (0..columns.len()).find(is_it).map(|at| found[at] = Some(derivation)).is_some()
        };
        let schedules =
            [&shown, &last, &vec![0.0; rows]].map(|arrivals| run(&columns[of].cells, arrivals));
        last.clone_from(&schedules[1][1]);
        for [starts, ends] in schedules {
            if mark(&starts, Derivation::Start { of }) | mark(&ends, Derivation::End { of }) {
                shown = ends;
                break;
            }
        }
    }
}

/// The starts and the ends of jobs on one machine, in the order of the rows.
fn run(times: &[f64], arrivals: &[f64]) -> [Vec<f64>; 2] {
    let (mut starts, mut ends, mut free) = (Vec::new(), Vec::new(), 0.0_f64);
    for (time, &arrival) in times.iter().zip(arrivals) {
        starts.push(free.max(arrival));
        free = free.max(arrival) + time;
        ends.push(free);
    }
    [starts, ends]
}
