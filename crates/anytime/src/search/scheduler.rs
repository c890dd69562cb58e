//! Shares the threads among several searches, in rounds of counted work.
//!
//! In a round, every thread gets one task and the same amount of work. Each task sees the incumbent
//! as it was when the round began, and their results are merged in the order of the tasks. So a run
//! does not depend on which thread is quicker, and repeats exactly for the same number of threads.

use ordered_float::OrderedFloat;

use super::Meter;

/// Starting a pool of threads takes about as long as this much work, so a shorter run has none.
const WORK_BEFORE_THREADS: u64 = 500_000;
/// A round gives each thread this fraction of the work so far. A short run then has short rounds,
/// and wastes little after another task has finished the proof.
const ROUNDS_SO_FAR: u64 = 12;
/// Rounds stop growing at some 2 ms, since the searches would wait too long for each other's news.
const USUAL_ROUND_WORK: u64 = 2_000_000;
/// In a long run news is rare, so a round takes this fraction of the work so far, up to some 20 ms.
/// The threads then lose less time in waiting for each other.
const LATE_ROUNDS_SO_FAR: u64 = 400;
const MOST_ROUND_WORK: u64 = 20_000_000;
/// A search stagnates once it has run for this many times the work at its last improvement.
const STAGNATION_FACTOR: u64 = 3;
/// No search counts as stagnating before this much work.
const LEAST_STAGNATION_WORK: u64 = 150_000;
/// A search can be owed, or be ahead by, at most this many whole rounds, so that old shares fade.
const MOST_ROUNDS_OWED: f64 = 2.0;

/// The best solutions so far, of which each task gets a copy.
pub trait Incumbent: Clone + Send + Sync {
    /// Takes whatever is better in another.
    fn merge(&mut self, other: &Self);
}

/// One thread's work in one round. It returns when its meter says to pause.
pub type Task<'a, I> = Box<dyn FnOnce(&mut I, &mut Meter<'_>) + Send + 'a>;

/// What one kind of search asks of the next round.
#[derive(Clone, Copy, Debug)]
pub struct Claim<K> {
    /// Which search it is. The scheduler remembers by this what it is owed.
    pub kind: K,
    /// Its weight beside the other claims; zero for no turn.
    pub share: f64,
    /// The most threads that it can use.
    pub most_threads: usize,
    /// Whether it gets all the threads of a round that it can use. Equal work then takes equal time, so
    /// no thread waits long for another. Otherwise it gets a second thread only when it is a whole turn
    /// behind, which suits a search that does better with one long run than with two short ones.
    pub fills_rounds: bool,
}

/// A weighted round robin over kinds of search, with the count of the work so far.
#[derive(Clone, Debug)]
pub struct Scheduler<K> {
    /// The turns that each kind is owed.
    credits: Vec<(K, f64)>,
    work: u64,
}

impl<K> Default for Scheduler<K> {
    fn default() -> Self {
        Self { credits: Vec::new(), work: 0 }
    }
}

impl<K: Copy + PartialEq> Scheduler<K> {
    /// The work of all rounds so far, as told by [`Scheduler::add_work`].
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Counts the work of a round, or of a step between rounds.
    pub fn add_work(&mut self, work: u64) {
        self.work = self.work.saturating_add(work);
    }

    /// How many of the `available` threads the next round should use.
    pub fn threads(&self, available: usize) -> usize {
        if self.work > WORK_BEFORE_THREADS { available } else { 1 }
    }

    /// The work that the next round should give each thread. `least` is what a task needs to be
    /// worth starting; it is granted up to the length of the longest round.
    pub fn quota(&self, least: u64) -> u64 {
        let longest = (self.work / LATE_ROUNDS_SO_FAR).clamp(USUAL_ROUND_WORK, MOST_ROUND_WORK);
        (self.work / ROUNDS_SO_FAR).max(least).min(longest)
    }

    /// Whether an improvement that was found after so much work now lies far back.
    pub fn is_stagnating(&self, improved_at: u64) -> bool {
        self.work > improved_at.saturating_mul(STAGNATION_FACTOR) + LEAST_STAGNATION_WORK
    }

    /// How many of `threads` threads each claim gets in this round, in the order of the claims.
    ///
    /// Over many rounds the turns follow the shares, and among equals the earlier claim goes first.
    pub fn deal(&mut self, threads: usize, claims: &[Claim<K>]) -> Vec<usize> {
        let total: f64 = claims.iter().map(|claim| claim.share).sum();
        let limit = MOST_ROUNDS_OWED * threads as f64;
        let accounts: Vec<usize> = claims.iter().map(|claim| self.account(claim.kind)).collect();
        for (claim, &account) in claims.iter().zip(&accounts) {
            debug_assert!(claim.share >= 0.0 && claim.share.is_finite());
            let earned = if total > 0.0 { threads as f64 * claim.share / total } else { 0.0 };
            let credit = &mut self.credits[account].1;
            *credit = (*credit + earned).clamp(-limit, limit);
        }
        let mut dealt = vec![0; claims.len()];
        for _ in 0..threads {
            let wants_more = |&index: &usize| {
                claims[index].share > 0.0 && dealt[index] < claims[index].most_threads
            };
            let priority = |&index: &usize| {
                let handicap = match (dealt[index], claims[index].fills_rounds) {
                    (0, _) => 0.0,
                    (_, true) => f64::NEG_INFINITY,
                    (_, false) => 1.0,
                };
                OrderedFloat(self.credits[accounts[index]].1 - handicap)
            };
            let next = (0..claims.len()).rev().filter(wants_more).max_by_key(priority);
            let Some(index) = next else { break };
            self.credits[accounts[index]].1 -= 1.0;
            dealt[index] += 1;
        }
        dealt
    }

    /// The place of a kind in `credits`.
    fn account(&mut self, kind: K) -> usize {
        self.credits.iter().position(|(known, _)| *known == kind).unwrap_or_else(|| {
            self.credits.push((kind, 0.0));
            self.credits.len() - 1
        })
    }
}

/// Runs the tasks side by side, each on its own meter for at most `quota` work and with its own
/// copy of the incumbent, and merges the copies. Returns the work of each task, at least 1.
///
/// # Panics
/// Where there are more tasks than meters.
pub fn run_round<I: Incumbent>(
    tasks: Vec<Task<'_, I>>,
    incumbent: &mut I,
    meters: &mut [Meter<'_>],
    quota: u64,
) -> Vec<u64> {
    assert!(tasks.len() <= meters.len(), "each task needs a meter");
    let run = |task: Task<'_, I>, incumbent: &mut I, meter: &mut Meter<'_>| {
        let before = meter.used();
        meter.within(quota, |meter| task(incumbent, meter));
        // Every task counts for something, so that a work limit ends any search.
        meter.spend(1);
        meter.used() - before
    };
    if tasks.len() <= 1 {
        return tasks.into_iter().map(|task| run(task, incumbent, &mut meters[0])).collect();
    }
    let (limits, at_start) = (meters[0].limits(), &*incumbent);
    let results = limits.map(tasks.into_iter().zip(meters).collect(), |(task, meter)| {
        let mut own = at_start.clone();
        let work = run(task, &mut own, meter);
        (own, work)
    });
    let merge = |(own, work): (I, u64)| {
        incumbent.merge(&own);
        work
    };
    results.into_iter().map(merge).collect()
}
