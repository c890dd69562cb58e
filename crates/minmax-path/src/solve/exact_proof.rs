//! The last word on an objective with one value, where the ticks are rounded.

use anytime::Stop;
use anytime::search::Meter;
use ticks::BigTime;

use super::incumbent::Incumbent;
use crate::graph::{ArcId, Digraph, VertexId};
use crate::lagrangian::{BestPath, Relaxation};
use crate::numbers::ScaledGraph;
use crate::numbers::exact_pass::{self, ExactGuide};
use crate::params::{memory, rounding as params};
use crate::search::LabelBounds;

/// Looks at every path whose ticks leave it a chance against the incumbent, and so proves the best.
///
/// `graph` has the criteria as its weights, and `tuned` has worked on it. The error is the limit that
/// stopped the proof.
pub(super) fn prove(
    incumbent: &mut Incumbent<'_>,
    scaled: &ScaledGraph,
    graph: &Digraph,
    tuned: &Relaxation,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let stop = |meter: &Meter<'_>| meter.stop().unwrap_or(Stop::Work);
    meter.running().then_some(()).ok_or_else(|| stop(meter))?;
    // The search on ticks has deleted the arcs of paths that tie with its best, so start afresh.
    let upper_bound = incumbent.upper_bound(scaled).unwrap_or(u64::MAX);
    let mut relaxation = Relaxation::from_factors(tuned.goal().clone(), tuned.factors().to_vec());
    relaxation.step(graph, &mut BestPath::below(0), meter);
    let graph = &graph.restrict(|arc| relaxation.bound_through(arc) < upper_bound);

    let table_memory = meter.limits().memory_limit() / memory::PARTS_PER_TABLES;
    let blocks = LabelBounds::blocks(graph, params::BOUNDS_AS_IN_PASS, table_memory);
    let numbers = graph.vertex_count() * graph.weight_count()
        + graph.arc_count() * (2 + incumbent.weights.table().columns());
    let number_bytes = numbers * memory::PER_EXACT_NUMBER;
    if blocks == 0 || number_bytes > table_memory {
        return Err(Stop::Memory);
    }
    let bounds = LabelBounds::new(graph, &relaxation, blocks, meter).ok_or_else(|| stop(meter))?;
    let to_target = Vec::new();
    let mut guide =
        ProofGuide { incumbent, scaled, graph, bounds, upper_bound, to_target, number_bytes };
    for criterion in 0..graph.weight_count() {
        let add = |total: &mut BigTime, arc| guide.add_criterion(total, arc, criterion);
        let distances = exact_pass::distances_to_target(graph, add, meter)?;
        guide.to_target.push(distances);
    }
    exact_pass::run(graph, &mut guide, params::LATEST_LABELS, meter)?;
    incumbent.set_proved();
    Ok(())
}

struct ProofGuide<'a, 'b> {
    incumbent: &'b mut Incumbent<'a>,
    scaled: &'b ScaledGraph,
    graph: &'b Digraph,
    bounds: LabelBounds<'b>,
    /// The incumbent's value in ticks, rounded up.
    upper_bound: u64,
    /// For each criterion, the exact distances to the target. They settle ties that ticks cannot.
    to_target: Vec<Vec<Option<BigTime>>>,
    /// The bytes of those distances and of the arcs' true weights.
    number_bytes: usize,
}

impl ProofGuide<'_, '_> {
    fn add_criterion(&self, total: &mut BigTime, arc: ArcId, criterion: usize) {
        let Incumbent { weights, criteria, .. } = *self.incumbent;
        let row = weights.of_arc(self.graph.origin(arc));
        row[criteria.weights[criterion].clone()].iter().for_each(|weight| *total += weight);
    }
}

impl ExactGuide for ProofGuide<'_, '_> {
    fn add(&self, totals: &mut [BigTime], arc: ArcId) {
        for (criterion, total) in totals.iter_mut().enumerate() {
            self.add_criterion(total, arc, criterion);
        }
    }

    fn extend(&self, vertex: VertexId, ticks: &[u64], emit: &mut dyn FnMut(ArcId)) -> u64 {
        self.bounds.extend(vertex, ticks, 0..self.upper_bound, |arc, _| emit(arc))
    }

    fn is_hopeless(&self, vertex: VertexId, totals: &[BigTime]) -> bool {
        let least = totals.iter().zip(&self.to_target);
        let least: Option<Vec<BigTime>> =
            least.map(|(total, distances)| Some(total + distances[vertex].as_ref()?)).collect();
        let bound = least.and_then(|least| self.incumbent.criteria.value(least.into_iter()));
        bound.is_none_or(|bound| self.incumbent.value().is_some_and(|value| bound >= *value))
    }

    fn reach(&mut self, arcs: &[ArcId]) {
        self.incumbent.offer(&self.graph.origins(arcs));
        self.upper_bound = self.incumbent.upper_bound(self.scaled).unwrap_or(u64::MAX);
    }

    fn bytes(&self) -> usize {
        self.bounds.bytes() + self.number_bytes
    }
}
