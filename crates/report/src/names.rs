//! Makes the user's names short enough to show.

use pathshop_message::printable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// A printable name of at most so many columns.
pub(crate) fn short(name: &str, columns: usize) -> String {
    let name = printable(name);
    // Marks of no width count too, or a name could be long without being wide.
    if name.width() <= columns && name.len() <= 8 * columns {
        return name.into_owned();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(1).max(1);
        used <= columns
    };
    name.chars().take_while(fits).chain(['…']).collect()
}

/// A generous guess at the width of a text in a sans-serif font of this size.
pub(crate) fn pixels(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | '\'' | ' ' => 0.32,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' | '→' => 0.98,
        _ if c.is_uppercase() => 0.74,
        _ => 0.6 * c.width().unwrap_or(1) as f64,
    };
    size * text.chars().map(em).sum::<f64>()
}
