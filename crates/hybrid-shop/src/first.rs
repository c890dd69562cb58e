//! The first schedules: a few orders by simple rules, each served first come, first served.

use std::cmp::Reverse;

use anytime::search::{Arrange, Meter};
use ordered_float::OrderedFloat;
use shop_model::general::{GeneralShop, Score, Sequence};

use crate::Incumbent;
use crate::params::{self, first as settings};

/// The sequence in which the jobs enter the line in this order. Where they may overtake each other,
/// every later stage takes them as they arrive.
pub fn first_come(shop: &GeneralShop, order: Vec<u32>) -> Sequence {
    let mut sequence = Sequence::in_order(shop, order);
    serve_as_they_come(shop, &mut sequence, 1);
    sequence
}

/// Puts the orders from a stage on in the order of arrival. Jobs that enter the line at such a stage
/// keep their places, since they have been waiting from the start.
pub(crate) fn serve_as_they_come(shop: &GeneralShop, sequence: &mut Sequence, from: usize) {
    if shop.question().one_order {
        return;
    }
    let mut front = shop.outset().clone();
    let mut arrivals: Vec<u64> = (0..shop.jobs()).map(|job| shop.release(job)).collect();
    let mut has_entered = vec![false; shop.jobs()];
    for stage in 0..shop.stages() {
        if stage >= from {
            let mut latest = 0;
            let key = |&job: &u32| {
                let arrival = arrivals[job as usize];
                latest = if has_entered[job as usize] { arrival } else { latest.max(arrival) };
                (latest, job)
            };
            let mut keyed: Vec<(u64, u32)> = sequence.orders[stage - 1].iter().map(key).collect();
            keyed.sort_by_key(|&(arrival, _)| arrival);
            sequence.orders[stage] = keyed.into_iter().map(|(_, job)| job).collect();
        }
        for job in sequence.orders[stage]
            .iter()
            .map(|&job| job as usize)
            .filter(|&job| shop.is_open(job, stage))
        {
            let crew = sequence.crew(job * shop.stages() + stage);
            let end = shop.place(&mut front, job, stage, &arrivals[job], crew).end;
            (arrivals[job], has_entered[job]) = (shop.onward(job, stage, &end), true);
        }
    }
}

/// The work of timing all operations once.
pub(crate) fn timing_work(shop: &GeneralShop) -> u64 {
    let crews = shop.outset().crews.len() * if shop.has_setups() { 4 } else { 1 };
    100 + shop.jobs() as u64 * (params::TIMING_WORK * shop.stages() as u64 + crews as u64)
}

/// The work of making a sequence from an order.
pub(crate) fn first_come_work(shop: &GeneralShop) -> u64 {
    let sorted = if shop.question().one_order { 0 } else { shop.jobs() * shop.stages() };
    timing_work(shop) + params::SORTING_WORK * sorted as u64
}

/// A first schedule, whatever the meter says. Jobs that are further down the line come first.
pub(crate) fn plainest(shop: &GeneralShop, meter: &mut Meter<'_>) -> Sequence {
    let mut order = Vec::from_iter(0..shop.jobs() as u32);
    if !shop.question().is_fixed() {
        order.arrange_by_key(|&job| shop.release(job as usize));
    }
    meter.spend(first_come_work(shop) + timing_work(shop));
    first_come(shop, order)
}

/// Offers the orders of some rules, as far as the meter allows.
pub(crate) fn offer_rules(shop: &GeneralShop, incumbent: &mut Incumbent, meter: &mut Meter<'_>) {
    let objective = shop.question().objective;
    let length = |job: usize| (0..shop.stages()).map(|stage| shop.time(job, stage)).sum::<u64>();
    let never_late = |job: usize| shop.weight(job) == 0;
    let by = |key: &dyn Fn(usize) -> (bool, u64, OrderedFloat<f64>)| {
        let mut order = Vec::from_iter(0..shop.jobs() as u32);
        order.arrange_by_key(|&job| key(job as usize));
        order
    };
    let haste = |job: usize| OrderedFloat(length(job) as f64 / shop.weight(job) as f64);
    let rules: [(bool, &dyn Fn() -> Vec<u32>); 4] = [
        (!objective.is_total() && shop.jobs() >= settings::LEAST_JOBS_TO_BALANCE, &|| {
            balanced_order(shop)
        }),
        (objective.is_tardiness(), &|| by(&|job| (never_late(job), shop.due(job), haste(job)))),
        (objective.is_total(), &|| by(&|job| (never_late(job), shop.release(job), haste(job)))),
        (shop.has_setups(), &|| {
            by(&|job| (never_late(job), shop.class(job).into(), OrderedFloat(shop.due(job) as f64)))
        }),
    ];
    for (_, rule) in rules.into_iter().filter(|&(suits, _)| suits) {
        if !meter.running() {
            return;
        }
        let order = rule();
        incumbent.offer(shop, &Sequence::in_order(shop, order.clone()));
        if meter.spend(3 * timing_work(shop)) && !shop.question().one_order {
            incumbent.offer(shop, &first_come(shop, order));
            meter.spend(first_come_work(shop) + timing_work(shop));
        }
    }
}

