//! Makes the user's names safe to show.

use std::borrow::Cow;

/// The text with every character that could steer a terminal, turn the direction of the line or
/// break XML written as an escape.
///
/// ```
/// # use pathshop_message::printable;
/// assert_eq!(printable("Zürich\x1b[2J"), r"Zürich\u{1b}[2J");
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
