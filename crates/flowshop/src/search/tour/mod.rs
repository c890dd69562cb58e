//! A line without waiting as an asymmetric travelling salesman problem (Piehler, 1960; Wismer, 1972).
//!
//! A job that never waits is rigid. So the time from the end of one job to the end of the next
//! depends on these two alone, and a makespan is the length of a tour through all jobs and a *depot*,
//! which stands for both ends of the order. Lags, setups and blocking only change the distances.
//! Release dates do not fit, and such lines are left to the searches in `search/line`.

mod assignment;
mod preparation;
mod segment_moves;
mod subtours;

use anytime::search::Meter;

use self::assignment::Assignment;
pub(crate) use self::preparation::Preparation;
use self::segment_moves::SegmentMoves;
pub(crate) use self::subtours::SubtourTree;
use super::ScheduleKind::Permutation;
use super::local_search::LocalSearch;
use super::tree::{Exhaustive, Probing};
use super::{Incumbent, Instance, Roster};
use crate::line::{Flow, ScaledLine};
use crate::params::tour as params;

/// The distances between *cities*, which are the rows of a line and then the depot.
pub(crate) struct Tours {
    cities: usize,
    machines: usize,
    /// The least cost of giving each city a successor, which no tour is below.
    bound: u64,
    /// The successors that reach it.
    root: Assignment,
    /// City after city, the distance to each, less the root's prices of both. None is negative,
    /// and a tour's length is `bound` plus the sum of these.
    costs: Vec<i64>,
    /// City after city, the other cities, the cheapest first.
    nearest: Vec<u16>,
}

impl Tours {
    /// The bytes that it takes for a line; `None` where the line is not such a problem, or too large.
    pub(crate) fn bytes(line: &ScaledLine) -> Option<usize> {
        // On the first of two machines, a job may as well start late as block it.
        let is_rigid = line.flow() == Flow::NoWait
            || line.machines() == 1
            || line.machines() == 2 && line.flow() == Flow::Blocking;
        let fits =
            (2..=params::MOST_JOBS).contains(&line.rows()) && line.horizon() < params::MOST_HORIZON;
        let per_job = (line.rows() + 1) * (size_of::<i64>() + size_of::<u16>());
        (is_rigid && fits && !line.has_releases()).then(|| (line.rows() + 1) * per_job)
    }

    /// No order is below this.
    pub(crate) fn bound(&self) -> u64 {
        self.bound
    }

    #[inline(always)]
    fn cost(&self, from: usize, to: usize) -> i64 {
        self.costs[from * self.cities + to]
    }

    /// The other cities with their costs, the cheapest first.
    #[inline(always)]
    fn arcs(&self, from: usize) -> impl Iterator<Item = (usize, i64)> {
        let nearest = &self.nearest[from * (self.cities - 1)..][..self.cities - 1];
        nearest.iter().map(move |&to| (usize::from(to), self.cost(from, to.into())))
    }

    /// Measures a tour through all cities, which may start anywhere, and keeps it if it is better.
    fn offer(&self, tour: &[usize], incumbent: &mut Incumbent) {
        let depot =
            tour.iter().position(|&city| city + 1 == self.cities).expect("a tour has the depot");
        let order = [&tour[depot + 1..], &tour[..depot]].concat();
        super::line::offer(incumbent, &order, self.length(tour));
    }

    fn length(&self, tour: &[usize]) -> u64 {
        let arcs = tour.iter().zip(tour.iter().cycle().skip(1));
        self.bound + arcs.map(|(&from, &to)| self.cost(from, to) as u64).sum::<u64>()
    }

    /// Offers the tour that Karp's patching (1979) makes of the root's subtours: it joins the shortest
    /// to another by the cheapest exchange of two successors, until one is left.
    pub(crate) fn offer_patched_root(&self, incumbent: &mut Incumbent, meter: &mut Meter<'_>) {
        let mut successors = self.root.successors().to_vec();
        loop {
            let subtours = subtours::of(&successors);
            let shortest =
                subtours.iter().min_by_key(|subtour| subtour.len()).expect("there is a city");
            if subtours.len() == 1 {
                return self.offer(shortest, incumbent);
            }
            let others = subtours.iter().filter(|&subtour| subtour != shortest).flatten();
            let change = |&(a, b): &(usize, usize)| {
                let (after_a, after_b) = (successors[a], successors[b]);
                self.cost(a, after_b) + self.cost(b, after_a)
                    - self.cost(a, after_a)
                    - self.cost(b, after_b)
            };
            let pairs = others.flat_map(|&b| shortest.iter().map(move |&a| (a, b)));
            let (a, b) = pairs.min_by_key(change).expect("there are two subtours");
            successors.swap(a, b);
            meter.spend((3 * (shortest.len() + 2) * self.cities) as u64);
        }
    }

    /// The incumbent as a tour.
    fn tour_of(&self, incumbent: &Incumbent) -> Vec<usize> {
        debug_assert!(incumbent.makespan(Permutation) < u64::MAX);
        incumbent.permutation().iter().map(|job| job.index()).chain([self.cities - 1]).collect()
    }
}

impl Instance for Tours {
    fn jobs(&self) -> usize {
        self.cities - 1
    }

    fn machines(&self) -> usize {
        self.machines
    }

    fn enlist(roster: &mut Roster<'_, Self>) {
        roster.add::<LocalSearch<SegmentMoves>>();
        roster.add::<Exhaustive<SubtourTree>>();
        roster.add::<Probing<SubtourTree>>();
    }
}
