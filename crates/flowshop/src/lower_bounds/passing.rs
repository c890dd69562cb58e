//! The passing bound: a long job holds up all the others, even where they may pass it.
//!
//! Take one job, the *pivot*, and two machines u <= v. A *chain* runs through the jobs before the
//! pivot on u, along the pivot from u to v, and through the jobs after it on v. Between two of the
//! pivot's operations it also takes the jobs that pass the pivot there, on one of the two machines:
//! they do both while the pivot waits. With the least head of u and the least tail of v, no chain is
//! longer than the makespan, and so no weighted mean of chains is.
//!
//! Under fixed weights, each other job adds at least the cost of its cheapest *route*: the machines on
//! which it is before the pivot, and those on which it is after. Any weights thus give a bound for
//! every schedule. Good ones come from fictitious play (Brown, 1951): the longest chain for the mean
//! of the routes so far, and the cheapest routes for the mean of the chains so far, in turns.

use std::cmp::Reverse;

use anytime::search::Arrange;
use anytime::search::Meter;
use ticks::Table;

use crate::params::passing_bound as params;

/// The best passing bound with one of the longest jobs as the pivot, on two machines or more.
///
/// It gives a pivot up once that cannot beat `to_beat`, and stops at `enough` or when the meter runs
/// out. Each round takes O(nm) time.
pub(crate) fn passing_bound(
    table: &Table,
    to_beat: u64,
    enough: u64,
    meter: &mut Meter<'_>,
) -> u64 {
    let totals: Vec<u64> = (0..table.rows()).map(|job| table.row(job).iter().sum()).collect();
    let mut pivots: Vec<usize> = (0..table.rows()).collect();
    pivots.arrange_by_key(|&job| Reverse(totals[job]));
    // Dropping low bits only lowers the bound, and leaves room for the weights.
    let bits = u64::BITS - totals.iter().sum::<u64>().leading_zeros();
    let shift = bits.saturating_sub(params::TIME_BITS);
    let times: Vec<u64> = table.ticks().iter().map(|time| time >> shift).collect();
    let ends = least_heads_and_tails(&times, table.columns());

    let mut best = 0;
    for pivot in pivots.into_iter().take(params::PIVOTS) {
        let mut game = Game::new(&times, &ends, pivot);
        for round in 1..=params::MOST_ROUNDS {
            if best >= enough || !meter.spend(params::WORK_PER_OPERATION * times.len() as u64) {
                return best;
            }
            // Later rounds count more, since they answer better play.
            let at_most = game.add_longest_chain(round);
            if at_most.is_some_and(|at_most| at_most << shift <= to_beat.max(best)) {
                break;
            }
            best = best.max(game.add_cheapest_routes(round) << shift);
        }
    }
    best
}

/// The least head and the least tail of any job on one machine.
#[derive(Clone, Copy)]
struct Ends {
    head: u64,
    tail: u64,
}

fn least_heads_and_tails(times: &[u64], machines: usize) -> Vec<Ends> {
    let mut ends = vec![Ends { head: u64::MAX, tail: u64::MAX }; machines];
    for row in times.chunks_exact(machines) {
        let (mut head, mut tail) = (0, row.iter().sum::<u64>());
        for (ends, time) in ends.iter_mut().zip(row) {
            tail -= time;
            *ends = Ends { head: ends.head.min(head), tail: ends.tail.min(tail) };
            head += time;
        }
    }
    ends
}

/// The four ways in which a chain takes other jobs on one machine. For chains it holds their
/// weights, and for routes the work that goes each way.
#[derive(Clone, Copy, Default)]
struct Slots {
    /// The jobs before the pivot.
    before: u64,
    /// The jobs after the pivot.
    after: u64,
    /// The jobs that pass the pivot on the way to this machine, with their times on the one before.
    passing_on_previous: u64,
    /// The same jobs, with their times on this machine.
    passing_here: u64,
}

/// The weighted sums of the chains and of the routes so far.
struct Game<'a> {
    times: &'a [u64],
    ends: &'a [Ends],
    pivot: usize,
    chains: Vec<Slots>,
    chain_weight: u64,
    /// The weighted sum of what the chains take whatever the routes: a head, the pivot and a tail.
    chain_base: u64,
    routes: Vec<Slots>,
    route_weight: u64,
    /// Scratch: for each machine, a job's least cost up to there if it is before the pivot, and after.
    costs: Vec<Costs>,
}

