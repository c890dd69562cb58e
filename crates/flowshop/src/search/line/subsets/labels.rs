//! The partial orders of one length.
//!
//! A *label* is a partial order with the times at which it leaves the machines. Of two labels with the
//! same jobs and the same last job, one that is nowhere earlier is dropped. All such labels come from one
//! set of the layer before, so they are compared as they are made, and no hash table is needed.

use std::ops::Range;

use super::rests::Set;
use crate::line::ScaledLine;
use crate::params::subsets as params;

/// All labels of one length.
pub(super) struct Layer(pub(super) Vec<Shard>);

/// The labels of a layer that one worker has made.
pub(super) struct Shard {
    machines: usize,
    /// Label after label, the time at which it leaves each machine.
    free: Vec<u64>,
    links: Vec<Link>,
    groups: Vec<Group>,
    /// For each set of jobs, the number of its newest group, from 1. The sets of other layers are stale.
    newest_groups: Vec<u32>,
}

/// The labels that have the same jobs and the same last job.
struct Group {
    labels: Range<u32>,
    last_job: u8,
    /// The number of an older group with the same jobs, or zero.
    sibling: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed)]
pub(super) struct Label {
    pub(super) shard: u8,
    pub(super) index: u32,
}

/// How a label came about: a job was appended to a label of the layer before.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) parent: Label,
    pub(super) job: u8,
}

impl Layer {
    /// The labels that have the jobs of a set, each with its last job. Those of one last job are neighbours.
    #[inline(always)]
    pub(super) fn labels_of(&self, set: Set, mut visit: impl FnMut(Label, usize)) {
        for (shard, number) in self.0.iter().zip(0..) {
            let mut next = shard.newest_groups[set as usize];
            while let Some(group) = shard.groups.get((next as usize).wrapping_sub(1)) {
                for index in group.labels.clone() {
                    visit(Label { shard: number, index }, group.last_job.into());
                }
                next = group.sibling;
            }
        }
    }

    /// The times at which a label leaves the machines.
    #[inline(always)]
    pub(super) fn free(&self, label: Label) -> &[u64] {
        let Shard { machines, free, .. } = &self.0[usize::from(label.shard)];
        &free[label.index as usize * machines..][..*machines]
    }

    /// The label that leaves the last machine first, with that time.
    pub(super) fn best(&self) -> Option<(u64, Label)> {
        let ends = self.0.iter().zip(0..).flat_map(|(Shard { machines, free, .. }, shard)| {
            let ends = free.iter().skip(machines - 1).step_by(*machines).zip(0..);
            ends.map(move |(&end, index)| (end, Label { shard, index }))
        });
        ends.min()
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(Shard::bytes).sum()
    }
}

impl Shard {
    pub(super) fn new(line: &ScaledLine) -> Self {
        let (machines, newest_groups) = (line.machines(), vec![0; 1 << line.rows()]);
        Self { machines, free: Vec::new(), links: Vec::new(), groups: Vec::new(), newest_groups }
    }

    /// The bytes that it takes without any label.
    pub(super) fn least_bytes(jobs: usize) -> usize {
        size_of::<u32>() << jobs
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.newest_groups[..]) + self.groups.capacity() * self.label_bytes()
    }

    fn label_bytes(&self) -> usize {
        size_of::<u64>() * self.machines + size_of::<Link>() + size_of::<Group>()
    }

    pub(super) fn len(&self) -> usize {
        self.links.len()
    }

    /// Reserves room for so many more labels, and returns whether they fit in `memory` bytes.
    pub(super) fn reserve(&mut self, count: usize, memory: usize) -> bool {
        let needed = self.len() + count;
        if needed <= self.groups.capacity() {
            return true;
        }
        // While the lists grow, the old ones and the new ones may both be there.
        let room = needed + needed / 2;
        let fits =
            self.bytes() + room * self.label_bytes() <= memory && u32::try_from(room).is_ok();
        if fits {
            self.free.reserve_exact(room * self.machines - self.free.len());
            self.links.reserve_exact(room - self.links.len());
            self.groups.reserve_exact(room - self.groups.len());
        }
        fits
    }

    /// Adds a label to those from `first` on, unless one of them is as early on all machines, and drops
    /// those that it beats. Returns the work.
    #[inline(always)]
    pub(super) fn add(&mut self, first: usize, times: &[u64], link: Link) -> u64 {
        let Self { machines, free, links, .. } = self;
        let mut compared = 0;
        for rival in (first..links.len()).rev() {
            let (mut is_earlier, mut is_later) = (false, false);
            for (own, other) in times.iter().zip(&free[rival * *machines..]) {
                is_earlier |= own < other;
                is_later |= own > other;
            }
            compared += params::comparison_work(*machines);
            if !is_earlier {
                // No label of a group beats another, so this one has beaten none.
                return compared;
            } else if !is_later {
                links.swap_remove(rival);
                free.copy_within(links.len() * *machines.., rival * *machines);
                free.truncate(links.len() * *machines);
            }
        }
        links.push(link);
        free.extend_from_slice(times);
        compared + params::LABEL_WORK
    }

    /// Makes a group of the labels from `first` on, if there are any.
    #[inline(always)]
    pub(super) fn close_group(&mut self, first: usize, set: Set, last_job: usize) {
        if first < self.len() {
            let (labels, number) = (first as u32..self.len() as u32, self.groups.len() as u32 + 1);
            let sibling = std::mem::replace(&mut self.newest_groups[set as usize], number);
            self.groups.push(Group { labels, last_job: last_job as u8, sibling });
        }
    }

    /// Changes places with a shard of the layer before, which it then empties for the layer after.
    /// Returns the links of its labels.
    pub(super) fn replace(&mut self, older: &mut Self) -> Vec<Link> {
        let mut links = std::mem::take(&mut self.links);
        links.shrink_to_fit();
        std::mem::swap(self, older);
        self.links.reserve_exact(self.groups.capacity());
        self.free.clear();
        self.groups.clear();
        links
    }
}
