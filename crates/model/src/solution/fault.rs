//! What is wrong with a solution.

/// The first rule that a solution breaks, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{rule}: {detail}")]
pub struct Fault {
    rule: Rule,
    detail: String,
}

/// A rule of the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// The solution has the parts that the instance and its own status call for.
    Form,
    /// The path is simple, and leads along its arcs from the source to the target.
    Path,
    /// The machines are those of the instance, in its order.
    Machines,
    /// Each machine runs each job once, unless the job skips it.
    Jobs,
    /// An operation lasts its processing time, and any closures in which it pauses.
    Duration,
    /// Each crew of a machine runs one job at a time, from time 0.
    Overlap,
    /// A job leaves one machine before it starts on the next.
    Precedence,
    /// The jobs start in one order at all machines where that was asked.
    Permutation,
    /// The makespan, the cost, the totals, the value and the tardiness of each job are as stated.
    Result,
    /// No total is above its cap.
    Cap,
    /// No path of a front is as good as another on every weight.
    Dominance,
    /// The bound, the gap and the status agree with the result, and with any path that is
    /// tried against them.
    Bound,
    /// The jobs keep their order where that was asked.
    Order,
    /// A job starts no sooner than its release date.
    Release,
    /// A job starts on the next machine no sooner than its lag allows.
    Lag,
    /// A job moves on to the next machine as soon as its lag is over, where that was asked.
    NoWait,
    /// A job holds a machine until it starts on the next, where that was asked.
    Blocking,
    /// A machine is set up between one job's leaving and the next one's start.
    Setup,
    /// The path visits its vias in order.
    Via,
    /// The path uses nothing that it was to avoid.
    Avoid,
    /// The path costs no more than the budget.
    Budget,
    /// Each operation is done by a crew that its machine has.
    Crew,
    /// Recorded work stands as it was recorded, and all other work starts now or later.
    Progress,
    /// The path of an alternative differs from each earlier one, and keeps to its limit on the overlap.
    Alternative,
}

impl Fault {
    /// The rule that is broken.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    pub(super) fn new(rule: Rule, detail: String) -> Self {
        Self { rule, detail }
    }

    /// The same fault in a part of a solution.
    pub(super) fn within(self, part: &str) -> Self {
        Self { detail: format!("in {part}, {}", self.detail), ..self }
    }
}

/// Returns a [`Fault`] of the named [`Rule`].
macro_rules! fail {
    ($rule:ident, $($detail:tt)+) => {
        return Err($crate::solution::fault::Fault::new(
            $crate::solution::fault::Rule::$rule,
            format!($($detail)+),
        ))
    };
}

/// Returns a [`Fault`] of the named [`Rule`] unless the condition holds.
macro_rules! require {
    ($holds:expr, $($fault:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            $crate::solution::fault::fail!($($fault)+);
        }
    };
}

pub(super) use {fail, require};
