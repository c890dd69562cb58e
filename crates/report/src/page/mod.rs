//! The report as one HTML file.

mod bars;
mod deliveries;
mod table;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pathshop_model::Status;

use crate::chart::canvas::STYLE;
use crate::chart::gantt::Gantt;
use crate::chart::time_location::{self, TimeLocation};
use crate::chart::{front, history, legend};
use crate::figures::percent;
use crate::names::short;
use crate::view::View;
use crate::{deadlines, map, replanning, rules, wording};

/// The browser itself then refuses to load anything.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub(crate) fn html(view: &View) -> String {
    let title = wording::title(view);
    let map = map::draw(view, 700.0, [420.0, 540.0]);
    // The chart of the search fills what the bars leave beside the map, or matches the bars.
    let bars_height = 26.0 * view.machines_shown.len() as f64;
    let side = match &map {
        Some(map) => [380.0, (map.height - 165.0 - bars_height).max(150.0)],
        None => [540.0, (bars_height - 45.0).clamp(170.0, 460.0)],
    };
    let panels = html! {
        @if let Some(front) = front::draw(view, side[0], map.as_ref().map_or(420.0, |map| map.height)) {
            (card("Pareto front", "", front.element("The totals of each path")))
        }
        @if let Some((heading, bars)) = bars::draw(view) { (card(heading, &wording::machines_left_out(view).unwrap_or_default(), bars)) }
        @if let Some(search) = search(view, side) { (search) }
    };
    let due_dates = html! {
        @if let Some(table) = deliveries::draw(view) { (card(table.heading, &table.hint, table.body)) }
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) (PreEscaped(STYLE)) }
            }
            body {
                (header(view, &title))
                main {
                    @if deadlines::is_any_late(view) { (due_dates) }
                    @if let Some(map) = &map {
                        @let hint = if map::has_coordinates(view) { "" } else { "laid out, as there are no coordinates" };
                        div class="split" {
                            div id="map" { (card("Route", hint, map.element("The network and the route"))) }
                            div class="stack" { (panels) }
                        }
                    }
                    @if let Some(gantt) = Gantt::new(view) { (schedule(view, &gantt)) }
                    @if let Some(chart) = time_location::draw(view, 1100.0) { (time_and_location(&chart)) }
                    @if !deadlines::is_any_late(view) { (due_dates) }
                    @if map.is_none() { div class="split even" { (panels) } }
                    @if let Some(table) = table::draw(view) { (card(table.heading, &table.hint, table.body)) }
                }
                footer { "pathshop · " (wording::search(view)) }
                div id="tip" role="status" hidden {}
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string()
}

fn header(view: &View, title: &str) -> Markup {
    let name = view.name.as_deref().map(|name| short(name, 60)).filter(|name| name != title);
    let proved = view.solution.status == Status::Optimal;
    let facts = [
        ("Makespan", Vec::from_iter(wording::makespan(view))),
        ("Rules", Vec::from_iter(rules::asked(view))),
        ("Now", Vec::from_iter(replanning::now(view))),
        ("Moved", replanning::moved(view)),
        ("Cost", Vec::from_iter(rules::cost(view))),
        ("Gain", rules::gains(view)),
    ];
    html! {
        header {
            div {
                h1 { (title) }
                p { @if let Some(name) = name { (name) " · " } (wording::size(view)) @if let Some(dates) = wording::dates(view) { " · " (dates) } }
            }
            div class="verdict" {
                @if let Some(headline) = deadlines::headline(view) {
                    strong id="late" class=[deadlines::is_any_late(view).then_some("late")] { (headline) }
                }
                strong id="result" { (wording::result(view)) }
                span.badge.proved[proved] {
                    @if proved { "✓ " } (wording::quality(view))
                }
            }
            @if facts.iter().any(|(_, lines)| !lines.is_empty()) {
                dl id="facts" {
                    @for (label, lines) in facts.iter().filter(|(_, lines)| !lines.is_empty()) {
                        div { dt { (label) } @for line in lines { dd { (line) } } }
                    }
                }
            }
            @for note in wording::notes(view).into_iter().chain(wording::warnings(view)) { p class="note" { (note) } }
        }
    }
}

fn search(view: &View, [width, height]: [f64; 2]) -> Option<Markup> {
    let solution = view.solution;
    let figures = [
        ("best found", view.figure(solution.result()?)),
        ("lower bound", view.figure(solution.lower_bound?)),
        ("gap", percent(solution.gap?)),
    ];
    let body = html! {
        dl { @for (label, figure) in figures { div { dt { (label) } dd { (figure) } } } }
        @if let Some(history) = history::draw(solution, width, height) {
            (history.element("The best result and the bound over time"))
        }
    };
    Some(card("Search", &wording::search(view), body))
}

fn schedule(view: &View, gantt: &Gantt) -> Markup {
    let (gutter, legend) = (gantt.gutter(), legend::draw(view));
    let plot = gantt.plot(1100.0 - gutter.width, true);
    html! {
        section class="card" {
            div class="heading" {
                h2 { "Schedule" }
                @if let Some(hint) = wording::machines_left_out(view) { span { (hint) } }
                div class="zoom" {
                    button id="zoom-out" aria-label="Zoom out" disabled { "−" }
                    output id="zoom-level" { "1×" }
                    button id="zoom-in" aria-label="Zoom in" { "+" }
                    button id="zoom-fit" { "Fit" }
                }
            }
            div id="gantt" data-zoom="0" {
                svg class="pathshop" width=(gutter.width) height=(gutter.height) { (gutter.shapes) }
                div id="scroller" tabindex="0" {
                    svg id="plot" class="pathshop" role="img" aria-label="Gantt chart" height=(plot.height) { (plot.shapes) }
                }
            }
            div class="legend" style={ "margin-left:" (gutter.width) "px" } {
                @for key in legend { svg class="pathshop" width=(key.width) height=(key.height) { (key.shapes) } }
            }
        }
    }
}

fn time_and_location(TimeLocation { gutter, plot, axes }: &TimeLocation) -> Markup {
    let body = html! {
        div id="time-location" {
            svg class="pathshop" width=(gutter.width) height=(gutter.height) { (gutter.shapes) }
            svg class="pathshop" role="img" aria-label="Time-location chart" height=(plot.height) { (plot.shapes) }
        }
    };
    card("Time and location", axes, body)
}

fn card(heading: &str, hint: &str, body: Markup) -> Markup {
    html! {
        section class="card" {
            div class="heading" { h2 { (heading) } span { (hint) } }
            (body)
        }
    }
}
