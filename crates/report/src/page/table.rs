//! The table of operations, of a route's arcs, or of a front's paths.
//!
//! A row has the `data-item` of its shapes, and the page's script reads its tips from the row.

use std::collections::HashSet;

use maud::{Markup, html};
use pathshop_message::counted;

use crate::chart::palette::colours;
use crate::names::short;
use crate::timetable::Pause;
use crate::view::View;

pub(super) struct Table {
    pub(super) heading: &'static str,
    pub(super) hint: String,
    pub(super) body: Markup,
}

struct Row {
    item: usize,
    name: String,
    /// Where it leads.
    way: Option<String>,
    /// One for each machine or weight.
    cells: Vec<Cell>,
}

#[derive(Default)]
struct Cell {
    text: String,
    is_critical: bool,
    /// "crew 2, setup 4, lag 2".
    details: String,
}

impl Cell {
    fn figure(view: &View, number: f64) -> Self {
        Self { text: view.figure(number), ..Self::default() }
    }
}

pub(super) fn draw(view: &View) -> Option<Table> {
    let way = |job: usize| {
        let stops = &view.walk()?.vertices;
        Some(format!("{} → {}", view.place(stops[job]), view.place(stops[job + 1])))
    };
    let machines = view.machines_shown.iter().copied();
    if let Some(timetable) = &view.timetable {
        let critical: HashSet<_> =
            timetable.critical.iter().map(|step| (step.job, step.machine)).collect();
        let running = timetable.jobs.records().iter().filter(|record| record.end.is_none());
        let running: HashSet<_> = running.map(|record| (record.job, record.machine)).collect();
        let cell = |job, machine| {
            let step = timetable.schedule.operation(job, machine);
            if !timetable.schedule.visits(job, machine) {
                return Cell { text: "skipped".to_owned(), ..Cell::default() };
            }
            let [start, end] = view.span(step.start, step.end);
            let length = |pause: &Pause| {
                let [start, end] = pause.of(&timetable.schedule, step)?;
                Some(format!("{} {}", pause.name(), view.figure(end - start)))
            };
            let crew =
                (timetable.schedule.crews(machine) > 1).then(|| format!("crew {}", step.crew + 1));
            let state = if running.contains(&(job, machine)) { "running" } else { "done" };
            let state = step.is_recorded.then_some(state);
            let pauses = timetable.pauses.iter().filter_map(length);
            Cell {
                text: format!("{start} – {end}"),
                is_critical: critical.contains(&(job, machine)),
                details: Vec::from_iter(
                    crew.into_iter().chain(state.map(String::from)).chain(pauses),
                )
                .join(", "),
            }
        };
        let order = &timetable.order;
        let rows = order[..view.rows_shown(order.len())].iter().map(|&item| Row {
            item,
            name: short(&timetable.ids[item], 40),
            way: way(item),
            cells: machines.clone().map(|machine| cell(item, machine)).collect(),
        });
        let hint = "start – end on each machine; the critical path is underlined";
        return assemble(view, ["Operations", hint, "Job", "Segment"], rows.collect(), order.len());
    }
    if let Some(points) = &view.solution.front {
        let rows = view.paths_shown().map(|item| Row {
            item,
            name: format!("path {}", item + 1),
            way: Some(counted(points[item].path.arcs.len(), "arc")),
            cells: machines
                .clone()
                .map(|weight| Cell::figure(view, points[item].totals[weight]))
                .collect(),
        });
        return assemble(view, ["Paths", "", "Path", "Length"], rows.collect(), points.len());
    }
    let (network, arcs) = (view.network?, &view.walk()?.arcs);
    let rows = arcs[..view.rows_shown(arcs.len())].iter().enumerate().map(|(item, &arc)| Row {
        item,
        name: short(network.arc(arc).id, 40),
        way: way(item),
        cells: machines
            .clone()
            .map(|weight| Cell::figure(view, network.time(arc, weight)))
            .collect(),
    });
    assemble(view, ["Arcs", "", "Arc", "Segment"], rows.collect(), arcs.len())
}

fn assemble(view: &View, words: [&'static str; 4], rows: Vec<Row>, all: usize) -> Option<Table> {
    let [heading, hint, name, way] = words;
    let (machines, colours) = (&view.machines_shown, colours(view));
    let has_ways = rows.first()?.way.is_some();
    let body = html! {
        div.scroll.wide[machines.len() > 5] {
            table id="items" {
                thead { tr {
                    th class="name" { (name) }
                    @if has_ways { th class="way" { (way) } }
                    @for &machine in machines { th { (short(&view.instance.machines()[machine], 20)) } }
                } }
                tbody {
                    @for Row { item, name, way, cells } in &rows {
                        tr data-item=(item) {
                            th class="name" { i style={ "background:" (colours[*item]) } {} (name) }
                            @if let Some(way) = way { td class="way" { (way) } }
                            @for Cell { text, is_critical, details } in cells {
                                td {
                                    @if *is_critical { b { (text) } } @else { (text) }
                                    @if !details.is_empty() { " " small { "(" (details) ")" } }
                                }
                            }
                        }
                    }
                }
            }
        }
    };
    let cut = format!("{} of {all} rows; the CSV and the JSON have all", rows.len());
    Some(Table { heading, hint: if rows.len() < all { cut } else { hint.to_owned() }, body })
}
