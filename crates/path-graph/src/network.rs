//! A graph and its weights, prepared once for any number of trips.

use std::sync::{Arc, OnceLock};

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use ticks::{Number, Table};

use crate::compact::{Digraph, VertexId};
use crate::{Error, Problem};

/// Both directions of an edge, and both halves of a zone, are numbered in 32 bits.
const MAX_SIZE: usize = 1 << 30;

/// A graph with K weights on each edge, prepared for any number of trips.
///
/// Preparing takes linear time. A [`Problem`] on it then copies nothing, and the search for a short
/// trip leaves the rest of the network alone. Clones share their memory. `N` and `E` are the graph's
/// own ids of vertices and edges.
///
/// ```
/// use minmax_path::petgraph::graph::UnGraph;
/// use minmax_path::{Network, Options};
///
/// let graph = UnGraph::<(), _>::from_edges([(0, 1, [1, 4]), (1, 2, [4, 1]), (0, 2, [7, 0])]);
/// let network = Network::new(&graph, |edge| *edge.weight())?;
/// for (target, value) in [(1, 4.0), (2, 5.0)] {
///     let problem = network.problem(0.into(), target.into())?;
///     assert_eq!(minmax_path::solve(&problem, &Options::default()).value(), Some(value));
/// }
/// # Ok::<(), minmax_path::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network<N, E> {
    /// The id of each vertex by its number. A graph that has lost vertices leaves some numbers unused.
    pub(crate) vertices: Arc<[Option<N>]>,
    /// The id of each edge by its row in the table.
    pub(crate) edges: Arc<[E]>,
    pub(crate) arcs: Arc<Arcs>,
}

/// A network by the numbers of its vertices and edges.
#[derive(Debug)]
pub struct Arcs {
    /// The graph of all arcs. Each trip gives it a source and a target of its own.
    graph: Digraph,
    /// For each origin of an arc, the way in which the arc uses its edge.
    pub steps: Vec<Step>,
    /// The weights, with a row for each edge.
    pub table: Arc<Table>,
    /// The sum of all weights, once a via has asked for it.
    total: OnceLock<f64>,
    /// The numbers of the zones, in ascending order. No path passes through a zone, so the arcs that
    /// leave one start at a further vertex, which no arc enters. Those come last in the graph.
    zones: Vec<usize>,
}

/// One way to use an edge.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The number of the vertex that the step enters.
    pub to: u32,
    /// The edge's row in the table.
    pub row: u32,
}

impl<N: Copy, E: Copy> Network<N, E> {
    /// Reads a directed or undirected graph, and each edge's weights.
    ///
    /// # Errors
    /// Where the edges differ in their number of weights or have none, or a weight is negative or
    /// not finite.
    pub fn new<G, T: Number, W: AsRef<[T]>>(
        graph: G,
        weights: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, Error>
    where
        G: IntoEdgeReferences<NodeId = N, EdgeId = E>
            + IntoNodeIdentifiers
            + NodeIndexable
            + GraphProp,
    {
        let edges: Vec<E> = graph.edge_references().map(|edge| edge.id()).collect();
        if edges.len().max(graph.node_bound()) > MAX_SIZE {
            return Err(Error::TooLarge(MAX_SIZE));
        }
        let table = match edges.len() {
            0 => Table::new(1, Vec::new())?,
            _ => Table::from_rows(graph.edge_references().map(weights))?,
        };
        let mut vertices = vec![None; graph.node_bound()];
        graph.node_identifiers().for_each(|id| vertices[graph.to_index(id)] = Some(id));
        let ends = graph
            .edge_references()
            .map(|edge| [edge.source(), edge.target()].map(|end| graph.to_index(end)));
        let arcs = Arcs::new(vertices.len(), ends, graph.is_directed(), |_| false, Arc::new(table));
        Ok(Self { vertices: vertices.into(), edges: edges.into(), arcs: Arc::new(arcs) })
    }

    /// The trip between two vertices.
    ///
    /// # Errors
    /// Where one of them is not in the graph.
    pub fn problem(&self, source: N, target: N) -> Result<Problem<'static, N, E>, Error>
    where
        N: PartialEq,
    {
        let (source, target) = (self.number(source, "source")?, self.number(target, "target")?);
        Ok(Problem::between(self.clone(), source, target))
    }

    /// Finds the number of a vertex. The error names the `role` that it has in the trip.
    pub(crate) fn number(&self, vertex: N, role: &'static str) -> Result<usize, Error>
    where
        N: PartialEq,
    {
        self.vertices.iter().position(|&id| id == Some(vertex)).ok_or(Error::UnknownVertex(role))
    }

    /// K, the number of weights on each edge. It is 1 for a graph without edges.
    pub fn weights(&self) -> usize {
        self.arcs.table.columns()
    }
}

impl Network<usize, usize> {
    /// A network whose vertices and edges are known by their numbers, from weights that are already
    /// in ticks. `ends` has the two vertices of each row of `table`. A path may start or end at a
    /// vertex that `is_zone` accepts, but not pass through it.
    ///
    /// This serves the pathshop crates, which pin each other's exact version. It is not covered by
    /// the promise of compatibility.
    pub fn from_table(
        vertex_count: usize,
        ends: impl Iterator<Item = [usize; 2]>,
        is_directed: bool,
        is_zone: impl Fn(usize) -> bool,
        table: Arc<Table>,
    ) -> Self {
        let vertices = (0..vertex_count).map(Some).collect();
        let edges = (0..table.rows()).collect();
        let arcs = Arcs::new(vertex_count, ends, is_directed, is_zone, table);
        Self { vertices, edges, arcs: Arc::new(arcs) }
    }
}

impl Arcs {
    fn new(
        vertex_count: usize,
        ends: impl Iterator<Item = [usize; 2]>,
        is_directed: bool,
        is_zone: impl Fn(usize) -> bool,
        table: Arc<Table>,
    ) -> Self {
        let zones: Vec<usize> = (0..vertex_count).filter(|&vertex| is_zone(vertex)).collect();
        let ways = if is_directed { 1 } else { 2 };
        let mut pairs = Vec::with_capacity(ways * table.rows());
        let mut steps = Vec::with_capacity(ways * table.rows());
        for (row, [first, second]) in ends.enumerate() {
            for [from, to] in [[first, second], [second, first]].into_iter().take(ways) {
                let tail = zones.binary_search(&from).map_or(from, |zone| vertex_count + zone);
                pairs.push((VertexId::new(tail), VertexId::new(to)));
                steps.push(Step { to: to as u32, row: row as u32 });
            }
        }
        let count = (vertex_count + zones.len()).max(1);
        let weights = |origin: usize| table.row(steps[origin].row as usize);
        let graph = Digraph::new(count, Default::default(), &pairs, table.columns(), weights);
        Self { graph, steps, table, total: OnceLock::new(), zones }
    }

    /// The graph of the trip between the vertices with these numbers.
    pub(crate) fn graph(&self, source: usize, target: usize) -> Digraph {
        let zone = self.zones.binary_search(&source).ok().filter(|_| source != target);
        let exit = zone.map_or(source, |zone| self.graph.vertex_count() - self.zones.len() + zone);
        self.graph.between(VertexId::new(exit), VertexId::new(target))
    }

    /// The sum of all weights.
    pub(crate) fn total(&self) -> f64 {
        *self.total.get_or_init(|| self.table.scale().to_f64(self.table.ticks().iter().sum()))
    }
}
