//! One pass over all partial orders whose bound lies below a limit, a layer for each length.
//!
//! A *label* is a partial order with the times at which it leaves the machines. Of two labels with the
//! same jobs and the same last job, one that is nowhere earlier is dropped. All such labels come from one
//! set of the layer before, so they are compared as they are made, and no hash table is needed.

use anytime::search::Meter;
use pathshop_simd::{Lanes, Level, Simd, Vector, dispatch};

use super::rests::{Rests, Set, members};
use crate::line::{Flow, ScaledLine};
use crate::params::subsets as params;
use crate::search::Incumbent;
use crate::search::ScheduleKind::Permutation;
use crate::search::line::offer;

/// Stands for a group where there is none.
const NONE: u32 = u32::MAX;

pub(super) struct Pass {
    /// It looks for orders below this.
    pub(super) limit: u64,
    /// The labels that are being extended, and their extensions.
    present: Layer,
    next: Layer,
    /// For each length from one job on, how each of its labels came about.
    links: Vec<Vec<Link>>,
    /// For each set of jobs, the first of its groups that are still to be extended.
    first_groups: Vec<u32>,
    /// The set that is extended next, or zero before the first. Sets of one size go in rising order.
    set: Set,
    is_done: bool,
    /// Scratch: the means of the starts of each label of that set, and the times of one new label.
    starts: Vec<Lanes<u16>>,
    child: Vec<u64>,
}

#[derive(Default)]
struct Layer {
    /// Label after label, the time at which it leaves each machine.
    free: Vec<u64>,
    groups: Vec<Group>,
}

/// The labels of a layer that have the same jobs and the same last job.
#[derive(Clone, Copy)]
struct Group {
    first: u32,
    end: u32,
    last_job: u32,
    /// Another group with the same jobs.
    sibling: u32,
}

#[derive(Clone, Copy)]
struct Link {
    /// A label of the layer before.
    parent: u32,
    job: u32,
}

impl Pass {
    pub(super) fn new(line: &ScaledLine, limit: u64) -> Self {
        Self {
            limit,
            present: Layer::default(),
            next: Layer::default(),
            links: vec![Vec::new()],
            first_groups: vec![NONE; 1 << line.rows()],
            set: 0,
            is_done: false,
            starts: Vec::new(),
            child: vec![0; line.machines()],
        }
    }

    /// The bytes that it takes without any label.
    pub(super) fn least_bytes(jobs: usize) -> usize {
        size_of::<u32>() << jobs
    }

    /// Whether no order is below both its limit and the incumbent.
    pub(super) fn is_done(&self) -> bool {
        self.is_done
    }

    /// The labels that it has kept.
    pub(super) fn labels(&self) -> usize {
        self.links.iter().map(Vec::len).sum()
    }

    /// Extends labels until it is done or the meter says to pause. Returns false where they would not
    /// fit in `memory` bytes.
    pub(super) fn run(
        &mut self,
        line: &ScaledLine,
        rests: &Rests,
        memory: usize,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.limit = self.limit.min(incumbent.upper_bound(Permutation));
        while !self.is_done && meter.spend(params::SCAN_WORK) {
            if self.set == 0 || self.first_groups[self.set as usize] != NONE {
                if !self.make_room(line, memory) {
                    return false;
                }
                meter.spend(dispatch!(Level::new(), simd => self.extend(simd, line, rests)));
            }
            self.set = next_of_its_size(self.set);
            if self.set > rests.all_jobs() {
                self.end_layer(line, incumbent);
            }
        }
        true
    }

    fn groups(&self) -> impl Iterator<Item = Group> {
        let group = |index: u32| self.present.groups.get(index as usize).copied();
        std::iter::successors(group(self.first_groups[self.set as usize]), move |it| {
            group(it.sibling)
        })
    }

    /// Reserves all that the extensions of the present set could take, if that fits in the memory.
    fn make_room(&mut self, line: &ScaledLine, memory: usize) -> bool {
        let parents: u32 = self.groups().map(|group| group.end - group.first).sum();
        let links = self.links.last().expect("there is a layer");
        let needed = links.len() + line.rows() * (parents as usize + 1);
        let label_bytes = size_of::<u64>() * line.machines() + size_of::<Group>();
        if needed <= links.capacity() {
            return true;
        }
        // While the lists grow, the old ones and the new ones are both there.
        let (room, held) = (needed + needed / 2, self.labels() + links.capacity());
        let layers = room + links.capacity() + self.present.free.len() / line.machines();
        let bytes = Self::least_bytes(line.rows())
            + layers * label_bytes
            + (held + room) * size_of::<Link>();
        let fits = bytes <= memory && room < NONE as usize;
        if fits {
            let (Layer { free, groups }, links) = (&mut self.next, self.links.last_mut());
            let links = links.expect("there is a layer");
            links.reserve_exact(room - links.len());
            free.reserve_exact(room * line.machines() - free.len());
            groups.reserve_exact(room - groups.len());
        }
        fits
    }

