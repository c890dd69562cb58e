//! Turns the times of an arc into its lengths, for the sixteen sets of multipliers of one block.

use minmax_path::search::Multipliers;
use pathshop_simd::{LANES, Lanes};

use super::role_tables::FAR;
use crate::params::roles::{CAP_SPREAD, MOST_REBATE};
use crate::scaled::{JobTimes, ScaledInstance};
use pivots::{Anchor, Role, Roles};

/// What an arc adds, in one block.
#[derive(Clone, Copy)]
pub(super) struct ArcLengths {
    pub(super) plain: Lanes<u32>,
    pub(super) as_first: Lanes<u32>,
    pub(super) as_last: Lanes<u32>,
}

pub(super) struct Weigher {
    /// Weight after weight, the multiplier of each lane.
    factors: Vec<[f64; LANES]>,
    /// For each lane, the price of the caps' slacks in ticks.
    rebates: [f64; LANES],
    /// Each anchor that some lane has for a role.
    anchors: Vec<AnchoredLanes>,
    surcharges: Vec<u64>,
    units_per_tick: f64,
}

struct AnchoredLanes {
    role: Role,
    anchor: Anchor,
    has_it: [bool; LANES],
}

impl Weigher {
    /// One for each block, with multipliers around `centre`, for makespans below `upper_bound`.
    pub(super) fn around(
        instance: &ScaledInstance<'_>,
        roles: &Roles,
        centre: &[f64],
        blocks: usize,
        upper_bound: u64,
        units_per_tick: f64,
    ) -> Vec<Self> {
        let (of_machines, prices) = centre.split_at(instance.machines());
        let mut all =
            Multipliers::factors_around(of_machines, &vec![1.0; of_machines.len()], blocks * LANES);
        for (factors, spread) in all.iter_mut().zip(CAP_SPREAD.into_iter().cycle()) {
            let all_rebates = MOST_REBATE * upper_bound as f64 * factors.iter().sum::<f64>();
            for (price, &slack) in prices.iter().zip(instance.slacks()) {
                let most = all_rebates / (slack.max(1) as f64 * prices.len() as f64);
                factors.push((spread * price).min(most));
            }
        }
        all.chunks(LANES).map(|block| Self::new(instance, roles, block, units_per_tick)).collect()
    }

    fn new(
        instance: &ScaledInstance<'_>,
        roles: &Roles,
        block: &[Vec<f64>],
        units_per_tick: f64,
    ) -> Self {
        let (goal, weights) = (instance.goal(vec![0; instance.machines()]), block[0].len());
        let (mut factors, mut rebates) = (vec![[0.0; LANES]; weights], [0.0; LANES]);
        let mut anchors = Vec::<AnchoredLanes>::new();
        for (lane, unscaled) in block.iter().enumerate() {
            // These sum to a little less than 1, which covers the rounding of the weighted sums.
            let multipliers = Multipliers::new(&goal, unscaled, weights);
            rebates[lane] = -multipliers.constant;
            for (lanes, factor) in factors.iter_mut().zip(multipliers.factors) {
                lanes[lane] = factor;
            }
            for (role, anchor) in Role::BOTH.into_iter().zip(roles.anchors(unscaled)) {
                let known =
                    anchors.iter().position(|known| (known.role, known.anchor) == (role, anchor));
                let place = known.unwrap_or_else(|| {
                    anchors.push(AnchoredLanes { role, anchor, has_it: [false; LANES] });
                    anchors.len() - 1
                });
                anchors[place].has_it[lane] = true;
            }
        }
        Self { factors, rebates, anchors, surcharges: vec![0; instance.machines()], units_per_tick }
    }

    /// The work of weighing one arc.
    pub(super) fn work(&self) -> u64 {
        (40 + 3 * (1 + self.anchors.len()) * (4 + self.factors.len())) as u64
    }

    /// What comes off the length of every path, in units. It is rounded up, as lengths are down.
    pub(super) fn rebate(&self) -> Lanes<u32> {
        Lanes(self.rebates.map(|ticks| (ticks * self.units_per_tick).ceil() as u32))
    }

    /// The lengths of an arc with this job and these weights.
    #[inline(always)]
    pub(super) fn weigh(
        &mut self,
        roles: &Roles,
        job: JobTimes<'_>,
        weights: &[u64],
    ) -> ArcLengths {
        let mut as_role = [[0.0; LANES]; 2];
        for AnchoredLanes { role, anchor, has_it } in &self.anchors {
            roles.surcharges(*role, *anchor, job, &mut self.surcharges);
            let sums = weighted_sums(&self.factors, &self.surcharges);
            for ((kept, sum), &has_it) in as_role[*role as usize].iter_mut().zip(sums).zip(has_it) {
                *kept = if has_it { sum } else { *kept };
            }
        }
        let units = |sums: [f64; LANES]| {
            Lanes(sums.map(|sum| ((sum * self.units_per_tick) as u32).min(FAR)))
        };
        let [as_first, as_last] = as_role.map(units);
        ArcLengths { plain: units(weighted_sums(&self.factors, weights)), as_first, as_last }
    }
}

#[inline(always)]
fn weighted_sums(factors: &[[f64; LANES]], values: &[u64]) -> [f64; LANES] {
    let mut sums = [0.0; LANES];
    for (factors, &value) in factors.iter().zip(values) {
        for (sum, factor) in sums.iter_mut().zip(factors) {
            *sum += factor * value as f64;
        }
    }
    sums
}
