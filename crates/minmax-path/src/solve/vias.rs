//! The search for paths through vias, on the true weights.

use anytime::Stop;
use anytime::search::{Limits, Meter};
use foldhash::{HashMap, HashSet};
use path_graph::compact::Trip;
use ticks::{BigTime, Table};

use super::front::{self, Paths, TrueFront};
use super::incumbent::{Criteria, Incumbent};
use super::one_value::{Aim, Ending, Solver};
use crate::Objective;
use crate::graph::{ArcId, Digraph, VertexId};
use crate::labels::is_nowhere_larger;
use crate::numbers::{ScaledGraph, Ticks, TrueWeights};
use crate::params::{negotiation::MOST_FIRST_TREES, work};
use crate::pareto::FrontMemory;
use crate::vias::{BestWalk, Branching, Layers, Negotiation, Walks};

/// The layers of a trip, with ticks in which a walk fits.
pub(super) struct Layered {
    layers: Layers,
    scaled: ScaledGraph,
}

/// Improves the incumbent until it is proved optimal, or there is no path, or a limit is met. It also
/// returns the layers, if it has made them.
pub(super) fn best_path(
    incumbent: &mut Incumbent<'_>,
    aim: Aim,
    limits: &Limits,
) -> (Ending, Option<Layered>) {
    let (weights, graph) = (incumbent.weights, &incumbent.weights.trip.graph);
    let without_layers = |stop| (Ending { stop, rounding: None }, None);
    let Some(stops) = stops(weights.trip) else { return without_layers(None) };
    // The negotiation goes first, for a part of the work that the first dive may take.
    let (mut negotiation, legs) = (Negotiation::new(graph, &stops), stops.len() as u64 - 1);
    let quota = legs.min(MOST_FIRST_TREES) * legs * graph.tree_work();
    incumbent.negotiate(&mut negotiation, &mut limits.meter(quota));
    let layers = Layers::new(graph, &stops, &mut limits.meter(u64::MAX));
    let Ok(Some(layers)) = layers else {
        if matches!(layers, Err(Stop::Memory)) {
            incumbent.negotiate(&mut negotiation, &mut limits.meter(u64::MAX));
        }
        return without_layers(layers.err());
    };

    // The searches count on no path having more ticks than a table, and a walk repeats rows.
    let mut scaled = ScaledGraph::as_prepared(&layers.graph, weights.table());
    if weights.table().ticks().iter().sum::<u64>() > Table::MAX_TOTAL / legs {
        scaled = scaled.rescaled(weights, &|_| true, Ticks::Shared, limits);
    }
    let ending = Solver::new(incumbent, aim, limits).through(&layers, negotiation).run(&scaled);
    (ending, Some(Layered { layers, scaled }))
}

/// Finds the front. Where a limit stops the search, no path of the result dominates another.
pub(super) fn front(weights: &TrueWeights<'_>, memory: FrontMemory, limits: &Limits) -> TrueFront {
    // The path of the least sum is on the front, and one search shows whether there is any.
    let criteria = Criteria::new(Objective::Sum, &weights.trip.caps);
    let (mut least_sum, mut paths) = (Incumbent::new(weights, &criteria), Paths::new());
    let (Ending { mut stop, .. }, layered) = best_path(&mut least_sum, Aim::Subproblem, limits);
    paths.extend(least_sum.path.map(|path| (path.totals, path.origins)));
    let Some(Layered { layers, scaled }) = &layered else {
        return TrueFront { paths, stop, rounding: None };
    };

    let mut walks = FrontWalks { layers, scaled, weights, memory, paths };
    let mut branching = Branching::new(&scaled.graph, layers, None);
    while stop.is_none() && !walks.paths.is_empty() && branching.lower_bound(&walks).is_some() {
        stop = branching.step(&mut walks, limits).err();
    }
    TrueFront { paths: walks.paths, stop, rounding: stop.and(scaled.rounding) }
}

/// The source, the vias and the target as vertices of the graph. The result is `None` where no arc
/// enters a via, or a vertex comes twice.
fn stops(trip: &Trip) -> Option<Vec<VertexId>> {
    let (graph, mut seen) = (&trip.graph, HashSet::default());
    let mut vertices: HashMap<_, _> = trip.vias().iter().map(|&via| (via, None)).collect();
    for vertex in graph.vertices() {
        if let Some(&(arc, _)) = graph.entering(vertex).first()
            && let Some(via) = vertices.get_mut(&trip.step(graph.origin(arc)).to)
        {
            *via = Some(vertex);
        }
    }
    let vias = trip.vias().iter().map(|via| vertices[via]);
    let stops = [Some(graph.source())].into_iter().chain(vias).chain([Some(graph.target())]);
    stops.map(|stop| stop.filter(|&stop| seen.insert(stop))).collect()
}

/// The arcs of a walk of this graph, by their origins.
fn arcs_of(graph: &Digraph, origins: &[u32]) -> Vec<ArcId> {
    let arcs = graph.follow(origins.len(), |place, origin| origin == origins[place]);
    assert_eq!(arcs.len(), origins.len(), "the walk is one of this graph");
    arcs
}

