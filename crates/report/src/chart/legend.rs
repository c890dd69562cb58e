//! The key to a Gantt chart.

use maud::html;

use super::canvas::Drawing;
use super::palette::{is_ramp, ramp};
use crate::view::View;

pub(crate) fn draw(view: &View) -> Drawing {
    const SWATCHES: u32 = 8;
    let timetable = view.timetable.as_ref();
    let merged = timetable.is_some_and(|it| view.rows_shown(it.ids.len()) < it.ids.len());
    let shapes = html! {
        line class="critical" x1="2" y1="9" x2="24" y2="9" {}
        text class="soft" x="32" y="13" { "critical path" }
        rect class="lane" x="116" y="3" width="24" height="12" rx="2" {}
        text class="soft" x="147" y="13" { "idle" }
        @if merged {
            text class="soft" x="188" y="13" { "too many jobs to show each: a bar is a stretch of work" }
        } @else if is_ramp(view) {
            @for swatch in 0..SWATCHES {
                rect x=(188 + 7 * swatch) y="3" width="7" height="12"
                    fill=(ramp(f64::from(swatch) / f64::from(SWATCHES - 1))) {}
            }
            text class="soft" x="252" y="13" { "jobs from the start of the route to its end" }
        }
    };
    Drawing { width: 520.0, height: 18.0, shapes }
}
