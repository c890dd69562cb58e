//! The least time that the crews of a stage spend on setups.

use anytime::search::Meter;
use shop_model::general::GeneralShop;

use super::Task;
use crate::params::bounds as params;

/// The least setup before each job. The first job of a class must be entered from another class.
pub(super) struct LeastSetups {
    /// Each job's class, as a place in the lists below.
    classes: Vec<usize>,
    /// For each stage and class, the least setup from another class, and from any.
    entries: Vec<Vec<[u64; 2]>>,
    is_seen: Vec<bool>,
}

/// The setups of some tasks if each had one.
#[derive(Clone, Copy, Default)]
pub(super) struct SetupSum {
    total: u64,
    longest: u64,
}

impl SetupSum {
    /// What is left if they are shared among so many crews, whose first tasks need none.
    pub(super) fn on(self, crews: usize) -> u64 {
        self.total.saturating_sub(self.longest * crews as u64)
    }
}

impl LeastSetups {
    /// It is `None` without setups, and with very many classes.
    pub(super) fn new(shop: &GeneralShop, meter: &mut Meter<'_>) -> Option<Self> {
        let mut present: Vec<u32> =
            shop.has_setups().then(|| (0..shop.jobs()).map(|job| shop.class(job)).collect())?;
        present.sort_unstable();
        present.dedup();
        (present.len() <= params::MOST_CLASSES).then_some(())?;
        meter.spend((4 * present.len().pow(2) * shop.stages()) as u64);
        let entry = |stage: usize, to: u32| {
            let own = shop.setup(stage, to, to);
            let others =
                present.iter().filter(|&&from| from != to).map(|&from| shop.setup(stage, from, to));
            let from_another = others.min().unwrap_or(own);
            [from_another, from_another.min(own)]
        };
        Some(Self {
            classes: (0..shop.jobs())
                .map(|job| present.partition_point(|&class| class < shop.class(job)))
                .collect(),
            entries: (0..shop.stages())
                .map(|stage| present.iter().map(|&to| entry(stage, to)).collect())
                .collect(),
            is_seen: vec![false; present.len()],
        })
    }

    pub(super) fn among(&mut self, stage: usize, tasks: &[Task]) -> SetupSum {
        self.is_seen.fill(false);
        tasks.iter().fold(SetupSum::default(), |sum, task| {
            let class = self.classes[task.job];
            let setup = self.entries[stage][class]
                [usize::from(std::mem::replace(&mut self.is_seen[class], true))];
            SetupSum { total: sum.total + setup, longest: sum.longest.max(setup) }
        })
    }
}
