//! Turns a line into [`Tours`], in steps that go on from round to round.

use anytime::search::Meter;

use super::Tours;
use super::assignment::{Assignment, Paths};
use crate::line::ScaledLine;
use crate::params::tour as params;

/// Works out the distances, solves the assignment problem and sorts each city's successors. That
/// takes O(n²m + n³) time in all, and it can pause after each city of each of the three phases.
pub(crate) struct Preparation {
    line: ScaledLine,
    /// Job after job, its tail on each machine where it is the last job.
    tails: Vec<u64>,
    /// As much of the result as is known.
    tours: Tours,
    paths: Paths,
    steps_taken: usize,
    work: u64,
}

impl Preparation {
    /// For a line whose [`Tours::bytes`] are known. It allocates the distances at its first step.
    pub(crate) fn new(line: &ScaledLine) -> Self {
        let (cities, machines) = (line.rows() + 1, line.machines());
        let mut tails = vec![0; line.rows() * machines];
        for (row, tails) in tails.chunks_exact_mut(machines).enumerate() {
            line.prepend(tails, row, None);
        }
        let (root, costs, nearest) = (Assignment::new(cities), Vec::new(), Vec::new());
        let tours = Tours { cities, machines, bound: 0, root, costs, nearest };
        Self { line: line.clone(), tails, tours, paths: Paths::default(), steps_taken: 0, work: 0 }
    }

    /// Whether it takes so little work that it never pauses.
    fn is_small(&self) -> bool {
        let Tours { cities, machines, .. } = self.tours;
        cities * cities * (cities + machines) <= params::MOST_STEPS_WITHOUT_PAUSE
    }

    /// The work of its steps so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn is_done(&self) -> bool {
        self.steps_taken == 3 * self.tours.cities
    }

    /// Takes steps until it is done or the meter says to pause.
    pub(crate) fn advance(&mut self, meter: &mut Meter<'_>) {
        while !self.is_done() && (meter.running() || self.is_small()) {
            let city = self.steps_taken % self.tours.cities;
            let work = match self.steps_taken / self.tours.cities {
                0 => self.measure_from(city),
                1 => self.assign(city),
                _ => self.sort_successors(city),
            };
            meter.spend(work);
            (self.steps_taken, self.work) = (self.steps_taken + 1, self.work + work);
        }
    }

    /// The result, once it [is done](Self::is_done).
    pub(crate) fn into_tours(mut self) -> Tours {
        assert!(self.is_done(), "the tours are not prepared yet");
        self.tours.root.clear_prices();
        self.tours
    }

    /// Adds the time from a city's end to that of each other city, where that follows it. Returns
    /// the work.
    fn measure_from(&mut self, from: usize) -> u64 {
        let (line, costs) = (&self.line, &mut self.tours.costs);
        let (cities, machines) = (self.tours.cities, self.tours.machines);
        costs.reserve_exact(cities * (cities - from));
        if from == line.rows() {
            costs.extend(self.tails.iter().step_by(machines).map(|&alone| alone as i64));
        } else {
            let mut free = vec![0; machines];
            line.append(&mut free, None, from);
            costs.extend(self.tails.chunks_exact(machines).enumerate().map(|(to, tails)| {
                let ends = free.iter().zip(line.setups(from, to)).zip(tails);
                let end = ends.map(|((free, setup), tail)| free + setup + tail).max();
                (end.expect("there is a machine") - free[machines - 1]) as i64
            }));
        }
        costs.push(0);
        (line.rows() * (4 + machines)) as u64
    }

    /// Gives a city a successor, along a shortest augmenting path. Returns the work.
    fn assign(&mut self, city: usize) -> u64 {
        let Tours { cities, bound, root, costs, .. } = &mut self.tours;
        let arcs = |from: usize| {
            let row = costs[from * *cities..][..*cities].iter().copied().enumerate();
            row.filter(move |&(to, _)| to != from)
        };
        let rise = self.paths.shortest(root, city, i64::MAX, arcs);
        *bound += rise.expect("there are three cities") as u64;
        self.paths.augment(root);
        self.paths.take_work()
    }

    /// Takes the prices off a city's distances, and sorts its successors by what is left. Returns
    /// the work.
    fn sort_successors(&mut self, from: usize) -> u64 {
        let Tours { cities, root, costs, nearest, .. } = &mut self.tours;
        let (row, others) = (&mut costs[from * *cities..][..*cities], *cities - 1);
        row.iter_mut().enumerate().for_each(|(to, cost)| *cost -= root.price(from, to));
        nearest.reserve_exact(others * (*cities - from));
        nearest.extend((0..*cities as u16).filter(|&to| usize::from(to) != from));
        nearest[from * others..].sort_unstable_by_key(|&to| (row[usize::from(to)], to));
        (params::SORTING_WORK_PER_CITY * *cities) as u64
    }
}
