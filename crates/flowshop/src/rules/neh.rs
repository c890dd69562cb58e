//! The NEH insertion heuristic.

use std::cmp::Reverse;

use anytime::Control;
use anytime::engine::{Budget, Meter};

use crate::kernel::{Sequence, Times, Word, horizon};
use crate::{Jobs, Schedule, with_word};

/// The heuristic of Nawaz, Enscore and Ham (1983): one job order, typically 3% above the best.
///
/// It takes the jobs longest first, and puts each at the first place where it lengthens the
/// schedule least. With Taillard's heads and tails (1990) all places cost O(nm) together, so it
/// takes O(n²m) time.
///
/// ```
/// let jobs = flowshop::taillard(1).unwrap();
/// assert_eq!(flowshop::neh(&jobs).makespan(), 1286.0);
/// ```
pub fn neh(jobs: &Jobs) -> Schedule {
    let budget = Budget::start(&Control::default());
    Schedule::run(jobs, vec![neh_order(jobs, &mut budget.meter(u64::MAX)).0])
}

/// The order, and whether the meter let it finish. If not, the jobs left follow in input order.
pub(crate) fn neh_order(jobs: &Jobs, meter: &mut Meter<'_>) -> (Vec<usize>, bool) {
    with_word!(horizon(jobs.table()), W => insert_all(&Times::<W>::new(jobs.table()), meter))
}

fn insert_all<W: Word>(times: &Times<W>, meter: &mut Meter<'_>) -> (Vec<usize>, bool) {
    let mut waiting: Vec<u32> = (0..times.jobs() as u32).collect();
    waiting.sort_by_cached_key(|&job| Reverse(times.total(job)));
    let mut sequence = Sequence::new(times.machines());
    let mut placed = 0;
    while placed < waiting.len() && meter.spend(sequence.take_work()) {
        let (place, _) = sequence.best_insertion(times, waiting[placed], None);
        sequence.insert(place, waiting[placed]);
        placed += 1;
    }
    waiting[placed..].sort_unstable();
    let order = sequence.order().iter().chain(&waiting[placed..]);
    (order.map(|&job| job as usize).collect(), placed == waiting.len())
}
