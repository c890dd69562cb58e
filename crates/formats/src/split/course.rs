//! Cuts the line that an arc follows into pieces.

use pathshop_map_lines::{Extent, Point, System};
use pathshop_model::Network;

use super::Cut;

pub(crate) struct Cutter<'a> {
    network: &'a Network,
    system: System,
    /// A new point is rounded to a multiple of one over this.
    steps_per_unit: f64,
}

impl<'a> Cutter<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let system = network.system();
        let extent: Extent = network.vertices().filter_map(|vertex| vertex.position).collect();
        let is_sketch = network.crs().is_none()
            && extent.fits(&System::Degrees)
            && extent.points().flatten().any(|axis| axis.abs() > 1.0);
        // Without a system, the kind of coordinates is told from their digits, so new points must
        // have no further ones.
        let steps_per_unit = match system {
            System::Microdegrees => 1.0,
            System::Plane if is_sketch => 10.0,
            _ if system.is_on_earth() && !system.holds([0.0, 1000.0]) => 1e9,
            _ => 1e6,
        };
        Self { network, system, steps_per_unit }
    }

    /// A point with few enough digits to be read, which moves it by a centimetre at most.
    pub(crate) fn shortened(&self, point: Point) -> Point {
        let steps = self.steps_per_unit.min(if self.steps_per_unit > 1e6 { 1e7 } else { 1e3 });
        point.map(|axis| (axis * steps).round() / steps + 0.0)
    }

    /// The points of each piece of an arc that is cut at these places.
    pub(super) fn cut_at(&self, arc: usize, cuts: &[Cut]) -> Vec<Vec<Point>> {
        let points = self.network.course(arc, self.network.arc(arc).from);
        let (mut pieces, mut start, mut next) = (Vec::new(), None, 0);
        for end in cuts.iter().map(Some).chain([None]) {
            let after = end.map_or(points.len(), |cut| cut.foot.segment + 1).max(next);
            let end = end.map(|cut| cut.foot.point);
            pieces.push(start.iter().chain(&points[next..after]).chain(&end).copied().collect());
            (start, next) = (end, after);
        }
        pieces
    }

    /// The points of each of so many equal pieces of an arc. There are none where the arc is not on the map.
    pub(super) fn cut(&self, arc: usize, count: usize) -> Vec<Vec<Point>> {
        let points = self.network.course(arc, self.network.arc(arc).from);
        let Some(&first) = points.first() else { return Vec::new() };
        if count == 1 {
            return vec![points];
        }
        let lengths: Vec<_> =
            points.windows(2).map(|pair| self.system.distance(pair[0], pair[1])).collect();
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
}
