//! What all files of maps have in common: lines, named points and a coordinate system.

#[cfg(feature = "gis")]
pub(crate) mod gis;
pub(crate) mod places;
pub(crate) mod streets;
pub(crate) mod system;

use pathshop_map_lines::Point;
use pathshop_message::{Result, counted, fault, message};
use pathshop_table_reader::cell::Shape;
use pathshop_table_reader::{Kind, Reading, Sheet};

use self::places::Places;
use crate::draft::Draft;
use crate::table;

/// What a file holds of a map, apart from the lines' properties.
#[derive(Default)]
pub(crate) struct Map {
    /// The shape of each row of the table of properties, in the order of the rows.
    pub(crate) shapes: Vec<Shape>,
    /// The named points among the lines.
    pub(crate) places: Vec<(Point, String)>,
    /// The named points of the file's other layers.
    pub(crate) other_layers: Vec<Places>,
    /// The name of the coordinate system, as the file gives it.
    pub(crate) crs: Option<String>,
    /// The number of features that are neither lines nor named points.
    others: usize,
}

/// What is of use in the geometry of one feature.
#[derive(Default)]
pub(crate) struct Geometry {
    lines: Shape,
    pub(crate) point: Option<Point>,
}

impl Geometry {
    /// Programs write a line without points for one that is missing, and that is dropped.
    pub(crate) fn add_line(&mut self, points: Vec<[f64; 3]>) {
        self.lines.extend((points.len() >= 2).then_some(points));
    }
}

impl Map {
    /// Adds a feature, and says whether it is a line, whose properties are then the next row.
    pub(crate) fn add(
        &mut self,
        geometry: Geometry,
        name: impl FnOnce() -> Option<String>,
    ) -> bool {
        if !geometry.lines.is_empty() {
            self.shapes.push(geometry.lines);
            return true;
        }
        match geometry.point.and_then(|point| Some((point, name()?))) {
            Some(place) => self.places.push(place),
            None => self.others += 1,
        }
        false
    }

    /// Makes a network of the lines, whose properties are the rows of the sheet.
    pub(crate) fn read(&self, properties: Sheet, reading: &mut Reading) -> Result<Draft> {
        reading.holds(Kind::Network)?;
        if self.shapes.is_empty() {
            return Err(fault!("it is a map without lines; give the layer that holds the lines"));
        } else if self.others > 0 {
            let features = counted(self.others, "feature");
            reading.warn(message!(
                "it has {features} with neither a line nor a named point, which the network leaves out"
            ));
        }
        let mut draft = table::instance(properties, Some(self), reading)?;
        for layer in &self.other_layers {
            // The lines do not depend on a layer of points.
            if let Err(error) = layer.add_to(draft.network()?) {
                reading.warn(message!("a layer of points is left out, since {}", error.message()));
            }
        }
        Ok(draft)
    }

    /// The named points of all layers.
    pub(crate) fn into_places(mut self) -> Vec<Places> {
        self.other_layers.insert(0, Places { crs: self.crs, points: self.places });
        self.other_layers.retain(|layer| !layer.points.is_empty());
        self.other_layers
    }
}
