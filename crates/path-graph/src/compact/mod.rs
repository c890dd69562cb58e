//! A network and a trip by the numbers of their vertices and arcs, as the searches read them.
//!
//! This module serves the pathshop crates, which pin each other's exact version. It is not covered
//! by their promise of compatibility.

mod digraph;
mod ids;
mod walk;

pub use digraph::Digraph;
pub use ids::{ArcId, VertexId};

pub use crate::network::{Arcs, Step};
pub use crate::problem::Trip;
