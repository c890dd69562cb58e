//! Makes the user's names safe to show, and short enough.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The text with every character that could steer a terminal, turn the direction of the line or
/// break XML written as an escape.
///
/// ```
/// assert_eq!(report::printable("Zürich\x1b[2J"), r"Zürich\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}

fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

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
