//! The best mix of chains for a node, by column generation.
//!
//! A *layout* is a path with slots for its jobs, and a first and a last job. Every plan of the node
//! has one, and no chain under its loads is longer than its makespan. So under any mix of chains, the
//! cheapest layout is a lower bound. The best mix solves a matrix game of chains against layouts, to
//! which each side adds its best reply as it goes. Errors in that game cost strength, never validity.
//!
//! Each cap is one more row of the game: a known bound of the node, plus a large multiple of what
//! the layout is over the cap. For a plan within the cap that too is at most the makespan.

use crate::routing::Direction;
use anytime::search::GameSolution;
use anytime::search::Meter;

use crate::chains::{Chain, Grid, Trace, WeightedChain};
use crate::job_table::JobTable;
use crate::network::Subnetwork;
use crate::node::{Node, Usage};
use crate::params;
use crate::pricing::{Mix, Prices};
use crate::roles::{Role, RoleSet};
use crate::routing::{Distances, Visit};

/// The tables that one thread uses again from node to node.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) prices: Prices,
    pub(crate) from_source: Distances,
    pub(crate) to_target: Distances,
}

impl Workspace {
    /// The length of the cheapest layout under a mix; `None` where the time ran out first.
    pub(crate) fn price(
        &mut self,
        grid: Grid<'_>,
        mix: &Mix,
        meter: &mut Meter<'_>,
    ) -> Option<f64> {
        let network = &*grid.node.network;
        meter.spend(self.prices.update(grid, mix));
        self.from_source.update(network, &self.prices.of_arcs, Direction::Forward, meter)?;
        Some(self.prices.constant + self.from_source.lengths[network.target][RoleSet::BOTH.index()])
    }

    /// Finds the distances to the target under the last prices. Returns `None` where the time runs out.
    pub(crate) fn update_to_target(
        &mut self,
        network: &Subnetwork,
        meter: &mut Meter<'_>,
    ) -> Option<()> {
        self.to_target.update(network, &self.prices.of_arcs, Direction::Backward, meter)
    }
}

/// The factor that takes more off a length than the rounding of its sums can have added.
pub(crate) fn safety_factor(grid: Grid<'_>) -> f64 {
    let terms = 4 * grid.node.network.vertices
        + grid.node.jobs()
        + 4 * grid.edges()
        + 8 * params::MOST_ITERATIONS;
    1.0 - terms as f64 * f64::EPSILON
}

/// A length that is at least this shows that no plan has a makespan below `upper_bound`.
pub(crate) fn pruning_limit(grid: Grid<'_>, upper_bound: u64) -> f64 {
    (upper_bound.saturating_sub(1) as f64 / safety_factor(grid)).next_up()
}

pub(crate) struct Layout {
    /// The load on each edge.
    pub(crate) loads: Vec<f64>,
    /// The jobs of its walk, from the target back; and those with the required ones that it misses.
    pub(crate) walk: Vec<usize>,
    pub(crate) visits: Vec<Visit>,
    /// Visit after visit, its slot on each group.
    pub(crate) slots: Vec<u8>,
    /// Its share in the solution of the game.
    pub(crate) share: f64,
    /// The length of each of the game's chains under its loads.
    lengths: Vec<f64>,
}

/// A row of the game.
struct Row {
    /// The row of a cap has no chain.
    chain: Option<Chain>,
    trace: Trace,
    /// Its share in the mix to try next, and in the best mix so far.
    trial_share: f64,
    best_share: f64,
}

/// How far the relaxation of a node has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    /// The node has no plan below the upper bound.
    Pruned,
    Solved,
    Unfinished,
}

/// The relaxation of one node, which can pause between iterations.
pub(crate) struct Relaxation {
    pub(crate) node: Node,
    pub(crate) layouts: Vec<Layout>,
    pub(crate) best_mix: Mix,
    /// The length of the cheapest layout under that mix.
    best_length: f64,
    rows: Vec<Row>,
    iterations: usize,
}

impl Relaxation {
    pub(crate) fn new(mut node: Node, table: &JobTable) -> Self {
        let mix = std::mem::take(&mut node.mix);
        let rows = first_rows(Grid::new(&node, table), mix);
        let (best_mix, best_length) = (Mix::default(), f64::NEG_INFINITY);
        Self { node, layouts: Vec::new(), best_mix, best_length, rows, iterations: 0 }
    }

