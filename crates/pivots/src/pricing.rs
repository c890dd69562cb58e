//! What each job costs under a mix of chains, in its cheapest slots.
//!
//! Under a fixed mix the jobs do not interact: each adds its times to the edges that it lies on,
//! weighed by the edges' shares. Its cheapest slots are a shortest path through the groups, on which
//! moving to a later slot is free, and passing a pivot costs the shares of that pivot's turn.

use pathshop_simd::{Level, dispatch};

use crate::chains::Grid;
use crate::node::{MOST_PIVOTS, Slots, Usage};
use crate::roles::{Role, RoleSet};

/// A mix of chains, summed up on the edges.
#[derive(Clone, Default)]
pub(crate) struct Mix {
    /// For each edge, the share of the chains that use it.
    pub(crate) shares: Vec<f64>,
    /// The chains' mean time within the pivots.
    pub(crate) constant: f64,
}

/// A figure for each [`RoleSet`].
pub(crate) type ByRoles = [f64; 4];

/// The prices under one mix. The tables are kept from mix to mix, to save allocations.
#[derive(Default)]
pub(crate) struct Prices {
    /// For each job and set of roles, what its arc adds to the length of a path.
    pub(crate) of_arcs: Vec<ByRoles>,
    /// What every plan has: the pivots, and the required jobs in their cheapest slots. The arcs of
    /// those jobs then cost nothing, and a path is not forced over them, which can only lower it.
    pub(crate) constant: f64,
    /// For each job, its part of the constant.
    prepaid: Vec<f64>,
    /// By group, slot and job: the price of that slot alone; infinite where the job may not take it.
    in_slot: Vec<f64>,
    /// By group, slot and job: the least price from the first group up to that slot.
    reach: Vec<f64>,
    /// The same least prices for a job that is the first, and so begins in slot 0.
    reach_as_first: Vec<f64>,
    /// By group, slot there and slot on the next group: the shares of the turns that a job passes.
    passing: Vec<PassingShares>,
    /// For each job, the price of its head if it is the first, and of its tail if it is the last.
    heads: Vec<f64>,
    tails: Vec<f64>,
}

/// The shares of the chains that count a passing job's time on the upper and on the lower machine.
#[derive(Clone, Copy, Default)]
struct PassingShares {
    upper: f64,
    lower: f64,
}

impl PassingShares {
    #[inline(always)]
    fn price(self, upper_time: f64, lower_time: f64) -> f64 {
        self.upper * upper_time + self.lower * lower_time
    }
}

impl Prices {
    /// Prices all jobs, and returns the work.
    pub(crate) fn update(&mut self, grid: Grid<'_>, mix: &Mix) -> u64 {
        dispatch!(Level::new(), _simd => {
            self.price_slots(grid, mix);
            self.price_passing(grid, mix);
            extend_through_groups(grid, &self.in_slot, &self.passing, grid.width, &mut self.reach);
            extend_through_groups(grid, &self.in_slot, &self.passing, 1, &mut self.reach_as_first);
        });
        self.price_arcs(grid, mix);
        let Grid { node, table, width } = grid;
        let transitions = (node.groups() - 1) * width * width;
        (300 + (table.jobs + 16) * (12 + (2 + node.groups()) * width + transitions / 3)) as u64
    }

    #[inline(always)]
    fn price_slots(&mut self, grid: Grid<'_>, mix: &Mix) {
        let Grid { node, table, width } = grid;
        let jobs = table.jobs;
        reset(&mut self.in_slot, node.groups() * width * jobs, 0.0);
        for (group, order) in node.orders.iter().enumerate() {
            for slot in 0..=order.len() {
                let prices = &mut self.in_slot[(group * width + slot) * jobs..][..jobs];
                for machine in table.groups.machines(group) {
                    let share = mix.shares[grid.slot_edge(machine, slot)];
                    add_scaled(prices, share, table.times(machine));
                }
                // A placed pivot's own time is in the constant of the chains.
                if let Some(pivot_job) = node.job_at(group, slot) {
                    prices[pivot_job] = 0.0;
                }
                for (cap, weights) in table.capped.iter().enumerate().filter(|_| group == 0) {
                    add_scaled(prices, mix.shares[grid.cap_edge(cap)], weights);
                }
                for (price, &allowed) in prices.iter_mut().zip(&node.slots[group * jobs..]) {
                    *price = if allowed >> slot & 1 == 1 { *price } else { f64::INFINITY };
                }
            }
        }
        for (role, prices) in [(Role::First, &mut self.heads), (Role::Last, &mut self.tails)] {
            reset(prices, jobs, 0.0);
            for machine in 0..table.machines {
                let outer_slot = if role == Role::First { 0 } else { grid.order(machine).len() };
                let share = mix.shares[grid.slot_edge(machine, outer_slot)];
                add_scaled(prices, share, table.surcharges(role, machine));
            }
        }
    }