#[derive(Clone, Copy, Default)]
struct Costs {
    before: u64,
    after: u64,
    /// Whether the cheapest way to each comes from the other side of the pivot.
    passes: bool,
    is_passed: bool,
}

impl<'a> Game<'a> {
    fn new(times: &'a [u64], ends: &'a [Ends], pivot: usize) -> Self {
        let slots = vec![Slots::default(); ends.len()];
        Self {
            times,
            ends,
            pivot,
            chains: slots.clone(),
            chain_weight: 0,
            chain_base: 0,
            routes: slots,
            route_weight: 0,
            costs: vec![Costs::default(); ends.len()],
        }
    }

    /// Adds the longest chain for the mean of the routes. Returns its length, which no weights can
    /// beat; `None` before there are routes.
    fn add_longest_chain(&mut self, weight: u64) -> Option<u64> {
        let (machines, scale) = (self.ends.len(), self.route_weight.max(1));
        let pivot = &self.times[self.pivot * machines..][..machines];
        let (mut first, mut length) = (0, 0);
        let (mut longest, mut best) = (0, 0..=0);
        for (machine, (work, ends)) in self.routes.iter().zip(self.ends).enumerate() {
            length += work.passing_on_previous.max(work.passing_here);
            if scale * ends.head + work.before > length {
                (first, length) = (machine, scale * ends.head + work.before);
            }
            length += scale * pivot[machine];
            if length + work.after + scale * ends.tail > longest {
                (longest, best) = (length + work.after + scale * ends.tail, first..=machine);
            }
        }
        let (first, last) = (*best.start(), *best.end());
        self.chains[first].before += weight;
        self.chains[last].after += weight;
        for (chains, work) in
            self.chains[best.clone()].iter_mut().zip(&self.routes[first..]).skip(1)
        {
            if work.passing_on_previous > work.passing_here {
                chains.passing_on_previous += weight;
            } else {
                chains.passing_here += weight;
            }
        }
        let base = self.ends[first].head + pivot[best].iter().sum::<u64>() + self.ends[last].tail;
        self.chain_base += weight * base;
        self.chain_weight += weight;
        (self.route_weight > 0).then(|| longest.div_ceil(scale))
    }

    /// Adds every job's cheapest route for the mean of the chains, and returns the bound.
    fn add_cheapest_routes(&mut self, weight: u64) -> u64 {
        let (machines, pivot) = (self.ends.len(), self.pivot);
        let mut total = self.chain_base;
        for (_, row) in
            self.times.chunks_exact(machines).enumerate().filter(|(job, _)| *job != pivot)
        {
            let Costs { before, after, .. } = self.price_routes(row);
            total += before.min(after);
            let mut is_before = before <= after;
            for (machine, (work, costs)) in
                self.routes.iter_mut().zip(&self.costs).enumerate().rev()
            {
                *(if is_before { &mut work.before } else { &mut work.after }) +=
                    weight * row[machine];
                if is_before && costs.passes {
                    work.passing_on_previous += weight * row[machine - 1];
                    work.passing_here += weight * row[machine];
                }
                is_before = if is_before { !costs.passes } else { costs.is_passed };
            }
        }
        self.route_weight += weight;
        total.div_ceil(self.chain_weight)
    }

    /// Fills in the least costs of one job, and returns those on the last machine.
    fn price_routes(&mut self, row: &[u64]) -> Costs {
        let mut last = Costs::default();
        for (machine, (chains, costs)) in self.chains.iter().zip(&mut self.costs).enumerate() {
            *costs = Costs { passes: false, is_passed: false, ..last };
            // Some best schedule keeps its order between the first two machines, and the last two.
            if (2..row.len() - 1).contains(&machine) {
                let passing = last.after
                    + chains.passing_on_previous * row[machine - 1]
                    + chains.passing_here * row[machine];
                *costs = Costs {
                    before: last.before.min(passing),
                    after: last.after.min(last.before),
                    passes: passing < last.before,
                    is_passed: last.before < last.after,
                };
            }
            costs.before += chains.before * row[machine];
            costs.after += chains.after * row[machine];
            last = *costs;
        }
        last
    }
}
