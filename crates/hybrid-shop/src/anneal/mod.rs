//! Simulated annealing, first on the order in which the jobs enter and then on single operations.
//!
//! Nobody knows when a run will be stopped, so it cools again and again, in cycles of growing length.
//! Each *phase* of a cycle is one cooling with one kind of move. It proves nothing.
//!
//! | Phase | Moves | Priced by | For |
//! |---|---|---|---|
//! | [`orders`] | A job in the order of entry | [`by_job`] or [`by_stage`], sixteen at once | Lines with buffers and without setups or dates |
//! | [`smooth`] | Operations within and between the crews of a stage | A smoothed longest path, in constant time | The same, for a largest cost in any order |
//! | [`sequences`] | Jobs in the orders of some stages, and crews | The evaluator | Everything else |

mod by_job;
mod by_stage;
pub(crate) mod cooling;
pub(crate) mod lanes;
mod orders;
mod sequences;
mod smooth;

use std::collections::VecDeque;

use anytime::search::Meter;
use fastrand::Rng;
use shop_model::general::{GeneralShop, Sequence};

use self::lanes::Direction;
use self::orders::OrderPhase;
use self::sequences::SequencePhase;
use self::smooth::SmoothPhase;
use crate::Incumbent;
use crate::first::{first_come_work, timing_work};
use crate::params::anneal as params;

/// One cooling.
trait Phase: Send {
    /// Takes a short step and returns its work. `progress` runs from 0 to 1 over the cooling.
    fn step(&mut self, shop: &GeneralShop, progress: f64, rng: &mut Rng) -> u64;
    /// Its best sequence, if that has improved since it was last asked for.
    fn take_best(&mut self, shop: &GeneralShop) -> Option<Sequence>;
}

#[derive(Clone, Copy)]
enum Stage {
    Orders(Direction),
    /// Single operations, starting from the result of the phase before.
    Polish,
    /// The same, starting from the incumbent.
    Reheat,
}

/// The cycles of one thread.
pub(crate) struct Annealer {
    /// The phases that are left of this cycle, each with its work.
    agenda: VecDeque<(Stage, u64)>,
    phase: Option<Box<dyn Phase>>,
    /// The work that the present phase has had.
    work: u64,
    /// The best result of the present or the last phase.
    result: Incumbent,
    /// The best result of the phases on orders, in each direction.
    entries: [Option<Incumbent>; 2],
    cycles: usize,
    cycle_work: f64,
    rng: Rng,
}

