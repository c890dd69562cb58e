//! How soon a machine can start, and how long after it the line ends, where short jobs do not help.
//!
//! The role bound lets the shortest job be the first. But if that job is no longer on a machine than
//! on the first machine, the machine soon waits for the next, and goes on waiting until a job comes
//! that *gains*: one that is longer there than on the first machine. So the head that counts is that
//! of a job that gains. This is the part of Johnson's bound (1954) that adds up over the arcs of a
//! path. It decides where times are a fixed part plus a rate, since then only long jobs gain.
//!
//! It holds for permutation schedules; `docs/bounds.md` has the proof. As in [`Roles`],
//! the last job is the mirror image of the first.

use flowshop::subproblem::ScheduleKind;
use minmax_path::search::{ArcId, Digraph};
use pivots::{Role, Roles};

use crate::scaled::{JobTimes, ScaledInstance};

/// What the roles add on the paths of a graph, beside the whole load of a machine.
pub(in crate::search) fn roles_on(
    instance: &ScaledInstance<'_>,
    graph: &Digraph,
    kind: ScheduleKind,
) -> Roles {
    let roles = plain_roles(instance, graph, kind);
    match kind {
        ScheduleKind::Permutation => roles.with_gaining_heads(least_gaining_heads(instance, graph)),
        ScheduleKind::NonPermutation => roles,
    }
}

/// For each machine, the least head of any job of a graph; and then the least tails.
pub(in crate::search) fn least_heads_and_tails(
    instance: &ScaledInstance<'_>,
    graph: &Digraph,
) -> [Vec<u64>; 2] {
    plain_roles(instance, graph, ScheduleKind::Permutation).least_heads_and_tails()
}

fn plain_roles(instance: &ScaledInstance<'_>, graph: &Digraph, kind: ScheduleKind) -> Roles {
    Roles::of_jobs(graph.arcs().map(|arc| instance.times_of(graph, arc)), instance.machines(), kind)
}

/// For each role, by the steps from its end of the line: the least head of a job that gains there,
/// without its release date. It is zero where the bound does not hold, or adds nothing.
fn least_gaining_heads(instance: &ScaledInstance<'_>, graph: &Digraph) -> [Vec<u64>; 2] {
    let machines = instance.machines();
    let mut gaining = Role::BOTH.map(|_| vec![u64::MAX; machines]);
    let mut any = gaining.clone();
    for job in graph.arcs().map(|arc| instance.times_of(graph, arc)) {
        for role in Role::BOTH {
            let mut head = 0;
            let both = gaining[role as usize].iter_mut().zip(&mut any[role as usize]);
            for (steps, (gaining, any)) in both.enumerate() {
                *any = head.min(*any);
                if role.loss(&job, steps).is_none() {
                    *gaining = head.min(*gaining);
                }
                head += role.step(&job, steps);
            }
        }
    }
    for machine in 0..machines {
        let steps = |role: Role| role.machine(machine, machines);
        let adds = Role::BOTH.map(|role| {
            let [least, of_gaining] =
                [&any, &gaining].map(|heads| heads[role as usize][steps(role)]);
            (least + 1..u64::MAX).contains(&of_gaining)
        });
        let holds = adds.contains(&true)
            && !has_path(graph, |arc| !gains_on_both_ends(instance.times_of(graph, arc), machine));
        for role in Role::BOTH.into_iter().filter(|&role| !(holds && adds[role as usize])) {
            gaining[role as usize][steps(role)] = 0;
        }
    }
    gaining
}

/// Whether a job is longer on a machine than on the first and the last, as far as those are others.
fn gains_on_both_ends(job: JobTimes<'_>, machine: usize) -> bool {
    let ends = [0, job.times.len() - 1];
    ends.into_iter().all(|end| end == machine || job.times[machine] > job.times[end])
}

/// Whether the arcs that are open lead from the source to the target.
fn has_path(graph: &Digraph, is_open: impl Fn(ArcId) -> bool) -> bool {
    let (mut is_reached, mut stack) = (vec![false; graph.vertex_count()], vec![graph.source()]);
    while let Some(vertex) = stack.pop() {
        if vertex == graph.target() {
            return true;
        }
        if !std::mem::replace(&mut is_reached[vertex], true) {
            let open = graph.leaving(vertex).filter(|&arc| is_open(arc));
            stack.extend(open.map(|arc| graph.head(arc)));
        }
    }
    false
}
