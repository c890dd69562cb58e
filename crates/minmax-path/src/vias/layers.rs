//! The graph with a layer for each leg of the trip.

use anytime::search::{Limits, Meter};
use anytime::{Control, Stop};
use foldhash::HashSet;

use crate::graph::{Digraph, VertexId, arcs_on_paths};
use crate::params::{memory, vias as params, work};

/// For each leg of a trip, a copy of the arcs that it can use. The copy of the via that ends a leg
/// also begins the next.
///
/// Each copy of an arc keeps the arc's origin. So the methods here serve any graph that is derived
/// from the layered one.
pub(crate) struct Layers {
    pub(crate) graph: Digraph,
    /// For each origin, the vertex that its arc enters.
    places: Vec<VertexId>,
    /// The number of layers.
    pub(crate) count: usize,
}

impl Layers {
    /// The layers between `stops`, which must all be different, in linear time for each leg. The
    /// result is `None` where a leg has no way, and the error is the limit that does not allow them.
    pub(crate) fn new(
        graph: &Digraph,
        stops: &[VertexId],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Stop> {
        let per_arc = memory::PER_LAYERED_ARC + memory::PER_LAYERED_WEIGHT * graph.weight_count();
        let most_arcs = (meter.limits().memory_limit() / per_arc).min(u32::MAX as usize / 2);
        let mut is_stop = vec![false; graph.vertex_count()];
        stops.iter().for_each(|&stop| is_stop[stop] = true);

        let (mut ends, mut originals) = (Vec::new(), Vec::new());
        let (mut start, mut vertex_count) = (VertexId(0), 1);
        for leg in stops.windows(2) {
            let arcs = arcs_on_paths(&graph.between(leg[0], leg[1]), |vertex| !is_stop[vertex]);
            let size = (graph.arc_count() + graph.vertex_count()) as u64;
            let is_running = meter.spend(work::TRIM * size + work::COPY_ARC * arcs.len() as u64);
            if arcs.is_empty() {
                return Ok(None);
            } else if originals.len() + arcs.len() > most_arcs {
                return Err(Stop::Memory);
            } else if !is_running && meter.used() > params::GRACE {
                return Err(meter.stop().unwrap_or(Stop::Work));
            }
            let layer = graph.between(leg[0], leg[1]).subgraph(&arcs);
            let copy = |vertex: VertexId| match vertex == layer.source() {
                true => start,
                false => VertexId::new(vertex_count + vertex.index()),
            };
            ends.extend(layer.arcs().map(|arc| (copy(layer.tail(arc)), copy(layer.head(arc)))));
            originals.extend(arcs);
            (start, vertex_count) = (copy(layer.target()), vertex_count + layer.vertex_count());
        }
        let weights = |place: usize| graph.weights(originals[place]);
        let layered =
            Digraph::new(vertex_count, (VertexId(0), start), &ends, graph.weight_count(), weights);
        let origin = |place: u32| graph.origin(originals[place as usize]);

        let origin_count = graph.arcs().map(|arc| graph.origin(arc) as usize + 1).max();
        let mut places = vec![graph.source(); origin_count.unwrap_or(0)];
        graph.arcs().for_each(|arc| places[graph.origin(arc) as usize] = graph.head(arc));
        Ok(Some(Self { graph: layered.with_origins(origin), places, count: stops.len() - 1 }))
    }

    /// The vertex that an arc with this origin enters, in the graph that the layers are copies of.
    #[inline]
    pub(crate) fn place(&self, origin: u32) -> VertexId {
        self.places[origin as usize]
    }

    /// Whether the walk along the arcs with these origins visits no vertex twice.
    pub(crate) fn is_simple(&self, origins: &[u32]) -> bool {
        let mut visited = HashSet::default();
        origins.iter().all(|&origin| visited.insert(self.place(origin)))
    }
}

/// The graph of the layers between `stops`, whatever its size, or `None` where a leg has no way. The
/// stops must all be different. Each copy of an arc keeps the arc's origin.
pub fn layered(graph: &Digraph, stops: &[VertexId]) -> Option<Digraph> {
    let unlimited = Limits::start(&Control::default().memory_limit(u64::MAX));
    let layers = Layers::new(graph, stops, &mut unlimited.meter(u64::MAX));
    layers.expect("32 bits can number the layers").map(|layers| layers.graph)
}
