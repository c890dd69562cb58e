//! What the page calls things. A plan with dates is read by planners, and gets their words.

use pathshop_model::solution::Task;

use crate::view::View;

/// Each noun is in the singular, and in small letters.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary {
    pub(crate) job: &'static str,
    pub(crate) stage: &'static str,
}

impl Vocabulary {
    pub(crate) fn of(view: &View) -> Self {
        let (job, stage) = match (view.calendar(), view.network) {
            _ if view.solution.task() == Task::Route => ("arc", "weight"),
            (Some(_), Some(_)) => ("segment", "trade"),
            (Some(_), None) => ("job", "stage"),
            (None, _) => ("job", "machine"),
        };
        Self { job, stage }
    }
}

/// The text with a capital first.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
