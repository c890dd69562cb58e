//! The band under a Gantt chart: a dot for each due date, and a bar from there to each late end.

use maud::{Markup, html};
use ordered_float::OrderedFloat;

use super::marks::{self, LATE, LATE_FILL};
use super::palette::colours;
use super::time_scale::TimeScale;
use crate::durations::Durations;
use crate::names::short;
use crate::timetable::Timetable;
use crate::view::{View, sample};

/// The bars of late jobs lie in at most so many rows. The latest jobs get their room first.
const MOST_ROWS: usize = 8;
/// So many late jobs are offered a bar, and so many due dates get a dot.
const MOST_BARS: usize = 200;
const MOST_DOTS: usize = 1_000;
const ROW: f64 = 17.0;
const BAR: f64 = 14.0;

pub(super) struct DueDates<'a> {
    view: &'a View<'a>,
    timetable: &'a Timetable<'a>,
    /// Each job that has a due date with that date, the earliest first.
    dates: Vec<(usize, f64)>,
    rows: Vec<Vec<Delay>>,
}

#[derive(Clone, Copy)]
struct Delay {
    job: usize,
    due: f64,
    tardiness: f64,
}

impl<'a> DueDates<'a> {
    /// The band, where some job has a due date.
    pub(super) fn new(view: &'a View, timetable: &'a Timetable) -> Option<Self> {
        let jobs = &timetable.jobs;
        let mut dates: Vec<_> =
            (0..jobs.len()).filter_map(|job| Some((job, jobs.due_date(job)?))).collect();
        dates.sort_by_key(|&(_, due)| OrderedFloat(due));
        let mut rows: Vec<Vec<Delay>> = Vec::new();
        for &(job, tardiness) in timetable.late.iter().take(MOST_BARS) {
            let delay = Delay { job, due: jobs.due_date(job)?, tardiness };
            let is_apart = |other: &Delay| other.end() <= delay.due || delay.end() <= other.due;
            match rows.iter().position(|row| row.iter().all(is_apart)) {
                Some(row) => rows[row].push(delay),
                None if rows.len() < MOST_ROWS => rows.push(vec![delay]),
                None => {}
            }
        }
        (!dates.is_empty()).then_some(Self { view, timetable, dates, rows })
    }

    /// The latest due date up to a time.
    pub(super) fn last_until(&self, time: f64) -> Option<f64> {
        self.dates.iter().map(|&(_, due)| due).rfind(|&due| due <= time)
    }

    pub(super) fn height(&self) -> f64 {
        ROW * (1 + self.rows.len()) as f64
    }

    /// Its labels, which end at `x`.
    pub(super) fn gutter(&self, x: f64, top: f64) -> Markup {
        let (drawn, late) =
            (self.rows.iter().map(Vec::len).sum::<usize>(), self.timetable.late.len());
        html! {
            text class="end soft" x=(x) y=(top + 11.0) { "due" }
            @if late > 0 { text class="end" x=(x) y=(top + ROW + 11.0) fill=(LATE) { "late" } }
            @if drawn < late {
                text class="end soft" x=(x) y=(top + 2.0 * ROW + 11.0) { (drawn) " of" }
                text class="end soft" x=(x) y=(top + 3.0 * ROW + 8.0) { (late) }
            }
        }
    }

    pub(super) fn plot(&self, scale: TimeScale, top: f64) -> Markup {
        let (Timetable { ids, schedule, jobs, .. }, colours) = (self.timetable, colours(self.view));
        let dates = &self.dates[..self.dates.partition_point(|&(_, due)| due <= scale.span)];
        let mut dots: Vec<_> = sample(dates.len(), MOST_DOTS).map(|place| dates[place]).collect();
        // Where several jobs are due together, a late one lies on top.
        let is_late = |job: usize| schedule.tardiness(jobs, job) > 0.0;
        dots.sort_by_cached_key(|&(job, _)| is_late(job));
        html! {
            @for (job, due) in dots {
                (marks::due_date(Some(job), &scale.length(due), top + BAR / 2.0, &colours[job], is_late(job)))
            }
            @for (row, delays) in self.rows.iter().enumerate() {
                @let y = top + ROW * (row + 1) as f64;
                @for &Delay { job, due, tardiness } in delays {
                    @let label = format!("{} +{}", short(&ids[job], 18), Durations::of(self.view).brief(tardiness));
                    rect class="late" data-item=(job) x=(scale.length(due)) y=(y) width=(scale.length(tardiness))
                        height=(BAR) rx="2" fill=(LATE_FILL) stroke=(LATE) {}
                    @if let Some(class) = scale.class_of_tag(tardiness, &label) {
                        text class=(class) x=(scale.length(due + tardiness / 2.0)) y=(y + 11.0) { (label) }
                    }
                }
            }
        }
    }
}

impl Delay {
    fn end(&self) -> f64 {
        self.due + self.tardiness
    }
}
