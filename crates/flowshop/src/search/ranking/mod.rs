//! Branch and bound where each machine has its own job order.

mod machine;
mod state;

use std::marker::PhantomData;

use anytime::engine::Meter;

use self::machine::Machine;
use self::state::{Mark, State};
use super::agenda::{Agenda, Branch};
use super::{Incumbent, Prover};
use crate::kernel::{Side, Times, Word};

/// A depth-first search that ranks one job first or last among the open jobs of one machine, and
/// tightens all heads and tails after each step. It needs four machines or more.
///
/// Some optimal schedule has one order on the first two machines and one on the last two, so those
/// are ranked together.
#[derive(Clone, Debug)]
pub struct Ranking<W> {
    state: State,
    machine: Machine,
    agenda: Agenda<Node>,
    /// How often each machine has refuted a node, which draws the branching to it.
    failures: Vec<f32>,
    /// Whether a node is being tightened, and so is neither on the agenda nor refuted.
    pending: bool,
    /// The makespan that the current heads and tails were tightened for.
    most: u64,
    word: PhantomData<W>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    line: usize,
    side: Side,
    mark: Mark,
    most: u64,
}

impl<W: Word> Prover for Ranking<W> {
    type Word = W;

    fn new(times: &Times<W>) -> Self {
        let (state, failures) = (State::new(times), vec![1.0; times.machines()]);
        Self {
            state,
            machine: Machine::default(),
            agenda: Agenda::default(),
            failures,
            pending: true,
            most: u64::MAX,
            word: PhantomData,
        }
    }

    fn run(&mut self, times: &Times<W>, limit: u64, best: &mut Incumbent, meter: &mut Meter<'_>) {
        while meter.running() {
            let Some(most) = limit.min(best.any_order_ceiling()).checked_sub(1) else {
                (self.agenda, self.pending) = (Agenda::default(), false);
                return;
            };
            if !self.pending {
                let Some((node, job)) = self.agenda.next(most + 1) else { return };
                self.state.restore(node.mark);
                self.state.rank(node.line, node.side, job);
                (self.pending, self.most) = (true, node.most);
            }
            if most < self.most {
                self.most = most;
                self.state.touch_all();
            }
            if let Some(machine) = self.state.next_touched() {
                let (holds, work) = self.machine.tighten(&mut self.state, machine, most);
                meter.spend(work);
                if !holds {
                    self.failures[machine] += 1.0;
                    self.pending = false;
                }
            } else {
                self.pending = false;
                if !self.branch(meter) {
                    best.offer_orders(times, &self.state.orders());
                }
            }
        }
    }

    fn is_done(&self) -> bool {
        !self.pending && self.agenda.depth() == 0
    }

    fn split(&mut self) -> Self {
        let agenda = self.agenda.split();
        Self { agenda, pending: false, ..self.clone() }
    }

    fn share_left(&self) -> f64 {
        if self.pending && self.agenda.depth() == 0 { 1.0 } else { self.agenda.share_left() }
    }

    fn bytes(&self) -> usize {
        self.state.bytes() + self.agenda.bytes()
    }
}

impl<W> Ranking<W> {
    /// Opens the most constrained choice. Returns false where every order is fixed.
    fn branch(&mut self, meter: &mut Meter<'_>) -> bool {
        let (state, most) = (&self.state, self.most);
        let mut chosen: Option<(f32, usize, Side)> = None;
        for line in (0..state.lines()).filter(|&line| state.open(line).len() > 1) {
            let weight: f32 = state.machines_of(line).map(|machine| self.failures[machine]).sum();
            for side in [Side::Front, Side::Back] {
                let bounds =
                    state.open(line).iter().map(|&job| state.bound_if_next(line, side, job));
                let rooms =
                    bounds.filter(|&bound| bound <= most).map(|bound| (most + 1 - bound) as f32);
                let (count, room) =
                    rooms.fold((0.0, 0.0), |(count, sum), room| (count + 1.0, sum + room));
                // A choice of one job, or of none, costs nothing and goes first.
                let size = if count <= 1.0 { count - 2.0 } else { room / weight };
                if chosen.is_none_or(|(least, ..)| size < least) {
                    chosen = Some((size, line, side));
                }
            }
            meter.spend(10 + 6 * state.open(line).len() as u64);
        }
        let Some((_, line, side)) = chosen else { return false };
        let node = Node { line, side, mark: self.state.mark(), most };
        let start = self.agenda.mark();
        for &job in state.open(line) {
            let bound = state.bound_if_next(line, side, job);
            if bound <= most {
                self.agenda.add(Branch { bound, job });
            }
        }
        self.agenda.open(node, start);
        true
    }
}
