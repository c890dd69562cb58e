//! Rows that sum up others: totals, subtotals, means and the like, in any language.
//!
//! One pass keeps the sum, the least and the greatest of each column so far. A row is held against
//! them, and its label against the other rows' labels.

use pathshop_message::{hint, message, quoted};

use super::values::is_close;
use crate::names::vocabulary::{STATISTIC, TOTAL};
use crate::names::{Extra, Name, common_stem, stem};
use crate::{CellMark, Reading, Row, RowRole, Sheet, rough_value};

/// What the rows of data are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rows {
    Jobs,
    /// The rows are arcs, whose end points stand in these columns.
    Arcs([usize; 2]),
    Vertices,
}

/// Nobody types a table with more rows than this, so only its last rows are looked at.
const TYPED: usize = 20_000;
/// Summaries usually stand in this many rows at the end of a table.
const FOOT: usize = 6;
/// At most this many rows get a warning of their own.
const MOST_WARNINGS: usize = 5;
/// A sum may differ from its parts by this many roundings of its last digit.
const SUM_ROUNDINGS: usize = 2;
/// A figure is a sum or a mean only if it is of at least this many rows.
const SUMMED_ROWS: usize = 2;
/// One figure may agree by chance, so a row without a telling label needs this many.
const AGREEING_FIGURES: usize = 2;
/// A last row that is labelled as the others are gets a warning if it sums up this many rows.
const ROWS_TO_DOUBT_A_REGULAR: usize = 3;
/// In a table without labels, the last row is left out if it sums up this many rows.
const ROWS_TO_DROP_AN_UNLABELLED: usize = 4;
/// A mean stands last, or above at most this many further rows of figures.
const ROWS_BELOW_A_MEAN: usize = 1;
/// A row with a missing or irregular label is left out if it sums up this many cells.
const CELLS_TO_DROP_AN_ODD: usize = 3;
/// In a table that `convert` may have written, a row gets a warning if it sums up this many cells.
const CELLS_TO_DOUBT_A_CONVERTED: usize = 4;
/// A row whose label says nothing is left out if it sums up this many cells.
const CELLS_TO_DROP_A_NEUTRAL: usize = 6;

/// The rows to leave out, by their places in the data.
pub(super) fn find(sheet: &Sheet, rows: Rows, reading: &mut Reading) -> Vec<(usize, RowRole)> {
    let count = sheet.rows.len();
    let first_suspect = if count > TYPED { count - FOOT } else { 0 };
    let table = Table::new(sheet, rows);
    if count < 2 || !sheet.body().skip(first_suspect).any(|row| table.may_be_summary(row)) {
        return Vec::new();
    }
    let width = sheet.names.len();
    let (mut all, mut section) = (vec![Tally::EMPTY; width], vec![Tally::EMPTY; width]);
    let (mut found, mut warnings) = (Vec::<(usize, RowRole)>::new(), 0);
    // A sum over a whole column takes in the counts of crews too.
    super::crews::rows(sheet).for_each(|row| table.add(row, &mut section));
    // A total may also stand first, above the rows that it sums up.
    let first = sheet.body().next().filter(|&row| table.label(row) == Label::Summary);
    let mut rest = vec![Tally::EMPTY; width];
    if first.is_some() {
        sheet.body().skip(1).for_each(|row| table.add(row, &mut rest));
    }
    for (at, row) in sheet.body().enumerate() {
        let verdict = if at < first_suspect || !table.may_be_summary(row) {
            Verdict::Data
        } else {
            let above = if at == 0 { [&rest[..], &rest] } else { [&all[..], &section] };
            let follows_summary = at > 1 && found.last().is_some_and(|&(last, _)| last + 1 == at);
            table.judge(row, above, count - 1 - at, follows_summary)
        };
        let is_kept = verdict != Verdict::Data
            && match sheet.grid.is_turned() {
                true => sheet.kept.contains(&row.number),
                false => rows != Rows::Vertices && reading.keeps_row(row.number),
            };
        if verdict != Verdict::Data && !is_kept && warnings < MOST_WARNINGS {
            warnings += 1;
            warn(sheet, row, verdict, warnings == MOST_WARNINGS, reading);
        }
        if verdict == Verdict::Summary && !is_kept {
            found.push((at, RowRole::Summary));
            section.fill(Tally::EMPTY);
        } else {
            table.add(row, &mut all);
            table.add(row, &mut section);
        }
    }
    found
}