    /// Prices one mix, raises the node's bound by it, and chooses the next.
    pub(crate) fn iterate(
        &mut self,
        table: &JobTable,
        upper_bound: u64,
        workspace: &mut Workspace,
        meter: &mut Meter<'_>,
    ) -> Progress {
        let grid = Grid::new(&self.node, table);
        let trial = trial_mix(&self.rows, grid.edges());
        let limit = pruning_limit(grid, upper_bound);
        let Some(length) = workspace.price(grid, &trial, meter) else {
            return Progress::Unfinished;
        };
        if length >= limit {
            return Progress::Pruned;
        }
        if length > self.best_length {
            (self.best_mix, self.best_length) = (trial, length);
            self.rows.iter_mut().for_each(|row| row.best_share = row.trial_share);
        }
        let bound = self.node.bound.max(length * safety_factor(grid));

        let mut layout = cheapest_layout(grid, workspace);
        let work_per_visit = 10 + table.machines + 3 * table.groups.count() * grid.width;
        meter.spend((300 + layout.visits.len() * work_per_visit) as u64);
        let is_new = self.layouts.iter().all(|known| known.loads != layout.loads);
        if is_new {
            layout.lengths = self.rows.iter().map(|row| row.trace.length(&layout.loads)).collect();
            self.layouts.push(layout);
        }
        let ceiling = solve_game(grid, &mut self.rows, &mut self.layouts, meter);
        (self.node.bound, self.iterations) = (bound, self.iterations + 1);

        // No mix gives more than the ceiling. Near it, branching gains more than iterating.
        let tolerance =
            params::RELATIVE_TOLERANCE * limit + params::GAP_TOLERANCE * (limit - bound);
        if ceiling - bound <= tolerance || self.iterations == params::MOST_ITERATIONS {
            self.keep_mix();
            return Progress::Solved;
        }
        if is_new {
            // Part of the way to the best mix so far, the trials swing less (Wentges, 1997).
            for row in &mut self.rows {
                row.trial_share += params::SMOOTHING * (row.best_share - row.trial_share);
            }
        }
        Progress::Unfinished
    }

    /// Hands the chains that are in use to the node, and drops the layouts that are not.
    fn keep_mix(&mut self) {
        self.node.cap_shares.clear();
        for Row { chain, trial_share, best_share, .. } in self.rows.drain(..) {
            match chain {
                Some(chain) if best_share.max(trial_share) > params::LEAST_SHARE => {
                    self.node.mix.push(WeightedChain { chain, share: best_share });
                }
                Some(_) => {}
                None => self.node.cap_shares.push(best_share),
            }
        }
        if self.node.mix.iter().all(|chain| chain.share <= 0.0) {
            let load = Chain { start: 0, turns: Vec::new() };
            self.node.mix.push(WeightedChain { chain: load, share: 1.0 });
        }
        self.layouts.retain(|layout| layout.share > params::LEAST_SHARE / 100.0);
    }
}

/// The mix that a node has from its relaxation.
pub(crate) fn inherited_mix(grid: Grid<'_>) -> Mix {
    trial_mix(&first_rows(grid, grid.node.mix.clone()), grid.edges())
}

/// The rows of some chains, and those of the caps.
fn first_rows(grid: Grid<'_>, chains: Vec<WeightedChain>) -> Vec<Row> {
    let row = |WeightedChain { chain, share }| Row {
        trace: grid.trace(&chain),
        chain: Some(chain),
        trial_share: share,
        best_share: share,
    };
    let caps = (0..grid.node.cap_shares.len()).map(|cap| cap_row(grid, cap));
    chains.into_iter().map(row).chain(caps).collect()
}

fn cap_row(grid: Grid<'_>, cap: usize) -> Row {
    let share = grid.node.cap_shares[cap];
    // The weight is added and taken off again, so its rounding errors need an allowance of their own.
    let most = grid.node.network.caps[cap].most / safety_factor(grid).powi(4);
    let trace = Trace { edges: vec![grid.cap_edge(cap) as u32], constant: grid.node.bound - most };
    Row { chain: None, trace, trial_share: share, best_share: share }
}

/// The trial shares, scaled to a sum of 1 and added up on the edges.
fn trial_mix(rows: &[Row], edges: usize) -> Mix {
    let mut mix = Mix { shares: vec![0.0; edges], constant: 0.0 };
    let sum: f64 = rows.iter().map(|row| row.trial_share).sum();
    for row in rows.iter().filter(|row| row.trial_share > params::RELATIVE_TOLERANCE * sum) {
        let share = row.trial_share / sum;
        mix.constant += share * row.trace.constant;
        for &edge in &row.trace.edges {
            mix.shares[edge as usize] += share;
        }
    }
    mix
}

