//! Branch and bound on precedences in big integers.
//!
//! A node holds some precedences between jobs on each machine, and lets every operation start at its
//! head. If no two then overlap, that is the node's best schedule. Otherwise one of two overlapping
//! operations must go first, which gives two children. It takes the pair whose worse order is the
//! worst, so the long operations are ordered before the short ones, which seldom matter.

use anytime::search::Arrange;
use anytime::search::Meter;
use ticks::BigTime;

use super::permutation::machines_from;
use super::{Record, Shop};
use crate::kernel::Side;
use crate::params::exact as params;

/// Offers the record every better schedule. Returns false where it gave up.
pub(super) fn search(shop: &Shop, record: &mut Record<'_>, meter: &mut Meter<'_>) -> bool {
    let sums = shop.jobs * shop.jobs * shop.machines;
    if sums > params::MOST_SUMS_PER_NODE {
        return false;
    }
    let mut stack = vec![Node { shop, precedes: vec![false; sums] }];
    while let Some(node) = stack.pop() {
        if !meter.spend(params::WORK_PER_SUM * (2 * sums + 6 * shop.times.len()) as u64) {
            return false;
        }
        let [heads, tails] = [Side::Front, Side::Back].map(|side| node.distances(side));
        if one_machine_bound(shop, &heads, &tails) >= record.upper_bound {
            continue;
        }
        match worst_overlap(shop, &heads, &tails) {
            Some(Overlap { machine, first, second, worse_bound }) => {
                if worse_bound < record.upper_bound {
                    stack.push(node.with(machine, second, first));
                }
                stack.push(node.with(machine, first, second));
            }
            None => {
                let order = |(machine, heads): (usize, &Vec<BigTime>)| {
                    let mut jobs: Vec<usize> = (0..shop.jobs).collect();
                    jobs.arrange_by_key(|&job| (&heads[job], shop.time(job, machine)));
                    jobs
                };
                record.offer(heads.iter().enumerate().map(order).collect(), meter);
            }
        }
    }
    true
}

struct Node<'a> {
    shop: &'a Shop,
    /// For each machine and job, whether it precedes each other job. The relation is transitive.
    precedes: Vec<bool>,
}

impl Node<'_> {
    /// The first two machines share their precedences, and so do the last two.
    fn cell(&self, machine: usize, first: usize, second: usize) -> usize {
        let machine = machine.clamp(1, self.shop.machines - 2);
        (machine * self.shop.jobs + first) * self.shop.jobs + second
    }

    /// The child in which one job precedes another on a machine.
    fn with(&self, machine: usize, first: usize, second: usize) -> Self {
        let up_to = |a: usize, b: usize| a == b || self.precedes[self.cell(machine, a, b)];
        debug_assert!(
            !up_to(first, second) && !up_to(second, first),
            "ordered jobs do not overlap"
        );
        let mut precedes = self.precedes.clone();
        for early in (0..self.shop.jobs).filter(|&early| up_to(early, first)) {
            for late in (0..self.shop.jobs).filter(|&late| up_to(second, late)) {
                precedes[self.cell(machine, early, late)] = true;
            }
        }
        Self { shop: self.shop, precedes }
    }

    /// For each machine and job, the time that must pass on one side of it: its head or its tail.
    fn distances(&self, side: Side) -> Vec<Vec<BigTime>> {
        let shop = self.shop;
        let mut all = vec![Vec::new(); shop.machines];
        let mut distances = vec![BigTime::default(); shop.jobs];
        for machine in machines_from(side, shop) {
            let is_outside = |other: usize, job: usize| match side {
                Side::Front => self.precedes[self.cell(machine, other, job)],
                Side::Back => self.precedes[self.cell(machine, job, other)],
            };
            let outside = |job| (0..shop.jobs).filter(move |&other| is_outside(other, job));
            let mut jobs: Vec<usize> = (0..shop.jobs).collect();
            jobs.arrange_by_key(|&job| outside(job).count());
            for job in jobs {
                let others = completion(shop, machine, &distances, outside(job).collect());
                distances[job] = others.max(std::mem::take(&mut distances[job]));
            }
            all[machine].clone_from(&distances);
            distances.iter_mut().enumerate().for_each(|(job, sum)| *sum += shop.time(job, machine));
        }
        all
    }
}

/// The earliest time at which a machine can finish some jobs with these heads.
fn completion(shop: &Shop, machine: usize, heads: &[BigTime], mut jobs: Vec<usize>) -> BigTime {
    jobs.arrange_by_key(|&job| &heads[job]);
    let run = |free: BigTime, job: usize| (&free).max(&heads[job]) + shop.time(job, machine);
    jobs.into_iter().fold(BigTime::default(), run)
}

/// The largest sum of a least head, some jobs' work on one machine, and their least tail.
fn one_machine_bound(shop: &Shop, heads: &[Vec<BigTime>], tails: &[Vec<BigTime>]) -> BigTime {
    let mut bound = BigTime::default();
    for (machine, (heads, tails)) in heads.iter().zip(tails).enumerate() {
        for tail in tails {
            let jobs = (0..shop.jobs).filter(|&job| tails[job] >= *tail).collect();
            bound = bound.max(completion(shop, machine, heads, jobs) + tail);
        }
    }
    bound
}

/// Two operations that overlap, in their more promising order.
struct Overlap {
    machine: usize,
    first: usize,
    second: usize,
    /// A bound on the makespan in their other order.
    worse_bound: BigTime,
}

fn worst_overlap(shop: &Shop, heads: &[Vec<BigTime>], tails: &[Vec<BigTime>]) -> Option<Overlap> {
    let mut worst: Option<Overlap> = None;
    for (machine, (heads, tails)) in heads.iter().zip(tails).enumerate() {
        let ends: Vec<_> =
            (0..shop.jobs).map(|job| &heads[job] + shop.time(job, machine)).collect();
        let bound = |first: usize, second: usize| {
            &ends[first] + shop.time(second, machine) + &tails[second]
        };
        let pairs = (0..shop.jobs).flat_map(|a| (0..a).map(move |b| (a, b)));
        for (a, b) in pairs.filter(|&(a, b)| heads[a] < ends[b] && heads[b] < ends[a]) {
            let (worse_bound, second, first) = (bound(a, b), a, b).max((bound(b, a), b, a));
            if worst.as_ref().is_none_or(|worst| worst.worse_bound < worse_bound) {
                worst = Some(Overlap { machine, first, second, worse_bound });
            }
        }
    }
    worst
}
