//! A trip on a network: its two ends, and any caps, vias and bans.

use std::marker::PhantomData;
use std::sync::Arc;

use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use ticks::{BigTime, Number, Time};

use crate::compact::{Arcs, Digraph, Step, VertexId};
use crate::{Error, Network, Path};

/// The largest sum that a walk may have. A table allows 1e308, and the margin covers its rounding.
const LARGEST_TOTAL: f64 = 0.99e308;

/// A graph with K weights on each arc, and the two vertices to join.
///
/// `N` and `E` are the graph's own ids of vertices and edges, in which paths come back. For several
/// trips on one graph, prepare a [`Network`].
#[derive(Clone, Debug)]
pub struct Problem<'a, N, E> {
    network: Network<N, E>,
    trip: Trip,
    /// The lifetime is part of the released type, though nothing is borrowed.
    lifetime: PhantomData<&'a ()>,
}

/// A [`Problem`] by the numbers of its vertices and arcs.
#[derive(Clone, Debug)]
pub struct Trip {
    /// The whole network.
    pub arcs: Arc<Arcs>,
    /// The network's graph with the ends of this trip, and without the arcs that it avoids.
    pub graph: Digraph,
    /// The cap of each weight.
    pub caps: Vec<Option<Time>>,
    /// The numbers of the source, the target and the vias in the network.
    source: u32,
    target: u32,
    vias: Vec<u32>,
}

impl<N: Copy, E: Copy> Problem<'_, N, E> {
    /// Reads a directed or undirected graph, and each edge's weights, in linear time.
    ///
    /// To close arcs or vertices, pass a `petgraph::visit::EdgeFiltered` or `NodeFiltered`, or use
    /// [`Problem::avoid`] and [`Problem::avoid_vertices`].
    ///
    /// # Errors
    /// Where an end point is not in the graph, the edges differ in their number of weights or have
    /// none, or a weight is negative or not finite.
    pub fn new<G, T: Number, W: AsRef<[T]>>(
        graph: G,
        source: N,
        target: N,
        weights: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, Error>
    where
        G: IntoEdgeReferences<NodeId = N, EdgeId = E>
            + IntoNodeIdentifiers
            + NodeIndexable
            + GraphProp,
        N: PartialEq,
    {
        // A wrong end point is found before the weights are read.
        for (end, role) in [(source, "source"), (target, "target")] {
            graph.node_identifiers().find(|&id| id == end).ok_or(Error::UnknownVertex(role))?;
        }
        Network::new(graph, weights)?.problem(source, target)
    }

    pub(crate) fn between(network: Network<N, E>, source: usize, target: usize) -> Self {
        let (arcs, caps) = (Arc::clone(&network.arcs), vec![None; network.weights()]);
        let (graph, source, target) = (arcs.graph(source, target), source as u32, target as u32);
        let trip = Trip { arcs, graph, caps, source, target, vias: Vec::new() };
        Self { network, trip, lifetime: PhantomData }
    }

    /// Caps the total of one weight, counted from 0, for the objective `Constrained`. The other
    /// objectives have no caps.
    ///
    /// # Errors
    /// Where there is no such weight, or the cap is negative or not finite.
    pub fn cap(mut self, weight: usize, cap: impl Number) -> Result<Self, Error> {
        let (cap, count) = (Time::new(cap).map_err(Error::Cap)?, self.weights());
        let least = self.trip.caps.get_mut(weight).ok_or(Error::UnknownWeight { weight, count })?;
        *least = Some(least.map_or(cap, |earlier| earlier.min(cap)));
        Ok(self)
    }

    /// Makes the path visit a vertex, after the vias that were given before.
    ///
    /// The path still visits no vertex twice, so a via in a dead end leaves no path. That rule makes
    /// even the sum NP-hard, and a search that a limit stops may have found no path. A first via at
    /// the source, a last one at the target, and one that repeats the one before ask for nothing.
    ///
    /// ```
    /// use minmax_path::petgraph::graph::UnGraph;
    /// use minmax_path::{Options, Problem};
    ///
    /// let edges = [(0, 1, [1]), (1, 3, [1]), (1, 2, [1]), (2, 3, [5])];
    /// let graph = UnGraph::<(), _>::from_edges(edges);
    /// let problem = Problem::new(&graph, 0.into(), 3.into(), |edge| *edge.weight())?.via(2.into())?;
    /// // Going back from 2 to 1 would be shorter.
    /// assert_eq!(minmax_path::solve(&problem, &Options::default()).value(), Some(7.0));
    /// # Ok::<(), minmax_path::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the vertex is not in the graph, or the sum of all weights, taken once for each leg of the
    /// trip, is too large for a float.
    pub fn via(mut self, vertex: N) -> Result<Self, Error>
    where
        N: PartialEq,
    {
        let number = self.network.number(vertex, "via")? as u32;
        let Trip { vias, source, .. } = &mut self.trip;
        if number != *vias.last().unwrap_or(source) {
            vias.push(number);
        }
        if self.network.arcs.total() * (vias.len() + 1) as f64 > LARGEST_TOTAL {
            return Err(ticks::Error::Overflow.into());
        }
        Ok(self)
    }

    /// Closes vertices for this trip alone, in linear time. Closing an end of the trip leaves no path.
    #[must_use]
    pub fn avoid_vertices(mut self, mut is_closed: impl FnMut(N) -> bool) -> Self {
        if is_closed(self.vertex(self.trip.source)) {
            let apart = (VertexId(0), VertexId(1));
            self.trip.graph = Digraph::new(2, apart, &[], self.weights(), |_| &[]);
            return self;
        }
        self.avoid(|_, vertex| is_closed(vertex))
    }

    /// Closes arcs for this trip alone, in linear time. `is_closed` gets each edge with the vertex
    /// that it enters, so it can close one direction of an undirected edge.
    ///
    /// ```
    /// use minmax_path::petgraph::graph::DiGraph;
    /// use minmax_path::{Options, Problem};
    ///
    /// let graph = DiGraph::<(), _>::from_edges([(0, 1, [1]), (1, 2, [1]), (0, 2, [5])]);
    /// let problem = Problem::new(&graph, 0.into(), 2.into(), |edge| *edge.weight())?;
    /// let detour = problem.avoid(|_edge, vertex| vertex.index() == 1);
    /// assert_eq!(minmax_path::solve(&detour, &Options::default()).value(), Some(5.0));
    /// # Ok::<(), minmax_path::Error>(())
    /// ```
    #[must_use]
    pub fn avoid(mut self, mut is_closed: impl FnMut(E, N) -> bool) -> Self {
        self.trip.graph = self.trip.graph.restrict(|arc| {
            let origin = self.trip.graph.origin(arc);
            !is_closed(self.edge(origin), self.vertex(self.trip.step(origin).to))
        });
        self
    }

    /// K, the number of weights on each edge. It is 1 for a graph without edges.
    pub fn weights(&self) -> usize {
        self.network.weights()
    }

    /// The id of the edge that the arc with this origin uses.
    fn edge(&self, origin: u32) -> E {
        self.network.edges[self.trip.step(origin).row as usize]
    }

    fn vertex(&self, number: u32) -> N {
        self.network.vertices[number as usize].expect("an edge ends at a vertex of its graph")
    }
}

