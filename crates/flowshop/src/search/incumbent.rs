//! The best schedules so far.

use pathshop_simd::Word;

use super::{ByKind, ScheduleKind, share_outer_orders};
use crate::kernel::{Job, Times};
use crate::line::ScaledLine;

/// The best permutation schedule so far, the best schedule of all, and a cut-off.
#[derive(Clone, Debug)]
pub struct Incumbent {
    /// The best permutation; empty until there is one.
    order: Vec<Job>,
    /// An order for each machine; empty unless they beat the permutation.
    orders: Vec<Vec<Job>>,
    makespans: ByKind<u64>,
    /// The exact searches look only below this.
    cut_off: u64,
}

impl Incumbent {
    /// No schedule yet. The exact searches look only below `cut_off`; `u64::MAX` sets none.
    pub fn new(cut_off: u64) -> Self {
        let makespans = ByKind::from_fn(|_| u64::MAX);
        Self { order: Vec::new(), orders: Vec::new(), makespans, cut_off }
    }

    /// Starts from a schedule: an order for each machine, or one for all. It may get shorter, by
    /// [`share_outer_orders`].
    pub fn starting_from(table: &ticks::Table, orders: &[Vec<usize>], cut_off: u64) -> Self {
        let mut orders = orders.to_vec();
        share_outer_orders(&mut orders);
        let makespan = shop_model::scaled::makespan_in_ticks(table, &orders);
        let jobs = |order: Vec<usize>| order.into_iter().map(Job::new).collect();
        let mut incumbent = Self::new(cut_off);
        incumbent.offer_measured(&orders.into_iter().map(jobs).collect::<Vec<_>>(), makespan);
        incumbent
    }

    /// Starts from an order of all the rows of a line.
    pub fn starting_on(line: &ScaledLine, order: &[usize], cut_off: u64) -> Self {
        let mut incumbent = Self::new(cut_off);
        super::line::offer(&mut incumbent, order, line.makespan(order));
        incumbent
    }

    /// The makespan of the best schedule of a kind; `u64::MAX` where there is none yet.
    #[inline(always)]
    pub fn makespan(&self, kind: ScheduleKind) -> u64 {
        self.makespans[kind]
    }

    /// What a schedule of a kind must stay below to be of use: the makespan or the cut-off.
    #[inline(always)]
    pub fn upper_bound(&self, kind: ScheduleKind) -> u64 {
        self.makespans[kind].min(self.cut_off)
    }

    /// The best schedule of a kind, as rows of the table: an order for each machine, or one for all.
    pub fn orders(&self, kind: ScheduleKind) -> Vec<Vec<usize>> {
        let orders = match kind {
            ScheduleKind::Permutation => std::slice::from_ref(&self.order),
            ScheduleKind::NonPermutation => self.best_orders(),
        };
        orders.iter().map(|order| order.iter().map(|job| job.index()).collect()).collect()
    }

    /// The best permutation.
    pub(crate) fn permutation(&self) -> &[Job] {
        &self.order
    }

    /// The best schedule of all, with its order written out for each machine.
    pub(crate) fn order_for_each(&self, machines: usize) -> Vec<Vec<Job>> {
        self.best_orders().iter().cycle().take(machines).cloned().collect()
    }

    fn best_orders(&self) -> &[Vec<Job>] {
        if self.orders.is_empty() { std::slice::from_ref(&self.order) } else { &self.orders }
    }

    /// From now on looks only below `cut_off`, if that is lower than before.
    pub(crate) fn lower_cut_off(&mut self, cut_off: u64) {
        self.cut_off = self.cut_off.min(cut_off);
    }

    /// Keeps a permutation if it is better. It wins a tie with a non-permutation schedule.
    pub(crate) fn offer(&mut self, order: &[Job], makespan: u64) {
        if makespan < self.makespans.permutation {
            self.makespans.permutation = makespan;
            order.clone_into(&mut self.order);
            if makespan <= self.makespans.non_permutation {
                self.makespans.non_permutation = makespan;
                self.orders.clear();
            }
        }
    }

    /// Measures an order for each machine, and keeps them if they are better.
    pub(crate) fn offer_orders<W: Word>(&mut self, times: &Times<W>, orders: &[Vec<Job>]) {
        self.offer_measured(orders, times.makespan_of_orders(orders));
    }

    fn offer_measured(&mut self, orders: &[Vec<Job>], makespan: u64) {
        if orders.iter().all(|order| *order == orders[0]) {
            self.offer(&orders[0], makespan);
        } else if makespan < self.makespans.non_permutation {
            (self.orders, self.makespans.non_permutation) = (orders.to_vec(), makespan);
        }
    }
}

impl anytime::search::Incumbent for Incumbent {
    fn merge(&mut self, other: &Self) {
        self.offer(&other.order, other.makespans.permutation);
        if other.makespans.non_permutation < self.makespans.non_permutation {
            self.makespans.non_permutation = other.makespans.non_permutation;
            self.orders.clone_from(&other.orders);
        }
    }
}
