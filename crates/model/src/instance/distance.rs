//! Distances along a path.

use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::{Coordinates, Network};

/// The number of millimetres in a metre.
const MILLIMETRES: f64 = 1000.0;

/// What a distance along a path counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistanceUnit {
    /// Metres on the WGS 84 ellipsoid, to the millimetre, where the coordinates are longitude and latitude.
    Metres,
    /// The unit of the coordinates of a plane.
    Coordinates,
    /// Arcs, where a path lacks coordinates.
    Arcs,
}

/// Measures paths: along the shapes of their arcs, else straight between their vertices, and else
/// by counting arcs.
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
    /// `None` where arcs are counted.
    coordinates: Option<Coordinates>,
    earth: Geodesic,
}

impl<'a> Surveyor<'a> {
    /// For paths on these arcs, all of which are then measured in one unit. Panics where an arc
    /// does not exist.
    pub fn new(network: &'a Network, arcs: impl IntoIterator<Item = usize>) -> Self {
        let is_mapped = |arc| !network.course(arc, 0).is_empty();
        let coordinates = network.coordinates().filter(|_| arcs.into_iter().all(is_mapped));
        Self { network, coordinates, earth: Geodesic::wgs84() }
    }

    /// What its distances count.
    pub fn unit(&self) -> DistanceUnit {
        match self.coordinates {
            None => DistanceUnit::Arcs,
            Some(Coordinates::Plane) => DistanceUnit::Coordinates,
            Some(_) => DistanceUnit::Metres,
        }
    }

    /// The distance of each vertex of a path from its start, given its arcs in order.
    pub fn along(&self, arcs: &[usize]) -> Vec<f64> {
        let (mut distances, mut total) = (vec![0.0], 0.0);
        for &arc in arcs {
            total += self.length(arc);
            distances.push(match self.unit() {
                // Further digits would differ with the platform's sines and cosines.
                DistanceUnit::Metres => (total * MILLIMETRES).round() / MILLIMETRES,
                _ => ticks::to_15_digits(total),
            });
        }
        distances
    }

    fn length(&self, arc: usize) -> f64 {
        let Some(coordinates) = self.coordinates else { return 1.0 };
        let between = |pair: &[[f64; 2]]| match [0, 1].map(|end| coordinates.in_degrees(pair[end]))
        {
            [Some([x, y]), Some([next_x, next_y])] => self.earth.inverse(y, x, next_y, next_x),
            _ => [0, 1]
                .map(|axis| (pair[1][axis] - pair[0][axis]).powi(2))
                .iter()
                .sum::<f64>()
                .sqrt(),
        };
        self.network.course(arc, self.network.arc(arc).from).windows(2).map(between).sum()
    }
}
