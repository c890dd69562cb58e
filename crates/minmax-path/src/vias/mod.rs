//! Paths that visit given vertices in order, and no vertex twice.
//!
//! A graph with one *layer* for each leg of the trip turns the order into an ordinary path problem.
//! But a path in that graph may visit two *copies* of a vertex, and so is only a *walk* in the
//! network. Forbidding that is NP-hard even for one via and one weight, since it asks for two disjoint
//! paths (Fortune, Hopcroft and Wyllie, 1980).
//!
//! So the walks are the relaxation in a branch and bound. Where the best walk visits a vertex twice,
//! one branch closes the first copy, and the other closes all copies but that one. Every path is in
//! one of the two, and the walk is in neither. Until there is a path, a [`Negotiation`] among the
//! legs gets half of the work.

mod branching;
mod copies;
mod layers;
mod negotiation;
mod penalties;

pub(crate) use branching::{BestWalk, Branching, Walks};
pub(crate) use layers::Layers;
pub use layers::layered;
pub(crate) use negotiation::Negotiation;
