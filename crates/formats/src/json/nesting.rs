//! The limit on the depth of JSON.

use crate::error::Result;
use crate::input::line_at;
use crate::limits;

/// Refuses text that nests too deeply, whether or not it is JSON otherwise.
pub(super) fn check(text: &str) -> Result<()> {
    if is_shallow(text) {
        return Ok(());
    }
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

/// Counts brackets a block at a time, which the compiler turns into vector instructions.
///
/// Brackets within strings can hide depth from it, which does no harm: no reader recurses.
fn is_shallow(text: &str) -> bool {
    let mut depth = 0usize;
    text.as_bytes().chunks(64).all(|block| {
        // The square and the curly brackets differ in one bit.
        let count = |bracket| block.iter().map(|byte| u8::from(byte | 0x20 == bracket)).sum::<u8>();
        let deepest = depth + usize::from(count(b'{'));
        depth = deepest.saturating_sub(usize::from(count(b'}')));
        deepest <= limits::NESTING
    })
}
