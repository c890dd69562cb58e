//! Why a network, a trip or a search for a path is refused.

/// Why a problem or a request is refused. The searches of `minmax-path` return this type too.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The weights are not a matrix of finite numbers, zero or more. A row is an edge.
    #[error(transparent)]
    Weights(#[from] ticks::Error),
    /// The source, the target or a via is not in the graph.
    #[error("the {0} is not a vertex of the graph; use an id that the graph gave out")]
    UnknownVertex(&'static str),
    /// There are more arcs or vertices than can be numbered.
    #[error("the graph has more than {0} edges or vertices; cut it down to the region of the trip")]
    TooLarge(usize),
    /// A cap is on a weight that does not exist.
    #[error("there is no weight {weight} to cap; the {count} weights are numbered from 0")]
    UnknownWeight {
        /// The number of the weight that was asked for.
        weight: usize,
        /// The number of weights.
        count: usize,
    },
    /// A cap is negative or not finite.
    #[error("bad cap: {0}")]
    Cap(ticks::InvalidTime),
    /// A cap is too fine for the ticks. No function returns this, since every cap is kept exactly.
    #[error("the weights span too many digits to keep the cap {0}; remove the arcs of huge weight")]
    CapTooFine(f64),
    /// The accuracy of the ABV scheme is not a positive number.
    #[error("epsilon is {0}; give a finite number above zero, such as 0.1")]
    Epsilon(f64),
    /// The ABV scheme was asked for another objective than min-max.
    #[error("abv solves the objective min-max only; choose that, or the algorithm auto")]
    AbvObjective,
    /// The ABV scheme was asked for a path through vias.
    #[error("the guarantee of abv does not cover vias; choose the algorithm auto")]
    AbvVias,
    /// The starting path does not lead from the source to the target.
    #[error(
        "the starting path breaks off after {0} arcs; it must lead from the source to the target"
    )]
    BrokenStart(usize),
    /// The starting path is of no use to the objective.
    #[error("the starting path {0}; leave it out")]
    UnusableStart(&'static str),
    /// A name is not that of an algorithm or an objective.
    #[error("there is no {kind} {name:?}; choose one of {choices}")]
    UnknownName {
        /// What the name should stand for: `"algorithm"` or `"objective"`.
        kind: &'static str,
        /// The name that was given.
        name: String,
        /// The names that exist.
        choices: String,
    },
}
