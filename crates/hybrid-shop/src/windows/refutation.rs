//! Failure-directed search for one target (Vilím, Laborie and Shaw, 2015).
//!
//! A *split* asks whether a task starts by some time. Each of its two branches is rated by how soon it
//! has failed before, and the split that fails soonest comes first. The search restarts as the ratings
//! improve, and keeps what it has refuted as *nogoods*.

use anytime::search::Meter;
use shop_model::general::GeneralShop;

use super::relaxation::{Relaxation, Window};
use crate::Incumbent;
use crate::params::windows as params;

pub(super) enum Outcome {
    /// No schedule reaches the target.
    Refuted,
    /// The incumbent now does.
    Reached,
    /// The relaxation reaches it and the shop may not, or the memory is used up.
    Undecidable,
    Paused,
}

struct Split {
    task: usize,
    time: i32,
    /// For the early and the late branch: a mean of its outcomes, where 0 is failure, and their number.
    ratings: [f32; 2],
    trials: [u32; 2],
}

/// One branch of a split.
#[derive(Clone, Copy)]
struct Decision {
    split: usize,
    is_late: bool,
}

/// A node from the root down, with the branch that is being searched.
struct Node {
    windows: Vec<Window>,
    decision: Decision,
    /// Whether the other branch has been refuted.
    is_second: bool,
}

pub(super) struct Refutation {
    relaxation: Relaxation,
    target: u128,
    root: Vec<Window>,
    splits: Vec<Split>,
    /// Sets of decisions that no schedule within the target has all of.
    nogoods: Vec<Vec<Decision>>,
    nodes: Vec<Node>,
    /// The mean outcome of a branch at each depth, against which the outcomes are measured.
    mean_outcomes: Vec<f32>,
    nodes_per_restart: f64,
    nodes_left: u64,
    /// The bytes that the nogoods and the nodes may still take.
    memory: usize,
}

impl Refutation {
    pub(super) fn new(shop: &GeneralShop, target: u128, memory: usize) -> Self {
        let (relaxation, root) = Relaxation::new(shop, target);
        Self {
            relaxation,
            target,
            memory: memory
                .saturating_sub(2 * params::MOST_SPLITS * size_of::<Split>() * root.len()),
            root,
            splits: Vec::new(),
            nogoods: Vec::new(),
            nodes: Vec::new(),
            mean_outcomes: Vec::new(),
            nodes_per_restart: params::FIRST_NODES,
            nodes_left: 0,
        }
    }

    /// Goes on with a lower target, for which all that it has learnt still holds.
    pub(super) fn lower_target(&mut self, shop: &GeneralShop, target: u128) {
        if target < self.target {
            self.restart();
            self.target = target;
            self.relaxation.set_deadlines(shop, target, &mut self.root);
        }
    }

    pub(super) fn run(
        &mut self,
        shop: &GeneralShop,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> Outcome {
        while meter.spend(100 + (self.splits.len() + 4 * self.nogoods.len()) as u64) {
            if self.nodes_left == 0 {
                self.restart();
                self.nodes_left = self.nodes_per_restart as u64;
                self.nodes_per_restart *= params::NODE_GROWTH;
            }
            self.nodes_left -= 1;
            let Some(windows) = self.take_branch(shop, meter) else {
                if self.backtrack() {
                    continue;
                }
                return Outcome::Refuted;
            };
            if self.memory <= self.nodes.len() * size_of_val(&windows[..]) {
                return Outcome::Undecidable;
            }
            if self.best_split(&windows).is_none() {
                meter.spend(crate::first::first_come_work(shop));
                if incumbent.offer(shop, &self.relaxation.sequence(shop, &windows)).value
                    <= self.target
                {
                    return Outcome::Reached;
                }
                self.add_splits(&windows);
            }
            let Some(decision) = self.best_split(&windows) else { return Outcome::Undecidable };
            self.nodes.push(Node { windows, decision, is_second: false });
        }
        Outcome::Paused
    }

    /// The windows below the branch of the last node, or at the root; `None` where they fail.
    fn take_branch(&mut self, shop: &GeneralShop, meter: &mut Meter<'_>) -> Option<Vec<Window>> {
        let Some(node) = self.nodes.last() else {
            let mut root = self.root.clone();
            (0..root.len()).for_each(|task| self.relaxation.touch(task));
            self.propagate(shop, &mut root, meter).then_some(())?;
            self.root.clone_from(&root);
            return Some(root);
        };
        let (mut windows, decision, before) =
            (node.windows.clone(), node.decision, width(&node.windows));
        apply(&self.splits, decision, &mut windows, &mut self.relaxation);
        let holds = self.propagate(shop, &mut windows, meter);
        // A branch that does not fail is the better the more it has narrowed the windows.
        let narrowed = (0..3).fold(width(&windows) / before, |share, _| share * share);
        self.rate(decision, if holds { 1.0 + narrowed } else { 0.0 });
        holds.then_some(windows)
    }

    fn rate(&mut self, Decision { split, is_late }: Decision, outcome: f32) {
        let depth = self.nodes.len();
        self.mean_outcomes.resize(self.mean_outcomes.len().max(depth + 1), 1.0);
        let mean = &mut self.mean_outcomes[depth];
        *mean += 0.01 * (outcome - *mean);
        let (Split { ratings, trials, .. }, side) = (&mut self.splits[split], usize::from(is_late));
        trials[side] += 1;
        let rate = params::LEARNING_RATE.max(1.0 / (trials[side] + 1) as f32);
        ratings[side] += rate * (outcome / mean.max(0.1) - ratings[side]);
    }

    /// Narrows the windows by the relaxation and the nogoods. Returns whether they still hold.
    fn propagate(
        &mut self,
        shop: &GeneralShop,
        windows: &mut [Window],
        meter: &mut Meter<'_>,
    ) -> bool {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            if !self.relaxation.narrow(shop, windows, meter) {
                return false;
            }
            for nogood in &self.nogoods {
                let side = |decision: &Decision| self.splits[decision.split].side(windows);
                let mut untrue =
                    nogood.iter().rev().filter(|decision| side(decision) != Some(decision.is_late));
                let Some(&last) = untrue.next() else { return false };
                if side(&last).is_none() && untrue.next().is_none() {
                    apply(
                        &self.splits,
                        Decision { is_late: !last.is_late, ..last },
                        windows,
                        &mut self.relaxation,
                    );
                    has_changed = true;
                }
            }
        }
        true
    }

