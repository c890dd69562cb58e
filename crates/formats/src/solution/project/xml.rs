//! Writes XML with an element on each line.

use std::fmt::Display;
use std::io::{self, Write};

use pathshop_message::printable;
use quick_xml::escape::partial_escape;

/// Project takes names and texts of at most so many UTF-16 units.
const LONGEST_NAME: usize = 255;

pub(super) struct Xml<'a> {
    out: &'a mut dyn Write,
    depth: usize,
}

impl<'a> Xml<'a> {
    /// Writes a whole file around the children of its root.
    pub(super) fn document(
        out: &'a mut dyn Write,
        children: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#)?;
        writeln!(out, r#"<Project xmlns="http://schemas.microsoft.com/project">"#)?;
        let mut xml = Self { out, depth: 1 };
        children(&mut xml)?;
        writeln!(xml.out, "</Project>")
    }

    pub(super) fn group<T>(
        &mut self,
        tag: &str,
        children: impl FnOnce(&mut Self) -> io::Result<T>,
    ) -> io::Result<()> {
        writeln!(self.out, "{:1$}<{tag}>", "", self.depth)?;
        self.depth += 1;
        children(self)?;
        self.depth -= 1;
        writeln!(self.out, "{:1$}</{tag}>", "", self.depth)
    }

    /// Writes a value that holds no markup, such as a number or a date.
    pub(super) fn put(&mut self, tag: &str, value: impl Display) -> io::Result<&mut Self> {
        writeln!(self.out, "{:1$}<{tag}>{value}</{tag}>", "", self.depth).map(|()| self)
    }

    pub(super) fn maybe(
        &mut self,
        tag: &str,
        value: Option<impl Display>,
    ) -> io::Result<&mut Self> {
        match value {
            Some(value) => self.put(tag, value),
            None => Ok(self),
        }
    }

    /// Writes a text of the user's, cut to the length that Project takes.
    pub(super) fn name(&mut self, tag: &str, text: &str) -> io::Result<&mut Self> {
        let text = printable(text);
        match cut(&text) {
            Some(head) => self.put(tag, partial_escape(format!("{head}…"))),
            None => self.put(tag, partial_escape(text)),
        }
    }

    /// Writes the whole of a text as a note, if [`name`](Self::name) cuts it.
    pub(super) fn note_if_cut(&mut self, text: &str) -> io::Result<&mut Self> {
        let text = printable(text);
        self.maybe("Notes", cut(&text).map(|_| partial_escape(&*text)))
    }
}

/// As much of a text as leaves room for an ellipsis, if the whole is too long.
fn cut(text: &str) -> Option<&str> {
    text.encode_utf16().nth(LONGEST_NAME)?;
    let mut units = 0;
    let is_past = |c: char| {
        units += c.len_utf16();
        units >= LONGEST_NAME
    };
    text.find(is_past).map(|end| &text[..end])
}
