//! One thread's part of the pivot search: strong branching on the best of its nodes.
//!
//! For each candidate in turn it solves the relaxations of the children, and keeps the candidate
//! that leaves the least to search. It can pause after any iteration of a relaxation.

use std::sync::Arc;

use anytime::search::Meter;
use ordered_float::OrderedFloat;
use shop_model::scaled::{MachineGroups, ScheduleKind};

use crate::branching::{Branching, Question, children};
use crate::candidates::candidates;
use crate::chains::Grid;
use crate::fixing::fix;
use crate::forcing::Forcing;
use crate::job_table::JobTable;
use crate::node::{MOST_PIVOTS, Node, Usage};
use crate::params;
use crate::queue::Queue;
use crate::relaxation::{Progress, Relaxation, Workspace};
use crate::rounding::Rounding;
use crate::{Host, JobId};

/// One thread's part of the search.
#[derive(Default)]
pub struct Worker {
    /// The nodes that it was dealt for this round, and their descendants.
    pub(crate) open: Queue,
    expansion: Option<Expansion>,
    /// The least bound of the nodes that have too many pivots to be split any further.
    given_up: Option<u64>,
    workspace: Workspace,
    /// The work that the rounding is owed.
    rounding_credit: i64,
    rounding: Option<Rounding>,
    rounding_iterations: usize,
    has_improved: bool,
}

/// A node that is being branched on.
struct Expansion {
    parent: Node,
    table: JobTable,
    /// The branchings that are still to be tried, the next last.
    untried: Vec<Branching>,
    /// The children of the branching at hand that are still to be solved, the next last.
    unsolved: Vec<Node>,
    solving: Option<Relaxation>,
    /// It is made when the first branching needs it.
    forcing: Option<Forcing>,
    /// That branching's children so far, and those of the best branching before it.
    trial: Outcome,
    best: Option<Outcome>,
}

/// The children that a branching leaves open.
#[derive(Default)]
struct Outcome {
    open: Vec<Relaxation>,
    /// An estimate of their trees' sizes together, where the parent's is 1.
    size: f64,
}

impl Worker {
    /// Roughly the bytes of a worker on so many arcs and vertices: the tables of prices, and the children
    /// of one node.
    pub fn bytes(arcs: usize, vertices: usize, machines: usize, kind: ScheduleKind) -> usize {
        let groups = MachineGroups::new(machines, kind).count();
        let slots = params::TYPICAL_PIVOTS;
        let tables = size_of::<f64>() * (16 + 3 * machines + 3 * groups * slots);
        let children = groups * slots * slots * (2 + 4 * groups) / 2;
        params::LEAST_WORKER_BYTES + arcs * (tables + children) + 128 * vertices
    }

    /// The node that it is branching on, between two rounds.
    pub(crate) fn node(&self) -> Option<&Node> {
        self.expansion.as_ref().map(|expansion| &expansion.parent)
    }

    /// Whether it has dropped a node that it could not split.
    pub(crate) fn has_given_up(&self) -> bool {
        self.given_up.is_some()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.expansion.is_some()
    }

    /// No plan of its nodes has a makespan below this.
    pub(crate) fn lower_bound(&self) -> u64 {
        let expanding = self.expansion.as_ref().map(|expansion| expansion.parent.lower_bound());
        expanding.into_iter().chain(self.given_up).fold(self.open.lower_bound(), u64::min)
    }

    /// Works until it has no node left, or the meter says to pause.
    pub fn run(&mut self, host: &mut dyn Host, meter: &mut Meter<'_>) {
        let rounding_share = params::rounding_share(host.usual_jobs());
        while meter.running() {
            let (upper_bound, before) = (host.upper_bound(), meter.used());
            if let Some(rounding) = &mut self.rounding {
                if rounding.offer(host) {
                    self.has_improved = true;
                } else if !rounding.iterate(upper_bound, self.rounding_iterations, meter) {
                    self.rounding = None;
                }
                self.rounding_credit -= (meter.used() - before) as i64;
                self.rounding_iterations += 1;
            } else if let Some(expansion) = &mut self.expansion {
                let chosen = expansion.advance(upper_bound, &mut self.workspace, meter);
                self.rounding_credit += ((meter.used() - before) as f64 * rounding_share) as i64;
                if let Some(chosen) = chosen {
                    self.start_rounding(host, &chosen, meter);
                    let Expansion { table, .. } = self.expansion.take().expect("it is under way");
                    self.open_children(chosen, &table, upper_bound, meter);
                }
            } else if let Some(node) = self.open.pop() {
                if node.lower_bound() < upper_bound {
                    self.start(host, node, meter);
                }
            } else {
                return;
            }
        }
    }

    fn start(&mut self, host: &mut dyn Host, mut node: Node, meter: &mut Meter<'_>) {
        let table = JobTable::new(host, &node.network);
        meter.spend(table.work());
        let Some(mut untried) = node.candidates.take() else {
            // The root has no relaxation yet. It is solved as its own only child.
            self.expansion = Some(Expansion::new(node.clone(), table, Vec::new(), vec![node]));
            return;
        };
        if untried.is_empty() {
            let longest = (0..node.jobs())
                .filter(|&job| !node.is_pivot(job))
                .max_by_key(|&job| OrderedFloat(table.totals[job]));
            untried.push(match (node.unplaced_group(), longest) {
                (Some(_), _) => {
                    let job = node.pivots[node.pivots.len() - 1];
                    Branching { job, question: Question::RestOfPivot }
                }
                (None, Some(job)) if node.pivots.len() < MOST_PIVOTS => {
                    Branching { job, question: Question::Pivot }
                }
                (None, Some(_)) => {
                    self.given_up = Some(node.lower_bound().min(self.given_up.unwrap_or(u64::MAX)));
                    return;
                }
                (None, None) => return offer_only_plan(host, &node, &table),
            });
        }
        untried.reverse();
        let first = untried.pop().expect("there is a branching");
        let expansion = self.expansion.insert(Expansion::new(node, table, untried, Vec::new()));
        expansion.try_branching(first, host.upper_bound(), &mut self.workspace, meter);
    }

