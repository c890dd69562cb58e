//! One pass over a table, to learn what each column holds.

use super::grid::Row;
use super::sheet::Sheet;
use crate::cell::{Mark, Spelling};
use crate::error::{Error, Result, fault};
use crate::suggest::counted;

/// What one column holds. The rows are the first of their kind.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey<'a> {
    pub(super) numbers: usize,
    /// Cells that begin like a number and are none: `12 min`, `1O`.
    slips: usize,
    words: usize,
    pub(super) point: Option<Row<'a>>,
    pub(super) comma: Option<Row<'a>>,
    pub(super) either: Option<Row<'a>>,
    pub(super) durations: usize,
    pub(super) short_duration: Option<Row<'a>>,
    pub(super) has_seconds: bool,
}

impl<'a> Survey<'a> {
    /// Surveys each column, and refuses a row whose cells may have shifted.
    pub(super) fn all(sheet: &Sheet<'a>) -> Result<Vec<Self>> {
        let width = sheet.names.len();
        let mut columns = vec![Self::default(); width];
        let mut shortest: Option<Row> = None;
        for row in sheet.body() {
            if (width..row.len).any(|column| !row.get(column).is_empty()) {
                let commas = if sheet.grid.delimiter() == Some(b',') {
                    ", and quote a cell that holds a comma"
                } else {
                    ""
                };
                return Err(ragged(sheet, row, &format!("give every row as many{commas}")));
            }
            if row.len < shortest.map_or(width, |shortest| shortest.len) {
                shortest = Some(row);
            }
            for (column, survey) in columns.iter_mut().enumerate().take(row.len) {
                survey.add(row, column);
            }
        }
        // A spreadsheet's cells keep their places; in text a missing cell moves all that follow.
        if let Some(row) = shortest.filter(|_| sheet.grid.delimiter().is_some())
            && let Some(lost) = (row.len..width).find(|&column| columns[column].is_numeric())
        {
            return Err(ragged(sheet, row, "fill in the missing one").at(sheet.place(row, lost)));
        }
        Ok(columns)
    }

    #[inline]
    fn add(&mut self, row: Row<'a>, column: usize) {
        let Some(spelling) = row.spelling(column) else {
            let text = row.get(column);
            if is_slip(text) {
                self.slips += 1;
            } else if !is_gap(text) {
                self.words += 1;
            }
            return;
        };
        self.numbers += 1;
        let first = match spelling {
            Spelling::Plain(_) => return,
            Spelling::Marked(Mark::Point, _) => &mut self.point,
            Spelling::Marked(Mark::Comma, _) => &mut self.comma,
            Spelling::Either { .. } => &mut self.either,
            Spelling::Duration(duration) => {
                self.durations += 1;
                self.has_seconds |= duration.has_seconds();
                if !duration.is_short {
                    return;
                }
                &mut self.short_duration
            }
        };
        first.get_or_insert(row);
    }

    /// Half its values are enough, so that a slip is an error and never makes the column text.
    pub(super) fn is_numeric(&self) -> bool {
        self.numbers + self.slips >= self.words.max(1)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.numbers + self.slips + self.words == 0
    }
}

fn ragged(sheet: &Sheet, row: Row, mend: &str) -> Error {
    let model = if sheet.has_header { "the header" } else { "the first row" };
    let (found, needed) = (counted(row.len, "cell"), sheet.names.len());
    let error = fault!("this row has {found} and {model} has {needed}; {mend}");
    if row.len > needed { error.at(row.place(None)) } else { error }
}

fn is_slip(text: &str) -> bool {
    if text
        .as_bytes()
        .first()
        .is_none_or(|first| first.is_ascii_alphabetic() && !b"iInN".contains(first))
    {
        return false;
    }
    let bare = text.trim_start_matches(['-', '+', '.', '~', '<', '>', '$', '€', '£']);
    let is_date = || {
        text.matches(['-', '/']).count() > 1
            || text.len() >= 8 && text.split('.').count() == 3 && !text.contains("..")
    };
    let is_failure =
        || ["inf", "infinity", "nan"].iter().any(|word| bare.eq_ignore_ascii_case(word));
    let is_formula_error =
        || text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A");
    bare.starts_with(|c: char| c.is_ascii_digit()) && !is_date() && text.len() < 24
        || is_failure()
        || is_formula_error()
}

/// What people write for a missing value.
fn is_gap(text: &str) -> bool {
    text.len() < 5
        && ["", "-", "?", "na", "n/a", "null", "none", "tbd"]
            .iter()
            .any(|gap| text.eq_ignore_ascii_case(gap))
}
