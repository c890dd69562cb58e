//! The ways to split a node. Every plan of the node lies in one of the children.

use anytime::search::Arrange;

use crate::node::{Node, Slots, Usage};
use crate::roles::Role;

/// A question about one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branching {
    pub(crate) job: usize,
    pub(crate) question: Question,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Where it stands among the pivots, if the path has it at all. It becomes a pivot itself.
    Pivot,
    /// Where the newest pivot stands on the groups that it has no place on yet.
    RestOfPivot,
    /// Whether the path has it.
    Usage,
    /// Whether it stands in this slot of this group, or a later one.
    Slot { group: u8, slot: u8 },
    /// Whether it has a role.
    Role(Role),
}

/// The children of a node. Those most likely to stay open come last, and are tried first.
pub(crate) fn children(node: &Node, Branching { job, question }: Branching) -> Vec<Node> {
    let with_usage = |usage| {
        let mut child = Node { candidates: None, ..node.clone() };
        child.decisions[job].usage = usage;
        child
    };
    let (unchanged, mut children) = (node.decisions[job].usage, Vec::new());
    let ban = (unchanged == Usage::Optional).then(|| with_usage(Usage::Banned));
    match question {
        Question::Pivot => {
            let mut with_pivot = with_usage(Usage::Required);
            with_pivot.pivots.push(job);
            for slot in slots_in(node.slots_of(job, 0)) {
                place_from(with_pivot.clone(), 0, slot, &mut children);
            }
            children.arrange_by_key(|child| child.unplaced_group().is_none());
            children.extend(ban);
        }
        Question::RestOfPivot => {
            let group = node.unplaced_group().expect("the pivot is placed in part");
            let slot = node.slots_of(job, group - 1).trailing_zeros() as usize;
            place_from(with_usage(unchanged), group, slot, &mut children);
        }
        Question::Usage => children.extend(ban.into_iter().chain([with_usage(Usage::Required)])),
        Question::Slot { group, slot } => {
            let earlier: Slots = (1 << slot) - 1;
            // The plans without the job belong to the first child.
            for (usage, slots) in [(unchanged, earlier), (Usage::Required, !earlier)] {
                let mut child = with_usage(usage);
                child.restrict_slots(job, group.into(), slots);
                children.push(child);
            }
        }
        Question::Role(role) => {
            let (mut lacks, mut has) = (with_usage(unchanged), with_usage(Usage::Required));
            for (other, decision) in has.decisions.iter_mut().enumerate() {
                decision.roles =
                    if other == job { decision.roles } else { decision.roles - role.into() };
            }
            lacks.decisions[job].roles = lacks.decisions[job].roles - role.into();
            children.extend([lacks, has]);
        }
    }
    children.iter_mut().for_each(Node::close_outer_slots);
    children
}

/// Adds the ways to place the newest pivot from `group` on: in `slot` all the way down the line, or
/// in `slot` up to some group and in another slot there.
///
/// In the second case the later groups stay open. Two long jobs that pass each other cost much time,
/// so most such children are pruned before those groups matter.
fn place_from(mut node: Node, group: usize, slot: usize, children: &mut Vec<Node>) {
    let job = node.pivots[node.pivots.len() - 1];
    for group in group..node.groups() {
        let allowed = node.slots_of(job, group);
        for other in slots_in(allowed).filter(|&other| group > 0 && other != slot) {
            let mut child = node.clone();
            child.place_newest_pivot(group, other);
            children.push(child);
        }
        if allowed >> slot & 1 == 0 {
            return;
        }
        node.place_newest_pivot(group, slot);
    }
    children.push(node);
}

fn slots_in(slots: Slots) -> impl Iterator<Item = usize> {
    (0..Slots::BITS as usize).filter(move |slot| slots >> slot & 1 == 1)
}
