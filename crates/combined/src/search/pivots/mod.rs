//! Pivot search: a best-first branch and bound on the long jobs, for both kinds of schedule.
//!
//! Where some jobs are far longer than the rest, as on any real network, the machines wait for them
//! wherever they stand. The role bound does not see that. A node here fixes the order of a few long
//! jobs, its *pivots*. On each machine, every other job of the path then lies in a *slot* before,
//! between or after them. A linear relaxation chooses the path and the slots together, and bounds
//! the makespan by the longest *chain* of operations through the pivots.
//!
//! Where machines may differ in job order, a job can change its slot on the way down the line. If it
//! passes a pivot, the pivot waits for it, and the chains count that too. `docs/bounds.md` has the
//! proofs. The bound is this project's own; with one pivot on two machines it is the critical job of
//! Johnson (1954).
//!
//! | File | Its job |
//! |---|---|
//! | [`node`] | The decisions of a node, and the part of the network that they leave |
//! | [`job_table`] | The times of its jobs, and the machines that share an order |
//! | [`chains`] | The chains, and the longest for given loads |
//! | [`pricing`], [`routing`] | Each job's cheapest slots under a mix of chains, and the cheapest path |
//! | [`relaxation`] | The best mix, by column generation |
//! | [`fixing`] | Deletes the arcs and slots that a mix rules out |
//! | [`forcing`] | Deletes the arcs that a required job rules out |
//! | [`candidates`], [`branching`] | What to branch on, and the children of each choice |
//! | [`rounding`] | Makes a plan of a relaxation's solution |
//! | [`worker`] | Strong branching on one thread |

mod branching;
mod candidates;
mod chains;
mod fixing;
mod forcing;
mod job_table;
mod node;
mod pricing;
mod queue;
mod relaxation;
mod rounding;
mod routing;
mod worker;

use anytime::search::{Arrange, Task};
use fastrand::Rng;

use self::node::Node;
use self::queue::Queue;
use self::worker::Worker;
use super::{Demand, Incumbent, JobSet, Round, Search};
use crate::params::pivots as params;
use crate::scaled::JobId;

#[derive(Default)]
pub(super) struct PivotSearch {
    /// The open nodes that no worker has.
    open: Queue,
    /// Empty until the search starts.
    workers: Vec<Worker>,
    /// The makespan of the incumbent when it last ran. It has dropped no plan below that.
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

impl PivotSearch {
    pub(super) fn new(memory: usize) -> Self {
        Self { memory, ..Self::default() }
    }

    fn has_started(&self) -> bool {
        !self.workers.is_empty()
    }

    /// No open plan is below this.
    fn lower_bound(&self) -> u64 {
        let bounds = self.workers.iter().map(Worker::lower_bound).chain([self.open.lower_bound()]);
        bounds.fold(self.upper_bound, u64::min)
    }

    /// Whether its bound is the best known, or rises at a rate that would soon make it so.
    fn is_promising(&self, best_known: u64) -> bool {
        let long_ago =
            self.history.iter().rfind(|milestone| params::TREND_SPAN * milestone.work <= self.work);
        let now = self.lower_bound();
        let earlier = long_ago.map_or(0, |milestone| milestone.lower_bound);
        now.saturating_add(now.saturating_sub(earlier).saturating_mul(params::TREND_REACH))
            >= best_known
    }

    /// The workers that the memory has room for, beside the open nodes.
    fn room_for_workers(&self, round: &Round<'_>) -> usize {
        let each = Worker::bytes(&round.reduced.graph, round.kind);
        self.memory.saturating_sub(self.open.bytes()) / each
    }
}

impl Search for PivotSearch {
    fn demand(&self, round: &Round<'_>) -> Demand {
        let share = if !self.can_prove(round) {
            0.0
        } else if !self.has_started() {
            let wait = params::WORK_BEFORE_START
                + params::SHORTEST_PATHS_BEFORE_START * round.reduced.graph.tree_work();
            if round.work >= wait { params::SHARE } else { 0.0 }
        } else if params::TREND_SPAN * self.improved_at > self.work {
            // Its rounding has lately found the best plan.
            params::IMPROVING_SHARE
        } else if !self.is_promising(round.lower_bound) {
            if params::LEAST_WORK_DIVISOR * self.work < round.work { params::SHARE } else { 0.0 }
        } else if round.is_stagnating && !round.is_behind {
            params::LEADING_SHARE
        } else {
            params::SHARE
        };
        let busy = self.workers.iter().filter(|worker| worker.is_busy()).count();
        let most_threads = (busy + self.open.len()).max(1).min(self.room_for_workers(round));
        Demand { share, most_threads }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        threads: usize,
        _: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        if !self.has_started() {
            self.open.push(Node::root(round.instance, round.reduced));
        }
        self.upper_bound = round.upper_bound;
        self.workers.resize_with(self.workers.len().max(threads), Worker::default);
        // A worker keeps the node that it is branching on, so those with the lowest go first.
        self.workers.arrange_by_key(|worker| (!worker.is_busy(), worker.lower_bound()));
        let workers = &mut self.workers[..threads];
        let dealt = std::iter::from_fn(|| self.open.pop()).take(params::NODES_PER_THREAD * threads);
        for (turn, node) in dealt.enumerate() {
            workers[threads - 1 - turn % threads].open.push(node);
        }
        let task = |worker: &'a mut Worker| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| {
                worker.run(round.instance, round.kind, incumbent, meter)
            })
        };
        workers.iter_mut().map(task).collect()
    }

    fn conclude(&mut self, work: u64) -> u64 {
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

    fn jobs_in_play(&self, upper_bound: u64) -> Option<JobSet> {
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

    fn can_prove(&self, round: &Round<'_>) -> bool {
        let has_nodes = !self.open.is_empty() || self.workers.iter().any(Worker::is_busy);
        let can_start = round.has_all_plans() && round.instance.machines() <= params::MOST_MACHINES;
        self.room_for_workers(round) > 0 && if self.has_started() { has_nodes } else { can_start }
    }
}
