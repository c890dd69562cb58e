//! A trip through a network.

use super::Network;
use crate::Error;

/// A [`Network`] with the two vertices that the path must join.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    network: &'a Network,
    source: usize,
    target: usize,
}

/// One way in which a path may use an arc, by the numbers of the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The vertex that the path leaves.
    pub from: usize,
    /// The vertex that the path enters.
    pub to: usize,
    /// The arc.
    pub arc: usize,
}

impl<'a> Problem<'a> {
    /// The trip between the vertices with these ids.
    ///
    /// # Errors
    /// Where the network has no such vertex.
    pub fn new(network: &'a Network, source: &str, target: &str) -> Result<Self, Error> {
        let find =
            |id: &str| network.find_vertex(id).ok_or_else(|| Error::UnknownVertex(id.into()));
        Ok(Self { network, source: find(source)?, target: find(target)? })
    }

    /// The trip between the network's own source and target.
    ///
    /// # Errors
    /// Where the network does not name both.
    pub fn of(network: &'a Network) -> Result<Self, Error> {
        let source = network.source().ok_or(Error::NoEndPoint("source"))?;
        let target = network.target().ok_or(Error::NoEndPoint("target"))?;
        Ok(Self { network, source, target })
    }

    /// The network.
    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// The number of the vertex where the path starts.
    pub fn source(&self) -> usize {
        self.source
    }

    /// The number of the vertex where the path ends.
    pub fn target(&self) -> usize {
        self.target
    }

    /// The same trip as a path problem alone, with the machines as its weights. Its paths name
    /// vertices and arcs by their numbers in the network.
    pub fn paths(&self) -> path_graph::Problem<'a, usize, usize> {
        let prepared = self.network.prepared();
        prepared.problem(self.source, self.target).expect("both ends are in the network")
    }

    /// Every way to use an arc, in the order of the arcs: both ways where the network is
    /// undirected, and never out of a zone other than the source.
    pub fn steps(&self) -> impl Iterator<Item = Step> + Clone + use<'a> {
        let Self { network, source, .. } = *self;
        let ways = if network.is_directed() { 1 } else { 2 };
        network.graph().raw_edges().iter().enumerate().flat_map(move |(arc, edge)| {
            [(edge.source(), edge.target()), (edge.target(), edge.source())]
                .into_iter()
                .take(ways)
                .filter(move |&(from, _)| from.index() == source || !network.is_zone(from))
                .map(move |(from, to)| Step { from: from.index(), to: to.index(), arc })
        })
    }
}
