//! Validates a network as it is put together.

use petgraph::graph::{EdgeIndex, NodeIndex};
use ticks::{Number, Table, Time};

use super::line::{Line, slot, valid};
use super::names::{Names, distinct};
use super::network::{Ends, Layout, Network, Place};
use crate::Error;

/// The searches number both directions of an arc, and several copies of a vertex, in 32 bits.
const MAX_SIZE: usize = 1 << 28;

/// Puts a [`Network`] together. A vertex exists from the first time that its id is used.
///
/// ```
/// let mut builder = pathshop_model::NetworkBuilder::new(["rolling", "welding"])?;
/// builder.arc("A", "B", [3.0, 2.5])?.named_arc("bridge", "B", "C", [1, 4])?;
/// let network = builder.build()?;
/// assert_eq!(network.arcs().map(|arc| arc.id).collect::<Vec<_>>(), ["a1", "bridge"]);
/// # Ok::<(), pathshop_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NetworkBuilder {
    pub(super) layout: Layout,
    /// The names of the machines again, by which each setup looks its own up.
    machines: Box<Names>,
    ends: Ends,
    times: Vec<Time>,
    line: Line,
    /// Up to the last arc that has one.
    costs: Vec<Time>,
    /// The arcs that get their ids last, when all the chosen ids are known.
    unnamed: Vec<EdgeIndex>,
}

impl NetworkBuilder {
    /// Starts a directed network for these machines, in routing order.
    ///
    /// # Errors
    /// Where there is no machine, or two have one name.
    pub fn new(machines: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let machines = distinct("machine", machines)?;
        if machines.is_empty() {
            return Err(ticks::Error::Empty.into());
        }
        let line = Line::new(machines.len());
        let layout = Layout { machines, ..Layout::default() };
        let mut machines = Box::<Names>::default();
        layout.machines.iter().for_each(|name| _ = machines.add(name));
        let (times, costs, unnamed) = Default::default();
        Ok(Self { layout, machines, ends: Ends::default(), times, line, costs, unnamed })
    }

    /// Says whether an arc can be used one way only, as by default, or both ways.
    pub fn directed(&mut self, directed: bool) -> &mut Self {
        self.layout.undirected = !directed;
        self
    }

    /// Adds an arc with its time on each machine. The nth arc's id is `a` and n, counted from 1.
    ///
    /// # Errors
    /// Unless there is one finite time, zero or more, for each machine.
    pub fn arc<T: Number>(
        &mut self,
        from: &str,
        to: &str,
        times: impl AsRef<[T]>,
    ) -> Result<&mut Self, Error> {
        self.push_times(times.as_ref())?;
        self.unnamed.push(EdgeIndex::new(self.arc_count()));
        Ok(self.link(from, to, 0))
    }

    /// Adds an arc with an id of its own.
    ///
    /// # Errors
    /// Where the id is taken, and as for [`NetworkBuilder::arc`].
    pub fn named_arc<T: Number>(
        &mut self,
        id: &str,
        from: &str,
        to: &str,
        times: impl AsRef<[T]>,
    ) -> Result<&mut Self, Error> {
        self.push_times(times.as_ref())?;
        let next = self.layout.arc_ids.len();
        if !self.layout.arc_ids.add_new(id) {
            self.times.truncate(self.times.len() - self.layout.machines.len());
            return Err(Error::Duplicate { kind: "arc", name: id.to_owned() });
        }
        Ok(self.link(from, to, next))
    }

    /// Gives the arc that was added last the line that it follows on a map, from the vertex that it
    /// leaves to the one that it enters. Panics where there is no arc yet.
    pub fn shape(&mut self, points: impl IntoIterator<Item = [f64; 2]>) -> &mut Self {
        self.layout.shapes.set_last(EdgeIndex::new(self.last_arc()), points);
        self
    }

