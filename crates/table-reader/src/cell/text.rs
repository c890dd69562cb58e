//! Names, as they are compared.

use std::borrow::Cow;

use pathshop_message::{Result, fault, quoted};
use unicode_normalization::UnicodeNormalization;

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, '\u{200b}' | '\u{feff}')
}

/// The text without the spaces and invisible characters around it.
#[inline]
pub fn trim(text: &str) -> &str {
    // Nearly all blanks are ASCII, which is far quicker to test.
    let text = text.trim_ascii();
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        [only] if only.is_ascii_graphic() => text,
        // An escape begins a colour code, which `clean` drops whole.
        _ => text.trim_matches(|c| is_blank(c) && c != '\u{1b}'),
    }
}

/// The text as it looks, with its accents composed and one plain space for each run of blanks.
#[inline]
pub fn clean(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Cow::Borrowed(text);
    }
    let text = without_colours(text);
    let words: Vec<_> = text.split(is_blank).filter(|word| !word.is_empty()).collect();
    Cow::Owned(words.join(" ").nfc().collect())
}

/// Text copied from a terminal keeps the codes that coloured it.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |plain, piece| {
        let after = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain + after.strip_prefix('m').unwrap_or(piece)
    })
}

/// A cell as an id. Spreadsheets and data frames write the id `1` as `1.0`.
#[inline]
pub fn table_id(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    if bytes.last() == Some(&b'0') && (bytes[0].is_ascii_digit() || bytes[0] == b'-') {
        let bare = text.trim_end_matches('0');
        // Three zeros may be thousands.
        if let Some(whole) = bare.strip_suffix(['.', ',']).filter(|_| text.len() - bare.len() != 3)
            && whole.parse::<i128>().is_ok()
        {
            return Cow::Borrowed(whole);
        }
    }
    clean(text)
}

/// A name without its letter case, with spaces for underscores, and with ASCII for the full-width letters
/// of East Asian keyboards.
pub fn fold(name: &str) -> String {
    let plain = |c: char| match c {
        '_' => ' ',
        '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ' => c.nfkc().next().unwrap_or(c),
        _ => c,
    };
    clean(&String::from_iter(name.chars().map(plain))).to_lowercase()
}

/// The words of a column's name in lower case: `FromNode_ID` is from, node, id.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in name.chars() {
        if last.is_lowercase() && c.is_uppercase() || last.is_alphabetic() && c.is_numeric() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
        last = c;
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric() && c != '#');
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Reads a cell that says yes or no.
pub fn flag(text: &str) -> Result<bool> {
    match trim(text).to_ascii_lowercase().as_str() {
        "true" | "yes" | "y" | "1" | "1.0" => Ok(true),
        "false" | "no" | "n" | "0" | "0.0" => Ok(false),
        _ => Err(fault!("{} is neither true nor false; write one of them", quoted(text))),
    }
}

/// Whether the text is what people and programs write for a missing value.
pub(crate) fn is_gap(text: &str) -> bool {
    const GAPS: [&str; 11] = ["", "-", "–", "—", "?", "na", "n/a", "null", "none", "tbd", "<na>"];
    text.len() < 5 && GAPS.iter().any(|gap| text.eq_ignore_ascii_case(gap))
}

/// Whether the text is what a spreadsheet shows for a formula that failed, in any of its languages:
/// `#N/A`, `#BEZUG!`.
#[inline(always)]
pub fn is_error_value(text: &str) -> bool {
    text.as_bytes().first() == Some(&b'#') && is_error_word(text)
}

fn is_error_word(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|word| {
        let is_capitals = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
        let is_not_available = word.contains('/') && word.chars().count() == 3 || word == "NV";
        is_capitals && (word.ends_with(['!', '?']) || is_not_available)
    })
}
