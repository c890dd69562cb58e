//! A graph and its weights, prepared once for any number of trips.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use ticks::{Number, Table};

use crate::graph::{Digraph, VertexId};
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
    /// The id of each vertex by its number, where the graph has one.
    pub(crate) vertices: Arc<[Option<N>]>,
    /// The id of each edge by its row in the table.
    pub(crate) edges: Arc<[E]>,
    pub(crate) arcs: Arc<Arcs>,
}

/// A network by the numbers of its vertices and edges.
#[derive(Debug)]
pub(crate) struct Arcs {
    /// Its source and its target mean nothing. The origin of an arc is its place in `steps`.
    graph: Digraph,
    pub(crate) steps: Vec<Step>,
    pub(crate) table: Arc<Table>,
    /// The sum of all weights, once a via has asked for it.
    total: OnceLock<f64>,
    /// No path passes through a zone. So the arcs that leave one start at a vertex of their own,
    /// which no arc enters.
    zone_exits: BTreeMap<usize, VertexId>,
}

/// One way to use an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// The number of the vertex that it enters.
    pub(crate) to: u32,
    /// The edge's row in the table.
    pub(crate) row: u32,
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

    /// The number of a vertex. The error names its role in the trip.
    pub(crate) fn number(&self, vertex: N, role: &'static str) -> Result<usize, Error>
    where
        N: PartialEq,
    {
        self.vertices.iter().position(|&id| id == Some(vertex)).ok_or(Error::UnknownVertex(role))
    }

    /// K, the number of weights. A graph without edges has one.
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
        let (vertices, edges) =
            ((0..vertex_count).map(Some).collect(), (0..table.rows()).collect());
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
        let zones = (0..vertex_count).filter(|&vertex| is_zone(vertex));
        let zone_exits: BTreeMap<_, _> = zones.zip((vertex_count..).map(VertexId::new)).collect();
        let ways = if is_directed { 1 } else { 2 };
        let mut pairs = Vec::with_capacity(ways * table.rows());
        let mut steps = Vec::with_capacity(ways * table.rows());
        for (row, [first, second]) in ends.enumerate() {
            for [from, to] in [[first, second], [second, first]].into_iter().take(ways) {
                let tail = if is_zone(from) { zone_exits[&from] } else { VertexId::new(from) };
                pairs.push((tail, VertexId::new(to)));
                steps.push(Step { to: to as u32, row: row as u32 });
            }
        }
        let count = (vertex_count + zone_exits.len()).max(1);
        let weights = |origin: usize| table.row(steps[origin].row as usize);
        let graph = Digraph::new(count, Default::default(), &pairs, table.columns(), weights);
        Self { graph, steps, table, total: OnceLock::new(), zone_exits }
    }

    /// The graph of the trip between the vertices with these numbers.
    pub(crate) fn graph(&self, source: usize, target: usize) -> Digraph {
        let exit = self.zone_exits.get(&source).filter(|_| source != target);
        self.graph.between(exit.copied().unwrap_or(VertexId::new(source)), VertexId::new(target))
    }

    /// The sum of all weights.
    pub(crate) fn total(&self) -> f64 {
        *self.total.get_or_init(|| self.table.scale().to_f64(self.table.ticks().iter().sum()))
    }

    /// The step of the arc with this origin.
    #[inline]
    pub(crate) fn step(&self, origin: u32) -> Step {
        self.steps[origin as usize]
    }
}
