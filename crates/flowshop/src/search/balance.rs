//! A good order for very many jobs, in linear time.
//!
//! With many jobs, machines fall idle because the work done so far drifts away from its average.
//! An order whose running totals stay near the average on every machine loses only a constant
//! amount of time, however many jobs there are (Steinitz's lemma, as Sevastyanov applied it).

use anytime::engine::Meter;

use super::Incumbent;
use crate::kernel::{Times, Word};

/// Deals the jobs into two piles that stay level with each other, and runs the second backwards
/// after the first. Each such pass about halves the drift.
pub(super) fn balance<W: Word>(times: &Times<W>, best: &mut Incumbent, meter: &mut Meter<'_>) {
    let mut order: Vec<u32> = (0..times.jobs() as u32).collect();
    for _ in 0..3 + times.jobs().ilog2() / 2 {
        if !meter.spend((times.jobs() * (20 + 2 * times.machines())) as u64) {
            return;
        }
        let (pairs, odd) = order.as_chunks::<2>();
        let (mut first, mut second) =
            (Vec::with_capacity(order.len()), Vec::with_capacity(pairs.len()));
        let mut lead = vec![0.0; times.machines()];
        for &[a, b] in pairs {
            let gaps = || times.job(a).iter().zip(times.job(b)).map(|(a, b)| a.real() - b.real());
            let widens = gaps().zip(&lead).map(|(gap, lead)| gap * lead).sum::<f32>() > 0.0;
            let sign = if widens { -1.0 } else { 1.0 };
            lead.iter_mut().zip(gaps()).for_each(|(lead, gap)| *lead += sign * gap);
            first.push(if widens { b } else { a });
            second.push(if widens { a } else { b });
        }
        first.extend(odd.iter().chain(second.iter().rev()));
        order = first;
        best.offer(&order, times.makespan(&order).get());
    }
}
