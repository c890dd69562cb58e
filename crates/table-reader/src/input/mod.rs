//! From a path to text: unpacking, decoding and splitting into lines.

mod blocks;
mod decode;
mod lines;
mod source;

pub use blocks::push_words;
pub(crate) use blocks::{BLOCK, places_in};
pub use decode::{decode, decode_fields};
pub use lines::{line_at, lines};
pub use source::Source;
