//! The searches, on whole ticks.

mod abv;
mod best;
mod exact;
mod pareto;
mod reduce;
mod tables;

pub use abv::abv;
pub use best::Best;
pub use exact::Exact;
pub(crate) use pareto::pareto;
