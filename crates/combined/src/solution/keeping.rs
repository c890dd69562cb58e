//! Brings a new plan back towards the order of an earlier one, as far as that costs nothing.
//!
//! A search that finds a better plan has also changed much that made no difference. Each step here
//! takes some jobs and sorts them, within the places that they hold, into their earlier order. That
//! can only lessen the number of pairs that are out of that order. A step stays if neither the value
//! nor, at an equal value, the makespan gets worse.

use flowshop::{Jobs, Schedule};
use shop_model::general::{GeneralShop, Question, Score, Sequence};

/// So many operations are timed in all the steps together, which takes about a tenth of a second.
const WORK: usize = 5_000_000;
/// Single pairs of jobs are exchanged where they stand at most this far apart.
const FARTHEST_PAIR: usize = 24;

struct Restoration {
    shop: GeneralShop,
    sequence: Sequence,
    score: Score,
    earlier: Sequence,
    /// For each order of a sequence, the place of each job in the earlier one. A new job has none, nor
    /// has one with nothing to do at that stage.
    ranks: Vec<Vec<Option<usize>>>,
    steps_left: usize,
}

/// A schedule with the value of `found` and an order nearer to that of `earlier`, if there is one. The
/// jobs that are new stay where they are.
pub(super) fn restore(
    jobs: &Jobs,
    question: Question,
    found: &Schedule,
    earlier: &Schedule,
    is_new: impl Fn(usize) -> bool,
) -> Option<Schedule> {
    let (shop, _) = GeneralShop::in_ticks(jobs, question);
    let (sequence, earlier) =
        (found.sequence_for(jobs, question).ok()?, earlier.sequence_for(jobs, question).ok()?);
    let ranks = earlier.orders.iter().enumerate().map(|(stage, order)| {
        let mut ranks = vec![None; jobs.len()];
        for (place, job) in order.iter().map(|&job| job as usize).enumerate() {
            let has_work = match question.one_order {
                true => shop.next_stage(job, 0).is_some(),
                false => shop.is_open(job, stage),
            };
            ranks[job] = (has_work && !is_new(job)).then_some(place);
        }
        ranks
    });
    let (ranks, score) = (ranks.collect(), shop.score(&sequence));
    let steps_left = WORK / (jobs.len() * jobs.machines()).max(1);
    let mut restoration = Restoration { shop, sequence, score, earlier, ranks, steps_left };
    while !restoration.is_in_order() && restoration.sweep() {}
    restoration.restore_crews();

    // The bound and the status are about the value, so that must stay exactly as it is.
    let restored = Schedule::of_sequence(jobs, question, &restoration.sequence);
    let value = |schedule: &Schedule| schedule.exact_value(jobs, question.objective);
    (value(&restored) == value(found) && restored.exact_makespan() <= found.exact_makespan())
        .then_some(restored)
}

impl Restoration {
    fn is_in_order(&self) -> bool {
        (0..self.ranks.len()).all(|stage| self.are_in_order(&self.sequence.orders[stage], stage))
    }

    fn are_in_order(&self, jobs: &[u32], stage: usize) -> bool {
        jobs.iter().filter_map(|&job| self.ranks[stage][job as usize]).is_sorted()
    }

    /// Tries runs of neighbours, from all the jobs down to two, and then single pairs. Returns whether
    /// any step stayed.
    fn sweep(&mut self) -> bool {
        let (jobs, mut has_changed) = (self.shop.jobs(), false);
        let widths =
            std::iter::successors(Some(jobs), |&width| (width > 2).then(|| width.div_ceil(2)));
        let runs = widths.map(|width| (width, 1));
        let pairs = (2..jobs.min(FARTHEST_PAIR + 1)).map(|distance| (distance + 1, distance));
        for (width, stride) in runs.chain(pairs) {
            let shift = if stride == 1 { width.div_ceil(4) } else { 1 };
            for stage in 0..self.ranks.len() {
                for first in (0..jobs.saturating_sub(width) + shift).step_by(shift) {
                    if self.steps_left == 0 {
                        return false;
                    }
                    let order = self.sequence.orders[stage].iter().skip(first).take(width);
                    has_changed |=
                        self.try_sorting(&Vec::from_iter(order.step_by(stride).copied()), stage);
                }
            }
        }
        has_changed
    }

    /// Sorts some jobs at all stages, or else from this stage on, up to it, or at it alone.
    fn try_sorting(&mut self, jobs: &[u32], stage: usize) -> bool {
        if self.are_in_order(jobs, stage) {
            return false;
        }
        let count = self.ranks.len();
        let mut spans = vec![0..count, stage..count, 0..stage + 1, stage..stage + 1];
        spans.dedup();
        spans.into_iter().any(|stages| {
            let mut sorted = self.sequence.clone();
            stages.for_each(|stage| self.sort(&mut sorted, jobs, stage));
            // Only setups make the crews a choice. They stay with the jobs, or go back with them.
            let on_earlier_crews =
                self.shop.has_setups().then(|| self.with_earlier_crews(&sorted, jobs));
            on_earlier_crews.into_iter().chain([sorted]).any(|sequence| self.offer(sequence))
        })
    }

    fn sort(&self, sequence: &mut Sequence, jobs: &[u32], stage: usize) {
        let (ranks, order) = (&self.ranks[stage], &mut sequence.orders[stage]);
        let mut known =
            Vec::from_iter(jobs.iter().copied().filter(|&job| ranks[job as usize].is_some()));
        known.sort_by_key(|&job| ranks[job as usize]);
        let is_among = |job: &&mut u32| {
            known.binary_search_by_key(&ranks[**job as usize], |&it| ranks[it as usize]).is_ok()
        };
        order.iter_mut().filter(is_among).zip(&known).for_each(|(place, &job)| *place = job);
    }

    fn with_earlier_crews(&self, sequence: &Sequence, jobs: &[u32]) -> Sequence {
        let (mut changed, stages) = (sequence.clone(), self.shop.stages());
        for cells in jobs.iter().map(|&job| job as usize * stages..(job as usize + 1) * stages) {
            changed.crews[cells.clone()].copy_from_slice(&self.earlier.crews[cells]);
        }
        changed
    }

    /// Gives all jobs their earlier crews, where those are free in time.
    fn restore_crews(&mut self) {
        self.steps_left = 1;
        self.offer(Sequence { crews: self.earlier.crews.clone(), ..self.sequence.clone() });
    }

    fn offer(&mut self, sequence: Sequence) -> bool {
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return false };
        self.steps_left = steps_left;
        let score = self.shop.score(&sequence);
        let costs_nothing =
            score.value == self.score.value && score.makespan <= self.score.makespan;
        if costs_nothing {
            (self.sequence, self.score) = (sequence, score);
        }
        costs_nothing
    }
}
