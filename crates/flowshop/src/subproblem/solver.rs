//! The portfolio of searches behind a type that hides the width of its words.

use anytime::search::Meter;
use pathshop_simd::with_word;
use ticks::Table;

use crate::Algorithm;
use crate::kernel::Times;
use crate::line::ScaledLine;
use crate::params::tour as params;
use crate::search::tour::{Preparation, Tours};
use crate::search::{Goal, Incumbent, Opening, Portfolio, ScheduleKind, horizon_for, line};

/// A search for the best schedule below a cut-off, which runs one round at a time.
///
/// When it is finished, its incumbent is optimal or no schedule lies below the cut-off.
pub struct Solver {
    portfolio: Box<AnyPortfolio>,
    /// Where the line is a travelling salesman problem, its tours while they are being prepared. The
    /// searches for lines run meanwhile, and those on tours then take their place.
    preparation: Option<Box<Preparation>>,
    goal: Goal,
}

enum AnyPortfolio {
    Narrow(Portfolio<Times<u16>>),
    Medium(Portfolio<Times<u32>>),
    Wide(Portfolio<Times<u64>>),
    Line(Portfolio<ScaledLine>),
    Tours(Portfolio<Tours>),
}

/// Evaluates an expression on the portfolio, whatever it searches.
macro_rules! with_portfolio {
    ($any:expr, $portfolio:ident => $body:expr) => {
        match $any {
            AnyPortfolio::Narrow($portfolio) => $body,
            AnyPortfolio::Medium($portfolio) => $body,
            AnyPortfolio::Wide($portfolio) => $body,
            AnyPortfolio::Line($portfolio) => $body,
            AnyPortfolio::Tours($portfolio) => $body,
        }
    };
}

impl Solver {
    pub(super) fn for_line(
        line: &ScaledLine,
        goal: Goal,
        start: Incumbent,
        meter: &mut Meter<'_>,
    ) -> Self {
        if line.is_plain() {
            return Self::for_table(line.table(), goal, start, meter);
        }
        let (known, opening) = line::start(line, goal.memory, start, meter);
        // The distances may take half of the memory. There is no beam search on tours.
        let wants_tours = goal.algorithm != Algorithm::BeamSearch
            && Tours::bytes(line).is_some_and(|bytes| bytes <= goal.memory / 2);
        let goal = Goal { memory: if wants_tours { goal.memory / 2 } else { goal.memory }, ..goal };
        let portfolio = Portfolio::new(line.clone(), goal, known, opening, meter);
        let mut preparation =
            (wants_tours && !portfolio.is_finished()).then(|| Box::new(Preparation::new(line)));
        if let Some(preparation) = &mut preparation {
            meter.within(params::FIRST_WORK, |meter| preparation.advance(meter));
        }
        let mut solver =
            Self { portfolio: Box::new(AnyPortfolio::Line(portfolio)), preparation, goal };
        solver.change_to_tours_once_prepared(meter);
        solver
    }

    fn change_to_tours_once_prepared(&mut self, meter: &mut Meter<'_>) {
        let Some(preparation) = self.preparation.take_if(|it| it.is_done()) else { return };
        let tours = preparation.into_tours();
        let mut known = with_portfolio!(&*self.portfolio, portfolio => portfolio.known().clone());
        tours.offer_patched_root(&mut known.incumbent, meter);
        known.raise_bound(ScheduleKind::Permutation, tours.bound());
        *self.portfolio =
            AnyPortfolio::Tours(Portfolio::new(tours, self.goal, known, Opening::new(), meter));
    }

    pub(super) fn for_table(
        table: &Table,
        goal: Goal,
        start: Incumbent,
        meter: &mut Meter<'_>,
    ) -> Self {
        let portfolio = Box::new(match with_word!(horizon_for(goal.kind, table), W => W::BITS) {
            u16::BITS => AnyPortfolio::Narrow(Portfolio::for_table(table, goal, start, meter)),
            u32::BITS => AnyPortfolio::Medium(Portfolio::for_table(table, goal, start, meter)),
            _ => AnyPortfolio::Wide(Portfolio::for_table(table, goal, start, meter)),
        });
        Self { portfolio, preparation: None, goal }
    }

    /// Lowers the cut-off, and runs one round with up to one thread for each meter. Rounds start at
    /// some microseconds and grow to some milliseconds.
    ///
    /// Returns false where the memory forbids a proof, and the heuristics have stopped improving.
    pub fn advance(&mut self, cut_off: u64, meters: &mut [Meter<'_>]) -> bool {
        let threads = self.threads(meters.len());
        let meters = &mut meters[..threads];
        with_portfolio!(&mut *self.portfolio, portfolio => portfolio.lower_cut_off(cut_off));
        if self.is_finished() {
            return true;
        }
        let (AnyPortfolio::Line(portfolio), Some(preparation)) =
            (&mut *self.portfolio, &mut self.preparation)
        else {
            return with_portfolio!(&mut *self.portfolio, portfolio => portfolio.round(meters));
        };
        share_round(portfolio, preparation, meters);
        self.change_to_tours_once_prepared(&mut meters[0]);
        true
    }

    /// Whether nothing is left to search.
    pub fn is_finished(&self) -> bool {
        with_portfolio!(&*self.portfolio, portfolio => portfolio.is_finished())
    }

    /// The best schedules so far. They may lie above the cut-off.
    pub fn incumbent(&self) -> &Incumbent {
        with_portfolio!(&*self.portfolio, portfolio => &portfolio.known().incumbent)
    }

    /// No schedule of this kind is below this.
    pub fn lower_bound(&self, kind: ScheduleKind) -> u64 {
        with_portfolio!(&*self.portfolio, portfolio => portfolio.known().lower_bounds[kind])
    }

    /// How many of the `available` threads the next round can use.
    pub(crate) fn threads(&self, available: usize) -> usize {
        with_portfolio!(&*self.portfolio, portfolio => portfolio.threads(available))
    }
}

/// Shares a round between the searches for a line and the preparation of its tours. The opening of
/// those searches comes first, so that there is a good schedule before anything slow begins.
fn share_round(
    portfolio: &mut Portfolio<ScaledLine>,
    preparation: &mut Preparation,
    meters: &mut [Meter<'_>],
) {
    let is_owed = |work| preparation.work() <= params::FIRST_WORK + params::WORK_FACTOR * work;
    let is_owed = portfolio.work_since_opening().is_some_and(is_owed);
    let mut prepare = |meter: &mut Meter<'_>| {
        meter.within(params::TURN_WORK, |meter| preparation.advance(meter));
    };
    let (first, others) = meters.split_first_mut().expect("a round has a thread");
    if !others.is_empty() {
        first.limits().join(|| prepare(first), || portfolio.round(others));
    } else if is_owed {
        prepare(first);
    } else {
        portfolio.round(meters);
    }
}
