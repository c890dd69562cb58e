//! Bidirectional branch and bound in big integers. It follows `search/bidirectional.rs`.

use anytime::search::{Arrange, Meter};
use ticks::BigTime;

use super::{Record, Shop};
use crate::kernel::Side;
use crate::params::exact as params;

/// The first and the last jobs of a permutation.
#[derive(Clone)]
struct Node {
    /// For each side, its jobs from the outside in.
    scheduled: [Vec<usize>; 2],
    unscheduled: Vec<usize>,
    /// For each side and machine, the time that the scheduled jobs take there.
    taken: [Vec<BigTime>; 2],
    /// For each machine, the work of the unscheduled jobs.
    remaining: Vec<BigTime>,
}

/// The largest sum of a machine's least head, load and least tail. It holds for every schedule.
pub(super) fn root_bound(shop: &Shop) -> BigTime {
    let Node { taken: [heads, tails], remaining, .. } = Node::root(shop);
    let bound = |machine: usize| &heads[machine] + &remaining[machine] + &tails[machine];
    (0..shop.machines).map(bound).max().unwrap_or_default()
}

/// Offers the record every better permutation. Returns false where the meter ran out.
pub(super) fn search(shop: &Shop, record: &mut Record<'_>, meter: &mut Meter<'_>) -> bool {
    Node::root(shop).search(shop, record, meter)
}

impl Node {
    fn root(shop: &Shop) -> Self {
        let least = |side| {
            let mut sums = vec![BigTime::default(); shop.jobs];
            let mut least = vec![BigTime::default(); shop.machines];
            for machine in machines_from(side, shop) {
                least[machine] = sums.iter().min().cloned().unwrap_or_default();
                sums.iter_mut().enumerate().for_each(|(job, sum)| *sum += shop.time(job, machine));
            }
            least
        };
        let load = |machine| (0..shop.jobs).map(|job| shop.time(job, machine)).sum();
        Self {
            scheduled: Default::default(),
            unscheduled: (0..shop.jobs).collect(),
            taken: [Side::Front, Side::Back].map(least),
            remaining: (0..shop.machines).map(load).collect(),
        }
    }

    fn search(&self, shop: &Shop, record: &mut Record<'_>, meter: &mut Meter<'_>) -> bool {
        if self.unscheduled.is_empty() {
            let [front, back] = &self.scheduled;
            record.offer(vec![front.iter().chain(back.iter().rev()).copied().collect()], meter);
            return true;
        }
        let sums = 4 * (self.unscheduled.len() + 2) * shop.machines;
        if !meter.spend(params::WORK_PER_SUM * sums as u64) {
            return false;
        }
        let [front, back] = [Side::Front, Side::Back]
            .map(|side| (side, self.children(shop, side, &record.upper_bound)));
        let (side, children) = if front.1.len() <= back.1.len() { front } else { back };
        children.into_iter().all(|(bound, job)| {
            bound >= record.upper_bound || self.child(shop, side, job).search(shop, record, meter)
        })
    }

    /// The bound and the job of each child on one side that lies below `upper_bound`, best first.
    fn children(&self, shop: &Shop, side: Side, upper_bound: &BigTime) -> Vec<(BigTime, usize)> {
        let (taken, opposite) = (&self.taken[side as usize], &self.taken[side.opposite() as usize]);
        let beyond: Vec<BigTime> =
            self.remaining.iter().zip(opposite).map(|(a, b)| a + b).collect();
        let child = |&job: &usize| {
            let (mut end, mut bound) = (BigTime::default(), BigTime::default());
            for machine in machines_from(side, shop) {
                let start = (&end).max(&taken[machine]);
                bound = bound.max(start + &beyond[machine]);
                end = start + shop.time(job, machine);
            }
            (bound < *upper_bound).then_some((bound, job))
        };
        let mut children: Vec<_> = self.unscheduled.iter().filter_map(child).collect();
        children.arrange_by_key(Clone::clone);
        children
    }

    fn child(&self, shop: &Shop, side: Side, job: usize) -> Self {
        let (mut child, mut end) = (self.clone(), BigTime::default());
        child.scheduled[side as usize].push(job);
        child.unscheduled.retain(|&other| other != job);
        for machine in machines_from(side, shop) {
            let (taken, time) = (&mut child.taken[side as usize][machine], shop.time(job, machine));
            end = (&end).max(taken) + time;
            taken.clone_from(&end);
            child.remaining[machine] = self.remaining[machine].saturating_sub(time);
        }
        child
    }
}

/// The machines in the order in which one side meets them.
pub(super) fn machines_from(side: Side, shop: &Shop) -> impl Iterator<Item = usize> + use<> {
    let last = shop.machines - 1;
    (0..=last).map(move |step| if side == Side::Front { step } else { last - step })
}
