//! How the plan was found. It stands last, and is folded.

use maud::{Markup, html};

use crate::chart::history;
use crate::figures::percent;
use crate::view::View;
use crate::{rules, wording};

pub(super) fn draw(view: &View) -> Markup {
    let solution = view.solution;
    let figures = [
        ("Best found", solution.result().map(|result| view.figure(result))),
        ("Lower bound", solution.lower_bound.map(|bound| view.figure(bound))),
        ("Gap", solution.gap.map(percent)),
        ("Search", Some(wording::search(view))),
        ("Instance", Some(wording::size(view))),
    ];
    let gains = rules::gains(view).into_iter().map(|gain| ("Gain", Some(gain)));
    html! {
        details id="search" class="card" {
            summary { h2 { "How the plan was found" } }
            div class="topics" {
                dl {
                    @for (label, figure) in figures.into_iter().chain(gains) {
                        @if let Some(figure) = figure { dt { (label) } dd { (figure) } }
                    }
                }
                @if let Some(history) = history::draw(solution, 540.0, 200.0) {
                    (history.element("The best result and the bound over time"))
                }
            }
        }
    }
}
