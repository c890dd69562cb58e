//! Branch and bound where each machine has its own job order.

mod machine;
mod pairs;
mod ranks;
mod state;

use std::marker::PhantomData;

use anytime::engine::Meter;

use self::machine::Machine;
use self::pairs::ByPairs;
use self::ranks::ByRanks;
use self::state::{Branching, Mark, State};
use super::agenda::Agenda;
use super::{Incumbent, Prover};
use crate::kernel::{Times, Word};

/// Ranks one job first or last on a machine at each step. It suits jobs of like size.
pub type Ranking<W> = Disjunctive<W, ByRanks>;
/// Orders two jobs on a machine at each step. It suits a few jobs of unlike size, since it can order
/// the long ones without the short.
pub type Pairing<W> = Disjunctive<W, ByPairs>;

/// A depth-first search that narrows the machines' orders, and tightens all heads and tails after
/// each step. It needs four machines or more.
///
/// Some optimal schedule has one order on the first two machines and one on the last two, so those
/// are decided together.
#[derive(Clone, Debug)]
pub struct Disjunctive<W, B: Branching> {
    state: State,
    machine: Machine,
    branching: B,
    /// Each node's choice, its state, and the makespan that the state was tightened for.
    agenda: Agenda<(B::Choice, Mark, u64)>,
    /// Whether a node is being tightened, and so is neither on the agenda nor refuted.
    pending: bool,
    most: u64,
    word: PhantomData<W>,
}

impl<W: Word, B: Branching> Prover for Disjunctive<W, B> {
    type Word = W;

    fn new(times: &Times<W>) -> Self {
        Self {
            state: State::new(times),
            machine: Machine::default(),
            branching: B::new(times.jobs(), times.machines()),
            agenda: Agenda::default(),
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
                let Some(((choice, mark, was_most), job)) = self.agenda.next(most + 1) else {
                    return;
                };
                self.state.restore(mark);
                self.branching.take(&mut self.state, choice, job);
                (self.pending, self.most) = (true, was_most);
            }
            if most < self.most {
                self.most = most;
                self.state.touch_all();
            }
            if let Some(machine) = self.state.next_touched() {
                let (holds, work) = self.machine.tighten(&mut self.state, machine, most);
                meter.spend(work);
                if !holds {
                    self.branching.refuted(machine);
                    self.pending = false;
                }
            } else if let Some((choice, branches)) = self.branching.choose(&self.state, most, meter)
            {
                let start = self.agenda.mark();
                branches.into_iter().for_each(|branch| self.agenda.add(branch));
                self.agenda.open((choice, self.state.mark(), most), start);
                self.pending = false;
            } else {
                // The node stays pending, since other orders in it may beat the new incumbent.
                best.offer_orders(times, &self.state.orders());
                debug_assert!(best.any_order <= most);
                meter.spend(self.state.bytes() as u64 / 8);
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
