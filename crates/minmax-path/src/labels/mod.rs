//! Label setting with dominance: the core of every search in this crate.
//!
//! A *label* is a path from the source, known by its totals. One label *dominates* another at the
//! same vertex if none of its totals is larger. Whatever completes the other completes it at least
//! as well, so the other can go (Hansen, 1980; Martins, 1984).
//!
//! The core *settles* labels: it drops the dominated ones, and extends the others along each arc. A
//! [`Guide`] holds all that depends on the objective. It bounds the extensions, and takes the paths
//! that reach the target. Any guide works with [`best_first()`] and with [`by_level()`]. Both
//! settle labels until none is of use or a limit is met, with the same result on any number of threads.

mod batch;
mod best_first;
mod by_level;
mod classes;
mod dominators;
mod front;
mod lane_front;
mod queue;
mod tree;

pub(crate) use best_first::{BestFirst, Order, best_first};
pub(crate) use by_level::{Levels, by_level};
pub(crate) use front::{Fronts, Staircase, is_nowhere_larger};
pub use lane_front::LaneFront;
pub use tree::{LabelId, LabelTree, Link};

use crate::graph::{ArcId, VertexId};

/// How promising a label is. The least goes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// A lower bound on every path that begins with the label.
    pub(crate) bound: u64,
    /// Decides among equal bounds.
    pub(crate) tie: u64,
}

/// What one objective knows about labels.
pub(crate) trait Guide: Send + Sync {
    /// Labels with a bound of this or more are of no use.
    fn upper_bound(&self) -> u64;
    /// Whether a label that had to wait is of no use any more, whatever its bound.
    fn is_stale(&self, vertex: VertexId, totals: &[u64]) -> bool;
    /// Ranks the extensions of a label that are of use, each by its arc. Returns the work.
    fn extend(&self, vertex: VertexId, totals: &[u64], emit: impl FnMut(ArcId, Rank)) -> u64;
    /// Takes a walk to the target. Returns the work.
    fn reach(&mut self, totals: &[u64], arcs: &[ArcId]) -> u64;
    /// The bytes that its results take, which count against the labels' memory.
    fn result_bytes(&self) -> usize {
        0
    }
}

/// The most that one search for labels may keep.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// About the most labels to settle at one vertex.
    pub(crate) beam: u32,
    /// The bytes that the labels may take.
    pub(crate) memory: usize,
}

/// How a search for labels ended.
pub(crate) struct Ending {
    /// The least bound of a label of use that was left, for lack of beam, work, time or memory.
    pub(crate) open_bound: Option<u64>,
    pub(crate) is_out_of_memory: bool,
}

#[cfg(test)]
mod tests;
