//! The algorithms by name.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray, VariantNames};

use crate::{Error, Jobs, Options};

/// An algorithm for [`run`](crate::run).
///
/// The last three are the searches of [`solve`](crate::solve), each without the others, as
/// baselines. They start from the same schedule and bound as `solve`, and like it they stop after
/// 10 s unless a limit is set.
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
pub enum Algorithm {
    /// The exact search of [`solve`](crate::solve).
    #[default]
    Auto,
    /// [`johnson`](crate::johnson).
    Johnson,
    /// [`rock_schmidt`](crate::rock_schmidt).
    #[strum(serialize = "rs")]
    #[cfg_attr(feature = "serde", serde(rename = "rs"))]
    RockSchmidt,
    /// [`gonzalez_sahni`](crate::gonzalez_sahni).
    GonzalezSahni,
    /// [`grouped`](crate::grouped).
    Grouped,
    /// [`neh`](crate::neh).
    Neh,
    /// The better of NEH's order and Sevastianov's vector-sum order, which ends within m(m - 1)
    /// times the longest operation of the largest load. Its guarantee is the ratio that this gives
    /// for the jobs at hand. Takes O(n²m²) time.
    Sevastianov,
    /// Iterated greedy (Ruiz and Stützle, 2007), with its non-permutation form where any order is
    /// allowed, which takes some of its starts from the failure-directed search. It runs until a limit, or until it reaches the first lower bound.
    IteratedGreedy,
    /// Iterative beam search (Libralesso, Focke, Secardin and Jost, 2022). It gives permutation
    /// schedules only, and ends once it has proved the best of those.
    BeamSearch,
    /// The exact searches, without the heuristics that feed them good schedules.
    BranchAndBound,
}

impl Algorithm {
    /// Every choice.
    pub const ALL: &'static [Self] = <Self as VariantArray>::VARIANTS;

    /// Its name on the command line, which `Display` writes and `FromStr` reads.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Refuses the rules that would void its guarantee.
    pub(crate) fn must_cover(self, jobs: &Jobs, options: &Options) -> Result<(), Error> {
        use Algorithm::{Auto, BeamSearch, BranchAndBound, IteratedGreedy, Neh};
        let covers_all = matches!(self, Auto | Neh | IteratedGreedy | BeamSearch | BranchAndBound);
        match options
            .rules
            .first_beyond_the_classical_shop(jobs, options.objective)
            .filter(|_| !covers_all)
        {
            Some(rule) => Err(Error::RuleNotCovered { algorithm: self.name(), rule }),
            None => Ok(()),
        }
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
            let choices = <Self as VariantNames>::VARIANTS.join(", ");
            Error::UnknownName { kind: "algorithm", name: name.to_owned(), choices }
        })
    }
}
