//! The schedules and the bound that the searches for a line start from.

use anytime::search::Arrange;
use anytime::search::Meter;

use crate::kernel::Job;
use crate::line::{Flow, Neighbourhood, ScaledLine};
use crate::lower_bounds::line_bound;
use crate::params::{line as settings, start as params};
use crate::rules::{LineNeh, aggregated_order, longest_first};
use crate::search::ScheduleKind::Permutation;
use crate::search::{ByKind, Incumbent, Known, Opening};

/// Makes a first schedule whatever the meter says. Returns it, with the steps that improve on it.
pub(crate) fn start(
    line: &ScaledLine,
    memory: usize,
    incumbent: Incumbent,
    meter: &mut Meter<'_>,
) -> (Known, Opening<ScaledLine>) {
    let mut known = Known { incumbent, lower_bounds: ByKind::default() };
    // Both sorts are stable, so Johnson's order decides among the jobs that they find equal.
    let mut order = aggregated_order(line.table(), 0..line.machines());
    order.arrange_by_key(|&row| line.release(row));
    try_order(line, &order, &mut known, meter);
    let quota = params::BOUND_WORK + settings::BOUND_WORK_PER_JOB * line.rows() as u64;
    if !meter.running() {
        raise_bound(line, &mut known, meter);
    }

    let mut opening = Opening::new();
    opening.then_at_once(u64::MAX, move |line: &ScaledLine, known, meter| {
        if line.has_setups() {
            let mut order = order.clone();
            order.arrange_by_key(|&row| line.setup_class(row));
            try_order(line, &order, known, meter);
        }
        if line.flow() != Flow::Buffered && meter.running() {
            try_order(line, &pyramid(line), known, meter);
        }
        meter.within(quota, |meter| raise_bound(line, known, meter));
    });
    for size in settings::neh_batches(line.rows(), line.machines()) {
        let mut batches = None;
        opening.then(move |line, known, meter| {
            !known.is_open(Permutation) || {
                let batches = batches.get_or_insert_with(|| Batches::new(line, size));
                let is_done = batches.advance(line, memory, meter);
                try_order(line, &batches.order, known, meter);
                is_done
            }
        });
    }
    (known, opening)
}

fn try_order(line: &ScaledLine, order: &[usize], known: &mut Known, meter: &mut Meter<'_>) {
    offer(&mut known.incumbent, order, line.makespan(order));
    meter.spend(line.rows() as u64 * (settings::SORTING_WORK_PER_JOB + 4 * line.machines() as u64));
}

fn raise_bound(line: &ScaledLine, known: &mut Known, meter: &mut Meter<'_>) {
    let bound = line_bound(line, known.incumbent.upper_bound(Permutation), meter);
    known.raise_bound(Permutation, bound);
}

/// NEH on one batch of jobs after another, which takes time in proportion to the size of a batch.
///
/// The jobs of a batch are released at about the same time, or else are of few families, or else
/// are about equally long. With a single batch this is NEH itself.
struct Batches {
    /// The batches that are done, and then the other jobs.
    order: Vec<usize>,
    size: usize,
    /// The place at which the present batch begins, its rows, and the heuristic on those.
    start: usize,
    present: Option<(Vec<usize>, LineNeh)>,
}

impl Batches {
    fn new(line: &ScaledLine, size: usize) -> Self {
        let mut order = Vec::from_iter(0..line.rows());
        if size < line.rows() {
            order = longest_first(line);
            order.arrange_by_key(|&row| (line.release(row), line.setup_class(row)));
        }
        Self { order, size, start: 0, present: None }
    }

    /// Orders batches until the meter says to pause, and returns whether there is no more to do.
    fn advance(&mut self, line: &ScaledLine, memory: usize, meter: &mut Meter<'_>) -> bool {
        for batch in self.order[self.start..].chunks_mut(self.size) {
            if self.present.is_none() {
                let part = line.select(batch);
                if Neighbourhood::least_bytes(&part) > memory {
                    return true;
                }
                self.present = Some((batch.to_vec(), LineNeh::new(part, memory)));
            }
            let (rows, neh) = self.present.as_mut().expect("a batch is under way");
            let is_done = neh.advance(meter);
            batch.iter_mut().zip(neh.order()).for_each(|(row, number)| *row = rows[number]);
            if !is_done {
                return false;
            }
            (self.start, self.present) = (self.start + batch.len(), None);
        }
        true
    }
}

/// Keeps an order of rows if it is better.
pub(crate) fn offer(incumbent: &mut Incumbent, order: &[usize], makespan: u64) {
    if makespan < incumbent.makespan(Permutation) {
        incumbent.offer(&Vec::from_iter(order.iter().map(|&row| Job::new(row))), makespan);
    }
}

/// Ever longer jobs and then ever shorter ones, so that neighbours are alike. Where times follow a
/// length, few jobs then hold each other up.
fn pyramid(line: &ScaledLine) -> Vec<usize> {
    let rows = longest_first(line);
    rows.iter().step_by(2).rev().chain(rows.iter().skip(1).step_by(2)).copied().collect()
}
