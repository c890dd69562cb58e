//! A lower bound from a mix of chains, under which the order of the jobs is a travelling salesman problem.
//!
//! No makespan is below any [chain](crate::line::strides), and so none is below a weighted mean of
//! chains. Under a fixed mix, a job costs what the mix's strides from its predecessor cost. A relaxation
//! finds the cheapest tour that may visit a job twice or not at all, and Lagrangian prices pay it for
//! visiting each job once. Each machine alone would pick its own best tour, which the mix prevents.
//!
//! The mix is found by fictitious play (Brown, 1951): each round adds the chain that is longest for the
//! mean of the tours so far. The costs are running means in whole units that are always rounded down, so
//! the bound of every round holds exactly. `docs/bounds.md` has the proof.

mod lengths;
mod positions;
mod prices;
mod successors;

use anytime::search::{Meter, Task};
use fastrand::Rng;

use self::lengths::Lengths;
use self::positions::Positions;
use self::prices::Prices;
use self::successors::Successors;
use crate::Algorithm;
use crate::line::ScaledLine;
use crate::line::strides::Strides;
use crate::params::{memory, tour_bound as params};
use crate::search::ScheduleKind::Permutation;
use crate::search::{Demand, Incumbent, Profile, Round, Search, Statistics};

/// A tour that need not visit each job once. The number after the last job stands for both ends.
type Arcs = Vec<[usize; 2]>;

/// A mix of chains, and the cheapest tours under it.
trait Relaxation: Send {
    /// Adds the longest chain for the tours so far to the mix, with the weight 2^-`shift`. Then it
    /// replaces `tour`, which was the last of those, by the cheapest, and returns its cost less the prices.
    fn play(&mut self, lengths: &Lengths, prices: &Prices, shift: u32, tour: &mut Arcs) -> i64;
}

/// Whether the mix may differ from one position in the order to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mix {
    /// A round takes O(n³) time and memory.
    ByPosition,
    /// A round takes O(n²).
    Steady,
}

/// The state of the play on one line.
pub(crate) struct Play {
    mix: Mix,
    lengths: Lengths,
    relaxation: Box<dyn Relaxation>,
    prices: Prices,
    tour: Arcs,
    rounds: u32,
    best_units: u64,
}

impl Play {
    /// For a line of two jobs or more, whose bound is of no use above `upper_bound`.
    pub(crate) fn new(line: &ScaledLine, mix: Mix, upper_bound: u64) -> Self {
        let (lengths, jobs) = (Lengths::new(line, mix, upper_bound), line.rows());
        let relaxation: Box<dyn Relaxation> = match mix {
            Mix::ByPosition => Box::new(Positions::new(&lengths)),
            Mix::Steady => Box::new(Successors::new(&lengths)),
        };
        let tour = (0..=jobs).map(|job| [(job + jobs) % (jobs + 1), job]).collect();
        let prices = Prices::new(line, &lengths);
        Self { mix, lengths, relaxation, prices, tour, rounds: 0, best_units: 0 }
    }

    /// The bytes that it takes.
    fn bytes(line: &ScaledLine, mix: Mix) -> usize {
        let matrices = if mix == Mix::ByPosition { line.rows() + 1 } else { 1 };
        let kinds = Lengths::kinds(line, mix).len();
        (matrices + kinds + params::SPARE_MATRICES) * Lengths::matrix_bytes(line)
    }

    /// No order is below this.
    pub(crate) fn bound(&self) -> u64 {
        self.lengths.grain.ticks(self.best_units)
    }

    /// Plays until the bound is `enough`, all rounds are over, or the meter says to pause.
    pub(crate) fn advance(&mut self, line: &ScaledLine, enough: u64, meter: &mut Meter<'_>) {
        self.lengths.fill(line, meter);
        let work = params::round_work(self.mix, line.rows(), self.lengths.kinds.len());
        while self.rounds < params::MOST_ROUNDS && self.bound() < enough && meter.running() {
            let shift = params::weight_shift(self.rounds);
            let cost = self.relaxation.play(&self.lengths, &self.prices, shift, &mut self.tour);
            self.best_units = self.best_units.max((cost + self.prices.total()).max(0) as u64);
            self.prices.learn(&self.tour, self.rounds);
            self.rounds += 1;
            meter.spend(work);
        }
    }
}

/// The play as a member of the portfolio.
pub(super) struct TourBound {
    /// The strongest mix that suits the line and the memory, until the play is over.
    mix: Option<Mix>,
    play: Option<Play>,
}

impl Search<ScaledLine> for TourBound {
    fn profile() -> Profile {
        let (algorithm, memory_percent) = (Algorithm::BranchAndBound, memory::TOUR_BOUND);
        Profile { algorithm, kind: Permutation, memory_percent }
    }

    fn new(line: &ScaledLine, memory: usize) -> Self {
        let suits = |&mix: &Mix| {
            (2..=params::most_jobs(mix)).contains(&line.rows())
                && line.machines() <= params::MOST_MACHINES
                && Play::bytes(line, mix) <= memory
                && Strides::suit(line)
        };
        Self { mix: [Mix::ByPosition, Mix::Steady].into_iter().find(suits), play: None }
    }

    fn demand(&self, _: &Round<'_, ScaledLine>) -> Demand {
        let rounds = self.play.as_ref().map_or(0, |play| play.rounds);
        self.mix.map_or_else(Demand::default, |_| Demand {
            share: params::share(rounds),
            most_threads: 1,
        })
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, ScaledLine>,
        _: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        let Round { times: line, upper_bound, .. } = round;
        let mix = self.mix.expect("it has asked for a turn");
        let play = self.play.get_or_insert_with(|| Play::new(line, mix, upper_bound));
        vec![Box::new(move |_, meter| play.advance(line, upper_bound, meter))]
    }

    fn conclude(&mut self, upper_bound: u64, _: &mut Statistics) -> u64 {
        let bound = self.play.as_ref().map_or(0, Play::bound);
        if self.play.take_if(|play| play.rounds == params::MOST_ROUNDS).is_some() {
            self.mix = None;
        }
        bound.min(upper_bound)
    }
}

/// Moves a running mean by 2^-`shift` of the way to a new value, and rounds it down.
#[inline(always)]
fn blend(mean: i32, value: i32, shift: u32) -> i32 {
    mean + ((value - mean) >> shift)
}

/// The same for the means of the tours, which only guide the mix.
#[inline(always)]
fn observe(mean: &mut f32, value: f32, shift: u32) {
    *mean += (value - *mean) / (1 << shift) as f32;
}
