//! What one machine implies for the heads and tails of its operations.
//!
//! Each rule is written for heads, and serves tails with the two sides exchanged.

use super::state::{Reach, State};

#[derive(Clone, Copy, Debug)]
struct Operation {
    job: u32,
    time: u64,
    near: u64,
    far: u64,
    /// The head that the rules have found; it takes effect after all have run.
    raised: u64,
    /// For each side, a bound on the makespan if it is the next there.
    if_next: [u64; 2],
    /// Scratch: when a set of operations that starts with this one can end.
    set_end: u64,
}

/// The room to tighten a machine.
#[derive(Clone, Debug, Default)]
pub(super) struct Machine {
    operations: Vec<Operation>,
}

impl Machine {
    /// Raises the machine's heads and tails for a makespan of at most `most`.
    ///
    /// Returns whether that makespan is still possible, and the work.
    pub(super) fn tighten(&mut self, state: &mut State, machine: usize, most: u64) -> (bool, u64) {
        let line = state.line_of(machine);
        let (order, mut open) = state.order(line);
        let count = order.len();
        self.operations.clear();
        self.operations.extend(order.iter().map(|&job| {
            let (time, [head, tail]) = state.operation(machine, job);
            Operation {
                job,
                time,
                near: head.time,
                far: tail.time,
                raised: 0,
                if_next: [0; 2],
                set_end: 0,
            }
        }));
        let work = (30 + 12 * count + 25 * open.len() + 4 * open.len() * open.len()) as u64;

        let mut again = false;
        for side in 0..2 {
            let (before, rest) = self.operations.split_at_mut(open.start);
            let (middle, after) = rest.split_at_mut(open.len());
            let free = chain(before, 0);
            middle.iter_mut().for_each(|operation| operation.near = operation.near.max(free));
            let precedes = |a, b| {
                if side == 0 { state.precedes(line, a, b) } else { state.precedes(line, b, a) }
            };
            middle.sort_unstable_by_key(|operation| operation.near);
            if middle.len() > 1
                && !(find_edges(middle, most, precedes)
                    && rule_out_lasts(middle, 1 - side, most, &mut again))
            {
                return (false, work);
            }
            chain(after, middle.iter().fold(free, |end, next| end.max(next.near) + next.time));
            for operation in middle {
                again |= operation.raised > operation.near;
                operation.near = operation.near.max(std::mem::take(&mut operation.raised));
            }
            self.operations.reverse();
            open = count - open.end..count - open.start;
            for operation in &mut self.operations {
                if operation.near + operation.time + operation.far > most {
                    return (false, work);
                }
                (operation.near, operation.far) = (operation.far, operation.near);
            }
        }
        for Operation { job, near, far, if_next, .. } in &self.operations {
            let reaches = [
                Reach { time: *near, if_next: if_next[0] },
                Reach { time: *far, if_next: if_next[1] },
            ];
            state.learn(machine, *job, reaches);
        }
        if again {
            state.touch(machine);
        }
        (true, work)
    }
}

/// Runs ranked operations one after the other, and returns when the last ends.
fn chain(operations: &mut [Operation], mut free: u64) -> u64 {
    for operation in operations {
        operation.near = operation.near.max(free);
        free = operation.near + operation.time;
    }
    free
}

/// Edge finding (Carlier and Pinson, 1989) and decided or detectable precedences, on operations sorted by
/// their heads. An operation that fits neither before nor inside a set must follow all of it.
fn find_edges(
    operations: &mut [Operation],
    most: u64,
    precedes: impl Fn(u32, u32) -> bool,
) -> bool {
    for pivot in 0..operations.len() {
        // The set: every operation whose tail is at least the pivot's, so all end by one deadline.
        let Operation { job, near, time, far: tail, .. } = operations[pivot];
        let Some(deadline) = most.checked_sub(tail) else { return false };
        let (mut work, mut end) = (0, 0);
        for operation in operations.iter_mut().rev() {
            if operation.far >= tail {
                work += operation.time;
                end = end.max(operation.near + work);
            }
            operation.set_end = end;
        }
        if end > deadline {
            return false;
        }
        let (mut earlier_end, mut forced_end) = (0, 0);
        for (index, operation) in operations.iter_mut().enumerate() {
            if operation.far >= tail {
                earlier_end = earlier_end.max(operation.near + work);
                work -= operation.time;
            } else if earlier_end + operation.time > deadline {
                operation.raised = operation.raised.max(end);
            } else if operation.near + work + operation.time > deadline {
                operation.raised = operation.raised.max(operation.set_end);
            }
            let cannot_follow = near + time + operation.time + operation.far > most;
            if index != pivot && (cannot_follow || precedes(operation.job, job)) {
                forced_end = forced_end.max(operation.near) + operation.time;
            }
        }
        operations[pivot].raised = operations[pivot].raised.max(forced_end);
    }
    true
}

/// Bounds the makespan with each operation last, on operations sorted by their heads. One that
/// cannot be last is followed by one that can.
fn rule_out_lasts(
    operations: &mut [Operation],
    far_side: usize,
    most: u64,
    changed: &mut bool,
) -> bool {
    let (mut work, mut end) = (0, 0);
    for operation in operations.iter_mut().rev() {
        operation.set_end = end;
        work += operation.time;
        end = end.max(operation.near + work);
    }
    let (mut free, mut least_tail) = (0, u64::MAX);
    for operation in operations.iter_mut() {
        work -= operation.time;
        let others_end = operation.set_end.max(free + work);
        operation.if_next[far_side] =
            others_end.max(operation.near) + operation.time + operation.far;
        if operation.if_next[far_side] <= most {
            least_tail = least_tail.min(operation.time + operation.far);
        }
        free = free.max(operation.near) + operation.time;
    }
    for operation in operations.iter_mut().filter(|operation| operation.if_next[far_side] > most) {
        *changed |= operation.far < least_tail;
        operation.far = operation.far.max(least_tail);
    }
    least_tail != u64::MAX
}
