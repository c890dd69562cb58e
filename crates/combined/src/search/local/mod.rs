//! Iterated greedy over the path and the schedule together.

mod cooling;
mod detour;
mod mender;
mod walker;

pub(super) use walker::Walker;
