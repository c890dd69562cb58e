//! The table of the jobs that have due dates, with the late ones first.

use maud::html;
use ordered_float::OrderedFloat;

use super::card::Card;
use super::grid::{Grid, Kind, cell, coloured};
use crate::chart::palette::colours;
use crate::dates;
use crate::durations::Durations;
use crate::names::short;
use crate::timetable::Timetable;
use crate::view::View;
use crate::vocabulary::{Vocabulary, capitalised};

/// So many jobs get a row.
const MOST_ROWS: usize = 1_000;

pub(super) fn draw(view: &View) -> Option<Card> {
    let Timetable { ids, jobs, schedule, late, .. } = view.timetable.as_ref()?;
    let is_on_time =
        |&job: &usize| jobs.due_date(job).is_some() && schedule.tardiness(jobs, job) == 0.0;
    let mut on_time: Vec<_> = (0..ids.len()).filter(is_on_time).map(|job| (job, 0.0)).collect();
    on_time.sort_by_key(|&(job, _)| jobs.due_date(job).map(OrderedFloat));
    let (rows, colours) = ([&late[..], &on_time].concat(), colours(view));
    rows.first()?;
    let mut grid = Grid::new("due", &capitalised(Vocabulary::of(view).job));
    grid.column("Late by", Kind::Text).column("Due", Kind::Text).column("Ends", Kind::Text);
    if jobs.has_priorities() {
        grid.column("Priority", Kind::Figure);
    }
    for &(job, tardiness) in rows.iter().take(MOST_ROWS) {
        let cells = [
            coloured(&colours[job], &short(&ids[job], 40)),
            html! { @if tardiness > 0.0 { span class="late" { (Durations::of(view).text(tardiness)) } } @else { "on time" } },
            cell(dates::end(view, jobs.due_date(job)?)),
            cell(dates::end(view, schedule.end(job))),
            cell(view.figure(jobs.priority(job))),
        ];
        grid.row(Some(job.to_string()), cells);
    }
    let hint = match rows.len() {
        ..=MOST_ROWS => "the latest first".to_owned(),
        all => {
            format!("{MOST_ROWS} of {all} rows, the latest first; the CSV and the JSON have all")
        }
    };
    Some(Card::new("Due dates", hint, grid.finish()))
}
