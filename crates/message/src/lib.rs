//! What the libraries of pathshop tell a person: errors, warnings, and the words that they share.
//!
//! The mend for a fault is often an option, which each kind of caller gives in its own way. So a
//! [`Message`] holds it as a typed [`Hint`], and is worded only when its [`Dialect`] is known.
//!
//! ```
//! use pathshop_message::{Dialect, fault, hint};
//!
//! let error = fault!("try {}", hint!("rows", "jobs")).on_line(3).in_file("a.csv");
//! assert_eq!(error.worded(Dialect::CommandLine), "a.csv, line 3: try --rows jobs");
//! assert_eq!(error.worded(Dialect::Python), r#"a.csv, line 3: try `rows="jobs"`"#);
//! ```
//!
//! This crate serves the other crates of pathshop. What they do not re-export may change.

mod error;
mod figure;
mod hint;
mod message;
mod printable;
mod words;

pub use error::{Error, ErrorKind, Result};
pub use figure::Figure;
pub use hint::{Dialect, Hint};
pub use message::{Composer, Message, Part};
pub use printable::printable;
pub use words::{choices, counted, did_you_mean, listed, misspelling_of, quoted};
