//! All the searches on one incumbent, in rounds of counted work.
//!
//! The rounds are those of [`anytime::search::Scheduler`], which makes a run repeatable.

use anytime::search::{Claim, MemoryPlan, Meter, Scheduler, Task, run_round};
use fastrand::Rng;
use shop_model::general::{GeneralShop, Sequence};

use crate::anneal::Annealer;
use crate::beam::BeamSearch;
use crate::params::{self, solver as settings};
use crate::tree::Tree;
use crate::windows::{self, Prober, Prover};
use crate::{Incumbent, first, lower_bound};

/// Which searches run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Searches {
    /// All of them.
    #[default]
    All,
    /// The annealing and the beam search, which prove nothing beyond the first bound.
    Heuristic,
    /// The searches that prove bounds.
    Exact,
    /// None. The schedule is that of the insertion rule of Nawaz, Enscore and Ham.
    Insertion,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Member {
    Annealing,
    Beam,
    Prover,
    Prober,
    Tree,
}

/// A search for the best schedule below a cut-off, which runs one round at a time.
///
/// When it is finished, its incumbent is optimal or no schedule lies below the cut-off.
pub struct Solver {
    shop: GeneralShop,
    searches: Searches,
    incumbent: Incumbent,
    lower_bound: u128,
    memory: Memory,
    annealers: Vec<Annealer>,
    beams: Vec<BeamSearch>,
    prover: Prover,
    prober: Prober,
    tree: Option<Tree>,
    scheduler: Scheduler<Member>,
    /// The work at the last improvement.
    improved_at: u64,
    seeds: Rng,
}

/// The bytes of each search.
#[derive(Clone, Copy)]
struct Memory {
    annealing: usize,
    beam: usize,
    windows: usize,
    tree: usize,
}

impl Solver {
    /// Makes a first schedule and a first bound whatever the meter says. The result is never worse than
    /// a valid `start`, and the searches take at most `memory` bytes.
    pub fn new(
        shop: GeneralShop,
        searches: Searches,
        start: Option<Sequence>,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let is_free = !shop.question().is_fixed();
        let first = match start {
            Some(start) => start,
            None if searches == Searches::Insertion && is_free => {
                first::first_come(&shop, first::insertion_order(&shop, meter))
            }
            None => first::plainest(&shop, meter),
        };
        let mut incumbent = Incumbent::new(&shop, first, u128::MAX);
        if is_free && searches != Searches::Insertion {
            first::offer_rules(&shop, &mut incumbent, meter);
        }
        // With nothing to choose there is only one schedule.
        let lower_bound = if Annealer::suits(&shop) || shop.has_setups() {
            lower_bound(&shop, meter)
        } else {
            incumbent.score().value
        };
        let mut plan = MemoryPlan::new(memory);
        let memory = Memory {
            annealing: plan.allot(settings::ANNEALING_MEMORY),
            beam: plan.allot(settings::BEAM_MEMORY),
            windows: plan.allot(settings::WINDOWS_MEMORY),
            tree: plan.allot(settings::TREE_MEMORY),
        };
        Self {
            shop,
            searches,
            incumbent,
            lower_bound,
            memory,
            annealers: Vec::new(),
            beams: Vec::new(),
            prover: Prover::default(),
            prober: Prober::default(),
            tree: None,
            scheduler: Scheduler::default(),
            improved_at: 0,
            seeds: Rng::with_seed(meter.limits().seed()),
        }
    }

    /// The shop.
    pub fn shop(&self) -> &GeneralShop {
        &self.shop
    }

    /// The best schedule so far. It may lie above the cut-off.
    pub fn incumbent(&self) -> &Incumbent {
        &self.incumbent
    }

    /// No schedule has a value below this.
    pub fn lower_bound(&self) -> u128 {
        self.lower_bound
    }

    /// From now on looks only below `cut_off`, if that is lower than before.
    pub fn lower_cut_off(&mut self, cut_off: u128) {
        self.incumbent.lower_cut_off(cut_off);
    }

    /// Whether nothing is left to search.
    pub fn is_finished(&self) -> bool {
        self.searches == Searches::Insertion || self.lower_bound >= self.incumbent.upper_bound()
    }

    /// How many of the `available` threads the next round can use.
    pub fn threads(&self, available: usize) -> usize {
        self.scheduler.threads(available)
    }

