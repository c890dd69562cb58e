//! The search for paths through vias, on the true weights.

use anytime::Stop;
use anytime::search::{Budget, Meter};
use foldhash::{HashMap, HashSet};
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

/// A trip through vias.
pub(super) struct Trip<'a> {
    pub(super) graph: &'a Digraph,
    /// The numbers of the vias in the network.
    pub(super) vias: &'a [u32],
    pub(super) budget: &'a Budget,
}

impl Trip<'_> {
    /// Improves the incumbent until it is proved optimal, or there is no path, or a limit is met.
    pub(super) fn best_path(&self, incumbent: &mut Incumbent<'_>, aim: Aim) -> Ending {
        self.search(incumbent, aim).0
    }

    /// The front. Where a limit stops the search, no path of the result dominates another.
    pub(super) fn front(&self, weights: &TrueWeights<'_>, memory: FrontMemory) -> TrueFront {
        // The path of the least sum is on the front, and one search shows whether there is any.
        let criteria = Criteria::new(Objective::Sum, &vec![None; self.graph.weight_count()]);
        let mut least_sum = Incumbent::new(weights, &criteria);
        let (Ending { mut stop, .. }, layered) = self.search(&mut least_sum, Aim::Subproblem);
        let paths = least_sum.path.into_iter().map(|path| (path.totals, path.origins)).collect();
        let Some((layers, scaled)) = &layered else {
            return TrueFront { paths, stop, rounding: None };
        };

        let mut walks = FrontWalks { layers, scaled, weights, memory, paths };
        let mut branching = Branching::new(&scaled.graph, layers, None);
        while stop.is_none() && !walks.paths.is_empty() && branching.lower_bound(&walks).is_some() {
            stop = branching.step(&mut walks, self.budget).err();
        }
        TrueFront { paths: walks.paths, stop, rounding: stop.and(scaled.rounding) }
    }

    /// As [`Trip::best_path`]. It also returns the layers and their ticks, if it has made them.
    fn search(
        &self,
        incumbent: &mut Incumbent<'_>,
        aim: Aim,
    ) -> (Ending, Option<(Layers, ScaledGraph)>) {
        let (graph, budget, weights) = (self.graph, self.budget, incumbent.weights);
        let without_layers = |stop| (Ending { stop, rounding: None }, None);
        let Some(stops) = self.stops(weights) else { return without_layers(None) };
        // The negotiation goes first, for a part of the work that the first dive may take.
        let (mut negotiation, legs) = (Negotiation::new(graph, &stops), stops.len() as u64 - 1);
        let quota = legs.min(MOST_FIRST_TREES) * legs * graph.tree_work();
        incumbent.negotiate(&mut negotiation, &mut budget.meter(quota));
        let layers = Layers::new(graph, &stops, &mut budget.meter(u64::MAX));
        let Ok(Some(layers)) = layers else {
            if matches!(layers, Err(Stop::Memory)) {
                incumbent.negotiate(&mut negotiation, &mut budget.meter(u64::MAX));
            }
            return without_layers(layers.err());
        };

        // The searches count on no path having more ticks than a table, and a walk repeats rows.
        let mut scaled = ScaledGraph::as_prepared(layers.graph(), weights.table());
        if weights.table().ticks().iter().sum::<u64>() > Table::MAX_TOTAL / legs {
            scaled = scaled.rescaled(weights, |_| true, Ticks::Shared, budget);
        }
        let ending = Solver::new(incumbent, aim, budget).through(&layers, negotiation).run(&scaled);
        (ending, Some((layers, scaled)))
    }

    /// The source, the vias and the target as vertices of the graph. The result is `None` where no
    /// arc enters a via, or a vertex comes twice.
    fn stops(&self, weights: &TrueWeights<'_>) -> Option<Vec<VertexId>> {
        let graph = self.graph;
        let mut vertices: HashMap<u32, Option<VertexId>> =
            self.vias.iter().map(|&via| (via, None)).collect();
        for vertex in graph.vertices() {
            if let Some(&(arc, _)) = graph.entering(vertex).first()
                && let Some(via) = vertices.get_mut(&weights.step(graph.origin(arc)).to)
            {
                *via = Some(vertex);
            }
        }
        let vias = self.vias.iter().map(|via| vertices[via]);
        let stops = [Some(graph.source())].into_iter().chain(vias).chain([Some(graph.target())]);
        let mut seen = HashSet::default();
        stops.map(|stop| stop.filter(|&stop| seen.insert(stop))).collect()
    }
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
        let mut arcs = vec![ArcId::default(); incumbent.weights.origin_count()];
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

    fn best_walk(&mut self, graph: &Digraph, budget: &Budget) -> BestWalk {
        let whole = &self.scaled.graph;
        let with_all_weights = graph.reweigh(whole.weight_count(), |arc, weights| {
            weights.copy_from_slice(whole.weights(self.arcs[graph.origin(arc) as usize]));
        });
        let scaled = ScaledGraph { graph: with_all_weights, ..self.scaled.clone() };
        let mut best = self.incumbent.without_bound();
        let Ending { stop, .. } = Solver::new(&mut best, Aim::Subproblem, budget).run(&scaled);
        let is_better = best.value() != self.incumbent.value();
        let lower_bound = best.lower_bound(&scaled);
        let arcs = best.path.filter(|_| is_better).map(|walk| graph.follow(&walk.origins));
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
    fn open_walk(&mut self, graph: &Digraph, budget: &Budget) -> Result<Option<Vec<u32>>, Stop> {
        let held = self
            .paths
            .iter()
            .map(|(totals, origins)| self.memory.of_path(origins.len(), totals.len()));
        let limit = self.memory.limit.checked_sub(held.fold(0, usize::saturating_add));
        let memory = FrontMemory { limit: limit.ok_or(Stop::Memory)?, ..self.memory };
        let scaled = ScaledGraph { graph: graph.clone(), ..self.scaled.clone() };
        let found = front::front(&scaled, self.weights, memory, budget);

        let (meter, mut others) = (&mut budget.meter(u64::MAX), Vec::new());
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

    fn best_walk(&mut self, graph: &Digraph, budget: &Budget) -> BestWalk {
        match self.open_walk(graph, budget) {
            Ok(walk) => {
                BestWalk { arcs: walk.map(|walk| graph.follow(&walk)), ..BestWalk::default() }
            }
            Err(stop) => BestWalk { stop: Some(stop), ..BestWalk::default() },
        }
    }
}