/// The walks for an objective with one value. The graphs that it gets have the criteria as weights.
pub(super) struct TrueWalks<'a, 'b> {
    pub(super) incumbent: &'b mut Incumbent<'a>,
    scaled: &'b ScaledGraph,
    /// For each origin, an arc of that graph.
    arcs: Vec<ArcId>,
}

impl<'a, 'b> TrueWalks<'a, 'b> {
    pub(super) fn new(incumbent: &'b mut Incumbent<'a>, scaled: &'b ScaledGraph) -> Self {
        let mut arcs = vec![ArcId::default(); incumbent.weights.trip.arcs.steps.len()];
        scaled.graph.arcs().for_each(|arc| arcs[scaled.graph.origin(arc) as usize] = arc);
        Self { incumbent, scaled, arcs }
    }
}

impl Walks for TrueWalks<'_, '_> {
    fn upper_bound(&self) -> u64 {
        self.incumbent.upper_bound(self.scaled).unwrap_or(u64::MAX)
    }

    fn offer(&mut self, graph: &Digraph, path: &[ArcId]) {
        self.incumbent.offer(&graph.origins(path));
    }

    fn best_walk(&mut self, graph: &Digraph, limits: &Limits) -> BestWalk {
        let whole = &self.scaled.graph;
        let with_all_weights = graph.reweigh(whole.weight_count(), |arc, weights| {
            weights.copy_from_slice(whole.weights(self.arcs[graph.origin(arc) as usize]));
        });
        let scaled = ScaledGraph { graph: with_all_weights, ..self.scaled.clone() };
        let mut best = self.incumbent.without_bound();
        let Ending { stop, .. } = Solver::new(&mut best, Aim::Subproblem, limits).run(&scaled);
        let is_better = best.value() != self.incumbent.value();
        let lower_bound = best.lower_bound(&scaled);
        let arcs = best.path.filter(|_| is_better).map(|walk| arcs_of(graph, &walk.origins));
        BestWalk { arcs, lower_bound, stop }
    }
}

/// The walks for a front. Every path of a graph is dominated by a walk on the graph's front. So none
/// is missing once each of those walks is simple, or is no better than a known path.
struct FrontWalks<'a> {
    layers: &'a Layers,
    scaled: &'a ScaledGraph,
    weights: &'a TrueWeights<'a>,
    memory: FrontMemory,
    /// The simple paths that no other known one dominates.
    paths: Paths,
}

impl FrontWalks<'_> {
    /// Keeps the simple walks of the graph's front, and returns another that is of use.
    fn open_walk(&mut self, graph: &Digraph, limits: &Limits) -> Result<Option<Vec<u32>>, Stop> {
        let held =
            self.paths.iter().map(|(totals, arcs)| self.memory.of_path(arcs.len(), totals.len()));
        let limit = self.memory.limit.checked_sub(held.fold(0, usize::saturating_add));
        let memory = FrontMemory { limit: limit.ok_or(Stop::Memory)?, ..self.memory };
        let scaled = ScaledGraph { graph: graph.clone(), ..self.scaled.clone() };
        let found = front::front(&scaled, self.weights, memory, limits);

        let (meter, mut others) = (&mut limits.meter(u64::MAX), Vec::new());
        for (totals, origins) in found.paths {
            meter.spend(work::PATH_ARC * origins.len() as u64);
            if self.is_covered(&totals, meter)? {
                continue;
            } else if self.layers.is_simple(&origins) {
                self.paths.retain(|other, _| !is_nowhere_larger(&totals, other));
                self.paths.insert(totals, origins);
            } else {
                others.push(origins);
            }
        }
        found.stop.map_or(Ok(()), Err)?;
        // No walk of one front dominates another, so the simple ones have covered none of these.
        let middle = others.len() / 2;
        Ok(others.into_iter().nth(middle))
    }

    /// Whether a known path is nowhere worse than these totals.
    fn is_covered(&self, totals: &[BigTime], meter: &mut Meter<'_>) -> Result<bool, Stop> {
        if !meter.spend(work::EXACT_COMPARISON * (self.paths.len() * totals.len()) as u64) {
            return Err(meter.stop().unwrap_or(Stop::Work));
        }
        Ok(self.paths.keys().any(|other| is_nowhere_larger(other, totals)))
    }
}

impl Walks for FrontWalks<'_> {
    fn upper_bound(&self) -> u64 {
        u64::MAX
    }

    fn offer(&mut self, _: &Digraph, _: &[ArcId]) {
        unreachable!("without a goal, only a best walk is offered, and those are not simple");
    }

    fn best_walk(&mut self, graph: &Digraph, limits: &Limits) -> BestWalk {
        let walk = self.open_walk(graph, limits);
        let arcs = walk.as_ref().ok().and_then(|walk| Some(arcs_of(graph, walk.as_ref()?)));
        BestWalk { arcs, lower_bound: 0, stop: walk.err() }
    }
}
