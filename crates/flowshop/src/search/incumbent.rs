//! The best schedules so far.

use crate::kernel::{Lines, Times, Word};

/// The best schedule with one job order, and the best of all.
#[derive(Clone, Debug)]
pub struct Incumbent {
    /// The best single order; empty until there is one.
    pub order: Vec<u32>,
    /// Its makespan.
    pub one_order: u64,
    /// An order for each machine; empty unless they beat the single order.
    pub orders: Vec<Vec<u32>>,
    /// The best makespan of all.
    pub any_order: u64,
    /// The exact searches look only below this.
    pub cut_off: u64,
}

impl Incumbent {
    /// No schedule yet.
    pub fn new(cut_off: u64) -> Self {
        Self {
            order: Vec::new(),
            one_order: u64::MAX,
            orders: Vec::new(),
            any_order: u64::MAX,
            cut_off,
        }
    }

    /// What a single order must stay below to be of use.
    pub fn ceiling(&self) -> u64 {
        self.one_order.min(self.cut_off)
    }

    /// What any schedule must stay below to be of use.
    pub fn any_order_ceiling(&self) -> u64 {
        self.any_order.min(self.cut_off)
    }

    /// Keeps a single order if it is better.
    pub fn offer(&mut self, order: &[u32], makespan: u64) {
        if makespan < self.one_order {
            self.one_order = makespan;
            order.clone_into(&mut self.order);
            if makespan <= self.any_order {
                self.any_order = makespan;
                self.orders.clear();
            }
        }
    }

    /// Keeps an order for each machine if they are better.
    pub fn offer_orders<W: Word>(&mut self, times: &Times<W>, orders: &[Vec<u32>]) {
        self.offer_measured(orders, Lines::makespan(times, orders));
    }

    /// Keeps orders with a known makespan if they are better: one for each machine, or one for all.
    pub fn offer_measured(&mut self, orders: &[Vec<u32>], makespan: u64) {
        if orders.iter().all(|order| *order == orders[0]) {
            self.offer(&orders[0], makespan);
        } else if makespan < self.any_order {
            (self.orders, self.any_order) = (orders.to_vec(), makespan);
        }
    }

    /// Takes whatever is better in another.
    pub fn merge(&mut self, other: &Self) {
        self.offer(&other.order, other.one_order);
        if other.any_order < self.any_order {
            self.any_order = other.any_order;
            self.orders.clone_from(&other.orders);
        }
    }

    /// The best schedule: an order for each machine, or one for all.
    pub fn best(&self) -> &[Vec<u32>] {
        if self.orders.is_empty() { std::slice::from_ref(&self.order) } else { &self.orders }
    }
}
