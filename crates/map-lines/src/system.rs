//! Coordinate systems, and distances in metres within them.

use std::sync::LazyLock;

use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::Point;

/// The coordinate system of a map, which says how its points are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// Longitude and latitude, on the WGS 84 ellipsoid.
    Degrees,
    /// Metres on a plane.
    Plane,
}

static EARTH: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

impl System {
    /// Tells the system from the points: they are degrees, unless one is out of that range.
    pub fn of(mut points: impl Iterator<Item = Point>) -> Self {
        let is_degrees = |[x, y]: Point| x.abs() <= 360.0 && y.abs() <= 90.0;
        if points.all(is_degrees) { Self::Degrees } else { Self::Plane }
    }

    /// The metres between two points.
    pub fn distance(self, [x1, y1]: Point, [x2, y2]: Point) -> f64 {
        match self {
            Self::Degrees => EARTH.inverse(y1, x1, y2, x2),
            Self::Plane => (x2 - x1).hypot(y2 - y1),
        }
    }

    /// The metres along a line, rounded to millimetres. Further digits mean nothing, and would cost
    /// the solvers their exact arithmetic.
    pub fn length(self, line: &[Point]) -> f64 {
        let metres: f64 = line.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum();
        (metres * 1000.0).round() / 1000.0
    }

    /// The metres in one unit of x and of y near a point.
    pub(crate) fn scale_at(self, [_, latitude]: Point) -> [f64; 2] {
        /// At the poles a degree of longitude has no length, and nothing could be divided by it.
        const LEAST: f64 = 1e-6;
        if self == Self::Plane {
            return [1.0, 1.0];
        }
        // The radii of curvature along the parallel and along the meridian.
        let (sine, cosine) = latitude.to_radians().sin_cos();
        let eccentricity_squared = EARTH.flattening() * (2.0 - EARTH.flattening());
        let shrink = 1.0 - eccentricity_squared * sine * sine;
        let normal = EARTH.equatorial_radius() / shrink.sqrt();
        let radii = [normal * cosine, normal * (1.0 - eccentricity_squared) / shrink];
        radii.map(|radius| radius.to_radians().max(LEAST))
    }
}
