//! The searches on whole ticks, as far as the other pathshop crates build on them.
//!
//! This interface serves the pathshop crates, which pin each other's exact version. It is not
//! covered by the promise of compatibility; other programs use [`solve`](crate::solve).
//!
//! | To | Use |
//! |---|---|
//! | Hold a graph, and delete arcs from it | [`Digraph`], with [`VertexId`] and [`ArcId`], and [`arcs_on_paths`] |
//! | Lead the paths of a graph through vias | [`layered`] |
//! | Find shortest paths under any [`Length`] | [`ShortestPathTree`] |
//! | Bound a [`Goal`] by a weighted sum | [`Multipliers`] |
//! | Tune that bound, and bound the paths through each arc | [`Relaxation`] |
//! | Bound a partial path under many multipliers | [`LabelBounds`] |
//! | Keep labels, and test them for dominance | [`LabelTree`] and [`LaneFront`] |
//! | Solve a goal exactly, in steps | [`ExactSearch`], which improves a [`BestPath`] |
//! | Solve min-max within 1 + epsilon | [`abv`] |

mod abv;
mod bounds;
mod exact;
mod pass;

pub use abv::abv;
pub use bounds::LabelBounds;
pub use exact::ExactSearch;

pub use crate::graph::{
    ArcId, Digraph, Direction, Length, ShortestPathTree, VertexId, arcs_on_paths,
};
pub use crate::labels::{LabelId, LabelTree, LaneFront, Link};
pub use crate::lagrangian::{BestPath, Goal, Multipliers, Relaxation};
pub use crate::vias::layered;
