//! The exact search: every path whose bound lies under a threshold, each with its flow shop.

mod ladder;
mod leaf;
mod paths;

pub(super) use ladder::Ladder;
pub(super) use leaf::Leaf;
pub(super) use paths::Paths;
