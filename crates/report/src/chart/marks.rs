//! How the charts and their key mark closures, the work that is done, now, and lateness.
//!
//! The marks carry their own colours, so a chart without them needs no style for them.

use maud::{Markup, html};

pub(super) const LATE: &str = "#d92d20";
pub(super) const LATE_FILL: &str = "#fecdca";
pub(super) const NOW: &str = "#175cd3";
/// A veil of this colour and opacity lies over the work that is done.
pub(super) const DONE: (&str, f64) = ("#d0d5dd", 0.72);
/// What a closure is filled with, where the chart has the [pattern](closed_pattern).
pub(super) const CLOSED: &str = "url(#pathshop-closed) #98a2b3";

pub(super) fn closed_pattern() -> Markup {
    html! {
        pattern id="pathshop-closed" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)" {
            rect width="6" height="6" fill="#fff" fill-opacity=".75" {}
            rect width="1.5" height="6" fill="#667085" {}
        }
    }
}

/// The dot of a due date, which has a red ring where its job is late.
pub(super) fn due_date(item: Option<usize>, x: &str, y: f64, fill: &str, is_late: bool) -> Markup {
    html! {
        circle class="due" data-item=[item] cx=(x) cy=(y) r="4.5" fill=(fill)
            stroke=(if is_late { LATE } else { "#475467" }) stroke-width=(if is_late { 2 } else { 1 }) {}
    }
}
