//! Text with hints in it.

use std::cell::RefCell;
use std::fmt::{self, Display, Write};

use crate::{Dialect, Hint};

/// A sentence whose options are [`Hint`]s. [`message!`](crate::message) makes one.
///
/// Neither it nor a hint implements `Display`, so that no hint can become plain text by mistake.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Message {
    text: String,
    /// Each hint with the byte of the text that it stands before.
    hints: Vec<(usize, Hint)>,
}

/// Makes a [`Message`] as `format!` makes a string. Each argument after the text is a [`Part`].
#[macro_export]
macro_rules! message {
    ($text:literal $(, $part:expr)* $(,)?) => {{
        let composer = $crate::Composer::default();
        composer.compose(format_args!($text $(, composer.slot(&$part))*))
    }};
}

impl Message {
    /// The text, with each option as this kind of caller gives it.
    pub fn worded(&self, dialect: Dialect) -> String {
        let mut text = self.text.clone();
        self.hints.iter().rev().for_each(|(at, hint)| text.insert_str(*at, &hint.worded(dialect)));
        text
    }

    /// The options that it names, in order.
    pub fn hints(&self) -> impl Iterator<Item = &Hint> {
        self.hints.iter().map(|(_, hint)| hint)
    }
}

/// What can stand in a [`Message`]: anything that can be displayed, a hint, or another message.
pub trait Part {
    /// Adds it to the end of a message.
    fn append_to(&self, message: &mut Message);
}

impl<T: Display> Part for T {
    fn append_to(&self, message: &mut Message) {
        _ = write!(message.text, "{self}");
    }
}

impl Part for Hint {
    fn append_to(&self, message: &mut Message) {
        message.hints.push((message.text.len(), self.clone()));
    }
}

impl Part for Message {
    fn append_to(&self, message: &mut Message) {
        let start = message.text.len();
        message.hints.extend(self.hints.iter().map(|(at, hint)| (start + at, hint.clone())));
        message.text += &self.text;
    }
}

/// Collects the text and the parts of [`message!`](crate::message) in the order of formatting.
#[doc(hidden)]
#[derive(Default)]
pub struct Composer(RefCell<Message>);

impl Composer {
    pub fn slot<'a>(&'a self, part: &'a dyn Part) -> impl Display {
        fmt::from_fn(|_| {
            part.append_to(&mut self.0.borrow_mut());
            Ok(())
        })
    }

    pub fn compose(mut self: &Self, text: fmt::Arguments) -> Message {
        _ = self.write_fmt(text);
        self.0.take()
    }
}

impl Write for &Composer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.borrow_mut().text.write_str(text)
    }
}
