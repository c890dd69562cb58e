//! The question: a network, two vertices, and perhaps caps, vias and bans.

use std::marker::PhantomData;

use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use ticks::{BigTime, Number, Time};

use crate::graph::{Digraph, VertexId};
use crate::network::Step;
use crate::{Error, Network, Path};

/// A table of ticks takes sums up to 1e308. The rest is room for what its ticks have lost.
const LARGEST_TOTAL: f64 = 0.99e308;

/// A graph with K weights on each arc, and the two vertices to join.
///
/// `N` and `E` are the graph's own ids of vertices and edges, in which paths come back. For several
/// trips on one graph, prepare a [`Network`].
#[derive(Clone, Debug)]
pub struct Problem<'a, N, E> {
    pub(crate) network: Network<N, E>,
    /// The network's graph with the ends of this trip, and without the arcs that it avoids.
    pub(crate) graph: Digraph,
    /// The numbers of the source, the target and the vias in the network.
    source: usize,
    target: usize,
    vias: Vec<u32>,
    /// The cap of each weight.
    pub(crate) caps: Vec<Option<Time>>,
    /// The lifetime is part of the released type, though nothing is borrowed.
    lifetime: PhantomData<&'a ()>,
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
        let (graph, caps) = (network.arcs.graph(source, target), vec![None; network.weights()]);
        Self { network, graph, source, target, vias: Vec::new(), caps, lifetime: PhantomData }
    }

    /// Caps the total of one weight, counted from 0, for
    /// [`Objective::Constrained`](crate::Objective::Constrained). Other objectives have no caps.
    ///
    /// # Errors
    /// Where there is no such weight, or the cap is negative or not finite.
    pub fn cap(mut self, weight: usize, cap: impl Number) -> Result<Self, Error> {
        let (cap, count) = (Time::new(cap).map_err(Error::Cap)?, self.weights());
        let least = self.caps.get_mut(weight).ok_or(Error::UnknownWeight { weight, count })?;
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
        if number != self.vias.last().copied().unwrap_or(self.source as u32) {
            self.vias.push(number);
        }
        if self.network.arcs.total() * (self.vias.len() + 1) as f64 > LARGEST_TOTAL {
            return Err(ticks::Error::Overflow.into());
        }
        Ok(self)
    }

    /// Closes vertices for this trip alone, in linear time. Closing an end of the trip leaves no path.
    #[must_use]
    pub fn avoid_vertices(self, mut is_closed: impl FnMut(N) -> bool) -> Self {
        if is_closed(self.vertex(self.source)) {
            let apart = (VertexId(0), VertexId(1));
            return Self { graph: Digraph::new(2, apart, &[], self.weights(), |_| &[]), ..self };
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
    pub fn avoid(self, mut is_closed: impl FnMut(E, N) -> bool) -> Self {
        let graph = self.graph.restrict(|arc| {
            let (edge, vertex) = self.step(self.graph.origin(arc));
            !is_closed(edge, vertex)
        });
        Self { graph, ..self }
    }

    /// K, the number of weights. A graph without edges has one.
    pub fn weights(&self) -> usize {
        self.network.weights()
    }

    /// The numbers of the vias that ask for something.
    pub(crate) fn vias(&self) -> &[u32] {
        self.vias.strip_suffix(&[self.target as u32]).unwrap_or(&self.vias)
    }

    /// The edge of the arc with this origin, and the vertex that it enters.
    fn step(&self, origin: u32) -> (E, N) {
        let Step { to, row } = self.network.arcs.step(origin);
        (self.network.edges[row as usize], self.vertex(to as usize))
    }

    fn vertex(&self, number: usize) -> N {
        self.network.vertices[number].expect("an edge ends at a vertex of its graph")
    }

    /// The path along the arcs with these origins.
    pub(crate) fn path(&self, origins: &[u32], totals: &[BigTime]) -> Path<N, E> {
        let steps = || origins.iter().map(|&origin| self.step(origin));
        Path {
            vertices: std::iter::once(self.vertex(self.source))
                .chain(steps().map(|step| step.1))
                .collect(),
            arcs: steps().map(|step| step.0).collect(),
            totals: totals.iter().map(BigTime::to_f64).collect(),
        }
    }

    /// The origins of the arcs that these edges name from the source to the target, less any cycles.
    pub(crate) fn follow(&self, edges: &[E]) -> Result<Vec<u32>, Error>
    where
        E: PartialEq,
    {
        let graph = &self.graph;
        let (mut at, mut walk) = (graph.source(), Vec::new());
        for &edge in edges {
            let arc = graph.leaving(at).find(|&arc| self.step(graph.origin(arc)).0 == edge);
            let arc = arc.ok_or(Error::BrokenStart(walk.len()))?;
            at = graph.head(arc);
            walk.push(arc);
        }
        if at != graph.target() {
            return Err(Error::BrokenStart(walk.len()));
        }
        let origins = graph.origins(&graph.without_cycles(&walk));
        let mut visited = origins.iter().map(|&origin| self.network.arcs.step(origin).to);
        if !self.vias().iter().all(|&via| visited.any(|vertex| vertex == via)) {
            return Err(Error::UnusableStart("misses a via"));
        }
        Ok(origins)
    }
}
