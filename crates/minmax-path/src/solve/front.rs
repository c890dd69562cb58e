//! From the true weights to a search on ticks and back, for the Pareto front.

use std::collections::BTreeMap;

use anytime::Stop;
use anytime::search::Limits;
use ticks::{BigTime, Scale};

use crate::graph::{ArcId, Length, VertexId};
use crate::labels::Fronts;
use crate::numbers::exact_pass::{self, ExactFront, ExactGuide};
use crate::numbers::{ScaledGraph, Ticks, TrueWeights};
use crate::params::{memory, rounding as params, work};
use crate::pareto::{self, FrontMemory, FrontPath};

/// The origins of each path's arcs, by its true totals.
pub(super) type Paths = BTreeMap<Vec<BigTime>, Vec<u32>>;

/// The front on the true weights.
pub(super) struct TrueFront {
    pub(super) paths: Paths,
    pub(super) stop: Option<Stop>,
    /// Where a limit stopped the search: the tick within which a missing path may dominate one of these.
    pub(super) rounding: Option<f64>,
}

pub(super) fn front(
    prepared: &ScaledGraph,
    weights: &TrueWeights<'_>,
    memory: FrontMemory,
    limits: &Limits,
) -> TrueFront {
    let scaled = fine_ticks(prepared, weights, limits);
    let pareto::Front { paths, mut stop } = pareto::front(&scaled.graph, memory, limits);
    let mut paths = with_true_totals(paths, &scaled, weights, &mut stop, limits);
    if scaled.rounding.is_some() {
        if stop.is_none() && !paths.is_empty() {
            stop = complete(&mut paths, &scaled, weights, memory, limits).err();
        }
        let mut kept = ExactFront::default();
        paths.retain(|totals, _| {
            let is_kept = !kept.covers(totals);
            if is_kept {
                kept.add(totals.clone(), usize::MAX);
            }
            is_kept
        });
    }
    // Own ticks may be exact, but their sums over all weights need not fit in 64 bits.
    TrueFront { paths, stop, rounding: stop.and(scaled.rounding.or(weights.table().rounding())) }
}

/// The true totals of each path. With rounded ticks adding them up takes longer than the search did, so
/// after a limit only a few more paths get their turn, and `stop` then names the limit.
fn with_true_totals(
    found: Vec<FrontPath>,
    scaled: &ScaledGraph,
    weights: &TrueWeights<'_>,
    stop: &mut Option<Stop>,
    limits: &Limits,
) -> Paths {
    let mut paths = Paths::new();
    if scaled.rounding.is_none() {
        let exact = |(&ticks, &scale): (&u64, &Scale)| BigTime::from_ticks(ticks, scale);
        for path in found {
            paths.insert(path.totals.iter().zip(&scaled.scales).map(exact).collect(), path.origins);
        }
        return paths;
    }
    let mut wrap_up =
        params::LEAST_WRAP_UP.max((params::WRAP_UP_SHARE * limits.work() as f64) as u64);
    for FrontPath { totals, origins } in found {
        let work = work::EXACT_ADDITION * (origins.len() * totals.len()) as u64;
        if let Some(limit) = limits.halt() {
            if wrap_up == 0 {
                *stop = Some(limit);
                break;
            }
            wrap_up = wrap_up.saturating_sub(work);
        }
        paths.insert(weights.totals(&origins), origins);
    }
    paths
}

/// Where the network's tick is coarse for some weight, gives each weight its own, and drops the arcs
/// that a whole path dominates, such as those that a huge number closes.
fn fine_ticks(prepared: &ScaledGraph, weights: &TrueWeights<'_>, limits: &Limits) -> ScaledGraph {
    let mut scaled = prepared.clone();
    let all: Vec<usize> = (0..scaled.graph.weight_count()).collect();
    let mut has_own_ticks = false;
    while scaled.rounding.is_some()
        && limits.stop().is_none()
        && let Some(path) = pareto::least_sum(&scaled.graph, limits)
        && path.totals.iter().any(|&ticks| ticks < params::FINE_ENOUGH)
    {
        let totals: Vec<f64> = weights.totals(&path.origins).iter().map(BigTime::to_f64).collect();
        // Rounding to a float keeps the order, and takes no positive total to zero.
        let is_dominated = |origin| {
            let is_worse = |&k: &usize| weights.float(origin, k) > totals[k];
            all.iter().any(is_worse) && all.iter().all(|k| is_worse(k) || totals[*k] == 0.0)
        };
        if has_own_ticks && !scaled.graph.arcs().any(|arc| is_dominated(scaled.graph.origin(arc))) {
            break;
        }
        scaled =
            scaled.rescaled(weights, &|origin| !is_dominated(origin), Ticks::Own(&all), limits);
        has_own_ticks = true;
    }
    scaled
}

