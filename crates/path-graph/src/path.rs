//! A path, by the graph's own ids.

/// A path from the source to the target that visits no vertex twice.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Path<N, E> {
    pub(crate) vertices: Vec<N>,
    pub(crate) arcs: Vec<E>,
    pub(crate) totals: Vec<f64>,
}

impl<N, E> Path<N, E> {
    /// The vertices in order. There is one more of them than there are arcs.
    pub fn vertices(&self) -> &[N] {
        &self.vertices
    }

    /// The arcs in order.
    pub fn arcs(&self) -> &[E] {
        &self.arcs
    }

    /// The sum of each weight over its arcs: the float nearest to the exact sum of the decimals.
    pub fn totals(&self) -> &[f64] {
        &self.totals
    }
}
