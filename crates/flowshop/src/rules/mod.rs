//! The classic rules, which build one schedule and stop.

mod gonzalez_sahni;
mod grouped;
mod johnson;
mod neh;
mod rock_schmidt;
mod sevastianov;

pub use gonzalez_sahni::gonzalez_sahni;
pub use grouped::grouped;
pub use johnson::johnson;
pub(crate) use johnson::{johnson_order, optimal_order};
pub use neh::neh;
pub(crate) use neh::{LineNeh, Neh, longest_first, neh_schedule};
pub(crate) use rock_schmidt::aggregated_order;
pub use rock_schmidt::rock_schmidt;
pub use sevastianov::{vector_sum_order, vector_sum_ratio, vector_sum_schedule};
