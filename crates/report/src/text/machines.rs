//! The table of machines, with a Gantt chart in its last column.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::columns::{align, largest};
use super::screen::Screen;
use crate::lanes::{self, Lane};
use crate::loads::{self, Load};
use crate::names::short;
use crate::timetable::{Pause, Timetable};
use crate::view::View;

const MARK: &str = " ◀ bottleneck";
const COLOURS: [AnsiColor; 5] =
    [AnsiColor::Blue, AnsiColor::Yellow, AnsiColor::Cyan, AnsiColor::Magenta, AnsiColor::Green];
/// So many lanes fit on a screen beside the rest of the summary.
const MOST_LANES: usize = 20;
/// A chart with fewer cells would say nothing, and is left out.
const FEWEST_CELLS: usize = 24;
const CLOSED: &str = "#";
const DONE: &str = "░";

pub(super) fn table(view: &View, timetable: &Timetable, screen: Screen) -> String {
    let (loads, makespan) = (&timetable.loads, timetable.schedule.makespan());
    let shown = largest(&loads.iter().map(Load::for_each_crew).collect::<Vec<_>>());
    let mut lanes = lanes::of(&timetable.schedule, &shown, MOST_LANES);
    let mut lines = figures(view, timetable, &lanes, timetable.jobs.has_crews());
    let room = screen.width.saturating_sub(lines[0].width() + 2);
    // The columns of crews and closures may take the room of the word, but not that of the chart.
    let is_crowded = room < FEWEST_CELLS + MARK.width() && timetable.jobs.has_conditions();
    let mark = if is_crowded { " ◀" } else { MARK };
    let cells = room.saturating_sub(mark.width());
    let has_chart = cells >= FEWEST_CELLS && makespan > 0.0;
    if has_chart {
        let _ = write!(lines[0], "  0{:>1$}", view.figure(makespan), cells - 1);
        for (line, lane) in lines[1..].iter_mut().zip(&lanes) {
            let _ = write!(line, "  {}", chart(timetable, lane, cells, screen));
        }
    } else {
        lanes.dedup_by_key(|lane| lane.stage);
        lines = figures(view, timetable, &lanes, false);
    }
    let mut text = screen.paint(Style::new().dimmed(), &lines[0]) + "\n";
    for (place, (line, lane)) in lines[1..].iter().zip(&lanes).enumerate() {
        let is_marked = loads[lane.machine].bottleneck && is_first(&lanes, place);
        let mark = if has_chart { mark } else { MARK };
        let mark = is_marked.then(|| screen.paint(Style::new().bold(), mark));
        let _ = writeln!(text, "{line}{}", mark.unwrap_or_default());
    }
    if shown.len() < loads.len() {
        let _ = writeln!(text, "… and {} machines with no more load", loads.len() - shown.len());
    }
    let mut key: Vec<_> =
        timetable.pauses.iter().map(|&it| format!("{} {}", sign(it), it.name())).collect();
    key.extend(timetable.has_closures().then(|| format!("{CLOSED} closed")));
    key.extend((!timetable.jobs.records().is_empty()).then(|| format!("{DONE} done")));
    key.extend(is_crowded.then(|| MARK.trim_start().to_owned()));
    if has_chart && !key.is_empty() {
        let _ = writeln!(text, "{}", screen.paint(Style::new().dimmed(), &key.join("  ")));
    }
    text
}

/// Whether the lane at a place is the first of its stage.
fn is_first(lanes: &[Lane], place: usize) -> bool {
    place == 0 || lanes[place - 1].stage != lanes[place].stage
}

/// The headings, and a line for each lane. The first lane of a stage has the figures of all its crews.
fn figures(view: &View, timetable: &Timetable, lanes: &[Lane], with_labels: bool) -> Vec<String> {
    let has_crews = timetable.jobs.has_crews();
    let headings = ["Machine"]
        .into_iter()
        .chain(has_crews.then_some("Crews"))
        .chain(loads::headings(timetable));
    let mut rows =
        vec![headings.chain(with_labels.then_some("")).map(String::from).collect::<Vec<_>>()];
    for (place, lane) in lanes.iter().enumerate() {
        let load = &timetable.loads[lane.machine];
        let mut row = vec![short(load.machine, 20)];
        row.extend(has_crews.then(|| load.crews.to_string()));
        row.extend(load.parts().map(|time| view.figure(time)));
        if !is_first(lanes, place) {
            row.fill(String::new());
        }
        row.extend(with_labels.then(|| lane.label()));
        rows.push(row);
    }
    align(&rows)
}

fn sign(pause: Pause) -> &'static str {
    match pause {
        Pause::Setup => "/",
        Pause::Blocked => "x",
        Pause::Lag => "~",
    }
}

/// What a lane does in the middle of each cell: a block for a job, the sign of a pause, or a dot.
fn chart(timetable: &Timetable, lane: &Lane, cells: usize, screen: Screen) -> String {
    let (schedule, steps) = (&timetable.schedule, &lane.operations);
    // With less than a cell for each job, a pattern would show only the sampling.
    let distinct = steps.len() <= cells && !lane.is_shared();
    let (mut last, mut place, makespan) = ((None, false), 0, schedule.makespan());
    let cell = |cell: usize| {
        let time = makespan / cells as f64 * (cell as f64 + 0.5);
        let holds = |[start, end]: [f64; 2]| (start..end).contains(&time);
        let dimmed = |sign: &str| screen.paint(Style::new().dimmed(), sign);
        place += steps[place..].iter().take_while(|step| step.end <= time).count();
        if timetable.closed(lane.machine, [time, time.next_up()]).next().is_some() {
            return dimmed(CLOSED);
        }
        let Some(&step) = steps.get(place).filter(|step| step.start <= time) else {
            let is_in = |&pause: &Pause| {
                let near = if pause == Pause::Setup { Some(place) } else { place.checked_sub(1) };
                near.and_then(|near| pause.of(schedule, *steps.get(near)?)).is_some_and(holds)
            };
            return dimmed(timetable.pauses.iter().copied().find(is_in).map_or("·", sign));
        };
        if timetable.done(step).is_some_and(holds) {
            return dimmed(DONE);
        }
        if distinct && last.0 != Some(step.job) {
            last = (Some(step.job), last.0.is_some() && !last.1);
        }
        let colour = COLOURS[if distinct { step.job % COLOURS.len() } else { 0 }];
        screen.paint(colour.on_default(), if last.1 { "▒" } else { "█" })
    };
    (0..cells).map(cell).collect()
}
