//! What has moved between an earlier plan and a new one.

use std::collections::{HashMap, HashSet};

use super::{Lane, Shift};

/// The jobs that are new, have another place in the order, or end at another time, in the order in
/// which the new plan first lists them; and then those that are gone.
pub(super) fn between(earlier: &[Lane], later: &[Lane]) -> Vec<Shift> {
    let (earlier_ends, ends) = (ends(earlier), ends(later));
    let reordered: HashSet<&str> = earlier
        .iter()
        .zip(later)
        .flat_map(|(earlier, later)| out_of_order(earlier, later))
        .collect();
    let mut seen = HashSet::new();
    let ids =
        later.iter().chain(earlier).flat_map(|lane| &lane.operations).map(|it| it.job.as_str());
    let shift = |id: &str| {
        let mut shift = Shift::new(id, earlier_ends.get(id).copied(), ends.get(id).copied());
        shift.reordered = reordered.contains(id);
        (shift.reordered || shift.earlier_end != shift.end).then_some(shift)
    };
    ids.filter(|&id| seen.insert(id)).filter_map(shift).collect()
}

fn ends(lanes: &[Lane]) -> HashMap<&str, f64> {
    let mut ends = HashMap::new();
    for operation in lanes.iter().flat_map(|lane| &lane.operations) {
        let end = ends.entry(operation.job.as_str()).or_insert(operation.end);
        *end = operation.end.max(*end);
    }
    ends
}

/// The fewest jobs without which the work still to do at a stage is in its earlier order. The others
/// are a longest rising subsequence of the earlier places.
fn out_of_order<'a>(earlier: &Lane, later: &'a Lane) -> Vec<&'a str> {
    let places: HashMap<_, usize> = earlier.operations.iter().map(|it| &it.job).zip(0..).collect();
    let open = later.operations.iter().filter(|operation| !operation.recorded);
    let mut known: Vec<_> = open.filter_map(|it| Some((it, *places.get(&it.job)?))).collect();
    // Jobs that start together are in no order.
    known.sort_by(|one, other| one.0.start.total_cmp(&other.0.start).then(one.1.cmp(&other.1)));
    // The entry that ends the best subsequence of each length, and the entry before each.
    let (mut lasts, mut before) = (Vec::<usize>::new(), Vec::new());
    for (entry, &(_, place)) in known.iter().enumerate() {
        let length = lasts.partition_point(|&last| known[last].1 < place);
        before.push(length.checked_sub(1).map(|shorter| lasts[shorter]));
        match lasts.get_mut(length) {
            Some(last) => *last = entry,
            None => lasts.push(entry),
        }
    }
    let kept: HashSet<_> = std::iter::successors(lasts.last().copied(), |&it| before[it]).collect();
    let moved = (0..known.len()).filter(|entry| !kept.contains(entry));
    moved.map(|entry| known[entry].0.job.as_str()).collect()
}
