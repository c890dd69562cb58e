//! Bidirectional branch and bound for a line with rules.
//!
//! It is the tree of `search/bidirectional.rs` on the recurrence of the line. A node fixes the first
//! and the last jobs. A child's bound is the largest sum, over the machines, of the time at which
//! the front leaves, the holds and the least setups of the unscheduled jobs, and the tail of the back.

use std::cmp::Reverse;

use anytime::search::Arrange;
use anytime::search::{Branch, DepthFirstStack, Meter};

use super::offer;
use super::setup_bound::SetupBound;
use crate::kernel::Side;
use crate::line::{Ends, Passage, ScaledLine};
use crate::params::line_tree as params;
use crate::search::ScheduleKind::Permutation;
use crate::search::tree::{TreeSearch, TreeSettings, share_by_progress};
use crate::search::{Incumbent, ScheduleKind, Statistics};

#[derive(Clone, Debug)]
pub(crate) struct LineTree {
    /// The node at each depth, of which those below the stack's are stale.
    nodes: Vec<Node>,
    stack: DepthFirstStack<Side, usize>,
    order: Vec<usize>,
    /// All rows; with release dates, the latest first.
    rows: Vec<usize>,
    has_releases: bool,
    /// The depth at which each row was last scheduled. It still is where that node took it.
    depths: Vec<usize>,
    /// Scratch: the unscheduled rows, and the bounds of their two children.
    unscheduled: Vec<usize>,
    bounds: Vec<[u64; 2]>,
    setups: SetupBound,
    has_started: bool,
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// The row that it added to its parent.
    row: Option<usize>,
    /// The number of jobs at the front.
    front: usize,
    /// When the front leaves each machine.
    free: Vec<u64>,
    /// The holds of the unscheduled jobs.
    loads: Vec<u64>,
    tails: Vec<u64>,
    /// The end that the release dates at the back force.
    forced: u64,
}

impl TreeSearch for LineTree {
    type Instance = ScaledLine;
    const KIND: ScheduleKind = Permutation;
    const SETTINGS: TreeSettings = params::SETTINGS;

    fn new(line: &ScaledLine) -> Self {
        let Ends { heads, tails } = line.ends();
        let mut rows = Vec::from_iter(0..line.rows());
        rows.arrange_by_key(|&row| Reverse(line.release(row)));
        Self {
            nodes: vec![Node { free: heads, loads: line.loads(), tails, ..Node::default() }],
            stack: DepthFirstStack::default(),
            order: vec![0; line.rows()],
            rows,
            has_releases: line.has_releases(),
            depths: vec![0; line.rows()],
            unscheduled: Vec::new(),
            bounds: Vec::new(),
            setups: SetupBound::default(),
            has_started: false,
        }
    }

    fn least_bytes(line: &ScaledLine) -> usize {
        (line.rows() + 1) * (params::BYTES_PER_JOB + params::BYTES_PER_OPERATION * line.machines())
    }

    fn share(progress: f64, statistics: &Statistics) -> f64 {
        share_by_progress(Permutation, progress, statistics)
    }

    fn probing_share(_: &Statistics) -> f64 {
        params::PROBING_SHARE
    }

    fn run(
        &mut self,
        line: &ScaledLine,
        limit: u64,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let mut upper_bound = limit.min(incumbent.upper_bound(Permutation));
        if !std::mem::replace(&mut self.has_started, true) {
            meter.spend(self.expand(line, upper_bound));
        }
        while meter.running()
            && let Some((side, row)) = self.stack.next(upper_bound)
        {
            self.branch(line, side, row);
            if self.stack.depth() < line.rows() {
                meter.spend(self.expand(line, upper_bound));
            } else {
                offer(incumbent, &self.order, line.makespan(&self.order));
                meter.spend(2 * line.table().ticks().len() as u64);
                upper_bound = upper_bound.min(incumbent.upper_bound(Permutation));
            }
        }
    }

    fn is_done(&self) -> bool {
        self.has_started && self.stack.depth() == 0
    }

    fn split(&mut self) -> Self {
        let stack = self.stack.split();
        Self { stack, has_started: true, ..self.clone() }
    }

    fn share_left(&self) -> f64 {
        if self.has_started { self.stack.share_left() } else { 1.0 }
    }

    fn bytes(&self) -> usize {
        let per_job =
            params::BYTES_PER_JOB + params::BYTES_PER_OPERATION * self.nodes[0].free.len();
        (self.order.len() + 1) * per_job + self.stack.bytes()
    }
}

