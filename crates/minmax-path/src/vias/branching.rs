//! The best-first branch and bound on the copies that a path may visit.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use anytime::Stop;
use anytime::search::Limits;

use super::Layers;
use super::copies::Copies;
use super::penalties::Penalties;
use crate::graph::{ArcId, Digraph};
use crate::lagrangian::Goal;
use crate::params::{labels::GROWTH_RESERVE, memory, vias as params, work};

/// What one objective knows about the walks of a layered graph.
pub(crate) trait Walks {
    /// Paths with a value of this many ticks or more are of no use.
    fn upper_bound(&self) -> u64;
    /// Takes a simple path.
    fn offer(&mut self, graph: &Digraph, path: &[ArcId]);
    /// Searches a graph for the best walk that is of use.
    fn best_walk(&mut self, graph: &Digraph, limits: &Limits) -> BestWalk;
}

/// What a search for the best walk found.
pub(crate) struct BestWalk {
    pub(crate) arcs: Option<Vec<ArcId>>,
    /// It holds for every walk that is of use.
    pub(crate) lower_bound: u64,
    /// The limit that ended the search before it was sure of the best.
    pub(crate) stop: Option<Stop>,
}

/// A search that proceeds in steps, each on the open branch with the least bound.
pub(crate) struct Branching<'a> {
    layers: &'a Layers,
    /// A Pareto front has no goal, and so no bounds: its search is depth first.
    goal: Option<Goal>,
    open: BTreeMap<Turn, Branch>,
    /// How many branches were opened, and how many of them were split.
    opened: u64,
    splits: u64,
    /// The bytes of the open branches and of their graphs.
    bytes: usize,
}

/// The branch with the least bound goes first, and among equal ones the latest.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    bound: u64,
    opened: Reverse<u64>,
}

/// Some arcs of a graph that several branches share.
struct Branch {
    shared: Rc<Digraph>,
    is_kept: Vec<bool>,
    penalties: Option<Penalties>,
}

impl Branch {
    fn bytes(&self) -> usize {
        let penalties = self.penalties.as_ref().map_or(0, Penalties::bytes);
        GROWTH_RESERVE * size_of::<Self>() + self.is_kept.len() + penalties
    }
}

/// The branch whose turn it is.
struct Current {
    shared: Rc<Digraph>,
    /// Its own graph, and for each arc of that the arc of the shared one.
    graph: Digraph,
    arcs: Vec<ArcId>,
    bound: u64,
    penalties: Option<Penalties>,
}

impl<'a> Branching<'a> {
    /// `graph` is derived from that of the layers.
    pub(crate) fn new(graph: &Digraph, layers: &'a Layers, goal: Option<Goal>) -> Self {
        let is_kept = graph.arcs().map(|arc| graph.is_usable(arc)).collect();
        let penalties = goal.as_ref().map(Penalties::new);
        let root = Branch { shared: Rc::new(graph.clone()), is_kept, penalties };
        let bytes = root.bytes() + graph.bytes();
        let mut open = BTreeMap::new();
        open.insert(Turn::default(), root);
        Self { layers, goal, open, opened: 0, splits: 0, bytes }
    }

    /// No simple path that is of use has a value below this; `None` where none is left.
    pub(crate) fn lower_bound(&self, walks: &dyn Walks) -> Option<u64> {
        self.open.keys().next().map(|turn| turn.bound).filter(|&bound| bound < walks.upper_bound())
    }

    /// Works on one branch. The error is the limit that does not let the search go on.
    pub(crate) fn step(&mut self, walks: &mut dyn Walks, limits: &Limits) -> Result<(), Stop> {
        let is_first = self.opened == 0;
        let Some(mut current) = self.take_next(limits) else { return Ok(()) };
        let result = self.work_on(&mut current, is_first, walks, limits);
        self.release(current.shared);
        result?;
        if self.bytes > limits.memory_limit() / memory::PARTS_PER_BRANCHES {
            return Err(Stop::Memory);
        }
        limits.stop().map_or(Ok(()), Err)
    }

    fn take_next(&mut self, limits: &Limits) -> Option<Current> {
        let (Turn { bound, .. }, branch) = self.open.pop_first()?;
        self.bytes -= branch.bytes();
        let Branch { mut shared, is_kept, penalties } = branch;
        let mut arcs: Vec<ArcId> = shared.arcs().filter(|&arc| is_kept[arc]).collect();
        let graph = shared.subgraph(&arcs);
        limits.charge(work::BRANCH + is_kept.len() as u64 + 2 * work::COPY_ARC * arcs.len() as u64);
        if arcs.len() * params::WORTH_A_GRAPH < is_kept.len() {
            self.release(std::mem::replace(&mut shared, Rc::new(graph.clone())));
            self.bytes += graph.bytes();
            arcs = graph.arcs().collect();
        }
        Some(Current { shared, graph, arcs, bound, penalties })
    }

