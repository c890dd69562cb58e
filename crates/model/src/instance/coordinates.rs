//! What the coordinates of a network mean.

use pathshop_map_lines::{Extent, System};

use super::network::{Layout, Place};
use super::{Network, NetworkBuilder};
use crate::Error;

/// Web maps end at this latitude, and so do the networks that people plan on.
const FARTHEST_NORTH: f64 = 85.0;
const MICRO: f64 = 1e6;
/// No northing in metres is larger: it is the distance from the equator to a pole.
const LARGEST_NORTHING: f64 = 1e7;

/// What the positions and the shapes of a [`Network`] are taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Longitude and latitude in degrees.
    Degrees,
    /// Longitude and latitude in millionths of a degree, as the DIMACS road networks have them.
    Microdegrees,
    /// The x and y of a plane, such as a national grid or a sketch.
    Plane,
}

impl Network {
    /// What its coordinates are; `None` where it has none. Takes time linear in the vertices.
    ///
    /// Without a [coordinate system](Self::crs), their values tell. They are then degrees where all
    /// lie in that range, not all within one degree of zero, and the arcs have shapes or some
    /// latitude has more than one decimal place. They are microdegrees where all are whole numbers
    /// in that range, with a y too large for metres.
    pub fn coordinates(&self) -> Option<Coordinates> {
        self.layout().positions().next()?;
        Some(match self.system() {
            System::Microdegrees => Coordinates::Microdegrees,
            system if system.is_geographic() => Coordinates::Degrees,
            _ => Coordinates::Plane,
        })
    }

    /// The name of its coordinate system, where it was given one. [`NetworkBuilder::crs`] takes it.
    pub fn crs(&self) -> Option<&str> {
        self.layout().system.as_ref().map(System::name)
    }

    /// Its coordinate system, or else the one that the values suggest.
    #[doc(hidden)]
    pub fn system(&self) -> System {
        self.layout().system.clone().unwrap_or_else(|| self.layout().likely_system())
    }
}

impl NetworkBuilder {
    /// Names the coordinate system of the positions and the shapes: by an EPSG code, by well-known
    /// text, by a PROJ string, or as `plane` for metres on a site's own grid. Distances are then
    /// metres on the ground.
    ///
    /// ```
    /// let mut builder = pathshop_model::NetworkBuilder::new(["dig"])?;
    /// builder.arc("A", "B", [1])?.crs("EPSG:3857")?;
    /// builder.position("A", [0.0, 8.4e6]).position("B", [1000.0, 8.4e6]);
    /// let network = builder.build()?;
    /// assert_eq!(pathshop_model::Surveyor::new(&network, [0]).along(&[0])[1].round(), 501.0);
    /// # Ok::<(), pathshop_model::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the system is not known.
    pub fn crs(&mut self, name: &str) -> Result<&mut Self, Error> {
        let unknown = || Error::UnknownSystem(name.to_owned());
        *self.system_mut() = Some(System::named(name).ok_or_else(unknown)?);
        Ok(self)
    }
}

/// The readers of files use these methods, which are no part of the stable interface.
#[doc(hidden)]
impl NetworkBuilder {
    pub fn system_mut(&mut self) -> &mut Option<System> {
        &mut self.layout.system
    }

    /// Gives a vertex a position that its file calls a longitude and a latitude, or x and y.
    #[inline]
    pub fn labelled_position(&mut self, id: &str, position: [f64; 2], is_in_degrees: bool) {
        let place = self.place(id);
        (place.position, place.is_in_degrees) = (Some(position), is_in_degrees);
    }

    /// Brings the positions that are called longitude and latitude into the coordinate system.
    /// Where there is no system yet and all positions are such, the system is degrees.
    pub fn settle_degrees(&mut self) {
        let Layout { places, system, .. } = &mut self.layout;
        let degrees = |place: &Place| place.position.filter(|_| place.is_in_degrees);
        let extent: Extent = places.iter().filter_map(degrees).collect();
        if extent.points().next().is_none() || !extent.fits(&System::Degrees) {
            return;
        }
        match system {
            None if places.iter().all(|place| place.position == degrees(place)) => {
                *system = Some(System::Degrees);
            }
            Some(system) if !system.is_geographic() => {
                for place in places {
                    let converted = degrees(place).and_then(|it| system.at_degrees(it));
                    (place.position, place.is_in_degrees) = (converted.or(place.position), false);
                }
            }
            _ => {}
        }
    }

    /// The id and the position of each vertex that has one.
    pub fn positions(&self) -> impl Iterator<Item = (&str, [f64; 2])> + Clone {
        let places = self.layout.places.iter().enumerate();
        places.filter_map(|(at, place)| Some((self.layout.vertex_ids.get(at), place.position?)))
    }

    pub fn position_of(&self, id: &str) -> Option<[f64; 2]> {
        self.layout.places.get(self.layout.vertex_ids.find(id)?)?.position
    }
}

impl Layout {
    pub(super) fn positions(&self) -> impl Iterator<Item = [f64; 2]> {
        self.places.iter().filter_map(|place| place.position)
    }

    fn likely_system(&self) -> System {
        let points = || self.positions();
        let [x, y] = [0, 1].map(|axis| points().map(|it| it[axis].abs()).fold(0.0, f64::max));
        let is_on_earth = |unit: f64| x <= 180.0 * unit && y <= FARTHEST_NORTH * unit;
        // Degrees are given to several places; a sketch on squared paper is not.
        let is_fine = |[_, y]: [f64; 2]| ((y * 10.0).round() - y * 10.0).abs() > 1e-6;
        let is_whole = |point: [f64; 2]| point.iter().all(|value| value.fract() == 0.0);
        let is_surveyed = !self.shapes.is_empty() || x.max(y) > 1.0 && points().any(is_fine);
        if is_on_earth(1.0) && is_surveyed {
            System::Degrees
        } else if is_on_earth(MICRO) && y > LARGEST_NORTHING && points().all(is_whole) {
            System::Microdegrees
        } else {
            System::Plane
        }
    }
}

impl Coordinates {
    /// A point as longitude and latitude in degrees; `None` on a plane.
    pub fn in_degrees(self, point: [f64; 2]) -> Option<[f64; 2]> {
        match self {
            Self::Degrees => Some(point),
            Self::Microdegrees => Some(point.map(|value| value / MICRO)),
            Self::Plane => None,
        }
    }
}
