//! Proofs for the makespan and the largest tardiness, on the windows in which operations can start.
//!
//! A target value gives each job a deadline, and so each operation a window. The search splits
//! windows, and [narrows](relaxation) the others, until every branch has failed. It sees only the
//! crews, the times, the lags and the release dates. Every other rule only adds constraints, so a
//! target that it refutes is out of reach under all of them.

mod energy;
mod refutation;
mod relaxation;

use anytime::search::Meter;
use shop_model::general::GeneralShop;

use self::refutation::{Outcome, Refutation};
use crate::Incumbent;
use crate::params::windows as params;

pub(crate) fn suits(shop: &GeneralShop) -> bool {
    !shop.question().objective.is_total() && shop.jobs() <= params::MOST_JOBS
}

/// Whether a schedule of the relaxation is one of the shop, but for operations of no length.
pub(crate) fn is_exact(shop: &GeneralShop) -> bool {
    !shop.question().one_order && !shop.has_setups() && !shop.depends_on_dates()
}

/// Seeks the proof that nothing is below the incumbent, or a schedule that is.
#[derive(Default)]
pub(crate) struct Prover {
    refutation: Option<Refutation>,
    /// A target that the relaxation reaches and the shop may not.
    reached: Option<u128>,
}

impl Prover {
    /// Whether it can do nothing until the incumbent improves.
    pub(crate) fn is_stuck(&self, upper_bound: u128) -> bool {
        self.reached.is_some_and(|target| target < upper_bound)
    }

    /// Returns a lower bound that it has proved, or 0.
    pub(crate) fn run(
        &mut self,
        shop: &GeneralShop,
        memory: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> u128 {
        while let Some(target) = incumbent.upper_bound().checked_sub(1)
            && !self.is_stuck(target + 1)
        {
            let refutation =
                self.refutation.get_or_insert_with(|| Refutation::new(shop, target, memory));
            refutation.lower_target(shop, target);
            match refutation.run(shop, incumbent, meter) {
                Outcome::Refuted => return target + 1,
                Outcome::Paused => break,
                Outcome::Undecidable => self.reached = Some(target),
                Outcome::Reached => {}
            }
        }
        0
    }
}

/// Raises the lower bound by refuting targets above it, in steps that halve as they get too hard.
#[derive(Default)]
pub(crate) struct Prober {
    probe: Option<(Refutation, u128)>,
    /// The distance from the lower bound to the next bound that it tries to prove.
    step: Option<u128>,
    /// The work of all probes, and its value when the present one began.
    work: u64,
    work_before: u64,
    pub(crate) is_spent: bool,
}

impl Prober {
    /// Returns a lower bound that is at least the one that it was given.
    pub(crate) fn run(
        &mut self,
        shop: &GeneralShop,
        mut bound: u128,
        memory: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> u128 {
        while !self.is_spent && meter.running() {
            let gap = incumbent.upper_bound().saturating_sub(bound);
            if gap < 2 {
                break;
            }
            let step = self.step.map_or(gap / 2, |step| step.min(gap / 2));
            self.probe.take_if(|(_, target)| !(bound..incumbent.upper_bound()).contains(target));
            let (refutation, target) = self.probe.get_or_insert_with(|| {
                self.work_before = self.work;
                (Refutation::new(shop, bound + step - 1, memory), bound + step - 1)
            });
            // Steps below a thousandth of the gap gain nothing that anyone would see.
            let is_least_step = step <= (gap / 1000).max(1);
            let allowed = params::LEAST_PROBE_WORK + self.work_before / 2;
            let quota = if is_least_step {
                u64::MAX
            } else {
                allowed.saturating_sub(self.work - self.work_before)
            };
            let before = meter.used();
            let outcome = meter.within(quota, |meter| refutation.run(shop, incumbent, meter));
            self.work += meter.used() - before;
            match outcome {
                Outcome::Refuted => (bound, self.step) = (*target + 1, Some(step)),
                Outcome::Paused if is_least_step || self.work - self.work_before < allowed => break,
                Outcome::Reached => {}
                Outcome::Paused | Outcome::Undecidable => {
                    (self.is_spent, self.step) = (is_least_step, Some(step / 2))
                }
            }
            self.probe = None;
        }
        bound
    }
}
