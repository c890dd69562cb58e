//! The totals of a route alone, as labelled bars.

use maud::html;

use super::card::Card;
use crate::names::short;
use crate::view::View;
use crate::wording;

pub(super) fn draw(view: &View) -> Option<Card> {
    let (totals, caps) = (view.solution.totals.as_ref()?, &view.solution.caps);
    let largest = totals.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let body = html! {
        table id="totals" {
            thead { tr { th { "Weight" } th {} th.figure { "Total" } @if !caps.is_empty() { th.figure { "Cap" } } } }
            tbody {
                @for &weight in &view.machines_shown {
                    @let (name, total) = (&view.instance.machines()[weight], totals[weight]);
                    tr {
                        th { (short(name, 20)) }
                        td { div.meter { div style=(format!("width:{:.1}%", total / largest * 100.0)) {} } }
                        td.figure { (view.figure(total)) }
                        @if !caps.is_empty() { td.figure { @if let Some(&cap) = caps.get(name) { (view.figure(cap)) } } }
                    }
                }
            }
        }
    };
    Some(Card::new("Totals", wording::machines_left_out(view).unwrap_or_default(), body))
}
