//! Shortest paths in the compact graph that the searches run on, and the parts of it that they need.

mod ball;
mod corridor;
mod dijkstra;
mod distances;
mod levels;
mod trim;
mod vertex_queue;

pub(crate) use ball::{Ball, Extent, grow_all};
pub(crate) use corridor::Corridor;
pub(crate) use dijkstra::{AnyLength, shortest_path};
pub use dijkstra::{Direction, Length, ShortestPathTree};
pub(crate) use levels::levels;
pub use path_graph::compact::{ArcId, Digraph, VertexId};
pub use trim::arcs_on_paths;
