//! The table of operations, of a route's arcs, or of a front's paths.
//!
//! A row has the `data-item` of its shapes, and the page's script reads its tips from the row.

use std::collections::HashSet;

use maud::{Markup, html};
use pathshop_message::counted;

use super::card::Card;
use super::grid::{Grid, Kind, cell, coloured, remarked};
use crate::chart::palette::colours;
use crate::dates;
use crate::distances::Ruler;
use crate::durations::Durations;
use crate::figures::amount;
use crate::names::short;
use crate::timetable::{Pause, Timetable};
use crate::view::View;
use crate::vocabulary::{Vocabulary, capitalised};

struct Row {
    item: usize,
    name: String,
    /// Where it leads.
    way: Option<Markup>,
    /// One for each machine or weight.
    cells: Vec<Markup>,
}

pub(super) fn draw(view: &View) -> Option<Card> {
    let words = Vocabulary::of(view);
    let ruler = Ruler::of(view).filter(Ruler::measures);
    let distances = ruler.as_ref().zip(view.walk()).map(|(ruler, walk)| (ruler, ruler.along(walk)));
    let way = |job: usize| {
        let stops = &view.walk()?.vertices;
        let stretch = distances.as_ref().map(|(ruler, along)| {
            ruler.text(format!("{} – {}", amount(along[job]), amount(along[job + 1])))
        });
        let ends = format!("{} → {}", view.place(stops[job]), view.place(stops[job + 1]));
        Some(remarked(cell(ends), &stretch.unwrap_or_default()))
    };
    let machines = view.machines_shown.iter().copied();
    let (name, from_and_to) = (capitalised(words.job), "From and to");
    if let Some(timetable) = &view.timetable {
        let (operation, order) = (operations(view, timetable), &timetable.order);
        let rows = order[..view.rows_shown(order.len())].iter().map(|&item| Row {
            item,
            name: short(&timetable.ids[item], 40),
            way: way(item),
            cells: machines.clone().map(|machine| operation(item, machine)).collect(),
        });
        let hint = format!("start – end for each {}; the critical path is underlined", words.stage);
        let heading = if view.calendar().is_some() { "Dates of the work" } else { "Operations" };
        return assemble(view, [heading, &hint, &name, from_and_to], rows.collect(), order.len());
    }
    if let Some(points) = &view.solution.front {
        let rows = view.paths_shown().map(|item| Row {
            item,
            name: format!("path {}", item + 1),
            way: Some(cell(counted(points[item].path.arcs.len(), "arc"))),
            cells: machines.clone().map(|it| cell(view.figure(points[item].totals[it]))).collect(),
        });
        return assemble(view, ["Paths", "", "Path", "Length"], rows.collect(), points.len());
    }
    let (network, arcs) = (view.network?, &view.walk()?.arcs);
    let rows = arcs[..view.rows_shown(arcs.len())].iter().enumerate().map(|(item, &arc)| Row {
        item,
        name: short(network.arc(arc).id, 40),
        way: way(item),
        cells: machines.clone().map(|it| cell(view.figure(network.time(arc, it)))).collect(),
    });
    assemble(view, ["Arcs", "", &name, from_and_to], rows.collect(), arcs.len())
}

/// Gives the cell of a job at a stage: its start and its end, and below them "crew 2, setup 4".
fn operations(view: &View, timetable: &Timetable) -> impl Fn(usize, usize) -> Markup {
    let critical: HashSet<_> =
        timetable.critical.iter().map(|step| (step.job, step.machine)).collect();
    let running = timetable.jobs.records().iter().filter(|record| record.end.is_none());
    let running: HashSet<_> = running.map(|record| (record.job, record.machine)).collect();
    let Timetable { schedule, pauses, .. } = timetable;
    move |job, machine| {
        if !schedule.visits(job, machine) {
            return html! { small { "skipped" } };
        }
        let step = schedule.operation(job, machine);
        let length = |pause: &Pause| {
            let [start, end] = pause.of(schedule, step)?;
            Some(format!("{} {}", pause.name(), Durations::of(view).brief(end - start)))
        };
        let crew = (schedule.crews(machine) > 1).then(|| format!("crew {}", step.crew + 1));
        let state = if running.contains(&(job, machine)) { "running" } else { "done" };
        let details = crew.into_iter().chain(step.is_recorded.then(|| state.to_owned()));
        // Among dates, a lag in working time would confuse. The assumptions state it as it was given.
        let pauses = pauses.iter().filter(|&&it| it != Pause::Lag || view.calendar().is_none());
        let details = Vec::from_iter(details.chain(pauses.filter_map(length)));
        // The line may break between two spans, and nowhere else.
        let text = html! {
            @match dates::range(view, step.start, step.end) {
                (Some(start), end) => { span { (start) " –" } " " span { (end) } }
                (None, whole) => span { (whole) },
            }
        };
        let text =
            html! { @if critical.contains(&(job, machine)) { u { (text) } } @else { (text) } };
        remarked(text, &details.join(", "))
    }
}

fn assemble(view: &View, words: [&str; 4], rows: Vec<Row>, all: usize) -> Option<Card> {
    let [heading, hint, name, way] = words;
    let (mut grid, colours, shown) = (Grid::new("items", name), colours(view), rows.len());
    if rows.first()?.way.is_some() {
        grid.column(way, Kind::Words);
    }
    let kind = if view.timetable.is_some() { Kind::Text } else { Kind::Figure };
    for &machine in &view.machines_shown {
        grid.column(&short(&view.instance.machines()[machine], 20), kind);
    }
    for Row { item, name, way, cells } in rows {
        let head = [coloured(&colours[item], &name)].into_iter().chain(way);
        grid.row(Some(item.to_string()), head.chain(cells));
    }
    let cut = format!("{shown} of {all} rows; the CSV and the JSON have all");
    Some(Card::new(heading, if shown < all { &cut } else { hint }, grid.finish()))
}
