//! Work on several threads, where there is enough of it.

use anytime::search::Limits;

/// Maps the items in their order: on the search's threads if `is_worth_it`, and else on this one.
pub(crate) fn map_if<T: Send, R: Send>(
    is_worth_it: bool,
    limits: &Limits,
    items: Vec<T>,
    task: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    if is_worth_it { limits.map(items, task) } else { items.into_iter().map(task).collect() }
}