impl LineTree {
    /// The last job at the front of the node at a depth, and the first at its back.
    fn inner_jobs(&self, depth: usize) -> [Option<usize>; 2] {
        let front = self.nodes[depth].front;
        [front.wrapping_sub(1), self.order.len() - (depth - front)]
            .map(|place| self.order.get(place).copied())
    }

    /// Makes the child of the deepest node on the stack.
    fn branch(&mut self, line: &ScaledLine, side: Side, row: usize) {
        let depth = self.stack.depth();
        let [previous, next] = self.inner_jobs(depth - 1);
        if self.nodes.len() == depth {
            self.nodes.push(Node::default());
        }
        let [node, child] = &mut self.nodes[depth - 1..=depth] else { unreachable!("two nodes") };
        (child.row, child.front, child.forced) = (Some(row), node.front, node.forced);
        child.free.clone_from(&node.free);
        child.tails.clone_from(&node.tails);
        child.loads.clear();
        child.loads.extend(node.loads.iter().zip(line.holds(row)).map(|(load, hold)| load - hold));
        self.depths[row] = depth;
        if side == Side::Front {
            line.append(&mut child.free, previous, row);
            self.order[node.front] = row;
            child.front += 1;
        } else {
            line.prepend(&mut child.tails, row, next);
            self.order[node.front + line.rows() - depth] = row;
            child.forced = child.forced.max(line.release(row) + child.tails[0]);
        }
    }

    /// Puts the children of the newest node on the stack, and returns the work.
    fn expand(&mut self, line: &ScaledLine, upper_bound: u64) -> u64 {
        let (depth, machines) = (self.stack.depth(), line.machines());
        let [previous, next] = self.inner_jobs(depth);
        let Self { nodes, depths, unscheduled, setups, .. } = self;
        let is_scheduled = |row: usize| depths[row] <= depth && nodes[depths[row]].row == Some(row);
        unscheduled.clear();
        unscheduled.extend(self.rows.iter().filter(|&&row| !is_scheduled(row)));
        let (node, left) = (&nodes[depth], unscheduled.len());
        let mut work = params::node_work(line.rows(), left, machines);
        if line.has_setups() && (2..=params::MOST_JOBS_TO_PRICE).contains(&left) {
            setups.compute(line, previous, unscheduled, next);
            work += params::pricing_work(left, machines);
        } else {
            setups.clear(left, machines);
        }
        let released = self.has_releases.then(|| line.completions(unscheduled.iter().copied()));
        let ends = released.iter().flatten().zip(&node.tails).map(|(done, tail)| done + tail);
        let forced = ends.fold(node.forced, u64::max);

        // A child's subtree grows faster than its slack, so it counts by the square of that.
        let mut front_excess = 0.0;
        self.bounds.clear();
        for (index, &row) in unscheduled.iter().enumerate() {
            let (job, [mut front, mut back]) = (line.job(row), [forced; 2]);
            let entering = line.setups_between(previous, Some(row));
            job.forward(
                |machine| node.free[machine] + entering[machine],
                |machine, _, leave| {
                    let others = node.loads[machine] - job.holds[machine]
                        + setups.rest(machine, left, index);
                    front = front.max(leave + others + node.tails[machine]);
                },
            );
            let leaving = line.setups_between(Some(row), next);
            job.backward(
                |machine| leaving[machine] + node.tails[machine],
                |machine, tail| {
                    let done = node.free[machine]
                        + node.loads[machine]
                        + setups.rest(machine, index, left);
                    let done =
                        released.as_ref().map_or(done, |released| done.max(released[machine]));
                    back = back.max(done - job.holds[machine] + tail);
                    back = back.max(if machine == 0 { job.release + tail } else { 0 });
                },
            );
            let [front_slack, back_slack] =
                [front, back].map(|bound| upper_bound.saturating_sub(bound) as f64);
            front_excess += front_slack * front_slack - back_slack * back_slack;
            self.bounds.push([front, back]);
        }
        let (side, mark) =
            (if front_excess <= 0.0 { Side::Front } else { Side::Back }, self.stack.mark());
        for (bounds, &row) in self.bounds.iter().zip(&*unscheduled) {
            if bounds[side as usize] < upper_bound {
                self.stack.add(Branch { bound: bounds[side as usize], choice: row });
            }
        }
        self.stack.open(side, mark);
        work
    }
}
