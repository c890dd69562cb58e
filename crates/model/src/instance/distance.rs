//! Distances along a path.

use pathshop_map_lines::System;

use super::Network;

/// The number of millimetres in a metre.
const MILLIMETRES: f64 = 1000.0;
/// A machine of this name holds the length of each arc in metres.
const LENGTH: &str = "length_m";

/// What a distance along a path counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistanceUnit {
    /// Metres, to the millimetre, where the arcs have lengths or the coordinate system is known.
    Metres,
    /// The unit of the coordinates, where their system is not known.
    Coordinates,
    /// Arcs, where a path lacks coordinates.
    Arcs,
}

/// Measures paths on a map: by the lengths of their arcs or by a machine called `length_m`, else
/// along their shapes, and else straight between their vertices. Off the map it counts arcs.
///
/// ```
/// use pathshop_model::{DistanceUnit, NetworkBuilder, Surveyor};
///
/// let mut builder = NetworkBuilder::new(["rolling"])?;
/// builder.arc("A", "B", [1])?.position("A", [0.0, 0.0]).position("B", [3.0, 4.0]);
/// let network = builder.build()?;
/// let surveyor = Surveyor::new(&network, [0]);
/// assert_eq!((surveyor.unit(), surveyor.along(&[0])), (DistanceUnit::Coordinates, vec![0.0, 5.0]));
/// # Ok::<(), pathshop_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Surveyor<'a> {
    network: &'a Network,
    unit: DistanceUnit,
    system: System,
    /// The machine that holds the lengths.
    lengths: Option<usize>,
}

impl<'a> Surveyor<'a> {
    /// For paths on these arcs, all of which are then measured in one unit. Panics where an arc
    /// does not exist.
    pub fn new(network: &'a Network, arcs: impl IntoIterator<Item = usize>) -> Self {
        let (system, lengths) =
            (network.system(), network.machines().iter().position(|it| it == LENGTH));
        let mut are_mapped = true;
        let mut have_lengths = lengths.is_some() || !network.layout().lengths.is_empty();
        for arc in arcs {
            are_mapped &= !network.course(arc, 0).is_empty();
            have_lengths &= lengths.is_some() || network.length(arc).is_some();
        }
        let unit = match network.coordinates() {
            Some(_) if have_lengths => DistanceUnit::Metres,
            Some(_) if are_mapped => match system.is_on_earth() || network.crs().is_some() {
                true => DistanceUnit::Metres,
                false => DistanceUnit::Coordinates,
            },
            _ => DistanceUnit::Arcs,
        };
        Self { network, unit, system, lengths }
    }

    /// What its distances count.
    pub fn unit(&self) -> DistanceUnit {
        self.unit
    }

    /// The distance of each vertex of a path from its start, given its arcs in order.
    pub fn along(&self, arcs: &[usize]) -> Vec<f64> {
        let (mut distances, mut total) = (vec![0.0], 0.0);
        for &arc in arcs {
            total += self.length(arc);
            distances.push(match self.unit {
                DistanceUnit::Metres => (total * MILLIMETRES).round() / MILLIMETRES,
                _ => ticks::to_15_digits(total),
            });
        }
        distances
    }

    fn length(&self, arc: usize) -> f64 {
        let network = self.network;
        let course = || network.course(arc, network.arc(arc).from);
        let step = |pair: &[[f64; 2]]| {
            [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]).powi(2)).iter().sum::<f64>().sqrt()
        };
        match self.unit {
            DistanceUnit::Arcs => 1.0,
            DistanceUnit::Coordinates => course().windows(2).map(step).sum(),
            DistanceUnit::Metres => (self.lengths.map(|machine| network.time(arc, machine)))
                .or(network.length(arc))
                .unwrap_or_else(|| self.system.length(&course())),
        }
    }
}
