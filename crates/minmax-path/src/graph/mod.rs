//! The compact graph that the searches run on, and shortest paths in it.

mod digraph;
mod dijkstra;
mod walk;

pub use digraph::Digraph;
pub use dijkstra::{Cost, Direction, Tree};
pub use walk::without_cycles;