    /// Gives the arc that was added last the name that people call it by, such as that of its
    /// street. Panics where there is no arc yet.
    pub fn arc_name(&mut self, name: &str) -> &mut Self {
        self.layout.arc_names.set_last(self.last_arc(), name);
        self
    }

    /// Gives the arc that was added last its length in metres, which then counts in place of its
    /// length on the map. It is left out if it is negative or not finite, or if no vertex has a
    /// position. Panics where there is no arc yet.
    pub fn length(&mut self, metres: f64) -> &mut Self {
        let arc = self.last_arc();
        *slot(&mut self.layout.lengths, arc) = Time::new(metres).ok().map(Time::get);
        self
    }

    /// Lets the arc that was added last start on the first machine no sooner than this. Panics
    /// where there is no arc yet, as do `lags`, `family` and `cost`.
    ///
    /// ```
    /// let mut builder = pathshop_model::NetworkBuilder::new(["pour", "lay"])?;
    /// builder.arc("A", "B", [3, 2])?.release(5)?.lags([1.5])?.family("rock").cost(40)?;
    /// builder.arc("B", "C", [1, 4])?.family("clay").setup(Some("pour"), "rock", "clay", 2)?;
    /// let network = builder.build()?;
    /// assert_eq!((network.line().lag(0, 0), network.cost(1)), (1.5, Some(0.0)));
    /// # Ok::<(), pathshop_model::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Line::set_release`].
    pub fn release(&mut self, time: impl Number) -> Result<&mut Self, Error> {
        self.line.set_release(self.last_arc(), time)?;
        Ok(self)
    }

    /// Gives the arc that was added last a lag after each machine but the last.
    ///
    /// # Errors
    /// As for [`Line::set_lags`].
    pub fn lags<T: Number>(&mut self, lags: impl AsRef<[T]>) -> Result<&mut Self, Error> {
        self.line.set_lags(self.last_arc(), lags)?;
        Ok(self)
    }

    /// Puts the arc that was added last in a family, for setups.
    pub fn family(&mut self, family: &str) -> &mut Self {
        self.line.set_family(self.last_arc(), family);
        self
    }

    /// Gives the arc that was added last a cost. Beside it, an arc without one costs nothing.
    ///
    /// # Errors
    /// Unless the cost is finite, and zero or more.
    pub fn cost(&mut self, cost: impl Number) -> Result<&mut Self, Error> {
        let (arc, cost) = (self.last_arc(), valid("cost", cost)?);
        *slot(&mut self.costs, arc) = cost;
        Ok(self)
    }

    /// Adds a setup between two families, on the machine of this name or on all that have none of
    /// their own for the pair. An arc without a family is one of its own, called by its id.
    ///
    /// # Errors
    /// As for [`Line::add_setup`].
    pub fn setup(
        &mut self,
        machine: Option<&str>,
        from: &str,
        to: &str,
        time: impl Number,
    ) -> Result<&mut Self, Error> {
        let find =
            |name: &str| self.machines.find(name).ok_or_else(|| Error::UnknownMachine(name.into()));
        self.line.add_setup(machine.map(find).transpose()?, from, to, time)?;
        Ok(self)
    }

    /// Makes room for so many more arcs at once, which is quicker than growing step by step.
    pub fn reserve(&mut self, arcs: usize) -> &mut Self {
        self.layout.graph.reserve_edges(arcs);
        self.layout.id_of_arc.reserve(arcs);
        self.times.reserve(arcs.saturating_mul(self.layout.machines.len()));
        self
    }

    /// Takes back the ids of all arcs so far, which are then numbered as [`NetworkBuilder::arc`]
    /// numbers them. It serves a reader that finds out late that a column of ids has repeats.
    pub fn forget_arc_ids(&mut self) -> &mut Self {
        self.layout.arc_ids = Default::default();
        self.unnamed = self.layout.graph.edge_indices().collect();
        self
    }

    /// The number of arcs so far.
    pub fn arc_count(&self) -> usize {
        self.layout.graph.edge_count()
    }

