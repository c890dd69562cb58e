//! Geometries in well-known binary, as a GeoPackage holds them.

use std::f64::consts::TAU;

use super::bytes::Bytes;
use crate::map::Geometry;

/// Collections within collections are read to this depth.
const DEEPEST: usize = 16;
/// A circular arc becomes a point for each degree, which shortens it by 13 millionths.
const STEPS_IN_A_CIRCLE: f64 = 360.0;
/// The arcs of one feature may make this many points.
const MOST_POINTS: usize = 1 << 22;

type Spot = [f64; 3];

/// Reads a geometry after the header that a GeoPackage gives it. It is `None` where that fails.
pub(super) fn of_geopackage(blob: &[u8]) -> Option<Geometry> {
    let mut bytes = Bytes(blob);
    let [b'G', b'P', _, flags, ..] = bytes.array::<8>()? else { return None };
    let corners_of_envelope = [0, 4, 6, 6, 8].get(usize::from(flags >> 1 & 7))?;
    bytes.take(corners_of_envelope * size_of::<f64>())?;
    let mut reader = Reader { bytes, points: 0 };
    reader.geometry(0)
}

struct Reader<'a> {
    bytes: Bytes<'a>,
    /// The number of points that circular arcs have made so far.
    points: usize,
}

/// How the numbers of one geometry are laid out.
#[derive(Clone, Copy)]
struct Layout {
    is_little_endian: bool,
    has_height: bool,
    has_measure: bool,
}

impl Reader<'_> {
    fn geometry(&mut self, depth: usize) -> Option<Geometry> {
        let is_little_endian = self.bytes.byte().filter(|_| depth < DEEPEST)? == 1;
        let code = self.count(is_little_endian)?;
        // The standard adds thousands for the further axes, and older programs set the top bits.
        let (kind, thousands) = ((code & 0xffff) % 1000, (code & 0xffff) / 1000);
        let layout = Layout {
            is_little_endian,
            has_height: thousands & 1 != 0 || code >> 31 & 1 != 0,
            has_measure: thousands & 2 != 0 || code >> 30 & 1 != 0,
        };
        let mut found = Geometry::default();
        match kind {
            // A point.
            1 => found.point = self.point(layout).map(|[x, y, _]| Some([x, y]))?,
            // A line, and a string of circular arcs.
            2 => found.add_line(self.line(layout)?),
            8 => found.add_line(self.line(layout).and_then(|points| self.arcs(&points))?),
            // A polygon or a triangle, whose rings are no lines of a network.
            3 | 17 => {
                (0..self.count(is_little_endian)?).try_for_each(|_| self.line(layout).map(drop))?
            }
            4..=7 | 9..=12 | 15 | 16 => {
                let count = self.count(is_little_endian)?;
                for _ in 0..count {
                    let part = self.geometry(depth + 1)?;
                    found.lines.extend(part.lines);
                    found.point = part.point.filter(|_| count == 1);
                }
                match kind {
                    // A compound curve is one line.
                    9 => return Some(joined(found)),
                    // A polygon of curves.
                    10 => found.lines.clear(),
                    _ => {}
                }
            }
            _ => return None,
        }
        Some(found)
    }

    fn count(&mut self, is_little_endian: bool) -> Option<usize> {
        if is_little_endian { self.bytes.little_endian(4) } else { self.bytes.big_endian(4) }
    }

    fn point(&mut self, layout: Layout) -> Option<Spot> {
        let read = if layout.is_little_endian { f64::from_le_bytes } else { f64::from_be_bytes };
        let mut axis =
            |is_there| if is_there { self.bytes.array().map(read) } else { Some(f64::NAN) };
        let point = [axis(true)?, axis(true)?, axis(layout.has_height)?];
        axis(layout.has_measure).map(|_| point)
    }

    fn line(&mut self, layout: Layout) -> Option<Vec<Spot>> {
        (0..self.count(layout.is_little_endian)?).map(|_| self.point(layout)).collect()
    }

    /// The line along circular arcs, each of which is given by its start, a point on it and its end.
    fn arcs(&mut self, points: &[Spot]) -> Option<Vec<Spot>> {
        let mut line = Vec::from_iter(points.first().copied());
        for arc in points.windows(3).step_by(2) {
            let between = within_arc([arc[0], arc[1], arc[2]]);
            self.points = Some(self.points + between.len()).filter(|&sum| sum <= MOST_POINTS)?;
            line.extend(between.into_iter().chain([arc[2]]));
        }
        Some(line)
    }
}

fn joined(parts: Geometry) -> Geometry {
    let (mut points, mut whole) = (parts.lines.concat(), Geometry::default());
    points.dedup_by(|a, b| a[..2] == b[..2]);
    whole.add_line(points);
    whole
}

/// The points of a circular arc between its ends. Three points in a row are a straight line.
fn within_arc([start, middle, end]: [Spot; 3]) -> Vec<Spot> {
    /// Points whose directions from the start differ by a sine below this lie in a row.
    const STRAIGHT: f64 = 1e-7;
    // All that follows is relative to the start.
    let [[ax, ay], [bx, by]] = [middle, end].map(|it| [it[0] - start[0], it[1] - start[1]]);
    let (cross, a, b) = (ax * by - ay * bx, ax * ax + ay * ay, bx * bx + by * by);
    let (centre, sweep) = if b == 0.0 {
        ([ax / 2.0, ay / 2.0], TAU)
    } else if cross.abs() > STRAIGHT * (a * b).sqrt() {
        let [x, y] = [by * a - ay * b, ax * b - bx * a].map(|it| it / (2.0 * cross));
        let turn = ((by - y).atan2(bx - x) - (-y).atan2(-x)).rem_euclid(TAU);
        ([x, y], if cross > 0.0 { turn } else { turn - TAU })
    } else {
        return vec![middle];
    };
    let (radius, first) = (centre[0].hypot(centre[1]), (-centre[1]).atan2(-centre[0]));
    let steps = (sweep.abs() / TAU * STEPS_IN_A_CIRCLE).ceil();
    let point = |step: usize| {
        let share = step as f64 / steps;
        let (sine, cosine) = (first + share * sweep).sin_cos();
        let height = start[2] + share * (end[2] - start[2]);
        [start[0] + centre[0] + radius * cosine, start[1] + centre[1] + radius * sine, height]
    };
    (1..steps as usize).map(point).collect()
}
