//! The bound of one stage on the makespan or the largest tardiness (Carlier, 1987).
//!
//! Say that c crews share a set of tasks. Each of them starts no sooner than its first task's head,
//! and is followed by its last task's urgency. So c times the value is at least the load of the set,
//! plus its c least heads and its c least urgencies. The bound is the least of that over all c.

use anytime::search::Arrange;
use shop_model::general::{Crew, Pauses};

use super::setups::SetupSum;
use super::{Task, divide_up};
use crate::params::bounds as params;

/// The best bound among all the tasks, and the sets of those with the largest heads or urgencies.
/// If it `is_thorough`, it tries the sets with both.
pub(super) fn bound(
    tasks: &mut [Task],
    crews: &[Crew],
    setups: SetupSum,
    closures: &Pauses<u64>,
    is_thorough: bool,
) -> u128 {
    let mut set = TaskSet { crews, heads: Vec::new(), urgencies: Vec::new(), load: 0 };
    let mut best = 0;
    if crews.len() <= params::MOST_CREWS_FOR_SUBSETS {
        tasks.arrange_by_key(|task| -task.urgency);
        let mut least_heads: Vec<u64> =
            tasks.iter().map(|task| task.head).filter(|_| is_thorough).collect();
        least_heads.sort_unstable();
        least_heads.dedup();
        for least_head in least_heads.into_iter().skip(1).chain([0]) {
            best = best.max(set.best_prefix(tasks.iter().filter(|task| task.head >= least_head)));
        }
        tasks.arrange_by_key(|task| task.head);
        best = best.max(set.best_prefix(tasks.iter().rev()));
    } else {
        set.heads = tasks.iter().map(|task| task.head as i64).collect();
        set.urgencies = tasks.iter().map(|task| task.urgency).collect();
        set.load = tasks.iter().map(|task| task.time as i64).sum();
        set.heads.sort_unstable();
        set.urgencies.sort_unstable();
    }
    // The set now holds all the tasks.
    best = best.max(set.bound(setups));
    if !closures.is_empty() {
        best = best.max(set.bound_with(closures));
    }
    best as u128
}

struct TaskSet<'a> {
    crews: &'a [Crew],
    /// The least of each in ascending order, at least as many as there are crews if the set has them.
    heads: Vec<i64>,
    urgencies: Vec<i64>,
    load: i64,
}

impl TaskSet<'_> {
    /// The best bound among the sets of the first few of these tasks.
    fn best_prefix<'t>(&mut self, tasks: impl Iterator<Item = &'t Task>) -> i64 {
        self.heads.clear();
        self.urgencies.clear();
        self.load = 0;
        let mut best = 0;
        for task in tasks {
            for (least, value) in
                [(&mut self.heads, task.head as i64), (&mut self.urgencies, task.urgency)]
            {
                least.insert(least.partition_point(|&other| other <= value), value);
                least.truncate(self.crews.len());
            }
            self.load += task.time as i64;
            best = best.max(self.bound(SetupSum::default()));
        }
        best
    }

    /// The earliest start of each crew that takes part, from the earliest on.
    fn starts(&self) -> impl Iterator<Item = i64> {
        self.heads.iter().zip(self.crews).map(|(&head, crew)| head.max(crew.free as i64))
    }

    fn bound(&self, setups: SetupSum) -> i64 {
        let (mut sum, mut least) = (self.load, i64::MAX);
        for (used, (start, urgency)) in (1..).zip(self.starts().zip(&self.urgencies)) {
            sum += start + urgency;
            let with_setups = sum + setups.on(used) as i64;
            // A division is slow, and most counts of crews give no new least.
            if least == i64::MAX || with_setups < least.saturating_mul(used as i64) {
                least = divide_up(with_setups, used);
            }
        }
        least
    }

    /// The same on the clock that stands still during closures, with only the least urgency.
    fn bound_with(&self, closures: &Pauses<u64>) -> i64 {
        let mut sum = self.load;
        let worked = (1..).zip(self.starts()).map(|(used, start)| {
            sum += closures.worked(&(start as u64)) as i64;
            divide_up(sum, used)
        });
        closures.elapsed(&(worked.min().unwrap_or(0) as u64)) as i64 + self.urgencies[0]
    }
}
