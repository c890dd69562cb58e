//! A limit on what a path has in common with another.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use anytime::search::Arrange;
use ticks::{BigTime, Time};

use crate::Network;

/// The path has at most `share` of the work of some arcs, and never all of those arcs.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    pub(crate) arcs: Vec<usize>,
    pub(crate) share: f64,
}

/// The same as one weight with a cap, in exact decimals.
pub(crate) struct CappedWeight {
    /// The weights of some arcs. All others weigh nothing.
    pub(crate) weights: BTreeMap<usize, BigTime>,
    pub(crate) most: BigTime,
    /// Whether an arc's weight is its work, rather than 1.
    pub(crate) is_work: bool,
}

impl Overlap {
    /// The arcs weigh their work. Where the share would then allow a path to have them all, it allows
    /// every other path too, and so the arcs are counted instead.
    pub(crate) fn weighed(&self, network: &Network) -> CappedWeight {
        let mut weights: BTreeMap<_, _> =
            self.arcs.iter().map(|&arc| (arc, exact_work(network, arc))).collect();
        let total: BigTime = weights.values().sum();
        let most = &total * &Time::new(self.share).expect("the share has been vetted").into();
        if most < total {
            return CappedWeight { weights, most, is_work: true };
        }
        weights.values_mut().for_each(|weight| *weight = 1.into());
        let most = (weights.len().saturating_sub(1) as u128).into();
        CappedWeight { weights, most, is_work: false }
    }
}

impl CappedWeight {
    /// Where a path with these arcs is over the cap, the fewest of them that are over it together.
    pub(crate) fn too_much_of(&self, arcs: &[usize]) -> Option<Vec<usize>> {
        let mut common: Vec<_> =
            arcs.iter().filter_map(|arc| self.weights.get_key_value(arc)).collect();
        common.arrange_by_key(|&(_, weight)| Reverse(weight));
        let mut total = BigTime::default();
        let last = common.iter().position(|&(_, weight)| {
            total += weight;
            total > self.most
        })?;
        Some(common[..=last].iter().map(|&(&arc, _)| arc).collect())
    }
}

/// The share of the work of the path `other` that a path with these arcs has too, or 0 if it has no work.
pub(crate) fn share_in_common(network: &Network, arcs: &[usize], other: &[usize]) -> f64 {
    let own: HashSet<_> = arcs.iter().collect();
    let work = |is_counted: &dyn Fn(&&usize) -> bool| {
        other
            .iter()
            .filter(is_counted)
            .map(|&arc| exact_work(network, arc))
            .sum::<BigTime>()
            .to_f64()
    };
    let total = work(&|_| true);
    if total > 0.0 { ticks::to_15_digits(work(&|arc| own.contains(arc)) / total) } else { 0.0 }
}

/// An arc's time on all machines together.
fn exact_work(network: &Network, arc: usize) -> BigTime {
    (0..network.machines().len()).map(|machine| network.table().big_time(arc, machine)).sum()
}
