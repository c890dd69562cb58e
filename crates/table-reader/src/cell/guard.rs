//! The apostrophe that keeps a spreadsheet from running a name as a formula.

use std::borrow::Cow;

/// Puts an apostrophe before a name that a spreadsheet would run. A name that has such an
/// apostrophe already gets another, so that reading gives every name back.
pub fn as_text(name: &str) -> Cow<'_, str> {
    if needs_guard(name) { format!("'{name}").into() } else { name.into() }
}

/// Appends a name as a field of CSV: guarded, and in quotes where it needs them.
pub fn push_field(csv: &mut String, name: &str) {
    let text = as_text(name);
    match text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r')) {
        true => csv.extend(["\"", &text.replace('"', "\"\""), "\""]),
        false => csv.push_str(&text),
    }
}

/// The name that [`as_text`] made this cell of.
#[inline]
pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| needs_guard(name)).unwrap_or(cell)
}

fn needs_guard(name: &str) -> bool {
    let bare = name.trim_start_matches('\'');
    let may_run =
        bare.trim_start().starts_with(['=', '+', '-', '@']) || bare.starts_with(['\t', '\r']);
    may_run && !bare.parse().is_ok_and(f64::is_finite)
}
