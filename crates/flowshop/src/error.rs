//! What can go wrong.

/// Why jobs, a schedule or a request are refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The processing times are not a matrix of finite numbers, zero or more. A row is a job.
    #[error(transparent)]
    Times(#[from] ticks::Error),
    /// There is not one order for each machine.
    #[error("there are {found} job orders for {machines} machines; give one for each machine")]
    OrderCount {
        /// The number of machines.
        machines: usize,
        /// The number of orders.
        found: usize,
    },
    /// An order leaves a job out, repeats one, or names one that does not exist.
    #[error("the order of machine {} must hold each of the {jobs} jobs once", machine + 1)]
    NotAnOrder {
        /// The machine, counted from 0.
        machine: usize,
        /// The number of jobs.
        jobs: usize,
    },
    /// Johnson's rule was asked for more than two machines.
    #[error("Johnson's rule is for two machines and there are {0}; choose auto, rs or neh")]
    TooManyMachines(usize),
    /// One job order was asked of an algorithm that gives several.
    #[error(
        "{algorithm} gives the {machines} machines different job orders, so it cannot keep to one; \
         choose auto, rs or neh, or allow any order"
    )]
    SeveralOrders {
        /// The algorithm's name.
        algorithm: &'static str,
        /// The number of machines.
        machines: usize,
    },
    /// One job order was asked, and the starting schedule has several.
    #[error("the starting schedule has several job orders; start from one order, or allow any")]
    StartNotPermutation,
    /// A name is not that of an algorithm.
    #[error("there is no {kind} {name:?}; choose one of {choices}")]
    UnknownName {
        /// `"algorithm"`.
        kind: &'static str,
        /// The name.
        name: String,
        /// The names that exist.
        choices: String,
    },
}