fn warn(sheet: &Sheet, row: Row, verdict: Verdict, is_last: bool, reading: &mut Reading) {
    let (place, number) = (row.place(None), row.number);
    let (noun, keep, skip) = if sheet.grid.is_turned() {
        let handle = if row.get(0).is_empty() { number.to_string() } else { quoted(row.get(0)) };
        ("column", hint!("column", "time={handle}"), hint!("column", "skip={handle}"))
    } else {
        ("row", hint!("keep-row", "{number}"), hint!("skip-row", "{number}"))
    };
    let more = if is_last { ". `inspect` lists any further ones" } else { "" };
    let left_out = format!("{place} is a {noun} of totals or the like and is left out");
    reading.warn(match verdict {
        Verdict::Summary => message!("{left_out}; {} keeps it{more}", keep),
        _ => message!(
            "{place} is read as data; if it holds totals, leave it out with {}{more}",
            skip
        ),
    });
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Data,
    /// It is read as data, with a warning.
    Doubtful,
    Summary,
}

/// What a row's label says, beside the labels of the others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    /// It is a word such as "Total".
    Summary,
    /// It holds such a word, as "Total Ltd" does.
    Hints,
    /// It is missing, or is not counted as the others are.
    Odd,
    /// It is a word among words, or no row has one.
    Neutral,
    /// It is counted as the others are.
    Regular,
}

#[derive(Clone, Copy)]
struct Tally {
    count: usize,
    sum: f64,
    least: f64,
    greatest: f64,
}

impl Tally {
    const EMPTY: Self = Self { count: 0, sum: 0.0, least: f64::INFINITY, greatest: 0.0 };
}

/// How many of a row's numbers are each figure of the rows above.
#[derive(Clone, Copy, Default)]
struct Matches {
    cells: usize,
    sums: usize,
    means: usize,
    extremes: usize,
    /// The most rows that one of those figures is of.
    rows: usize,
}

struct Table<'s, 'a> {
    sheet: &'s Sheet<'a>,
    rows: Rows,
    has_labels: bool,
    series: Option<String>,
    /// Whether `convert` may have written it, which writes no totals.
    is_converted: bool,
    /// The column in which it puts a vertex without arcs.
    lone: Option<usize>,
}

impl<'s, 'a> Table<'s, 'a> {
    fn new(sheet: &'s Sheet<'a>, rows: Rows) -> Self {
        let labels = || sheet.sample().map(|row| row.get(sheet.left));
        let words = sheet.sample().filter(|row| !row.is_number(sheet.left));
        let has_words = words.clone().any(|row| !row.get(sheet.left).is_empty());
        let has_labels = has_words || words.count() > 0 || rows != Rows::Jobs;
        let series = has_labels.then(|| common_stem(labels())).flatten();
        let is_converted = sheet.names.first().is_some_and(|name| name == "id");
        let lone =
            sheet.names.iter().position(|name| Extra::named(name) == Some(Extra::LoneVertex));
        Self { sheet, rows, has_labels, series, is_converted, lone }
    }

    /// An arc needs both its end points, and a total has at most a word in their place.
    fn may_be_summary(&self, row: Row) -> bool {
        match self.rows {
            Rows::Jobs => true,
            Rows::Vertices => Name::new(row.get(self.sheet.left)).is(TOTAL),
            Rows::Arcs(ends) => {
                let [from, to] = ends.map(|end| row.get(end));
                let is_blank = |cell: &str| cell.is_empty() || cell == "-" && !self.is_converted;
                let is_lone = || self.lone.is_some_and(|column| !row.get(column).is_empty());
                let says_total = |cell| Name::new(cell).is(TOTAL);
                // A row that sums up every column of numbers holds sums of the vertices' numbers
                // too.
                let are_numbers = ends.iter().all(|&end| row.is_number(end));
                (is_blank(from) || is_blank(to)) && !is_lone()
                    || from == to && says_total(from)
                    || are_numbers && says_total(row.get(self.sheet.left))
            }
        }
    }

    fn add(&self, row: Row, tallies: &mut [Tally]) {
        for (column, tally) in tallies.iter_mut().enumerate().take(row.len()) {
            if let Some(value) = rough_value(self.sheet, row, column) {
                (tally.count, tally.sum) = (tally.count + 1, tally.sum + value);
                (tally.least, tally.greatest) = (tally.least.min(value), tally.greatest.max(value));
            }
        }
    }

    fn label(&self, row: Row) -> Label {
        let is_word = |&at: &usize| !row.is_number(at) && row.mark(at) == CellMark::Text;
        let first_number = row.filled().find(|at| !is_word(at)).unwrap_or(row.len());
        let text = row.filled().take_while(|&at| at < first_number).map(|at| row.get(at)).next();
        let name = Name::new(text.unwrap_or_default());
        let own = row.get(self.sheet.left);
        if name.is(TOTAL) || name.is(STATISTIC) || name.words == ["grand", "total"] {
            Label::Summary
        } else if name.says(TOTAL) || name.says(STATISTIC) || text == Some("Σ") {
            Label::Hints
        } else if !self.has_labels {
            Label::Neutral
        } else if own.is_empty() || matches!(self.rows, Rows::Arcs(_)) {
            Label::Odd
        } else if self.series.is_none() {
            Label::Neutral
        } else if stem(own) == self.series {
            Label::Regular
        } else {
            Label::Odd
        }
    }

