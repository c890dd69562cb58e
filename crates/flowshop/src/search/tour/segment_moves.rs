//! Iterated local search on tours, with moves of whole segments (Or-3opt).
//!
//! A move takes out three arcs and lets two neighbouring segments change places. It turns none round,
//! so it suits asymmetric distances, and its gain takes O(1) time. Only cheap new arcs are tried, and
//! only at cities whose arcs have changed. Between descents, a double bridge changes four arcs in a
//! way that no single move undoes (Martin, Otto and Felten, 1991). It proves nothing.

use anytime::search::{Meter, accepts};
use fastrand::Rng;

use super::Tours;
use crate::params::{self, segment_moves as settings};
use crate::search::ScheduleKind::Permutation;
use crate::search::local_search::Walk;
use crate::search::{Incumbent, Round};

pub(super) struct SegmentMoves {
    /// The tour that is being worked on, and the one that was accepted last.
    tour: Tour,
    current: Tour,
    /// The cities whose arcs a move may yet improve.
    pending: Vec<usize>,
    rng: Rng,
}

#[derive(Clone, Default)]
struct Tour {
    cities: Vec<u16>,
    /// Each city's place in `cities`.
    places: Vec<u16>,
    length: u64,
}

impl Walk<Tours> for SegmentMoves {
    const MEMORY_PERCENT: u32 = params::memory::ITERATED_GREEDY;

    fn least_bytes(tours: &Tours) -> usize {
        settings::BYTES_PER_CITY * tours.cities
    }

    fn share(_: &Round<'_, Tours>) -> f64 {
        settings::SHARE
    }

    fn new(_: &Tours, _: usize, rng: Rng) -> Self {
        Self { tour: Tour::default(), current: Tour::default(), pending: Vec::new(), rng }
    }

    fn restart(&mut self, tours: &Tours, incumbent: &Incumbent) {
        self.pending = tours.tour_of(incumbent);
        self.tour = Tour::new(&self.pending, incumbent.makespan(Permutation));
        self.current = self.tour.clone();
    }

    fn step(&mut self, tours: &Tours, incumbent: &mut Incumbent, meter: &mut Meter<'_>) -> bool {
        if !meter.running() {
            return false;
        } else if let Some(city) = self.pending.pop() {
            meter.spend(self.improve(tours, city));
            return true;
        }
        self.offer(tours, incumbent);
        // The mean cost of an arc above the root's prices sets the scale of the differences.
        let excess = (incumbent.makespan(Permutation) - tours.bound) as f64 / tours.cities as f64;
        let temperature = settings::TEMPERATURE * excess;
        if accepts(self.tour.length, self.current.length, temperature, || self.rng.f64()) {
            self.current.copy_from(&self.tour);
        } else {
            self.tour.copy_from(&self.current);
        }
        self.kick(tours);
        meter.spend(settings::kick_work(tours.cities));
        true
    }

    fn pause(&mut self, tours: &Tours, incumbent: &mut Incumbent) {
        self.offer(tours, incumbent);
    }
}

impl SegmentMoves {
    fn offer(&self, tours: &Tours, incumbent: &mut Incumbent) {
        if self.tour.length < incumbent.makespan(Permutation) {
            let cities = Vec::from_iter(self.tour.cities.iter().map(|&city| usize::from(city)));
            debug_assert_eq!(tours.length(&cities), self.tour.length);
            tours.offer(&cities, incumbent);
        }
    }

