//! The exact search for the least largest total under caps.
//!
//! It first tunes the Lagrangian bound and deletes the arcs that it rules out, and then closes the
//! gap by label setting (as Dumitrescu and Boland, 2003, do for one cap). The label search runs in
//! passes with a growing beam. The narrow ones find good paths at little cost, which spares the wide
//! ones most of their labels.
//!
//! A pass looks at all paths below some threshold. Each is either reached, dominated, bounded out,
//! or begins with a label that the beam left open. So the least open bound, or else the threshold,
//! is a lower bound, and a pass that leaves nothing open below the best path proves it optimal.

use anytime::Stop;
use anytime::search::Meter;

use super::pass::Pass;
use crate::graph::{Digraph, Direction, ShortestPathTree};
use crate::lagrangian::{BestPath, Relaxation};
use crate::params::{exact as params, work};

/// An exact search that proceeds in steps.
///
/// The first steps tune the multipliers and delete arcs. Each later one sets labels on more arcs,
/// with more multipliers and a wider beam than the one before, until one leaves no label open.
pub struct ExactSearch {
    /// The arcs that a better path could use.
    pub(crate) graph: Digraph,
    pub(crate) relaxation: Relaxation,
    pub(crate) best: BestPath,
    passes: u32,
}

impl ExactSearch {
    /// A search for a path that is better than `best`, from a relaxation that may already have
    /// worked on this graph.
    pub fn new(graph: Digraph, relaxation: Relaxation, best: BestPath) -> Self {
        assert_eq!(graph.weight_count(), relaxation.factors().len());
        Self { graph, relaxation, best, passes: 0 }
    }

    /// The best path so far, and the bound.
    pub fn best(&self) -> &BestPath {
        &self.best
    }

    /// Takes the next step. The first finds a path, caps aside, whatever the meter says.
    ///
    /// Returns false where memory does not allow the search to go on.
    pub fn step(&mut self, meter: &mut Meter<'_>) -> bool {
        if self.graph.weight_count() == 1 {
            self.solve_one_weight(meter);
            return true;
        }
        let mut fits = true;
        if self.relaxation.is_tuned() {
            fits = self.pass(meter);
        } else {
            self.relaxation.step(&self.graph, &mut self.best, meter);
        }
        if !self.best.is_proved()
            && meter.limits().halt().is_none()
            && let Some(smaller) =
                self.relaxation.reduce(&self.graph, self.best.upper_bound, |_| false)
        {
            meter.spend(work::COPY_ARC * smaller.arc_count() as u64);
            self.graph = smaller;
        }
        fits
    }

    /// With one weight, Dijkstra's algorithm settles the matter exactly.
    fn solve_one_weight(&mut self, meter: &mut Meter<'_>) {
        let graph = &self.graph;
        meter.spend(graph.tree_work());
        let tree = ShortestPathTree::from_list(graph, Direction::Forward, graph.all_weights());
        if let Some(path) = tree.path(graph) {
            self.best.offer(graph, self.relaxation.goal(), &path);
        }
        self.best.raise_lower_bound(u64::MAX);
    }

    /// Returns false where memory ran out.
    fn pass(&mut self, meter: &mut Meter<'_>) -> bool {
        let Self { relaxation, best, .. } = self;
        let growth = params::GROWTH.saturating_pow(self.passes);
        let path_length = best.path.as_ref().map_or(0, Vec::len);
        let first_arcs = params::FIRST_ARCS + params::FIRST_PATHS * path_length;
        let reach = relaxation.threshold_for(first_arcs.saturating_mul(growth as usize));
        let threshold = reach.max(best.lower_bound).saturating_add(1).min(best.upper_bound);
        let graph = self.graph.restrict(|arc| relaxation.bound_through(arc) < threshold);
        meter.spend(work::COPY_ARC * graph.arc_count() as u64);

        let mut pass = Pass { graph: &graph, relaxation, best, threshold, epsilon: None };
        match pass.run(&graph, self.passes, params::FIRST_BEAM.saturating_mul(growth), meter) {
            Ok(ending) => {
                // A pass that the meter cut short is taken again.
                self.passes += u32::from(meter.running());
                !ending.is_out_of_memory
            }
            Err(stop) => stop != Stop::Memory,
        }
    }
}
