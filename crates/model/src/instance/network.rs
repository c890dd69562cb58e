//! The network of jobs.

use std::sync;

use pathshop_map_lines::System;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use shop_model::Jobs;
use ticks::Table;

use super::Line;
use super::names::{List, Names};
use crate::Error;

/// A graph whose arcs are jobs for one line of machines. A [`NetworkBuilder`](crate::NetworkBuilder)
/// makes one, and so does [`Network::from_graph`].
///
/// Vertices and arcs are numbered from 0 in the order in which they were added. Parallel arcs,
/// loops and cycles are all allowed. A clone shares all but the end points, so it costs nothing to
/// ask about another trip.
#[derive(Clone, Debug)]
pub struct Network {
    shared: sync::Arc<Shared>,
    ends: Ends,
    /// All jobs, where they have conditions. They lie outside what is shared, so that asking about
    /// other crews copies no graph.
    conditioned: Option<sync::Arc<Jobs>>,
}

#[derive(Debug)]
struct Shared {
    layout: Layout,
    /// In a tick of their own, so that no release date or setup costs a route its precision.
    times: sync::Arc<Table>,
    line: Line,
    /// The times with the line's data. On a plain line they are copied only when asked for.
    jobs: sync::OnceLock<Jobs>,
    costs: Option<Table>,
    /// The form that the path searches take, made for the first trip and kept for all later ones.
    prepared: sync::OnceLock<path_graph::Network<usize, usize>>,
}

/// All of a network but its times and its end points.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) graph: DiGraph<(), ()>,
    pub(super) vertex_ids: Names,
    /// One for each vertex up to the last about which anything is known.
    pub(super) places: Vec<Place>,
    pub(super) arc_ids: Names,
    /// For each arc, the number of its id in `arc_ids`.
    pub(super) id_of_arc: Vec<u32>,
    /// What people call each arc, up to the last that has a name.
    pub(super) arc_names: List,
    pub(super) shapes: Shapes,
    /// The metres of each arc, up to the last that was given its length.
    pub(super) lengths: Vec<Option<f64>>,
    /// The coordinate system of the positions and the shapes, where it is known.
    pub(super) system: Option<System>,
    pub(super) machines: Vec<String>,
    pub(super) undirected: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ends {
    pub(super) source: Option<NodeIndex>,
    pub(super) target: Option<NodeIndex>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    pub(super) name: Option<Box<str>>,
    pub(super) position: Option<[f64; 2]>,
    /// Whether its file calls the position a longitude and a latitude.
    pub(super) is_in_degrees: bool,
    pub(super) zone: bool,
}

/// The points of all shapes in one allocation, arc after arc.
#[derive(Clone, Debug, Default)]
pub(super) struct Shapes {
    points: Vec<[f64; 2]>,
    /// Where the points of each arc start, up to the last arc that has any.
    starts: Vec<usize>,
}