    /// Starts to make a plan of the child with the lowest bound, if the rounding is owed the work.
    fn start_rounding(&mut self, host: &dyn Host, children: &Outcome, meter: &mut Meter<'_>) {
        let whole = children.open.iter().filter(|child| child.node.unplaced_group().is_none());
        if self.rounding_credit > 0
            && let Some(child) = whole.min_by_key(|child| OrderedFloat(child.node.bound))
        {
            let before = meter.used();
            self.rounding = Rounding::new(host, &child.node, &child.layouts, meter);
            self.rounding_credit -= (meter.used() - before) as i64;
        }
    }

    /// Whether its rounding has improved the incumbent since the last call.
    pub(crate) fn take_improvement(&mut self) -> bool {
        std::mem::take(&mut self.has_improved)
    }

    fn open_children(
        &mut self,
        chosen: Outcome,
        table: &JobTable,
        upper_bound: u64,
        meter: &mut Meter<'_>,
    ) {
        for Relaxation { mut node, layouts, best_mix, .. } in chosen.open {
            node.candidates = Some(candidates(Grid::new(&node, table), &layouts));
            let work_per_visit = 30 * (table.machines + layouts.len());
            meter.spend((2000 + layouts[0].visits.len() * work_per_visit) as u64);
            if let Some(node) = fix(node, table, &best_mix, upper_bound, &mut self.workspace, meter)
            {
                self.open.push(node);
            }
        }
    }
}

impl Expansion {
    fn new(parent: Node, table: JobTable, untried: Vec<Branching>, unsolved: Vec<Node>) -> Self {
        let trial = Outcome::default();
        Self { parent, table, untried, unsolved, solving: None, forcing: None, trial, best: None }
    }

    /// Makes the children of a branching, with less of the network for those that newly require its job.
    fn try_branching(
        &mut self,
        branching: Branching,
        upper_bound: u64,
        workspace: &mut Workspace,
        meter: &mut Meter<'_>,
    ) {
        let (parent, job) = (&self.parent, branching.job);
        self.unsolved = children(parent, branching);
        if parent.decisions[job].usage != Usage::Optional {
            return;
        }
        if self.forcing.is_none() {
            self.forcing = Forcing::new(parent, &self.table, upper_bound, workspace, meter);
        }
        if let Some(forcing) = &self.forcing
            && let Some(network) = forcing.through(&parent.network, job, workspace, meter)
        {
            let is_requiring = |child: &&mut Node| child.decisions[job].usage == Usage::Required;
            let requiring = self.unsolved.iter_mut().filter(is_requiring);
            requiring.for_each(|child| child.network = Arc::clone(&network));
        }
    }

    /// Takes one small step. Returns the children of the best branching once it is known.
    fn advance(
        &mut self,
        upper_bound: u64,
        workspace: &mut Workspace,
        meter: &mut Meter<'_>,
    ) -> Option<Outcome> {
        if self.parent.lower_bound() >= upper_bound {
            return Some(Outcome::default());
        }
        if let Some(relaxation) = &mut self.solving {
            let progress = relaxation.iterate(&self.table, upper_bound, workspace, meter);
            if let Some(solved) = self.solving.take_if(|_| progress != Progress::Unfinished)
                && progress == Progress::Solved
            {
                self.trial.size += self.tree_size(&solved.node, upper_bound);
                self.trial.open.push(solved);
            }
            return None;
        }
        let is_beaten = self.best.as_ref().is_some_and(|best| best.size <= self.trial.size);
        if !is_beaten && let Some(child) = self.unsolved.pop() {
            meter.spend((800 + child.slots.len()) as u64);
            self.solving = Some(Relaxation::new(child, &self.table));
            return None;
        }

        let trial = std::mem::take(&mut self.trial);
        if !is_beaten {
            self.best = Some(trial);
        }
        let is_good_enough =
            self.best.as_ref().is_some_and(|best| best.size < params::GOOD_TREE_SIZE);
        match self.untried.pop().filter(|_| !is_good_enough) {
            Some(branching) => {
                self.try_branching(branching, upper_bound, workspace, meter);
                None
            }
            None => self.best.take(),
        }
    }

    /// An estimate of the size of a child's tree, where the parent's is 1: a power of the share of
    /// the gap that is left.
    fn tree_size(&self, child: &Node, upper_bound: u64) -> f64 {
        // A bound within one tick of the upper bound is a proof.
        let gap =
            |node: &Node| (upper_bound as f64 - 1.0 - node.bound).max(0.0) + params::LEAST_GAP;
        let left = gap(child) / gap(&self.parent);
        params::tree_size(left, child.groups())
    }
}

/// Offers the one plan of a node all of whose jobs are pivots, or a better one that leaves some of them out.
fn offer_only_plan(host: &mut dyn Host, node: &Node, table: &JobTable) {
    let network = &*node.network;
    let Some(path) = network.shortest_path() else { return };
    let order_on = |machine| {
        let jobs =
            node.orders[table.groups.of(machine)].iter().map(|pivot| node.pivots[pivot.index()]);
        jobs.filter_map(|job| path.iter().position(|&on_path| on_path == job)).collect()
    };
    let orders: Vec<Vec<usize>> = (0..table.machines).map(order_on).collect();
    let jobs: Vec<JobId> = path.iter().map(|&job| network.jobs[job]).collect();
    if host.admits(&jobs) {
        host.offer(&jobs, &orders);
    }
}
