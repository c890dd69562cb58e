//! The bounds of one stage on the total tardiness or the total completion time.

use shop_model::general::{Crew, GeneralShop};

use super::{Task, divide_up};
use crate::params::bounds as params;

/// The better of two bounds. `alone` is what each job costs if it runs alone, and `by_jobs` the value
/// if all did.
pub(super) fn bound(
    shop: &GeneralShop,
    tasks: &mut [Task],
    crews: &[Crew],
    alone: &[u128],
    by_jobs: u128,
) -> u128 {
    let sorted = |value: fn(&Task) -> i64| {
        let mut values: Vec<i64> = tasks.iter().map(value).collect();
        values.sort_unstable();
        values
    };
    let heads = sorted(|task| task.head as i64);
    let starts: Vec<i64> =
        heads.iter().zip(crews).map(|(&head, crew)| head.max(crew.free as i64)).collect();

    // The r-th task to end needs at least the r shortest times. The least tardiness comes from matching
    // those ends with the due dates in order. That counts each job with the least weight of any.
    let ends = sorted(|task| (task.head + task.time) as i64);
    let (mut load, mut late) = (0, 0);
    for (rank, (time, due)) in
        sorted(|task| task.time as i64).into_iter().zip(sorted(|task| -task.urgency)).enumerate()
    {
        load += time;
        late += (ends[rank].max(shared(load, &starts[..starts.len().min(rank + 1)])) - due).max(0)
            as u128;
    }
    let least_weight = tasks.iter().map(|task| shop.weight(task.job)).min().unwrap_or(0);
    let late_alone: u128 =
        tasks.iter().map(|task| alone[task.job] / u128::from(shop.weight(task.job))).sum();
    let by_matching = by_jobs + u128::from(least_weight) * late.saturating_sub(late_alone);

    by_matching.max(by_jobs + weighted_excess(shop, tasks, starts[0], crews.len(), alone))
}

/// The earliest time by which crews with these starts can have done a load.
fn shared(load: i64, starts: &[i64]) -> i64 {
    if starts.len() > params::MOST_CREWS_FOR_SUBSETS {
        return starts[0] + divide_up(load, starts.len());
    }
    let mut sum = load;
    let ends = (1..).zip(starts).map(|(used, start)| {
        sum += start;
        divide_up(sum, used)
    });
    ends.min().unwrap_or(0)
}

/// By how much the jobs that are late anyway cost more together than alone (Eastman, Even and Isaacs,
/// 1964). On k crews their weighted ends are at least those on one crew that is k times as quick, by
/// Smith's rule, plus (k - 1) / 2k of each job's own time.
fn weighted_excess(
    shop: &GeneralShop,
    tasks: &mut [Task],
    start: i64,
    crews: usize,
    alone: &[u128],
) -> u128 {
    let weight = |task: &Task| u128::from(shop.weight(task.job));
    tasks.sort_unstable_by(|a, b| {
        (u128::from(a.time) * weight(b)).cmp(&(u128::from(b.time) * weight(a)))
    });
    let (k, mut load, mut excess) = (crews.min(tasks.len()) as i128, 0, 0);
    for task in tasks.iter().filter(|task| alone[task.job] > 0) {
        let time = i128::from(task.time);
        load += time;
        let late = 2 * k * i128::from(start + task.urgency) + 2 * load + (k - 1) * time;
        excess += weight(task) as i128 * late - 2 * k * alone[task.job] as i128;
    }
    (excess.max(0) as u128).div_ceil(2 * k as u128)
}
