//! A first path through the vias, by negotiated congestion (McMurchie and Ebeling, 1995).
//!
//! Each leg of the trip takes its shortest way, but pays for every vertex that another leg is using.
//! A vertex gets dearer with each round in which legs share it, so in the end the leg with the best
//! alternative goes round. This untangles legs that must wind around each other, which a dive cannot.
//! It only proposes a path, and it needs no layers.

use anytime::search::Meter;

use crate::graph::{AnyLength, ArcId, Digraph, VertexId, shortest_path};
use crate::params::{negotiation as params, work};

/// A search for legs that share no vertex. It can pause after any leg.
pub(crate) struct Negotiation<'a> {
    graph: &'a Digraph,
    /// The source, the vias and the target.
    stops: &'a [VertexId],
    legs: Vec<Vec<ArcId>>,
    vertices: Vec<Demand>,
    /// The mean length of the arcs that the legs took in the first round. Prices are multiples of it.
    unit: f64,
    /// The number of turns that the legs have had, and the number after which it gives up.
    turns: usize,
    most_turns: usize,
}

/// How much the legs want one vertex.
#[derive(Clone, Copy, Default)]
struct Demand {
    is_stop: bool,
    /// The number of legs that enter it now.
    users: u32,
    /// How often a leg has found it shared.
    disputes: u32,
}

impl<'a> Negotiation<'a> {
    /// The `stops` must all be different.
    pub(crate) fn new(graph: &'a Digraph, stops: &'a [VertexId]) -> Self {
        let mut vertices = vec![Demand::default(); graph.vertex_count()];
        stops.iter().for_each(|&stop| vertices[stop].is_stop = true);
        let legs = vec![Vec::new(); stops.len() - 1];
        let most_turns = params::MOST_ROUNDS * legs.len();
        Self { graph, stops, legs, vertices, unit: 0.0, turns: 0, most_turns }
    }

    /// Goes on for as long as the meter allows. Returns the origins of a path, at most once.
    pub(crate) fn advance(&mut self, meter: &mut Meter<'_>) -> Option<Vec<u32>> {
        while self.turns < self.most_turns && meter.running() {
            let leg = self.turns % self.legs.len();
            if self.turns < self.legs.len() || self.note_disputes(leg) {
                let unit = self.unit;
                self.reroute(leg, meter, &|Demand { users, disputes, .. }| {
                    let (users, disputes) = (f64::from(users), f64::from(disputes));
                    unit * (disputes + params::SHARING * users * (1.0 + disputes))
                });
            }
            self.turns += 1;
            if leg + 1 == self.legs.len() && self.turns < self.most_turns {
                let walk = self.legs.concat();
                meter.spend(work::PATH_ARC * walk.len() as u64);
                if !walk.iter().any(|&arc| self.vertices[self.graph.head(arc)].users > 1) {
                    self.most_turns = 0;
                    return Some(self.straightened(meter));
                } else if self.unit == 0.0 {
                    let length: f64 = walk.iter().map(|&arc| length(self.graph, arc)).sum();
                    self.unit = (length / walk.len() as f64).max(1.0);
                }
            }
        }
        None
    }

    /// Makes the vertices that a leg shares dearer, and returns whether there are any.
    fn note_disputes(&mut self, leg: usize) -> bool {
        let mut is_disputed = false;
        for &arc in &self.legs[leg] {
            let vertex = &mut self.vertices[self.graph.head(arc)];
            vertex.disputes += u32::from(vertex.users > 1);
            is_disputed |= vertex.users > 1;
        }
        is_disputed
    }

    /// Gives a leg its cheapest way, where it pays the `price` of each vertex on top of the lengths.
    /// A leg without any way ends the negotiation.
    fn reroute(&mut self, leg: usize, meter: &mut Meter<'_>, price: &dyn Fn(Demand) -> f64) {
        let Self { graph, stops, legs, vertices, .. } = self;
        legs[leg].iter().for_each(|&arc| vertices[graph.head(arc)].users -= 1);
        let priced: AnyLength<'_> = &|arc| match vertices[graph.head(arc)] {
            Demand { is_stop: true, .. } if graph.head(arc) != stops[leg + 1] => f64::INFINITY,
            demand => length(graph, arc) + price(demand),
        };
        let way = shortest_path(&graph.between(stops[leg], stops[leg + 1]), priced);
        meter.spend(work::START_TREE + vertices.len() as u64 / work::VERTICES_CLEARED + way.work);
        if way.arcs.is_none() {
            self.most_turns = 0;
        }
        legs[leg] = way.arcs.unwrap_or_default();
        legs[leg].iter().for_each(|&arc| vertices[graph.head(arc)].users += 1);
    }

    /// The origins of the path, after each leg has dropped the detours that it no longer needs.
    fn straightened(&mut self, meter: &mut Meter<'_>) -> Vec<u32> {
        let price = |demand: Demand| if demand.users > 0 { f64::INFINITY } else { 0.0 };
        // Without a dispute, each leg has its shortest way already.
        let passes = if self.unit > 0.0 { params::STRAIGHTENING_PASSES } else { 0 };
        for turn in 0..passes * self.legs.len() {
            if meter.running() {
                self.reroute(turn % self.legs.len(), meter, &price);
            }
        }
        self.graph.origins(&self.legs.concat())
    }
}

fn length(graph: &Digraph, arc: ArcId) -> f64 {
    graph.weights(arc).iter().map(|&weight| weight as f64).sum()
}