    fn release(&mut self, shared: Rc<Digraph>) {
        self.bytes -= Rc::into_inner(shared).map_or(0, |graph| graph.bytes());
    }

    /// Raises the bound of a branch and deletes its arcs for as long as that pays, and then splits it.
    fn work_on(
        &mut self,
        current: &mut Current,
        is_first: bool,
        walks: &mut dyn Walks,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let graph = &current.graph.clone();
        let copies = Copies::new(graph, self.layers);
        let mut is_kept = vec![true; graph.arc_count()];
        if let Some((goal, penalties)) = self.goal.as_ref().zip(current.penalties.as_mut()) {
            // The first path deletes most arcs, so rounds wait for it, though not for ever.
            let lacks_path = walks.upper_bound() == u64::MAX && self.splits < params::QUICK_SPLITS;
            let rounds = if is_first || lacks_path { 0 } else { params::ROUNDS };
            let bounds =
                penalties.tighten(&copies, goal, rounds, walks, &mut limits.meter(u64::MAX));
            let (upper_bound, earlier) = (walks.upper_bound(), current.bound);
            current.bound = earlier.max(bounds.of_all);
            if current.bound >= upper_bound {
                return Ok(());
            }
            is_kept = bounds.through.iter().map(|&bound| bound < upper_bound).collect();
            let gain = (current.bound - earlier) as f64 / (upper_bound - earlier) as f64;
            if gain >= params::LEAST_GAIN || limits.stop().is_some() {
                self.reopen(current, current.penalties.clone(), |arc| is_kept[arc]);
                return Ok(());
            }
        }

        let BestWalk { arcs, lower_bound, stop } =
            best_walk(graph, &|arc| is_kept[arc], walks, limits);
        current.bound = current.bound.max(lower_bound);
        let parts = arcs.as_ref().and_then(|walk| copies.split(walk));
        if let (Some(path), None) = (&arcs, &parts) {
            walks.offer(graph, path);
        }
        if let Some(stop) = stop {
            self.reopen(current, current.penalties.clone(), |arc| is_kept[arc]);
            return Err(stop);
        }
        let Some((walk, parts)) = arcs.zip(parts) else { return Ok(()) };

        // A dive by the exact search keeps the caps, which one by the multipliers may not.
        self.splits += 1;
        if self.goal.is_some() && self.splits.is_power_of_two() && !parts.is_empty() {
            let among = &mut |is_open: &[bool]| {
                let keep = |arc| is_kept[arc] && is_open[graph.head(arc)];
                limits.stop().is_none().then(|| best_walk(graph, &keep, walks, limits).arcs)?
            };
            copies.dive(&walk, among).iter().for_each(|path| walks.offer(graph, path));
        }
        for is_open in parts {
            let penalties = current.penalties.as_ref().map(Penalties::inherited);
            self.reopen(current, penalties, |arc| is_kept[arc] && is_open[graph.head(arc)]);
        }
        Ok(())
    }

    /// Opens a branch with the arcs of the current one that `keep` accepts.
    fn reopen(
        &mut self,
        current: &Current,
        penalties: Option<Penalties>,
        keep: impl Fn(ArcId) -> bool,
    ) {
        let mut is_kept = vec![false; current.shared.arc_count()];
        current.graph.arcs().for_each(|arc| is_kept[current.arcs[arc]] = keep(arc));
        let branch = Branch { shared: Rc::clone(&current.shared), is_kept, penalties };
        self.bytes += branch.bytes();
        self.opened += 1;
        self.open.insert(Turn { bound: current.bound, opened: Reverse(self.opened) }, branch);
    }
}

/// The best walk on the arcs that `keep` accepts.
fn best_walk(
    graph: &Digraph,
    keep: &dyn Fn(ArcId) -> bool,
    walks: &mut dyn Walks,
    limits: &Limits,
) -> BestWalk {
    let kept: Vec<ArcId> = graph.arcs().filter(|&arc| keep(arc)).collect();
    limits.charge(work::COPY_ARC * kept.len() as u64);
    let mut found = walks.best_walk(&graph.subgraph(&kept), limits);
    found.arcs.iter_mut().flatten().for_each(|arc| *arc = kept[*arc]);
    found
}
