//! Simulated annealing over paths. A step reroutes a stretch, gives the new jobs the places of the old
//! ones in the order of entry, and polishes that schedule briefly. It proves nothing.

use std::collections::HashMap;
use std::sync::Arc;

use anytime::search::{Meter, accepts};
use fastrand::Rng;
use hybrid_shop::{Incumbent, first_come, lower_bound, polish};
use minmax_path::search::ArcId;

use super::guide::Guide;
use super::trip::{Best, Found, Trip};
use crate::detour::{Detours, random_stretch};
use crate::params::general as params;

/// One thread's run.
pub(super) struct Rerouting<'a> {
    trip: &'a Trip<'a>,
    guide: &'a Guide,
    detours: Detours,
    current: Option<Candidate>,
    /// The incumbent when it last had a turn. It starts again from any better one.
    known: Option<Arc<Found>>,
    /// The work of all its steps.
    work: u64,
    rng: Rng,
}

struct Candidate {
    path: Vec<ArcId>,
    /// The places on the path in the order in which their jobs enter the line.
    order: Vec<u32>,
    value: u128,
    /// The first bound of its shop.
    bound: u128,
}

impl<'a> Rerouting<'a> {
    pub(super) fn new(trip: &'a Trip<'a>, guide: &'a Guide, work: u64, seed: u64) -> Self {
        Self {
            trip,
            guide,
            detours: Detours::new(&guide.rows.graph),
            current: None,
            known: None,
            work,
            rng: Rng::with_seed(seed),
        }
    }

    pub(super) fn run(&mut self, enough: u128, best: &mut Best, meter: &mut Meter<'_>) {
        let (Some(found), before) = (best.0.clone(), meter.used()) else { return };
        // The solver for the best path improves its schedule beyond what a brief polish could match. So
        // only a new path is taken over, and is polished like any other.
        if self.known.as_ref().is_none_or(|known| known.jobs != found.jobs)
            && let Some(path) = self.trip.follow(&self.guide.rows.graph, &found.jobs)
        {
            self.current = None;
            self.try_path(path, found.sequence.order(0).to_vec(), best, meter);
        }
        while best.upper_bound() > enough
            && meter.spend(100)
            && let Some(current) = self.current.as_ref().filter(|it| !it.path.is_empty())
        {
            let (guide, rng) = (self.guide, &mut self.rng);
            let stretch = random_stretch(current.path.len(), rng);
            let compass = (|arc: ArcId| guide.lengths[arc], |vertex| guide.distances[vertex]);
            if let Some(detour) = self.detours.find(
                &guide.rows.graph,
                compass,
                &current.path,
                stretch.clone(),
                rng,
                meter,
            ) {
                let path = [&current.path[..stretch.start], &detour, &current.path[stretch.end..]]
                    .concat();
                let order = current.order_for(&path, rng);
                self.try_path(path, order, best, meter);
            }
        }
        self.work += meter.used() - before;
        self.known.clone_from(&best.0);
    }

    /// Schedules a path from an order of entry, and goes on from it if it is not much worse.
    fn try_path(
        &mut self,
        path: Vec<ArcId>,
        mut order: Vec<u32>,
        best: &mut Best,
        meter: &mut Meter<'_>,
    ) {
        let (trip, rows) = (self.trip, &self.guide.rows);
        let jobs = trip.jobs(&rows.graph, &path);
        meter.spend((jobs.len() * (20 + rows.graph.weight_count())) as u64);
        let by_rows = rows
            .goal
            .value(&rows.graph.totals(path.iter().copied()))
            .map_or(u128::MAX, |row| rows.scale.value(row));
        if by_rows > self.current.as_ref().map_or(u128::MAX, |current| current.value)
            || !trip.admits(&jobs)
        {
            return;
        }
        // Most paths are turned down by their bound, which takes a small part of the work of a schedule.
        let (shop, rng) = (trip.shop_of(&jobs, meter), &mut self.rng);
        let temperature =
            params::temperature(self.work) * best.upper_bound() as f64 / jobs.len().max(1) as f64;
        let narrow = |value: u128| value.min(u64::MAX.into()) as u64;
        let mut is_taken = |new: u128, old: u128, heat: f64| {
            accepts(narrow(new), narrow(old), heat * temperature, || rng.f64())
        };
        let is_fixed = shop.question().is_fixed();
        let bound = if is_fixed { 0 } else { lower_bound(&shop, meter) };
        if self.current.as_ref().is_some_and(|current| {
            bound > current.value || !is_taken(bound, current.bound, params::BOUND_HEAT)
        }) {
            return;
        }
        if is_fixed {
            order.sort_unstable();
        }
        let (operations, draw) = (jobs.len() * shop.stages(), rng.f64());
        meter.spend(60 * operations as u64);
        let work = params::polishing_work(jobs.len(), operations, self.work);
        let schedule = polish(
            &shop,
            Incumbent::new(&shop, first_come(&shop, order), u128::MAX),
            work,
            rng,
            meter,
        );
        best.offer(&jobs, &schedule);
        let value = schedule.score().value;
        if self.current.as_ref().is_none_or(|current| {
            accepts(narrow(value), narrow(current.value), temperature, || draw)
        }) {
            self.current = Some(Candidate {
                path,
                order: schedule.sequence().order(0).to_vec(),
                value,
                bound,
            });
        }
    }
}

impl Candidate {
    /// Its order of entry for another path. The new jobs take the places of those that have gone.
    fn order_for(&self, path: &[ArcId], rng: &mut Rng) -> Vec<u32> {
        let mut places: HashMap<ArcId, u32> = path.iter().copied().zip(0..).collect();
        let kept: Vec<Option<u32>> =
            self.order.iter().map(|&place| places.remove(&self.path[place as usize])).collect();
        let mut new: Vec<u32> = (0..)
            .zip(path)
            .filter(|(_, arc)| places.contains_key(arc))
            .map(|(place, _)| place)
            .collect();
        rng.shuffle(&mut new);
        let mut order: Vec<u32> =
            kept.into_iter().filter_map(|place| place.or_else(|| new.pop())).collect();
        new.into_iter().for_each(|place| order.insert(rng.usize(..=order.len()), place));
        order
    }
}
