//! The compact graph that the searches run on, and shortest paths in it.

mod ball;
mod corridor;
mod digraph;
mod dijkstra;
mod distances;
mod ids;
mod levels;
mod trim;
mod vertex_queue;
mod walk;

pub(crate) use ball::{Ball, for_each_ball};
pub(crate) use corridor::Corridor;
pub use digraph::Digraph;
pub use dijkstra::{Direction, Length, ShortestPathTree};
pub use ids::{ArcId, VertexId};
pub(crate) use levels::levels;
pub use trim::arcs_on_paths;
