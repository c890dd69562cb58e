//! From a path to text: unpacking, decoding and telling the form.

mod decode;
mod lines;
mod sniff;
mod source;

pub(crate) use decode::decode;
pub(crate) use lines::{line_at, lines};
pub(crate) use sniff::{Form, sniff};
pub(crate) use source::Source;