    /// Runs one round, with up to one thread for each meter.
    ///
    /// Returns false where the memory forbids a proof, and the heuristics have stopped improving.
    pub fn advance(&mut self, meters: &mut [Meter<'_>]) -> bool {
        let threads = self.threads(meters.len());
        let (meters, before) = (&mut meters[..threads], self.incumbent.score());
        let claims = self.claims(meters[0].limits().threads());
        let dealt = self.scheduler.deal(threads, &claims);
        let dealt = |member| {
            claims.iter().position(|claim| claim.kind == member).map_or(0, |place| dealt[place])
        };
        while self.annealers.len() < dealt(Member::Annealing) {
            self.annealers.push(Annealer::new(
                &self.shop,
                &self.incumbent,
                self.annealers.len(),
                self.seeds.u64(..),
            ));
        }
        while self.beams.len() < dealt(Member::Beam) {
            self.beams.push(BeamSearch::new(self.seeds.u64(..)));
        }

        let (shop, bound, memory, mut proved) = (&self.shop, self.lower_bound, self.memory, [0; 3]);
        let [by_prover, by_prober, by_tree] = &mut proved;
        let mut tasks: Vec<Task<'_, Incumbent>> = Vec::new();
        for annealer in &mut self.annealers[..dealt(Member::Annealing)] {
            tasks.push(Box::new(move |best, meter| annealer.run(shop, Some(bound), best, meter)));
        }
        for beam in &mut self.beams[..dealt(Member::Beam)] {
            tasks.push(Box::new(move |best, meter| {
                beam.run(shop, memory.beam / meter.limits().threads(), best, meter)
            }));
        }
        if dealt(Member::Prover) > 0 {
            tasks.push(Box::new(|best, meter| {
                *by_prover = self.prover.run(shop, memory.windows, best, meter)
            }));
        }
        if dealt(Member::Prober) > 0 {
            tasks.push(Box::new(|best, meter| {
                *by_prober = self.prober.run(shop, bound, memory.windows, best, meter)
            }));
        }
        if dealt(Member::Tree) > 0 {
            tasks.push(Box::new(|best, meter| {
                let tree = self.tree.get_or_insert_with(|| Tree::new(shop, best, meter));
                *by_tree = tree.run(shop, best, meter).min(best.upper_bound());
            }));
        }
        if tasks.is_empty() {
            return false;
        }
        let quota = self
            .scheduler
            .quota(settings::LEAST_WORK_PER_OPERATION * (shop.jobs() * shop.stages()) as u64);
        let work = run_round(tasks, &mut self.incumbent, meters, quota);
        self.scheduler.add_work(work.iter().sum());
        self.lower_bound = proved.into_iter().fold(bound, u128::max);
        assert!(
            self.lower_bound <= self.incumbent.score().value,
            "a bound lies above a known schedule"
        );
        if self.incumbent.score() < before {
            self.improved_at = self.scheduler.work();
        }
        let lacks_memory = Tree::suits(shop)
            && Tree::bytes(shop) > memory.tree
            && self.searches != Searches::Heuristic;
        !(lacks_memory && self.scheduler.is_stagnating(self.improved_at))
    }

    /// Gives the annealing the work of a meter to shorten the makespan, once the value is settled.
    pub(crate) fn break_ties(&mut self, meter: &mut Meter<'_>) {
        if Annealer::suits(&self.shop) && Annealer::bytes(&self.shop) <= self.memory.annealing {
            Annealer::new(&self.shop, &self.incumbent, 0, self.seeds.u64(..)).run(
                &self.shop,
                None,
                &mut self.incumbent,
                meter,
            );
        }
    }

    /// What each search asks of the next round.
    fn claims(&self, most_threads: usize) -> Vec<Claim<Member>> {
        let (shop, memory, upper_bound) = (&self.shop, self.memory, self.incumbent.upper_bound());
        // Below a cut-off that the incumbent does not reach, there is most likely nothing to find.
        let is_refuting = upper_bound < self.incumbent.score().value;
        let is_stagnating = is_refuting || self.scheduler.is_stagnating(self.improved_at);
        let (is_heuristic, is_exact) =
            (self.searches != Searches::Exact, self.searches != Searches::Heuristic);
        let exact = settings::exact_share(shop.jobs(), is_stagnating);
        let has_windows = is_exact && windows::suits(shop);
        let can_prove = has_windows && !self.prover.is_stuck(upper_bound);
        let (windows_share, tree_share) = match can_prove && windows::is_exact(shop) {
            true => (exact, params::tree::SHARE_BESIDE_WINDOWS * exact),
            false => (params::windows::PROBING_SHARE * exact, exact),
        };
        let beam_bytes: usize = BeamSearch::bytes(shop).iter().sum();
        let claim = |kind, suits: bool, share: f64, most_threads| Claim {
            kind,
            share: if suits && most_threads > 0 { share } else { 0.0 },
            most_threads,
            fills_rounds: false,
        };
        vec![
            claim(
                Member::Annealing,
                is_heuristic && Annealer::suits(shop),
                1.0,
                memory.annealing / Annealer::bytes(shop).max(1),
            ),
            claim(
                Member::Beam,
                is_heuristic && BeamSearch::suits(shop) && beam_bytes * most_threads <= memory.beam,
                params::beam::share(shop.jobs(), shop.question().one_order),
                most_threads,
            ),
            claim(Member::Prover, can_prove, windows_share, 1),
            claim(
                Member::Prober,
                has_windows
                    && !is_refuting
                    && !self.prober.is_spent
                    && upper_bound > self.lower_bound + 1,
                params::windows::PROBING_SHARE * exact + 0.01,
                1,
            ),
            claim(
                Member::Tree,
                is_exact && Tree::suits(shop) && Tree::bytes(shop) <= memory.tree,
                tree_share,
                1,
            ),
        ]
    }
}
