//! The picture that stands alone.

use maud::{PreEscaped, html};
use pathshop_model::flowshop::Order;

use crate::chart::canvas::{Drawing, STYLE};
use crate::chart::gantt::Gantt;
use crate::chart::{front, legend, time_location};
use crate::view::View;
use crate::{deadlines, map, replanning, rules, wording};

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 24.0;
const INNER: f64 = WIDTH - 2.0 * MARGIN;
/// So many letters of a note fit that width.
const NOTE_COLUMNS: usize = 150;

pub(crate) fn svg(view: &View) -> String {
    let title = wording::title(view);
    let moved = Some(replanning::moved(view).join("; ")).filter(|clauses| !clauses.is_empty());
    let facts = [
        ("Late", deadlines::late_jobs(view)),
        ("Rules", rules::asked(view)),
        ("Cost", rules::cost(view)),
        ("Now", replanning::now(view)),
        ("Moved", moved),
    ];
    let facts = facts.into_iter().filter_map(|(label, fact)| Some(format!("{label}: {}.", fact?)));
    let alternatives = view.solution.alternatives.iter().zip(1..).filter_map(|(plan, number)| {
        Some(format!("Alternative {number}: {}.", wording::finish(view, plan.makespan?)))
    });
    let notes = facts.chain(alternatives).chain(wording::notes(view));
    let notes: Vec<_> = notes.flat_map(|note| wording::wrap(&note, NOTE_COLUMNS)).collect();
    // Each part with its top left corner, and how far down they reach.
    let (mut parts, mut bottom) = (Vec::new(), 78.0 + 18.0 * notes.len() as f64);
    let mut stack = |row: Vec<Drawing>, indent: f64, gap: f64| {
        let (mut x, y) = (MARGIN + indent, bottom);
        for drawing in row {
            bottom = bottom.max(y + drawing.height + gap);
            x += drawing.width;
            parts.push((x - drawing.width, y, drawing));
        }
    };
    let gantt = Gantt::new(view);
    if let Some(front) = front::draw(view, INNER, 440.0) {
        stack(vec![front], 0.0, 0.0);
    } else if gantt.is_none() || map::has_coordinates(view) {
        stack(Vec::from_iter(map::draw(view, INNER, [160.0, 560.0])), 0.0, 14.0);
    }
    if let Some(gantt) = gantt {
        let gutter = gantt.gutter();
        let indent = gutter.width;
        stack(vec![gutter, gantt.plot(INNER - indent, false)], 0.0, 4.0);
        let (mut keys, mut used) = (Vec::new(), indent);
        for key in legend::draw(view) {
            if used + key.width > WIDTH - MARGIN {
                stack(std::mem::take(&mut keys), indent, 0.0);
                used = indent;
            }
            used += key.width;
            keys.push(key);
        }
        stack(keys, indent, 0.0);
    }
    let is_fixed = view.solution.rules.order == Order::Fixed;
    if let Some(chart) = is_fixed.then(|| time_location::draw(view, INNER)).flatten() {
        let shapes = html! {
            text class="lead" y="32" { "Time and location (" (chart.axes) ")" }
            text class="strong" x=(chart.gutter.width) y="57" {
                @for (place, (colour, label)) in chart.key.iter().enumerate() {
                    tspan dx=[(place > 0).then_some(12)] fill=(colour) { (label) }
                }
            }
        };
        stack(vec![Drawing { width: INNER, height: 62.0, shapes }], 0.0, 4.0);
        // Its strokes and its outer labels reach a little past its edges.
        let Drawing { width, height, shapes } = chart.plot;
        let shapes = html! { svg x=(chart.gutter.width) width=(width) height=(height) overflow="visible" { (shapes) } };
        let shapes = html! { (chart.gutter.shapes) (shapes) };
        stack(vec![Drawing { width: INNER, height, shapes }], 0.0, 0.0);
    }
    let height = bottom + 16.0;
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" class="pathshop" role="img" width=(WIDTH) height=(height)
            viewBox={ "0 0 " (WIDTH) " " (height) } {
            title { (title) }
            style { "\n" (PreEscaped(STYLE)) }
            rect width=(WIDTH) height=(height) rx="10" fill="#fff" {}
            text class="title" x=(MARGIN) y="40" { (title) }
            text class="lead" x=(MARGIN) y="62" { @if let Some(late) = deadlines::headline(view) { (late) ". " } (wording::headline(view)) ", " (wording::quality(view)) }
            @for (line, note) in notes.iter().enumerate() {
                text class="soft" x=(MARGIN) y=(80 + 18 * line) { (note) }
            }
            @for (x, y, part) in &parts {
                svg x=(x) y=(y) width=(part.width) height=(part.height) { (part.shapes) }
            }
        }
    };
    // Names are escaped, so these brackets meet only between tags. A line for each diffs well.
    picture.into_string().replace("><", ">\n<").replace(">\n</", "></") + "\n"
}
