//! What a schedule is judged by.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray, VariantNames};

use crate::Error;

/// What the best schedule has least of.
///
/// A job's *tardiness* is how long after its [due date](crate::Jobs::with_due_dates) it leaves its
/// last stage, or 0. The two totals weigh each job by its [priority](crate::Jobs::with_priorities).
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    Display,
    IntoStaticStr,
    VariantArray,
    VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Objective {
    /// The time at which the last job ends.
    #[default]
    Makespan,
    /// The largest tardiness of a job.
    MaxTardiness,
    /// The weighted sum of the jobs' tardiness.
    TotalTardiness,
    /// The weighted sum of the times at which the jobs end.
    TotalCompletion,
}

impl Objective {
    /// Every choice.
    pub const ALL: &'static [Self] = <Self as VariantArray>::VARIANTS;

    /// Its name on the command line, which `Display` writes and `FromStr` reads.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Whether it adds up over the jobs, rather than taking the worst of them.
    pub fn is_total(self) -> bool {
        matches!(self, Self::TotalTardiness | Self::TotalCompletion)
    }

    /// Whether it is about due dates.
    pub fn is_tardiness(self) -> bool {
        matches!(self, Self::MaxTardiness | Self::TotalTardiness)
    }
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
            let choices = <Self as VariantNames>::VARIANTS.join(", ");
            Error::UnknownName { kind: "objective", name: name.to_owned(), choices }
        })
    }
}
