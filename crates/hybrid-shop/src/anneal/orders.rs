//! Annealing on the order in which the jobs enter the line. Each step takes the best of sixteen moves.

use fastrand::Rng;
use pathshop_simd::LANES;
use shop_model::general::{GeneralShop, Sequence};

use super::Phase;
use super::by_job::ByJob;
use super::by_stage::ByStage;
use super::cooling::Thermostat;
use super::lanes::{self, Coarse, Direction, Move, Pricer};
use crate::beam::BeamSearch;
use crate::params::anneal as params;

pub(super) struct OrderPhase {
    pricer: Box<dyn Pricer>,
    order: Vec<u32>,
    cost: f32,
    best: Vec<u32>,
    best_cost: f32,
    is_best_new: bool,
    thermostat: Thermostat,
}

impl OrderPhase {
    /// Starts from the best order of entry among some sequences, whose makespans are near `makespan`.
    pub(super) fn new<'a>(
        shop: &GeneralShop,
        direction: Direction,
        makespan: u64,
        starts: impl Iterator<Item = &'a Sequence>,
    ) -> Self {
        let coarse = |most: u32| Coarse::new(shop, direction, makespan, most.into());
        let mut pricer: Box<dyn Pricer> = match shop.question().one_order || lanes::is_plain(shop) {
            true if 2 * makespan < u16::MAX.into() => {
                Box::new(ByJob::<u16>::new(&coarse(u16::MAX.into())))
            }
            true => Box::new(ByJob::<u32>::new(&coarse(1 << 30))),
            false => Box::new(ByStage::new(&coarse(ByStage::most_time(shop)))),
        };
        let entry = |sequence: &Sequence| match direction {
            Direction::Forward => sequence.order(0).to_vec(),
            Direction::Backward => {
                sequence.order(shop.stages() - 1).iter().rev().copied().collect()
            }
        };
        let priced = starts.map(entry).map(|order| (pricer.price(&order), order));
        let (cost, order) = priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a start");
        pricer.price(&order);
        let is_gentle = shop.jobs() >= params::LEAST_JOBS_TO_BE_GENTLE && BeamSearch::suits(shop);
        let acceptance =
            if is_gentle { params::GENTLE_ACCEPTANCE } else { params::ORDER_ACCEPTANCE };
        let thermostat = Thermostat::new(acceptance);
        Self {
            pricer,
            best: order.clone(),
            order,
            cost,
            best_cost: cost,
            is_best_new: true,
            thermostat,
        }
    }
}

impl Phase for OrderPhase {
    fn step(&mut self, _: &GeneralShop, progress: f64, rng: &mut Rng) -> u64 {
        let mut moves = [Move::default(); LANES];
        let (costs, work) = self.pricer.neighbours(&self.order, &mut moves, rng);
        let first = rng.usize(..LANES);
        let lanes = (first..LANES).chain(0..first);
        let lane = lanes
            .reduce(|best, lane| if costs[lane] < costs[best] { lane } else { best })
            .unwrap_or(0);
        if self.thermostat.accepts(f64::from(costs[lane] - self.cost), progress, rng) {
            moves[lane].apply(&mut self.order);
            self.cost = costs[lane];
            if self.cost < self.best_cost {
                self.best.clone_from(&self.order);
                (self.best_cost, self.is_best_new) = (self.cost, true);
            }
        }
        work + 150
    }

    fn take_best(&mut self, shop: &GeneralShop) -> Option<Sequence> {
        std::mem::take(&mut self.is_best_new).then(|| self.pricer.sequence(shop, &self.best))
    }
}
