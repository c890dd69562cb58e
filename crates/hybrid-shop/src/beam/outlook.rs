//! What a job is likely to cost if it is left for later.
//!
//! The ends of the jobs in a good order stand for the ends of its places. Giving each job a place is
//! then an assignment problem, whose dual prices say how much the others want each place. A job's
//! *outlook* from some place on is the least that it costs in a later one, with that place's price.
//!
//! The places are gathered into a few stretches, and the problem is softened so that Sinkhorn's scaling
//! solves it. Soft prices also guide better, since the ends are only estimates.

use shop_model::general::{ANY_CREW, GeneralShop};

use crate::anneal::cooling::{exp, exponential};
use crate::params::outlook as params;

pub(super) struct Outlook {
    /// The number of places in a stretch.
    stretch: usize,
    /// For each stretch, the outlook of each job from its start on.
    outlooks: Vec<Vec<f32>>,
    /// For each place, what it costs to delay all jobs from there on by a tick.
    delay_prices: Vec<f32>,
}

impl Outlook {
    pub(super) const BYTES_PER_JOB: usize = 12 * params::MOST_STRETCHES + 50;

    pub(super) fn work(shop: &GeneralShop) -> u64 {
        let cells = shop.jobs() * shop.jobs().min(params::MOST_STRETCHES);
        (cells * (params::ROUNDS + 3)) as u64 * params::WORK_PER_CELL
    }

    /// `work_share` is the part of a job's mean time by which it delays the later jobs.
    pub(super) fn new(shop: &GeneralShop, order: &[u32], work_share: f32) -> Self {
        let (jobs, mut front) = (shop.jobs(), shop.outset().clone());
        let mut end_of = |job: u32| shop.append(&mut front, job as usize, |_| ANY_CREW, |_| {});
        let ends: Vec<f64> = order.iter().map(|&job| end_of(job) as f64).collect();
        let pace = ((ends[jobs - 1] - ends[0]) / jobs as f64).max(1.0);
        // A job's cost at an end, and its slope there, with the corner at the due date rounded off.
        let corner = params::CORNER * pace;
        let cost = |job: usize, end: f64| {
            let (late, weight) = (end - shop.due(job) as f64, shop.weight(job) as f64);
            let size = (late * late + corner * corner).sqrt();
            [0.5 * weight * (late + size), 0.5 * weight * (1.0 + late / size)]
        };
        let slope = |place: usize| cost(order[place] as usize, ends[place])[1];
        let mut delay_prices = vec![0.0; jobs + 2];
        for place in (0..jobs).rev() {
            delay_prices[place] = delay_prices[place + 1] + slope(place) as f32;
        }

        let stretch = jobs.div_ceil(params::MOST_STRETCHES);
        let middles = (0..jobs).step_by(stretch).map(|first| (first + stretch / 2).min(jobs - 1));
        let middles: Vec<usize> = middles.collect();
        let length =
            |job| (0..shop.stages()).map(|stage| shop.time(job, stage) as f64).sum::<f64>();
        let mean_length = (0..jobs).map(length).sum::<f64>() / jobs as f64;
        let costs_of = |job: usize| {
            let delay = f64::from(work_share) * (length(job) - mean_length) / shop.stages() as f64;
            let at = |&at: &usize| cost(job, ends[at])[0] + delay * f64::from(delay_prices[at + 1]);
            middles.iter().map(at).collect()
        };
        let costs: Vec<Vec<f64>> = (0..jobs).map(costs_of).collect();
        // At first a later place is cheaper by just what its job in the order loses there.
        let mut by_place = vec![0.0; jobs];
        for place in 1..jobs {
            by_place[place] = by_place[place - 1] - (ends[place] - ends[place - 1]) * slope(place);
        }
        let mut prices: Vec<f64> = middles.iter().map(|&place| by_place[place]).collect();
        let mean_weight = (0..jobs).map(|job| shop.weight(job) as f64).sum::<f64>() / jobs as f64;
        let softness = (pace * stretch as f64 * mean_weight).max(1e-3);
        balance(&costs, &mut prices, stretch, softness);

        let mut outlooks = vec![vec![0.0; jobs]; middles.len()];
        for (job, costs) in costs.iter().enumerate() {
            let mut least = f64::MAX;
            for ((outlooks, cost), price) in outlooks.iter_mut().zip(costs).zip(&prices).rev() {
                let distance = (least - cost - price).abs() / softness;
                least = least.min(cost + price) - softness * logarithm(1.0 + exp(-distance));
                outlooks[job] = least as f32;
            }
        }
        Self { stretch, outlooks, delay_prices }
    }

    pub(super) fn price_of_delay(&self, place: usize) -> f32 {
        self.delay_prices[place]
    }

    /// The outlook of each job, where it takes this place or a later one.
    pub(super) fn of_jobs_from(&self, place: usize) -> &[f32] {
        &self.outlooks[(place / self.stretch).min(self.outlooks.len() - 1)]
    }

    /// Whether those outlooks differ from the ones for the place before.
    pub(super) fn changes_at(&self, place: usize) -> bool {
        place.is_multiple_of(self.stretch)
    }
}

/// Moves the prices of the stretches until each is wanted by as many jobs as it has places.
fn balance(costs: &[Vec<f64>], prices: &mut [f64], stretch: usize, least_softness: f64) {
    let mut wishes = vec![0.0; prices.len()];
    for round in 0..params::ROUNDS {
        let softness = least_softness * (params::ROUNDS - round) as f64;
        let mut demands = vec![1e-6; prices.len()];
        for costs in costs {
            let totals = || costs.iter().zip(&*prices).map(|(cost, price)| cost + price);
            let least = totals().fold(f64::MAX, f64::min);
            for (wish, total) in wishes.iter_mut().zip(totals()) {
                *wish = exp((least - total) / softness);
            }
            let sum: f64 = wishes.iter().sum();
            demands.iter_mut().zip(&wishes).for_each(|(demand, wish)| *demand += wish / sum);
        }
        for (index, (price, demand)) in prices.iter_mut().zip(demands).enumerate() {
            let places = stretch.min(costs.len() - index * stretch);
            *price += softness * logarithm(demand / places as f64);
        }
    }
}

fn logarithm(x: f64) -> f64 {
    -exponential(1.0 - x)
}
