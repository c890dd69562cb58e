//! Validated instances, with the names that their users gave.

mod builder;
mod coordinates;
mod distance;
mod graph;
mod line;
mod names;
mod network;
mod problem;
mod shop;

use shop_model::Jobs;

use crate::Error;
pub use builder::NetworkBuilder;
pub use coordinates::Coordinates;
pub use distance::{DistanceUnit, Surveyor};
pub use line::{Line, Setup};
pub use network::{Arc, Network, Vertex};
pub use problem::{Problem, Step};
pub use shop::Shop;

/// What an instance file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "the variants are released as they are")]
pub enum Instance {
    /// Jobs on the arcs of a graph.
    Network(Network),
    /// Jobs alone.
    Shop(Shop),
}

impl Instance {
    /// The names of the machines, in routing order.
    pub fn machines(&self) -> &[String] {
        match self {
            Self::Network(network) => network.machines(),
            Self::Shop(shop) => shop.machines(),
        }
    }

    /// Gives the jobs crews, due dates, priorities, closures, lags in calendar time or progress, by
    /// the methods of [`Jobs`] that `add` calls.
    ///
    /// # Errors
    /// Where `add` fails, or changes anything else about the jobs.
    pub fn with_conditions(
        self,
        add: impl FnOnce(Jobs) -> Result<Jobs, shop_model::Error>,
    ) -> Result<Self, Error> {
        match self {
            Self::Network(network) => network.with_conditions(add).map(Self::Network),
            Self::Shop(shop) => shop.with_conditions(add).map(Self::Shop),
        }
    }

    /// All jobs with all their data. On a network, job j is arc j.
    pub fn jobs(&self) -> &Jobs {
        match self {
            Self::Network(network) => network.all_jobs(),
            Self::Shop(shop) => shop.jobs(),
        }
    }

    /// The release dates, lags, families and setups.
    pub fn line(&self) -> &Line {
        match self {
            Self::Network(network) => network.line(),
            Self::Shop(shop) => shop.line(),
        }
    }
}

/// Some jobs with the conditions that `add` gives them. Their names and their line must stay right.
fn conditioned(
    jobs: &Jobs,
    add: impl FnOnce(Jobs) -> Result<Jobs, shop_model::Error>,
) -> Result<Jobs, Error> {
    let changed = add(jobs.clone())?;
    let has_same_size = (changed.len(), changed.machines()) == (jobs.len(), jobs.machines());
    if has_same_size && jobs.clone().with_conditions_of(&changed) == changed {
        Ok(changed)
    } else {
        Err(Error::NotOnlyConditions)
    }
}
