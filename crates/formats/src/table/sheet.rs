//! A grid whose header and rows of data are known.

use super::grid::{Grid, Origin, Row};
use super::roles::RowRole;
use crate::error::Result;
use crate::limits;
use crate::names::Extra;
use crate::suggest::quoted;

/// The names of the columns, and the rows below them.
pub(crate) struct Sheet<'a> {
    pub(super) grid: &'a Grid,
    /// Empty for a column without a name.
    pub(super) names: Vec<String>,
    pub(super) has_header: bool,
    /// Whether the header marks every column, so that names and rows are taken as they stand.
    pub(super) is_literal: bool,
    /// The row that gives the unit of each column.
    pub(super) units: Option<Row<'a>>,
    /// The grid's rows of data, in order.
    pub(super) rows: Vec<u32>,
    /// Its other rows, each with its role.
    pub(super) set_aside: Vec<(u32, RowRole)>,
    /// In a turned table, the numbers of the rows that the user has said are data.
    pub(super) kept: Vec<usize>,
    /// The first column that is in use.
    pub(super) left: usize,
}

/// So many of the first rows stand for the whole table, where evidence is sought in the values.
const SAMPLE: usize = 1000;

impl<'a> Sheet<'a> {
    /// A grid that is all data, under these names.
    pub(crate) fn named(grid: &'a Grid, names: Vec<String>) -> Self {
        Self::new(grid, Some(names), (0..grid.len() as u32).collect())
    }

    pub(super) fn new(grid: &'a Grid, header: Option<Vec<String>>, rows: Vec<u32>) -> Self {
        let body = || rows.iter().map(|&row| grid.row(row as usize));
        let has_header = header.is_some();
        let mut names = header.unwrap_or_else(|| {
            // The first row sets the width, but for cells at its end that are empty in every row.
            let most = body().next().map_or(0, |first| first.len());
            let last =
                body().take(SAMPLE).filter_map(|row| row.filled().rfind(|&at| at < most)).max();
            vec![String::new(); last.map_or(0, |last| last + 1)]
        });
        // A note beside a spreadsheet's table is a column without a name; in text it is a slip.
        if matches!(grid.origin, Origin::Sheet(_)) {
            let widest = body().map(|row| row.len()).max().unwrap_or(0);
            names.resize(widest.max(names.len()), String::new());
        }
        let starts = body().take(100).filter_map(|row| row.filled().next());
        let left = starts.chain(names.iter().position(|name| !name.is_empty())).min().unwrap_or(0);
        Self {
            grid,
            is_literal: super::roles::literal::is_header(&names),
            names,
            has_header,
            units: None,
            rows,
            set_aside: Vec::new(),
            kept: Vec::new(),
            left,
        }
    }

    #[inline]
    pub(super) fn body(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone {
        let grid = self.grid;
        self.rows.iter().map(move |&row| grid.row(row as usize))
    }

    /// The first rows of data.
    pub(super) fn sample(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone {
        self.body().take(SAMPLE)
    }

    pub(super) fn is_sampled_whole(&self) -> bool {
        self.rows.len() <= SAMPLE
    }

    pub(super) fn place(&self, row: Row, column: usize) -> String {
        row.place(Some((column, self.names.get(column).map_or("", String::as_str))))
    }

    /// A column as a message calls it: by its name, else by its number.
    pub(super) fn column(&self, column: usize) -> String {
        let noun = self.grid.column_noun();
        match self.names[column].as_str() {
            "" => format!("{noun} {}", column + 1),
            name => format!("the {noun} {}", quoted(name)),
        }
    }

    /// What formulas call the columns: their names without the marks of `convert`.
    pub(super) fn formula_names(&self) -> Vec<String> {
        let extra = |name: &str| name.contains(':').then(|| Extra::named(name)).flatten();
        let unmarked = |name: &String| match extra(name) {
            Some(Extra::Machine(name)) => name,
            _ => name.clone(),
        };
        let mut names: Vec<_> = self.names.iter().map(unmarked).collect();
        for (at, name) in self.names.iter().enumerate() {
            if let Some(Extra::Line(column)) = extra(name) {
                names[at] = column.name_beside(&names);
            }
        }
        names
    }

    /// What stands for a column after `--column ROLE=`.
    pub(super) fn handle(&self, column: usize) -> String {
        match self.names[column].as_str() {
            name if name.is_empty() || !self.has_header => (column + 1).to_string(),
            name if name.chars().all(|c| c.is_alphanumeric() || c == '_') => name.to_owned(),
            name => quoted(name),
        }
    }

    /// Takes rows out of the data. They are given by their places in it, which rise.
    pub(super) fn leave_out(&mut self, found: &[(usize, RowRole)]) {
        if found.is_empty() {
            return;
        }
        self.set_aside.extend(found.iter().map(|&(at, role)| (self.rows[at], role)));
        let (mut places, mut next) = (found.iter().map(|&(at, _)| at).peekable(), 0..);
        self.rows.retain(|_| {
            let at = next.next();
            places.next_if(|&place| Some(place) == at).is_none()
        });
    }

    /// A grid with a row for each of these columns, led by the column's name.
    pub(super) fn turned(&self, columns: impl Iterator<Item = usize>) -> Result<Grid> {
        let mut turned = Grid::new(Origin::Turned(self.grid.delimiter()));
        for column in columns {
            turned.push(&self.names[column]);
            self.body().for_each(|row| turned.push_marked(row.get(column), row.mark(column)));
            turned.end_row(column + 1)?;
            limits::expansion(self.grid.bytes(), turned.bytes())?;
        }
        Ok(turned)
    }
}