impl Trip {
    /// The trip that a problem asks for.
    pub fn of<'a, N, E>(problem: &'a Problem<'_, N, E>) -> &'a Self {
        &problem.trip
    }

    /// The numbers of the vias in order, without those that ask for nothing.
    pub fn vias(&self) -> &[u32] {
        self.vias.strip_suffix(&[self.target]).unwrap_or(&self.vias)
    }

    /// The way in which the arc with this origin uses its edge.
    #[inline]
    pub fn step(&self, origin: u32) -> Step {
        self.arcs.steps[origin as usize]
    }

    /// The path of a problem along the arcs with these origins, by the graph's own ids.
    pub fn path<N: Copy, E: Copy>(
        problem: &Problem<'_, N, E>,
        origins: &[u32],
        totals: &[BigTime],
    ) -> Path<N, E> {
        let entered = origins.iter().map(|&origin| problem.trip.step(origin).to);
        let numbers = std::iter::once(problem.trip.source).chain(entered);
        Path {
            vertices: numbers.map(|number| problem.vertex(number)).collect(),
            arcs: origins.iter().map(|&origin| problem.edge(origin)).collect(),
            totals: totals.iter().map(BigTime::to_f64).collect(),
        }
    }

    /// The origins of the arcs that these edges name from the source to the target, less any cycles.
    ///
    /// # Errors
    /// Where the edges are no walk from the source to the target, or the path misses a via.
    pub fn follow<N: Copy, E: Copy + PartialEq>(
        problem: &Problem<'_, N, E>,
        edges: &[E],
    ) -> Result<Vec<u32>, Error> {
        let trip @ Self { graph, .. } = &problem.trip;
        let walk = graph.follow(edges.len(), |place, origin| problem.edge(origin) == edges[place]);
        let end = walk.last().map_or(graph.source(), |&arc| graph.head(arc));
        if walk.len() < edges.len() || end != graph.target() {
            return Err(Error::BrokenStart(walk.len()));
        }
        let origins = graph.origins(&graph.without_cycles(&walk));
        let mut visited = origins.iter().map(|&origin| trip.step(origin).to);
        let has_all = trip.vias().iter().all(|&via| visited.any(|vertex| vertex == via));
        if has_all { Ok(origins) } else { Err(Error::UnusableStart("misses a via")) }
    }
}
