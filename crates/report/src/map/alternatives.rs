//! The alternative routes on a map.

use maud::{Markup, html};

use super::labels::Labels;
use super::{MOST_POINTS, Map};
use crate::chart::canvas::px;
use crate::chart::palette::{item_of_alternative, of_alternative};

/// So many alternatives are drawn.
const MOST_ROUTES: usize = 24;
/// The radius of the disc that has a route's number.
const RADIUS: f64 = 9.0;

/// Their lines, to lie under the chosen route, and their numbers, to lie over all else. Where routes
/// run together, the earlier one lies on top.
pub(super) fn draw(map: &Map, labels: &mut Labels) -> [Markup; 2] {
    let view = map.view;
    let count = view.walk().map_or(0, |_| view.walks.len() - 1).min(MOST_ROUTES);
    let (mut lines, mut numbers) = (Vec::new(), Vec::new());
    for number in (1..=count).rev() {
        let (walk, colour) = (&view.walks[number], of_alternative(number));
        let (arcs, item) =
            (map.trace(walk, MOST_POINTS / count, labels), item_of_alternative(number));
        lines.push(html! {
            path class="line alternative" data-item=(item) stroke=(colour) stroke-width="3.5" d=(map.joined(&arcs, walk)) {}
        });
        // The number stands halfway along the arc after the landmark, which keeps its own name.
        let Some(arc) = arcs.get(view.landmark(number).unwrap_or(0)) else { continue };
        let [x, y] = super::labels::halfway(arc);
        labels.reserve([x, y], [2.0 * RADIUS; 2]);
        numbers.push(html! {
            circle data-item=(item) cx=(px(x)) cy=(px(y)) r=(RADIUS) fill=(colour) stroke="#fff" stroke-width="1.5" {}
            text class="middle strong" x=(px(x)) y=(px(y + 4.2)) fill="#fff" { (number) }
        });
    }
    [lines, numbers].map(|shapes| html! { @for shape in shapes { (shape) } })
}