    fn matches(&self, row: Row, tallies: &[Tally]) -> Matches {
        let mut found = Matches::default();
        for (column, tally) in tallies.iter().enumerate().take(row.len()) {
            let Some(value) = rough_value(self.sheet, row, column) else { continue };
            if column == self.sheet.left && self.has_labels {
                continue;
            }
            found.cells += 1;
            found.rows = found.rows.max(tally.count);
            let varies = tally.least < tally.greatest;
            found.sums += usize::from(tally.count > 0 && is_close(value, tally.sum, SUM_ROUNDINGS));
            found.means +=
                usize::from(varies && is_close(value, tally.sum / tally.count as f64, 1));
            found.extremes += usize::from(varies && [tally.least, tally.greatest].contains(&value));
        }
        found
    }

    /// `above` are the tallies of all rows so far, and of those since the last summary.
    fn judge(
        &self,
        row: Row,
        above: [&[Tally]; 2],
        below: usize,
        follows_summary: bool,
    ) -> Verdict {
        let [all, section] = above.map(|tallies| self.matches(row, tallies));
        let best = if section.sums > all.sums { section } else { all };
        let Matches { cells, sums, means, extremes, rows } = best;
        let (are_several, has_rows) = (cells >= AGREEING_FIGURES, rows >= SUMMED_ROWS);
        let summed = cells * rows;
        let is_sum = sums == cells && cells > 0 && has_rows && !self.is_all_zero(row);
        let is_mean = means == cells && cells > 0;
        let is_in_foot = below < FOOT;
        if !is_sum && !is_mean && !is_in_foot && sums == 0 {
            return Verdict::Data;
        }
        let figures = above[0].iter().skip(self.sheet.left + usize::from(self.has_labels));
        let usual_cells = figures.filter(|tally| 2 * tally.count > rows).count();
        let has_gaps = cells < usual_cells || row.get(self.sheet.left + 1).is_empty();
        let has_some = sums + means > 0 && !self.is_all_zero(row);
        let is_total = || row.cells().any(|cell| Name::new(cell).is(TOTAL));
        if self.is_converted
            && self.rows == Rows::Jobs
            && !follows_summary
            && !(is_total() && (2 * sums >= cells || has_gaps))
        {
            let is_telling =
                is_sum && summed >= CELLS_TO_DOUBT_A_CONVERTED || self.label(row) == Label::Summary;
            return if is_telling { Verdict::Doubtful } else { Verdict::Data };
        }
        match self.label(row) {
            Label::Summary if has_some || has_gaps || follows_summary => Verdict::Summary,
            Label::Summary if extremes == cells => Verdict::Summary,
            Label::Summary => Verdict::Doubtful,
            Label::Hints if is_sum || is_mean || has_gaps || follows_summary => Verdict::Summary,
            Label::Hints if has_some => Verdict::Doubtful,
            Label::Odd if follows_summary && is_in_foot => Verdict::Summary,
            Label::Odd if (is_sum || is_mean) && summed >= CELLS_TO_DROP_AN_ODD => Verdict::Summary,
            Label::Odd if sums > 0 && has_some && is_in_foot && has_rows => {
                if has_gaps || sums >= AGREEING_FIGURES {
                    Verdict::Summary
                } else {
                    Verdict::Doubtful
                }
            }
            Label::Neutral if follows_summary && (is_mean || extremes == cells) => Verdict::Summary,
            Label::Neutral
                if is_sum && is_in_foot && are_several && summed >= CELLS_TO_DROP_A_NEUTRAL =>
            {
                if self.has_labels || below == 0 && rows >= ROWS_TO_DROP_AN_UNLABELLED {
                    Verdict::Summary
                } else {
                    Verdict::Doubtful
                }
            }
            Label::Neutral if is_sum && (are_several || below == 0) => Verdict::Doubtful,
            Label::Neutral
                if is_mean
                    && below <= ROWS_BELOW_A_MEAN
                    && are_several
                    && has_rows
                    && self.has_labels =>
            {
                Verdict::Doubtful
            }
            Label::Neutral if follows_summary && is_in_foot => Verdict::Doubtful,
            Label::Regular
                if is_sum && below == 0 && are_several && rows >= ROWS_TO_DOUBT_A_REGULAR =>
            {
                Verdict::Doubtful
            }
            _ => Verdict::Data,
        }
    }

    fn is_all_zero(&self, row: Row) -> bool {
        let values = (self.sheet.left + usize::from(self.has_labels))..row.len();
        values.filter_map(|column| rough_value(self.sheet, row, column)).all(|value| value == 0.0)
    }
}
