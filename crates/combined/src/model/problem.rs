//! A trip through a network.

use std::borrow::Cow;

use super::Network;
use crate::Error;

/// A [`Network`] with the two vertices that the path must join.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    network: &'a Network,
    source: usize,
    target: usize,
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
    pub fn paths(&self) -> minmax_path::Problem<'a, usize, usize> {
        let (vertices, table) = (self.network.vertices().len(), self.network.table());
        let (ends, arcs) = ((self.source, self.target), (0..table.rows()).collect());
        minmax_path::Problem::from_steps(
            vertices,
            ends,
            self.steps(),
            |v| v,
            arcs,
            Cow::Borrowed(table),
        )
    }

    /// Every way to use an arc, as (from, to, arc): both ways where the network is undirected,
    /// and never out of a zone other than the source.
    #[doc(hidden)]
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize, usize)> + Clone + 'a {
        let Self { network, source, .. } = *self;
        let ways = if network.is_directed() { 1 } else { 2 };
        (0..network.table().rows())
            .flat_map(move |arc| {
                let (from, to) = network.ends(arc);
                [(from, to, arc), (to, from, arc)].into_iter().take(ways)
            })
            .filter(move |&(from, _, _)| from == source || !network.is_zone(from))
    }
}
