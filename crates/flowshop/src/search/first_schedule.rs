//! The schedules and the bounds that the portfolio starts from.

use anytime::search::Meter;
use pathshop_simd::Word;
use ticks::Table;

use super::ScheduleKind::{NonPermutation, Permutation};
use super::{ByKind, Incumbent, Known, Opening, ScheduleKind};
use crate::kernel::{Job, Times};
use crate::lower_bounds::{TwoMachineBounds, one_machine_bound, passing_bound};
use crate::params::start as params;
use crate::rules::{Neh, aggregated_order};

/// Makes a first schedule and a first bound whatever the meter says. Returns them, with the steps
/// that improve on them.
pub(super) fn start<W: Word>(
    table: &Table,
    times: &Times<W>,
    kind: ScheduleKind,
    mut incumbent: Incumbent,
    meter: &mut Meter<'_>,
) -> (Known, Opening<Times<W>>) {
    let (jobs, machines, mut opening) = (times.jobs(), times.machines(), Opening::new());
    let order: Vec<Job> = aggregated_order(table, 0..machines).into_iter().map(Job::new).collect();
    incumbent.offer(&order, times.makespan(&order));
    meter.spend((jobs * (40 + 6 * machines)) as u64);
    // On two machines the aggregated order is Johnson's, which is optimal.
    let bound =
        if machines <= 2 { incumbent.makespan(Permutation) } else { one_machine_bound(table) };
    let known = Known { incumbent, lower_bounds: ByKind::from_fn(|_| bound) };
    if !known.is_open(Permutation) {
        return (known, opening);
    }

    let is_neh_quick = jobs.saturating_pow(2).saturating_mul(machines) <= params::MOST_NEH_STEPS;
    if !is_neh_quick {
        add_balancing(times, &mut opening);
    }
    let quota = params::BOUND_WORK + params::BOUND_WORK_PER_JOB * jobs as u64;
    opening.then_at_once(2 * quota, move |times, known, meter| {
        if known.lower_bounds[kind] < known.incumbent.upper_bound(Permutation) {
            raise_by_pairs_of_machines(&times.table(), kind, quota, known, meter);
        }
    });
    if is_neh_quick {
        let mut neh = None;
        opening.then(move |times, known, meter| {
            !known.is_open(Permutation) || {
                let neh = neh.get_or_insert_with(|| Neh::new(times));
                let (is_done, order) = (neh.advance(times, meter), neh.order());
                known.incumbent.offer(&order, times.makespan(&order));
                is_done
            }
        });
    }
    if kind == NonPermutation && jobs <= params::MOST_JOBS_FOR_PASSING_BOUND {
        opening.then_at_once(quota, |times, known, meter| {
            if known.is_open(NonPermutation) {
                let bound = known.lower_bounds.non_permutation;
                let enough = known.incumbent.upper_bound(NonPermutation);
                let bound = passing_bound(&times.table(), bound, enough, meter);
                known.raise_bound(NonPermutation, bound);
            }
        });
    }
    (known, opening)
}

/// Raises the bounds by the two-machine relaxations, with `quota` work for each kind of schedule.
fn raise_by_pairs_of_machines(
    table: &Table,
    asked: ScheduleKind,
    quota: u64,
    known: &mut Known,
    meter: &mut Meter<'_>,
) {
    let (pairs, enough) = (TwoMachineBounds::new(table), known.incumbent.upper_bound(Permutation));
    for kind in std::iter::once(Permutation).chain((asked == NonPermutation).then_some(asked)) {
        let (bound, _) = meter.within(quota, |meter| pairs.best(kind, enough, meter));
        known.raise_bound(kind, bound);
    }
}

/// Adds the passes that give good orders for very many jobs, each in linear time.
///
/// With many jobs, machines fall idle because the work done so far drifts away from its average. An
/// order whose running totals stay near the average on every machine loses only a constant amount of
/// time, however many jobs there are (Steinitz's lemma, as Sevastianov applied it). Each pass deals
/// the jobs into two piles that stay level with each other, and runs the second pile backwards after
/// the first. That about halves the drift.
fn add_balancing<W: Word>(times: &Times<W>, opening: &mut Opening<Times<W>>) {
    let mut order: Vec<Job> = times.all_jobs().collect();
    // A random order drifts by the square root of the number of jobs.
    let mut passes = 0..times.jobs().ilog2() / 2 + params::SPARE_BALANCING_PASSES;
    opening.then(move |times, known, meter| {
        while meter.running() && passes.next().is_some() {
            order = balanced(times, &order);
            known.incumbent.offer(&order, times.makespan(&order));
            meter.spend((times.jobs() * (20 + 2 * times.machines())) as u64);
        }
        passes.is_empty()
    });
}

/// The order after one pass of balancing.
fn balanced<W: Word>(times: &Times<W>, order: &[Job]) -> Vec<Job> {
    let (pairs, odd) = order.as_chunks::<2>();
    let mut first_pile = Vec::with_capacity(order.len());
    let mut second_pile = Vec::with_capacity(pairs.len());
    // On each machine, how far the first pile is ahead of the second.
    let mut lead = vec![0.0; times.machines()];
    for &[a, b] in pairs {
        let gaps = || times.of(a).iter().zip(times.of(b)).map(|(a, b)| a.real() - b.real());
        let widens = gaps().zip(&lead).map(|(gap, lead)| gap * lead).sum::<f32>() > 0.0;
        let sign = if widens { -1.0 } else { 1.0 };
        lead.iter_mut().zip(gaps()).for_each(|(lead, gap)| *lead += sign * gap);
        first_pile.push(if widens { b } else { a });
        second_pile.push(if widens { a } else { b });
    }
    first_pile.extend(odd.iter().chain(second_pile.iter().rev()));
    first_pile
}