impl Shapes {
    /// Sets the shape of an arc after which no arc has one.
    pub(super) fn set_last(&mut self, arc: EdgeIndex, points: impl IntoIterator<Item = [f64; 2]>) {
        self.starts.resize(arc.index() + 1, self.points.len());
        self.points.truncate(self.starts[arc.index()]);
        self.points.extend(points);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    fn get(&self, arc: EdgeIndex) -> &[[f64; 2]] {
        let start = |arc: usize| self.starts.get(arc).copied().unwrap_or(self.points.len());
        &self.points[start(arc.index())..start(arc.index() + 1)]
    }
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
    pub(super) fn new(
        layout: Layout,
        times: Table,
        line: Line,
        costs: Option<Table>,
        ends: Ends,
    ) -> Result<Self, Error> {
        let id = |arc: usize| layout.arc_ids.get(layout.id_of_arc[arc] as usize);
        let jobs = match line.is_plain() {
            true => sync::OnceLock::new(),
            false => line.jobs(times.clone(), id)?.into(),
        };
        let (times, prepared) = (sync::Arc::new(times), sync::OnceLock::new());
        let shared = Shared { layout, times, line, jobs, costs, prepared };
        Ok(Self { shared: sync::Arc::new(shared), ends, conditioned: None })
    }

    /// Gives the jobs crews, due dates, priorities, closures, lags in calendar time or progress, by
    /// the methods of [`Jobs`] that `add` calls. Job j is arc j.
    ///
    /// ```
    /// let mut builder = pathshop_model::NetworkBuilder::new(["dig", "lay"])?;
    /// builder.arc("A", "B", [6, 2])?.arc("B", "C", [5, 3])?;
    /// let network = builder.build()?.with_conditions(|jobs| jobs.with_crews([2, 1]))?;
    /// assert_eq!(network.all_jobs().crews(0), 2);
    /// # Ok::<(), pathshop_model::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where `add` fails, or changes anything else about the jobs.
    pub fn with_conditions(
        self,
        add: impl FnOnce(Jobs) -> Result<Jobs, shop_model::Error>,
    ) -> Result<Self, Error> {
        let jobs = super::conditioned(self.all_jobs(), add)?;
        Ok(Self { conditioned: jobs.has_conditions().then(|| sync::Arc::new(jobs)), ..self })
    }

    /// The names of the machines, in routing order.
    pub fn machines(&self) -> &[String] {
        &self.layout().machines
    }

    /// Whether an arc can be used one way only.
    pub fn is_directed(&self) -> bool {
        !self.layout().undirected
    }

    /// The number of the vertex where paths start, if the network names one.
    pub fn source(&self) -> Option<usize> {
        self.ends.source.map(NodeIndex::index)
    }

    /// The number of the vertex where paths end, if the network names one.
    pub fn target(&self) -> Option<usize> {
        self.ends.target.map(NodeIndex::index)
    }

    /// Changes the vertices where paths start and end. Panics where one does not exist.
    pub fn set_ends(&mut self, source: Option<usize>, target: Option<usize>) {
        let count = self.graph().node_count();
        assert!(source.into_iter().chain(target).all(|vertex| vertex < count), "no such vertex");
        self.ends = Ends { source: source.map(NodeIndex::new), target: target.map(NodeIndex::new) };
    }

    /// The vertices in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Vertex<'_>> {
        (0..self.graph().node_count()).map(|vertex| self.vertex(vertex))
    }

