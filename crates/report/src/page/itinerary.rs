//! The places along the route, to stand beside its map.

use maud::html;
use ordered_float::OrderedFloat;

use super::card::Card;
use crate::dates;
use crate::distances::Ruler;
use crate::figures::amount;
use crate::view::{View, Walk};

/// So many places fit beside the map.
const MOST_PLACES: usize = 16;

pub(super) fn draw(view: &View) -> Option<Card> {
    let (timetable, walk, ruler) = (view.timetable.as_ref()?, view.walk()?, Ruler::of(view)?);
    let distances = ruler.along(walk);
    let ends = (0..walk.arcs.len()).scan(0.0, |latest: &mut f64, job| {
        *latest = latest.max(timetable.schedule.end(job));
        Some(*latest)
    });
    let (ends, stops) = (Vec::from_iter(ends), stops(view, walk, &distances));
    let body = html! {
        table id="places" {
            thead { tr {
                th { "Place" }
                @if ruler.measures() { th.figure { (ruler.symbol().unwrap_or("Distance")) } }
                th.figure { "Done up to here" }
            } }
            tbody {
                @for &stop in &stops {
                    tr {
                        th { (view.place(walk.vertices[stop])) }
                        @if ruler.measures() { td.figure { (amount(distances[stop])) } }
                        td.figure { @if stop > 0 { (dates::end(view, ends[stop - 1])) } }
                    }
                }
            }
        }
    };
    let all = walk.vertices.len();
    let hint = (stops.len() < all).then(|| format!("{} of {all} places", stops.len()));
    Some(Card::new("Along the route", hint.unwrap_or_default(), body))
}

/// Both ends, and places evenly spread between them. Those with names go first.
fn stops(view: &View, walk: &Walk, distances: &[f64]) -> Vec<usize> {
    let last = walk.arcs.len();
    if last < MOST_PLACES {
        return Vec::from_iter(0..=last);
    }
    let mut between = Vec::from_iter((1..last).filter(|&it| view.is_named(walk.vertices[it])));
    if between.is_empty() {
        between.extend(1..last);
    }
    let nearest = |place: usize| {
        let wanted = distances[last] * place as f64 / (MOST_PLACES - 1) as f64;
        between.iter().copied().min_by_key(|&stop| OrderedFloat((distances[stop] - wanted).abs()))
    };
    let mut stops = vec![0];
    stops.extend((1..MOST_PLACES - 1).filter_map(nearest).chain([last]));
    stops.dedup();
    stops
}