    /// The number of vertices so far.
    pub fn vertex_count(&self) -> usize {
        self.layout.graph.node_count()
    }

    /// Adds a vertex, which need not have an arc.
    pub fn vertex(&mut self, id: &str) -> &mut Self {
        self.number(id);
        self
    }

    /// Gives a vertex the name that people call it by.
    pub fn name(&mut self, id: &str, name: &str) -> &mut Self {
        self.place(id).name = Some(name.into());
        self
    }

    /// Gives a vertex its x and y, or its longitude and latitude.
    pub fn position(&mut self, id: &str, position: [f64; 2]) -> &mut Self {
        self.labelled_position(id, position, false);
        self
    }

    /// Makes a vertex a zone: a path may start or end there, but never pass through.
    pub fn zone(&mut self, id: &str) -> &mut Self {
        self.place(id).zone = true;
        self
    }

    /// Names the vertex where paths start.
    pub fn source(&mut self, id: &str) -> &mut Self {
        self.ends.source = Some(self.number(id));
        self
    }

    /// Names the vertex where paths end.
    pub fn target(&mut self, id: &str) -> &mut Self {
        self.ends.target = Some(self.number(id));
        self
    }

    /// Whether a vertex with this id exists.
    pub fn has_vertex(&self, id: &str) -> bool {
        self.layout.vertex_ids.find(id).is_some()
    }

    /// Finishes the network, in linear time.
    ///
    /// # Errors
    /// Where the sum of the times or of the costs overflows, or a setup names a family that no arc
    /// has.
    pub fn build(self) -> Result<Network, Error> {
        let Self { mut layout, ends, times, line, mut costs, unnamed, .. } = self;
        let mut id = String::new();
        for arc in unnamed {
            let next = layout.arc_ids.len();
            id.clear();
            id.extend(["a", itoa::Buffer::new().format(arc.index() + 1)]);
            while !layout.arc_ids.add_new(&id) {
                id.push('\'');
            }
            layout.id_of_arc[arc.index()] = next as u32;
        }
        if !layout.lengths.is_empty() && layout.positions().next().is_none() {
            layout.lengths = Vec::new();
        }
        let times = Table::new(layout.machines.len(), times)?;
        if !costs.is_empty() {
            costs.resize(times.rows(), Time::default());
        }
        let costs = (!costs.is_empty()).then(|| Table::new(1, costs)).transpose()?;
        Network::new(layout, times, line, costs, ends)
    }

    fn last_arc(&self) -> usize {
        self.arc_count().checked_sub(1).expect("an arc has been added")
    }

    fn push_times<T: Number>(&mut self, times: &[T]) -> Result<(), Error> {
        let (row, expected) = (self.layout.graph.edge_count(), self.layout.machines.len());
        if row.max(self.layout.graph.node_count()) >= MAX_SIZE {
            return Err(Error::TooLarge(MAX_SIZE));
        }
        if times.len() != expected {
            return Err(ticks::Error::Ragged { row, expected, found: times.len() }.into());
        }
        for (column, &time) in times.iter().enumerate() {
            match Time::new(time) {
                Ok(time) => self.times.push(time),
                Err(fault) => {
                    self.times.truncate(row * expected);
                    return Err(ticks::Error::Value { row, column, fault }.into());
                }
            }
        }
        Ok(())
    }

    fn link(&mut self, from: &str, to: &str, id: usize) -> &mut Self {
        let (from, to) = (self.number(from), self.number(to));
        self.layout.graph.add_edge(from, to, ());
        self.layout.id_of_arc.push(id as u32);
        self
    }

    #[inline]
    fn number(&mut self, id: &str) -> NodeIndex {
        let number = self.layout.vertex_ids.add(id);
        if number == self.layout.graph.node_count() {
            self.layout.graph.add_node(());
        }
        NodeIndex::new(number)
    }

    pub(super) fn place(&mut self, id: &str) -> &mut Place {
        let number = self.number(id).index();
        slot(&mut self.layout.places, number)
    }
}
