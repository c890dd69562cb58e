//! The Lagrangian bound, and the deletion of the arcs that it rules out.

use anytime::engine::Meter;

use super::Best;
use crate::graph::{Digraph, Direction, Tree};
use crate::relax::{Ascent, Goal, Ruler, ceil, nth_smallest};

/// From this many arcs, two shortest path trees are worth two threads.
pub(super) const PARALLEL_ARCS: usize = 20_000;
/// The most times that the whole graph is measured.
const MEASUREMENTS: u32 = 7;

/// Tunes the multipliers in steps, and bounds the paths through each arc.
#[derive(Clone, Debug)]
pub struct Relaxation {
    pub(super) goal: Goal,
    pub(super) ascent: Ascent,
    pub(super) through: Vec<f64>,
    measurements: u32,
}

impl Relaxation {
    /// Starts from equal multipliers.
    pub fn new(goal: Goal) -> Self {
        Self { ascent: Ascent::new(&goal), goal, through: Vec::new(), measurements: 0 }
    }

    /// Starts from these multipliers.
    pub fn from_multipliers(goal: Goal, multipliers: Vec<f64>) -> Self {
        Self { ascent: Ascent::from_multipliers(&goal, multipliers), ..Self::new(goal) }
    }

    /// The best multipliers so far.
    pub fn multipliers(&self) -> &[f64] {
        self.ascent.multipliers()
    }

    /// For each arc, a lower bound on the paths through it. The first step fills it in.
    pub fn through(&self) -> &[f64] {
        &self.through
    }

    /// Whether further steps would gain next to nothing.
    pub fn is_tuned(&self) -> bool {
        self.measurements >= MEASUREMENTS
    }

    /// Improves the multipliers and measures the graph with them, which raises the bound and gives
    /// paths. The first step only measures, and does so whatever the meter says.
    pub fn step(&mut self, graph: &Digraph, best: &mut Best, meter: &mut Meter<'_>) {
        let mut expected = f64::INFINITY;
        if self.measurements > 0 {
            expected = self.climb(graph, best, meter);
            if !meter.running() {
                return;
            }
        }
        self.measure(graph, best, meter);
        let tolerance =
            if best.path.is_some() { 0.02 * (best.value - best.lower) as f64 } else { 0.0 };
        let as_expected = expected <= best.lower as f64 + tolerance;
        self.measurements = if as_expected { MEASUREMENTS } else { self.measurements + 1 };
    }

    /// The graph without the arcs that no path below `ceiling` can use, but with those that `spare`
    /// accepts; `None` where too few would go to be worth a copy. Later steps must get that graph.
    pub fn shrink(
        &mut self,
        graph: &Digraph,
        ceiling: u64,
        spare: impl Fn(u32) -> bool,
    ) -> Option<Digraph> {
        let keep = |arc: u32| {
            (ceil(self.through[arc as usize]) < ceiling || spare(arc)) && graph.is_usable(arc)
        };
        let kept: Vec<f64> =
            graph.arcs().filter(|&arc| keep(arc)).map(|arc| self.through[arc as usize]).collect();
        if 4 * kept.len() >= 3 * graph.arc_count() {
            return None;
        }
        let smaller = graph.restrict(keep);
        self.through = kept;
        Some(smaller)
    }

    fn measure(&mut self, graph: &Digraph, best: &mut Best, meter: &mut Meter<'_>) {
        let ruler = Ruler::new(&self.goal, self.multipliers(), 2 * graph.vertex_count());
        let lengths: Vec<f64> = graph.arcs().map(|arc| ruler.length(graph.weights(arc))).collect();
        let grow = |direction| Tree::grow(graph, direction, |arc| lengths[arc as usize]);
        let (from, to) = if graph.arc_count() >= PARALLEL_ARCS {
            meter.budget().join(|| grow(Direction::Forward), || grow(Direction::Backward))
        } else {
            (grow(Direction::Forward), grow(Direction::Backward))
        };
        meter.spend(2 * graph.tree_work());
        if let Some(path) = from.path(graph) {
            best.offer(graph, &self.goal, &path);
            self.ascent.add(graph.totals(path));
        }
        best.raise(ceil(ruler.constant + from.distance[graph.target() as usize]));
        let through = |arc| {
            let around =
                from.distance[graph.tail(arc) as usize] + to.distance[graph.head(arc) as usize];
            ruler.constant + (around + lengths[arc as usize])
        };
        self.through = graph.arcs().map(through).collect();
    }

    /// Improves the multipliers on the most promising arcs alone, which is far quicker than on all.
    /// Returns the bound that they are expected to give.
    fn climb(&mut self, graph: &Digraph, best: &mut Best, meter: &mut Meter<'_>) -> f64 {
        let Self { goal, ascent, through, .. } = self;
        let length = best.path.as_ref().map_or(0, Vec::len);
        let size = (graph.arc_count() / 40).max(2 * length * (1 + goal.width())).max(200);
        let limit = nth_smallest(through, size).min(best.value as f64);
        let core = graph.restrict(|arc| through[arc as usize] <= limit);
        ascent.climb(best.value, meter, |ruler, meter| {
            meter.spend(core.tree_work());
            let tree = Tree::grow(&core, Direction::Forward, |arc| ruler.length(core.weights(arc)));
            let path = tree.path(&core)?;
            best.offer(&core, goal, &path);
            Some(core.totals(path))
        })
    }
}
