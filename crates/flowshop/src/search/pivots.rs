//! The [pivot search](pivots) on a known set of jobs.
//!
//! It has the strongest bounds where some jobs are far longer than the rest. Elsewhere its nodes cost
//! more than they prune, so it does not start there.

use std::cell::OnceCell;

use anytime::search::Task;
use fastrand::Rng;
use pathshop_simd::Word;
use pivots::{Choice, Host, JobId, JobTimes, Polish, Standing, Tree, Worker};
use ticks::Table;

use super::ScheduleKind::{self, NonPermutation, Permutation};
use super::{Demand, Incumbent, Instance, Profile, Round, Search, Statistics};
use crate::Algorithm;
use crate::kernel::Times;
use crate::line::ScaledLine;
use crate::params::{memory, pivots as params};
use crate::subproblem::Subproblem;

/// An instance whose jobs the pivot search can read.
pub(super) trait HasPivots: Instance {
    /// A copy of its jobs.
    fn shop(&self) -> Subproblem<'static>;
    /// A job's time on all machines together.
    fn total(&self, row: usize) -> u64;
}

impl<W: Word> HasPivots for Times<W> {
    fn shop(&self) -> Subproblem<'static> {
        let ticks = self.all_jobs().flat_map(|job| self.of(job).iter().map(|time| time.get()));
        let table = Table::from_ticks(self.machines(), ticks.collect());
        Subproblem::Plain(std::borrow::Cow::Owned(table.expect("they come from a table")))
    }

    fn total(&self, row: usize) -> u64 {
        self.total(crate::kernel::Job::new(row))
    }
}

impl HasPivots for ScaledLine {
    fn shop(&self) -> Subproblem<'static> {
        Subproblem::Ruled(self.clone())
    }

    fn total(&self, row: usize) -> u64 {
        self.steps(row).iter().sum()
    }
}

/// The search among permutation schedules, or among all.
pub(super) struct PivotSearch<const IS_PERMUTATION: bool> {
    tree: Tree,
    /// Its own copy of the jobs, once it has started.
    shop: Option<Subproblem<'static>>,
    /// Whether the jobs differ enough in length. It is worked out only once the search is due to start.
    suits: OnceCell<bool>,
    /// The work of each task of the round under way.
    work: Vec<u64>,
}

impl<const IS_PERMUTATION: bool> PivotSearch<IS_PERMUTATION> {
    const KIND: ScheduleKind = if IS_PERMUTATION { Permutation } else { NonPermutation };
}

impl<I: HasPivots, const IS_PERMUTATION: bool> Search<I> for PivotSearch<IS_PERMUTATION> {
    fn profile() -> Profile {
        let (algorithm, memory_percent) = (Algorithm::BranchAndBound, memory::PIVOTS);
        Profile { algorithm, kind: Self::KIND, memory_percent }
    }

    fn new(_: &I, memory: usize) -> Self {
        Self { tree: Tree::new(memory), shop: None, suits: OnceCell::new(), work: Vec::new() }
    }

    fn demand(&self, round: &Round<'_, I>) -> Demand {
        let &Round { times, lower_bound, statistics, .. } = round;
        let (jobs, machines, work) = (times.jobs(), times.machines(), statistics.work);
        let suits = || {
            (2..=params::MOST_JOBS).contains(&jobs)
                && machines <= pivots::MOST_MACHINES
                && params::lengths_differ(
                    &Vec::from_iter((0..jobs).map(|row| times.total(row))),
                    machines,
                )
        };
        if work < params::WORK_BEFORE_START || !self.suits.get_or_init(suits) {
            return Demand::default();
        }
        let is_stagnating = statistics.is_stagnating[Self::KIND];
        let is_behind = self.tree.lower_bound() < lower_bound;
        Demand {
            share: self.tree.share(Standing { lower_bound, work, is_stagnating, is_behind }),
            most_threads: self.tree.most_threads(Worker::bytes(jobs, jobs, machines, Self::KIND)),
        }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, I>,
        threads: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        let (Round { times, upper_bound, .. }, kind) = (round, Self::KIND);
        let shop = &*self.shop.get_or_insert_with(|| times.shop());
        if !self.tree.has_started() {
            let load_shares = vec![1.0; times.machines()];
            self.tree.start(&Choice::all(times.jobs()), kind, &load_shares, upper_bound);
        }
        self.work = vec![0; threads];
        let workers = self.tree.deal(upper_bound, threads).iter_mut().zip(&mut self.work);
        let task = |(worker, work): (&'a mut Worker, &'a mut u64)| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| {
                let before = meter.used();
                worker.run(&mut AllJobs { shop, kind, incumbent }, meter);
                *work = meter.used() - before;
            })
        };
        workers.map(task).collect()
    }

    fn conclude(&mut self, upper_bound: u64, _: &mut Statistics) -> u64 {
        self.tree.conclude(self.work.iter().sum()).min(upper_bound)
    }
}

/// The jobs and the best schedules, as one task sees them. Every plan has all jobs, in the order of their rows.
pub(crate) struct AllJobs<'a> {
    pub(crate) shop: &'a Subproblem<'a>,
    pub(crate) kind: ScheduleKind,
    pub(crate) incumbent: &'a mut Incumbent,
}

impl Host for AllJobs<'_> {
    fn machines(&self) -> usize {
        self.shop.table().columns()
    }

    fn kind(&self) -> ScheduleKind {
        self.kind
    }

    fn times(&self, job: JobId) -> JobTimes<'_> {
        match self.shop {
            Subproblem::Plain(table) => JobTimes::plain(table.row(job.index())),
            Subproblem::Ruled(line) => JobTimes::on(line, job.index()),
        }
    }

    fn upper_bound(&self) -> u64 {
        self.incumbent.upper_bound(self.kind)
    }

    fn usual_jobs(&self) -> usize {
        self.shop.table().rows()
    }

    fn offer(&mut self, jobs: &[JobId], orders: &[Vec<usize>]) {
        assert!(jobs.iter().map(|job| job.index()).eq(0..self.usual_jobs()), "a job is lost");
        anytime::search::Incumbent::merge(self.incumbent, &self.shop.incumbent(orders, u64::MAX));
    }

    fn polisher(&self, _: &[JobId]) -> Box<dyn Polish> {
        Box::new(self.shop.clone().repair(self.kind))
    }
}
