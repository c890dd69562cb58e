//! All the searches on one incumbent, in rounds of counted work.

use anytime::engine::Meter;
use fastrand::Rng;

use super::balance::balance;
use super::beam::Beam;
use super::effort::{KINDS, Signs, jobs_differ};
use super::greedy::Greedy;
use super::onward::{self, Onward};
use super::proof::{Proof, Task};
use super::{Incumbent, Pairing, Passing, Ranking, Rota, Tree, any_order_floor, permutation_floor};
use crate::Jobs;
use crate::kernel::{Times, Word};
use crate::rules::{aggregated_order, neh_order};

/// NEH takes about n²m steps; beyond this many, the start is a balanced order instead.
const QUICK_NEH: usize = 100_000_000;
/// The two-sided tree holds up to n²/2 open branches; beyond this, only the beam search proves.
const MOST_TREE_JOBS: usize = 2000;
/// Tightening one machine takes some n² steps without a look at the clock.
const MOST_RANKED_JOBS: usize = 1000;
/// With more jobs, ranking is always the quicker proof.
const MOST_PAIRED_JOBS: usize = 16;

/// The state of a search for the best schedule.
///
/// Each round gives every thread one task and the same amount of work. The tasks see the incumbent
/// as it was when the round began, so a run does not depend on which thread is quicker.
pub struct Portfolio<W> {
    times: Times<W>,
    /// Whether schedules with several job orders are allowed, and can be better.
    passing: bool,
    best: Incumbent,
    greedies: Vec<Greedy<W>>,
    beams: Vec<Beam<W>>,
    passers: Vec<Passing<W>>,
    tree: Proof<Tree<W>>,
    forward: Proof<Onward<W, false>>,
    backward: Proof<Onward<W, true>>,
    ranking: Proof<Ranking<W>>,
    pairing: Proof<Pairing<W>>,
    /// The lower bounds for one job order and for any order.
    floors: [u64; 2],
    signs: Signs,
    rota: Rota<KINDS>,
    rng: Rng,
    /// The bytes that it may take: a tenth for each exact search, and the rest for the heuristics.
    memory: usize,
}

impl<W: Word> Portfolio<W> {
    /// Makes a first schedule, whatever the meter says, and better ones and bounds as it allows.
    pub fn new(
        jobs: &Jobs,
        any_order: bool,
        mut best: Incumbent,
        memory: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (times, count, machines) = (Times::<W>::new(jobs.table()), jobs.len(), jobs.machines());
        let offer = |order: Vec<usize>, best: &mut Incumbent| {
            let order: Vec<u32> = order.into_iter().map(|job| job as u32).collect();
            best.offer(&order, times.makespan(&order).get());
        };
        offer(aggregated_order(jobs, 0..machines), &mut best);
        let any_floor = if machines <= 2 { best.one_order } else { any_order_floor(jobs.table()) };
        let mut floor = any_floor;
        meter.spend((count * (40 + 6 * machines)) as u64);
        if floor < best.ceiling() && count.saturating_pow(2).saturating_mul(machines) > QUICK_NEH {
            balance(&times, &mut best, meter);
        }
        if floor < best.ceiling() && meter.running() {
            let quota = 1_000_000 + 100 * count as u64;
            floor = floor.max(
                meter.within(quota, |meter| permutation_floor(jobs.table(), best.ceiling(), meter)),
            );
        }
        if floor < best.ceiling() && count.saturating_pow(2).saturating_mul(machines) <= QUICK_NEH {
            offer(neh_order(jobs, meter).0, &mut best);
        }
        let is_cramped = |words_per_cell: usize| words_per_cell * footprint(&times) > memory / 8;
        let few = count <= onward::MOST_JOBS && floor < best.ceiling();
        let jobs_differ = few && jobs_differ(&times);
        Self {
            passing: any_order && machines > 3,
            best,
            greedies: Vec::new(),
            beams: Vec::new(),
            passers: Vec::new(),
            tree: Proof::new(floor, count > MOST_TREE_JOBS || is_cramped(5)),
            forward: Proof::new(floor, !few || is_cramped(24)),
            backward: Proof::new(floor, !few || is_cramped(24)),
            ranking: Proof::new(any_floor, count > MOST_RANKED_JOBS || is_cramped(50)),
            pairing: Proof::new(any_floor, count > MOST_PAIRED_JOBS || is_cramped(50)),
            floors: [floor, any_floor],
            signs: Signs {
                work: 0,
                gained_at: [0; 2],
                open: [true; 2],
                progress: [0.0; 2],
                beam_gains: true,
                jobs_differ,
                many_jobs: count > MOST_TREE_JOBS,
            },
            rota: Rota::default(),
            rng: Rng::with_seed(meter.budget().seed()),
            memory,
            times,
        }
    }

    /// The best schedules so far.
    pub fn best(&self) -> &Incumbent {
        &self.best
    }

    /// From now on looks only below `cut_off`.
    pub fn tighten(&mut self, cut_off: u64) {
        self.best.cut_off = self.best.cut_off.min(cut_off);
    }

    /// A lower bound for the problem that was asked.
    pub fn floor(&self) -> u64 {
        self.floors[usize::from(self.passing)]
    }

    /// A lower bound for one job order.
    pub fn permutation_floor(&self) -> u64 {
        self.floors[0]
    }

    /// Whether the bound has reached the best schedule or the cut-off.
    pub fn is_done(&self) -> bool {
        self.floor() >= self.best.any_order_ceiling()
    }