/// Adds every path of the true front that the ticks have hidden. The error is the limit that stopped it.
fn complete(
    paths: &mut Paths,
    scaled: &ScaledGraph,
    weights: &TrueWeights<'_>,
    memory: FrontMemory,
    limits: &Limits,
) -> Result<(), Stop> {
    let graph = &scaled.graph;
    // A path loses less than one tick for each of its arcs.
    let margin = graph.vertex_count() as u64;
    let to_target =
        pareto::distances_to_target(graph, margin, memory, limits)?.expect("there is a path");
    let known = Fronts::new(1, graph.weight_count());
    let bytes = size_of_val(&to_target[..]);
    let mut guide =
        FrontGuide { scaled, weights, to_target, known, paths: Paths::new(), memory, bytes };
    std::mem::take(paths).into_iter().for_each(|(totals, origins)| guide.add_path(totals, origins));
    let result = exact_pass::run(graph, &mut guide, usize::MAX, &mut limits.meter(u64::MAX));
    *paths = guide.paths;
    result
}

/// The one set in [`FrontGuide::known`].
const TARGET: VertexId = VertexId(0);

struct FrontGuide<'a> {
    scaled: &'a ScaledGraph,
    weights: &'a TrueWeights<'a>,
    /// Vertex after vertex, a lower bound in ticks on each total from there on.
    to_target: Vec<u64>,
    /// The true totals of the paths so far in ticks, rounded up.
    known: Fronts,
    paths: Paths,
    memory: FrontMemory,
    bytes: usize,
}

impl FrontGuide<'_> {
    fn add_path(&mut self, totals: Vec<BigTime>, origins: Vec<u32>) {
        let ceiling = |(total, &scale): (&BigTime, &Scale)| total.ceil(scale);
        let ticks: Vec<u64> = totals.iter().zip(&self.scaled.scales).map(ceiling).collect();
        self.known.admit(TARGET, &ticks);
        self.paths.entry(totals).or_insert_with(|| {
            self.bytes = self.bytes.saturating_add(self.memory.of_path(origins.len(), ticks.len()));
            origins
        });
    }
}

impl ExactGuide for FrontGuide<'_> {
    fn add(&self, totals: &mut [BigTime], arc: ArcId) {
        let weights = self.weights.of_arc(self.scaled.graph.origin(arc));
        totals.iter_mut().zip(&*weights).for_each(|(total, weight)| *total += weight);
    }

    /// A label is of no use where a known path, rounded up, is nowhere worse than its ideal point.
    fn extend(&self, vertex: VertexId, ticks: &[u64], emit: &mut dyn FnMut(ArcId)) -> u64 {
        let (graph, count) = (&self.scaled.graph, ticks.len());
        let mut ideal = vec![0; count];
        for arc in graph.leaving(vertex) {
            let distances = &self.to_target[graph.head(arc).index() * count..][..count];
            if !distances.contains(&u64::UNREACHED) {
                (0..count).for_each(|k| ideal[k] = ticks[k] + graph.weights(arc)[k] + distances[k]);
                if !self.known.covers(TARGET, &ideal) {
                    emit(arc);
                }
            }
        }
        graph.leaving(vertex).len() as u64 * (work::QUEUE_LABEL + self.known.work(TARGET))
    }

    fn is_hopeless(&self, _: VertexId, _: &[BigTime]) -> bool {
        false
    }

    fn reach(&mut self, arcs: &[ArcId]) {
        let origins = self.scaled.graph.origins(arcs);
        self.add_path(self.weights.totals(&origins), origins);
    }

    fn bytes(&self) -> usize {
        self.bytes.saturating_add(self.weights.cached_numbers() * 2 * memory::PER_EXACT_NUMBER)
    }
}
