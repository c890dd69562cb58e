//! Coordinate systems, and distances in metres within them.

use std::sync::{Arc, LazyLock};

use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::{Definition, Point};

/// The coordinate system of a map, which says how its points are measured.
#[derive(Clone, Debug)]
pub enum System {
    /// Longitude and latitude, on the WGS 84 ellipsoid.
    Degrees,
    /// The same in millionths of a degree, as DIMACS files have them.
    Microdegrees,
    /// Metres on a plane that has no known place on the earth.
    Plane,
    /// Any other system, such as a national grid. [`System::named`] makes one.
    Defined(Arc<Definition>),
}

static EARTH: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
/// The number of microdegrees in a degree.
const MICRO: f64 = 1e6;

impl System {
    /// A name that [`System::named`] turns into this system.
    pub fn name(&self) -> &str {
        match self {
            Self::Degrees => "EPSG:4326",
            Self::Microdegrees => "microdegrees",
            Self::Plane => "plane",
            Self::Defined(definition) => &definition.name,
        }
    }

    /// Whether its coordinates are a longitude and a latitude in degrees, on any datum.
    pub fn is_geographic(&self) -> bool {
        match self {
            Self::Defined(definition) => definition.is_in_degrees(),
            _ => matches!(self, Self::Degrees),
        }
    }

    /// Whether its points have a known place on the earth.
    pub fn is_on_earth(&self) -> bool {
        match self {
            Self::Defined(definition) => definition.is_on_earth(),
            _ => !matches!(self, Self::Plane),
        }
    }

    /// Whether it is unknown how its datum lies to WGS 84. Its points may then be some hundred
    /// metres from where they are taken to be.
    pub fn lacks_datum(&self) -> bool {
        matches!(self, Self::Defined(definition) if definition.lacks_datum)
    }

    /// Whether there is such a point in this system.
    pub fn holds(&self, point: Point) -> bool {
        !self.is_on_earth() || self.in_degrees(point).is_some()
    }

    /// The longitude and the latitude of a point on WGS 84, if it has a place on the earth.
    pub fn in_degrees(&self, point: Point) -> Option<Point> {
        let degrees = match self {
            Self::Degrees => point,
            Self::Microdegrees => point.map(|axis| axis / MICRO),
            Self::Plane => return None,
            Self::Defined(definition) => definition.in_degrees(point)?,
        };
        are_degrees(degrees).then_some(degrees)
    }

    /// The point at a longitude and a latitude on WGS 84, if this system has one there.
    pub fn at_degrees(&self, degrees: Point) -> Option<Point> {
        match self {
            _ if !are_degrees(degrees) => None,
            Self::Degrees => Some(degrees),
            Self::Microdegrees => Some(degrees.map(|axis| axis * MICRO)),
            Self::Plane => None,
            Self::Defined(definition) => definition.at_degrees(degrees),
        }
    }

    /// The metres between two points. On the earth they are measured on the ground.
    pub fn distance(&self, from: Point, to: Point) -> f64 {
        self.exact_length(&[from, to])
    }

    /// The metres along a line, rounded to millimetres. Further digits mean nothing, and would cost
    /// the solvers their exact arithmetic.
    pub fn length(&self, line: &[Point]) -> f64 {
        (self.exact_length(line) * 1000.0).round() / 1000.0
    }

    pub(crate) fn exact_length(&self, line: &[Point]) -> f64 {
        let mut points = line.iter().map(|&point| (point, self.in_degrees(point)));
        let Some(mut last) = points.next() else { return 0.0 };
        let step = |next: (Point, Option<Point>)| match (std::mem::replace(&mut last, next), next) {
            ((_, Some([x1, y1])), (_, Some([x2, y2]))) => EARTH.inverse(y1, x1, y2, x2),
            (([x1, y1], _), ([x2, y2], _)) => (x2 - x1).hypot(y2 - y1) * self.metres_per_unit(),
        };
        points.map(step).sum()
    }

    /// The metres in its unit of length. A system of angles has its heights in metres.
    pub(crate) fn metres_per_unit(&self) -> f64 {
        if let Self::Defined(definition) = self { definition.metres_per_unit() } else { 1.0 }
    }

    /// A key for hashing a point. Two points have equal keys where they are the same place.
    pub fn key(&self, [x, y]: Point) -> [u64; 2] {
        let x = if x == -180.0 && self.is_geographic() { 180.0 } else { x };
        // Adding zero turns a negative zero into zero.
        [x, y].map(|axis| (axis + 0.0).to_bits())
    }

    /// The steps in x and in y from one point to another, the shorter way round the earth.
    pub(crate) fn offset(&self, from: Point, to: Point) -> [f64; 2] {
        let [east, north] = [to[0] - from[0], to[1] - from[1]];
        let goes_round = east.abs() > 180.0 && self.is_geographic();
        [if goes_round { east - 360.0_f64.copysign(east) } else { east }, north]
    }

    /// The metres in one unit of x and of y near a point.
    pub(crate) fn scale_at(&self, [x, y]: Point) -> [f64; 2] {
        /// At the poles a degree of longitude has no length, and nothing could be divided by it.
        const LEAST: f64 = 1e-6;
        /// A step of this many units is short in any unit, and still has enough digits.
        const STEP: f64 = 0.01;
        let scale = match self {
            Self::Plane => [1.0, 1.0],
            _ if self.is_geographic() => metres_per_degree(y),
            _ => [[x + STEP, y], [x, y + STEP]].map(|next| self.distance([x, y], next) / STEP),
        };
        scale.map(|metres| metres.max(LEAST))
    }
}

/// Some files count their longitudes from 0 to 360.
pub(crate) fn are_degrees([x, y]: Point) -> bool {
    x.abs() <= 360.0 && y.abs() <= 90.0
}

/// The metres in a degree along the parallel and along the meridian, from their radii of curvature.
fn metres_per_degree(latitude: f64) -> [f64; 2] {
    let (sine, cosine) = latitude.to_radians().sin_cos();
    let eccentricity_squared = EARTH.flattening() * (2.0 - EARTH.flattening());
    let shrink = 1.0 - eccentricity_squared * sine * sine;
    let normal = EARTH.equatorial_radius() / shrink.sqrt();
    [normal * cosine, normal * (1.0 - eccentricity_squared) / shrink].map(f64::to_radians)
}
