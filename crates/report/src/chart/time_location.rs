//! The time-location chart: distance along the route across, time down, and a line for each crew.

use maud::{Markup, html};

use super::canvas::{Drawing, px};
use super::marks::{self, NOW};
use super::time_axis;
use crate::distances::Ruler;
use crate::figures::{rounded, ticks};
use crate::lanes;
use crate::names::{pixels, short};
use crate::timetable::Timetable;
use crate::view::{MOST_CELLS, View, Walk, sample};

/// After Okabe and Ito: dark enough for thin lines, and apart for the colour-blind.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#1d2939"];
/// More stages than this would be a tangle, so they are sampled.
const MOST_STAGES: usize = 12;
/// So many closures of a stage, and so many due dates, are marked.
const MOST_MARKS: usize = 200;
/// Up to this many jobs, a faint line joins each operation of a crew to its next.
const MOST_MOVES: usize = 40;
/// The room above the plot for the places, and below it for the distances.
const ABOVE: f64 = 30.0;
const BELOW: f64 = 24.0;
const HEIGHT: f64 = 480.0;
/// The room for the last label of the distances.
const RIGHT: f64 = 16.0;
/// On a phone there is room for so many labels of distances.
const TICKS_WHEN_NARROW: usize = 4;

struct Chart<'a> {
    view: &'a View<'a>,
    walk: &'a Walk,
    timetable: &'a Timetable<'a>,
    /// Of each vertex from the start, in the unit of the axis.
    distances: Vec<f64>,
    /// The width that the labels are chosen for.
    width: f64,
}

/// The labels of the times, and the plot to stand right of them.
pub(crate) struct TimeLocation {
    /// The colour of each stage, and its name after a sample of its line.
    pub(crate) key: Vec<(&'static str, String)>,
    pub(crate) gutter: Drawing,
    /// It is drawn in shares of its width. What has the class `minor` needs all of that width.
    pub(crate) plot: Drawing,
    /// What the axes show.
    pub(crate) axes: String,
}

/// The chart, where there is a route that takes time and has length.
pub(crate) fn draw(view: &View, width: f64) -> Option<TimeLocation> {
    let (walk, timetable) = (view.walk()?, view.timetable.as_ref()?);
    let ruler = Ruler::of(view)?;
    let distances = ruler.along(walk);
    let (length, makespan) = (*distances.last()?, timetable.schedule.makespan());
    if !length.is_normal() || !makespan.is_normal() {
        return None;
    }
    let times = time_axis::ticks(view, makespan, (HEIGHT - ABOVE - BELOW) / 32.0);
    let left = times.iter().map(|(_, label)| pixels(label, 11.0)).fold(16.0, f64::max) + 10.0;
    let chart = Chart { view, walk, timetable, distances, width: width - left.ceil() - RIGHT };
    let labels = html! {
        @for (time, label) in &times {
            text class="soft end" x=(px(left - 8.0)) y=(px(chart.y(*time) + 4.0)) { (label) }
        }
    };
    let shapes = html! {
        @for (time, _) in times {
            line class="grid" x2="100%" y1=(chart.y(time)) y2=(chart.y(time)) {}
        }
        (chart.distance_axis(!ruler.measures()))
        (chart.places())
        (chart.crews())
        (chart.deadlines())
    };
    let closures = if timetable.has_closures() { "; bands: closures" } else { "" };
    Some(TimeLocation {
        key: chart.key(),
        gutter: Drawing { width: left.ceil(), height: HEIGHT, shapes: labels },
        plot: Drawing { width: chart.width, height: HEIGHT, shapes },
        axes: format!("across: {} along the route; down: time{closures}", ruler.unit()),
    })
}

impl Chart<'_> {
    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    fn across(&self, distance: f64) -> String {
        percent(distance / self.length())
    }

    /// Where the vertex at this place on the route lies.
    fn x(&self, stop: usize) -> String {
        self.across(self.distances[stop])
    }

    fn y(&self, time: f64) -> f64 {
        px(ABOVE + time / self.timetable.schedule.makespan() * (HEIGHT - ABOVE - BELOW))
    }

    fn distance_axis(&self, is_counted: bool) -> Markup {
        let mut all = ticks(0.0, self.length(), self.width / 90.0);
        all.retain(|(at, _)| !is_counted || at.fract() == 0.0);
        let stride = all.len().div_ceil(TICKS_WHEN_NARROW);
        html! {
            @for (place, &(distance, _)) in all.iter().enumerate() {
                @let x = self.across(distance);
                line class="network" x1=(x) x2=(x) y1=(HEIGHT - BELOW) y2=(HEIGHT - BELOW + 5.0) {}
                text.soft.middle.minor[place % stride > 0] x=(x) y=(HEIGHT - 6.0) { (rounded(distance, 15)) }
            }
        }
    }