    /// The arcs in order.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Arc<'_>> {
        (0..self.graph().edge_count()).map(|arc| self.arc(arc))
    }

    /// The vertex with this number. Panics where there is none.
    pub fn vertex(&self, vertex: usize) -> Vertex<'_> {
        let place = self.layout().places.get(vertex);
        Vertex {
            id: self.layout().vertex_ids.get(vertex),
            name: place.and_then(|place| place.name.as_deref()),
            position: place.and_then(|place| place.position),
            zone: self.is_zone(NodeIndex::new(vertex)),
        }
    }

    /// The arc with this number. Panics where there is none.
    pub fn arc(&self, arc: usize) -> Arc<'_> {
        let Layout { graph, arc_ids, id_of_arc, .. } = self.layout();
        let edge = &graph.raw_edges()[arc];
        let id = arc_ids.get(id_of_arc[arc] as usize);
        Arc { id, from: edge.source().index(), to: edge.target().index() }
    }

    /// What people call an arc, such as the name of its street. Many arcs may have one name, and
    /// semicolons stand between the names of an arc that has several.
    pub fn arc_name(&self, arc: usize) -> Option<&str> {
        self.layout().arc_names.filled(arc)
    }

    /// The metres that an arc was [given](crate::NetworkBuilder::length) as its length.
    pub fn length(&self, arc: usize) -> Option<f64> {
        *self.layout().lengths.get(arc)?
    }

    /// Whether some arc has a [shape](Self::shape).
    pub fn has_shapes(&self) -> bool {
        !self.layout().shapes.is_empty()
    }

    /// The line that an arc follows on a map, from the vertex that it leaves to the one that it
    /// enters, in the coordinates of the vertices. It is empty where none is known.
    pub fn shape(&self, arc: usize) -> &[[f64; 2]] {
        self.layout().shapes.get(EdgeIndex::new(arc))
    }

    /// The line that a path follows along an arc from the vertex `from`: the arc's shape, in the
    /// direction of travel, and else the straight line between its ends. It is empty where there
    /// is no shape and an end has no position.
    pub fn course(&self, arc: usize, from: usize) -> Vec<[f64; 2]> {
        let Arc { from: tail, to: head, .. } = self.arc(arc);
        let mut points = match (self.shape(arc), [tail, head].map(|end| self.vertex(end).position))
        {
            ([] | [_], [Some(first), Some(last)]) => vec![first, last],
            ([] | [_], _) => Vec::new(),
            (shape, _) => shape.to_vec(),
        };
        if from != tail {
            points.reverse();
        }
        points
    }

    /// The number of the vertex with this id.
    pub fn find_vertex(&self, id: &str) -> Option<usize> {
        self.layout().vertex_ids.find(id)
    }

    /// The time of an arc's job on a machine. Panics where either does not exist.
    pub fn time(&self, arc: usize, machine: usize) -> f64 {
        self.shared.times.time(arc, machine)
    }

    /// The jobs of the given arcs, in the given order. Panics where an arc does not exist.
    pub fn jobs(&self, arcs: &[usize]) -> Jobs {
        match self.line().is_plain() && self.conditioned.is_none() {
            true => Jobs::from_table(self.shared.times.select(arcs)),
            false => self.all_jobs().select(arcs),
        }
    }

    /// The job of each arc, with its release date, its lags and its setups, all in one tick.
    pub fn all_jobs(&self) -> &Jobs {
        let plain = || Jobs::from_table(Table::clone(&self.shared.times));
        self.conditioned.as_deref().unwrap_or_else(|| self.shared.jobs.get_or_init(plain))
    }

    /// The processing times of [all jobs](Self::all_jobs) as a search takes them, with a row for
    /// each arc and a column for each machine.
    pub fn table(&self) -> &Table {
        if self.line().is_plain() { &self.shared.times } else { self.all_jobs().table() }
    }

    /// The release dates, lags, families and setups, in names.
    pub fn line(&self) -> &Line {
        &self.shared.line
    }

    /// The name of the family that has this number among [all jobs](Self::all_jobs). Panics where
    /// no arc is of that family.
    pub fn family_name(&self, family: usize) -> &str {
        let arc = (0..self.arcs().len()).find(|&arc| self.all_jobs().family(arc) == Some(family));
        let arc = arc.expect("an arc of the family");
        self.line().family(arc).unwrap_or(self.arc(arc).id)
    }

    /// An arc's cost; `None` where no arc has one. Panics where there are costs and no such arc.
    pub fn cost(&self, arc: usize) -> Option<f64> {
        self.costs().map(|costs| costs.time(arc, 0))
    }

    /// All costs as one column with a row for each arc, in a tick of their own.
    pub fn costs(&self) -> Option<&Table> {
        self.shared.costs.as_ref()
    }

    pub(super) fn layout(&self) -> &Layout {
        &self.shared.layout
    }

    pub(super) fn prepared(&self) -> &path_graph::Network<usize, usize> {
        self.shared.prepared.get_or_init(|| {
            let edges = self.graph().raw_edges().iter();
            path_graph::Network::from_table(
                self.graph().node_count(),
                edges.map(|edge| [edge.source().index(), edge.target().index()]),
                self.is_directed(),
                |vertex| self.is_zone(NodeIndex::new(vertex)),
                sync::Arc::clone(&self.shared.times),
            )
        })
    }

    pub(super) fn is_zone(&self, vertex: NodeIndex) -> bool {
        self.layout().places.get(vertex.index()).is_some_and(|place| place.zone)
    }
}
