//! The dots and the names on a map.

use std::collections::HashMap;

use maud::{Markup, html};

use super::labels::Labels;
use super::region::Region;
use crate::chart::canvas::px;
use crate::names::pixels;
use crate::view::{View, sample};

/// A route of more vertices than this shows only some, this many pixels apart.
const MOST_DOTS: usize = 25;
const SPACING: f64 = 46.0;

#[derive(Clone, Copy, PartialEq)]
enum Rank {
    Terminus,
    OnRoute,
    OffRoute,
}

/// The ends first, then the route, and then the rest where the network is shown `whole`.
pub(super) fn draw(
    view: &View,
    region: &Region,
    spots: &HashMap<usize, [f64; 2]>,
    whole: bool,
    labels: &mut Labels,
) -> Markup {
    let mut ends = Vec::from_iter(view.ends().into_iter().flatten());
    ends.dedup();
    let count = if whole { region.vertices.len() } else { region.on_route };
    let rank = |place| if place < region.on_route { Rank::OnRoute } else { Rank::OffRoute };
    let others = sample(count, 400).map(|place| (region.vertices[place], rank(place)));
    let all = ends
        .iter()
        .map(|&end| (end, Rank::Terminus))
        .chain(others.filter(|stop| !ends.contains(&stop.0)));
    let mut stops: Vec<_> =
        all.filter_map(|(vertex, rank)| Some((vertex, rank, *spots.get(&vertex)?))).collect();
    let crowded = !whole && count > MOST_DOTS;
    if crowded {
        // A station with a name says more than a junction with an id.
        let has_names = stops[ends.len()..].iter().any(|stop| view.is_named(stop.0));
        let mut taken: Vec<[f64; 2]> = Vec::new();
        stops.retain(|&(vertex, rank, [x, y])| {
            let is_apart = taken.iter().all(|[a, b]| (x - a).abs().max((y - b).abs()) >= SPACING);
            let keep = rank == Rank::Terminus || is_apart && (view.is_named(vertex) || !has_names);
            taken.extend(keep.then_some([x, y]));
            keep
        });
    }
    stops.iter().for_each(|stop| labels.reserve(stop.2, [10.0, 10.0]));
    html! {
        @for (vertex, rank, spot) in stops {
            @let (terminus, off, name) = (rank == Rank::Terminus, rank == Rank::OffRoute, view.place(vertex));
            @let (radius, size) = match rank {
                Rank::Terminus => (7.5, 13.5),
                Rank::OnRoute => (if crowded { 3.5 } else { 5.0 }, 12.0),
                Rank::OffRoute => (3.2, 11.0),
            };
            circle.stop.terminus[terminus].off[off] cx=(px(spot[0])) cy=(px(spot[1])) r=(radius) {}
            @if let Some(([x, y], anchor)) = labels.name(spot, [pixels(&name, size), 13.0], terminus) {
                text.halo.strong[terminus].soft[off] text-anchor=(anchor) x=(px(x)) y=(px(y + 4.0)) { (name) }
            }
        }
    }
}
