//! The limit on the depth of JSON.

use crate::error::Result;
use crate::input::line_at;
use crate::limits;

/// Refuses text that nests too deeply, whether or not it is JSON otherwise.
pub(super) fn check(text: &str) -> Result<()> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'"' => in_string = !in_string,
            b'\\' => escaped = true,
            b'[' | b'{' if !in_string => {
                depth += 1;
                limits::nesting(depth).map_err(|error| error.on_line(line_at(text, offset)))?;
            }
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
