//! The key to a Gantt chart.

use maud::{Markup, html};

use super::canvas::Drawing;
use super::gantt::pause_band;
use super::marks::{self, CLOSED, DONE, LATE, LATE_FILL, NOW};
use super::palette::{is_ramp, ramp};
use crate::names::pixels;
use crate::timetable::Timetable;
use crate::view::View;
use crate::vocabulary::Vocabulary;

const SAMPLE_HEIGHT: f64 = 12.0;

/// Its entries, to stand side by side.
pub(crate) fn draw(view: &View) -> Vec<Drawing> {
    const SWATCHES: u32 = 8;
    let timetable = view.timetable.as_ref();
    let merged = timetable.is_some_and(|it| view.rows_shown(it.ids.len()) < it.ids.len());
    let mut keys = vec![
        key(html! { line class="critical" x1="2" y1="9" x2="24" y2="9" {} }, 24.0, "critical path"),
        key(
            html! { rect class="lane" y="3" width="24" height=(SAMPLE_HEIGHT) rx="2" {} },
            24.0,
            "idle",
        ),
    ];
    keys.extend(timetable.into_iter().flat_map(of_the_marks));
    if merged {
        keys.push(key(html! {}, 0.0, "too many jobs to show each: a bar is a stretch of work"));
        return keys;
    }
    for &pause in timetable.iter().flat_map(|timetable| &timetable.pauses) {
        let [_, height] = pause_band(pause, SAMPLE_HEIGHT);
        let sample = html! { rect class=(pause.name()) y=(9.0 - height / 2.0) width="24" height=(height) {} };
        keys.push(key(sample, 24.0, pause.name()));
    }
    if is_ramp(view) {
        let sample = html! {
            @for swatch in 0..SWATCHES {
                rect x=(7 * swatch) y="3" width="7" height=(SAMPLE_HEIGHT)
                    fill=(ramp(f64::from(swatch) / f64::from(SWATCHES - 1))) {}
            }
        };
        let label = format!("{}s from the route's start to its end", Vocabulary::of(view).job);
        keys.push(key(sample, f64::from(7 * SWATCHES), &label));
    }
    keys
}

fn of_the_marks(timetable: &Timetable) -> Vec<Drawing> {
    let bar = |fill: &str, stroke: Option<&str>| {
        html! { rect x="1" y="3" width="23" height=(SAMPLE_HEIGHT) fill=(fill) stroke=[stroke] {} }
    };
    let (jobs, now) = (
        &timetable.jobs,
        html! { line x1="4" x2="4" y1="1" y2="17" stroke=(NOW) stroke-width="2" {} },
    );
    let keys = [
        timetable.has_closures().then(|| key(bar(CLOSED, None), 24.0, "closed")),
        (!jobs.records().is_empty()).then(|| key(bar(DONE.0, None), 24.0, "done")),
        jobs.now().map(|_| key(now, 6.0, "now")),
        jobs.has_due_dates()
            .then(|| key(marks::due_date(None, "6", 9.0, "#fff", false), 11.0, "due date")),
        (!timetable.late.is_empty()).then(|| key(bar(LATE_FILL, Some(LATE)), 24.0, "late")),
    ];
    keys.into_iter().flatten().collect()
}

fn key(sample: Markup, sample_width: f64, label: &str) -> Drawing {
    let shapes = html! { (sample) text class="soft" x=(sample_width + 7.0) y="13" { (label) } };
    Drawing { width: (sample_width + pixels(label, 11.0) + 20.0).ceil(), height: 18.0, shapes }
}