    /// Turns to the deepest branch that has not been tried. Returns whether there is one.
    fn backtrack(&mut self) -> bool {
        while self.nodes.pop_if(|node| node.is_second).is_some() {}
        let Some(node) = self.nodes.last_mut() else { return false };
        (node.decision.is_late, node.is_second) = (!node.decision.is_late, true);
        true
    }

    /// Goes back to the root. Each branch that was refuted becomes a nogood, together with the first
    /// branches above it. The second branches above it follow from the earlier nogoods.
    fn restart(&mut self) {
        let mut above = Vec::new();
        for Node { decision, is_second, .. } in self.nodes.drain(..) {
            if is_second {
                let nogood =
                    [&above[..], &[Decision { is_late: !decision.is_late, ..decision }]].concat();
                self.memory = self.memory.saturating_sub(64 + size_of_val(&nogood[..]));
                self.nogoods.push(nogood);
            } else {
                above.push(decision);
            }
        }
    }

    /// The branch with the lower rating of the open split with the lowest.
    fn best_split(&self, windows: &[Window]) -> Option<Decision> {
        let (mut best, mut least) = (None, f32::INFINITY);
        for (number, split @ Split { ratings: [early, late], .. }) in self.splits.iter().enumerate()
        {
            if early + late < least && split.side(windows).is_none() {
                (best, least) =
                    (Some(Decision { split: number, is_late: late < early }), early + late);
            }
        }
        best
    }

    /// Spreads the first splits evenly over the windows, and later halves each window that is left.
    fn add_splits(&mut self, windows: &[Window]) {
        let most = if self.splits.is_empty() { params::SPLITS } else { 1 };
        if self.splits.len() >= params::MOST_SPLITS * windows.len() {
            return;
        }
        for (task, &Window { earliest, latest }) in windows.iter().enumerate() {
            let (times, count) = (i64::from(latest - earliest + 1), (latest - earliest).min(most));
            let time = |place: i32| {
                earliest + (times * i64::from(place) / i64::from(count + 1)) as i32 - 1
            };
            self.splits.extend((1..=count).map(|place| Split {
                task,
                time: time(place),
                ratings: [1.0; 2],
                trials: [0; 2],
            }));
        }
    }
}

impl Split {
    /// Whether its task starts after its time, if the windows say.
    #[inline]
    fn side(&self, windows: &[Window]) -> Option<bool> {
        let Window { earliest, latest } = windows[self.task];
        (earliest > self.time || latest <= self.time).then_some(earliest > self.time)
    }
}

fn apply(
    splits: &[Split],
    decision: Decision,
    windows: &mut [Window],
    relaxation: &mut Relaxation,
) {
    let Split { task, time, .. } = splits[decision.split];
    match decision.is_late {
        true => windows[task].earliest = time + 1,
        false => windows[task].latest = time,
    }
    relaxation.touch(task);
}

fn width(windows: &[Window]) -> f32 {
    windows
        .iter()
        .map(|window| i64::from(window.latest) - i64::from(window.earliest) + 1)
        .sum::<i64>() as f32
}
