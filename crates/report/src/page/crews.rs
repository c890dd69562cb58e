//! The table of the crews: when each comes and leaves, and for how long it stands idle between.

use maud::{Markup, html};
use pathshop_model::flowshop::Operation;

use super::card::Card;
use super::grid::{Grid, Kind, cell, remarked};
use crate::durations::Durations;
use crate::lanes::{self, Lane};
use crate::loads::{self, FLOAT_DUST};
use crate::names::short;
use crate::timetable::Timetable;
use crate::view::View;
use crate::vocabulary::{Vocabulary, capitalised};
use crate::{dates, wording};

/// Beyond a row for each stage, crews get rows of their own until there are so many.
const MOST_ROWS: usize = 100;

pub(super) fn draw(view: &View) -> Option<Card> {
    let timetable = view.timetable.as_ref().filter(|it| !it.ids.is_empty())?;
    let (words, durations) = (Vocabulary::of(view), Durations::of(view));
    let has_crews = view.calendar().is_some() || timetable.jobs.has_crews();
    let [first, last] = match view.calendar() {
        Some(_) => ["First day", "Last day"],
        None => ["First start", "Last end"],
    };
    let mut grid = Grid::new("crews", if has_crews { "Crew" } else { "Machine" });
    grid.column(first, Kind::Text).column(last, Kind::Text);
    grid.column(&format!("{}s", capitalised(words.job)), Kind::Figure);
    let mut parts = loads::headings(timetable);
    parts[0] = "Work";
    for part in parts {
        match durations.unit().and_then(|unit| unit.rsplit(' ').next()) {
            Some(unit) if ["Work", "Idle"].contains(&part) => {
                grid.column(&format!("{part} {unit}"), Kind::Figure)
            }
            _ => grid.column(part, Kind::Figure),
        };
    }
    grid.column("Busy", Kind::Text);
    for lane in lanes::of(&timetable.schedule, &view.machines_shown, MOST_ROWS) {
        let load = &timetable.loads[lane.machine];
        let name = format!("{} {}", short(load.machine, 24), lane.label());
        let mut cells =
            vec![remarked(cell(name.trim_end()), if load.bottleneck { "bottleneck" } else { "" })];
        let (parts, whole) = parts_of(timetable, &lane);
        match span(&lane.operations) {
            Some([start, end]) => cells.extend(dates::span(view, start, end).map(cell)),
            None => cells.extend(["–"; 2].map(cell)),
        }
        cells.push(cell(lane.operations.len().to_string()));
        cells.extend(parts.iter().map(|&time| cell(durations.figure(time))));
        cells.push(meter(parts[0], whole));
        grid.row(None, cells);
    }
    let hint = wording::machines_left_out(view).unwrap_or_else(|| {
        let unit = durations.unit().map(|unit| format!("in {unit}, ")).unwrap_or_default();
        format!("{unit}from the first start to the last end of each")
    });
    Some(Card::new(if has_crews { "Crews" } else { "Machines" }, hint, grid.finish()))
}

/// From the first start to the last end.
fn span(operations: &[Operation]) -> Option<[f64; 2]> {
    let spans = operations.iter().map(|step| [step.start, step.end]);
    spans.reduce(|[first, last], [start, end]| [first.min(start), last.max(end)])
}

/// The time of a lane's crews under each of the [headings](loads::headings), and the sum of their spans.
fn parts_of(timetable: &Timetable, lane: &Lane) -> (Vec<f64>, f64) {
    let mut operations = lane.operations.clone();
    operations.sort_by_key(|step| step.crew);
    let open = |span| loads::open_time(timetable, lane.machine, span);
    let (mut parts, mut whole) = (vec![0.0; loads::headings(timetable).len() - 1], 0.0);
    for crew in operations.chunk_by(|one, other| one.crew == other.crew) {
        let Some([first, last]) = span(crew) else { continue };
        let mut own = vec![crew.iter().map(|step| open([step.start, step.end])).sum()];
        for pause in loads::holding(timetable) {
            let spans = crew.iter().filter_map(|&step| pause.of(&timetable.schedule, step));
            own.push(spans.map(|span| open(span.map(|time| time.clamp(first, last)))).sum());
        }
        own.extend(timetable.has_closures().then(|| last - first - open([first, last])));
        parts.iter_mut().zip(own).for_each(|(total, time): (_, f64)| *total += time);
        whole += last - first;
    }
    parts.push(whole - parts.iter().sum::<f64>());
    (parts.into_iter().map(|it| if it > FLOAT_DUST * whole { it } else { 0.0 }).collect(), whole)
}

fn meter(work: f64, whole: f64) -> Markup {
    html! {
        @if whole > 0.0 {
            @let percent = format!("{:.0}%", (work / whole * 100.0).min(100.0));
            div.share { div.meter { div style={ "width:" (percent) } {} } span { (percent) } }
        }
    }
}
