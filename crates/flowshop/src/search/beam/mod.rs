//! Iterative beam search for permutation schedules (Libralesso, Focke, Secardin and Jost, 2022).
//!
//! A pass goes down a tree level by level, and keeps only the most promising nodes of each. Every
//! pass is wider than the one before. A pass that never had to drop a node for want of width has
//! seen every permutation below the upper bound, and so is a proof.
//!
//! This file drives the passes. The tree and its guide are a [`BeamTree`]: there is one for plain
//! times here, and one for lines with rules.

mod guide;
mod plain;

use anytime::search::{Beam, Link, Meter, Task};
use fastrand::Rng;

pub(super) use self::plain::PlainTree;
use super::ScheduleKind::Permutation;
use super::{Demand, Incumbent, Instance, Profile, Round, Search, Statistics};
use crate::Algorithm;
use crate::params::beam as settings;

/// The states of a beam's nodes, and the kernel that expands them.
pub(super) trait BeamTree<I>: Send {
    const MEMORY_PERCENT: u32;
    /// After so many passes without a better schedule, it no longer counts as improving.
    const MOST_PASSES_IN_VAIN: u32;

    /// The bytes that it takes whatever the width.
    fn fixed_bytes(times: &I) -> usize;
    /// The bytes that it takes for each node of the width.
    fn bytes_per_node(times: &I) -> usize;
    /// Its part of the work of the two permutation heuristics. Iterated greedy gets the rest.
    fn share(round: &Round<'_, I>) -> f64;
    /// The tree for the thread of this number.
    fn new(times: &I, number: usize, seeds: &mut Rng) -> Self;
    /// Goes back to the root for another pass, and returns the width that it wants.
    fn start(&mut self, times: &I, upper_bound: u64, meter: &mut Meter<'_>) -> usize;
    /// Does a part of what must be done before the first node and returns its work, if any is left.
    fn prepare(&mut self, _times: &I) -> Option<u64> {
        None
    }
    /// Offers the promising children of a node to the beam, and returns the work.
    fn expand(&mut self, times: &I, beam: &mut Beam, node: usize, upper_bound: u64) -> u64;
    /// Makes the states of the next level, and returns the work.
    fn descend(&mut self, times: &I, beam: &Beam, links: &mut [Link]) -> u64;
    /// Offers the best order of a pass that has ended, and learns from it for the next.
    fn finish(
        &mut self,
        round: &Round<'_, I>,
        beam: &Beam,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    );
}

/// One series of passes for each thread.
pub(super) struct BeamSearch<T> {
    runs: Vec<Run<T>>,
    memory: usize,
    fixed_bytes: usize,
    node_bytes: usize,
}

impl<I: Instance, T: BeamTree<I>> Search<I> for BeamSearch<T> {
    fn profile() -> Profile {
        let memory_percent = T::MEMORY_PERCENT;
        Profile { algorithm: Algorithm::BeamSearch, kind: Permutation, memory_percent }
    }

    fn new(times: &I, memory: usize) -> Self {
        let node_bytes = T::bytes_per_node(times) + Beam::bytes_per_node(times.jobs());
        Self { runs: Vec::new(), memory, fixed_bytes: T::fixed_bytes(times), node_bytes }
    }

    fn demand(&self, round: &Round<'_, I>) -> Demand {
        let most_threads = self.memory / (self.fixed_bytes + self.node_bytes);
        Demand { share: T::share(round), most_threads }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a, I>,
        threads: usize,
        seeds: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        while self.runs.len() < threads {
            let tree = T::new(round.times, self.runs.len(), seeds);
            self.runs.push(Run { tree, beam: None, passes_in_vain: 0, has_proved: false });
        }
        let bytes = (self.memory / round.most_threads).saturating_sub(self.fixed_bytes);
        let most_width = (bytes / self.node_bytes).clamp(1, settings::MOST_WIDTH);
        let task = |run: &'a mut Run<T>| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| run.advance(round, most_width, incumbent, meter))
        };
        self.runs.iter_mut().take(threads).map(task).collect()
    }

    fn conclude(&mut self, upper_bound: u64, statistics: &mut Statistics) -> u64 {
        statistics.beam_is_improving =
            self.runs.iter().any(|run| run.passes_in_vain < T::MOST_PASSES_IN_VAIN);
        if self.runs.iter().any(|run| run.has_proved) { upper_bound } else { 0 }
    }
}

/// Passes of growing width.
struct Run<T> {
    tree: T,
    /// The pass that is under way.
    beam: Option<Beam>,
    /// The passes since one last beat the incumbent.
    passes_in_vain: u32,
    has_proved: bool,
}

impl<T> Run<T> {
    /// Runs passes until one is a proof, the incumbent reaches the bound, or the meter runs out.
    fn advance<I: Instance>(
        &mut self,
        round: Round<'_, I>,
        most_width: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) where
        T: BeamTree<I>,
    {
        let (tree, times) = (&mut self.tree, round.times);
        while !self.has_proved && incumbent.upper_bound(Permutation) > round.lower_bound {
            let upper_bound = incumbent.upper_bound(Permutation);
            let beam = self.beam.get_or_insert_with(|| {
                Beam::new(tree.start(times, upper_bound, meter).min(most_width))
            });
            while meter.running() && beam.depth() < times.jobs() && beam.nodes() > 0 {
                meter.spend(tree.prepare(times).unwrap_or_else(|| match beam.next_node() {
                    Some(node) => tree.expand(times, beam, node, upper_bound),
                    None => beam.descend(|beam, links| tree.descend(times, beam, links)),
                }));
            }
            if !meter.running() {
                return;
            }
            let before = incumbent.makespan(Permutation);
            tree.finish(&round, beam, incumbent, meter);
            let has_improved = incumbent.makespan(Permutation) < before;
            self.passes_in_vain = if has_improved { 0 } else { self.passes_in_vain + 1 };
            self.has_proved = beam.is_complete();
            self.beam = None;
        }
    }
}
