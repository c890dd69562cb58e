//! Cuts the line that an arc follows into pieces of equal length.

use pathshop_map_lines::{Point, System};
use pathshop_model::{Coordinates, Network};

pub(super) struct Cutter<'a> {
    network: &'a Network,
    coordinates: Option<Coordinates>,
    /// A new point is rounded to a multiple of one over this.
    steps_per_unit: f64,
}

impl<'a> Cutter<'a> {
    /// `system` is the coordinate system that the file tells, if it does.
    pub(super) fn new(network: &'a Network, system: Option<System>) -> Self {
        let coordinates = match system {
            Some(System::Degrees) => Some(Coordinates::Degrees),
            Some(System::Plane) => Some(Coordinates::Plane),
            None => network.coordinates(),
        };
        let points = || network.vertices().filter_map(|vertex| vertex.position);
        let is_sketch = System::of(points()) == System::Degrees
            && points().flatten().any(|axis| axis.abs() > 1.0);
        // The kind of coordinates is told from their digits, so new points must have no further ones.
        let steps_per_unit = match coordinates {
            Some(Coordinates::Microdegrees) => 1.0,
            Some(Coordinates::Plane) if is_sketch => 10.0,
            Some(Coordinates::Plane) => 1e6,
            _ => 1e9,
        };
        Self { network, coordinates, steps_per_unit }
    }

    /// The points of each piece of an arc. There are none where the arc is not on the map.
    pub(super) fn cut(&self, arc: usize, count: usize) -> Vec<Vec<Point>> {
        let points = self.network.course(arc, self.network.arc(arc).from);
        let Some(&first) = points.first() else { return Vec::new() };
        if count == 1 {
            return vec![points];
        }
        let lengths: Vec<_> =
            points.windows(2).map(|pair| self.distance(pair[0], pair[1])).collect();
        let each = lengths.iter().sum::<f64>() / count as f64;
        let (mut pieces, mut piece, mut done) = (Vec::new(), vec![first], 0.0);
        for (pair, length) in points.windows(2).zip(lengths) {
            while let cut = each * (pieces.len() + 1) as f64
                && pieces.len() + 1 < count
                && cut <= done + length
            {
                let share = if length > 0.0 { (cut - done) / length } else { 0.0 };
                let point = [0, 1].map(|axis| {
                    let exact = pair[0][axis] + share * (pair[1][axis] - pair[0][axis]);
                    (exact * self.steps_per_unit).round() / self.steps_per_unit
                });
                piece.push(point);
                pieces.push(std::mem::replace(&mut piece, vec![point]));
            }
            if piece != [pair[1]] {
                piece.push(pair[1]);
            }
            done += length;
        }
        // A piece of a line without length still needs both of its ends.
        piece.resize(piece.len().max(2), piece[0]);
        pieces.push(piece);
        pieces
    }

    fn distance(&self, from: Point, to: Point) -> f64 {
        match [from, to].map(|point| self.coordinates?.in_degrees(point)) {
            [Some(from), Some(to)] => System::Degrees.distance(from, to),
            _ => System::Plane.distance(from, to),
        }
    }
}
