//! The Lagrangian bound, and the deletion of the arcs that it rules out.

use anytime::engine::Meter;

use super::Best;
use crate::graph::{Digraph, Direction, Tree};
use crate::relax::{Ascent, Goal, Ruler, ceil, nth_smallest};

/// From this many arcs, two shortest path trees are worth two threads.
pub(super) const PARALLEL_ARCS: usize = 20_000;

/// Measures the graph with the best multipliers so far, which raises the bound and gives a path.
///
/// Returns for each arc a lower bound on the paths through it.
pub(super) fn measure(
    graph: &Digraph,
    goal: &Goal,
    ascent: &mut Ascent,
    best: &mut Best,
    meter: &mut Meter<'_>,
) -> Vec<f64> {
    let ruler = Ruler::new(goal, ascent.multipliers(), 2 * graph.vertex_count());
    let lengths: Vec<f64> = graph.arcs().map(|arc| ruler.length(graph.weights(arc))).collect();
    let grow = |direction| Tree::grow(graph, direction, |arc| lengths[arc as usize]);
    let (from, to) = if graph.arc_count() >= PARALLEL_ARCS {
        meter.budget().join(|| grow(Direction::Forward), || grow(Direction::Backward))
    } else {
        (grow(Direction::Forward), grow(Direction::Backward))
    };
    meter.spend(2 * graph.tree_work());
    if let Some(path) = from.path(graph) {
        best.offer(graph, goal, &path);
        ascent.add(graph.totals(path));
    }
    best.raise(ceil(ruler.constant + from.distance[graph.target() as usize]));
    let through = |arc| {
        let around =
            from.distance[graph.tail(arc) as usize] + to.distance[graph.head(arc) as usize];
        ruler.constant + (around + lengths[arc as usize])
    };
    graph.arcs().map(through).collect()
}

/// The arcs whose bound is below `ceiling`.
pub(super) fn survivors(graph: &Digraph, through: &[f64], ceiling: u64) -> Digraph {
    graph.restrict(|arc| ceil(through[arc as usize]) < ceiling)
}

/// Improves the multipliers on the most promising arcs alone, which is far quicker than on all.
///
/// Returns the bound that they are expected to give.
pub(super) fn climb(
    graph: &Digraph,
    through: &[f64],
    goal: &Goal,
    ascent: &mut Ascent,
    best: &mut Best,
    meter: &mut Meter<'_>,
) -> f64 {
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

/// With one weight, Dijkstra's algorithm settles the matter exactly.
pub(super) fn settle_one_weight(
    graph: &Digraph,
    goal: &Goal,
    best: &mut Best,
    meter: &mut Meter<'_>,
) {
    meter.spend(graph.tree_work());
    if let Some(path) =
        Tree::grow(graph, Direction::Forward, |arc| graph.weights(arc)[0]).path(graph)
    {
        best.offer(graph, goal, &path);
    }
    best.raise(u64::MAX);
}
