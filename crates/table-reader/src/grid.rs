//! Rows of text, wherever they came from.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use pathshop_message::{Result, quoted};

use crate::cell::{Spelling, leading_digits, table_id, trim};
use crate::input::{BLOCK, places_in};
use crate::{limits, memory};

/// The trimmed cells of the rows that are not empty.
///
/// The cells of a row lie in one text with one byte between them. A plain line of a file is such a
/// text already, so it is not copied.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub(crate) origin: Origin,
    /// The file, for the rows that are read in place.
    pub(crate) source: String,
    /// The text of the other rows.
    own: String,
    /// For each row, where each of its cells starts and where one more would.
    bounds: Vec<u32>,
    /// What the file says of the cell at each bound. The cells past the end of this list are text.
    marks: Vec<CellMark>,
    rows: Vec<Entry>,
    /// The first bound of the row that is being added.
    open: usize,
    /// The numbers of the rows, and the columns, that a workbook does not show. Both rise.
    pub(crate) hidden_rows: Vec<usize>,
    pub(crate) hidden_columns: Vec<usize>,
    growth: memory::Growth,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    first_bound: u32,
    cells: u32,
    number: u32,
    is_in_source: bool,
}

/// Where a grid came from, which decides how a message names its rows and cells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Text with this delimiter.
    Text(u8),
    /// The worksheet with this name.
    Sheet(String),
    /// A table that a program holds.
    #[default]
    Memory,
    /// A list of JSON objects, each of which a message calls by this noun.
    Records(&'static str),
    /// Another grid with its rows and columns swapped. It had this delimiter.
    Turned(Option<u8>),
}

/// What a file says of a cell besides its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellMark {
    /// It is plain text.
    Text,
    /// It is stored as a number, so its decimal mark is a point.
    Number,
    /// It is a formula that no spreadsheet program has worked out yet.
    Uncalculated,
}

/// One row of a [`Grid`].
#[derive(Clone, Copy)]
pub struct Row<'a> {
    grid: &'a Grid,
    text: &'a str,
    bounds: &'a [u32],
    marks: &'a [CellMark],
    /// Whether its cells hold visible ASCII characters only.
    is_plain: bool,
    /// What its file calls it: a line, a row or a record, counted from 1.
    pub number: usize,
}

impl Grid {
    /// A grid without rows.
    pub fn new(origin: Origin) -> Self {
        Self { origin, ..Self::default() }
    }

    /// Adds a cell of text to the row in hand.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.bounds.push(self.own.len() as u32);
        self.own.push_str(trim(text));
        self.own.push('\t');
    }

    /// Adds a cell that its file stores as a number.
    pub fn push_number(&mut self, number: impl Display) {
        self.push_marked(number, CellMark::Number);
    }

    pub(crate) fn push_marked(&mut self, text: impl Display, mark: CellMark) {
        if mark != CellMark::Text {
            self.marks.resize(self.bounds.len(), CellMark::Text);
            self.marks.push(mark);
        }
        self.bounds.push(self.own.len() as u32);
        _ = write!(self.own, "{text}\t");
    }

    /// Ends the row of the cells that were pushed. An empty row is dropped, unless it is a record.
    pub fn end_row(&mut self, number: usize) -> Result<()> {
        let start = self.bounds.get(self.open).map_or(self.own.len(), |&start| start as usize);
        let is_empty = self.own.len() - start == self.bounds.len() - self.open;
        self.bounds.push(self.own.len() as u32);
        self.close_row(number, false, is_empty && !matches!(self.origin, Origin::Records(_)))?;
        self.growth.check(self.bytes())?;
        limits::file_bytes(self.own.len())
    }

    /// Adds whole lines of the source, from this byte and this line on, and gives the number of the
    /// next line. Their cells need no trimming.
    pub(crate) fn add_plain_lines(
        &mut self,
        lines: &[u8],
        start: usize,
        delimiter: u8,
        mut number: usize,
    ) -> Result<usize> {
        let mut line_start = 0;
        self.bounds.push(start as u32);
        for (block, offset) in lines.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            memory::reserve(&mut self.bounds, 2 * BLOCK)?;
            let mut ends = places_in(block, |byte| (byte == delimiter) | (byte == b'\n'));
            while ends != 0 {
                let end = offset + ends.trailing_zeros() as usize;
                ends &= ends - 1;
                let next = (start + end + 1) as u32;
                self.bounds.push(next);
                if lines[end] == b'\n' {
                    let is_empty = self.bounds.len() - self.open - 1 > end - line_start;
                    self.close_row(number, true, is_empty)?;
                    (line_start, number) = (end + 1, number + 1);
                    self.bounds.push(next);
                }
            }
            if self.bounds.len() - self.open > limits::ROW_WIDTH {
                refuse_wide_line(&lines[line_start..], delimiter, number)?;
            }
        }
        self.bounds.truncate(self.open);
        Ok(number)
    }

    #[inline(always)]
    fn close_row(&mut self, number: usize, is_in_source: bool, is_dropped: bool) -> Result<()> {
        let cells = self.bounds.len() - self.open - 1;
        if is_dropped {
            self.bounds.truncate(self.open);
            self.marks.truncate(self.open);
            return Ok(());
        }
        limits::row_width(cells).map_err(|error| error.on_line(number))?;
        limits::file_bytes(self.bounds.len())?;
        memory::reserve(&mut self.rows, 1)?;
        let [first_bound, cells, number] = [self.open, cells, number].map(|value| value as u32);
        self.rows.push(Entry { first_bound, cells, number, is_in_source });
        self.open = self.bounds.len();
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The memory that its text and the bounds of its cells take.
    pub fn bytes(&self) -> usize {
        self.source.len() + self.own.len() + size_of::<u32>() * self.bounds.len()
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> Row<'_> {
        let Entry { first_bound, cells, number, is_in_source } = self.rows[row];
        let first = first_bound as usize;
        Row {
            grid: self,
            text: if is_in_source { &self.source } else { &self.own },
            bounds: &self.bounds[first..=first + cells as usize],
            marks: self.marks.get(first..).unwrap_or_default(),
            is_plain: is_in_source,
            number: number as usize,
        }
    }

    /// Whether some cell may hold this byte. It is far quicker than a look at each.
    pub(crate) fn may_hold(&self, byte: u8) -> bool {
        [&self.source, &self.own].iter().any(|text| memchr::memchr(byte, text.as_bytes()).is_some())
    }

    pub(crate) fn delimiter(&self) -> Option<u8> {
        match self.origin {
            Origin::Text(delimiter) => Some(delimiter),
            Origin::Turned(delimiter) => delimiter,
            _ => None,
        }
    }

    /// Whether its rows are the columns of the file, and its columns the rows.
    pub(crate) fn is_turned(&self) -> bool {
        matches!(self.origin, Origin::Turned(_))
    }
}

