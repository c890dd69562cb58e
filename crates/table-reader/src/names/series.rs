//! Labels that are counted: `M1, M2`, `Job A, Job B`, `1, 2, 3`. They show in any language.

use pathshop_message::{hint, listed, message};

use super::vocabulary::Name;
use crate::Reading;

const ROMAN: [&str; 7] = ["ii", "iii", "iv", "vi", "vii", "viii", "ix"];

/// What stands before a label's count: `machine` for `Machine B (min)`, and nothing for `7`.
/// `None` where the label does not end in a number or a single letter.
pub(crate) fn stem(label: &str) -> Option<String> {
    let bare = label.split(['(', '[']).next().unwrap_or(label);
    let words = Name::new(bare).words;
    let (count, stem) = words.split_last()?;
    let is_letter = count.chars().count() == 1 && count.len() <= 2;
    let is_count =
        is_letter || count.chars().all(char::is_numeric) || ROMAN.contains(&count.as_str());
    is_count.then(|| stem.concat())
}

/// The stem that at least half of the labels share, and at least two unless there is only one.
pub(crate) fn common_stem<'a>(labels: impl IntoIterator<Item = &'a str>) -> Option<String> {
    /// This many labels show a series as well as all of them do.
    const ENOUGH: usize = 200;
    let stems: Vec<_> = labels.into_iter().take(ENOUGH).map(stem).collect();
    let (stem, shared) = commonest(stems.iter().flatten().collect())?;
    (2 * shared >= stems.len() && shared >= stems.len().min(2)).then(|| stem.clone())
}

/// The commonest of a few values, and how often it comes. Of equally common ones it is the
/// greatest.
pub(crate) fn commonest<T: Ord + Copy>(values: Vec<T>) -> Option<(T, usize)> {
    let count = |value: &T| values.iter().filter(|&other| other == value).count();
    values.iter().map(|value| (count(value), *value)).max().map(|(count, value)| (value, count))
}

/// The order in which jobs visit machines with these names. It is that of the list, unless the names
/// are numbered and were sorted as text, as `M1`, `M10`, `M2` are.
pub fn routing(names: &[&str], reading: &mut Reading) -> Vec<usize> {
    let mut order = Vec::from_iter(0..names.len());
    if !names.is_sorted() || !reading.options.machines.is_empty() || reading.options.path_only {
        return order;
    }
    let parts = |name: &&str| {
        let (stem, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((stem.to_owned(), digits.parse::<u64>().ok()?))
    };
    let Some(parts) = names.iter().map(parts).collect::<Option<Vec<_>>>() else { return order };
    if !parts.is_sorted() && parts.iter().all(|(stem, _)| *stem == parts[0].0) {
        order.sort_by_key(|&at| parts[at].1);
        reading.warn(message!(
            "its machines are sorted as text, and are taken in the order of their numbers: {}; {} \
             gives another order",
            listed(order.iter().map(|&at| names[at])),
            hint!("machine")
        ));
    }
    order
}
