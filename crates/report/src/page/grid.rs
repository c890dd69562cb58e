//! A table that is never cut off. Where its columns have no room, each row becomes a block in which
//! every cell has its heading beside it.

use maud::{Markup, html};

/// A table of more columns than this is laid out in blocks, until the page's script has measured it.
const MOST_COLUMNS: usize = 9;

pub(super) struct Grid {
    id: &'static str,
    columns: Vec<(String, Kind)>,
    rows: Vec<Markup>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It says what the row is about, as the first column does, and needs no heading in a block.
    Words,
    /// Dates or text, which stand to the left.
    Text,
    /// Figures, which stand to the right.
    Figure,
}

impl Grid {
    /// A table whose first column has this heading.
    pub(super) fn new(id: &'static str, heading: &str) -> Self {
        Self { id, columns: vec![(heading.to_owned(), Kind::Words)], rows: Vec::new() }
    }

    pub(super) fn column(&mut self, heading: &str, kind: Kind) -> &mut Self {
        self.columns.push((heading.to_owned(), kind));
        self
    }

    /// Adds a row with a cell for each column. It lights up with the shapes of its `item`.
    pub(super) fn row(&mut self, item: Option<String>, cells: impl IntoIterator<Item = Markup>) {
        let row = html! {
            tr data-item=[item] {
                @for (place, ((heading, kind), cell)) in self.columns.iter().zip(cells).enumerate() {
                    @match kind {
                        _ if place == 0 => th { (cell) },
                        Kind::Words => td { (cell) },
                        _ => td.figure[*kind == Kind::Figure] data-label=(heading) { (cell) },
                    }
                }
            }
        };
        self.rows.push(row);
    }

    pub(super) fn finish(self) -> Markup {
        html! {
            table.grid.blocks[self.columns.len() > MOST_COLUMNS] id=(self.id) {
                thead { tr {
                    @for (heading, kind) in &self.columns { th.figure[*kind == Kind::Figure] { (heading) } }
                } }
                tbody { @for row in &self.rows { (row) } }
            }
        }
    }
}

/// A cell with this text.
pub(super) fn cell(text: impl AsRef<str>) -> Markup {
    html! { (text.as_ref()) }
}

/// A cell with a remark in small letters below it, unless that is empty.
pub(super) fn remarked(main: Markup, remark: &str) -> Markup {
    html! { (main) @if !remark.is_empty() { " " small { (remark) } } }
}

/// A name after a patch of its colour.
pub(super) fn coloured(colour: &str, name: &str) -> Markup {
    html! { i style={ "background:" (colour) } {} (name) }
}
