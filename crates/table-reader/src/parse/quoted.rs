//! One row of delimited text whose cells may be in quotes.

use pathshop_message::{Result, fault};

use crate::cell::{Spelling, trim, unguarded};

/// Splits rows, and holds the cells of the last one.
pub(super) struct Splitter {
    delimiter: char,
    text: String,
    ends: Vec<usize>,
}

/// How much of the text a row takes, with its line end.
pub(super) struct Extent {
    pub(super) bytes: usize,
    pub(super) lines: usize,
}

impl Splitter {
    pub(super) fn new(delimiter: u8) -> Self {
        Self { delimiter: char::from(delimiter), text: String::new(), ends: Vec::new() }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| unguarded(&self.text[start..end]))
    }

    /// Splits the row that `text` begins with. The row `above` had this many cells.
    pub(super) fn split(&mut self, text: &str, above: Option<usize>) -> Result<Extent> {
        let bytes = self.split_with(text, '"');
        // An apostrophe is a letter, unless the row only fits where it is taken for a quote.
        if let Some(width) = above.filter(|&width| self.ends.len() > width)
            && text[..bytes].contains('\'')
            && !self.text.contains('\n')
        {
            self.split_with(text[..bytes].trim_end_matches('\n'), '\'');
            if self.ends.len() != width {
                self.split_with(text, '"');
            }
        }
        let lines = 1 + memchr::memchr_iter(b'\n', self.text.as_bytes()).count();
        if lines > 1 && self.cells().any(|cell| self.holds_rows(cell)) {
            return Err(fault!(
                "a quote opens here and takes in the rows below; close it or remove it, and \
                 write a value out in place of a ditto mark"
            ));
        }
        Ok(Extent { bytes, lines })
    }

    /// Splits a row whose cells may stand in this `quote`, and gives the bytes that it takes.
    fn split_with(&mut self, text: &str, quote: char) -> usize {
        self.text.clear();
        self.ends.clear();
        let mut rest = text;
        loop {
            if let Some(inside) = self.opened(rest, quote) {
                rest = inside;
                loop {
                    let (part, after) = rest.split_once(quote).unwrap_or((rest, ""));
                    self.text.push_str(part);
                    rest = after;
                    // Two quotes in a row stand for one.
                    let Some(after) = rest.strip_prefix(quote) else { break };
                    self.text.push(quote);
                    rest = after;
                }
            }
            let end = rest.bytes().position(|b| b == b'\n' || char::from(b) == self.delimiter);
            self.text.push_str(&rest[..end.unwrap_or(rest.len())]);
            self.ends.push(self.text.len());
            let Some(end) = end else { return text.len() };
            let is_last = rest.as_bytes()[end] == b'\n';
            rest = &rest[end + 1..];
            if is_last {
                return text.len() - rest.len();
            }
        }
    }

    /// What follows the quote that opens a cell. After a space, it must close on the same line.
    fn opened<'a>(&self, cell: &'a str, quote: char) -> Option<&'a str> {
        cell.strip_prefix(quote).or_else(|| {
            let inside = cell.strip_prefix(' ')?.strip_prefix(quote)?;
            let after = inside[inside.find([quote, '\n'])?..].strip_prefix(quote)?;
            let next = after.trim_start_matches(' ').chars().next();
            next.is_none_or(|next| [self.delimiter, '\n', quote].contains(&next)).then_some(inside)
        })
    }

    /// Whether a cell of several lines looks like rows that a stray quote has swallowed.
    fn holds_rows(&self, cell: &str) -> bool {
        let is_row = |line: &str| {
            let mut cells = line.split(self.delimiter);
            cells.clone().count() >= self.ends.len().max(2)
                && cells.any(|cell| Spelling::of(trim(cell)).is_some())
        };
        let is_ditto = cell.starts_with(self.delimiter) && cell.contains('\n');
        is_ditto || cell.lines().skip(1).any(is_row)
    }
}
