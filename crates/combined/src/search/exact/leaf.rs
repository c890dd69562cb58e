//! The flow shop of one path.

use anytime::engine::Meter;
use flowshop::engine::{
    Incumbent, Pairing, Pairs, Portfolio, Prover, Ranking, Times, Tree, Word, any_order_floor,
    horizon,
};
use flowshop::{Jobs, with_word};

use crate::search::record::{Orders, Record};
use crate::trip::{Draft, Trip};

/// How many pairs of machines [`Screen`] remembers.
const REMEMBERED_PAIRS: usize = 3;

/// Settles the easy paths, which are nearly all.
#[derive(Clone, Debug, Default)]
pub(super) struct Screen {
    /// The pairs of machines whose bounds refuted paths lately, the latest first.
    pairs: Vec<(usize, usize)>,
}

impl Screen {
    /// Looks briefly for a schedule below `ceiling`. Returns whether the path is settled: it has
    /// none, or `record` has one that is no worse.
    pub(super) fn settle(
        &mut self,
        trip: &Trip<'_>,
        jobs: &[u32],
        (orders, ceiling): (Orders, u64),
        record: &mut Record,
        meter: &mut Meter<'_>,
    ) -> bool {
        let shop = trip.shop(jobs);
        let cells = shop.table().ticks().len() as u64;
        meter.spend(300 + 6 * cells);
        if shop.machines() <= 2 {
            meter.spend(20 * cells);
            record.offer(&Draft::new(jobs.to_vec(), &flowshop::rock_schmidt(&shop)));
            return true;
        }
        if orders == Orders::Any && any_order_floor(shop.table()) >= ceiling
            || self.refute_as_before(&shop, ceiling, meter)
        {
            return true;
        }
        let mut found = Incumbent::new(ceiling);
        let settled = with_word!(horizon(shop.table()), W => {
                   let times = Times::<W>::new(shop.table());
                   match orders {
                       Orders::Any => { search(&mut Ranking::new(&times), &times, 50_000, &mut found, meter)
        || jobs.len() <= 12 && search(&mut Pairing::new(&times), &times, 200_000, &mut found, meter) },
                       Orders::One => {
                           let mut tree = Tree::new(&times);
                           search(&mut tree, &times, 1000 + 10 * cells, &mut found, meter)
                               || self.refute(&shop, found.ceiling(), meter)
                               || search(&mut tree, &times, 1000 * cells, &mut found, meter)
                       }
                   }
               });
        record.offer_schedules(jobs, &found);
        settled
    }

    fn refute_as_before(&mut self, shop: &Jobs, ceiling: u64, meter: &mut Meter<'_>) -> bool {
        if self.pairs.is_empty() {
            return false;
        }
        let bounds = Pairs::new(shop.table());
        let refuting = self.pairs.iter().position(|&pair| {
            meter.spend(bounds.work());
            bounds.bound(pair) >= ceiling
        });
        match refuting {
            Some(place) => self.pairs[..=place].rotate_right(1),
            None => self.pairs.truncate(self.pairs.len() - 1),
        }
        refuting.is_some()
    }

    fn refute(&mut self, shop: &Jobs, ceiling: u64, meter: &mut Meter<'_>) -> bool {
        let bounds = Pairs::new(shop.table());
        let (bound, pair) = meter.within(15 * bounds.work(), |meter| bounds.best(ceiling, meter));
        if bound >= ceiling && ceiling > 0 {
            self.pairs.insert(0, pair);
            self.pairs.truncate(REMEMBERED_PAIRS);
        }
        bound >= ceiling
    }
}

fn search<P: Prover>(
    prover: &mut P,
    times: &Times<P::Word>,
    quota: u64,
    found: &mut Incumbent,
    meter: &mut Meter<'_>,
) -> bool {
    meter.within(quota, |meter| prover.run(times, u64::MAX, found, meter));
    prover.is_done()
}

/// A path whose flow shop gets the whole portfolio, a little at a time.
pub(in crate::search) struct Leaf {
    jobs: Vec<u32>,
    search: Box<dyn Search>,
    /// The bytes that it may take.
    pub(super) memory: usize,
}

impl Leaf {
    pub(in crate::search) fn new(
        trip: &Trip<'_>,
        jobs: Vec<u32>,
        orders: Orders,
        start: Incumbent,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (shop, any) = (trip.shop(&jobs), orders == Orders::Any);
        let search: Box<dyn Search> = with_word!(horizon(shop.table()), W => Box::new(Portfolio::<W>::new(&shop, any, start, memory, meter)));
        Self { jobs, search, memory }
    }

    /// Searches below `ceiling` for one round on each meter. Returns false where memory forbids it.
    pub(in crate::search) fn advance(
        &mut self,
        ceiling: u64,
        record: &mut Record,
        meters: &mut [Meter<'_>],
    ) -> bool {
        let (fits, found) = self.search.advance(ceiling, meters);
        record.offer_schedules(&self.jobs, found);
        fits
    }

    pub(in crate::search) fn jobs(&self) -> &[u32] {
        &self.jobs
    }

    /// No schedule of the path is below this, among those that count and those with one order.
    pub(in crate::search) fn floors(&self) -> (u64, u64) {
        self.search.floors()
    }
}

/// A [`Portfolio`] of any word.
trait Search: Send {
    fn advance(&mut self, ceiling: u64, meters: &mut [Meter<'_>]) -> (bool, &Incumbent);
    fn floors(&self) -> (u64, u64);
}

impl<W: Word> Search for Portfolio<W> {
    fn advance(&mut self, ceiling: u64, meters: &mut [Meter<'_>]) -> (bool, &Incumbent) {
        self.tighten(ceiling);
        let threads = if self.wants_threads() { meters.len() } else { 1 };
        (self.is_done() || self.round(&mut meters[..threads], self.quota()), self.best())
    }

    fn floors(&self) -> (u64, u64) {
        (self.floor(), self.permutation_floor())
    }
}