/// An order in which every stage gets its work at an even pace, so that none waits long for the one
/// before it. Each next job is the one, among a few, that best evens out how far the stages have
/// drifted from each other.
fn balanced_order(shop: &GeneralShop) -> Vec<u32> {
    let (jobs, stages) = (shop.jobs(), shop.stages());
    let crews = |stage: usize| {
        if shop.is_ample(stage) { f32::INFINITY } else { shop.crews(stage).len() as f32 }
    };
    let pace = |job: usize, stage: usize| shop.time(job, stage) as f32 / crews(stage);
    let mean =
        |stage| (0..jobs).map(|job| f64::from(pace(job, stage))).sum::<f64>() as f32 / jobs as f32;
    let means: Vec<f32> = (0..stages).map(mean).collect();
    // How much more than usual a job adds to the queue before each stage.
    let gain = |cell: usize| {
        let (job, stage) = (cell / stages, cell % stages);
        let above = |stage: usize| pace(job, stage) - means[stage];
        if stage == 0 { 0.0 } else { above(stage) - above(stage - 1) }
    };
    let gains: Vec<f32> = (0..jobs * stages).map(gain).collect();
    let mut order = Vec::from_iter(0..jobs as u32);
    order.arrange_by_key(|&job| {
        (shop.release(job as usize), Reverse(shop.weight(job as usize)), shop.due(job as usize))
    });
    let mut drift = vec![0.0; stages];
    for place in 0..jobs {
        let row = |job: u32| &gains[job as usize * stages..][..stages];
        // A job is measured against itself too, so that the awkward ones are not left to the end.
        let misfit = |&other: &usize| {
            OrderedFloat(
                drift
                    .iter()
                    .zip(row(order[other]))
                    .map(|(drift, gain)| gain * (2.0 * drift + 0.5 * gain))
                    .sum::<f32>(),
            )
        };
        let best =
            (place..jobs.min(place + settings::CANDIDATES)).min_by_key(misfit).unwrap_or(place);
        drift.iter_mut().zip(row(order[best])).for_each(|(drift, gain)| *drift += gain);
        order[place..=best].rotate_right(1);
    }
    order
}

/// The insertion rule of Nawaz, Enscore and Ham (1983): from the longest job on, each is put where
/// the jobs so far score best. Takes O(n³m) time. Where the meter stops it, the rest come last.
pub(crate) fn insertion_order(shop: &GeneralShop, meter: &mut Meter<'_>) -> Vec<u32> {
    let mut left = Vec::from_iter(0..shop.jobs());
    left.arrange_by_key(|&job| {
        Reverse((0..shop.stages()).map(|stage| shop.time(job, stage)).sum::<u64>())
    });
    let mut order: Vec<u32> = Vec::new();
    for count in 1..=left.len() {
        let (job, mut best) = (count as u32 - 1, (Score::WORST, order.len()));
        let part = meter.running().then(|| shop.select(&left[..count]));
        for (part, place) in part.iter().flat_map(|part| (0..count).map(move |place| (part, place)))
        {
            let trial = [&order[..place], &[job], &order[place..]].concat();
            best = best.min((part.score(&first_come(part, trial)), place));
            if !meter.spend(first_come_work(part) + timing_work(part)) {
                break;
            }
        }
        order.insert(best.1, job);
    }
    order.into_iter().map(|place| left[place as usize] as u32).collect()
}
