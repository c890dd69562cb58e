//! Chains of operations through the pivots. No makespan is shorter than any chain.
//!
//! A chain follows one machine through slots and pivots, *turns* at a pivot to the next machine, and
//! so on. Its length is a constant, the pivots' own operations and lags, plus the loads on its *edges*:
//!
//! - the edge of a slot on a machine carries the times of the jobs in it, and the outer slots also
//!   the head of the first job and the tail of the last;
//! - the edge of a turn carries the jobs that pass the pivot there. They run on both machines while
//!   the pivot waits, so a chain may count their times on either *side*: the upper or the lower machine.

use crate::job_table::JobTable;
use crate::node::{Node, Pivot};

/// Where a chain steps down to the next machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Turn {
    pivot: Pivot,
    /// 0 to count the passing jobs on the upper machine, and 1 on the lower.
    side: u8,
}

/// A chain, in a form that stays valid as pivots are added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    /// The machine on which it begins, at time zero.
    pub(crate) start: usize,
    pub(crate) turns: Vec<Turn>,
}

/// A chain with its share in a mix.
#[derive(Clone, Debug)]
pub(crate) struct WeightedChain {
    pub(crate) chain: Chain,
    pub(crate) share: f64,
}

/// A chain on the edges of one node.
pub(crate) struct Trace {
    pub(crate) edges: Vec<u32>,
    /// Its time within the pivots.
    pub(crate) constant: f64,
}

impl Trace {
    pub(crate) fn length(&self, loads: &[f64]) -> f64 {
        self.edges.iter().fold(self.constant, |sum, &edge| sum + loads[edge as usize])
    }
}

/// The edges of a node: one for each slot on each machine, two for each pivot between two groups,
/// and last one for each cap, which carries that weight of the path.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub(crate) node: &'a Node,
    pub(crate) table: &'a JobTable,
    /// The most slots on a machine.
    pub(crate) width: usize,
}

/// How long a pivot waits between two machines, and the side of the [`Turn`] that shows it.
pub(crate) struct Wait {
    pub(crate) time: f64,
    side: u8,
}

/// The longest chain up to some point: its length, and the turn by which it came to its machine.
#[derive(Clone, Copy, Default)]
struct Arrival {
    length: f64,
    turn: Option<Turn>,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(node: &'a Node, table: &'a JobTable) -> Self {
        assert_eq!((node.jobs(), node.groups()), (table.jobs, table.groups.count()));
        Self { node, table, width: node.pivots.len() + 1 }
    }

    pub(crate) fn edges(&self) -> usize {
        self.cap_edge(self.table.capped.len())
    }

    pub(crate) fn cap_edge(&self, cap: usize) -> usize {
        self.width * (self.table.machines + 2 * (self.node.groups() - 1)) + cap
    }

    #[inline(always)]
    pub(crate) fn slot_edge(&self, machine: usize, slot: usize) -> usize {
        machine * self.width + slot
    }

    /// The edge of a turn from a group to the next.
    #[inline(always)]
    pub(crate) fn passing_edge(&self, group: usize, pivot: Pivot, side: usize) -> usize {
        self.width * (self.table.machines + 2 * group + side) + pivot.index()
    }

