//! The words that Python's `json` writes for numbers that JSON lacks.

use std::borrow::Cow;

use memchr::memmem::find;

const WORDS: [(&str, &str); 2] = [("NaN", "null"), ("Infinity", "1e999999")];

/// Makes them JSON, so that only those in a time are errors. NetworkX's attributes often hold NaN.
pub(super) fn standardise(text: &str) -> Cow<'_, str> {
    if WORDS.iter().all(|(word, _)| find(text.as_bytes(), word.as_bytes()).is_none()) {
        return text.into();
    }
    let (mut standard, mut copied, mut in_string, mut escaped) = (String::new(), 0, false, false);
    for (at, byte) in text.bytes().enumerate() {
        in_string ^= byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        let starts = |(word, _): &&(&str, &str)| {
            !in_string && text.as_bytes()[at..].starts_with(word.as_bytes())
        };
        if let Some((word, twin)) = WORDS.iter().find(starts).filter(|_| at >= copied) {
            standard.extend([&text[copied..at], twin]);
            copied = at + word.len();
        }
    }
    (standard + &text[copied..]).into()
}
