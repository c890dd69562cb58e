//! A shop in the small numbers of the vector kernels, and the moves that they price.

use fastrand::Rng;
use pathshop_simd::LANES;
use shop_model::general::{GeneralShop, Sequence};

use crate::params::anneal as params;

/// Whether the kernels know all the rules of a shop.
pub(crate) fn suits(shop: &GeneralShop) -> bool {
    shop.has_buffers()
        && !shop.question().is_fixed()
        && !shop.has_setups()
        && !shop.depends_on_dates()
        && (0..shop.stages()).all(|stage| shop.crews(stage).len() <= params::MOST_CREWS)
}

/// Whether a shop has one crew at each stage, and every job goes straight through all of them.
pub(crate) fn is_plain(shop: &GeneralShop) -> bool {
    (0..shop.stages()).all(|stage| shop.crews(stage).len() == 1)
        && shop.is_all_open()
        && !shop.has_lags()
}

/// Whether the shop is worth searching with time running backwards too.
pub(super) fn has_mirror(shop: &GeneralShop) -> bool {
    let is_fresh = shop.outset().crews.iter().all(|crew| crew.free == 0);
    let question = shop.question();
    is_fresh && !question.one_order && !question.objective.is_total() && !is_plain(shop)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// A shop or its mirror image, in units of so many ticks that a schedule fits into a lane.
pub(super) struct Coarse<'a> {
    pub(super) shop: &'a GeneralShop,
    pub(super) direction: Direction,
    unit: u64,
    latest_due: u64,
    most: u64,
}

impl<'a> Coarse<'a> {
    /// Lanes hold up to `most`. A move may make the schedule somewhat longer than `makespan`, and a
    /// lane that overflows only misleads the search.
    pub(super) fn new(
        shop: &'a GeneralShop,
        direction: Direction,
        makespan: u64,
        most: u64,
    ) -> Self {
        let latest_due = (0..shop.jobs()).map(|job| shop.due(job)).max().unwrap_or(0);
        let span = 2 * makespan + if direction == Direction::Backward { latest_due } else { 0 };
        Self { shop, direction, unit: span / most + 1, latest_due, most }
    }

    fn scaled(&self, ticks: u64) -> u32 {
        ((ticks + self.unit / 2) / self.unit).min(self.most) as u32
    }

    /// The stage of the shop that comes in this place.
    pub(super) fn stage(&self, place: usize) -> usize {
        if self.direction == Direction::Forward { place } else { self.shop.stages() - 1 - place }
    }

    /// When each crew is first free, in ascending order.
    pub(super) fn crews(&self, place: usize) -> impl ExactSizeIterator<Item = u32> {
        self.shop.outset().crews[self.shop.crews(self.stage(place))]
            .iter()
            .map(|crew| self.scaled(crew.free))
    }

    pub(super) fn time(&self, job: usize, place: usize) -> u32 {
        self.scaled(self.shop.time(job, self.stage(place)))
    }

    /// The wait after the operation in this place.
    pub(super) fn lag(&self, job: usize, place: usize) -> u32 {
        let (shop, stage) = (self.shop, self.stage(place));
        let before = || {
            (0..stage)
                .rfind(|&before| shop.is_open(job, before))
                .filter(|_| shop.is_open(job, stage))
        };
        let after = if self.direction == Direction::Forward { Some(stage) } else { before() };
        after.map_or(0, |stage| self.scaled(shop.lag(job, stage)))
    }

    /// Backwards, the job that is due last is released first.
    pub(super) fn release(&self, job: usize) -> u32 {
        self.scaled(match self.direction {
            Direction::Forward => self.shop.release(job),
            Direction::Backward if self.shop.weight(job) == 0 => 0,
            Direction::Backward => self.latest_due - self.shop.due(job),
        })
    }

    /// What is added to a job's end before its cost is worked out, and its weight.
    pub(super) fn cost(&self, job: usize) -> [f32; 2] {
        let shop = self.shop;
        let (offset, weight) = match self.direction {
            Direction::Forward => (-(shop.due(job) as f32), shop.weight(job) as f32),
            Direction::Backward => (shop.release(job) as f32, 1.0),
        };
        let has_work = shop.next_stage(job, 0).is_some();
        [offset / self.unit as f32, if has_work { weight } else { 0.0 }]
    }
}

/// A change to an order, between two of its places.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Move {
    pub(super) kind: Kind,
    /// The first is below the second.
    pub(super) first: usize,
    pub(super) second: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// The job in the first place goes to the second.
    Delay,
    /// The job in the second place goes to the first.
    Advance,
    #[default]
    Swap,
}

impl Kind {
    pub(super) fn draw(rng: &mut Rng) -> Self {
        [Self::Delay, Self::Advance, Self::Swap][rng.usize(..3)]
    }
}

impl Move {
    pub(super) fn apply<T>(self, order: &mut [T]) {
        let stretch = &mut order[self.first..=self.second];
        match self.kind {
            Kind::Delay => stretch.rotate_left(1),
            Kind::Advance => stretch.rotate_right(1),
            Kind::Swap => stretch.swap(0, stretch.len() - 1),
        }
    }
}

/// A kernel that prices sixteen neighbours of an order at once.
pub(super) trait Pricer: Send {
    /// The cost of an order, from which the next neighbours will start.
    fn price(&mut self, order: &[u32]) -> f32;
    /// Draws moves and returns the cost of the order after each, with the work. Between two calls the
    /// order may change by one of these moves.
    fn neighbours(
        &mut self,
        order: &[u32],
        moves: &mut [Move; LANES],
        rng: &mut Rng,
    ) -> ([f32; LANES], u64);
    /// The sequence that an order stands for.
    fn sequence(&mut self, shop: &GeneralShop, order: &[u32]) -> Sequence;
}
