//! When the operations of given job orders start and end, in ticks or in exact decimals.
//!
//! Orders are valid here: one for each machine, or a single one for all.

use std::ops::Add;

use ticks::{BigTime, Table};

/// When an operation starts and ends.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Span<T> {
    pub(super) start: T,
    pub(super) end: T,
}

/// Every operation as (job, machine), each after those that it has to wait for.
fn in_sequence(
    orders: &[Vec<usize>],
    machines: usize,
) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    // A permutation goes job by job, as the times lie in memory.
    let (jobs, is_permutation) = (orders[0].len(), orders.len() == 1);
    let (outer, inner) = if is_permutation { (jobs, machines) } else { (machines, jobs) };
    let operation = move |outer: usize, inner: usize| match is_permutation {
        true => (orders[0][outer], inner),
        false => (orders[outer][inner], outer),
    };
    (0..outer).flat_map(move |outer| (0..inner).map(move |inner| operation(outer, inner)))
}

/// The span of each operation, job after job, where each starts as early as it can.
pub(super) fn earliest_spans<T>(
    orders: &[Vec<usize>],
    machines: usize,
    time: impl Fn(usize, usize) -> T,
) -> Vec<Span<T>>
where
    T: Clone + Default + Ord + for<'a> Add<&'a T, Output = T>,
{
    let mut spans = vec![Span::<T>::default(); orders[0].len() * machines];
    let mut free = vec![T::default(); machines];
    in_sequence(orders, machines).for_each(|(job, machine)| {
        let cell = job * machines + machine;
        let start =
            if machine > 0 { (&free[machine]).max(&spans[cell - 1].end) } else { &free[machine] };
        let span = Span { start: start.clone(), end: time(job, machine) + start };
        free[machine].clone_from(&span.end);
        spans[cell] = span;
    });
    spans
}

/// The makespan of some orders in the table's ticks.
pub fn makespan_in_ticks(table: &Table, orders: &[Vec<usize>]) -> u64 {
    let (mut job_ends, mut free) = (vec![0; table.rows()], vec![0; table.columns()]);
    in_sequence(orders, table.columns()).for_each(|(job, machine)| {
        let end = job_ends[job].max(free[machine]) + table.row(job)[machine];
        (job_ends[job], free[machine]) = (end, end);
    });
    free[table.columns() - 1]
}

/// The makespan of some orders for the times as they were given, however the table rounded them.
///
/// There is an order of the table's rows for each machine, or a single one for all. Takes O(nm) time.
pub fn exact_makespan(table: &Table, orders: &[Vec<usize>]) -> BigTime {
    let (machines, makespan) = (table.columns(), makespan_in_ticks(table, orders));
    if table.rounding().is_none() {
        return BigTime::from_ticks(makespan, table.scale());
    }
    // Rounding took less than a tick from each operation. So the truly longest path is nearly the
    // longest in ticks, and the slow exact sums can skip every operation on no such path.
    let least_length = makespan.saturating_sub(table.ticks().len() as u64);
    let spans = earliest_spans(orders, machines, |job, machine| table.row(job)[machine]);
    let (mut job_tails, mut machine_tails) = (vec![0; table.rows()], vec![0; machines]);
    let mut exact_job_tails = vec![BigTime::default(); table.rows()];
    let mut exact_machine_tails = vec![BigTime::default(); machines];
    for (job, machine) in in_sequence(orders, machines).rev() {
        let tail = job_tails[job].max(machine_tails[machine]) + table.row(job)[machine];
        (job_tails[job], machine_tails[machine]) = (tail, tail);
        if spans[job * machines + machine].start + tail >= least_length {
            let later = (&exact_job_tails[job]).max(&exact_machine_tails[machine]);
            exact_job_tails[job] = table.big_time(job, machine) + later;
            exact_machine_tails[machine].clone_from(&exact_job_tails[job]);
        }
    }
    exact_machine_tails.into_iter().max().unwrap_or_default()
}
