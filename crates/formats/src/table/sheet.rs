//! A grid whose header and rows of data are known.

use super::grid::{Grid, Origin, Row};
use crate::cell::{Spelling, Unit};
use crate::error::Result;
use crate::limits;
use crate::names::is_total;
use crate::reading::Reading;

/// The names of the columns, and the rows below them.
pub(crate) struct Sheet<'a> {
    pub(super) grid: &'a Grid,
    /// Empty for a column without a name.
    pub(super) names: Vec<String>,
    pub(super) has_header: bool,
    pub(super) rows: Vec<usize>,
    /// The first column that is in use.
    pub(super) left: usize,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(grid: &'a Grid, header: Option<Vec<String>>, rows: Vec<usize>) -> Self {
        let has_header = header.is_some();
        let mut names = header.unwrap_or_else(|| {
            let last = rows.first().and_then(|&row| grid.row(row).filled().next_back());
            vec![String::new(); last.map_or(0, |last| last + 1)]
        });
        // A note beside a spreadsheet's table is a column without a name; in text it is a slip.
        if matches!(grid.origin, Origin::Sheet(_)) {
            let widest = rows.iter().map(|&row| grid.row(row).len).max().unwrap_or(0);
            names.resize(widest.max(names.len()), String::new());
        }
        let starts = rows.iter().take(100).filter_map(|&row| grid.row(row).filled().next());
        let left = starts.chain(names.iter().position(|name| !name.is_empty())).min().unwrap_or(0);
        Self { grid, names, has_header, rows, left }
    }

    pub(super) fn body(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone {
        self.rows.iter().map(|&row| self.grid.row(row))
    }

    pub(super) fn place(&self, row: Row, column: usize) -> String {
        row.place(Some((column, self.names.get(column).map_or("", String::as_str))))
    }

    /// Leaves out a last row that calls itself a total and is one.
    pub(super) fn drop_totals(&mut self, reading: &mut Reading) {
        let [_, .., last] = self.rows[..] else { return };
        let last = self.grid.row(last);
        let is_labelled = last.cells().any(is_total);
        let mut columns = last.filled().filter(|&column| last.spelling(column).is_some());
        if is_labelled
            && (columns.any(|column| self.is_sum(last, column))
                || last.get(self.left + 1).is_empty())
        {
            self.rows.pop();
            reading.warn(format_args!("{} is a row of totals and is left out", last.place(None)));
        } else if is_labelled
            || self.rows.len() > 3
                && last.numbers() > 1
                && columns.all(|column| self.is_sum(last, column))
        {
            let place = last.place(None);
            reading.warn(format_args!("{place} is read as data; remove it if it holds totals"));
        }
    }

    /// Whether the last row's cell is the sum of those above, under either decimal mark.
    fn is_sum(&self, last: Row, column: usize) -> bool {
        let value = |row: Row, is_point| match row.spelling(column) {
            Some(Spelling::Plain(value) | Spelling::Marked(_, value)) => value,
            Some(Spelling::Either { point, comma }) => {
                if is_point {
                    point
                } else {
                    comma
                }
            }
            Some(Spelling::Duration(duration)) => duration.in_unit(Unit::Minutes),
            None => 0.0,
        };
        [true, false].into_iter().any(|is_point| {
            let (total, mut sum) = (value(last, is_point), 0.0);
            let above = self.body().take(self.rows.len() - 1);
            // Stops at once in a long table that has no total.
            let stays_below = above.into_iter().all(|row| {
                sum += value(row, is_point);
                sum <= total * (1.0 + 1e-6)
            });
            stays_below && total > 0.0 && sum >= total * (1.0 - 1e-6)
        })
    }

    /// A grid with a row for each of these columns, led by the column's name.
    pub(super) fn turned(&self, columns: impl Iterator<Item = usize>) -> Result<Grid> {
        let mut turned = Grid::new(Origin::Turned(self.grid.delimiter()));
        for column in columns {
            turned.push(&self.names[column]);
            for row in self.body() {
                match row.is_typed(column) {
                    true => turned.push_number(row.get(column)),
                    false => turned.push(row.get(column)),
                }
            }
            turned.end_row(column + 1)?;
            limits::expansion(self.grid.bytes(), turned.bytes())?;
        }
        Ok(turned)
    }
}
