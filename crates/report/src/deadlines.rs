//! The sentences about due dates.

use pathshop_message::counted;

use crate::names::short;
use crate::view::View;
use crate::wording;

/// So many late jobs are named in a sentence.
const MOST_NAMED: usize = 6;

/// "2 of 6 jobs are late", where there are due dates.
pub(crate) fn headline(view: &View) -> Option<String> {
    let timetable = view.timetable.as_ref().filter(|_| view.instance.jobs().has_due_dates())?;
    let jobs = counted(timetable.ids.len(), "job");
    Some(match timetable.late.len() {
        0 => "No job is late".to_owned(),
        1 => format!("1 of {jobs} is late"),
        late => format!("{late} of {jobs} are late"),
    })
}

/// "gate by 4, sill by 1.5", where some job is late.
pub(crate) fn late_jobs(view: &View) -> Option<String> {
    let timetable = view.timetable.as_ref().filter(|timetable| !timetable.late.is_empty())?;
    let named = |&(job, tardiness): &(usize, f64)| {
        format!("{} by {}", short(&timetable.ids[job], 30), view.length(tardiness))
    };
    Some(wording::some_of(timetable.late.iter().map(named), MOST_NAMED))
}

pub(crate) fn is_any_late(view: &View) -> bool {
    view.timetable.as_ref().is_some_and(|timetable| !timetable.late.is_empty())
}
