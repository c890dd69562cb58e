//! The open nodes between two rounds, and their dealing to the workers.

use anytime::search::Arrange;
use shop_model::scaled::{MachineGroups, ScheduleKind};

use crate::network::Subnetwork;
use crate::node::Node;
use crate::queue::Queue;
use crate::{Choice, JobId, Worker, params};

/// The state of one search. In each round it [deals](Self::deal) nodes to some workers, which then
/// [run](Worker::run) side by side, and it [concludes](Self::conclude) from what they leave.
#[derive(Default)]
pub struct Tree {
    /// The open nodes that no worker has.
    open: Queue,
    workers: Vec<Worker>,
    has_started: bool,
    /// The upper bound when it last ran. It has dropped no plan below that.
    upper_bound: u64,
    work: u64,
    /// Its work when its rounding last improved the incumbent.
    improved_at: u64,
    /// Each lower bound that it has reached, with the work until then.
    history: Vec<Milestone>,
    memory: usize,
}

struct Milestone {
    work: u64,
    lower_bound: u64,
}

/// How the portfolio that runs the search is doing.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    /// The best lower bound of all its searches.
    pub lower_bound: u64,
    /// The work of all its searches so far.
    pub work: u64,
    /// Whether the last improvement of the best plan lies far back.
    pub is_stagnating: bool,
    /// Whether another search leads in the lower bound.
    pub is_behind: bool,
}

impl Tree {
    /// A search that may take `memory` bytes. It allocates nothing until it starts.
    pub fn new(memory: usize) -> Self {
        Self { memory, ..Self::default() }
    }

    /// Whether [`start`](Self::start) was called.
    pub fn has_started(&self) -> bool {
        self.has_started
    }

    /// Opens the root. `load_shares` has a guess at how much each machine's load counts.
    pub fn start(
        &mut self,
        choice: &Choice,
        kind: ScheduleKind,
        load_shares: &[f64],
        upper_bound: u64,
    ) {
        let groups = MachineGroups::new(load_shares.len(), kind).count();
        self.open.push(Node::root(Subnetwork::new(choice, upper_bound), groups, load_shares));
        (self.has_started, self.upper_bound) = (true, upper_bound);
    }

    /// No open plan is below this.
    pub fn lower_bound(&self) -> u64 {
        let bounds = self.workers.iter().map(Worker::lower_bound).chain([self.open.lower_bound()]);
        bounds.fold(self.upper_bound, u64::min)
    }

    /// The threads that it has nodes for, and memory, where a worker takes so many [bytes](Worker::bytes).
    pub fn most_threads(&self, worker_bytes: usize) -> usize {
        let busy = self.workers.iter().filter(|worker| worker.is_busy()).count();
        let nodes = if self.has_started { busy + self.open.len() } else { 1 };
        nodes.min(self.memory.saturating_sub(self.open.bytes()) / worker_bytes)
    }

    /// The share of the next round that it asks for, beside a heuristic that has 1. It goes by what it has
    /// gained lately, on the plan and on the bound.
    pub fn share(&self, standing: Standing) -> f64 {
        if !self.has_started {
            params::SHARE
        } else if params::TREND_SPAN * self.improved_at > self.work {
            params::IMPROVING_SHARE
        } else if self.projected_bound(params::TREND_REACH) < standing.lower_bound {
            if params::LEAST_WORK_DIVISOR * self.work < standing.work { params::SHARE } else { 0.0 }
        } else if standing.is_stagnating
            && (!standing.is_behind || self.projected_bound(1) > standing.lower_bound)
        {
            params::LEADING_SHARE
        } else {
            params::SHARE
        }
    }

    /// The bound that it would reach if its latest rise were repeated so many times.
    fn projected_bound(&self, rises: u64) -> u64 {
        let long_ago =
            self.history.iter().rfind(|milestone| params::TREND_SPAN * milestone.work <= self.work);
        let now = self.lower_bound();
        let earlier = long_ago.map_or(0, |milestone| milestone.lower_bound);
        now.saturating_add(now.saturating_sub(earlier).saturating_mul(rises))
    }

    /// Deals the best nodes to so many workers, which are to look below `upper_bound`.
    pub fn deal(&mut self, upper_bound: u64, threads: usize) -> &mut [Worker] {
        self.upper_bound = upper_bound;
        self.workers.resize_with(self.workers.len().max(threads), Worker::default);
        // A worker keeps the node that it is branching on, so those with the lowest go first.
        self.workers.arrange_by_key(|worker| (!worker.is_busy(), worker.lower_bound()));
        let workers = &mut self.workers[..threads];
        let dealt = std::iter::from_fn(|| self.open.pop()).take(params::NODES_PER_THREAD * threads);
        for (turn, node) in dealt.enumerate() {
            workers[threads - 1 - turn % threads].open.push(node);
        }
        workers
    }

    /// Ends a round in which the workers did `work`. Returns a bound: no plan is below both that and the
    /// best that is known.
    pub fn conclude(&mut self, work: u64) -> u64 {
        for worker in &mut self.workers {
            self.open.append(&mut worker.open);
            if worker.take_improvement() {
                self.improved_at = self.work + work;
            }
        }
        self.work += work;
        let lower_bound = self.lower_bound();
        if self.history.last().is_none_or(|last| last.lower_bound < lower_bound) {
            self.history.push(Milestone { work: self.work, lower_bound });
        }
        lower_bound
    }

    /// The jobs that a plan below `upper_bound` may have, in rising order, where it knows that.
    pub fn jobs_in_play(&self, upper_bound: u64) -> Option<Vec<JobId>> {
        if !self.has_started() || self.workers.iter().any(Worker::has_given_up) {
            return None;
        }
        let mut is_in_play = Vec::new();
        let nodes = self.open.nodes().chain(self.workers.iter().filter_map(Worker::node));
        for node in nodes.filter(|node| node.lower_bound() < upper_bound) {
            for job in &node.network.jobs {
                is_in_play.resize(is_in_play.len().max(job.index() + 1), false);
                is_in_play[job.index()] = true;
            }
        }
        Some((0..is_in_play.len()).filter(|&job| is_in_play[job]).map(JobId::new).collect())
    }
}
