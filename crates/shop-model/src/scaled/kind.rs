//! Permutation and non-permutation schedules.

use std::ops::Range;

/// Which schedules count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScheduleKind {
    /// One job order on all machines.
    Permutation,
    /// Any order on each machine, which includes the permutation schedules.
    NonPermutation,
}

impl ScheduleKind {
    /// The kind that must be searched, given whether one job order is asked for.
    ///
    /// Up to three machines some best schedule is a permutation schedule, by [`share_outer_orders`].
    pub fn to_search(permutation: bool, machines: usize) -> Self {
        if permutation || machines <= 3 { Self::Permutation } else { Self::NonPermutation }
    }
}

/// Gives the first machine the order of the second, and the last that of the last but one. Up to
/// three machines, all then have one order. A single order that stands for all is left as it is.
///
/// That never lengthens the schedule (Conway, Maxwell and Miller, 1967). The first machine has all
/// its jobs from the start, so it delivers them soonest in the order in which the second takes them.
/// The same holds for the last machine with time running backwards.
pub fn share_outer_orders<T: Clone>(orders: &mut [Vec<T>]) {
    if let [first, second, ..] = orders {
        first.clone_from(second);
    }
    if let [.., last_but_one, last] = orders {
        last.clone_from(last_but_one);
    }
}

/// The groups of machines that share one job order in a search.
///
/// In a permutation schedule all machines are one group. Otherwise the groups are the first two
/// machines, each one in between, and the last two. By [`share_outer_orders`] that loses no makespan.
#[derive(Clone, Copy, Debug)]
pub struct MachineGroups {
    machines: usize,
    count: usize,
}

impl MachineGroups {
    /// The groups of a line, for a kind that [`ScheduleKind::to_search`] gives.
    pub fn new(machines: usize, kind: ScheduleKind) -> Self {
        assert!(
            kind == ScheduleKind::Permutation || machines >= 4,
            "fewer machines share one order"
        );
        Self { machines, count: if kind == ScheduleKind::Permutation { 1 } else { machines - 2 } }
    }

    /// The number of groups.
    #[inline]
    pub fn count(self) -> usize {
        self.count
    }

    /// The group of a machine.
    #[inline]
    pub fn of(self, machine: usize) -> usize {
        machine.saturating_sub(1).min(self.count - 1)
    }

    /// The machines of a group.
    #[inline]
    pub fn machines(self, group: usize) -> Range<usize> {
        group + usize::from(group > 0)..if group + 1 == self.count {
            self.machines
        } else {
            group + 2
        }
    }

    /// The last machine of a group and the first of the next, between which jobs can pass each other.
    #[inline]
    pub fn boundary(self, group: usize) -> [usize; 2] {
        [group + 1, group + 2]
    }

    /// The machine of a group that is neither the first nor the last of the line.
    #[inline]
    pub fn inner_machine(self, group: usize) -> usize {
        group + 1
    }
}
