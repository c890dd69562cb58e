//! The searches, on whole ticks.

mod abv;
mod best;
mod exact;
mod pareto;
mod relaxation;
mod tables;

pub use abv::abv;
pub use best::Best;
pub use exact::Exact;
pub(crate) use pareto::pareto;
pub use relaxation::Relaxation;