/// Improves a sequence by one cycle of about so much work, and returns the better of the two.
pub fn polish(
    shop: &GeneralShop,
    mut incumbent: Incumbent,
    work: u64,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Incumbent {
    if Annealer::suits(shop) {
        let mut annealer = Annealer {
            cycle_work: work as f64 / 2.0,
            ..Annealer::new(shop, &incumbent, 0, rng.u64(..))
        };
        annealer.plan_cycle(shop, &incumbent);
        while !annealer.agenda.is_empty() && meter.running() {
            annealer.advance_phase(shop, &mut incumbent, meter);
        }
    }
    incumbent
}

impl Annealer {
    /// Whether there is anything to move.
    pub(crate) fn suits(shop: &GeneralShop) -> bool {
        shop.jobs() > 1 && (!shop.question().is_fixed() || sequences::chooses_crews(shop))
    }

    pub(crate) fn bytes(shop: &GeneralShop) -> usize {
        shop.jobs() * (params::BYTES_PER_JOB + params::BYTES_PER_OPERATION * shop.stages())
    }

    /// Threads of odd and even `number` begin in opposite directions.
    pub(crate) fn new(shop: &GeneralShop, incumbent: &Incumbent, number: usize, seed: u64) -> Self {
        let first = params::FIRST_CYCLE_WORK * (shop.jobs() * shop.jobs() * shop.stages()) as u64;
        Self {
            agenda: VecDeque::new(),
            phase: None,
            work: 0,
            result: incumbent.clone(),
            entries: [None, None],
            cycles: number,
            cycle_work: first.min(params::MOST_FIRST_CYCLE_WORK) as f64,
            rng: Rng::with_seed(seed),
        }
    }

    /// Runs until the meter says to pause, or the incumbent's value is down to `enough`.
    pub(crate) fn run(
        &mut self,
        shop: &GeneralShop,
        enough: Option<u128>,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        while meter.running() && Some(incumbent.score().value) > enough {
            if self.agenda.is_empty() {
                self.plan_cycle(shop, incumbent);
            }
            self.advance_phase(shop, incumbent, meter);
        }
    }

    fn plan_cycle(&mut self, shop: &GeneralShop, incumbent: &Incumbent) {
        let work = self.cycle_work as u64;
        let orders = Stage::Orders(self.next_direction(shop));
        let part = (self.cycle_work * params::POLISHING_PART) as u64;
        self.agenda.extend(match (lanes::suits(shop), shop.question().one_order) {
            (false, _) => vec![(Stage::Reheat, work)],
            (true, true) => vec![(orders, work)],
            (true, false) if SmoothPhase::suits(shop, incumbent.score()) => {
                vec![(orders, work), (Stage::Polish, part), (Stage::Reheat, part)]
            }
            (true, false) => vec![(orders, work), (Stage::Reheat, part)],
        });
        self.cycles += 1;
        self.cycle_work *= params::GROWTH;
    }

    /// A shop and its mirror image have the same optimum, but serving jobs as they come suits one of
    /// them better. That one gets two cycles in three.
    fn next_direction(&self, shop: &GeneralShop) -> Direction {
        let is_forward = match &self.entries {
            _ if !lanes::has_mirror(shop) => true,
            [Some(forward), Some(backward)] => {
                (forward.score() <= backward.score()) != self.cycles.is_multiple_of(3)
            }
            _ => self.cycles.is_multiple_of(2),
        };
        if is_forward { Direction::Forward } else { Direction::Backward }
    }

    /// Runs the first phase of the agenda until it ends or the meter says to pause.
    fn advance_phase(
        &mut self,
        shop: &GeneralShop,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let (stage, length) = self.agenda[0];
        if self.phase.is_none() {
            meter.spend(first_come_work(shop));
            (self.phase, self.work) = (Some(self.begin(shop, stage, incumbent)), 0);
        }
        let phase = self.phase.as_mut().expect("a phase has begun");
        while self.work <= length && meter.running() {
            let work = phase.step(shop, self.work as f64 / length.max(1) as f64, &mut self.rng);
            self.work += work;
            meter.spend(work);
        }
        if let Some(best) = phase.take_best(shop) {
            meter.spend(2 * timing_work(shop));
            self.result = Incumbent::new(shop, best, u128::MAX);
            anytime::search::Incumbent::merge(incumbent, &self.result);
        }
        if self.work > length {
            if let Stage::Orders(direction) = stage {
                let entry =
                    self.entries[direction as usize].get_or_insert_with(|| self.result.clone());
                anytime::search::Incumbent::merge(entry, &self.result);
            }
            (self.phase, _) = (None, self.agenda.pop_front());
        }
    }

    fn begin(&mut self, shop: &GeneralShop, stage: Stage, incumbent: &Incumbent) -> Box<dyn Phase> {
        let start = match stage {
            Stage::Orders(direction) => {
                let starts = self.entries[direction as usize]
                    .iter()
                    .chain([incumbent])
                    .map(Incumbent::sequence);
                return Box::new(OrderPhase::new(
                    shop,
                    direction,
                    incumbent.score().makespan,
                    starts,
                ));
            }
            Stage::Polish => &self.result,
            Stage::Reheat => incumbent,
        };
        match lanes::suits(shop) && SmoothPhase::suits(shop, start.score()) {
            true => Box::new(SmoothPhase::new(shop, start)),
            false => Box::new(SequencePhase::new(shop, start)),
        }
    }
}
