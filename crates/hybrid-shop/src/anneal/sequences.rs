//! Annealing on whole sequences, priced by the evaluator. Its moves know nothing of the rules.

use std::ops::Range;

use fastrand::Rng;
use shop_model::general::{ANY_CREW, GeneralShop, Score, Sequence};

use super::Phase;
use super::cooling::Thermostat;
use crate::Incumbent;
use crate::first::{first_come_work, serve_as_they_come, timing_work};
use crate::params::anneal as params;

/// Whether it matters which crew does a job.
pub(super) fn chooses_crews(shop: &GeneralShop) -> bool {
    shop.has_setups() && (0..shop.stages()).any(|stage| shop.crews(stage).len() > 1)
}

pub(super) struct SequencePhase {
    current: Sequence,
    score: Score,
    trial: Sequence,
    best_score: Score,
    /// The best sequence, until it is handed over.
    best: Option<Sequence>,
    thermostat: Thermostat,
}

impl SequencePhase {
    pub(super) fn new(shop: &GeneralShop, start: &Incumbent) -> Self {
        let (mut current, score) = (start.sequence().clone(), start.score());
        current
            .crews
            .resize(if chooses_crews(shop) { shop.jobs() * shop.stages() } else { 0 }, ANY_CREW);
        let thermostat = Thermostat::new(params::SEQUENCE_ACCEPTANCE);
        Self { trial: current.clone(), current, score, best_score: score, best: None, thermostat }
    }

    /// Names the crew of an operation, or leaves some to the evaluator again.
    fn change_crews(&mut self, shop: &GeneralShop, rng: &mut Rng) {
        let operation = rng.usize(..self.trial.crews.len());
        let count = shop.crews(operation % shop.stages()).len() as u32;
        if rng.bool() {
            self.trial.crews[operation] = if count > 1 { rng.u32(..count) } else { ANY_CREW };
        } else {
            let stage =
                self.trial.crews.iter_mut().skip(operation % shop.stages()).step_by(shop.stages());
            let share = rng.f32();
            stage
                .filter(|crew| **crew != ANY_CREW && rng.f32() < share)
                .for_each(|crew| *crew = ANY_CREW);
        }
    }

    /// Moves a few neighbouring jobs beside another, or swaps two, at some of the stages. Returns the
    /// end of the stages that it has changed.
    fn change_orders(&mut self, shop: &GeneralShop, rng: &mut Rng) -> usize {
        let (jobs, count) = (shop.jobs(), self.trial.orders.len());
        let stage = rng.usize(..count);
        let stages: Range<usize> =
            [0..count, 0..count, 0..count, stage..count, 0..stage + 1, stage..stage + 1]
                [rng.usize(..6)]
            .clone();
        let order = &self.current.orders[stage];
        let (from, reach) = (rng.usize(..jobs), [3, 12, jobs][rng.usize(..3)]);
        let to = rng.usize(from.saturating_sub(reach)..jobs.min(from + reach + 1));
        let class = |place: usize| shop.class(order[place] as usize);
        // Jobs of one family often gain only if they move together.
        let length = match rng.u8(..4) {
            0 if shop.has_setups() => {
                (from..jobs).take_while(|&place| class(place) == class(from)).count()
            }
            1 => rng.usize(1..=3).min(jobs - from),
            _ => 1,
        };
        let (moved, anchor) = (&order[from..from + length], order[to]);
        let is_swap = length == 1 && rng.u8(..3) == 0;
        for order in
            self.trial.orders[stages.clone()].iter_mut().filter(|_| !moved.contains(&anchor))
        {
            let place_of = |order: &[u32], job| {
                order.iter().position(|&other| other == job).expect("an order holds every job")
            };
            if is_swap {
                let (one, other) = (place_of(order, moved[0]), place_of(order, anchor));
                order.swap(one, other);
            } else {
                order.retain(|job| !moved.contains(job));
                let place = place_of(order, anchor) + usize::from(to > from);
                order.splice(place..place, moved.iter().copied());
            }
        }
        for &job in moved {
            self.trial
                .crews
                .iter_mut()
                .skip(job as usize * shop.stages())
                .take(shop.stages())
                .for_each(|crew| *crew = ANY_CREW);
        }
        stages.end
    }
}

impl Phase for SequencePhase {
    fn step(&mut self, shop: &GeneralShop, progress: f64, rng: &mut Rng) -> u64 {
        self.trial.orders.clone_from(&self.current.orders);
        self.trial.crews.clone_from(&self.current.crews);
        let mut work = timing_work(shop) + 3 * (shop.jobs() * self.trial.orders.len()) as u64;
        if !self.trial.crews.is_empty() && (shop.question().is_fixed() || rng.u8(..6) == 0) {
            self.change_crews(shop, rng);
        } else {
            let end = self.change_orders(shop, rng);
            if end < self.trial.orders.len() && rng.u8(..3) == 0 {
                serve_as_they_come(shop, &mut self.trial, end);
                work += first_come_work(shop);
            }
        }
        let score = shop.score(&self.trial);
        let cost = |score: Score| {
            score.value as f64 + f64::from(params::MAKESPAN_WEIGHT) * score.makespan as f64
        };
        if score < self.best_score {
            (self.best_score, self.best) = (score, Some(self.trial.clone()));
        }
        if self.thermostat.accepts(cost(score) - cost(self.score), progress, rng) {
            std::mem::swap(&mut self.current, &mut self.trial);
            self.score = score;
        }
        work
    }

    fn take_best(&mut self, _: &GeneralShop) -> Option<Sequence> {
        self.best.take()
    }
}
