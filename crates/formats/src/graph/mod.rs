//! The forms that are made for graphs.

mod details;
mod dimacs;
mod graphml;
mod keys;
mod rcsp;
mod tntp;
mod xml;

use std::borrow::Cow;

use crate::cell::whole_number;
use crate::error::Result;
pub(crate) use details::Details;
pub(crate) use dimacs::{Dimacs, read as dimacs};
pub(crate) use graphml::read as graphml;
pub(crate) use rcsp::{is_rcsp, read as rcsp};
pub(crate) use tntp::read as tntp;

/// A vertex number as an id, so that `7`, `07` and `7.0` are one vertex.
#[inline]
fn numbered(text: &str) -> Result<(usize, Cow<'_, str>)> {
    let number = whole_number(text)?;
    let is_plain =
        text.bytes().all(|byte| byte.is_ascii_digit()) && (text == "0" || !text.starts_with('0'));
    Ok((number, if is_plain { text.into() } else { number.to_string().into() }))
}
