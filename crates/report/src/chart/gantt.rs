//! The Gantt chart.

use std::collections::HashMap;

use maud::{Markup, html};
use ordered_float::OrderedFloat;
use pathshop_model::flowshop::Operation;

use super::canvas::{Drawing, px};
use super::due_dates::DueDates;
use super::marks::{self, CLOSED, DONE, NOW};
use super::palette::{colours, ramp};
use super::time_axis;
use super::time_scale::TimeScale;
use crate::lanes::{self, Lane};
use crate::names::{pixels, short};
use crate::timetable::{Pause, Timetable};
use crate::view::{MOST_CELLS, View, sample};
use crate::wording;

const TOP: f64 = 22.0;
const AXIS: f64 = 24.0;
/// Beyond a lane for each stage, crews get lanes of their own until there are so many.
const MOST_LANES: usize = 100;
/// The room between two stages, where they have lanes for their crews.
const STAGE_GAP: f64 = 6.0;
/// The axis goes on to a due date, or to now, that is at most so many times the makespan.
const LONGEST_AXIS: f64 = 1.5;
/// On a phone there is room for so many labels of times.
const TICKS_WHEN_NARROW: usize = 3;
/// So many closures are drawn.
const MOST_CLOSURES: usize = 2_000;

pub(crate) struct Gantt<'a> {
    view: &'a View<'a>,
    timetable: &'a Timetable<'a>,
    lanes: Vec<Lane>,
    due_dates: Option<DueDates<'a>>,
    /// The height of a lane's row, and of the bars in it.
    row: f64,
    bar: f64,
}

impl<'a> Gantt<'a> {
    pub(crate) fn new(view: &'a View) -> Option<Self> {
        let timetable = view.timetable.as_ref()?;
        let lanes = lanes::of(&timetable.schedule, &view.machines_shown, MOST_LANES);
        let (row, bar) = match lanes.len() {
            ..=6 => (42.0, 30.0),
            7..=12 => (31.0, 22.0),
            _ => (24.0, 17.0),
        };
        Some(Self { view, timetable, lanes, due_dates: DueDates::new(view, timetable), row, bar })
    }

    /// The names of the machines and the numbers of their crews, to stand left of the plot.
    pub(crate) fn gutter(&self) -> Drawing {
        let load = |lane: &Lane| &self.timetable.loads[lane.machine];
        let names = self.lanes.iter().map(|lane| pixels(&short(load(lane).machine, 20), 13.0));
        let labels = self.lanes.iter().map(Lane::label).filter(|label| !label.is_empty());
        let labels = labels.map(|label| pixels(&label, 11.0) + 8.0).fold(0.0, f64::max).ceil();
        let right = names.fold(58.0, f64::max).ceil() + 2.0;
        let shapes = html! {
            @for (row, lane) in self.rows() {
                @let (load, middle) = (load(lane), self.top(row) + self.bar / 2.0);
                @if row == 0 || self.lanes[row - 1].stage != lane.stage {
                    @let y = middle + if load.bottleneck { -1.0 } else { 4.0 };
                    text.end.strong[load.bottleneck] x=(right) y=(y) { (short(load.machine, 20)) }
                    @if load.bottleneck {
                        text class="end soft" x=(right) y=(y + 11.0) { "bottleneck" }
                    }
                }
                @if !lane.label().is_empty() {
                    text class="end soft" x=(right + labels + 3.0) y=(middle + 4.0) { (lane.label()) }
                }
            }
            @if let Some(due_dates) = &self.due_dates { (due_dates.gutter(right, self.below_lanes() + 3.0)) }
        };
        Drawing { width: right + labels + 10.0, height: self.bottom() + AXIS, shapes }
    }

    /// The bars, the critical path and the time axis, for at least this width.
    pub(crate) fn plot(&self, width: f64, zoomable: bool) -> Drawing {
        let makespan = self.timetable.schedule.makespan();
        let (longest, now) = (LONGEST_AXIS * makespan, self.timetable.jobs.now());
        let last_due = self.due_dates.as_ref().and_then(|dates| dates.last_until(longest));
        let last =
            last_due.into_iter().chain(now.filter(|&now| now <= longest)).fold(makespan, f64::max);
        let margin = if self.due_dates.is_some() { 1.008 } else { 1.004 };
        let span = if last > 0.0 { last * margin } else { 1.0 };
        let (scale, jobs) = (TimeScale { span, width, zoomable }, self.timetable.ids.len());
        let finish = scale.length(makespan);
        let shapes = html! {
            @for (row, _) in self.rows() {
                rect class="lane" y=(self.top(row)) width=(finish) height=(self.bar) {}
            }
            @for level in scale.levels() {
                g class=[zoomable.then(|| format!("at{level}"))] { (self.axis(scale, level)) }
            }
            @if self.view.rows_shown(jobs) == jobs { (self.jobs(scale)) (self.pauses(scale)) } @else { (self.stretches(scale)) }
            (self.closures(scale))
            line class="finish" x1=(finish) x2=(finish) y1="4" y2=(self.bottom()) {}
            text.strong.end[makespan > 0.0] x=(finish) dx=(if makespan > 0.0 { -6 } else { 6 }) y="13" {
                (wording::finish(self.view, makespan))
            }
            (self.critical(scale))
            @if let Some(now) = now.filter(|&now| now <= span) { (self.now(scale, now)) }
            @if let Some(due_dates) = &self.due_dates { (due_dates.plot(scale, self.below_lanes() + 3.0)) }
        };
        Drawing { width, height: self.bottom() + AXIS, shapes }
    }