    /// The work that the next round should give each thread. Short rounds come first.
    pub fn quota(&self) -> u64 {
        let least = 50 * (self.times.jobs() * self.times.machines()) as u64;
        (self.signs.work / 12).clamp(least.min(2_000_000), 2_000_000)
    }

    /// Whether the search has gone on long enough to be worth more threads.
    pub fn wants_threads(&self) -> bool {
        self.signs.work > 500_000
    }

    /// Runs one round, with a thread and `quota` work for each meter.
    ///
    /// Returns false where the memory forbids a proof, and the heuristics have stopped gaining.
    pub fn round(&mut self, meters: &mut [Meter<'_>], quota: u64) -> bool {
        let dealt = self.deal(meters.len());
        let Self { times, best, floors, signs, .. } = self;
        let (times, [one_floor, any_floor]) = (&*times, *floors);
        let (one, any) = ((one_floor, best.ceiling()), (any_floor, best.any_order_ceiling()));
        let mut tasks: Vec<Task<'_>> = Vec::with_capacity(meters.len());
        for greedy in &mut self.greedies[..dealt[0]] {
            tasks.push(Box::new(move |best, meter| greedy.run(times, one_floor, best, meter)));
        }
        for beam in &mut self.beams[..dealt[1]] {
            tasks.push(Box::new(move |best, meter| beam.run(times, one_floor, best, meter)));
        }
        for passer in &mut self.passers[..dealt[2]] {
            tasks.push(Box::new(move |best, meter| passer.run(times, any_floor, best, meter)));
        }
        tasks.extend(self.tree.tasks(times, one, [dealt[3], dealt[4]]));
        tasks.extend(self.forward.tasks(times, one, [dealt[5], dealt[6]]));
        tasks.extend(self.backward.tasks(times, one, [dealt[7], dealt[8]]));
        tasks.extend(self.ranking.tasks(times, any, [dealt[9], dealt[10]]));
        tasks.extend(self.pairing.tasks(times, any, [dealt[11], dealt[12]]));

        let budget = meters[0].budget();
        let results = budget.map(tasks.into_iter().zip(meters).collect(), |(task, meter)| {
            let (mut own, before) = (best.clone(), meter.used());
            meter.within(quota, |meter| task(&mut own, meter));
            meter.spend(1);
            (own, meter.used() - before)
        });
        for (own, work) in &results {
            signs.work += work;
            let gains = [own.one_order < best.one_order, own.any_order < best.any_order];
            signs
                .gained_at
                .iter_mut()
                .zip(gains)
                .filter(|(_, gained)| *gained)
                .for_each(|(at, _)| *at = signs.work);
            best.merge(own);
        }
        self.conclude();
        let unprovable = if self.passing {
            self.ranking.outgrown && self.times.jobs() <= MOST_RANKED_JOBS
        } else {
            self.tree.outgrown && self.times.jobs() <= MOST_TREE_JOBS
        };
        !(results.is_empty() || unprovable && self.signs.is_stale(self.passing.into()))
    }

    fn conclude(&mut self) {
        let (ceiling, memory) = (self.best.ceiling(), self.memory / 10);
        let any_ceiling = self.best.any_order_ceiling();
        let any_order = self
            .ranking
            .conclude(any_ceiling, memory)
            .max(self.pairing.conclude(any_ceiling, memory));
        self.floors[1] = self.floors[1].max(any_order);
        let proved = [
            self.floors[1],
            self.tree.conclude(ceiling, memory),
            self.forward.conclude(ceiling, memory),
            self.backward.conclude(ceiling, memory),
            if self.beams.iter().any(Beam::has_proved) { ceiling } else { 0 },
        ];
        self.floors[0] = proved.into_iter().fold(self.floors[0], u64::max);
    }

    /// Decides how many threads each kind of task gets, and sets up the heuristics for that.
    fn deal(&mut self, threads: usize) -> [usize; KINDS] {
        let times = &self.times;
        self.signs.open = [self.floors[0] < self.best.ceiling(), self.passing];
        self.signs.progress =
            [self.tree.progress(), self.ranking.progress().max(self.pairing.progress())];
        self.signs.beam_gains = self.beams.iter().any(Beam::is_gaining);
        let fit = |bytes: usize| self.memory / 8 / bytes;
        let [greedies, beams, passers] =
            [3 * footprint(times), 4 * footprint(times), Passing::most_bytes(times)].map(fit);
        let outgrown = [
            self.tree.outgrown,
            self.forward.outgrown,
            self.backward.outgrown,
            self.ranking.outgrown,
            self.pairing.outgrown,
        ];
        let [tree, forward, backward, ranking, pairing] =
            outgrown.map(|outgrown| usize::from(!outgrown));
        // The one-sided searches are not split, since their pieces would not share what they remember.
        let most = [
            greedies,
            beams,
            passers,
            tree * threads,
            tree,
            forward,
            forward,
            backward,
            backward,
            ranking * threads,
            ranking,
            pairing * threads,
            pairing,
        ];
        let dealt = self.rota.deal(threads, self.signs.shares(), most);

        while self.greedies.len() < dealt[0] {
            self.greedies.push(Greedy::new(times, self.rng.u64(..)));
        }
        while self.beams.len() < dealt[1] {
            self.beams.push(Beam::new(self.beams.len(), self.memory / 4 / threads));
        }
        while self.passers.len() < dealt[2] {
            self.passers.push(Passing::new(times, self.rng.u64(..)));
        }
        dealt
    }
}

/// The bytes of one word for each operation, with room for the vectors' margins.
fn footprint<W: Word>(times: &Times<W>) -> usize {
    (times.jobs() + 32) * times.machines() * size_of::<W>()
}
