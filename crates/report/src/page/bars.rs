//! The loads of the machines, or the totals of a route, as labelled bars.

use maud::{Markup, html};

use crate::loads;
use crate::names::short;
use crate::view::View;

/// The heading and the bars.
pub(super) fn draw(view: &View) -> Option<(&'static str, Markup)> {
    let shown = view.machines_shown.iter().copied();
    if let Some(timetable) = &view.timetable {
        let makespan = timetable.schedule.makespan();
        let has_crews = timetable.jobs.has_crews();
        let rows = shown.map(|machine| &timetable.loads[machine]).map(|load| {
            let further = load.parts().skip(1).map(|time| view.figure(time));
            let further = further.chain(has_crews.then(|| load.crews.to_string())).collect();
            row(
                view,
                load.machine,
                load.bottleneck,
                load.busy,
                makespan * load.crews as f64,
                further,
            )
        });
        let mut headings = loads::headings(timetable);
        headings.extend(has_crews.then_some("Crews"));
        return Some(("Loads", table("Machine", &headings, rows)));
    }
    let (totals, caps) = (view.solution.totals.as_ref()?, &view.solution.caps);
    let largest = totals.iter().copied().fold(0.0, f64::max);
    let rows = shown.map(|weight| {
        let (name, total) = (&view.instance.machines()[weight], totals[weight]);
        row(
            view,
            name,
            false,
            total,
            largest,
            vec![caps.get(name).map_or(String::new(), |&cap| view.figure(cap))],
        )
    });
    Some(("Totals", table("Weight", &["Total", if caps.is_empty() { "" } else { "Cap" }], rows)))
}

fn table(name: &str, headings: &[&str], rows: impl Iterator<Item = Markup>) -> Markup {
    html! {
        div class="scroll loads" {
            table {
                thead { tr { th class="name" { (name) } th {} @for heading in headings { th { (heading) } } } }
                tbody { @for row in rows { (row) } }
            }
        }
    }
}

fn row(
    view: &View,
    name: &str,
    bottleneck: bool,
    value: f64,
    whole: f64,
    further: Vec<String>,
) -> Markup {
    let percent = if whole > 0.0 { value / whole * 100.0 } else { 0.0 };
    html! {
        tr.bottleneck[bottleneck] {
            th class="name" { (short(name, 20)) }
            td class="meter" {
                div { div style=(format!("width:{percent:.1}%")) { @if bottleneck { "bottleneck" } } }
            }
            td { (view.figure(value)) }
            @for figure in further { td { (figure) } }
        }
    }
}
