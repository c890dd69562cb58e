//! The exit statuses.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Done = 0,
    /// There is no solution, or `check` found a fault.
    NoSolution = 1,
    BadInput = 2,
    Interrupted = 130,
}
