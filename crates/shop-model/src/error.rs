//! What can go wrong.

use ticks::InvalidTime;

use crate::RecordFault;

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
    /// There is not one release date, row of lags or family for each job.
    #[error("there are {found} {what} for {jobs} jobs; give one for each job")]
    NotOneForEachJob {
        /// What was counted.
        what: &'static str,
        /// The number of jobs.
        jobs: usize,
        /// How many were given.
        found: usize,
    },
    /// A release date is negative or not finite.
    #[error("the release date of job {}: {fault}", job + 1)]
    Release {
        /// The job, counted from 0.
        job: usize,
        /// What is wrong with it.
        fault: InvalidTime,
    },
    /// A lag is negative or not finite.
    #[error("the lag of job {} after machine {}: {fault}", job + 1, machine + 1)]
    Lag {
        /// The job, counted from 0.
        job: usize,
        /// The machine, counted from 0.
        machine: usize,
        /// What is wrong with it.
        fault: InvalidTime,
    },
    /// A job does not have one lag after each machine but the last.
    #[error(
        "job {} has {found} lags on {machines} machines; give one after each machine but the last",
        job + 1
    )]
    LagCount {
        /// The job, counted from 0.
        job: usize,
        /// The number of machines.
        machines: usize,
        /// The number of its lags.
        found: usize,
    },
    /// A setup's time is negative or not finite.
    #[error("setup {}: {fault}", entry + 1)]
    Setup {
        /// Its place in the list, counted from 0.
        entry: usize,
        /// What is wrong with it.
        fault: InvalidTime,
    },
    /// A setup is for a machine that does not exist.
    #[error(
        "setup {} is for machine number {machine}; the {machines} machines are numbered from 0",
        entry + 1
    )]
    SetupMachine {
        /// Its place in the list, counted from 0.
        entry: usize,
        /// The machine that it names.
        machine: usize,
        /// The number of machines.
        machines: usize,
    },
    /// Two setups are for the same families and the same machine.
    #[error("setups {} and {} are for the same families and machine; keep one", first + 1, second + 1)]
    RepeatedSetup {
        /// The place of the first in the list, counted from 0.
        first: usize,
        /// The place of the second.
        second: usize,
    },
    /// Machines differ in job order, although the jobs have release dates, lags or setups.
    #[error("release dates, lags and setups ask for one job order; give all machines the same")]
    RulesNeedOneOrder,
    /// The order is fixed, and a schedule has another.
    #[error("the order is fixed, and the schedule has another; run the jobs as they are listed")]
    NotTheFixedOrder,
    /// An algorithm was asked to keep a rule that it is not made for.
    #[error("{algorithm} does not cover {rule}; choose auto or neh")]
    RuleNotCovered {
        /// The algorithm's name.
        algorithm: &'static str,
        /// The rule, in words.
        rule: &'static str,
    },
    /// There is not one count of crews for each machine.
    #[error("there are {found} counts of crews for {machines} machines; give one for each machine")]
    CrewCount {
        /// The number of machines.
        machines: usize,
        /// The number of counts.
        found: usize,
    },
    /// A stage has no crew.
    #[error("machine {} has no crew; give it at least one", machine + 1)]
    NoCrew {
        /// The machine, counted from 0.
        machine: usize,
    },
    /// A due date, a priority or another single number is negative or not finite.
    #[error("{what} {}: {fault}", number + 1)]
    Value {
        /// What it is, such as `"the due date of job"`.
        what: &'static str,
        /// The job or the entry, counted from 0.
        number: usize,
        /// What is wrong with it.
        fault: InvalidTime,
    },
    /// A closure ends before it starts, or is for a machine that does not exist.
    #[error("closure {} {fault}", entry + 1)]
    Closure {
        /// Its place in the list, counted from 0.
        entry: usize,
        /// What is wrong with it, and how to mend it.
        fault: &'static str,
    },
    /// A record of work that is done cannot be true.
    #[error("record {} of the progress {fault}", entry + 1)]
    Record {
        /// Its place in the list, counted from 0.
        entry: usize,
        /// What is wrong with it.
        fault: RecordFault,
    },
    /// Two rules have no clear meaning together.
    #[error("{0} and {1} have no clear meaning together; leave one of them out")]
    RulesConflict(&'static str, &'static str),
    /// Tardiness is to be minimised, and no job has a due date.
    #[error("the objective {0} needs due dates, and no job has one; give some")]
    NoDueDates(crate::Objective),
    /// A sequence of operations does not fit the jobs.
    #[error("machine {} must have each job that visits it once, on one of its crews", machine + 1)]
    NotASequence {
        /// The machine, counted from 0.
        machine: usize,
    },
}