    /// A job passes the pivots that are before it on one group and not before it on the next.
    #[inline(always)]
    fn price_passing(&mut self, grid: Grid<'_>, mix: &Mix) {
        let Grid { node, width, .. } = grid;
        reset(&mut self.passing, (node.groups() - 1) * width * width, PassingShares::default());
        for group in 0..node.groups() - 1 {
            for (place, &pivot) in node.orders[group].iter().enumerate() {
                // Slot `place + 1` has the same pivots before it as slot `place`, and this one.
                let row = (group * width + place) * width;
                self.passing.copy_within(row..row + width, row + width);
                let passing_slots = grid.place(group + 1, pivot).map_or(0, |next| next + 1);
                for shares in &mut self.passing[row + width..][..passing_slots] {
                    shares.upper += mix.shares[grid.passing_edge(group, pivot, 0)];
                    shares.lower += mix.shares[grid.passing_edge(group, pivot, 1)];
                }
            }
        }
    }

    fn price_arcs(&mut self, grid: Grid<'_>, mix: &Mix) {
        let Grid { node, table, width } = grid;
        let (jobs, slots) = (table.jobs, node.orders[node.groups() - 1].len() + 1);
        let last_group = (node.groups() - 1) * width * jobs..;
        let reach = &self.reach[last_group.clone()];
        let reach_as_first = &self.reach_as_first[last_group];
        self.of_arcs.clear();
        self.prepaid.clear();
        self.constant = mix.constant;
        for (job, decision) in node.decisions.iter().enumerate() {
            let cheapest = |reach: &[f64]| {
                (0..slots)
                    .fold(f64::INFINITY, |least, slot| lesser(least, reach[slot * jobs + job]))
            };
            let mut prices = [f64::INFINITY; 4];
            let plain =
                if decision.usage == Usage::Banned { f64::INFINITY } else { cheapest(reach) };
            if plain < f64::INFINITY {
                prices[RoleSet::NONE.index()] = plain;
                if decision.roles.has(Role::First) {
                    prices[RoleSet::FIRST.index()] = cheapest(reach_as_first) + self.heads[job];
                }
                if decision.roles.has(Role::Last) {
                    let in_last_slot = node.last_slot(job) * jobs + job;
                    prices[RoleSet::LAST.index()] = reach[in_last_slot] + self.tails[job];
                    if decision.roles.has(Role::First) && table.roles_may_coincide {
                        prices[RoleSet::BOTH.index()] =
                            reach_as_first[in_last_slot] + self.heads[job] + self.tails[job];
                    }
                }
            }
            let prepaid = if decision.usage == Usage::Required { plain } else { 0.0 };
            self.constant += prepaid;
            self.prepaid.push(prepaid);
            let rebate = if prepaid < f64::INFINITY { prepaid } else { 0.0 };
            self.of_arcs.push(prices.map(|price| price - rebate));
        }
    }

    /// What a job pays to go from a slot of one group to a slot of the next.
    fn passing_price(
        &self,
        grid: Grid<'_>,
        job: usize,
        group: usize,
        from: usize,
        to: usize,
    ) -> f64 {
        let shares = self.passing[(group * grid.width + from) * grid.width + to];
        let [upper, lower] = grid.table.groups.boundary(group);
        shares.price(grid.table.time(job, upper), grid.table.time(job, lower))
    }

