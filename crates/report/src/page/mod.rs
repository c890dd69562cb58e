//! The report as one HTML file.

mod alternatives;
mod assumptions;
mod card;
mod crews;
mod deliveries;
mod grid;
mod header;
mod itinerary;
mod search;
mod table;
mod totals;
mod what_if;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::card::Card;
use crate::chart::canvas::STYLE;
use crate::chart::gantt::Gantt;
use crate::chart::time_location::{self, TimeLocation};
use crate::chart::{front, legend};
use crate::names::short;
use crate::view::View;
use crate::{deadlines, map, wording};

/// The browser itself then refuses to load anything.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub(crate) fn html(view: &View) -> String {
    let title = wording::title(view);
    let due_dates = || deliveries::draw(view);
    let is_any_late = deadlines::is_any_late(view);
    let cards = |cards: Vec<Option<Card>>| html! { @for card in cards.iter().flatten() { (card) } };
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
            body.dated[view.calendar().is_some()] {
                (header::draw(view, &title))
                main {
                    @if is_any_late { (cards(vec![due_dates()])) }
                    (route(view))
                    (cards(vec![alternatives::draw(view)]))
                    @if let Some(gantt) = Gantt::new(view) { (schedule(view, &gantt)) }
                    (cards(vec![
                        time_location::draw(view, 1100.0).map(time_and_location),
                        crews::draw(view),
                        what_if::draw(view),
                        if is_any_late { None } else { due_dates() },
                        table::draw(view),
                        assumptions::draw(view),
                    ]))
                    (search::draw(view))
                }
                footer { "Planned with " (short(view.solution.program.as_deref().unwrap_or("pathshop"), 40)) }
                div id="tip" role="status" hidden {}
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string()
}

/// The map, and beside it the places along the route or the totals of a route alone.
fn route(view: &View) -> Markup {
    let Some(map) = map::draw(view, 700.0, [420.0, 540.0]) else { return html! {} };
    let hint =
        if map::has_coordinates(view) { "" } else { "laid out, as there are no coordinates" };
    let front = front::draw(view, 380.0, map.height)
        .map(|front| Card::new("Pareto front", "", front.element("The totals of each path")));
    let beside = [front, totals::draw(view), itinerary::draw(view)];
    html! {
        div class="split" {
            div id="map" { (Card::new("Route", hint, map.element("The network and the route"))) }
            div class="stack" { @for card in beside.iter().flatten() { (card) } }
        }
    }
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

fn time_and_location(TimeLocation { key, gutter, plot, axes }: TimeLocation) -> Card {
    let body = html! {
        div id="trades" { @for (colour, label) in key { span style={ "color:" (colour) } { (label) } } }
        div id="time-location" {
            svg class="pathshop" width=(gutter.width) height=(gutter.height) { (gutter.shapes) }
            svg class="pathshop" role="img" aria-label="Time-location chart" height=(plot.height) { (plot.shapes) }
        }
    };
    Card::new("Time and location", axes, body)
}