    fn axis(&self, scale: TimeScale, level: u8) -> Markup {
        let width = scale.width * f64::from(1 << level);
        // The least distance between ticks. A date is wider than most numbers.
        let pitch = if self.view.calendar().is_some() { 95.0 } else { 75.0 };
        let at = |time: f64| width * time / scale.span;
        let mut ticks = time_axis::ticks(self.view, scale.span, width / pitch);
        ticks.retain(|(time, label)| width - at(*time) >= pixels(label, 11.0) / 2.0);
        // The whole chart fits a narrow screen, without the labels that are minor or near its edges.
        let stride = ticks.len().div_ceil(TICKS_WHEN_NARROW);
        let is_minor = |place: usize, time: f64| {
            scale.zoomable
                && level == 0
                && (place % stride != stride / 2 || time > 0.9 * scale.span)
        };
        html! {
            @for (place, (time, label)) in ticks.into_iter().enumerate() {
                @let (x, is_centred) = (scale.length(time), at(time) >= pixels(&label, 11.0) / 2.0);
                line class="grid" x1=(x) x2=(x) y1=(TOP - 4.0) y2=(self.bottom() + 4.0) {}
                text.soft.middle[is_centred].minor[is_minor(place, time)] x=(x) y=(self.bottom() + 17.0) { (label) }
            }
        }
    }

    fn jobs(&self, scale: TimeScale) -> Markup {
        let (ids, colours) = (self.timetable.ids, colours(self.view));
        let labels: Vec<_> = ids.iter().map(|id| short(id, 18)).collect();
        html! {
            @for (row, lane) in self.rows() {
                g.bars.dense[ids.len() > 100] data-machine=(lane.stage)
                    transform={ "translate(0 " (self.top(row)) ")" } {
                    @for &step in lane.operations.iter().filter(|step| step.end > step.start) {
                        @let (label, length) = (&labels[step.job], step.end - step.start);
                        rect data-item=(step.job) x=(scale.length(step.start)) width=(scale.length(length))
                            height=(self.bar) fill=(colours[step.job]) {}
                        @if let Some(done) = self.timetable.done(step) { (self.veil(scale, done, None)) }
                        @let [from, to] = self.longest_unbroken(step);
                        @if let Some(class) = scale.class_of_tag(to - from, label).filter(|_| !lane.is_shared()) {
                            text class=(class) x=(scale.length(from + (to - from) / 2.0)) y=(self.bar / 2.0 + 4.0) { (label) }
                        }
                    }
                }
            }
        }
    }

    /// The longest part of an operation that no closure covers, which is where its label goes.
    fn longest_unbroken(&self, step: Operation) -> [f64; 2] {
        let closed = || self.timetable.closed(step.machine, [step.start, step.end]);
        let starts = [step.start].into_iter().chain(closed().map(|[_, end]| end));
        let parts = starts.zip(closed().map(|[start, _]| start).chain([step.end]));
        let longest = parts.max_by_key(|&(from, to)| OrderedFloat(to - from));
        longest.map_or([step.start, step.end], <[f64; 2]>::from)
    }

    /// What lies over work that is done.
    fn veil(&self, scale: TimeScale, [start, end]: [f64; 2], top: Option<f64>) -> Markup {
        html! {
            rect class="done" x=(scale.length(start)) y=[top] width=(scale.length(end - start)) height=(self.bar)
                fill=(DONE.0) fill-opacity=(DONE.1) pointer-events="none" {}
        }
    }

    /// A hatched band over all lanes of a stage, through which the work that pauses still shows.
    fn closures(&self, scale: TimeScale) -> Markup {
        let (mut bands, mut first) = (Vec::new(), 0);
        for lanes in self.lanes.chunk_by(|one, other| one.stage == other.stage) {
            let (top, bottom) = (self.top(first), self.top(first + lanes.len() - 1) + self.bar);
            let spans =
                self.timetable.closed(lanes[0].machine, [0.0, self.timetable.schedule.makespan()]);
            bands.extend(spans.map(|span| (span, top, bottom - top)));
            first += lanes.len();
        }
        html! {
            @if self.timetable.has_closures() { (marks::closed_pattern()) }
            @for ([start, end], top, height) in sample(bands.len(), MOST_CLOSURES).map(|place| bands[place]) {
                rect class="closed" x=(scale.length(start)) y=(top) width=(scale.length(end - start)) height=(height)
                    fill=(CLOSED) pointer-events="none" {}
            }
        }
    }

