//! What becomes of a time that is empty or cannot be read.

use pathshop_message::{Error, Figure, Result, counted, hint, message};

use crate::{Missing, Reading};

/// The rule of `--missing`, and how often it has been applied.
pub(super) struct Gaps {
    rule: Missing,
    count: usize,
    /// The place of the first missing value.
    first: Option<String>,
}

/// Why a cell gives no time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    /// It is empty or no number.
    Unknown,
    /// It is negative or infinite, which is how arcs are closed. No number may stand in for that.
    Closed,
}

impl Gap {
    pub(super) fn of(error: &Error) -> Self {
        if error.is_infinity() { Self::Closed } else { Self::Unknown }
    }
}

impl Gaps {
    pub(super) fn new(reading: &Reading) -> Self {
        Self { rule: reading.options.missing.unwrap_or(Missing::Refuse), count: 0, first: None }
    }

    /// The value that stands in, or `None` where the row is left out.
    #[cold]
    pub(super) fn fill(
        &mut self,
        gap: Gap,
        error: Error,
        place: &dyn Fn() -> String,
    ) -> Result<Option<f64>> {
        let value = match (self.rule, gap) {
            (Missing::Skip, _) => None,
            (Missing::Value(value), Gap::Unknown) => Some(value),
            (_, Gap::Unknown) => {
                let mend = message!(
                    "{} leaves such rows out, and {} fills them in",
                    hint!("missing", "skip"),
                    hint!("missing", "NUMBER")
                );
                return Err(error.and(mend).at(place()));
            }
            (_, Gap::Closed) => {
                return Err(error
                    .and(message!("{} leaves such rows out", hint!("missing", "skip")))
                    .at(place()));
            }
        };
        self.count += 1;
        self.first.get_or_insert_with(place);
        Ok(value)
    }

    /// Warns of what the rule has done. `noun` is what a row is: an arc or a job.
    pub(super) fn warn(&self, noun: &str, reading: &mut Reading) {
        let Some(first) = &self.first else { return };
        let verb = if self.count == 1 { "is" } else { "are" };
        reading.warn(match self.rule {
            Missing::Value(value) => format!(
                "{} {verb} taken as {} (the first at {first})",
                counted(self.count, "missing value"),
                Figure(value)
            ),
            _ => format!(
                "{} with a missing value {verb} left out (the first at {first})",
                counted(self.count, noun)
            ),
        });
    }
}
