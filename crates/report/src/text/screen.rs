//! What the terminal can show.

use anstyle::Style;

/// The screen that a summary is written for. The default is 80 columns without colour.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub(super) width: usize,
    pub(super) colour: bool,
}

impl Default for Screen {
    fn default() -> Self {
        Self { width: 80, colour: false }
    }
}

impl Screen {
    /// Sets the number of columns, of which 40 to 160 are used.
    #[must_use]
    pub fn width(self, columns: usize) -> Self {
        Self { width: columns.clamp(40, 160), ..self }
    }

    /// Says whether to use ANSI colours.
    #[must_use]
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    pub(super) fn paint(self, style: Style, text: &str) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}
