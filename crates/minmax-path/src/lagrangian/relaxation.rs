//! The Lagrangian bound on a graph, and the deletion of the arcs that it rules out.
//!
//! Under any multipliers, a path through the arc (u, v) is no shorter than the distance to u, the
//! arc, and the distance from v together. Where that bound reaches the best known value, no better
//! path uses the arc (Beasley and Christofides, 1989). On most networks few arcs are left.

use anytime::search::Meter;
use ordered_float::OrderedFloat;

use super::{BestPath, CuttingPlanes, Goal, Multipliers, whole_bound};
use crate::graph::{AnyLength, ArcId, Digraph, Direction, ShortestPathTree, shortest_path};
use crate::params::{PARALLEL_ARCS, relaxation as params};

/// Tunes the multipliers in steps, and bounds the paths through each arc.
#[derive(Clone, Debug)]
pub struct Relaxation {
    goal: Goal,
    cutting_planes: CuttingPlanes,
    /// For each arc, a lower bound on the paths through it.
    arc_bounds: Vec<f64>,
    steps_left: u32,
}

impl Relaxation {
    /// Starts from equal factors on the totals that count.
    pub fn new(goal: Goal) -> Self {
        let factors = goal.even_factors();
        Self::from_factors(goal, factors)
    }

    /// Starts from these factors, one for each weight.
    pub fn from_factors(goal: Goal, factors: Vec<f64>) -> Self {
        let cutting_planes = CuttingPlanes::new(&goal, factors);
        Self { goal, cutting_planes, arc_bounds: Vec::new(), steps_left: params::STEPS }
    }

    pub(crate) fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The factors of the best multipliers so far.
    pub fn factors(&self) -> &[f64] {
        self.cutting_planes.factors()
    }

    /// The size of each weight.
    pub(crate) fn scales(&self) -> &[f64] {
        self.cutting_planes.scales()
    }

    /// No path through this arc has a lower value. It is known from the first step on.
    pub fn bound_through(&self, arc: ArcId) -> u64 {
        whole_bound(self.arc_bounds[arc])
    }

    /// The highest value that at most `count` arcs have a bound below; `u64::MAX` where the graph
    /// has no more arcs than that.
    pub fn threshold_for(&self, count: usize) -> u64 {
        whole_bound(self.arc_bound_of_rank(count))
    }

    /// Whether further steps would gain next to nothing.
    pub fn is_tuned(&self) -> bool {
        self.steps_left == 0
    }

    /// Improves the multipliers and applies them to the graph, which raises the bound and gives
    /// paths. The first step only applies them, and does so whatever the meter says.
    pub fn step(&mut self, graph: &Digraph, best: &mut BestPath, meter: &mut Meter<'_>) {
        let mut expected = f64::INFINITY;
        if self.steps_left < params::STEPS {
            assert_eq!(self.arc_bounds.len(), graph.arc_count(), "another graph");
            expected = self.tune_on_core(graph, best, meter);
            if !meter.running() {
                return;
            }
        }
        self.bound_arcs(graph, best, meter);
        let gap = if best.path.is_some() { best.upper_bound - best.lower_bound } else { 0 };
        let is_as_expected = expected <= best.lower_bound as f64 + params::TOLERANCE * gap as f64;
        self.steps_left = if is_as_expected { 0 } else { self.steps_left.saturating_sub(1) };
    }

    /// The graph without the arcs that no path below `upper_bound` can use, but with those that
    /// `spare` accepts; `None` where too few would go to be worth a copy. Later steps must get
    /// that graph.
    pub fn reduce(
        &mut self,
        graph: &Digraph,
        upper_bound: u64,
        spare: impl Fn(ArcId) -> bool,
    ) -> Option<Digraph> {
        let is_needed = |arc| self.bound_through(arc) < upper_bound || spare(arc);
        let kept: Vec<ArcId> =
            graph.arcs().filter(|&arc| is_needed(arc) && graph.is_usable(arc)).collect();
        if kept.len() as f64 >= params::WORTH_A_COPY * graph.arc_count() as f64 {
            return None;
        }
        self.arc_bounds = kept.iter().map(|&arc| self.arc_bounds[arc]).collect();
        Some(graph.subgraph(&kept))
    }

    /// Finds the shortest paths from the source and to the target under the best multipliers.
    fn bound_arcs(&mut self, graph: &Digraph, best: &mut BestPath, meter: &mut Meter<'_>) {
        let multipliers = Multipliers::new(&self.goal, self.factors(), 2 * graph.vertex_count());
        let mut lengths: Vec<f64> =
            graph.arcs().map(|arc| multipliers.length(graph.weights(arc))).collect();
        let tree = |direction| ShortestPathTree::from_list(graph, direction, &lengths);
        let (from_source, to_target) = if graph.arc_count() >= PARALLEL_ARCS {
            meter.limits().join(|| tree(Direction::Forward), || tree(Direction::Backward))
        } else {
            (tree(Direction::Forward), tree(Direction::Backward))
        };
        meter.spend(2 * graph.tree_work());
        if let Some(path) = from_source.path(graph) {
            best.offer(graph, &self.goal, &path);
            self.cutting_planes.add_cut(graph.totals(path));
        }
        let shortest = from_source.distance[graph.target()];
        best.raise_lower_bound(whole_bound(multipliers.constant + shortest));
        for (arc, length) in graph.arcs().zip(&mut lengths) {
            let rest = from_source.distance[graph.tail(arc)] + to_target.distance[graph.head(arc)];
            *length = multipliers.constant + (rest + *length);
        }
        self.arc_bounds = lengths;
    }

    /// Improves the multipliers on the arcs with the lowest bounds alone, which is far quicker than
    /// on all. Returns the bound that they are expected to give.
    fn tune_on_core(&mut self, graph: &Digraph, best: &mut BestPath, meter: &mut Meter<'_>) -> f64 {
        let path_length = best.path.as_ref().map_or(0, Vec::len);
        let size = (graph.arc_count() / params::ARCS_PER_CORE_ARC)
            .max(params::CORE_PATHS_PER_WEIGHT * (1 + self.goal.weight_count()) * path_length)
            .max(params::LEAST_CORE);
        let limit = self.arc_bound_of_rank(size).min(best.upper_bound as f64);
        let core = graph.restrict(|arc| self.arc_bounds[arc] <= limit);
        self.cutting_planes.improve(best.upper_bound, meter, &mut |multipliers, meter| {
            meter.spend(core.tree_work());
            let length: AnyLength<'_> = &|arc| multipliers.length(core.weights(arc));
            let path = shortest_path(&core, length).arcs?;
            best.offer(&core, &self.goal, &path);
            Some(core.totals(path))
        })
    }

    /// The bound with `rank` others before it in sorted order; infinity where there are too few.
    fn arc_bound_of_rank(&self, rank: usize) -> f64 {
        if rank >= self.arc_bounds.len() {
            return f64::INFINITY;
        }
        *self.arc_bounds.clone().select_nth_unstable_by_key(rank, |&bound| OrderedFloat(bound)).1
    }
}