/// The loads of the layouts, mixed by their shares.
pub(crate) fn mixed_loads(layouts: &[Layout]) -> Vec<f64> {
    let mut loads = vec![0.0; layouts[0].loads.len()];
    for layout in layouts.iter().filter(|layout| layout.share > params::RELATIVE_TOLERANCE) {
        for (load, own) in loads.iter_mut().zip(&layout.loads) {
            *load += layout.share * own;
        }
    }
    loads
}

/// Sets the shares of the chains and layouts to the solution of their game, and adds the longest
/// chain against those layouts. Returns its length, which no mix of chains can exceed.
fn solve_game(
    grid: Grid<'_>,
    rows: &mut Vec<Row>,
    layouts: &mut [Layout],
    meter: &mut Meter<'_>,
) -> f64 {
    let game =
        GameSolution::new(rows.len(), layouts.len(), |row, layout| layouts[layout].lengths[row]);
    meter.spend(2 * game.work + (500 + (8 + layouts.len() / 2) * grid.edges()) as u64);
    rows.iter_mut().zip(game.rows).for_each(|(row, share)| row.trial_share = share);
    layouts.iter_mut().zip(game.columns).for_each(|(layout, share)| layout.share = share);

    let (chain, length) = grid.longest_chain(&mixed_loads(layouts));
    if length > game.value * (1.0 + params::RELATIVE_TOLERANCE)
        && rows.iter().all(|row| row.chain.as_ref() != Some(&chain))
    {
        let trace = grid.trace(&chain);
        for layout in layouts {
            layout.lengths.push(trace.length(&layout.loads));
        }
        rows.push(Row { chain: Some(chain), trace, trial_share: 0.0, best_share: 0.0 });
    }
    length.max(game.value)
}

/// The layout that the workspace has just priced.
fn cheapest_layout(grid: Grid<'_>, workspace: &Workspace) -> Layout {
    let Grid { node, table, .. } = grid;
    // A required job counts once, however often the walk takes its arc.
    let is_required = |job: usize| node.decisions[job].usage == Usage::Required;
    let on_walk = workspace.from_source.cheapest_walk(&node.network);
    let walk = on_walk.iter().map(|visit| visit.job).collect();
    let (required, mut visits): (Vec<Visit>, Vec<Visit>) =
        on_walk.into_iter().partition(|visit| is_required(visit.job));
    let with_roles: Vec<&Visit> =
        required.iter().filter(|visit| visit.roles != RoleSet::NONE).collect();
    let roles_of = |job| {
        let own = with_roles.iter().filter(|visit| visit.job == job);
        own.fold(RoleSet::NONE, |all, visit| all | visit.roles)
    };
    let required = (0..table.jobs).filter(|&job| is_required(job));
    visits.extend(required.map(|job| Visit { job, roles: roles_of(job) }));

    let (mut loads, mut slots) = (vec![0.0; grid.edges()], vec![0; visits.len() * node.groups()]);
    for (&visit, slots) in visits.iter().zip(slots.chunks_exact_mut(node.groups())) {
        workspace.prices.cheapest_slots(grid, visit.job, visit.roles, slots);
        add_loads(grid, visit, slots, &mut loads);
    }
    Layout { loads, walk, visits, slots, share: 0.0, lengths: Vec::new() }
}

/// Adds a job's times to the edges that it lies on, given its slot on each group.
fn add_loads(grid: Grid<'_>, Visit { job, roles }: Visit, slots: &[u8], loads: &mut [f64]) {
    let Grid { node, table, .. } = grid;
    for (cap, weights) in table.capped.iter().enumerate() {
        loads[grid.cap_edge(cap)] += weights[job];
    }
    for (group, slot) in slots.iter().map(|&slot| usize::from(slot)).enumerate() {
        if node.job_at(group, slot) != Some(job) {
            for machine in table.groups.machines(group) {
                loads[grid.slot_edge(machine, slot)] += table.time(job, machine);
            }
        }
        let Some(&next_slot) = slots.get(group + 1) else { break };
        let is_passed = |&&pivot: &&_| {
            grid.place(group + 1, pivot).is_some_and(|place| place >= usize::from(next_slot))
        };
        for &pivot in node.orders[group][..slot].iter().filter(is_passed) {
            for (side, machine) in table.groups.boundary(group).into_iter().enumerate() {
                loads[grid.passing_edge(group, pivot, side)] += table.time(job, machine);
            }
        }
    }
    for role in Role::BOTH.into_iter().filter(|&role| roles.has(role)) {
        for machine in 0..table.machines {
            let outer_slot = if role == Role::First { 0 } else { grid.order(machine).len() };
            loads[grid.slot_edge(machine, outer_slot)] += table.surcharges(role, machine)[job];
        }
    }
}