impl<'a> Row<'a> {
    /// The number of its cells, with the empty ones at its end.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// A cell's text, which is empty past the row's end.
    #[inline(always)]
    pub fn get(&self, column: usize) -> &'a str {
        match self.bounds.get(column..) {
            Some(&[start, next, ..]) => &self.text[start as usize..next as usize - 1],
            _ => "",
        }
    }

    /// As [`Row::get`], without the check that the cell's bounds are those of characters.
    #[inline(always)]
    pub fn bytes(&self, column: usize) -> &'a [u8] {
        match self.bounds.get(column..) {
            Some(&[start, next, ..]) => &self.text.as_bytes()[start as usize..next as usize - 1],
            _ => &[],
        }
    }

    /// Quickly reads a whole number of up to eight digits, the commonest kind. `None` does not say
    /// that the cell holds no number.
    #[inline(always)]
    pub(crate) fn small_whole_number(&self, column: usize) -> Option<u64> {
        let &[start, next, ..] = self.bounds.get(column..)? else { return None };
        let bytes = self.text.as_bytes().get(start as usize..)?.first_chunk()?;
        leading_digits(*bytes, (next - 1 - start) as usize)
    }

    /// A cell as an id. In a plain line, only an id such as `1.0` has to change.
    #[inline(always)]
    pub fn id(&self, column: usize) -> Cow<'a, str> {
        let cell = self.get(column);
        match cell.as_bytes() {
            [b'A'..=b'Z' | b'a'..=b'z', ..] | [.., b'1'..=b'9'] if self.is_plain => {
                Cow::Borrowed(cell)
            }
            _ => table_id(cell),
        }
    }

    /// What the file says of a cell besides its text.
    #[inline]
    pub fn mark(&self, column: usize) -> CellMark {
        let mark = self.marks.get(column).filter(|_| column < self.len());
        mark.copied().unwrap_or(CellMark::Text)
    }

    /// The number in a cell, if it holds one.
    #[inline(always)]
    pub(crate) fn spelling(&self, column: usize) -> Option<Spelling> {
        match self.mark(column) {
            CellMark::Number => Spelling::stored(self.get(column)),
            _ => Spelling::of(self.get(column)),
        }
    }

    /// Whether a cell holds a number.
    pub fn is_number(&self, column: usize) -> bool {
        self.spelling(column).is_some()
    }

    /// Whether it comes from text whose cells stand between spaces, so that one name may fill several.
    pub(crate) fn is_between_spaces(self) -> bool {
        self.grid.delimiter() == Some(b' ')
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    /// The columns of the cells that are not empty.
    pub(crate) fn filled(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.len()).filter(move |&column| !self.get(column).is_empty())
    }

    pub(crate) fn numbers(self) -> usize {
        self.filled().filter(|&column| self.spelling(column).is_some()).count()
    }

    /// The row, or its cell in a column with this number and name, as a message says it.
    pub fn place(self, column: Option<(usize, &str)>) -> String {
        let number = self.number;
        let named = match column {
            None => String::new(),
            Some((at, "")) => format!(", column {}", at + 1),
            Some((_, name)) => format!(", column {}", quoted(name)),
        };
        match (&self.grid.origin, column) {
            (Origin::Sheet(sheet), Some((at, _))) => {
                format!("sheet {}, cell {}{number}", quoted(sheet), letters(at))
            }
            (Origin::Sheet(sheet), None) => format!("sheet {}, row {number}", quoted(sheet)),
            (Origin::Turned(_), Some((_, name))) => {
                format!("row {}, column {number}", quoted(name))
            }
            (Origin::Turned(_), None) => format!("column {number}"),
            (Origin::Text(_), _) => format!("line {number}{named}"),
            (Origin::Memory, _) => format!("row {number}{named}"),
            (Origin::Records(noun), _) => format!("{noun} {number}{named}"),
        }
    }
}

/// Refuses the line that the text begins with if it has too many cells, before they take memory.
pub(crate) fn refuse_wide_line(text: &[u8], delimiter: u8, number: usize) -> Result<()> {
    let line = &text[..memchr::memchr(b'\n', text).unwrap_or(text.len())];
    if line.len() < limits::ROW_WIDTH {
        return Ok(());
    }
    let cells = 1 + memchr::memchr_iter(delimiter, line).count();
    limits::row_width(cells).map_err(|error| error.on_line(number))
}

/// A spreadsheet's name for a column: A to Z, then AA.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
