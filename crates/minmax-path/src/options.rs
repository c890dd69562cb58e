//! What to solve, and how.

use std::str::FromStr;

use anytime::Control;
use strum::{Display, IntoStaticStr, VariantArray};

use crate::Error;

/// The objective and the limits of a search. The default is min-max, for at most 10 s.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) control: Control,
    pub(crate) objective: Objective,
    pub(crate) epsilon: f64,
    pub(crate) reserve_per_arc: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            control: Control::default(),
            objective: Objective::MinMax,
            epsilon: 0.1,
            reserve_per_arc: 0,
        }
    }
}

impl Options {
    /// What makes one path better than another.
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The accuracy of [`abv`](crate::abv), above zero. The default is 0.1.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Keeps so many bytes of the memory limit free for each arc of each path of a Pareto front, for
    /// a caller who makes its own copy of the result. The default is 0.
    #[must_use]
    pub fn reserve_per_arc(self, bytes: u64) -> Self {
        Self { reserve_per_arc: bytes, ..self }
    }

    anytime::control_setters!();
}

/// What makes one path better than another. A path has one total for each weight.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Objective {
    /// The least largest total.
    #[default]
    MinMax,
    /// The least sum of the totals.
    Sum,
    /// The least first total, within the caps of [`Problem::cap`](crate::Problem::cap).
    Constrained,
    /// Every vector of totals that no other dominates.
    Pareto,
}

/// An algorithm for [`run`](crate::run).
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The exact search of [`solve`](crate::solve).
    #[default]
    Auto,
    /// The approximation scheme of [`abv`](crate::abv).
    Abv,
}

/// Gives each of these enums its list of choices and their names.
macro_rules! named_choices {
    ($($choice:ident: $kind:literal),*) => {$(
        impl $choice {
            /// Every choice.
            pub const ALL: &'static [Self] = Self::VARIANTS;

            /// Its name on the command line, which `Display` writes and `FromStr` reads.
            pub fn name(self) -> &'static str {
                self.into()
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
                    let choices = Vec::from_iter(Self::ALL.iter().map(|one| one.name())).join(", ");
                    Error::UnknownName { kind: $kind, name: name.to_owned(), choices }
                })
            }
        }
    )*};
}

named_choices!(Objective: "objective", Algorithm: "algorithm");