    /// Appends each job that remains to each label of the present set, and returns the work.
    #[inline(always)]
    fn extend<S: Simd>(&mut self, simd: S, line: &ScaledLine, rests: &Rests) -> u64 {
        let (machines, remaining) = (line.machines(), rests.all_jobs() ^ self.set);
        let most = Vector::splat(simd, rests.grain.units(self.limit.saturating_sub(1)) as u16);
        let groups = Vec::from_iter(self.groups());
        self.first_groups[self.set as usize] = NONE;
        self.starts.clear();
        for group in &groups {
            for label in group.first..group.end {
                let free = &self.present.free[label as usize * machines..][..machines];
                self.starts.push(mean_starts(line, rests, free, group.last_job as usize));
            }
        }
        let mut work =
            params::extension_work(remaining.count_ones(), groups.len(), self.starts.len());
        for job in members(remaining) {
            let (first, others) = (self.next.free.len() / machines, remaining ^ 1 << job);
            let (rest, spread) = (rests.entry(simd, others, job), rests.spread(simd, others, job));
            let mut index = 0;
            for group in &groups {
                let last = group.last_job as usize;
                let ahead = rests.by_way_of(simd, last, job, &spread);
                for parent in group.first..group.end {
                    // The parent's own starts refute most children before they are timed.
                    index += 1;
                    if most.bits_below(Vector::load(simd, &self.starts[index - 1].0) + ahead) != 0 {
                        continue;
                    }
                    let free = &self.present.free[parent as usize * machines..][..machines];
                    self.child.copy_from_slice(free);
                    line.append(&mut self.child, Some(last), job);
                    work += params::child_work(machines);
                    let starts = mean_starts(line, rests, &self.child, job);
                    if most.bits_below(Vector::load(simd, &starts.0) + rest) == 0 {
                        work += self.keep_child(first, Link { parent, job: job as u32 });
                    }
                }
            }
            if self.set == 0 {
                self.child.fill(0);
                line.append(&mut self.child, None, job);
                self.keep_child(first, Link { parent: NONE, job: job as u32 });
            }
            let [first, end] = [first, self.next.free.len() / machines].map(|label| label as u32);
            if first < end {
                let (head, index) = ((self.set | 1 << job) as usize, self.next.groups.len() as u32);
                let sibling = std::mem::replace(&mut self.first_groups[head], index);
                self.next.groups.push(Group { first, end, last_job: job as u32, sibling });
            }
        }
        work
    }

    /// Adds the new label to those from `first` on, unless one of them is as early on all machines, and
    /// drops those that it beats. Returns the work.
    fn keep_child(&mut self, first: usize, link: Link) -> u64 {
        let (free, child) = (&mut self.next.free, &self.child[..]);
        let (links, machines) = (self.links.last_mut().expect("there is a layer"), child.len());
        let is_as_early = |a: &[u64], b: &[u64]| a.iter().zip(b).all(|(a, b)| a <= b);
        let mut rivals = free[first * machines..].chunks_exact(machines).rev();
        if let Some(tried) = rivals.position(|rival| is_as_early(rival, child)) {
            return params::COMPARISON_WORK * (tried as u64 + 1);
        }
        let rivals = first..links.len();
        for rival in rivals.clone().rev() {
            if is_as_early(child, &free[rival * machines..][..machines]) {
                links.swap_remove(rival);
                free.copy_within(links.len() * machines.., rival * machines);
                free.truncate(links.len() * machines);
            }
        }
        links.push(link);
        free.extend_from_slice(child);
        params::COMPARISON_WORK * 2 * (rivals.len() as u64 + 2)
    }

    /// Goes on to the next layer, or offers the best of the whole orders.
    fn end_layer(&mut self, line: &ScaledLine, incumbent: &mut Incumbent) {
        self.present = std::mem::take(&mut self.next);
        self.present.free.shrink_to_fit();
        self.present.groups.shrink_to_fit();
        self.links.last_mut().expect("there is a layer").shrink_to_fit();
        let (length, machines) = (self.links.len(), line.machines());
        self.is_done = length == line.rows() || self.present.groups.is_empty();
        let makespans = self.present.free.iter().skip(machines - 1).step_by(machines);
        if !self.is_done {
            self.links.push(Vec::new());
            self.set = (1 << length) - 1;
        } else if let Some((&makespan, mut label)) = makespans.zip(0..).min() {
            let mut order = vec![0; length];
            for (row, links) in order.iter_mut().zip(&self.links).rev() {
                let Link { parent, job } = links[label as usize];
                (*row, label) = (job as usize, parent);
            }
            offer(incumbent, &order, makespan);
        }
    }
}

/// The means over the windows of the starts of a `job` that leaves the machines at these times.
#[inline(always)]
fn mean_starts(line: &ScaledLine, rests: &Rests, free: &[u64], job: usize) -> Lanes<u16> {
    let (holds, blocks) = (line.holds(job), line.flow() == Flow::Blocking);
    // A job that blocks the first machine may as well have started there late.
    rests.means(|machine| match blocks && machine > 0 {
        true => free[machine - 1],
        false => free[machine] - holds[machine],
    })
}

/// The next larger number with as many bits set, or the largest number after the empty set.
fn next_of_its_size(set: Set) -> Set {
    if set == 0 {
        return Set::MAX;
    }
    let carried = set + (1 << set.trailing_zeros());
    carried | (set ^ carried) >> (set.trailing_zeros() + 2)
}
