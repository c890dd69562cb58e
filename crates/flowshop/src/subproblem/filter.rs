//! Quick tests for a stream of similar flow shops.

use anytime::search::Meter;
use pathshop_simd::{Word, with_word};
use ticks::Table;

use crate::kernel::Times;
use crate::line::ScaledLine;
use crate::lower_bounds::{
    MachinePair, TwoMachineBounds, line_bound, one_machine_bound, passing_bound,
};
use crate::params::filter as params;
use crate::rules::aggregated_order;
use crate::search::ScheduleKind::{NonPermutation, Permutation};
use crate::search::line::LineTree;
use crate::search::tree::TreeSearch;
use crate::search::{
    Bidirectional, FailureDirected, Incumbent, Ranking, ScheduleKind, horizon_for,
};

/// Settles the easy flow shops, by bounds and by a short branch and bound. Use one filter for many
/// similar instances on the same machines: it first tries the bounds that settled the last ones.
#[derive(Clone, Debug)]
pub struct Filter {
    kind: ScheduleKind,
    /// The pairs of machines whose bounds settled instances lately, the latest first.
    pairs: Vec<MachinePair>,
}

impl Filter {
    /// A filter for a kind of schedule, as [`ScheduleKind::to_search`] gives it.
    pub fn new(kind: ScheduleKind) -> Self {
        Self { kind, pairs: Vec::new() }
    }

    /// Looks briefly for the best schedule below `cut_off`. Returns what it found, and whether that
    /// settles the instance: no schedule lies below both the cut-off and what was found.
    pub fn settle(
        &mut self,
        table: &Table,
        cut_off: u64,
        meter: &mut Meter<'_>,
    ) -> (Incumbent, bool) {
        let operations = table.ticks().len() as u64;
        meter.spend(300 + 6 * operations);
        if table.columns() <= 2 {
            meter.spend(20 * operations);
            let johnson = aggregated_order(table, 0..table.columns());
            return (Incumbent::starting_from(table, &[johnson], cut_off), true);
        }
        let mut found = Incumbent::new(cut_off);
        let is_settled = self.kind == NonPermutation && one_machine_bound(table) >= cut_off
            || self.refute_as_before(table, cut_off, meter)
            || with_word!(horizon_for(self.kind, table), W => match self.kind {
                Permutation => self.search_permutations::<W>(table, &mut found, meter),
                NonPermutation => self.search_non_permutations::<W>(table, &mut found, meter),
            });
        (found, is_settled)
    }

    /// The same for the orders of all the rows of a line, which are permutation schedules.
    pub fn settle_line(
        &mut self,
        line: &ScaledLine,
        cut_off: u64,
        meter: &mut Meter<'_>,
    ) -> (Incumbent, bool) {
        if line.rows() <= 1 {
            return (Incumbent::starting_on(line, &Vec::from_iter(0..line.rows()), cut_off), true);
        }
        let (mut found, operations) = (Incumbent::new(cut_off), line.table().ticks().len() as u64);
        let quota = params::GLANCE_WORK + params::LINE_BOUND_WORK_PER_OPERATION * operations;
        let is_settled = meter.within(quota, |meter| line_bound(line, cut_off, meter)) >= cut_off
            || LineTree::SETTINGS.suits(line.rows(), line.machines()) && {
                let quota = params::LINE_TREE_WORK_PER_OPERATION * operations;
                finishes(&mut LineTree::new(line), line, quota, &mut found, meter)
            };
        (found, is_settled)
    }

    fn search_permutations<W: Word>(
        &mut self,
        table: &Table,
        found: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> bool {
        let (times, operations) = (Times::<W>::new(table), table.ticks().len() as u64);
        // The portfolio's own limit on the size of this tree keeps it within the memory.
        if !Bidirectional::<W>::SETTINGS.suits(times.jobs(), times.machines()) {
            return self.refute(table, found.upper_bound(Permutation), meter);
        }
        let mut tree = Bidirectional::new(&times);
        let glance = params::GLANCE_WORK + params::GLANCE_WORK_PER_OPERATION * operations;
        finishes(&mut tree, &times, glance, found, meter)
            || self.refute(table, found.upper_bound(Permutation), meter)
            || finishes(
                &mut tree,
                &times,
                params::TREE_WORK_PER_OPERATION * operations,
                found,
                meter,
            )
    }

    fn search_non_permutations<W: Word>(
        &mut self,
        table: &Table,
        found: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> bool {
        let (jobs, machines, cut_off) =
            (table.rows(), table.columns(), found.upper_bound(NonPermutation));
        if jobs > params::MOST_NON_PERMUTATION_JOBS {
            return false;
        }
        let to_beat = cut_off.saturating_sub(1);
        if meter.within(params::PASSING_BOUND_WORK, |meter| {
            passing_bound(table, to_beat, cut_off, meter)
        }) >= cut_off
        {
            return true;
        }
        let times = Times::<W>::new(table);
        finishes(&mut Ranking::new(&times), &times, params::RANKING_WORK, found, meter)
            || jobs <= params::MOST_FAILURE_DIRECTED_JOBS
                && FailureDirected::<W>::SETTINGS.suits(jobs, machines)
                && finishes(
                    &mut FailureDirected::new(&times),
                    &times,
                    params::FAILURE_DIRECTED_WORK,
                    found,
                    meter,
                )
    }

    /// Whether a remembered pair of machines reaches the cut-off. If none does, one is forgotten.
    fn refute_as_before(&mut self, table: &Table, cut_off: u64, meter: &mut Meter<'_>) -> bool {
        if self.pairs.is_empty() {
            return false;
        }
        let bounds = TwoMachineBounds::new(table);
        let refuting = self.pairs.iter().position(|&pair| {
            meter.spend(bounds.work());
            bounds.bound(pair) >= cut_off
        });
        match refuting {
            Some(place) => self.pairs[..=place].rotate_right(1),
            None => self.pairs.truncate(self.pairs.len() - 1),
        }
        refuting.is_some()
    }

    /// Whether some pair of machines reaches the cut-off. If so, it is remembered.
    fn refute(&mut self, table: &Table, cut_off: u64, meter: &mut Meter<'_>) -> bool {
        let bounds = TwoMachineBounds::new(table);
        let quota = params::NEW_PAIRS * bounds.work();
        let (bound, pair) = meter.within(quota, |meter| bounds.best(self.kind, cut_off, meter));
        if bound >= cut_off && cut_off > 0 {
            self.pairs.insert(0, pair);
            self.pairs.truncate(params::REMEMBERED_PAIRS);
        }
        bound >= cut_off
    }
}

/// Whether a tree is done after at most `quota` more work.
fn finishes<T: TreeSearch>(
    tree: &mut T,
    times: &T::Instance,
    quota: u64,
    found: &mut Incumbent,
    meter: &mut Meter<'_>,
) -> bool {
    meter.within(quota, |meter| tree.run(times, u64::MAX, found, meter));
    tree.is_done()
}