    /// The order of the pivots on a machine.
    #[inline(always)]
    pub(crate) fn order(&self, machine: usize) -> &'a [Pivot] {
        &self.node.orders[self.table.groups.of(machine)]
    }

    /// A pivot's place in a group's order, if it has one there.
    #[inline(always)]
    pub(crate) fn place(&self, group: usize, pivot: Pivot) -> Option<usize> {
        let own_slot = self.node.slots_of(self.node.pivots[pivot.index()], group);
        let is_placed = pivot.index() < self.node.orders[group].len();
        is_placed.then(|| own_slot.trailing_zeros() as usize)
    }

    #[inline(always)]
    pub(crate) fn time(&self, pivot: Pivot, machine: usize) -> f64 {
        self.table.time(self.node.pivots[pivot.index()], machine)
    }

    fn lag(&self, pivot: Pivot, machine: usize) -> f64 {
        self.table.lag(self.node.pivots[pivot.index()], machine)
    }

    /// A pivot waits after `machine` for the jobs that pass it, or for its lag: a line with lags has
    /// one job order.
    pub(crate) fn wait(&self, loads: &[f64], pivot: Pivot, machine: usize) -> Wait {
        let group = self.table.groups.of(machine);
        if self.table.groups.of(machine + 1) == group {
            return Wait { time: self.lag(pivot, machine), side: 0 };
        }
        let [upper, lower] = [0, 1].map(|side| loads[self.passing_edge(group, pivot, side)]);
        if lower > upper { Wait { time: lower, side: 1 } } else { Wait { time: upper, side: 0 } }
    }

    pub(crate) fn trace(&self, chain: &Chain) -> Trace {
        let mut trace =
            Trace { edges: Vec::with_capacity(self.width + chain.turns.len()), constant: 0.0 };
        let mut entry: Option<&Turn> = None;
        for (machine, exit) in (chain.start..).zip(chain.turns.iter().map(Some).chain([None])) {
            let (group, order) = (self.table.groups.of(machine), self.order(machine));
            let slot_after = |turn: &Turn| {
                self.place(group, turn.pivot).expect("chains turn at placed pivots") + 1
            };
            trace.constant += entry.map_or(0.0, |turn| self.time(turn.pivot, machine));
            let slots = entry.map_or(0, slot_after)..exit.map_or(order.len() + 1, slot_after);
            assert!(slots.start <= slots.end, "a chain never runs backwards");
            for slot in slots {
                trace.edges.push(self.slot_edge(machine, slot) as u32);
                trace.constant += order.get(slot).map_or(0.0, |&pivot| self.time(pivot, machine));
            }
            if let Some(turn) = exit.filter(|_| self.table.groups.of(machine + 1) != group) {
                trace.edges.push(self.passing_edge(group, turn.pivot, turn.side.into()) as u32);
            }
            trace.constant += exit.map_or(0.0, |turn| self.lag(turn.pivot, machine));
            entry = exit;
        }
        trace
    }

    /// The longest chain under these loads, and its length. This is the usual recurrence of a flow
    /// shop, on the pivots alone.
    pub(crate) fn longest_chain(&self, loads: &[f64]) -> (Chain, f64) {
        // Machine after machine, the longest chain to the end of each pivot's operation.
        let mut ends = vec![Arrival::default(); self.table.machines * self.width];
        let mut longest = Arrival { length: f64::NEG_INFINITY, turn: None };
        let mut last_machine = 0;
        for machine in 0..self.table.machines {
            let mut here = Arrival { length: loads[self.slot_edge(machine, 0)], turn: None };
            for (place, &pivot) in self.order(machine).iter().enumerate() {
                if let Some(above) = machine.checked_sub(1) {
                    let Wait { time, side } = self.wait(loads, pivot, above);
                    let length = ends[above * self.width + pivot.index()].length + time;
                    if length > here.length {
                        here = Arrival { length, turn: Some(Turn { pivot, side }) };
                    }
                }
                here.length += self.time(pivot, machine);
                ends[machine * self.width + pivot.index()] = here;
                here.length += loads[self.slot_edge(machine, place + 1)];
            }
            if here.length > longest.length {
                (longest, last_machine) = (here, machine);
            }
        }

        let mut chain = Chain { start: last_machine, turns: Vec::new() };
        let mut entry = longest.turn;
        while let Some(turn) = entry {
            chain.turns.push(turn);
            chain.start -= 1;
            entry = ends[chain.start * self.width + turn.pivot.index()].turn;
        }
        chain.turns.reverse();
        (chain, longest.length)
    }
}
