//! The order in which each stage starts its jobs, and the rules about those orders.

use std::collections::HashMap;

use shop_model::Order;

use super::data::{Lane, Solution};
use super::fault::{Fault, fail, require};
use super::job_list::JobList;

/// Each machine's jobs in its order, by their numbers in the list. Each job must be there once,
/// unless it skips that machine.
pub(super) fn listed(lanes: &[Lane], jobs: &JobList) -> Result<Vec<Vec<usize>>, Fault> {
    let (ids, machines) = (jobs.ids, jobs.instance.machines());
    let stated: Vec<_> = lanes.iter().map(|lane| lane.machine.as_str()).collect();
    require!(
        stated == machines,
        Machines,
        "the solution has {stated:?}, the instance {machines:?}"
    );
    let numbers: HashMap<_, usize> = ids.iter().zip(0..).collect();
    let mut orders: Vec<Vec<usize>> = Vec::new();
    for (stage, Lane { machine, operations }) in lanes.iter().enumerate() {
        let (mut order, mut seen) = (Vec::with_capacity(ids.len()), vec![false; ids.len()]);
        for (place, id) in operations.iter().map(|operation| &operation.job).enumerate() {
            // Most machines repeat the order before, which is far quicker to compare than to look up.
            let as_before = orders.last().and_then(|before| before.get(place));
            let Some(&job) = as_before.filter(|&&job| ids[job] == *id).or_else(|| numbers.get(id))
            else {
                fail!(Jobs, "machine {machine:?} runs {id:?}, which is not among the jobs")
            };
            require!(!seen[job], Jobs, "machine {machine:?} runs {id:?} twice");
            require!(
                jobs.visits(job, stage),
                Jobs,
                "machine {machine:?} runs {id:?}, which skips it"
            );
            seen[job] = true;
            order.push(job);
        }
        if let Some(job) = (0..ids.len()).find(|&job| !seen[job] && jobs.visits(job, stage)) {
            fail!(Jobs, "machine {machine:?} never runs {:?}", ids[job]);
        }
        orders.push(order);
    }
    Ok(orders)
}

impl Solution {
    /// The rules that bind its schedule. Its field `permutation` says whether release dates, lags
    /// and setups asked for one order, so these rules do not ask for it again.
    pub(super) fn line_rules(&self) -> shop_model::Rules {
        self.rules.of_the_line().any_order(true)
    }

    /// Where the operations still to do must start in one order: that order of all the jobs.
    pub(super) fn one_order(
        &self,
        jobs: &JobList,
        orders: &[Vec<usize>],
    ) -> Result<Option<Vec<usize>>, Fault> {
        if !self.permutation && !self.line_rules().ask_for_one_order(jobs.instance.jobs()) {
            return Ok(None);
        }
        let open = |(stage, order): (usize, &Vec<usize>)| {
            order.iter().copied().filter(|&job| jobs.is_open(job, stage)).collect()
        };
        let open: Vec<Vec<usize>> = orders.iter().enumerate().map(open).collect();
        let Some(common) = merged(&open, jobs.ids.len()) else { return disagreement(jobs, &open) };
        for order in open.iter().filter(|_| self.rules.order == Order::Fixed) {
            let mut sorted = order.clone();
            sorted.sort_unstable();
            if let Some((&job, first)) = order.iter().zip(sorted).find(|(job, first)| *job != first)
            {
                let [job, first] = [job, first].map(|job| &jobs.ids[job]);
                fail!(Order, "{job:?} runs before {first:?}, and the order is fixed");
            }
        }
        Ok(Some(common))
    }
}

/// An order of so many jobs that agrees with each of these orders of some, if there is one.
fn merged<'a>(orders: impl IntoIterator<Item = &'a Vec<usize>>, jobs: usize) -> Option<Vec<usize>> {
    let (mut behind, mut ahead) = (vec![Vec::new(); jobs], vec![0_usize; jobs]);
    for pair in orders.into_iter().flat_map(|order| order.windows(2)) {
        if behind[pair[0]].last() != Some(&pair[1]) {
            behind[pair[0]].push(pair[1]);
            ahead[pair[1]] += 1;
        }
    }
    let (mut order, mut place) = (Vec::from_iter((0..jobs).filter(|&job| ahead[job] == 0)), 0);
    while let Some(&job) = order.get(place) {
        for &next in &behind[job] {
            ahead[next] -= 1;
            order.extend((ahead[next] == 0).then_some(next));
        }
        place += 1;
    }
    (order.len() == jobs).then_some(order)
}

/// Names the first machine whose order does not agree with those before it.
fn disagreement<T>(jobs: &JobList, orders: &[Vec<usize>]) -> Result<T, Fault> {
    let (names, count) = (jobs.instance.machines(), jobs.ids.len());
    let stages = Vec::from_iter(0..orders.len());
    let stage = stages.partition_point(|&stage| merged(&orders[..=stage], count).is_some());
    let name = &names[stage];
    match (0..stage).find(|&other| merged([&orders[other], &orders[stage]], count).is_none()) {
        Some(other) => {
            fail!(Permutation, "{:?} and {name:?} run the jobs in different orders", names[other])
        }
        // Where jobs skip stages, it can take three machines to contradict each other.
        None => fail!(Permutation, "no one order fits both {name:?} and the machines before it"),
    }
}