    /// Writes, for each group, the slot of a job with these roles that its price stands for.
    pub(crate) fn cheapest_slots(
        &self,
        grid: Grid<'_>,
        job: usize,
        roles: RoleSet,
        slots: &mut [u8],
    ) {
        let reach = if roles.has(Role::First) { &self.reach_as_first } else { &self.reach };
        let mut next: Option<usize> = None;
        for (group, chosen) in slots.iter_mut().enumerate().rev() {
            let price = |slot: usize| {
                let passing = next.map_or(0.0, |to| self.passing_price(grid, job, group, slot, to));
                reach[(group * grid.width + slot) * grid.table.jobs + job] + passing
            };
            // Among equals, a job keeps its slot.
            let mut best =
                next.unwrap_or(if roles.has(Role::Last) { grid.node.last_slot(job) } else { 0 });
            if next.is_some() || !roles.has(Role::Last) {
                let mut least = price(best);
                for slot in 0..=grid.node.orders[group].len() {
                    if price(slot) < least {
                        (best, least) = (slot, price(slot));
                    }
                }
            }
            (*chosen, next) = (best as u8, Some(best));
        }
    }

    /// Writes, for each group, the slots in which a job keeps some path below `limit`. `around` has
    /// the least length of a path through its arc without the arc itself, for each set of its roles.
    pub(crate) fn viable_slots(
        &self,
        grid: Grid<'_>,
        job: usize,
        around: ByRoles,
        limit: f64,
        viable: &mut [Slots],
    ) {
        let Grid { node, table, width } = grid;
        viable.fill(0);
        for last in [RoleSet::NONE, RoleSet::LAST] {
            let not_first = around[last.index()];
            let first = around[(last | RoleSet::FIRST).index()] + self.heads[job];
            if lesser(not_first, first) == f64::INFINITY {
                continue;
            }
            // For each slot of the group at hand, the least price of what follows on later groups.
            let mut rest =
                [if last == RoleSet::NONE { 0.0 } else { f64::INFINITY }; MOST_PIVOTS + 1];
            if last == RoleSet::LAST {
                rest[node.last_slot(job)] = self.tails[job];
            }
            for group in (0..node.groups()).rev() {
                let slots = node.orders[group].len() + 1;
                for (slot, rest) in rest[..slots].iter_mut().enumerate() {
                    let cell = (group * width + slot) * table.jobs + job;
                    let before =
                        lesser(not_first + self.reach[cell], first + self.reach_as_first[cell]);
                    viable[group] |=
                        Slots::from(before + *rest - self.prepaid[job] < limit) << slot;
                    *rest += self.in_slot[cell];
                }
                if let Some(earlier) = group.checked_sub(1) {
                    let later = rest;
                    for (from, rest) in rest[..=node.orders[earlier].len()].iter_mut().enumerate() {
                        let by = |to: usize| {
                            later[to] + self.passing_price(grid, job, earlier, from, to)
                        };
                        let open = (0..slots).filter(|&to| later[to] < f64::INFINITY);
                        *rest = open.map(by).fold(f64::INFINITY, lesser);
                    }
                }
            }
        }
    }
}

/// Fills `reach` for jobs that begin in one of the first `starting_slots` slots.
#[inline(always)]
fn extend_through_groups(
    grid: Grid<'_>,
    in_slot: &[f64],
    passing: &[PassingShares],
    starting_slots: usize,
    reach: &mut Vec<f64>,
) {
    let Grid { node, table, width } = grid;
    let jobs = table.jobs;
    reset(reach, in_slot.len(), f64::INFINITY);
    reach[..starting_slots * jobs].copy_from_slice(&in_slot[..starting_slots * jobs]);
    for group in 0..node.groups() - 1 {
        let (done, next) = reach.split_at_mut((group + 1) * width * jobs);
        let [upper, lower] = table.groups.boundary(group);
        for to in 0..=node.orders[group + 1].len() {
            let prices = &mut next[to * jobs..][..jobs];
            for from in 0..=node.orders[group].len() {
                let shares = passing[(group * width + from) * width + to];
                let before = &done[(group * width + from) * jobs..][..jobs];
                let times = table.times(upper).iter().zip(table.times(lower));
                for ((price, before), (upper, lower)) in prices.iter_mut().zip(before).zip(times) {
                    *price = lesser(*price, before + shares.price(*upper, *lower));
                }
            }
            add_scaled(prices, 1.0, &in_slot[((group + 1) * width + to) * jobs..][..jobs]);
        }
    }
}

#[inline(always)]
fn reset<T: Copy>(table: &mut Vec<T>, length: usize, value: T) {
    table.clear();
    table.resize(length, value);
}

#[inline(always)]
fn add_scaled(sums: &mut [f64], share: f64, values: &[f64]) {
    if share > 0.0 {
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += share * value;
        }
    }
}

/// The minimum of two numbers that are not NaN. Unlike `f64::min`, it is one instruction.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