    /// Makes the first move that shortens the tour and gives `a` a cheaper successor. Returns the work.
    ///
    /// The tour a a' .. b b' .. c c' becomes a b' .. c a' .. b c'.
    fn improve(&mut self, tours: &Tours, a: usize) -> u64 {
        let (tour, mut work) = (&self.tour, 10);
        let after_a = tour.after(a);
        let cheaper = |from, than| {
            tours.arcs(from).take(settings::NEIGHBOURS).take_while(move |arc| arc.1 < than)
        };
        for (after_b, cost) in cheaper(a, tours.cost(a, after_a)) {
            let b = tour.before(after_b);
            let gain = tours.cost(a, after_a) - cost + tours.cost(b, after_b);
            work += 10;
            for (after_c, cost) in cheaper(b, gain) {
                let c = tour.before(after_c);
                work += 6;
                if tour.distance(after_a, after_c) > tour.distance(after_a, after_b)
                    && gain - cost + tours.cost(c, after_c) > tours.cost(c, after_a)
                {
                    self.exchange(tours, [a, b, c]);
                    return work + settings::move_work(tours.cities);
                }
            }
        }
        work
    }

    /// Lets the two segments between the arcs that leave three cities change places.
    fn exchange(&mut self, tours: &Tours, cities: [usize; 3]) {
        let tour = &mut self.tour;
        let cost = |tour: &Tour| {
            cities.iter().map(|&city| tours.cost(city, tour.after(city)) as u64).sum::<u64>()
        };
        let mut cuts = cities.map(|city| usize::from(tour.places[city]) + 1);
        cuts.sort_unstable();
        tour.length -= cost(tour);
        tour.cities[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
        (cuts[0]..cuts[2])
            .for_each(|place| tour.places[usize::from(tour.cities[place])] = place as u16);
        tour.length += cost(tour);
        self.pending.extend(cities);
    }

    /// Swaps the successors of a and b, which cuts the tour in two, and those of c and d, which joins
    /// the parts again. Where it can, it gives a and c cheap successors.
    fn kick(&mut self, tours: &Tours) {
        let Self { tour, rng, .. } = self;
        let before_cheap = |city, rng: &mut Rng, is_fit: &dyn Fn(usize) -> bool| {
            let fit =
                tours.arcs(city).map(|(to, _)| tour.before(to)).filter(|&other| is_fit(other));
            fit.take(rng.usize(1..=settings::KICK_NEIGHBOURS)).last()
        };
        let a = rng.usize(..tours.cities);
        let leaves_room = |b| (2..tours.cities - 1).contains(&tour.distance(a, b));
        let Some(b) = before_cheap(a, rng, &leaves_room) else { return };
        let c = tour.at(usize::from(tour.places[a]) + rng.usize(1..tour.distance(a, b)));
        let Some(d) = before_cheap(c, rng, &|d| tour.distance(a, d) > tour.distance(a, b)) else {
            return;
        };
        // Two moves make a double bridge.
        self.exchange(tours, [a, b, c]);
        self.exchange(tours, [a, c, d]);
        self.pending.drain(..3);
        self.pending.push(b);
    }
}

impl Tour {
    fn new(cities: &[usize], length: u64) -> Self {
        let mut places = vec![0; cities.len()];
        cities.iter().zip(0..).for_each(|(&city, place)| places[city] = place);
        Self { cities: cities.iter().map(|&city| city as u16).collect(), places, length }
    }

    fn copy_from(&mut self, other: &Self) {
        self.cities.copy_from_slice(&other.cities);
        self.places.copy_from_slice(&other.places);
        self.length = other.length;
    }

    /// The city at a place, which may lie up to one round ahead.
    #[inline(always)]
    fn at(&self, place: usize) -> usize {
        self.cities[place.checked_sub(self.cities.len()).unwrap_or(place)].into()
    }

    #[inline(always)]
    fn after(&self, city: usize) -> usize {
        self.at(usize::from(self.places[city]) + 1)
    }

    #[inline(always)]
    fn before(&self, city: usize) -> usize {
        self.at(usize::from(self.places[city]) + self.cities.len() - 1)
    }

    /// The number of arcs from one city to another.
    #[inline(always)]
    fn distance(&self, from: usize, to: usize) -> usize {
        let [from, to] = [from, to].map(|city| usize::from(self.places[city]));
        if to >= from { to - from } else { to + self.cities.len() - from }
    }
}
