//! The network of jobs.

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use ticks::Table;

use super::names::Names;

/// A graph whose arcs are jobs for one line of machines. A [`NetworkBuilder`](crate::NetworkBuilder)
/// makes one.
///
/// Vertices and arcs are numbered from 0 in the order in which they were added. Parallel arcs,
/// loops and cycles are all allowed.
#[derive(Clone, Debug)]
pub struct Network {
    pub(super) layout: Layout,
    pub(super) times: Table,
}

/// All of a network but its times.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    /// An edge's weight is the number of its id in `arc_ids`.
    pub(super) graph: DiGraph<Place, u32>,
    pub(super) vertex_ids: Names,
    pub(super) arc_ids: Names,
    pub(super) machines: Vec<String>,
    pub(super) undirected: bool,
    pub(super) source: Option<usize>,
    pub(super) target: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    pub(super) name: Option<Box<str>>,
    pub(super) position: Option<[f64; 2]>,
    pub(super) zone: bool,
}

/// A vertex of a [`Network`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex<'a> {
    /// What arcs and solutions call it.
    pub id: &'a str,
    /// What people call it.
    pub name: Option<&'a str>,
    /// Its x and y, or its longitude and latitude.
    pub position: Option<[f64; 2]>,
    /// Whether a path may only start or end here, and never pass through.
    pub zone: bool,
}

/// An arc of a [`Network`], which is also a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc<'a> {
    /// What solutions call it.
    pub id: &'a str,
    /// The number of the vertex that it leaves.
    pub from: usize,
    /// The number of the vertex that it enters.
    pub to: usize,
}

impl Network {
    /// The names of the machines, in routing order.
    pub fn machines(&self) -> &[String] {
        &self.layout.machines
    }

    /// Whether an arc can be used one way only.
    pub fn is_directed(&self) -> bool {
        !self.layout.undirected
    }

    /// The number of the vertex where paths start, if the network names one.
    pub fn source(&self) -> Option<usize> {
        self.layout.source
    }

    /// The number of the vertex where paths end, if the network names one.
    pub fn target(&self) -> Option<usize> {
        self.layout.target
    }

    /// Changes the vertices where paths start and end. Panics where one does not exist.
    pub fn set_ends(&mut self, source: Option<usize>, target: Option<usize>) {
        let count = self.layout.graph.node_count();
        assert!(source.into_iter().chain(target).all(|vertex| vertex < count), "no such vertex");
        (self.layout.source, self.layout.target) = (source, target);
    }

    /// The vertices in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Vertex<'_>> {
        (0..self.layout.graph.node_count()).map(|vertex| self.vertex(vertex))
    }

    /// The arcs in order.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Arc<'_>> {
        (0..self.layout.graph.edge_count()).map(|arc| self.arc(arc))
    }

    /// The vertex with this number. Panics where there is none.
    pub fn vertex(&self, vertex: usize) -> Vertex<'_> {
        let Place { name, position, zone } = &self.layout.graph[NodeIndex::new(vertex)];
        let id = self.layout.vertex_ids.get(vertex);
        Vertex { id, name: name.as_deref(), position: *position, zone: *zone }
    }

    /// The arc with this number. Panics where there is none.
    pub fn arc(&self, arc: usize) -> Arc<'_> {
        let (from, to) = self.ends(arc);
        let id = self.layout.arc_ids.get(self.layout.graph[EdgeIndex::new(arc)] as usize);
        Arc { id, from, to }
    }

    /// The number of the vertex with this id.
    pub fn find_vertex(&self, id: &str) -> Option<usize> {
        self.layout.vertex_ids.find(id)
    }

    /// The time of an arc's job on a machine. Panics where either does not exist.
    pub fn time(&self, arc: usize, machine: usize) -> f64 {
        self.times.time(arc, machine)
    }

    /// The jobs of the given arcs, in the given order. Panics where an arc does not exist.
    pub fn jobs(&self, arcs: &[usize]) -> flowshop::Jobs {
        flowshop::Jobs::from_table(self.times.select(arcs))
    }

    /// The times in ticks, a row for each arc.
    #[doc(hidden)]
    pub fn table(&self) -> &Table {
        &self.times
    }

    pub(crate) fn ends(&self, arc: usize) -> (usize, usize) {
        let edge = &self.layout.graph.raw_edges()[arc];
        (edge.source().index(), edge.target().index())
    }

    pub(crate) fn is_zone(&self, vertex: usize) -> bool {
        self.layout.graph[NodeIndex::new(vertex)].zone
    }
}
