//! The Lagrangian relaxation: lower bounds from weighted sums of the weights.
//!
//! The largest of some totals is at least any weighted mean of them, and a path that keeps a cap
//! gains nothing from a price on what it uses beyond the cap. So one run of Dijkstra's algorithm
//! under any [`Multipliers`] bounds the [`Goal`] from below (Handler and Zang, 1980).
//! [`CuttingPlanes`] look for the best multipliers, and [`Relaxation`] applies them to a graph.

mod best_path;
mod cutting_planes;
mod goal;
mod multipliers;
mod relaxation;

pub use best_path::BestPath;
pub(crate) use cutting_planes::CuttingPlanes;
pub use goal::Goal;
pub use multipliers::Multipliers;
pub(crate) use multipliers::whole_bound;
pub use relaxation::Relaxation;
