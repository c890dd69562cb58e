//! Lines on a map: their lengths, where they join, and the vertex nearest to a point.

mod join;
mod metric;
mod nearest;
mod snap;
mod wkt;

pub(crate) use join::{Joined, Piece, join};
pub(crate) use metric::Metric;
pub(crate) use nearest::{Nearest, Positions, parse_point};
pub(crate) use wkt::{is_wkt_line, parse_wkt, to_wkt};

/// An x and a y, or a longitude and a latitude.
pub(crate) type Point = [f64; 2];
/// The lines of one feature, each of at least two points. Most have one.
pub(crate) type Shape = Vec<Vec<Point>>;

/// The column that every line has: its length in metres.
pub(crate) const LENGTH: &str = "length_m";

/// What a file holds of a map, apart from the lines' properties.
#[derive(Default)]
pub(crate) struct Map {
    /// One for each row of the table of properties, by the row's number from 1.
    pub(crate) shapes: Vec<Shape>,
    /// Named points, which give their names to the vertices that they lie on.
    pub(crate) places: Vec<(Point, String)>,
    /// Whether the file says that its coordinates are no degrees.
    pub(crate) is_projected: bool,
}

/// Equal points have equal keys.
pub(crate) fn key(point: Point) -> [u64; 2] {
    // Adding zero turns a negative zero into zero.
    point.map(|axis| (axis + 0.0).to_bits())
}
