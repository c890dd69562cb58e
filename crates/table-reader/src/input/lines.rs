//! Lines and their numbers.

use crate::cell::trim;

/// The lines that are not blank, trimmed, with their numbers.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let all = ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end]);
    (1..).zip(all.map(trim)).filter(|(_, line)| !line.is_empty())
}

/// The number of the line that holds this byte.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count()
}
