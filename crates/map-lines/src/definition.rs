//! Converts the coordinates of a system to longitude and latitude, and back.

use std::sync::{Arc, LazyLock};

use proj4rs::Proj;
use proj4rs::transform::transform;

use crate::system::are_degrees;
use crate::{Point, System};

/// How the coordinates of a [`System::Defined`] become longitude and latitude.
#[derive(Debug)]
pub struct Definition {
    pub(crate) name: String,
    kind: Kind,
    pub(crate) lacks_datum: bool,
}

#[derive(Debug)]
enum Kind {
    /// A site's own grid, with so many metres in its unit.
    Local(f64),
    /// Longitude and latitude on another datum, with so many degrees in their unit.
    Angles(Proj, f64),
    Projected(Proj),
}

static WGS_84: LazyLock<Proj> = LazyLock::new(|| {
    Proj::from_proj_string("+proj=longlat +datum=WGS84").expect("the library knows WGS 84")
});

/// The exact shift from NAD27 needs a file of grids. This is its mean over the United States, which
/// is right to about ten metres there.
const NAD_27: &str = "+ellps=clrk66 +towgs84=-8,160,176";

/// A site's own grid, with so many metres in its unit.
pub(crate) fn of_local_grid(name: String, metres: f64) -> Option<System> {
    let local = Definition { name, kind: Kind::Local(metres), lacks_datum: false };
    (metres.is_normal() && metres > 0.0).then(|| System::Defined(Arc::new(local)))
}

/// The system of a PROJ string, which is also its name unless it has another.
pub(crate) fn of_parameters(
    name: Option<&str>,
    parameters: &str,
    degrees_per_unit: f64,
) -> Option<System> {
    // A parameter that names a file of grids is dropped, so that a map cannot make us open a file.
    let is_kept = |word: &&str| !word.contains("grids") || *word == "+nadgrids=@null";
    let words = parameters.split_whitespace().filter(is_kept);
    let words = words.map(|word| if word == "+datum=NAD27" { NAD_27 } else { word });
    let parameters = Vec::from_iter(words).join(" ");
    let proj = Proj::from_proj_string(&parameters).ok()?;
    if proj.is_geocent() || !proj.has_inverse() || !proj.has_forward() {
        return None;
    }
    let (equator, _) = proj.ellipse_parameters();
    let has_shift = ["+towgs84=", "+datum=", "+R="].iter().any(|it| parameters.contains(it));
    let definition = Definition {
        name: name.map_or(parameters, str::to_owned),
        // The datums on the ellipsoids of the satellite age agree to a few metres.
        lacks_datum: !has_shift && (equator - WGS_84.ellipse_parameters().0).abs() > 5.0,
        kind: match proj.is_latlong() {
            true => Kind::Angles(proj, degrees_per_unit),
            false => Kind::Projected(proj),
        },
    };
    let stays = |point: Point| {
        let is_near = |[x, y]: Point| (x - point[0]).hypot(y - point[1]) < 1e-8;
        definition.in_degrees(point).is_some_and(is_near)
    };
    let is_wgs_84 = definition.is_in_degrees() && stays([10.0, 50.0]) && stays([-70.0, -20.0]);
    Some(match is_wgs_84 && !definition.lacks_datum {
        true => System::Degrees,
        false => System::Defined(Arc::new(definition)),
    })
}

impl Definition {
    pub(crate) fn is_on_earth(&self) -> bool {
        !matches!(self.kind, Kind::Local(_))
    }

    pub(crate) fn is_in_degrees(&self) -> bool {
        matches!(self.kind, Kind::Angles(_, 1.0))
    }

    pub(crate) fn metres_per_unit(&self) -> f64 {
        match &self.kind {
            Kind::Local(metres) => *metres,
            Kind::Angles(..) => 1.0,
            Kind::Projected(proj) => proj.to_meter(),
        }
    }

    pub(crate) fn in_degrees(&self, point: Point) -> Option<Point> {
        let radians = match &self.kind {
            Kind::Local(_) => return None,
            Kind::Angles(proj, unit) => {
                let degrees = Some(point.map(|axis| axis * unit)).filter(|&it| are_degrees(it))?;
                moved(degrees.map(f64::to_radians), proj, &WGS_84)?
            }
            Kind::Projected(proj) => moved(point, proj, &WGS_84)?,
        };
        Some(radians.map(f64::to_degrees))
    }

    pub(crate) fn at_degrees(&self, degrees: Point) -> Option<Point> {
        let radians = degrees.map(f64::to_radians);
        match &self.kind {
            Kind::Local(_) => None,
            Kind::Angles(proj, unit) => {
                Some(moved(radians, &WGS_84, proj)?.map(|axis| axis.to_degrees() / unit))
            }
            Kind::Projected(proj) => moved(radians, &WGS_84, proj),
        }
    }
}

fn moved([x, y]: Point, from: &Proj, to: &Proj) -> Option<Point> {
    let mut point = (x, y, 0.0);
    transform(from, to, &mut point).ok()?;
    Some([point.0, point.1]).filter(|point| point.iter().all(|axis| axis.is_finite()))
}
