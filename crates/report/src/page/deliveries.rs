//! The table of the jobs that have due dates, with the late ones first.

use maud::html;
use ordered_float::OrderedFloat;

use super::table::Table;
use crate::chart::palette::colours;
use crate::names::short;
use crate::timetable::Timetable;
use crate::view::View;

/// So many jobs get a row.
const MOST_ROWS: usize = 1_000;

pub(super) fn draw(view: &View) -> Option<Table> {
    let Timetable { ids, jobs, schedule, late, .. } = view.timetable.as_ref()?;
    let is_on_time =
        |&job: &usize| jobs.due_date(job).is_some() && schedule.tardiness(jobs, job) == 0.0;
    let mut on_time: Vec<_> = (0..ids.len()).filter(is_on_time).map(|job| (job, 0.0)).collect();
    on_time.sort_by_key(|&(job, _)| jobs.due_date(job).map(OrderedFloat));
    let (rows, colours) = ([&late[..], &on_time].concat(), colours(view));
    rows.first()?;
    let body = html! {
        div class="scroll" {
            table id="due" {
                thead { tr {
                    th class="name" { "Job" } th { "Late by" } th { "Due" } th { "Ends" }
                    @if jobs.has_priorities() { th { "Priority" } }
                } }
                tbody {
                    @for &(job, tardiness) in rows.iter().take(MOST_ROWS) {
                        tr data-item=(job) {
                            th class="name" { i style={ "background:" (colours[job]) } {} (short(&ids[job], 40)) }
                            @if tardiness > 0.0 { td class="late" { (view.length(tardiness)) } } @else { td { "on time" } }
                            td { (view.end(jobs.due_date(job)?)) }
                            td { (view.end(schedule.end(job))) }
                            @if jobs.has_priorities() { td { (view.figure(jobs.priority(job))) } }
                        }
                    }
                }
            }
        }
    };
    let hint = match rows.len() {
        ..=MOST_ROWS => "the latest first".to_owned(),
        all => {
            format!("{MOST_ROWS} of {all} rows, the latest first; the CSV and the JSON have all")
        }
    };
    Some(Table { heading: "Due dates", hint, body })
}