    fn now(&self, scale: TimeScale, now: f64) -> Markup {
        let (x, makespan) = (scale.length(now), self.timetable.schedule.makespan());
        // Near the end, the label of the makespan takes the room, and the key says what the line is.
        let room = pixels(&format!("now  {}", wording::finish(self.view, makespan)), 13.0) + 16.0;
        html! {
            line class="now" x1=(x) x2=(x) y1="4" y2=(self.bottom()) stroke=(NOW) stroke-width="2" pointer-events="none" {}
            @if (makespan - now) / scale.span * scale.width > room {
                text class="strong" x=(x) dx="5" y="13" fill=(NOW) { "now" }
            }
        }
    }

    /// Setups and blocked time in the gaps between the bars, and lags along their tops.
    fn pauses(&self, scale: TimeScale) -> Markup {
        let Timetable { schedule, pauses, .. } = self.timetable;
        html! {
            @if pauses.contains(&Pause::Blocked) {
                pattern id="pathshop-hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                    rect width="6" height="6" fill="#fff" {}
                    rect width="2" height="6" fill="#d92d20" {}
                }
            }
            @for &pause in pauses {
                @let [y, height] = pause_band(pause, self.bar);
                @for (row, lane) in self.rows().filter(|(_, lane)| !lane.is_shared()) {
                    g class=(pause.name()) data-machine=(lane.stage) transform={ "translate(0 " (px(self.top(row) + y)) ")" } {
                        @for &step in &lane.operations {
                            @if let Some([start, end]) = pause.of(schedule, step) {
                                rect data-item=(step.job) x=(scale.length(start)) width=(scale.length(end - start)) height=(height) {}
                            }
                        }
                    }
                }
            }
        }
    }

    /// Bars that run on over every gap too short to see, so that their number is bounded.
    fn stretches(&self, scale: TimeScale) -> Markup {
        let least = scale.span * self.lanes.len() as f64 / MOST_CELLS as f64;
        let joined = |spans: &mut dyn Iterator<Item = [f64; 2]>| {
            let mut stretches: Vec<[f64; 2]> = Vec::new();
            for [start, end] in spans {
                match stretches.last_mut() {
                    Some([_, last]) if start - *last < least => *last = last.max(end),
                    _ => stretches.push([start, end]),
                }
            }
            stretches
        };
        html! {
            g fill=(ramp(0.1)) {
                @for (row, Lane { operations, .. }) in self.rows() {
                    @for [start, end] in joined(&mut operations.iter().map(|step| [step.start, step.end])) {
                        rect x=(scale.length(start)) y=(self.top(row))
                            width=(scale.length(end - start)) height=(self.bar) {}
                    }
                    @for done in joined(&mut operations.iter().filter_map(|&step| self.timetable.done(step))) {
                        (self.veil(scale, done, Some(self.top(row))))
                    }
                }
            }
        }
    }

    /// A line under the critical operations, which steps down from lane to lane. Under blocking, no
    /// waiting or one order among several crews it may break off, and go on further up.
    fn critical(&self, scale: TimeScale) -> Markup {
        let under = |row| self.top(row) + self.bar + 1.5;
        let mut rows = HashMap::new();
        for (row, lane) in self.rows() {
            let crews = lane.operations.iter().take(if lane.is_shared() { usize::MAX } else { 1 });
            rows.extend(crews.map(|step| ((lane.machine, step.crew), row)));
        }
        let place = |step: &Operation| (step.machine, step.crew);
        let runs = self.timetable.critical.chunk_by(|one, other| place(one) == place(other));
        let runs = runs.filter_map(|run| {
            Some((*rows.get(&place(&run[0]))?, run[0].start, run[run.len() - 1].end))
        });
        let runs: Vec<_> = runs.take(MOST_CELLS).collect();
        html! {
            @for (place, &(row, start, end)) in runs.iter().enumerate() {
                // It runs on across a lag, up to where it steps down.
                @let next = runs.get(place + 1).filter(|&&(next, _, _)| next > row);
                @let end = scale.length(next.map_or(end, |&(_, next_start, _)| next_start));
                line class="critical" x1=(scale.length(start)) x2=(end) y1=(under(row)) y2=(under(row)) {}
                @if let Some(&(next, ..)) = next {
                    line class="critical" x1=(end) x2=(end) y1=(under(row)) y2=(under(next)) {}
                }
            }
        }
    }

    fn rows(&self) -> impl Iterator<Item = (usize, &Lane)> {
        self.lanes.iter().enumerate()
    }

    fn top(&self, row: usize) -> f64 {
        let gap = if self.timetable.jobs.has_crews() { STAGE_GAP } else { 0.0 };
        TOP + self.row * row as f64 + gap * self.lanes[row].stage as f64
    }

    fn below_lanes(&self) -> f64 {
        self.top(self.lanes.len() - 1) + self.bar + 5.0
    }

    fn bottom(&self) -> f64 {
        self.below_lanes() + self.due_dates.as_ref().map_or(0.0, |band| band.height() + 3.0)
    }
}

/// The top and the height of a pause within a bar of this height.
pub(super) fn pause_band(pause: Pause, bar: f64) -> [f64; 2] {
    match pause {
        Pause::Setup => [bar / 4.0, bar / 2.0],
        Pause::Blocked => [0.0, bar],
        Pause::Lag => [-4.0, 3.0],
    }
}
