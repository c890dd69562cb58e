//! Instances by name, for benchmarks: above all, seeded families of networks.
//!
//! A name is `SHAPE-TIMES-mM-sSEED`, as in `grid20-uniform-m3-s1`, and gives the same network in
//! every release. An ending such as `-c212` gives each stage that many crews, and multiplies its times
//! by the same number, so that the stages stay in balance.
//!
//! | Shape | |
//! |---|---|
//! | `gridN` | N x N vertices, joined both ways |
//! | `layersLxW` | An acyclic graph of L layers, W wide |
//! | `geoN` | N points in a square, each joined to its four nearest |
//! | `ladderN` | N pairs of parallel arcs in a row |
//!
//! | Times | |
//! |---|---|
//! | `uniform` | From 1 to 99 |
//! | `length` | A shared length times a rate for each machine, with noise |
//! | `split` | The same total on every arc, split at random |
//! | `heavy` | A few huge jobs |
//! | `partition` | The hardness reduction; for `ladderN` and `m2` only |

mod error;
mod name;
mod random;
mod shapes;
mod times;

pub use error::NameError;
use name::Name;
use random::Random;

use crate::{Instance, Network, NetworkBuilder, Shop, cases};

/// Builds what `pathshop generate` does: a family's member by its name, `taillard` with its number,
/// `fd-worst` or `par-worst` with a number of machines, `par-revision`, or `partition` with sizes.
///
/// # Errors
/// Where there is no such kind, or the numbers do not suit it.
pub fn instance(kind: &str, numbers: &[u32]) -> Result<Instance, NameError> {
    let refuse = |mend: &str| NameError::new(kind, mend);
    let network = match (kind, numbers) {
        ("taillard", _) => {
            let jobs =
                if let &[number] = numbers { shop_model::taillard(number as usize) } else { None };
            let jobs = jobs.ok_or_else(|| refuse("give one number from 1 to 120"))?;
            return Ok(Instance::Shop(Shop::new(jobs)));
        }
        ("fd-worst", &[machines @ 2..=1000]) => cases::fd_worst(machines as usize),
        ("par-worst", &[machines @ 2..=1000]) => cases::par_worst(machines as usize),
        ("fd-worst" | "par-worst", _) => {
            return Err(refuse("give the number of machines, from 2 to 1000"));
        }
        ("par-revision", []) => cases::par_revision(),
        ("partition", []) => return Err(refuse("give the sizes, as in partition 3 1 2")),
        ("partition", sizes) => cases::partition(sizes),
        (_, []) => Ok(generate(kind)?),
        _ => {
            return Err(refuse("numbers go with taillard, fd-worst, par-worst and partition only"));
        }
    };
    network.map(Instance::Network).map_err(|error| refuse(&error.to_string()))
}

/// Builds the network of this name, with its source and its target.
///
/// ```
/// let network = pathshop_model::families::generate("grid3-uniform-m2-s1")?;
/// assert_eq!((network.vertices().len(), network.arcs().len()), (9, 24));
/// # Ok::<(), pathshop_model::families::NameError>(())
/// ```
///
/// # Errors
/// Where the name is of no family, or its sizes are out of range.
pub fn generate(name: &str) -> Result<Network, NameError> {
    let Name { plain, shape, times, machines, crews } = Name::of(name)?;
    let mut random = Random::new(plain);
    let (pairs, target) = shape.pairs(&mut random);
    let mut rows = times.draw(pairs.len(), machines, &mut random);
    rows.iter_mut().zip(crews.iter().cycle()).for_each(|(time, count)| *time *= count);
    let build = || {
        let mut builder = NetworkBuilder::new((1..=machines).map(|machine| format!("M{machine}")))?;
        for (arc, ((from, to), row)) in pairs.iter().zip(rows.chunks(machines)).enumerate() {
            builder.named_arc(&format!("a{arc}"), &format!("v{from}"), &format!("v{to}"), row)?;
        }
        builder.source("v0").target(&format!("v{target}"));
        match crews.iter().all(|&count| count == 1) {
            true => builder.build(),
            false => builder
                .build()?
                .with_conditions(|jobs| jobs.with_crews(crews.iter().map(|&count| count as usize))),
        }
    };
    Ok(build().expect("the name's sizes are in range"))
}