    /// Both ends, and as many places between as there is room for. Those with names go first.
    fn places(&self) -> Markup {
        let (stops, last) = (&self.walk.vertices, self.walk.arcs.len());
        let is_named = |&stop: &usize| self.view.is_named(stops[stop]);
        let has_names = (1..last).any(|stop| is_named(&stop));
        let between = (1..last).filter(|stop| is_named(stop) || !has_names || last <= MOST_MOVES);
        let (named, nameless): (Vec<_>, Vec<_>) = between.partition(is_named);
        let mut taken: Vec<[f64; 2]> = Vec::new();
        // Bare ids say little, so fewer of them will do.
        let gap = if has_names || last <= MOST_MOVES { 14.0 } else { 90.0 };
        let mut has_room = |stop: usize, name: &str| {
            let (width, at) =
                (pixels(name, 12.5), self.distances[stop] / self.length() * self.width);
            let from = at
                - width
                    * if stop == 0 {
                        0.0
                    } else if stop == last {
                        1.0
                    } else {
                        0.5
                    };
            let is_free = taken.iter().all(|&[a, b]| from > b + gap || from + width < a - gap);
            taken.extend(is_free.then_some([from, from + width]));
            is_free
        };
        html! {
            @for stop in [0, last].into_iter().chain(named).chain(nameless) {
                @let (x, name, is_end) = (self.x(stop), self.view.place(stops[stop]), stop == 0 || stop == last);
                @let is_shown = has_room(stop, &name);
                @if is_shown || last <= MOST_MOVES {
                    line class="grid" x1=(x) x2=(x) y1=(ABOVE - 6.0) y2=(HEIGHT - BELOW) {}
                }
                @if is_shown {
                    text.strong[is_end].end[stop == last].middle[!is_end].minor[!is_end] x=(x) y=(ABOVE - 11.0) { (name) }
                }
            }
        }
    }

    fn key(&self) -> Vec<(&'static str, String)> {
        let machines = &self.view.machines_shown;
        let rows = Vec::from_iter(sample(machines.len(), MOST_STAGES));
        let columns = (self.width as usize / rows.len() / 9).saturating_sub(4).clamp(4, 20);
        let entry = |(place, &row): (usize, &usize)| {
            let name = short(self.timetable.loads[machines[row]].machine, columns);
            let line = if place < COLOURS.len() { "—" } else { "···" };
            (COLOURS[place % COLOURS.len()], format!("{line} {name}"))
        };
        rows.iter().enumerate().map(entry).collect()
    }

    /// An operation is a stroke from where and when it starts to where and when it ends.
    fn crews(&self) -> Markup {
        let (machines, jobs) = (&self.view.machines_shown, self.walk.arcs.len());
        let rows: Vec<_> = sample(machines.len(), MOST_STAGES).collect();
        let schedule = &self.timetable.schedule;
        let is_linked = self.view.rows_shown(jobs) == jobs;
        html! {
            @for (place, &row) in rows.iter().enumerate() {
                @let (machine, colour) = (machines[row], COLOURS[place % COLOURS.len()]);
                (self.closures(machine, colour))
                g.crew.dense[jobs > MOST_MOVES] data-machine=(row) stroke=(colour)
                    stroke-dasharray=[(place >= COLOURS.len()).then_some("1 5")] {
                    @if jobs <= MOST_MOVES { (self.moves(machine)) }
                    @let order = schedule.order(machine);
                    @for place in sample(order.len(), MOST_CELLS / rows.len()) {
                        @let step = schedule.operation(order[place], machine);
                        line data-item=[is_linked.then_some(step.job)] x1=(self.x(step.job)) y1=(self.y(step.start))
                            x2=(self.x(step.job + 1)) y2=(self.y(step.end)) stroke-opacity=[step.is_recorded.then_some(0.4)] {}
                    }
                }
            }
        }
    }

    /// A faint line from each operation of a crew to its next.
    fn moves(&self, machine: usize) -> Markup {
        html! {
            @for lane in lanes::of(&self.timetable.schedule, &[machine], MOST_MOVES) {
                @for (from, to) in lane.operations.iter().zip(lane.operations.iter().skip(1)) {
                    line class="move" x1=(self.x(from.job + 1)) y1=(self.y(from.end)) x2=(self.x(to.job)) y2=(self.y(to.start)) {}
                }
            }
        }
    }

    /// A pale band in the colour of a stage, while that is closed.
    fn closures(&self, machine: usize, colour: &str) -> Markup {
        let spans = Vec::from_iter(
            self.timetable.closed(machine, [0.0, self.timetable.schedule.makespan()]),
        );
        html! {
            @for [start, end] in sample(spans.len(), MOST_MARKS).map(|place| spans[place].map(|time| self.y(time))) {
                rect class="closed" y=(start) width="100%" height=(px(end - start)) fill=(colour) fill-opacity=".13" pointer-events="none" {}
            }
        }
    }

    /// A line at now, and a dot at the end of each segment when it is due.
    fn deadlines(&self) -> Markup {
        let Timetable { jobs, schedule, .. } = self.timetable;
        let makespan = schedule.makespan();
        let due = |job: usize| Some((job, jobs.due_date(job).filter(|&due| due <= makespan)?));
        let dates = Vec::from_iter((0..jobs.len()).filter_map(due));
        html! {
            @if let Some(y) = jobs.now().filter(|&now| now <= makespan).map(|now| self.y(now)) {
                line class="now" x2="100%" y1=(y) y2=(y) stroke=(NOW) stroke-width="1.5" stroke-dasharray="8 4" pointer-events="none" {}
                text class="strong end" x="100%" y=(px(y + 14.0)) fill=(NOW) { "now" }
            }
            @for (job, due) in sample(dates.len(), MOST_MARKS).map(|place| dates[place]) {
                (marks::due_date(Some(job), &self.x(job + 1), self.y(due), "#fff", schedule.tardiness(jobs, job) > 0.0))
            }
        }
    }
}

/// A share of the width, to a hundredth of a percent.
fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4).round() / 100.0)
}
